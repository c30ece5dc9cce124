import pytest

from rslkit.soil.valley import bard_bouchon
from tests.ntc.cases import ground, printed_profile


def test_scandales_profile_worked_by_the_formula():
    valley = bard_bouchon(printed_profile("scandale"), None)
    assert (valley.depth, valley.contrast, valley.limit) == pytest.approx((130, 2.066, 0.630), abs=5e-4)
    assert valley.least_half_width == pytest.approx(206.5, abs=0.05)
    assert (valley.shape, valley.one_dimensional) == (None, None)


@pytest.mark.parametrize(("half_width", "verdict"), [(200, True), (199, False)])
def test_verdict_turns_at_the_critical_shape(half_width, verdict):
    valley = bard_bouchon(ground((65, 200), 1000), half_width)
    assert (valley.limit, valley.shape) == pytest.approx((0.325, 65 / half_width))
    assert valley.one_dimensional is verdict


def test_fill_holds_a_crust_and_ends_at_the_rock():
    valley = bard_bouchon(ground((2, 1000), (18, 200), (10, 900), 1500), None)
    assert (valley.depth, valley.contrast) == pytest.approx((20, 900 * (2 / 1000 + 18 / 200) / 20))


@pytest.mark.parametrize(
    "profile", [ground(900), ground((10, 900), 1200), ground((7, 300), 300), ground((10, 500), 300)]
)
def test_no_fill_or_no_contrast_gives_no_test(profile):
    assert bard_bouchon(profile, 100) is None
