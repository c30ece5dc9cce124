"""The comuni of 2023 by name or by position (WGS84), and their regions. data/CREDITS.md gives the source."""

import csv
import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from rslkit.hazard import polygons
from rslkit.hazard.coordinates import Point
from rslkit.hazard.shapes import DATA, Bounds, Kind, shapes
from rslkit.units import Array

# Words that everyday names drop: Reggio Emilia, Reggio Calabria, Monza e Brianza.
_PARTICLES = frozenset({"d", "di", "del", "dell", "della", "e", "in", "nel", "nell", "nella", "sul", "sull", "sulla"})


@dataclass(frozen=True)
class Place:
    """`province_code` has two letters and `istat`, the comune's code, six digits. A slash joins bilingual names."""

    comune: str
    province: str
    province_code: str
    region: str
    istat: str


@dataclass(frozen=True, eq=False)
class Outline:
    """Closed rings of (longitude, latitude): anticlockwise around land, clockwise around holes."""

    name: str
    rings: list[Array]


def place_at(wgs84: Point) -> Place | None:
    """None at sea or abroad."""
    found = nearest_place(wgs84, 0.0)
    return found[0] if found else None


def nearest_place(wgs84: Point, reach: float) -> tuple[Place, float] | None:
    """The nearest comune within `reach` km, and its distance."""
    north = reach / polygons.KM_PER_DEGREE
    east = north / math.cos(math.radians(wgs84.latitude))
    box = (wgs84.longitude - east, wgs84.latitude - north, wgs84.longitude + east, wgs84.latitude + north)
    comuni = shapes("comune")
    distances = [(polygons.distance(comuni.rings(index), wgs84), index) for index in comuni.meeting(box)]
    km, index = min(distances, default=(math.inf, 0))
    return (Place(*_rows()[index]), km) if km <= reach else None


def find_comuni(name: str, province: str = "") -> tuple[Place, ...]:
    """The comuni of that name in either language, whatever the case, accents and punctuation.

    `province` is a name or two letters. Failing an exact match, particles such as "di" and "nell'" are ignored.
    """
    places: list[Place] = []
    for loose in (False, True):
        for form in (name, *name.split("/")):
            places = places or [Place(*row) for row in _by_name(loose).get(_key(form, loose), ())]
    wanted = _key(province, loose=True)
    return tuple(
        place
        for place in places
        if not wanted or wanted == place.province_code.lower() or wanted in _keys(place.province, loose=True)
    )


def comune_names() -> tuple[str, ...]:
    """In alphabetical order, each once."""
    return tuple(sorted(set(shapes("comune").names), key=lambda name: (_key(name, loose=False), name)))


def centre_of(place: Place) -> Point:
    """A central point inside the comune, which need not be near its town."""
    return polygons.inner_point(_rings(place))


def distance_to(place: Place, wgs84: Point) -> float:
    """In km, to the comune's border; 0 inside it."""
    return polygons.distance(_rings(place), wgs84)


def outlines(kind: Kind, bounds: Bounds | None = None) -> list[Outline]:
    """All of a kind, or those whose bounding box meets (west, south, east, north)."""
    layer = shapes(kind)
    indices = range(len(layer.names)) if bounds is None else layer.meeting(bounds)
    return [Outline(layer.names[index], layer.rings(index)) for index in indices]


@cache
def _rows() -> list[list[str]]:
    with (DATA / "comuni.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.reader(stream))[1:]


@cache
def _by_code() -> dict[str, int]:
    return {istat: index for index, (*_, istat) in enumerate(_rows())}


def _rings(place: Place) -> list[Array]:
    return shapes("comune").rings(_by_code()[place.istat])


@cache
def _by_name(loose: bool) -> dict[str, list[list[str]]]:
    index: dict[str, list[list[str]]] = {}
    for row in _rows():
        for key in _keys(row[0], loose):
            index.setdefault(key, []).append(row)
    return index


def _keys(name: str, loose: bool) -> set[str]:
    return {_key(form, loose) for form in {name, *name.split("/")}}


def _key(name: str, loose: bool) -> str:
    plain = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFD", name.casefold()))
    return "".join(word for word in re.findall(r"[a-z0-9]+", plain) if not (loose and word in _PARTICLES))
