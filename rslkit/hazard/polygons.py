"""Points against outlines: lists of closed rings of (longitude, latitude), a ring inside another being a hole."""

import math
from collections.abc import Sequence

import numpy as np

from rslkit.hazard.coordinates import EARTH_RADIUS, Point, distance_km
from rslkit.units import Array

KM_PER_DEGREE = math.radians(EARTH_RADIUS)


def contains(rings: Sequence[Array], point: Point) -> bool:
    return bool(np.count_nonzero(_crossings(rings, point.latitude) > point.longitude) % 2)


def distance(rings: Sequence[Array], point: Point) -> float:
    """In km, to the nearest point of the outline; 0 inside it."""
    if contains(rings, point):
        return 0.0
    scale = np.array([math.cos(math.radians(point.latitude)), 1.0])  # to a plane that is true around the point
    origin = np.array([point.longitude, point.latitude])
    starts, ends = ((side - origin) * scale for side in _edges(rings))
    steps = ends - starts
    along = -(starts * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), np.finfo(float).tiny)
    feet = starts + along.clip(0, 1)[:, None] * steps
    longitude, latitude = feet[(feet**2).sum(axis=1).argmin()] / scale + origin
    return distance_km(point, Point(latitude, longitude))


def inner_point(rings: Sequence[Array]) -> Point:
    """The centroid of the largest ring or, if that falls outside, the middle of the widest stretch at its latitude."""
    _, longitude, latitude = max(_area_and_centroid(ring) for ring in rings)
    if contains(rings, Point(latitude, longitude)):
        return Point(latitude, longitude)
    stretches = np.sort(_crossings(rings, latitude)).reshape(-1, 2)
    return Point(latitude, float(stretches[np.diff(stretches).argmax()].mean()))


def _edges(rings: Sequence[Array]) -> tuple[Array, Array]:
    return np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])


def _crossings(rings: Sequence[Array], latitude: float) -> Array:
    """The longitudes at which the outline meets a parallel."""
    starts, ends = _edges(rings)
    crossing = (starts[:, 1] > latitude) != (ends[:, 1] > latitude)
    (x0, y0), (x1, y1) = starts[crossing].T, ends[crossing].T
    return x0 + (latitude - y0) * (x1 - x0) / (y1 - y0)


def _area_and_centroid(ring: Array) -> tuple[float, float, float]:
    local = ring - ring[0]
    cross = local[:-1, 0] * local[1:, 1] - local[1:, 0] * local[:-1, 1]
    if not (twice_area := cross.sum()):
        return 0.0, float(ring[0, 0]), float(ring[0, 1])
    longitude, latitude = ring[0] + cross @ (local[:-1] + local[1:]) / (3 * twice_area)
    return float(abs(twice_area) / 2), float(longitude), float(latitude)
