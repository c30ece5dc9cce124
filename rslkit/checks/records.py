"""Checks on what is known of a set's records. They apply as well to a set that is only listed."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from statistics import fmean

import numpy as np

from rslkit.checks.finding import Finding, note, warning
from rslkit.checks.groups import Group, Member, groups_of, imported_states, listed_sets, name_of
from rslkit.checks.wording import cases, listed, percent, span
from rslkit.motions.compatibility import DEFAULT_TOLERANCE, Range
from rslkit.motions.criteria import CODE_COUNT, plain_class
from rslkit.motions.record import RecordInfo
from rslkit.motions.screening import earthquakes
from rslkit.study import Study
from rslkit.units import italian

# Assumptions: the Circolare asks for modest scaling and gives no figure.
SCALE_LIMITS = (0.1, 10.0)
USUAL_SCALES = (0.2, 5.0)  # the upper one also bounds the mean
SAME_SIGNAL = 1e-3  # of the peak


def review(study: Study) -> Iterator[Finding]:
    groups = list(groups_of(study))
    yield from _count(study, groups)
    recorded = [group for group in groups if group.recorded]
    yield from _metadata(recorded)
    yield from _ground(recorded)
    yield from _window(study, recorded)
    yield from _scales(recorded)
    yield from _peaks(study, recorded)
    yield from _repeats(recorded)


def _tally(groups: Sequence[Group], faulty: Callable[[Group, RecordInfo], bool]) -> tuple[str, list[RecordInfo]]:
    """How many records of each group have a fault, in words, and which."""
    found = [(group, [one.info for one in group.members if faulty(group, one.info)]) for group in groups]
    words = listed(f"{len(infos)} su {len(group.members)} {group.place}" for group, infos in found if infos)
    return words, [info for _, infos in found for info in infos]


def _count(study: Study, groups: Sequence[Group]) -> Iterator[Finding]:
    if few := [f"{len(group.members)} {group.place}" for group in groups if len(group.members) < CODE_COUNT]:
        yield warning(
            "few_records",
            message="Gli accelerogrammi sono meno dei sette richiesti dalla Circolare 7/2019 (C7.11.3.1): "
            f"{listed(few)}.",
            remedy="Completare il gruppo, o togliere count da [motions].",
            preliminary="gli accelerogrammi sono meno di sette",
        )
    documented = {*listed_sets(study), *filter(study.motion_source, study.analysed)}
    if unlisted := [name for name in imported_states(study) if not {name, ""} & documented]:
        yield warning(
            "records_not_documented",
            message=f"Non sono documentati gli accelerogrammi da cui derivano gli spettri calcolati con un altro "
            f"programma ({listed(unlisted)}): non se ne possono verificare numero, provenienza e scalatura.",
            remedy="Elencarli in una tabella e indicarla con record_list in [motions].",
        )


def _metadata(groups: Sequence[Group]) -> Iterator[Finding]:
    def unknown(info: RecordInfo) -> list[str]:
        known = {"magnitudo": info.magnitude, "distanza": info.distance, "categoria di sottosuolo": info.ground_class}
        return [name for name, value in known.items() if value in (None, "")]

    words, infos = _tally(groups, lambda _, info: bool(unknown(info)))
    if infos:
        yield warning(
            "record_metadata_missing",
            message=f"Le registrazioni non sono del tutto documentate: manca l'indicazione di "
            f"{listed(name for info in infos for name in unknown(info))} per {words}.",
            remedy=f"Compilare le colonne Mw, Repi_km ed EC8, in index.csv o nell'elenco, per {_names(infos)}.",
        )


def _ground(groups: Sequence[Group]) -> Iterator[Finding]:
    words, infos = _tally(groups, lambda _, info: plain_class(info.ground_class) not in ("", "A"))
    if infos:
        classes = listed(sorted(plain_class(info.ground_class) for info in infos), " o ")
        yield warning(
            "records_not_on_rock",
            message=f"Le registrazioni di stazioni su sottosuolo di categoria {classes} sono {words}. Il moto di "
            "ingresso deve rappresentare un affioramento rigido di categoria A, e queste possono già contenere "
            "un'amplificazione locale.",
            remedy=f'Sostituire {_names(infos)}; con una libreria, indicare classes = ["A"] in [motions].',
        )


def _window(study: Study, groups: Sequence[Group]) -> Iterator[Finding]:
    """Ranges that the author chose stand for the scenario's; a record outside the scenario's alone gives a note."""
    given = study.settings.motions

    def ranges(group: Group, chosen: bool) -> tuple[Range | None, Range | None]:
        scenario = study.scenarios.get(group.state)
        magnitudes, distances = (scenario.magnitudes, scenario.distances) if scenario else (None, None)
        return (given.magnitude or magnitudes, given.distance or distances) if chosen else (magnitudes, distances)

    def outside(group: Group, chosen: bool) -> list[RecordInfo]:
        magnitudes, distances = ranges(group, chosen)
        infos = (one.info for one in group.members)
        return [info for info in infos if _beyond(info.magnitude, magnitudes) or _beyond(info.distance, distances)]

    def described(group: Group, chosen: bool) -> str:
        magnitudes, distances = ranges(group, chosen)
        window = filter(None, (magnitudes and f"M {span(magnitudes)}", distances and f"R {span(distances)} km"))
        return f"{len(outside(group, chosen))} su {len(group.members)} {group.place} ({', '.join(window)})"

    for chosen, finding, window in ((True, warning, "adottati"), (False, note, "del terremoto di scenario")):
        if found := [group for group in groups if outside(group, chosen)]:
            yield finding(
                "records_outside_scenario",
                message=f"Non tutte le registrazioni rientrano negli intervalli di magnitudo e distanza {window}. "
                f"Registrazioni fuori intervallo: {listed(described(group, chosen) for group in found)}.",
                remedy=f"Si tratta di {_names([info for group in found for info in outside(group, chosen)])}."
                + " Sostituirle, o motivare intervalli più ampi con magnitude e distance in [motions]." * chosen,
            )
            return


def _scales(groups: Sequence[Group]) -> Iterator[Finding]:
    factors = {group.place: known for group in groups if (known := [one.scale for one in group.members if one.scale])}
    for finding, limits in ((warning, SCALE_LIMITS), (note, USUAL_SCALES)):
        large = [
            f"{span(scales, 2)} {place} (media {italian(fmean(scales), 1)})"
            for place, scales in factors.items()
            if fmean(scales) > USUAL_SCALES[1] or any(_beyond(scale, limits) for scale in scales)
        ]
        if large:
            yield finding(
                "large_scale_factors",
                message=f"I fattori di scala escono dai limiti d'uso corrente ({span(limits)}, con media fino a "
                f"{italian(USUAL_SCALES[1])}): {listed(large)}. Una registrazione molto scalata può non avere la "
                "durata e il contenuto in frequenza del moto atteso.",
                remedy="Scegliere registrazioni di ampiezza più vicina ad ag: scale_limits e mean_scale_limit "
                "in [motions].",
            )
            return


def _peaks(study: Study, groups: Sequence[Group]) -> Iterator[Finding]:
    below, above = DEFAULT_TOLERANCE
    means, singles = [], []
    for group in groups:
        peaks = [one.pga for one in group.members if one.pga]
        if not group.state or len(peaks) < len(group.members):
            continue
        ag = study.limit_states[group.state].hazard.ag
        against = f"contro {italian(ag, 3)} g {group.place}"
        if _beyond(fmean(peaks) / ag, (1 - below, 1 + above)):
            means.append(f"{italian(fmean(peaks), 3)} g {against}")
        elif _beyond(max(peaks) / ag, (0, 1 + above)):
            singles.append(f"{italian(max(peaks), 3)} g {against}")
    remedy = 'Controllare unità e fattori di scala; scaling = "pga" in [motions] porta ogni registrazione ad ag.'
    if means:
        message = f"L'accelerazione di picco media degli accelerogrammi non è coerente con ag: {listed(means)}."
        yield warning("input_pga_mismatch", message=message, remedy=remedy)
    if singles:
        message = f"Il picco di qualche accelerogramma supera ag di oltre il {percent(above)}: {listed(singles)}."
        yield note("record_pga_high", message=message, remedy=remedy)


def _repeats(groups: Sequence[Group]) -> Iterator[Finding]:
    twice, shared = [], []
    for group in groups:
        events = earthquakes([one.info for one in group.members]).tolist()
        for (a, event_a), (b, event_b) in combinations(zip(group.members, events, strict=True), 2):
            if _same_recording(a, b, event_a == event_b):
                twice.append(f"{_names([a.info, b.info])} {group.place}")
        if count := sum(size for size in Counter(events).values() if size > 1):
            shared.append(f"{count} su {len(events)} {group.place}")
    if twice:
        yield warning(
            "duplicate_record",
            message=f"La stessa registrazione compare più volte in un gruppo, e pesa sulla media più delle altre: "
            f"{cases(twice)}.",
            remedy="Sostituire la copia con un'altra registrazione.",
        )
    elif shared:
        message = f"Alcune registrazioni hanno il terremoto in comune con un'altra del gruppo: {listed(shared)}."
        yield note("records_share_event", message=message)


def _same_recording(a: Member, b: Member, same_event: bool) -> bool:
    """The same channel of one station in one earthquake, or the same samples but for a factor."""
    first, second = a.info, b.info
    one_channel = (first.station, first.component) == (second.station, second.component)
    if same_event and one_channel and first.station and first.component:
        return True
    if a.shape is None or b.shape is None:  # two components of a listed recording may differ by their factors alone
        return first == second and (bool(first.file) or a.scale == b.scale)
    size = min(a.shape.size, b.shape.size)
    ours, theirs = np.abs(a.shape[:size]), np.abs(b.shape[:size])
    return bool(ours.max() == 1 and np.abs(ours - theirs).max() < SAME_SIGNAL)


def _beyond(value: float | None, bounds: Range | None) -> bool:
    return (
        value is not None and bounds is not None and not round(bounds[0], 6) <= round(value, 6) <= round(bounds[1], 6)
    )


def _names(infos: Sequence[RecordInfo]) -> str:
    return listed(map(name_of, infos))
