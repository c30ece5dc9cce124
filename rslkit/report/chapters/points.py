"""The spectra point by point, in the layouts that engineers and regional offices are used to."""

from collections.abc import Iterator

import numpy as np

from rslkit.ntc.grids import MEAN_PERIODS, table_periods
from rslkit.ntc.spectra import CodeSpectrum
from rslkit.regularization import Spectrum
from rslkit.report.chapters.common import acceleration_unit, caveat, introduced, label_of, named, side_by_side
from rslkit.report.content import Content, Item, Markup, Number, Row, Span, Table
from rslkit.study import Study
from rslkit.study.design import Design
from rslkit.units import Array

_CORNERS = (("tb", "T~B~ ← "), ("tc", "T~C~ ← "), ("td", "T~D~ ← "))
_PAIRS, _ROWS_OF_124 = 5, 26


def tables(study: Study) -> list[Item]:
    return introduced(_tables(study))


def _tables(study: Study) -> Iterator[Table]:
    report = study.settings.report
    for design in study.designs:
        states = [name for name in design.actions if name in (report.spectrum_states or design.actions)]
        for points in dict.fromkeys(report.spectrum_points) if states else ():
            if points in (28, 45):
                yield _all_states(design, states, points, vertical=False)
                yield _all_states(design, states, points, vertical=True)
                continue
            for name in states:
                yield from _one_state(study, design, name, points)


def _all_states(design: Design, states: list[str], points: int, vertical: bool) -> Table:
    """A pair of columns for each limit state; a single state is folded in three."""
    columns = []
    for name in states:
        spectrum = design.actions[name].vertical if vertical else design.actions[name].horizontal
        periods = table_periods(spectrum, points, vertical)
        columns.append(
            [(_period(spectrum, t), Number(value, 3)) for t, value in zip(periods, spectrum(periods), strict=True)]
        )
    pair = ["T [s]", Markup("S~ve~ [g]" if vertical else "S~e~ [g]")]
    if len(states) == 1:
        header: list[Row] = [pair * 3]
        rows = side_by_side(columns[0], 3)
    else:
        header = [[Span(name, 2) for name in states], pair * len(states)]
        rows = [[cell for both in row for cell in both] for row in zip(*columns, strict=True)]
    component = "verticale" if vertical else "orizzontale"
    which = f" allo {states[0]}" if len(states) == 1 else ""
    caption = f"Punti dello spettro di risposta elastico {component}{which}{named(design.profile)}."
    label = label_of(f"punti-{points}-{component}", design.profile)
    return Table(label, caption, header, rows, caveat(design.profile), "r" * len(header[-1]), small=True)


def _period(spectrum: CodeSpectrum, period: float) -> Content:
    corner = next((Markup(symbol) for key, symbol in _CORNERS if getattr(spectrum, key) == period), None)
    return (corner, Number(period, 3)) if corner else Number(period, 3)


def _one_state(study: Study, design: Design, name: str, points: int) -> Iterator[Table]:
    profile, spectrum = design.profile, design.actions[name].horizontal
    unit, scale = acceleration_unit(study)
    periods = table_periods(spectrum, points)

    def folded(kind: str, title: str, heading: list[Content], rows: list[Row]) -> Table:
        length = _ROWS_OF_124 if points == 124 else None
        groups = _PAIRS if len(heading) == 2 else _PAIRS - 1
        caption = f"{title}, {name}{named(profile)}."
        label = label_of(f"punti-{points}-{kind}", profile, name)
        return Table(
            label, caption, [heading * groups], side_by_side(rows, groups, length), caveat(profile), small=True
        )

    pair: list[Content] = ["Periodo [s]", f"Acc. [{unit}]"]
    if design.approach == "response" and profile:
        mean = profile.surface(name).mean
        rows = _mean_rows(mean, periods if points == 124 else MEAN_PERIODS, scale, long=points == 400)
        heading = [*pair, Markup("σ~ln~ [-]")] if len(rows[0]) == 3 else pair
        yield folded("medio", "Spettro di risposta medio orizzontale, senza amplificazione topografica", heading, rows)
    decimals = (2, 4) if points == 124 else (4, 3)
    rows = [(Number(t, decimals[0]), Number(float(spectrum(t)) * scale, decimals[1])) for t in periods]
    yield folded("elastico", "Spettro di risposta elastico orizzontale per il progetto", pair, rows)


def _mean_rows(mean: Spectrum, periods: Array, scale: float, long: bool) -> list[Row]:
    """Only within the periods that the spectrum has; the scatter too, in the long table of a spectrum that has it."""
    decimals = 5 if long else 4
    periods = periods[periods <= mean.periods[-1]]
    rows = [[Number(t, 2), Number(value * scale, decimals)] for t, value in zip(periods, mean(periods), strict=True)]
    if long and mean.ln_std is not None:
        for row, scatter in zip(rows, np.interp(periods, mean.periods, mean.ln_std), strict=True):
            row.append(Number(scatter, decimals))
    return list(rows)
