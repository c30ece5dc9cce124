import pytest

from rslkit.hazard.parameters import capped
from rslkit.ntc.limit_states import LIMIT_STATES, reference_period, return_period
from tests.ntc.cases import column


@pytest.mark.parametrize(
    ("site", "life", "use"),
    [
        ("castelnovo", 50, "III"),
        ("fermo", 50, "III"),
        ("sarnano", 50, "IV"),
        ("amandola", 50, "IV"),
        ("scandale", 100, "IV"),
    ],
)
def test_return_periods_match_the_reports(site, life, use):
    found = [round(capped(return_period(reference_period(life, use), name))) for name in LIMIT_STATES]
    assert found == list(column(site, "limit_states", "TR_years"))


def test_return_period_is_capped_at_both_ends():
    assert round(return_period(200, "SLC")) == 3899
    assert (capped(3899), capped(21.1), capped(711.8)) == (2475, 30, 711.8)


def test_minimum_reference_period_can_be_turned_off():
    assert reference_period(10, "I") == 35
    assert reference_period(10, "I", minimum=False) == 7
    assert reference_period(50, "II") == 50
