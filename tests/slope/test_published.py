"""Published factors of safety, as (Bishop, Spencer, Morgenstern-Price), and closed forms."""

import math

import pytest
from pytest import approx  # noqa: PT013

from rslkit.slope.analysis import Slope
from rslkit.slope.section import Material, Section, Surcharge
from rslkit.slope.surfaces import METHODS, Search, Surface, arc_below, grounded
from tests.slope import sections
from tests.slope.sections import ACADS_1A, ACADS_1C, ACADS_3B, GROUND, least_fs

ACADS = {
    "1a": (ACADS_1A, 0, ((30.16, 51.9), 26.89), (0.987, 0.986, 0.986)),
    "1c": (ACADS_1C, 0, ((34.121, 43.254), 18.781), (1.405, 1.375, 1.374)),
    "1d": (ACADS_1C, 0.15, ((34.121, 43.254), 18.781), (1.016, 0.991, 0.989)),
}


@pytest.mark.parametrize("name", ACADS)
def test_given_circles_match_acads(name):
    section, kh, circle, published = ACADS[name]
    found = [least_fs(section, method, [arc_below(GROUND, *circle)], kh) for method in METHODS]
    assert found == approx(published, rel=0.005)


@pytest.mark.parametrize("name", ACADS)
def test_searches_match_acads(name):
    section, kh, _, published = ACADS[name]
    assert [least_fs(section, method, Search(), kh) for method in METHODS] == approx(published, rel=0.015)


def test_weak_seam_matches_xslope_on_the_acads_surface():
    surface = grounded(ACADS_3B.ground, sections.ACADS_3B_SURFACE)
    assert [least_fs(ACADS_3B, method, [surface]) for method in METHODS[1:]] == approx((1.276, 1.260), rel=0.005)


def test_polyline_search_finds_the_bottom_of_the_weak_seam():
    slip = Slope(ACADS_3B, "spencer").analyse(Search("polyline")).slips[0]
    assert slip.fs < 1.276
    assert min(y for _, y in slip.surface.points) == approx(26.5, abs=0.02)


@pytest.mark.parametrize(
    ("section", "published"),
    [
        (sections.FREDLUND_KRAHN, (2.080, 2.073, 2.076)),
        (sections.FREDLUND_KRAHN_RU, (1.766, 1.761, 1.764)),
        (sections.FREDLUND_KRAHN_WET, (1.834, 1.830, 1.832)),
    ],
)
def test_circle_matches_fredlund_krahn(section, published):
    circle = arc_below(section.ground, (120, 90), 80)
    assert [least_fs(section, method, [circle]) for method in METHODS] == approx(published, rel=0.005)


@pytest.mark.parametrize(
    ("strengths", "force", "kh", "points", "xslope"),
    [
        ("M2", 260.89, 0, sections.VALLE_STATIC, (1.411, 1.397)),
        ("characteristic", 500.13, 0.1235, sections.VALLE_SEISMIC, (1.344, 1.334)),
        ("M2", 260.89, 0, sections.MONTE_STATIC, (1.880, 1.893)),
        ("characteristic", 500.13, 0.1235, sections.MONTE_SEISMIC, (1.966, 1.905)),
    ],
)
def test_castelnovo_surfaces_match_xslope(strengths, force, kh, points, xslope):
    section = sections.castelnovo(strengths, force)
    found = [least_fs(section, method, [grounded(section.ground, points)], kh, kh / 2) for method in METHODS[1:]]
    assert found == approx(xslope, rel=0.005)


@pytest.mark.parametrize("method", METHODS)
def test_vertical_cut_matches_taylors_stability_number(method):
    section = Section((((0, 0), (20, 0), (20, 10), (50, 10)),), (Material(20, undrained_strength=20 * 10 / 3.83),))
    assert least_fs(section, method, Search()) == approx(1, rel=0.005)


def test_strip_load_on_level_clay_matches_fellenius_circle():
    section = Section(
        (((0, 0), (40, 0)),), (Material(20, undrained_strength=50),), surcharges=(Surcharge((18, 22), (100, 100)),)
    )
    assert least_fs(section, "bishop", Search()) == approx(5.52 * 50 / 100, rel=0.005)


def test_dry_sand_tends_to_the_infinite_slope():
    section = Section((GROUND,), (Material(20, 0, 35),))
    slope = Slope(section, "spencer")
    search = Search(min_depth=0.1)
    found = slope.analyse(search)
    assert found.slips[0].fs == approx(math.tan(math.radians(35)) / 0.5, rel=0.005)
    expected = math.tan(math.radians(35) - math.atan(0.5))
    assert slope.critical_coefficient(found, search, kv_ratio=0) == approx(expected, rel=0.01)


@pytest.mark.parametrize("method", METHODS[1:])
def test_plane_wedge_matches_its_closed_form(method):
    kh, kv, angle = 0.1, 0.05, math.atan(10 / 26)
    weight, length, friction = 20 * 6 * 10 / 2, math.hypot(26, 10), math.tan(math.radians(25))

    def fs(kv):
        normal = weight * ((1 + kv) * math.cos(angle) - kh * math.sin(angle))
        return (8 * length + normal * friction) / (weight * ((1 + kv) * math.sin(angle) + kh * math.cos(angle)))

    section = Section((GROUND,), (Material(20, 8, 25),))
    assert least_fs(section, method, [Surface(((30, 25), (56, 35)))], kh, kv) == approx(min(fs(kv), fs(-kv)), rel=1e-6)
