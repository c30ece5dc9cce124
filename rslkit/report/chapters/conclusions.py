"""The study's results in words, and what a reader must know before relying on them."""

from collections.abc import Iterator

from rslkit.checks.regularization import LEAST_AMPLIFICATION
from rslkit.report.chapters import common, ground_checks
from rslkit.report.chapters.common import STATE_NAMES, distrusted, main_state, numbers
from rslkit.report.content import Item, Markup, Notice, Number, Row, Table
from rslkit.report.show import sentences
from rslkit.study import Study
from rslkit.study.design import acceleration


def verdict(study: Study) -> Iterator[Item]:
    if study.preliminary:
        reasons = "; ".join(study.preliminary)
        yield Notice("warning", f"La relazione è preliminare, e non può essere depositata, perché {reasons}.")
    name = main_state(study.analysed)
    yield sentences("conclusioni_sito", study=study, state=study.limit_states[name], state_name=STATE_NAMES[name])
    yield _summary("conclusioni", [study])
    for design in study.designs:
        name = main_state(design.actions)
        surfaces = design.profile.surfaces if design.profile else {}
        doubts = distrusted(design.profile)
        yield sentences(
            "conclusioni_azione",
            study=study,
            design=design,
            name=name,
            surfaces=surfaces,
            doubts=doubts,
            least=LEAST_AMPLIFICATION,
        )
    yield _ground(study)
    if study.slope:
        from rslkit.report.chapters import slope

        yield from slope.conclusions(study)


def warnings(study: Study) -> Item:
    found = [(one.level, common.worded(one.message)) for one in study.findings if one.level != "info"]
    return sentences("avvertenze", findings=found)


def all_sites(study: Study) -> Table | None:
    return _summary("siti", study.sites) if len(study.sites) > 1 else None


def _ground(study: Study) -> Item:
    """The coefficients are those of the most severe profile that can be trusted."""
    usable = [one for one in study.designs if "SLV" not in distrusted(one.profile)]
    anchor, peak = acceleration(usable, "SLV", "anchor"), acceleration(usable, "SLV", "pga")
    higher = peak if anchor and peak and peak.amax > ground_checks.WORTH_SAYING * anchor.amax else None
    exclusions = ground_checks.exclusions(study)
    return sentences("conclusioni_terreno", study=study, shaking=anchor, peak=higher, exclusions=exclusions)


def _summary(label: str, sites: list[Study]) -> Table:
    rows: list[Row] = []
    several = len(sites) > 1 or len(sites[0].designs) > 1
    notes = []
    for study in sites:
        for design in study.designs:
            title = ", ".join(filter(None, (study.name * (len(sites) > 1), design.name * (len(study.designs) > 1))))
            ground = {"response": "RSL", "bedrock": "solo roccia"}
            for name, action in design.actions.items():
                hazard, one = action.state.hazard, action.horizontal
                method = ground.get(design.approach, f"cat. {action.category}")
                method += " (*)" * (name in distrusted(design.profile))
                values = numbers(3, hazard.ag, action.st, one.anchor, one.f0, one.plateau, one.tb, one.tc, one.td)
                rows.append([*[title] * several, name, method, Number(hazard.tr, 0), *values])
            if note := common.caveat(design.profile):
                notes.append(f"(*) {note}")
    header = [
        *["Sito" if len(sites) > 1 else "Profilo"] * several,
        common.STATE,
        "Metodo",
        common.TR,
        common.AG,
        common.ST,
    ]
    header += [common.AMAX, common.F0, common.SE_TB, common.TB, common.TC, common.TD]
    caption = "Azione sismica da adottare nel progetto, amplificazione topografica compresa."
    if notes or any(study.preliminary for study in sites):
        caption = "Azione sismica risultante dallo studio, con le riserve indicate nel testo."
    note = Markup("a~max~ è l'ordinata iniziale dello spettro, e F~0~ = S~e~(T~B~)/a~max~.")
    return Table(label, caption, [header], rows, (*(f"{one} " for one in dict.fromkeys(notes)), note), small=several)
