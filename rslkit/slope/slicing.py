"""The slices above a surface. Compiled.

A slice ends at every vertex of the section and of the surface, and wherever the surface changes soil, so that its
weight is exact and its base lies in one soil.
"""

import math

import numpy as np

from rslkit.slope import strips as of
from rslkit.slope.compiled import kernel
from rslkit.slope.strips import Strips
from rslkit.units import Array

# The columns of a table of slices: the fields of `surfaces.Slice`.
X, Y, WIDTH, SINE, COSINE, WEIGHT, LEVER, LOAD, PILE, PILE_LEVER, COHESION, UPLIFT, FRICTION, SHAPE = range(14)

SLICES = 40  # at least
_TOUCH = 1e-7  # m


def slice_table(strips: Strips, vertices: int) -> Array:
    """Room for the slices of a surface with so many vertices."""
    return np.empty((SLICES + (len(strips.counts) + vertices) * (strips.bands.shape[1] + 1), SHAPE + 1))


@kernel
def cut_slices(strips: Strips, points: Array, vertices: int, clearance: float, slices: Array) -> tuple[int, float]:
    """Fill `slices`; give their number and the greatest depth. 0 if the surface rises `clearance` above ground."""
    edges, bands, counts = strips.edges, strips.bands, strips.counts
    widest = (points[vertices - 1, 0] - points[0, 0]) / SLICES * (1 + 1e-9)
    strip, count, depth = 0, 0, 0.0
    for vertex in range(vertices - 1):
        x, y, end = points[vertex, 0], points[vertex, 1], points[vertex + 1, 0]
        if end - x < _TOUCH or min(y, points[vertex + 1, 1]) < strips.base - _TOUCH:
            return 0, 0.0
        slope = (points[vertex + 1, 1] - y) / (end - x)
        cosine = 1 / math.sqrt(1 + slope * slope)
        while x < end - _TOUCH:
            while strip < len(counts) - 1 and edges[strip + 1, of.LEFT] <= x + _TOUCH:
                strip += 1
            offset = x - edges[strip, of.LEFT]
            run = (end if strip == len(counts) - 1 else min(end, edges[strip + 1, of.LEFT])) - x
            for band in range(1, counts[strip]):
                gap = bands[strip, band, of.TOP] + bands[strip, band, of.TOP_SLOPE] * offset - y
                closing = slope - bands[strip, band, of.TOP_SLOPE]
                if gap * closing > 0 and _TOUCH < abs(gap) < run * abs(closing):
                    run = gap / closing
            near = bands[strip, 0, of.TOP] + bands[strip, 0, of.TOP_SLOPE] * offset - y
            far = near + (bands[strip, 0, of.TOP_SLOPE] - slope) * run
            if min(near, far) < -clearance:
                return 0, 0.0
            depth = max(depth, near, far)
            parts = int(run / widest) + 1
            if count + parts > len(slices):  # compiled code does not check its indices
                return 0, 0.0
            for part in range(parts):
                along = (part + 0.5) * run / parts
                slices[count, X], slices[count, Y] = x + along, y + slope * along
                slices[count, WIDTH], slices[count, SINE], slices[count, COSINE] = run / parts, slope * cosine, cosine
                _weigh(edges, bands, strip, counts[strip], slices, count)
                count += 1
            x, y = x + run, y + slope * run
    _add_piles(strips.piles, strips.pile_forces, slices, count)
    return count, depth


@kernel
def _weigh(edges: Array, bands: Array, strip: int, count: int, slices: Array, i: int) -> None:
    """A base that lies on a boundary takes the soil above it."""
    offset, base, width = slices[i, X] - edges[strip, of.LEFT], slices[i, Y], slices[i, WIDTH]
    stress = moment = above = 0.0
    soil = 0
    for band in range(count):
        height = bands[strip, band, of.TOP] + bands[strip, band, of.TOP_SLOPE] * offset - base
        if height <= _TOUCH:
            break
        extra = bands[strip, band, of.WEIGHT] - above
        stress += extra * height
        moment += extra * height * height / 2
        soil, above = band, bands[strip, band, of.WEIGHT]
    pressure = bands[strip, soil, of.PRESSURE] + bands[strip, soil, of.PRESSURE_SLOPE] * offset
    pressure += bands[strip, soil, of.RU] * stress - bands[strip, soil, of.WATER_WEIGHT] * base
    length = width / slices[i, COSINE]
    slices[i, WEIGHT], slices[i, LEVER] = stress * width, moment * width
    slices[i, LOAD] = (edges[strip, of.LOAD] + edges[strip, of.LOAD_SLOPE] * offset) * width
    slices[i, PILE] = slices[i, PILE_LEVER] = 0.0
    slices[i, COHESION], slices[i, UPLIFT] = bands[strip, soil, of.COHESION] * length, max(pressure, 0.0) * length
    slices[i, FRICTION] = bands[strip, soil, of.FRICTION]


@kernel
def _add_piles(piles: Array, forces: Array, slices: Array, count: int) -> None:
    """Each row pushes uphill, horizontally, where the surface cuts it."""
    for row in range(len(piles)):
        for i in range(count):
            offset = piles[row, 0] - slices[i, X]
            if abs(offset) <= slices[i, WIDTH] / 2 + _TOUCH:
                rise = offset * slices[i, SINE] / slices[i, COSINE]
                share = (piles[row, 1] - slices[i, Y] - rise) / (piles[row, 1] - piles[row, 2])
                if 0 < share < 1:
                    position = share * (forces.shape[1] - 1)
                    step = int(position)
                    force = forces[row, step] + (position - step) * (forces[row, step + 1] - forces[row, step])
                    slices[i, PILE] += force
                    slices[i, PILE_LEVER] += force * rise
                break
