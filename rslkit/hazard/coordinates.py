"""Geographic coordinates, in the datum of GPS (WGS84) and in that of the hazard grid (ED50)."""

import math
from dataclasses import dataclass

import numpy as np

from rslkit.units import Array

EARTH_RADIUS = 6371.0  # km


@dataclass(frozen=True)
class Point:
    """Decimal degrees, north and east."""

    latitude: float
    longitude: float


@dataclass(frozen=True)
class _Ellipsoid:
    radius: float  # m, at the equator
    inverse_flattening: float

    @property
    def eccentricity_squared(self) -> float:
        return (2 - 1 / self.inverse_flattening) / self.inverse_flattening

    def normal_radius(self, latitude: float) -> float:
        return self.radius / math.sqrt(1 - self.eccentricity_squared * math.sin(latitude) ** 2)


# The operation EPSG:1133, a translation of the Earth's centre. It is written out because importing pyproj and opening
# its database take longer than the whole hazard calculation; the tests hold it to pyproj's result.
_WGS84 = _Ellipsoid(6378137.0, 298.257223563)
_INTERNATIONAL_1924 = _Ellipsoid(6378388.0, 297.0)
_ED50_TO_WGS84 = np.array([-87.0, -98.0, -121.0])  # m


def to_ed50(point: Point) -> Point:
    """From WGS84, by the inverse of EPSG:1133."""
    return _geographic(_geocentric(point, _WGS84) - _ED50_TO_WGS84, _INTERNATIONAL_1924)


def to_wgs84(point: Point) -> Point:
    """From ED50, by EPSG:1133."""
    return _geographic(_geocentric(point, _INTERNATIONAL_1924) + _ED50_TO_WGS84, _WGS84)


def distance_km(a: Point, b: Point) -> float:
    """Along the great circle (haversine formula)."""
    north, east = math.radians(b.latitude - a.latitude), math.radians(b.longitude - a.longitude)
    cosines = math.cos(math.radians(a.latitude)) * math.cos(math.radians(b.latitude))
    haversine = math.sin(north / 2) ** 2 + cosines * math.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS * math.asin(min(1.0, math.sqrt(haversine)))


def _geocentric(point: Point, ellipsoid: _Ellipsoid) -> Array:
    latitude, longitude = math.radians(point.latitude), math.radians(point.longitude)
    return ellipsoid.normal_radius(latitude) * np.array(
        [
            math.cos(latitude) * math.cos(longitude),
            math.cos(latitude) * math.sin(longitude),
            math.sin(latitude) * (1 - ellipsoid.eccentricity_squared),
        ]
    )


def _geographic(position: Array, ellipsoid: _Ellipsoid) -> Point:
    x, y, z = position
    from_axis, squared = math.hypot(x, y), ellipsoid.eccentricity_squared
    latitude = math.atan2(z, from_axis * (1 - squared))  # exact on the ellipsoid; each pass gains two digits off it
    for _ in range(3):
        latitude = math.atan2(z + squared * ellipsoid.normal_radius(latitude) * math.sin(latitude), from_axis)
    return Point(math.degrees(latitude), math.degrees(math.atan2(y, x)))
