"""The stability of a section: its model, the seismic action, each case and the verdicts."""

from collections.abc import Iterator

from rslkit.report.chapters.common import distrusted
from rslkit.report.chapters.slope import tables
from rslkit.report.chapters.slope.figure import section_figure
from rslkit.report.content import Chart, Heading, Item
from rslkit.report.show import sentences
from rslkit.slope import cases as code
from rslkit.slope import piles, surfaces
from rslkit.study import Study


def model(study: Study) -> Iterator[Item]:
    if not (slope := study.slope):
        return
    section = slope.section
    lines = list(tables.geometry(section))
    yield sentences("pendio_modello", slope=slope, section=section, lines=[table.label for table in lines])
    caption = f"{slope.title or 'Sezione di calcolo'}. I numeri rimandano alla tabella dei terreni."
    yield Chart("pendio-sezione", caption, section_figure(section))
    yield tables.soils("pendio-terreni", "Parametri geotecnici dei terreni.", section, section.materials)
    yield from lines
    if section.surcharges:
        yield tables.surcharges(section)
    if section.piles:
        yield tables.piles(section)


def method(study: Study) -> Iterator[Item]:
    if not (slope := study.slope):
        return
    searches = [result.case.search for result in slope.cases if result.case.search]
    yield sentences(
        "pendio_metodo",
        methods={result.case.method for result in slope.cases},
        shapes={search.shape for search in searches},
        piles={row.force is None for result in slope.cases for row in result.section.piles},
        embedment=piles.LEAST_EMBEDMENT,
        least_m_alpha=surfaces.LEAST_M_ALPHA,
        angles=(surfaces.STEEPEST_EXIT, surfaces.STEEPEST_ENTRY, surfaces.SHARPEST_BEND),
    )
    yield from tables.settings(slope.cases)


def criteria(study: Study) -> Iterator[Item]:
    if not (slope := study.slope):
        return
    factored = [result for result in slope.cases if result.case.factored]
    yield sentences(
        "pendio_criteri",
        slope=slope,
        works={result.case.work for result in slope.cases},
        factored=bool(factored),
        m2=code.M2,
        margins=(code.STATIC_MARGIN, code.SEISMIC_MARGIN),
    )
    if factored:
        materials = [code.reduced(material) for material in slope.section.materials]
        yield tables.soils(
            "pendio-m2", "Parametri di progetto delle verifiche statiche (M2).", slope.section, materials
        )


def action(study: Study) -> Iterator[Item]:
    if not (study.slope and (given := study.settings.slope)):
        return
    seismic = [result for result in study.slope.cases if result.case.seismic]
    yield sentences(
        "pendio_azione",
        action=study.slope.action,
        seismic=seismic,
        coefficients=list(dict.fromkeys(result.site for result in seismic if result.site)),
        typed=[result for result in seismic if result.case.kh is not None],
        rule=given.amax,
        profile=given.profile if len(study.profiles) > 1 else "",
        several=len(study.designs) > 1,
        st=study.st,
        pga=study.acceleration(given.limit_state, "pga", given.profile),
    )


def cases(study: Study) -> Iterator[Item]:
    if not (slope := study.slope):
        return
    for number, result in enumerate(slope.cases, 1):
        label, slips = f"pendio-{number}", result.analysis.worst
        yield Heading(3, result.name)
        yield sentences("pendio_caso", result=result, slip=result.critical, label=label)
        shown = f"le {len(slips)} superfici con il minor fattore di sicurezza" if slips[1:] else "superficie esaminata"
        yield Chart(label, f"{result.name}: {shown}.", section_figure(result.section, slips))
        yield tables.worst_surfaces(label, result)
        if not result.critical.surface.centre:
            yield tables.vertices(f"{label}-vertici", result)


def verdicts(study: Study) -> Iterator[Item]:
    if not (slope := study.slope):
        return
    yield sentences("pendio_esito", slope=slope, closing=False, doubted=_doubted(study))
    yield tables.verdicts("pendio-esito", slope)


def conclusions(study: Study) -> Iterator[Item]:
    if study.slope:
        yield sentences("pendio_esito", slope=study.slope, closing=True, doubted=_doubted(study))


def _doubted(study: Study) -> bool:
    """Whether some case takes its kh from a site response that is not to be trusted."""
    given = study.settings.slope
    if not (given and study.slope and any(one.case.seismic and one.case.kh is None for one in study.slope.cases)):
        return False
    return any(given.limit_state in distrusted(one) for one in study.profiles if given.profile in ("", one.name))
