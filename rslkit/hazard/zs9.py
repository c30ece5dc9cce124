"""The ZS9 seismogenic zones (Meletti et al., 2004), on which the national hazard model rests."""

import json
from dataclasses import dataclass
from functools import cache

import numpy as np

from rslkit.hazard import polygons
from rslkit.hazard.coordinates import Point
from rslkit.hazard.shapes import DATA
from rslkit.units import Array

# The table of Mwmax in the national microzonation guidelines (ICMS), which names no other zone.
_NAMED = {
    905: ("Friuli-Veneto orientale", 6.60),
    906: ("Garda-Veronese", 6.60),
    910: ("Nizza-Sanremo", 6.37),
    915: ("Garfagnana-Mugello", 6.60),
    918: ("Medio-Marchigiana/Abruzzese", 6.37),
    919: ("Appennino Umbro", 6.37),
    922: ("Colli Albani", 5.45),
    923: ("Appennino Abruzzese", 7.06),
    924: ("Molise-Gargano", 6.83),
    925: ("Ofanto", 6.83),
    927: ("Sannio-Irpinia-Basilicata", 7.06),
    928: ("Ischia-Vesuvio", 5.91),
    929: ("Calabria Tirrenica", 7.29),
    930: ("Calabria Ionica", 6.60),
    931: ("Canale d'Otranto", 6.83),
    935: ("Iblei", 7.29),
    936: ("Etna", 5.45),
}
_OTHERS = ("", 6.14)


@dataclass(frozen=True, eq=False)
class SourceZone:
    """`outline` is a closed ring of (longitude, latitude)."""

    number: int
    name: str
    mw_max: float
    outline: Array


@cache
def source_zones() -> tuple[SourceZone, ...]:
    rings = json.loads((DATA / "zs9.json").read_text(encoding="utf-8"))
    return tuple(SourceZone(int(key), *_NAMED.get(int(key), _OTHERS), np.array(ring)) for key, ring in rings.items())


def nearest_zone(wgs84: Point) -> tuple[SourceZone, float]:
    """With its distance in km: 0 for the zone that holds the point. Much of Italy lies in none."""
    return min(((zone, polygons.distance([zone.outline], wgs84)) for zone in source_zones()), key=lambda pair: pair[1])
