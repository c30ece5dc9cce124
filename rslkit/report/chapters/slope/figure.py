"""The drawn section, with equal scales."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path

from rslkit.report import style
from rslkit.report.chapters.drawing import legend
from rslkit.report.content import Markup, Number
from rslkit.report.plotting import new_figure
from rslkit.slope.lines import heights
from rslkit.slope.section import Section
from rslkit.slope.surfaces import Slip

View = tuple[float, float, float, float]  # left, right, bottom, top

_SOILS = ("#f1e6c8", "#dcc9a0", "#e3e8cd", "#c9d1b0", "#d9dde2", "#bfc7cf", "#ecd3bd", "#e6dcec")
_STRUCTURE = "#9aa1a8"
_WATER = "#2f7fc1"
_CRITICAL = "#c0281b"
_LOAD = "#d08c10"
_PLATE = {"boxstyle": "round,pad=0.12", "facecolor": "white", "alpha": 0.8, "linewidth": 0}
_ACROSS, _MARGINS = 5.75, 0.8  # inches: the width of the axes, and the height around them
_TALLEST = 0.42  # of the width
_CELLS = 320  # across the grid on which the soils' numbers are placed


def section_figure(section: Section, slips: Sequence[Slip] = ()) -> Figure:
    """The whole section; or, with surfaces (the critical one first), the part around them."""
    left, right, bottom, top = view = _view(section, slips)
    figure, axes = new_figure(height=_ACROSS * (top - bottom) / (right - left) + _MARGINS, top=0.08, bottom=0.72)
    _draw_soils(axes, section, view)
    _number_soils(axes, section, view)
    _draw_works(axes, section, view)
    for slip in slips[1:]:
        label = "Altre superfici" if slip is slips[1] else None
        axes.plot(*np.transpose(slip.surface.points), color=style.INK, linewidth=0.45, label=label)
    for slip in slips[:1]:
        label = Markup(f"Superficie critica, F~s~ = {Number(slip.fs, 3).text()}")
        axes.plot(*np.transpose(slip.surface.points), color=_CRITICAL, linewidth=2, label=label)
    axes.set(xlabel="x [m]", ylabel="y [m]", xlim=(left, right), ylim=(bottom, top))
    axes.grid(False)
    legend(
        axes,
        loc="lower center",
        bbox_to_anchor=(0.53, 0),
        bbox_transform=figure.transFigure,
        ncols=5,
        columnspacing=1.0,
        handlelength=1.6,
        frameon=False,
    )
    return figure


def _view(section: Section, slips: Sequence[Slip]) -> View:
    lines = [slip.surface.points for slip in slips] or [*section.tops, *section.lenses]
    x, y = np.concatenate(lines).T
    start, end = section.ground[0][0], section.ground[-1][0]
    margin = 0.2 * np.ptp(x)
    left, right = max(start, x.min() - margin), min(end, x.max() + margin)
    ground = heights(section.ground, np.linspace(left, right, _CELLS))
    room = 0.05 * (right - left)
    bottom, top = min(y.min(), ground.min()) - room, ground.max() + room
    spare = max((top - bottom) / _TALLEST - (right - left), 0) / 2
    return left - spare, right + spare, bottom, top


def _draw_soils(axes: Axes, section: Section, view: View) -> None:
    bottom = view[2]
    below = [[*top, (top[-1][0], bottom - 1), (top[0][0], bottom - 1)] for top in section.tops]
    for index, (outline, material) in enumerate(zip([*below, *section.lenses], section.materials, strict=True)):
        wall = index >= len(below) and not material.drained
        colour = _STRUCTURE if wall else _SOILS[index % len(_SOILS)]
        axes.fill(*np.transpose(outline), facecolor=colour, edgecolor=style.MUTED, linewidth=0.4)
    for edge, beyond in ((section.ground[0][0], view[0]), (section.ground[-1][0], view[1])):
        if view[0] < edge < view[1]:  # a layer's top may run past the ends of the ground
            axes.axvspan(edge, beyond, color="white", linewidth=0, zorder=2.2)
    axes.plot(*np.transpose(section.ground), color=style.INK, linewidth=1.1)
    if section.water_table:
        axes.plot(*np.transpose(section.water_table), color=_WATER, linestyle="--", linewidth=1.1, label="Falda")


def _draw_works(axes: Axes, section: Section, view: View) -> None:
    """Only those in view, which alone belong in the legend."""
    left, right, size = view[0], view[1], (view[1] - view[0]) / 70
    loads = [load for load in section.surcharges if load.x[1] > left and load.x[0] < right]
    rows = [row for row in section.piles if left <= row.head[0] <= right]
    for load in loads:
        x = np.linspace(*load.x, 60)
        level, label = heights(section.ground, x), "Sovraccarico" if load is loads[0] else None
        axes.fill_between(x, level, level + size, facecolor="none", edgecolor=_LOAD, hatch="||||", label=label)
    for row in rows:
        (at, y), label = row.head, "Palificata" if row is rows[0] else None
        axes.plot([at, at], [y, y - row.length], color=style.ACCENT, linewidth=2.2, solid_capstyle="butt", label=label)


def _number_soils(axes: Axes, section: Section, view: View) -> None:
    """Each number stands deep inside its soil; that of a lens too thin for it, above the ground with a leader."""
    left, right, bottom, top = view
    cell = (right - left) / _CELLS
    x, y = np.meshgrid(np.arange(left, right, cell), np.arange(bottom, top, cell))
    owners = np.full(x.shape, -1)
    for index, line in enumerate(section.tops):
        owners[y < heights(line, x[0])] = index
    for index, outline in enumerate(section.lenses, len(section.tops)):
        owners[Path(outline).contains_points(np.column_stack([x.ravel(), y.ravel()])).reshape(x.shape)] = index
    owners[(x < section.ground[0][0]) | (x > section.ground[-1][0])] = -1
    taken: list[float] = []
    for index in range(len(section.materials)):
        core, depth = np.pad(owners == index, 1), 0
        while (
            inner := core & np.roll(core, 1, 0) & np.roll(core, -1, 0) & np.roll(core, 1, 1) & np.roll(core, -1, 1)
        ).any():
            core, depth = inner, depth + 1
        core = core[1:-1, 1:-1]
        if core.any():
            spot = x[core][core.sum() // 2], y[core][core.sum() // 2]
        elif index >= len(section.tops):
            spot = tuple(np.mean(section.lenses[index - len(section.tops)][1:], axis=0))
        else:
            continue
        if depth >= 2:
            axes.text(*spot, str(index + 1), fontsize=7, ha="center", va="center", bbox=_PLATE, zorder=4)
        elif left <= spot[0] <= right and bottom <= spot[1]:
            at = next(at for at in spot[0] - 8 * cell * np.arange(99) if all(abs(at - x) >= 7.9 * cell for x in taken))
            taken.append(at)
            leader = {"arrowstyle": "-", "linewidth": 0.4, "shrinkA": 0, "shrinkB": 0}
            above = at, float(heights(section.ground, spot[0] + cell)) + 10 * cell
            axes.annotate(str(index + 1), spot, above, fontsize=7, ha="center", va="center", arrowprops=leader)
