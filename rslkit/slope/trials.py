"""Trial surfaces from the numbers that a search varies, and their factors of safety. Compiled.

The first two numbers are the chainages of the exit and the entry along the ground. A circle has a third, its bulge
from 0 (the chord) to 1 (vertical at the entry); a polyline has the x and y of each inner vertex.
"""

import math

import numpy as np

from rslkit.slope.compiled import kernel
from rslkit.slope.equilibrium import set_shape, solve
from rslkit.slope.slicing import PILE, WEIGHT, cut_slices
from rslkit.slope.strips import Strips
from rslkit.slope.surfaces import CHORDS, OUTSIDE, SHARPEST_BEND, SOLVED, STEEPEST_ENTRY, STEEPEST_EXIT
from rslkit.units import Array

OUTCOME, FS, KV, SCALE, DEPTH, MASS, PILE_FORCE, EXIT, ENTRY = range(9)
CIRCLE_GENES = 3
REJECTED = 1e9  # the Fs of a surface that has none


def trial_points() -> Array:
    """Room for a trial's vertices; the last row takes the centre."""
    return np.empty((CHORDS + 2, 2))


@kernel
def try_all(
    strips: Strips,
    genes: Array,
    min_segment: float,
    min_depth: float,
    method: int,
    kh: float,
    kv: float,
    points: Array,
    slices: Array,
    results: Array,
) -> None:
    circular = genes.shape[1] == CIRCLE_GENES
    for i in range(len(genes)):
        vertices = trace(strips.ground, genes[i], min_segment, points)
        try_one(strips, points, vertices, circular, 1e-6, min_depth, method, kh, kv, slices, results[i])


@kernel
def try_one(
    strips: Strips,
    points: Array,
    vertices: int,
    circular: bool,
    clearance: float,
    min_depth: float,
    method: int,
    kh: float,
    kv: float,
    slices: Array,
    result: Array,
) -> None:
    """The last row of `points` is the pole. A surface counts only if it is solved for both signs of `kv`."""
    result[OUTCOME], result[FS] = OUTSIDE, REJECTED
    if vertices < 2:
        return
    count, depth = cut_slices(strips, points, vertices, clearance, slices)
    if count < 2 or depth < min_depth:
        return
    set_shape(slices, count, method)
    for side in range(2 if kv else 1):
        signed = -kv if side else kv
        outcome, fs, scale = solve(slices, count, method, circular, kh, signed, points[-1, 0], points[-1, 1])
        result[OUTCOME] = outcome
        if outcome != SOLVED:
            result[FS] = REJECTED
            return
        if fs < result[FS]:
            result[FS], result[KV], result[SCALE] = fs, signed, scale
    result[DEPTH], result[EXIT], result[ENTRY] = depth, points[0, 0], points[vertices - 1, 0]
    result[MASS] = result[PILE_FORCE] = 0.0
    for i in range(count):
        result[MASS] += slices[i, WEIGHT]
        result[PILE_FORCE] += slices[i, PILE]


@kernel
def trace(ground: Array, genes: Array, min_segment: float, points: Array) -> int:
    """Fill `points` and give the number of vertices: 0 if the numbers make no surface."""
    x0, y0 = _on_ground(ground, genes[0])
    x1, y1 = _on_ground(ground, genes[1])
    if x1 - x0 < 1e-3 or y1 < y0 - 1e-9:
        return 0
    points[0, 0], points[0, 1] = x0, y0
    if len(genes) == CIRCLE_GENES:
        return _arc(x1, y1, genes[2], points)
    points[-1, 0], points[-1, 1] = (x0 + x1) / 2, y1
    return _polyline(x1, y1, genes, min_segment, points)


@kernel
def _on_ground(ground: Array, chainage: float) -> tuple[float, float]:
    i = 1
    while i < ground.shape[1] - 1 and ground[0, i] < chainage:
        i += 1
    back = (ground[0, i] - chainage) / max(ground[0, i] - ground[0, i - 1], 1e-12)
    return (
        ground[1, i] - back * (ground[1, i] - ground[1, i - 1]),
        ground[2, i] - back * (ground[2, i] - ground[2, i - 1]),
    )


@kernel
def _arc(x1: float, y1: float, bulge: float, points: Array) -> int:
    x0, y0 = points[0, 0], points[0, 1]
    half_angle = bulge * (math.pi / 2 - math.atan((y1 - y0) / (x1 - x0)))
    reach = 0.5 / math.tan(half_angle)
    centre_x, centre_y = (x0 + x1) / 2 - reach * (y1 - y0), (y0 + y1) / 2 + reach * (x1 - x0)
    cosine, sine = math.cos(2 * half_angle / CHORDS), math.sin(2 * half_angle / CHORDS)
    x, y = x0 - centre_x, y0 - centre_y
    for i in range(1, CHORDS):
        x, y = x * cosine - y * sine, x * sine + y * cosine
        points[i, 0], points[i, 1] = centre_x + x, centre_y + y
    points[CHORDS, 0], points[CHORDS, 1] = x1, y1
    points[-1, 0], points[-1, 1] = centre_x, centre_y
    return CHORDS + 1


@kernel
def _polyline(x1: float, y1: float, genes: Array, min_segment: float, points: Array) -> int:
    """The lower convex hull of the vertices, less those that would make a short segment. Sorts the vertices."""
    for i in range(4, len(genes), 2):
        while i > 2 and genes[i] < genes[i - 2]:
            genes[i], genes[i + 1], genes[i - 2], genes[i - 1] = genes[i - 2], genes[i - 1], genes[i], genes[i + 1]
            i -= 2
    count = 1
    for i in range(2, len(genes) + 2, 2):
        last = i == len(genes)
        x, y = (x1, y1) if last else (genes[i], genes[i + 1])
        if not last and not (points[count - 1, 0] < x < x1 and math.hypot(x1 - x, y1 - y) >= min_segment):
            continue
        kept = count
        while kept > 1 and _heading(points, kept - 1, x, y) <= _heading(points, kept - 2, x, y) + 1e-9:
            kept -= 1
        if math.hypot(x - points[kept - 1, 0], y - points[kept - 1, 1]) >= min_segment:
            points[kept, 0], points[kept, 1] = x, y
            count = kept + 1
        elif last:
            return 0
    before = 0.0
    for i in range(count - 1):
        angle = math.degrees(math.atan(_heading(points, i, points[i + 1, 0], points[i + 1, 1])))
        if not -STEEPEST_EXIT <= angle <= STEEPEST_ENTRY or (i and angle - before > SHARPEST_BEND):
            return 0
        before = angle
    return count


@kernel
def _heading(points: Array, i: int, x: float, y: float) -> float:
    return (y - points[i, 1]) / (x - points[i, 0])
