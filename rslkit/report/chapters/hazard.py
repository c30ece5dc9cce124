"""The base hazard: grid nodes, return periods and limit states."""

from collections.abc import Iterator

from matplotlib.figure import Figure

from rslkit.hazard.site import SiteHazard
from rslkit.ntc.limit_states import USE_COEFFICIENT
from rslkit.report import style
from rslkit.report.chapters import maps
from rslkit.report.chapters.common import AG, F0, STATE, TC_STAR, TR, numbers, short
from rslkit.report.chapters.drawing import STATE_STYLE, legend
from rslkit.report.content import Chart, Item, Markup, Number, Row, Table
from rslkit.report.plotting import new_figure
from rslkit.report.show import sentences
from rslkit.study import Study
from rslkit.units import PERCENT

_MARKERS = {"SLO": "v", "SLD": "s", "SLV": "o", "SLC": "D"}


def grid(study: Study) -> Iterator[Item | None]:
    hazard = study.hazard
    yield sentences("reticolo", hazard=hazard, typed=bool(study.settings.site.hazard))
    if hazard is None or study.settings.site.hazard:
        return
    if hazard.nodes:
        yield _nodes(hazard)
        yield maps.cell_map(study)
    rows = [[Number(one.tr, 0), *numbers(3, one.ag, one.f0, one.tc_star)] for one in hazard.table]
    caption = "Parametri di pericolosità del sito per i nove periodi di ritorno di riferimento."
    yield Table("nove-periodi", caption, [[TR, AG, F0, TC_STAR]], rows)


def structure(study: Study) -> Iterator[Item]:
    given = study.settings.structure
    period, coefficient = next(iter(study.limit_states.values())).reference_period, USE_COEFFICIENT[given.use_class]
    yield sentences("opera", structure=given, coefficient=coefficient, period=period)
    rows: list[Row] = [["Tipo di opera", given.description]] if given.description else []
    rows += [
        ["Classe d'uso", given.use_class],
        [Markup("Vita nominale V~N~ [anni]"), short(given.nominal_life)],
        [Markup("Coefficiente d'uso C~U~"), Number(coefficient, 1)],
        [Markup("Periodo di riferimento V~R~ [anni]"), short(period)],
    ]
    yield Table("opera", "Dati dell'opera.", [["Parametro", "Valore"]], rows, align="lc")


def limit_states(study: Study) -> Iterator[Item]:
    states = study.limit_states.values()
    rows: list[Row] = [
        [
            state.name,
            Number(state.probability * PERCENT, 0),
            Number(state.hazard.tr, 0),
            *numbers(3, state.hazard.ag, state.hazard.f0, state.hazard.tc_star),
        ]
        for state in states
    ]
    capped = [state for state in states if state.hazard.tr != state.uncapped_return_period]
    yield sentences("stati_limite", capped=capped, typed=bool(study.settings.site.hazard))
    caption = Markup(
        r"Valori dei parametri a~g~, F~0~, T~C~\* per i periodi di ritorno T~R~ associati a ciascuno stato limite."
    )
    yield Table("stati-limite", caption, [[STATE, Markup("P~VR~ [%]"), TR, AG, F0, TC_STAR]], rows)
    if study.hazard and not study.settings.site.hazard:
        caption = Markup(
            "Parametri di pericolosità in funzione del periodo di ritorno, con i valori degli stati limite."
        )
        yield Chart("pericolosita", caption, _curves(study, study.hazard))


def _nodes(hazard: SiteHazard) -> Table:
    header = ["Punto", "ID", "Latitudine (ED50) [°]", "Longitudine (ED50) [°]", "Distanza [m]", "Peso [-]"]
    rows: list[Row] = [
        [
            number,
            str(node.id),
            *numbers(6, node.latitude, node.longitude),
            Number(node.distance, 2),
            Number(node.weight, 3),
        ]
        for number, node in enumerate(hazard.nodes, 1)
    ]
    return Table("nodi", "Nodi del reticolo di riferimento che includono il sito.", [header], rows)


def _curves(study: Study, hazard: SiteHazard) -> Figure:
    figure, three = new_figure(3, height=2.3, top=0.1)
    for axes, key, heading in zip(three, ("ag", "f0", "tc_star"), (AG, F0, Markup("T~C~* [s]")), strict=True):
        axes.semilogx(
            [one.tr for one in hazard.table],
            [getattr(one, key) for one in hazard.table],
            ".-",
            color=style.MUTED,
            linewidth=0.9,
        )
        for name, state in study.limit_states.items():
            axes.plot(
                state.hazard.tr,
                getattr(state.hazard, key),
                _MARKERS[name],
                color=STATE_STYLE[name]["color"],
                label=name,
            )
        axes.set(xlabel=TR, ylabel=heading)
    legend(three[0], loc="upper left", handlelength=1)
    return figure
