"""Slip surfaces, the rules of a search, and what is found. Nothing here needs the compiler."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from rslkit.slope.lines import TOLERANCE, as_line, heights, nearest
from rslkit.slope.section import Line, Point, mirror

Method = Literal["bishop", "spencer", "morgenstern_price"]
METHODS: tuple[Method, ...] = ("bishop", "spencer", "morgenstern_price")
BISHOP, SPENCER, MORGENSTERN_PRICE = range(3)
SOLVED, OUTSIDE, INADMISSIBLE, UNCONVERGED = range(4)

CHORDS = 40  # that stand for an arc
LEAST_M_ALPHA = 0.2  # the customary bound, after Whitman and Bailey (1967)
STEEPEST_EXIT, STEEPEST_ENTRY, SHARPEST_BEND = 45.0, 80.0, 60.0  # degrees, for the polylines of a search
SHOWN = 10


@dataclass(frozen=True)
class Surface:
    """From ground to ground with x increasing. An arc has its `centre`, and is made of short chords."""

    points: Line
    centre: Point | None = None

    @property
    def radius(self) -> float | None:
        return math.dist(self.centre, self.points[0]) if self.centre else None

    def mirrored(self) -> "Surface":
        return Surface(mirror(self.points), self.centre and (-self.centre[0], self.centre[1]))


@dataclass(frozen=True)
class Search:
    """`exit` and `entry` bound the x of the surface's lower and upper end. `min_depth` bounds its greatest depth."""

    shape: Literal["circular", "polyline"] = "circular"
    exit: tuple[float, float] | None = None
    entry: tuple[float, float] | None = None
    min_segment: float = 1.0
    min_depth: float = 0.5
    seed: int = 0
    effort: int = 1


@dataclass(frozen=True)
class Slip:
    """A solved surface. `kv` is the worse of its two signs, positive downwards; `scale` is the interslice λ."""

    surface: Surface
    fs: float
    kv: float
    scale: float
    depth: float
    weight: float
    pile_force: float
    leftwards: bool

    @property
    def exit(self) -> Point:
        return self.surface.points[0 if self.leftwards else -1]

    @property
    def entry(self) -> Point:
        return self.surface.points[-1 if self.leftwards else 0]

    def mirrored(self) -> "Slip":
        return replace(self, surface=self.surface.mirrored(), leftwards=not self.leftwards)


class Slice(NamedTuple):
    """One slice, seen sliding towards -x. Forces are in kN/m, and moments are about the middle of the base."""

    x: float  # of the middle of the base
    y: float
    width: float
    sine: float  # of the base's inclination
    cosine: float
    weight: float
    lever: float  # the weight times the height of its centroid
    load: float  # the surcharge
    pile: float
    pile_lever: float
    cohesion: float  # c l
    uplift: float  # u l
    friction: float  # tan φ
    shape: float  # the interslice function on the right side


@dataclass(frozen=True)
class Tally:
    """The surfaces tried, by outcome. Those `outside` break the geometric rules, and are never solved."""

    solved: int = 0
    outside: int = 0
    inadmissible: int = 0
    unconverged: int = 0

    @property
    def tried(self) -> int:
        return self.solved + self.outside + self.inadmissible + self.unconverged


def arc_below(ground: Line, centre: Point, radius: float) -> Surface | None:
    """The longest stretch of the circle's lower half that lies below the ground and reaches it at both ends."""
    starts, steps = np.array(ground[:-1]) - centre, np.diff(ground, axis=0)
    angles = []
    for start, step in zip(starts, steps, strict=True):
        for share in np.roots([step @ step, 2 * start @ step, start @ start - radius**2]):
            x, y = start + share.real * step
            if not share.imag and -1e-9 <= share.real <= 1 + 1e-9 and y <= 1e-9:
                angles.append(math.atan2(x, -y))
    angles.sort()
    for first, last in sorted(pairwise(angles), key=lambda pair: pair[0] - pair[1]):
        turn = np.linspace(first, last, CHORDS + 1)
        points = np.add(centre, radius * np.column_stack([np.sin(turn), -np.cos(turn)]))
        x, y = points[CHORDS // 2]
        if last - first > 1e-6 and y < heights(ground, x):
            return Surface(as_line(points), centre)
    return None


def grounded(ground: Line, points: Line) -> Surface | None:
    """The polyline with each end moved onto the ground, or cut where it leaves it. None if an end stays buried."""
    first, last = _landing(ground, points[0], points[1]), _landing(ground, points[-1], points[-2])
    return Surface((first, *points[1:-1], last)) if first and last and first[0] < last[0] else None


def _landing(ground: Line, end: Point, inner: Point) -> Point | None:
    foot, distance = nearest(ground, end)
    if distance <= TOLERANCE:
        return foot
    shares = np.linspace(0, 1, 2001)[:, None]
    x, y = (end + shares * np.subtract(inner, end)).T
    buried = np.flatnonzero(y < heights(ground, x))
    if not buried.size or buried[0] == 0:
        return None
    foot, distance = nearest(ground, (x[buried[0]], y[buried[0]]))
    return foot if distance <= TOLERANCE + math.dist(end, inner) / 2000 else None
