"""The section cut into vertical strips, within which every boundary is straight and none crosses another.

This is the form that the compiled code reads. It slides towards -x: mirror a section to slide it the other way.
"""

import math
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rslkit.slope.lines import chainages
from rslkit.slope.piles import LEAST_EMBEDMENT, resistance
from rslkit.slope.section import PileRow, Section
from rslkit.units import Array

# A strip has its left edge and its surcharge there. A band has its top, and its pore pressure as
# PRESSURE + PRESSURE_SLOPE dx - WATER_WEIGHT y + RU σv, dx being the distance from that edge.
LEFT, LOAD, LOAD_SLOPE = range(3)
TOP, TOP_SLOPE, WEIGHT, COHESION, FRICTION, PRESSURE, PRESSURE_SLOPE, WATER_WEIGHT, RU = range(9)

_PILE_STEPS = 200
_THIN = 1e-9  # m
_WATER = -1
_NO_BASE = -1e9


class Strips(NamedTuple):
    edges: Array  # strip x 3, with a last row for the right end
    bands: Array  # strip x band, from the ground down, x 9
    counts: NDArray[np.int64]  # of the bands in each strip
    ground: Array  # chainage, x and y of its vertices, one row each
    piles: Array  # row x (x, the highest and the lowest level at which it resists)
    pile_forces: Array  # row x equally spaced levels between those two
    base: float


class _Side(NamedTuple):
    """A straight boundary within a strip: of the material `owner`, or of the water."""

    height: float
    slope: float
    owner: int

    def after(self, distance: float) -> "_Side":
        return _Side(self.height + self.slope * distance, self.slope, self.owner)


def cut_strips(section: Section) -> Strips:
    edges, stacks = [], []
    for left, right, sides in _uncrossed(section):
        edges.append((left, *_surcharge(section, left, right)))
        stacks.append(list(_bands(section, sides, right - left)))
    edges.append((section.ground[-1][0], 0.0, 0.0))
    counts = np.array([len(stack) for stack in stacks], dtype=np.int64)
    bands = np.zeros((len(stacks), counts.max(), 9))
    for row, stack in zip(bands, stacks, strict=True):
        row[: len(stack)] = stack
    ground = np.ascontiguousarray(np.vstack([chainages(section.ground), np.transpose(section.ground)]))
    piles, forces = np.zeros((len(section.piles), 3)), np.zeros((len(section.piles), _PILE_STEPS + 1))
    base = _NO_BASE if section.base is None else float(section.base)
    strips = Strips(np.array(edges, dtype=float), bands, counts, ground, piles, forces, base)
    for index, pile in enumerate(section.piles):
        piles[index], forces[index] = _pile(strips, pile)
    return strips


def _uncrossed(section: Section) -> Iterator[tuple[float, float, list[_Side]]]:
    lines = [*enumerate((*section.tops, *section.lenses)), (_WATER, section.water_table)]
    segments = [(*min(ends), *max(ends), owner) for owner, line in lines for ends in pairwise(line)]
    start, end = section.ground[0][0], section.ground[-1][0]
    corners = {x for _, line in lines for x, _ in line} | {x for load in section.surcharges for x in load.x}
    for left, right in pairwise(sorted(x for x in corners if start <= x <= end)):
        sides = [
            _Side(y0, (y1 - y0) / (x1 - x0), owner).after(left - x0)
            for x0, y0, x1, y1, owner in segments
            if x0 <= left and right <= x1
        ]
        meetings = {
            left + (b.height - a.height) / (a.slope - b.slope)
            for a, b in combinations(sides, 2)
            if abs(a.slope - b.slope) > _THIN
        }
        for a, b in pairwise([left, *sorted(x for x in meetings if left + 1e-6 < x < right - 1e-6), right]):
            yield a, b, [side.after(a - left) for side in sides]


def _surcharge(section: Section, left: float, right: float) -> tuple[float, float]:
    pressure = slope = 0.0
    for load in section.surcharges:
        if load.x[0] <= left and right <= load.x[1]:
            gradient = (load.pressure[1] - load.pressure[0]) / (load.x[1] - load.x[0])
            pressure += load.pressure[0] + gradient * (left - load.x[0])
            slope += gradient
    return pressure, slope


def _bands(section: Section, sides: list[_Side], width: float) -> Iterator[tuple[float, ...]]:
    levels = sorted(((side.after(width / 2).height, side) for side in sides), reverse=True)
    layer, lenses, water, underground, previous = 0, set[int](), None, False, None
    for (level, side), (below, _) in pairwise([*levels, (-math.inf, sides[0])]):
        if side.owner == _WATER:
            water = side
        elif side.owner >= len(section.tops):
            lenses ^= {side.owner}
        else:
            layer, underground = max(layer, side.owner), underground or side.owner == 0
        soil = (max(lenses, default=layer), water)
        if not underground or level - below < _THIN or soil == previous:
            continue
        previous, material = soil, section.materials[soil[0]]
        weight = material.wet_unit_weight if water else material.unit_weight
        if not material.drained:
            yield side.height, side.slope, weight, material.undrained_strength, 0.0, 0.0, 0.0, 0.0, 0.0
            continue
        pores = (0.0, 0.0, 0.0)
        if water and not material.ru:
            unit = section.water_unit_weight
            pores = (unit * water.height, unit * water.slope, unit)
        friction = math.tan(math.radians(material.friction_angle))
        yield side.height, side.slope, weight, material.cohesion, friction, *pores, material.ru


def _pile(strips: Strips, row: PileRow) -> tuple[tuple[float, float, float], Array]:
    """Where the row resists, and its forces, from the soil just uphill of it."""
    x, head = row.head
    strip = min(int(np.searchsorted(strips.edges[:, LEFT], x, side="right")), len(strips.counts)) - 1
    bands, offset = strips.bands[strip, : strips.counts[strip]], x - strips.edges[strip, LEFT]
    tops = bands[:, TOP] + bands[:, TOP_SLOPE] * offset
    highest = min(head, tops[0])
    lowest = min(head - (1 - LEAST_EMBEDMENT) * row.length, highest - 1e-6)
    step = (highest - lowest) / _PILE_STEPS
    levels = highest - step * (np.arange(_PILE_STEPS) + 0.5)
    overburden = np.maximum(tops - levels[:, None], 0) @ np.diff(bands[:, WEIGHT], prepend=0.0)
    soil = bands[(tops > levels[:, None]).sum(axis=1) - 1].T
    pores = soil[PRESSURE] + soil[PRESSURE_SLOPE] * offset - soil[WATER_WEIGHT] * levels + soil[RU] * overburden
    angles = np.degrees(np.arctan(soil[FRICTION]))
    return (x, highest, lowest), resistance(row, step, soil[COHESION], angles, np.maximum(overburden - pores, 0))
