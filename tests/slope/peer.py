"""A section in the form that xslope takes. It has layers only, and no kv."""

import contextlib
import io

from shapely import Polygon, box
from xslope import solve
from xslope.fileio import build_ground_surface_from_polygons
from xslope.slice import generate_slices

SOLVERS = {"bishop": solve.bishop, "spencer": solve.spencer, "morgenstern_price": solve.mprice}


def model(section, kh=0.0):
    (left, _), (right, _) = section.ground[0], section.ground[-1]
    whole = box(left, section.base, right, 1e6)
    under = [Polygon([*top, (right, section.base - 1), (left, section.base - 1)]) & whole for top in section.tops]
    zones = [zone - lower for zone, lower in zip(under, [*under[1:], Polygon()], strict=True)]
    for lens in map(Polygon, section.lenses):
        zones = [*(zone - lens for zone in zones), lens & under[0]]
    polygons = [
        {"polygon": part, "mat_id": index}
        for index, zone in enumerate(zones)
        for part in getattr(zone, "geoms", [zone])
        if part.area > 1e-9
    ]
    ground, domain = build_ground_surface_from_polygons(polygons)
    return {
        "polygons": polygons,
        "ground_surface": ground,
        "domain_polygon": domain,
        "max_depth": section.base,
        "materials": [_material(material, index, section) for index, material in enumerate(section.materials)],
        "piezo_line": list(section.water_table),
        "gamma_water": section.water_unit_weight,
        "tcrack_depth": 0,
        "tcrack_water": 0,
        "k_seismic": kh,
        "dloads": [_load(load, section) for load in section.surcharges],
        "pile_lines": [_pile(row) for row in section.piles],
    }


def factor_of_safety(section, surface, method, kh=0.0):
    """None where xslope finds none."""
    if surface.centre:
        (x, y), radius = surface.centre, surface.radius
        shape = {"circle": {"Xo": x, "Yo": y, "R": radius, "Depth": y - radius}}
    else:
        shape = {"non_circ": polyline(surface.points)}
    with contextlib.redirect_stdout(io.StringIO()):
        done, result = generate_slices(model(section, kh), num_slices=60, debug=False, check_inputs=False, **shape)
        if done:
            done, result = SOLVERS[method](result[0])
    return result["FS"] if done else None


def polyline(points):
    """The ends are lifted by a hair, so that xslope finds them on the ground."""
    ends = (points[0], points[-1])
    return [{"X": x, "Y": y + 1e-7 * ((x, y) in ends), "Movement": "Free"} for x, y in points]


def _material(material, index, section):
    water = "piezo" if section.water_table else "none"
    return {
        "name": f"soil {index}",
        "option": "mc",
        "gamma": material.unit_weight,
        "gamma_sat": material.saturated_unit_weight,
        "c": material.cohesion if material.drained else material.undrained_strength,
        "phi": material.friction_angle,
        "u": "ru" if material.ru else water,
        "ru": material.ru,
        "d": 0,
        "psi": 0,
    }


def _load(load, section):
    """xslope's pressure is normal to the ground: the same as ours on level ground alone."""
    (_, level), *_ = (point for point in reversed(section.ground) if point[0] <= load.x[0])
    return [{"X": x, "Y": level, "Normal": pressure} for x, pressure in zip(load.x, load.pressure, strict=True)]


def _pile(row):
    x, y = row.head
    return {"x1": x, "y1": y, "x2": x, "y2": y - row.length, "H": row.force, "D_pile": row.diameter, "S": row.spacing}
