import pytest

from rslkit.hazard.coordinates import Point
from rslkit.hazard.site import site_hazard
from rslkit.hazard.zones import ZONES, map_band, zone_of_ag
from rslkit.hazard.zs9 import nearest_zone, source_zones
from tests.ntc.cases import row_of
from tests.reference import printed


@pytest.mark.parametrize(
    ("point", "number", "mw_max"), [((39.1124, 16.9939), 930, 6.60), ((44.4335, 10.4139), 913, 6.14)]
)
def test_sites_lie_in_the_source_zones_of_their_reports(point, number, mw_max):
    zone, distance = nearest_zone(Point(*point))
    assert (zone.number, zone.mw_max, distance) == (number, mw_max, 0)


def test_fermo_lies_on_the_border_of_917_and_918():
    assert nearest_zone(site_hazard(43.12245, 13.67691, "ED50").wgs84)[0].number == 918
    assert nearest_zone(Point(43.12245, 13.67691))[0].number == 917  # without the datum shift, 130 m away


def test_names_and_magnitudes_match_scandale():
    zones = {zone.number: zone for zone in source_zones()}
    assert list(zones) == list(range(901, 937))
    for row in printed("scandale", "zs9_zones"):
        zone = zones[int(row["zone_number"])]
        assert (zone.name, zone.mw_max) == (row["zone_name"], float(row["Mwmax"]))


def test_sardinia_is_far_from_any_source_zone():
    assert nearest_zone(Point(39.22, 9.12))[1] > 200


def test_seismic_zones_match_sarnano():
    for zone in ZONES:
        row = row_of("sarnano", "seismic_zones", zone.name)
        assert (zone.above, zone.up_to, zone.anchor) == (
            row.get("ag_above_g"),
            row.get("ag_up_to_g"),
            row["ag_conventional_g"],
        )
    assert [zone_of_ag(ag) for ag in (0.01, 0.05, 0.051, 0.15, 0.25, 0.251)] == list("443321")


def test_map_band_matches_scandale():
    assert map_band(site_hazard(39.1124, 16.9939).at(475).ag) == (0.175, 0.200)
    assert [map_band(ag) for ag in (0.01, 0.075, 0.0751)] == [(0, 0.025), (0.05, 0.075), (0.075, 0.1)]
