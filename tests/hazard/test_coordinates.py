import math
from dataclasses import astuple
from itertools import product

import pytest
from pyproj import Transformer

from rslkit.hazard.coordinates import Point, distance_km, to_ed50, to_wgs84
from tests.ntc.cases import row_of


def test_datum_shift_is_epsg_1133_as_pyproj_does_it():
    operation = Transformer.from_pipeline("EPSG:1133")
    for point in product((35.5, 39, 43, 47), (6.6, 12, 18.5)):
        assert astuple(to_wgs84(Point(*point))) == pytest.approx(operation.transform(*point), abs=1e-9)
        assert astuple(to_ed50(Point(*point))) == pytest.approx(
            operation.transform(*point, direction="INVERSE"), abs=1e-9
        )


def test_datum_shift_matches_scandale():
    row = row_of("scandale", "site_coordinates", "Zona SW")
    found = to_ed50(Point(row["lat_WGS84_deg"], row["lon_WGS84_deg"]))
    assert astuple(found) == pytest.approx((row["lat_ED50_deg"], row["lon_ED50_deg"]), abs=5e-7)


def test_distance_is_along_the_great_circle():
    assert distance_km(Point(0, 0), Point(45, 90)) == pytest.approx(6371 * math.pi / 2)
    assert distance_km(Point(43, 13), Point(43, 13)) == 0
