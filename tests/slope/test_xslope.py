"""Against xslope, an independent program."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx  # noqa: PT013
from xslope.ito_matsui import ito_matsui_coefficients

from rslkit.slope.analysis import Slope
from rslkit.slope.piles import ito_matsui
from rslkit.slope.section import PileRow
from rslkit.slope.surfaces import METHODS, Surface, arc_below
from tests.slope import peer
from tests.slope.sections import ACADS_1A, GROUND, least_fs, random_slope

CIRCLE = arc_below(GROUND, (34.121, 43.254), 18.781)


@pytest.mark.parametrize("seed", range(12))
def test_random_slopes_agree_with_xslope(seed):
    random = np.random.default_rng(seed)
    section, kh = random_slope(random)
    (toe, _), (crest, height) = sorted(section.ground[1:3], key=lambda point: point[1])
    uphill = np.sign(crest - toe)
    centre = (toe + random.uniform(0.1, 0.4) * (crest - toe), height * random.uniform(1.6, 2.2))
    circle = arc_below(section.ground, centre, np.hypot(centre[0] - toe, centre[1]) + random.uniform(0.5, 2))
    corners = [
        (toe - 0.01 * uphill, 0),
        (toe + 0.3 * (crest - toe), -0.3),
        (crest - uphill, 0.3 * height),
        (crest + 10 * uphill, height),
    ]
    polyline = Surface(tuple(sorted(corners)))
    pairs = [(circle, method) for method in METHODS] + [(polyline, method) for method in METHODS[1:]]
    expected = {pair: fs for pair in pairs if (fs := peer.factor_of_safety(section, *pair, kh)) > 0}
    assert len(expected) >= 4  # once in the sixty, xslope lands on a negative root
    for (surface, method), fs in expected.items():
        assert least_fs(section, method, [surface], kh) == approx(fs, rel=0.003)


@pytest.mark.parametrize("angle", [0, 5, 16.23, 30, 40])
def test_ito_matsui_coefficients_match_xslope(angle):
    assert ito_matsui(2.0, 0.8, angle) == approx(ito_matsui_coefficients(1.2, 0.8, angle))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("force", [None, 120])
def test_pile_rows_match_xslope(method, force):
    section = replace(ACADS_1A, piles=(PileRow((40, 30), 9.5, diameter=0.6, spacing=2, force=force),))
    expected = peer.factor_of_safety(section, CIRCLE, method)
    assert least_fs(section, method, [CIRCLE]) == approx(expected, rel=0.003)
    assert expected > 1.1 * least_fs(ACADS_1A, method, [CIRCLE])


def test_a_pile_force_is_reduced_capped_or_lost_with_the_embedment():
    def force(**changes):
        row = replace(PileRow((40, 30), 9.5, diameter=0.6, spacing=2), **changes)
        return Slope(replace(ACADS_1A, piles=(row,)), "spencer").analyse([CIRCLE]).slips[0].pile_force

    depth = 30 - (43.254 - np.sqrt(18.781**2 - (40 - 34.121) ** 2))
    of_cohesion, of_stress = ito_matsui_coefficients(1.4, 0.6, 19.6)
    assert force(reduction=3) == approx((of_cohesion * 3 * depth + of_stress * 20 * depth**2 / 2) / 2 / 3, rel=0.005)
    assert force(limit=10) == approx(10)
    assert force(length=depth / 0.85) == 0
