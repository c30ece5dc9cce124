"""The islands that the grid leaves out, whose hazard is constant (D.M. 14/01/2008, Allegato B, Tabella 2)."""

import csv
from dataclasses import dataclass

from rslkit.hazard.coordinates import Point, distance_km
from rslkit.hazard.parameters import Hazard
from rslkit.hazard.places import Place
from rslkit.hazard.shapes import DATA


@dataclass(frozen=True)
class Island:
    name: str
    group: int  # of data/islands.csv

    @property
    def table(self) -> tuple[Hazard, ...]:
        with (DATA / "islands.csv").open(encoding="utf-8", newline="") as stream:
            rows = list(csv.reader(stream))[1:]
        return tuple(Hazard(int(tr), *map(float, values)) for group, tr, *values in rows if int(group) == self.group)


_SARDINIA = Island("Sardegna", 1)
_TUSCAN = Island("Arcipelago Toscano", 1)
_AEOLIAN = Island("Panarea, Stromboli, Lipari, Vulcano e Salina", 5)

_COMUNI = {
    "Campo nell'Elba": _TUSCAN,
    "Capoliveri": _TUSCAN,
    "Capraia Isola": _TUSCAN,
    "Isola del Giglio": _TUSCAN,
    "Marciana": _TUSCAN,
    "Marciana Marina": _TUSCAN,
    "Porto Azzurro": _TUSCAN,
    "Portoferraio": _TUSCAN,
    "Rio": _TUSCAN,
    "Favignana": Island("Egadi", 1),
    "Pantelleria": Island("Pantelleria", 1),
    "Lampedusa e Linosa": Island("Lampedusa e Linosa", 1),
    "Ponza": Island("Ponza, Palmarola e Zannone", 1),
    "Ventotene": Island("Ventotene e Santo Stefano", 2),
    "Ustica": Island("Ustica", 3),
    "Isole Tremiti": Island("Tremiti", 3),
    "Leni": _AEOLIAN,
    "Lipari": _AEOLIAN,
    "Malfa": _AEOLIAN,
    "Santa Marina Salina": _AEOLIAN,
}

# Islands that differ from the rest of their comune: each lies, with its waters, within _PART_RADIUS of the point.
_PARTS = {
    "Livorno": (Point(43.43, 9.85), _TUSCAN),  # Gorgona
    "Grosseto": (Point(42.50, 10.83), _TUSCAN),  # the Formiche
    "Lipari": (Point(38.56, 14.46), Island("Alicudi e Filicudi", 4)),
}
_PART_RADIUS = 18.0  # km


def island_of(place: Place, wgs84: Point) -> Island | None:
    """For a point in the comune or just off its coast. None where the grid applies, as in Sicily, Ischia and Capri."""
    if place.region == "Sardegna":
        return _SARDINIA
    if (part := _PARTS.get(place.comune)) and distance_km(wgs84, part[0]) <= _PART_RADIUS:
        return part[1]
    return _COMUNI.get(place.comune)
