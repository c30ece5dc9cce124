from dataclasses import replace

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from rslkit.slope.analysis import Slope, limits_reached
from rslkit.slope.section import Material, Section
from rslkit.slope.surfaces import METHODS, Search, Surface, Tally, arc_below, grounded
from tests.slope.sections import ACADS_1A, ACADS_1C, GROUND, MONTE_SEISMIC, castelnovo, least_fs, random_slope

CIRCLE = arc_below(GROUND, (34.121, 43.254), 18.781)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("material", "governing"), [(Material(20, 30, 10), 1), (Material(20, 0.5, 40), -1)])
def test_kv_equals_a_change_of_weight(method, material, governing):
    def equivalent(kv):
        heavier = replace(material, unit_weight=material.unit_weight * (1 + kv))
        return least_fs(Section((GROUND,), (heavier,)), method, [CIRCLE], 0.2 / (1 + kv))

    [slip] = Slope(Section((GROUND,), (material,)), method).analyse([CIRCLE], 0.2, 0.1).slips
    assert slip.fs == approx(min(equivalent(0.1), equivalent(-0.1)), rel=1e-6)
    assert slip.kv == governing * 0.1


def test_a_section_gives_the_same_facing_either_way():
    section = castelnovo("characteristic", 500)
    surface = grounded(section.ground, MONTE_SEISMIC)
    [one] = Slope(section, "spencer").analyse([surface], 0.1, 0.05).slips
    [other] = Slope(section.mirrored(), "spencer").analyse([surface.mirrored()], 0.1, 0.05).slips
    assert other == one.mirrored()
    assert other.exit == approx((-88.33, 33.43))


def test_an_embankment_is_searched_on_both_sides():
    ground = ((0, 0), (20, 0), (50, 10), (60, 10), (72, 0), (100, 0))
    slip = Slope(Section((ground,), (Material(20, 10, 28),)), "bishop").analyse(Search()).slips[0]
    assert slip.exit[0] == approx(72, abs=0.5)
    assert slip.entry[0] < 60


@pytest.mark.parametrize("shape", ["circular", "polyline"])
def test_a_search_keeps_its_rules_and_repeats(shape):
    section = replace(ACADS_1C, base=24.8)
    search = Search(shape, exit=(22, 28), entry=(55, 65), min_segment=4, min_depth=2, seed=3)
    found = Slope(section, "spencer").analyse(search)
    assert found == Slope(section, "spencer").analyse(search)
    assert len(found.worst) == 10
    assert len({slip.surface for slip in found.slips}) == len(found.slips)
    for slip in found.slips:
        steps = np.diff(slip.surface.points, axis=0)
        assert 22 - 1e-6 <= slip.exit[0] <= 28 + 1e-6
        assert 55 - 1e-6 <= slip.entry[0] <= 65 + 1e-6
        assert min(y for _, y in slip.surface.points) >= 24.8 - 1e-6
        assert slip.depth >= 2
        assert (np.diff(steps[:, 1] / steps[:, 0]) > 0).all()
        assert shape == "circular" or np.hypot(*steps.T).min() >= 4
        assert least_fs(section, "spencer", [slip.surface]) == approx(slip.fs, rel=1e-6)
    assert "entry" in limits_reached(section, search, found.slips[0])


def test_a_free_minimum_touches_no_limit():
    assert limits_reached(ACADS_1A, Search(), Slope(ACADS_1A, "bishop").analyse(Search()).slips[0]) == ()


def test_surfaces_without_an_answer_are_counted_and_left_out():
    in_the_air = Surface(((25, 25), (50, 35)))
    undriven = arc_below(GROUND, (60, 38), 5)
    found = Slope(ACADS_1A, "spencer").analyse([in_the_air, undriven, CIRCLE])
    assert found.tally == Tally(solved=1, outside=1, inadmissible=1)
    assert [slip.surface for slip in found.slips] == [CIRCLE]


def test_polylines_do_not_find_the_false_roots():
    """On these steep slopes, roots with a negative λ lie 15 to 35 % below the circles' Fs."""
    random = np.random.default_rng(1)
    slopes = [random_slope(random) for _ in range(77)]
    for section, kh in (slopes[35], slopes[64], slopes[76]):
        circles = least_fs(section, "bishop", Search(), kh)
        for method in METHODS[1:]:
            assert least_fs(section, method, Search("polyline"), kh) == approx(circles, rel=0.05)


def test_the_critical_coefficient_brings_a_new_search_to_one():
    section = replace(ACADS_1A, materials=(Material(20, 25, 20),))
    slope = Slope(section, "spencer")
    kc = slope.critical_coefficient(slope.analyse(Search()), Search(), kv_ratio=0.5)
    assert least_fs(section, "spencer", Search(seed=5), kc, kc / 2) == approx(1, abs=0.002)


@pytest.mark.parametrize(("material", "expected"), [(Material(20, 1, 15), 0), (Material(20, 2000, 30), None)])
def test_the_critical_coefficient_at_its_extremes(material, expected):
    slope = Slope(Section((GROUND,), (material,)), "bishop")
    assert slope.critical_coefficient(slope.analyse([CIRCLE]), None, 0.5) == expected


def test_a_lens_replaces_the_layers_and_earlier_lenses():
    weak, strong = Material(18, 2, 15), Material(22, 50, 40)
    whole = (*GROUND, (70, 10), (20, 10), GROUND[0])
    lensed = Section((GROUND,), (strong, strong, weak), lenses=(whole, whole))
    assert least_fs(lensed, "spencer", [CIRCLE]) == approx(least_fs(Section((GROUND,), (weak,)), "spencer", [CIRCLE]))


def test_a_polyline_is_cut_where_it_leaves_the_ground():
    surface = grounded(GROUND, ((27, 27), (33, 23), (48, 27), (58, 37)))
    assert np.array(surface.points) == approx(np.array([(30, 25), (33, 23), (48, 27), (56, 35)]), abs=0.01)
    assert grounded(GROUND, ((30, 24), (48, 27), (56, 35))) is None
