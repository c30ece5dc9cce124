"""Plane geometry of the section's lines, which may have vertical steps."""

from itertools import pairwise

import numpy as np

from rslkit.slope.section import Line, Point
from rslkit.units import Array

TOLERANCE = 0.02  # m: drawings are rounded to the centimetre
_BESIDE = 1e-7  # m: how far from a vertical step its two heights are read


def heights(line: Line, x: Array | float) -> Array:
    return np.asarray(np.interp(x, *np.transpose(line)))


def chainages(line: Line) -> Array:
    """The distance along the line to each vertex."""
    return np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])


def nearest(line: Line, point: Point) -> tuple[Point, float]:
    """The point of the line nearest to `point`, and its distance."""
    starts, steps = np.array(line[:-1]), np.diff(line, axis=0)
    shares = ((point - starts) * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-18)
    feet = starts + shares.clip(0, 1)[:, None] * steps
    distances = np.hypot(*(feet - point).T)
    x, y = feet[distances.argmin()]
    return (float(x), float(y)), float(distances.min())


def rises_above(line: Line, ceiling: Line) -> Point | None:
    """A point where `line`, which may be an outline, stands above `ceiling` by more than the tolerance."""
    vertices, corners = np.array(line), np.array([x for x, _ in ceiling])
    beside = np.concatenate([corners - _BESIDE, corners + _BESIDE])
    points = [vertices]
    for (x0, y0), (x1, y1) in pairwise(line):
        within = beside[(beside > min(x0, x1)) & (beside < max(x0, x1))]
        if within.size:
            points.append(np.column_stack([within, y0 + (within - x0) * (y1 - y0) / (x1 - x0)]))
    x, y = np.concatenate(points).T
    excess = np.where((x >= corners[0]) & (x <= corners[-1]), y - heights(ceiling, x), 0.0)
    suspects = ((float(x[i]), float(y[i])) for i in np.argsort(-excess) if excess[i] > TOLERANCE)
    return next((point for point in suspects if nearest(ceiling, point)[1] > TOLERANCE), None)


def self_crossing(outline: Line) -> Point | None:
    """A point where two sides of an outline cross."""
    starts, steps = np.array(outline[:-1]), np.diff(outline, axis=0)
    for start, step in zip(starts, steps, strict=True):
        turn = _cross(step, steps)
        turn[np.abs(turn) < 1e-12] = np.inf
        along, across = _cross(starts - start, steps) / turn, _cross(starts - start, step) / turn
        crossed = (np.abs(along - 0.5) < 0.5 - 1e-9) & (np.abs(across - 0.5) < 0.5 - 1e-9)
        if crossed.any():
            x, y = start + along[crossed][0] * step
            return float(x), float(y)
    return None


def area(outline: Line) -> float:
    vertices = np.array(outline) - outline[0]
    return abs(float(_cross(vertices[:-1], vertices[1:]).sum())) / 2


def lower_of(first: Line, second: Line) -> Line:
    """The lower envelope of two lines, over the extent of `second`."""
    corners = np.unique([x for x, _ in (*first, *second)])
    x = np.unique(np.concatenate([corners - _BESIDE, corners + _BESIDE]).clip(second[0][0], second[-1][0]))
    gap = heights(first, x) - heights(second, x)
    swaps = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    x = np.union1d(x, x[swaps] + np.diff(x)[swaps] * gap[swaps] / (gap[swaps] - gap[swaps + 1]))
    return as_line(np.column_stack([x, np.minimum(heights(first, x), heights(second, x))]))


def as_line(points: Array) -> Line:
    return tuple((x, y) for x, y in points.tolist())


def _cross(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
