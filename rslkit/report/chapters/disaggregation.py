"""The disaggregation of the hazard, and the scenario earthquakes."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from rslkit.hazard.disaggregation import Disaggregation
from rslkit.report import style
from rslkit.report.chapters.common import AG, F0, STATE, TC_STAR, TR, interval, numbers, short
from rslkit.report.chapters.drawing import SITE, STATE_STYLE, panels
from rslkit.report.content import Chart, Content, Item, Markup, Number, Row, Span, Table
from rslkit.report.show import sentences
from rslkit.study import Study
from rslkit.units import PERCENT

_AREA = 14  # of a marker, in points², for each per cent
_LEAST_DRAWN = 0.05  # per cent


def matrices(study: Study) -> Iterator[Item | None]:
    for name, matrix in study.matrices.items():
        yield _table(name, matrix)
    yield chart(study)


def chart(study: Study) -> Chart | None:
    if not study.matrices:
        return None
    figure, each = panels(len(study.matrices))
    for axes, (name, matrix) in zip(each, study.matrices.items(), strict=True):
        draw_matrix(axes, name, matrix)
    caption = (
        "Disaggregazione: l'area di ogni cerchio è proporzionale al contributo della cella; la stella è il valore "
        "medio, il rettangolo racchiude le celle con contributo di almeno il 2 %."
    )
    return Chart("disaggregazione", caption, figure)


def scenarios(study: Study) -> Iterator[Item]:
    found = {
        name: one for name, one in study.scenarios.items() if one and (name in study.analysed or name in study.matrices)
    }
    if not study.matrices and not study.motions:
        return
    yield sentences("scenario", scenarios=found, labels=[_label(name) for name in study.matrices])
    if not found:
        return
    with_epsilon = any(matrix.epsilon is not None for matrix in study.matrices.values())
    rows: list[Row] = []
    for name, scenario in found.items():
        state, matrix = study.limit_states[name], study.matrices.get(name)
        rows.append(
            [
                name,
                *numbers(0, state.hazard.tr, state.probability * PERCENT),
                (Number(scenario.magnitude, 2), " (", interval(*scenario.magnitudes, 1), ")"),
                (Number(scenario.distance, 2), " (", interval(*scenario.distances, 0), ")"),
                *[Number(matrix.epsilon if matrix else None, 3)] * with_epsilon,
                *numbers(3, state.hazard.ag, state.hazard.f0, state.hazard.tc_star),
            ]
        )
    header: list[Row] = [
        [
            *(Span(one, rows=2) for one in (STATE, TR, Markup("P~VR~ [%]"))),
            Span("Terremoto di scenario", 2 + with_epsilon),
            Span("Azione sismica di base", 3),
        ],
        ["M", "R [km]", *["ε"] * with_epsilon, AG, F0, TC_STAR],
    ]
    note = "Tra parentesi, gli intervalli di magnitudo e di distanza che rappresentano lo scenario."
    note += " ε: deviazioni standard di cui lo scuotimento supera quello mediano." * with_epsilon
    yield Table(
        "scenario", "Terremoto di scenario per ciascuno stato limite.", header, rows, note, align="c" * len(rows[0])
    )


def _label(name: str) -> str:
    return f"disaggregazione-{name.lower()}"


def _table(name: str, matrix: Disaggregation) -> Table:
    filled = np.flatnonzero(matrix.weights.any(axis=1))[-1] + 1
    bins = [interval(*ends, 1) for ends in pairwise(matrix.magnitude_edges)]
    header: list[Row] = [[Span("Distanza [km]", rows=2), Span(Markup("Magnitudo M~w~"), len(bins))], bins]
    decimals = 3 if np.allclose(matrix.weights, matrix.weights.round(3), rtol=0, atol=1e-9) else 4
    rows = [
        [interval(*ends, 0), *numbers(decimals, *weights)]
        for ends, weights in zip(pairwise(matrix.distance_edges), matrix.weights[:filled], strict=False)
    ]
    caption: tuple[Content, ...] = (Markup("Disaggregazione di a~g~"), f" usata per lo {name}")
    if matrix.probability and matrix.exposure:
        chance = short(matrix.probability * PERCENT), " % in ", short(matrix.exposure), " anni"
        caption += (" (probabilità di eccedenza: ", *chance, ")")
    magnitude, distance, share = matrix.mode
    note: tuple[Content, ...] = (
        "Contributi in % (INGV). Valori medi: M = ",
        Number(matrix.mean[0], 2),
        "; R = ",
        Number(matrix.mean[1], 2),
        " km. ",
    )
    note += ("Moda: M = ", Number(magnitude, 2), "; R = ", short(distance), " km (", Number(share, 1), " %).")
    if matrix.point:
        note += (" Punto: lat. ", Number(matrix.point.latitude, 3), "; lon. ", Number(matrix.point.longitude, 3), ".")
    if filled < len(matrix.weights):
        note += (" Oltre ", short(matrix.distance_edges[filled]), " km i contributi sono nulli.")
    return Table(_label(name), (*caption, "."), header, rows, note, small=True)


def draw_matrix(axes: Axes, name: str, matrix: Disaggregation) -> None:
    magnitudes, distances = (
        np.convolve(edges, (0.5, 0.5), "valid") for edges in (matrix.magnitude_edges, matrix.distance_edges)
    )
    rows, columns = np.nonzero(matrix.weights >= _LEAST_DRAWN)
    sizes = _AREA * matrix.weights[rows, columns]
    axes.scatter(
        distances[rows], magnitudes[columns], sizes, color=STATE_STYLE[name]["color"], alpha=0.65, linewidths=0
    )
    (lowest, highest), (nearest, farthest) = matrix.window
    axes.add_patch(
        Rectangle(
            (nearest, lowest), farthest - nearest, highest - lowest, fill=False, edgecolor=style.INK, linestyle="--"
        )
    )
    axes.plot(matrix.mean[1], matrix.mean[0], **{**SITE, "color": "white"})
    axes.set(title=name, xlabel="Distanza [km]", ylabel=Markup("Magnitudo M~w~"))
    axes.set(xlim=(-2, max(60, matrix.distance_edges[rows.max() + 1])), ylim=(3.5, max(8, highest)))
