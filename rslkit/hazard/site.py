"""The base hazard at any point of Italy."""

from bisect import bisect_right
from dataclasses import dataclass
from math import isnan, log

from rslkit.errors import InputError
from rslkit.hazard.coordinates import Point, to_ed50, to_wgs84
from rslkit.hazard.grid import INTERPOLATIONS, Node, cell_nodes, interpolate
from rslkit.hazard.islands import island_of
from rslkit.hazard.parameters import RETURN_PERIODS, Hazard, capped
from rslkit.hazard.places import Place, nearest_place, place_at
from rslkit.units import italian

DATUMS = ("WGS84", "ED50")
COASTAL_REACH = 5.0  # km, an assumption: so far out, a point at sea still takes the values of the nearest island


@dataclass(frozen=True)
class SiteHazard:
    """`table` holds the nine return periods, from the `nodes` or else from the decree's constants for the `island`.

    `place` is None at sea or abroad, of which `warnings` then tells.
    """

    wgs84: Point
    ed50: Point
    interpolation: str
    nodes: tuple[Node, ...]
    island: str
    table: tuple[Hazard, ...]
    place: Place | None
    warnings: tuple[str, ...]

    def at(self, tr: float) -> Hazard:
        """With ln p linear in ln TR between the tabulated return periods, and TR held within their span."""
        if isnan(tr) or tr <= 0:
            raise InputError("il periodo di ritorno deve essere un numero di anni maggiore di zero.")
        tr = capped(tr)
        index = bisect_right(RETURN_PERIODS, tr) - 1
        if tr == RETURN_PERIODS[index]:
            return self.table[index]
        low, high = self.table[index : index + 2]
        share = log(tr / low.tr) / log(high.tr / low.tr)
        pairs = ((low.ag, high.ag), (low.f0, high.f0), (low.tc_star, high.tc_star))
        return Hazard(tr, *(first * (second / first) ** share for first, second in pairs))


def site_hazard(latitude: float, longitude: float, datum: str = "WGS84", interpolation: str = "weighted") -> SiteHazard:
    """From decimal degrees. `interpolation` is "weighted" (by inverse distance, the decree's) or "ruled" (bilinear)."""
    if datum not in DATUMS:
        raise InputError(f"«{datum}» non è un sistema di coordinate noto. Scegliere tra {' e '.join(DATUMS)}.")
    if interpolation not in INTERPOLATIONS:
        raise InputError(f"«{interpolation}» non è un'interpolazione nota. Scegliere tra {' e '.join(INTERPOLATIONS)}.")
    if site := _locate(Point(latitude, longitude), datum, interpolation):
        return site
    if swapped := _locate(Point(longitude, latitude), datum, interpolation):
        where = f" il punto cade nel comune di {swapped.place.comune}" if swapped.place else " il punto vi rientra"
        remedy = f"Latitudine e longitudine sembrano scambiate: invertendole{where}."
    else:
        remedy = "Controllare le coordinate, in gradi decimali: l'Italia sta tra 35 e 48° N e tra 6 e 19° E."
    north, east = (italian(value, digits=10) for value in (latitude, longitude))
    raise InputError(
        f"il punto di latitudine {north} e longitudine {east} è fuori dal reticolo di pericolosità e dalle isole "
        f"tabellate. {remedy}"
    )


def _locate(point: Point, datum: str, interpolation: str) -> SiteHazard | None:
    if not (abs(point.latitude) < 90 and abs(point.longitude) <= 180):
        return None
    wgs84, ed50 = (point, to_ed50(point)) if datum == "WGS84" else (to_wgs84(point), point)
    place = place_at(wgs84)
    nearest = (place, 0.0) if place else nearest_place(wgs84, COASTAL_REACH)
    warnings = () if place else (_outside(nearest),)
    if nearest and (island := island_of(nearest[0], wgs84)):
        return SiteHazard(wgs84, ed50, interpolation, (), island.name, island.table, place, warnings)
    if nodes := cell_nodes(ed50, interpolation):
        return SiteHazard(wgs84, ed50, interpolation, nodes, "", interpolate(nodes), place, warnings)
    return None


def _outside(nearest: tuple[Place, float] | None) -> str:
    near = f", a {italian(nearest[1], 2)} km dal comune di {nearest[0].comune}" if nearest else ""
    return f"Il punto cade in mare o fuori dal territorio italiano{near}. Controllare le coordinate."
