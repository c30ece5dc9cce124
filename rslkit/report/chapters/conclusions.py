"""The study's results in words, and what a reader must know before relying on them."""

from collections.abc import Iterator

from rslkit.report.chapters import common
from rslkit.report.chapters.common import STATE_NAMES, main_state, numbers
from rslkit.report.content import Item, Notice, Number, Row, Table
from rslkit.report.show import sentences
from rslkit.study import Study


def verdict(study: Study) -> Iterator[Item]:
    if study.preliminary:
        reasons = "; ".join(study.preliminary)
        yield Notice("warning", f"La relazione è preliminare, e non può essere depositata, perché {reasons}.")
    name = main_state(study.analysed)
    yield sentences("conclusioni_sito", study=study, state=study.limit_states[name], state_name=STATE_NAMES[name])
    for design in study.designs:
        name = main_state(design.actions)
        surfaces = design.profile.surfaces if design.profile else {}
        yield sentences("conclusioni_azione", study=study, design=design, name=name, surfaces=surfaces)
    yield _summary("conclusioni", [study])
    yield sentences("conclusioni_terreno", study=study, shaking=study.acceleration("SLV", "anchor"))
    if study.slope:
        from rslkit.report.chapters import slope

        yield from slope.conclusions(study)


def warnings(study: Study) -> Item:
    found = [(one.level, common.worded(one.message)) for one in study.findings if one.level != "info"]
    return sentences("avvertenze", findings=found)


def all_sites(study: Study) -> Table | None:
    return _summary("siti", study.sites) if len(study.sites) > 1 else None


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
                values = numbers(3, hazard.ag, action.st, one.anchor, one.f0, one.tb, one.tc, one.td)
                rows.append([*[title] * several, name, method, Number(hazard.tr, 0), *values])
            if note := common.caveat(design.profile):
                notes.append(f"{title}: {note}" if several else note)
    header = [
        *["Sito" if len(sites) > 1 else "Profilo"] * several,
        common.STATE,
        "Metodo",
        common.TR,
        common.AG,
        common.ST,
    ]
    header += [common.AMAX, common.F0, common.TB, common.TC, common.TD]
    caption = "Azione sismica da adottare nel progetto, amplificazione topografica compresa."
    return Table(label, caption, [header], rows, " ".join(notes) or None, small=several)
