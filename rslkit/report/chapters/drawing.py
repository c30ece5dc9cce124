"""The line styles and kinds of plot that several sections share. Styles differ in dash as well as in colour."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rslkit.motions.record import Record
from rslkit.ntc.spectra import LONGEST_PERIOD, CodeSpectrum
from rslkit.report import style
from rslkit.report.content import Markup
from rslkit.report.plotting import new_figure
from rslkit.report.show import decimal_mark
from rslkit.units import Array

Style = dict[str, Any]

STATE_STYLE: dict[str, Style] = {
    "SLO": {"color": "#2a9d8f", "linestyle": (0, (1, 1))},
    "SLD": {"color": "#d08c10", "linestyle": "-."},
    "SLV": {"color": style.ACCENT, "linestyle": "-"},
    "SLC": {"color": "#c8553d", "linestyle": "--"},
}
DASHES = ("-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1)))
SINGLE: Style = {"color": "#a9b3bc", "linewidth": 0.5}
REFERENCE: Style = {"color": style.INK, "linestyle": "--", "linewidth": 1.1}
SITE: Style = {
    "marker": "*",
    "markersize": 11,
    "color": "#c8553d",
    "markeredgecolor": style.INK,
    "markeredgewidth": 0.5,
}

_PANEL_HEIGHT = 2.4  # inches
_TRACE_POINTS = 600
_QUIET = 0.03  # of the peak


def series_style(index: int) -> Style:
    """For things that are not limit states: profiles, curves, surveys."""
    colours = (style.INK, "#7b5ea7", "#58a4d6", "#8a5a44", "#6c757d", "#4d8b31", "#c2529b")
    return {"color": colours[index % len(colours)], "linestyle": DASHES[index % len(DASHES)]}


def legend(axes: Axes, **options: Any) -> None:
    """Unlike matplotlib's own, it keeps the labels that begin with an underscore out only if they are its defaults."""
    lines = [
        one for one in (*axes.lines, *axes.collections) if not str(one.get_label()).startswith(("_child", "_nolegend"))
    ]
    labels = [one.get_label() for one in lines]
    made = axes.legend(lines, ["x"] * len(lines), **{"loc": "upper right", **options})
    for text, label in zip(made.get_texts(), labels, strict=True):
        text.set_text(label)


def panels(count: int, **options: Any) -> tuple[Figure, list[Axes]]:
    """Rows of two panels, in which an odd last one takes the whole row."""
    columns, rows = min(count, 2), (count + 1) // 2
    figure, axes = new_figure(
        columns, rows, _PANEL_HEIGHT * rows + (0.5 if count == 1 else 0.0), squeeze=False, **options
    )
    for spare in axes.flat[count:]:
        spare.remove()
        axes[-1, 0].set_subplotspec(axes[-1, 0].get_gridspec()[-1, :])
    return figure, list(axes.flat[:count])


def finish_spectra(axes: Axes, title: str = "", quantity: str = "S~e~ [g]", longest: float = LONGEST_PERIOD) -> None:
    axes.set(xlabel="Periodo T [s]", ylabel=Markup(quantity), title=title, xlim=(0, longest))
    axes.set_ylim(bottom=0)


def draw_code(axes: Axes, spectrum: CodeSpectrum, **look: Any) -> None:
    periods = np.unique(np.r_[0, spectrum.tb, spectrum.td, np.geomspace(spectrum.tc, LONGEST_PERIOD, 70)])
    axes.plot(periods, spectrum(periods), **look)


def draw_each(axes: Axes, abscissas: Array, rows: Array, label: str) -> None:
    """The single curves behind a mean."""
    axes.plot(abscissas, rows.T, **SINGLE)[0].set_label(label)


def components_figure(spectra: Mapping[str, tuple[CodeSpectrum, CodeSpectrum]], quantity: str = "S~e~ [g]") -> Figure:
    """The horizontal and the vertical spectrum of each limit state."""
    figure, pair = new_figure(2, height=2.8)
    for side, (axes, title) in enumerate(zip(pair, ("Componenti orizzontali", "Componente verticale"), strict=True)):
        for name, both in spectra.items():
            draw_code(axes, both[side], label=name, **STATE_STYLE[name])
        finish_spectra(axes, title, quantity.replace("S~", "S~v") if side else quantity)
        legend(axes)
    return figure


def traces_figure(records: Sequence[Record], colour: str) -> Figure:
    """Accelerograms one above the other, to one scale, each with its number."""
    figure, axes = new_figure(height=0.7 + 0.37 * min(len(records), 16), left=0.75, right=0.3, top=0.1)
    peak = max(record.pga for record in records)
    step = 2.1 * peak
    for row, record in enumerate(records):
        times, accelerations = _outline(record)
        axes.plot(times, accelerations - row * step, color=colour, linewidth=0.45)
        axes.annotate(str(row + 1), (1.01, -row * step), xycoords=("axes fraction", "data"), va="center")
    tick = float(f"{0.6 * peak:.1g}")
    ticks = [(side * tick - row * step, side * tick) for row in range(len(records)) for side in (-1, 1)]
    axes.set_yticks(
        [at for at, _ in ticks], [f"{value:+g}".replace(".", decimal_mark()) for _, value in ticks], fontsize=7
    )
    axes.set(xlabel="Tempo [s]", ylabel="Accelerazione [g]", ylim=((0.5 - len(records)) * step, step / 2))
    axes.set_xlim(0, max(map(_end_of_shaking, records)))
    return figure


def draw_velocities(axes: Axes, tops: Array, velocities: Sequence[float], bottom: float, **look: Any) -> None:
    axes.plot(np.repeat(velocities, 2), np.r_[0, np.repeat(tops[1:], 2), bottom], **look)


def _end_of_shaking(record: Record) -> float:
    """One long, quiet tail would otherwise squeeze every trace."""
    size = np.abs(record.acceleration)
    return (np.flatnonzero(size >= _QUIET * size.max())[-1] + 1) * record.dt


def _outline(record: Record) -> tuple[Array, Array]:
    """The least and greatest sample of each short stretch: the same picture from far fewer points."""
    size = record.npts // _TRACE_POINTS
    if size < 3:
        return record.times, record.acceleration
    stretches = np.pad(record.acceleration, (0, -record.npts % size)).reshape(-1, size)
    extremes = np.sort([stretches.argmin(axis=1), stretches.argmax(axis=1)], axis=0)
    samples = (extremes + np.arange(len(stretches)) * size).T.ravel()
    return samples * record.dt, stretches.ravel()[samples]
