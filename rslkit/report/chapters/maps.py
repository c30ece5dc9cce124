"""Maps of the site, drawn from the shipped outlines."""

import math
from collections.abc import Iterable

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from rslkit.hazard.coordinates import Point
from rslkit.hazard.places import outlines
from rslkit.hazard.shapes import Bounds, Kind
from rslkit.hazard.site import SiteHazard
from rslkit.hazard.zs9 import source_zones
from rslkit.report import style
from rslkit.report.chapters.drawing import SITE
from rslkit.report.content import Chart
from rslkit.report.plotting import new_figure
from rslkit.study import Study
from rslkit.units import Array

_ITALY = (6.3, 35.2, 18.9, 47.3)
_SEA, _LAND, _CHOSEN = "#e8f1f8", "#f7f5ef", "#e9dcb8"
_DETAIL = 500  # steps across a map: finer points are dropped
_CREDIT = "Limiti amministrativi: ISTAT."


def location_map(study: Study) -> Chart | None:
    if (hazard := study.hazard) is None:
        return None
    figure, (country, local) = new_figure(2, height=3.4, top=0.1)
    _draw_land(country, "region", _ITALY, hazard.place.region if hazard.place else "")
    bounds = _around(hazard.wgs84, 0.11)
    _draw_land(local, "comune", bounds, hazard.place.comune if hazard.place else "")
    _name_comuni(local, bounds, hazard.wgs84)
    for axes in (country, local):
        axes.plot(hazard.wgs84.longitude, hazard.wgs84.latitude, **SITE)
    return Chart("ubicazione", f"Ubicazione del sito (stella), in coordinate WGS84. {_CREDIT}", figure)


def source_zone_map(study: Study) -> Chart | None:
    if study.hazard is None or study.setting.source_zone is None:
        return None
    site, (nearest, distance) = study.hazard.wgs84, study.setting.source_zone
    west, south, east, north = bounds = _around(site, max(1.3, distance / 80), wide=1.5)
    figure, axes = new_figure(height=3.4, width=0.8, top=0.1)
    _draw_land(axes, "region", bounds, "")
    for zone in source_zones():
        longitude, latitude = zone.outline[:-1].mean(axis=0)
        shade = 0.3 if zone.number == nearest.number else 0.07
        axes.fill(*zone.outline.T, facecolor=(style.ACCENT, shade), edgecolor=style.ACCENT, linewidth=0.9)
        if west + 0.15 < longitude < east - 0.15 and south + 0.1 < latitude < north - 0.1:
            axes.text(longitude, latitude, str(zone.number), ha="center", va="center", weight="bold", zorder=5)
    axes.plot(site.longitude, site.latitude, **SITE)
    return Chart("zs9", "Zone sismogenetiche ZS9 attorno al sito (INGV; Meletti et al., 2004).", figure, 0.8)


def cell_map(study: Study) -> Chart | None:
    if (hazard := study.hazard) is None or not hazard.nodes:
        return None
    figure, axes = new_figure(height=2.9, width=0.62, left=0.7, top=0.1)
    _draw_cell(axes, hazard)
    return Chart("maglia", "Maglia del reticolo che contiene il sito (stella), in coordinate ED50.", figure, 0.62)


def _draw_cell(axes: Axes, hazard: SiteHazard) -> None:
    site = hazard.ed50
    corners = np.array([(node.longitude, node.latitude) for node in hazard.nodes])
    centre = corners.mean(axis=0)
    _frame(axes, _around(Point(centre[1], centre[0]), 0.046, wide=1.25))
    axes.fill(*corners[np.argsort(np.arctan2(*(corners - centre).T))].T, facecolor=_LAND, edgecolor=style.MUTED)
    for node in hazard.nodes:
        axes.plot(
            [site.longitude, node.longitude], [site.latitude, node.latitude], ":", color=style.MUTED, linewidth=0.8
        )
        offset = (0, 6 if node.latitude > centre[1] else -13)
        axes.annotate(str(node.id), (node.longitude, node.latitude), offset, textcoords="offset points", ha="center")
    axes.plot(*corners.T, "s", color=style.ACCENT)
    axes.plot(site.longitude, site.latitude, **SITE)


def _around(point: Point, half_height: float, wide: float = 0.9) -> Bounds:
    half_width = wide * half_height / math.cos(math.radians(point.latitude))
    return (
        point.longitude - half_width,
        point.latitude - half_height,
        point.longitude + half_width,
        point.latitude + half_height,
    )


def _frame(axes: Axes, bounds: Bounds) -> None:
    west, south, east, north = bounds
    axes.set(xlim=(west, east), ylim=(south, north), xlabel="Longitudine [°]", ylabel="Latitudine [°]")
    axes.set_aspect(1 / math.cos(math.radians((south + north) / 2)))
    axes.grid(False)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 5, 10]))


def _draw_land(axes: Axes, kind: Kind, bounds: Bounds, chosen: str) -> None:
    step = (bounds[3] - bounds[1]) / _DETAIL
    rings = [(ring, one.name) for one in outlines(kind, bounds) for ring in _coarse(one.rings, step)]
    rings.sort(key=lambda pair: -float(np.ptp(pair[0], axis=0).prod()))  # an enclave is drawn over what surrounds it
    colours = [_CHOSEN if name == chosen else _LAND for _, name in rings]
    land = PolyCollection([ring for ring, _ in rings], facecolors=colours, edgecolors="#98a2ab", linewidths=0.4)
    axes.set_facecolor(_SEA)
    axes.add_collection(land, autolim=False)
    _frame(axes, bounds)


def _coarse(rings: Iterable[Array], step: float) -> Iterable[Array]:
    for ring in rings:
        kept = ring[np.r_[True, np.diff(np.round(ring / step), axis=0).any(axis=1)]]
        if len(kept) > 3:
            yield kept


def _name_comuni(axes: Axes, bounds: Bounds, site: Point) -> None:
    """The names that fit: none over another, over the site or over the edge."""
    west, south, east, north = bounds
    size = np.array([east - west, north - south])
    taken = [((np.array([site.longitude, site.latitude]) - (west, south)) / size, 0.03)]
    named = [
        ((max(one.rings, key=len).mean(axis=0) - (west, south)) / size, one.name) for one in outlines("comune", bounds)
    ]
    for spot, name in sorted(named, key=lambda pair: float(np.hypot(*(pair[0] - 0.5)))):
        half = 0.0085 * len(name)
        clear = all(abs(spot[1] - at[1]) > 0.045 or abs(spot[0] - at[0]) > half + other for at, other in taken)
        if clear and half < spot[0] < 1 - half and 0.03 < spot[1] < 0.97:
            taken.append((spot, half))
            axes.text(
                spot[0],
                spot[1],
                name,
                transform=axes.transAxes,
                ha="center",
                va="center",
                fontsize=6.5,
                color=style.MUTED,
            )
