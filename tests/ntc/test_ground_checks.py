import pytest

from rslkit.ntc.liquefaction import exclusions
from rslkit.ntc.pseudostatic import beta, coefficients
from tests.ntc.cases import row_of


def test_cut_matches_castelnovo():
    row = row_of("castelnovo", "pseudostatic", "SLV")
    [cut] = [found for found in coefficients("SLV", 0.185, row["amax_g"], "C") if found.work == "cut"]
    assert (cut.beta, cut.kh, cut.kv) == pytest.approx((row["beta_s"], row["kh"], row["kv_abs"]), abs=1e-4)


@pytest.mark.parametrize(
    ("ag", "rock", "soil"),
    [(0.1, 0.20, 0.20), (0.101, 0.27, 0.24), (0.2, 0.27, 0.24), (0.4, 0.30, 0.28), (0.401, None, None)],
)
def test_natural_slopes_follow_table_7_11_i(ag, rock, soil):
    assert [beta("natural_slope", "SLV", ag, category) for category in ("A", "B", "E", None)] == [
        rock,
        soil,
        soil,
        soil,
    ]


def test_works_of_each_limit_state():
    def betas(state):
        return {found.work: found.beta for found in coefficients(state, 0.25, 0.3, "B")}

    assert betas("SLV") == pytest.approx(
        {"natural_slope": 0.28, "cut": 0.38, "wall": 0.38, "wall_overturning": 0.57, "rigid_wall": 1}
    )
    assert betas("SLD") == {"cut": 0.47, "wall": 0.47, "rigid_wall": 1}
    assert betas("SLO") == betas("SLC") == {}
    assert beta("cut", "SLC", 0.25, "B") is None


def test_no_coefficient_is_made_up_above_the_table():
    slope = coefficients("SLV", 0.45, 0.5, "B")[0]
    assert (slope.work, slope.beta, slope.kh, slope.kv) == ("natural_slope", None, None, None)


def test_liquefaction_limits_are_strict():
    assert exclusions(0.1, 15, 30, 180, False) == (False, False, False, False)
    assert exclusions(0.099, 15.1, 31, None, True) == (True, True, True, True)
    assert exclusions(0.2, 0, 12, 181, None) == (False, False, True, None)


def test_what_is_unknown_excludes_nothing():
    assert exclusions(0.2, None, None, None, None) == (False, None, None, None)
