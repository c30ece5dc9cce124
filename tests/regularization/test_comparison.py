from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rslkit.errors import InputError
from rslkit.ntc.spectra import CodeSpectrum, horizontal, site_coefficients
from rslkit.regularization import compare, regularize, shortfalls
from tests.ntc.cases import STATES, hazard_of, row_of
from tests.regularization.cases import MICROZONES, castelnovo

CODE = CodeSpectrum(0.2, 0.5, 0.15, 0.45, 2.4)


def code_spectrum(site, state, **options):
    return horizontal(site_coefficients(hazard_of(row_of(site, "limit_states", state)), "C", **options))


def printed_spectrum(site, table, key, anchor):
    row = row_of(site, table, key)
    return CodeSpectrum(row[anchor], row[anchor] * row["F0"], row["TB_s"], row["TC_s"], row["TD_s"])


@pytest.mark.parametrize("state", STATES)
def test_comparison_matches_castelnovo(state):
    if state == "SLV":
        site, tolerances = regularize(castelnovo(), 0.185).spectrum, (0.3, 0.3)
    else:  # only parameters of two decimals are printed
        site, tolerances = printed_spectrum("castelnovo", "regularised_params", state, "Amax_g"), (2.5, 1.0)
        site = replace(site, tb=site.tc / 3)
    row = row_of("castelnovo", "comparison", state)
    found = compare(site, code_spectrum("castelnovo", state), row["Tmin_s"], row["Tmax_s"])
    assert 100 * found.point_excess == pytest.approx(row["rapporto_puntuale_pct"], abs=tolerances[0])
    assert 100 * found.integral_excess == pytest.approx(row["rapporto_integrale_pct"], abs=tolerances[1])
    assert (found.point_period, found.in_scope, found.code_admissible) == (site.tb, True, False)


def test_castelnovo_passes_for_longer_periods_whatever_its_text_says():
    found = compare(regularize(castelnovo(), 0.185).spectrum, code_spectrum("castelnovo", "SLV"), 0.35, 0.55)
    assert (found.point_excess, found.integral_excess) == pytest.approx((0.257, -0.023), abs=0.001)
    assert found.code_admissible


@pytest.mark.parametrize("zone", MICROZONES)
def test_ferrandina_lies_under_category_b(zone):
    code = CodeSpectrum(0.235, 0.593, 0.163, 0.490, 2.384)
    assert compare(printed_spectrum("ferrandina", "normalised_params", zone, "Ag_g"), code, 0.05, 0.55).code_admissible


@pytest.mark.parametrize(("ratio", "admissible"), [(1.30, True), (1.31, False)])
def test_point_threshold_is_on_the_largest_ratio(ratio, admissible):
    found = compare(CodeSpectrum(0.2, 0.5 * ratio, 0.15, 0.16, 2.4), CODE, 0.05, 0.55)
    assert (found.point_excess, found.integral_passes) == (pytest.approx(ratio - 1), True)
    assert found.point_passes is found.code_admissible is admissible


@pytest.mark.parametrize(("ratio", "admissible"), [(1.20, True), (1.21, False)])
def test_integral_threshold(ratio, admissible):
    found = compare(CODE.scaled(ratio), CODE, 0.05, 0.55)
    assert (found.integral_excess, found.point_passes) == (pytest.approx(ratio - 1), True)
    assert found.integral_passes is found.code_admissible is admissible


@pytest.mark.parametrize(("tmax", "in_scope"), [(0.55, True), (0.56, False)])
def test_scope_ends_at_1_10_s(tmax, in_scope):
    found = compare(CODE, CODE, tmax, tmax)
    assert found.in_scope is found.code_admissible is in_scope


@given(st.floats(1.1, 5), st.floats(0.02, 0.4), st.floats(0.4, 1.5), st.floats(0, 1), st.floats(1, 3))
def test_closed_forms_agree_with_a_dense_table(f0, tb, tc, tmin, tmax):
    site, periods = CodeSpectrum(0.2, 0.2 * f0, tb, tc, 1.9), np.linspace(tmin, 2 * tmax, 20001)
    found = compare(site, CODE, tmin, tmax)
    assert 1 + found.integral_excess == pytest.approx(
        np.trapezoid(site(periods)) / np.trapezoid(CODE(periods)), rel=1e-5
    )
    assert 1 + found.point_excess == pytest.approx((site(periods) / CODE(periods)).max(), rel=0.005)


def test_periods_out_of_order_are_refused():
    with pytest.raises(InputError, match="Tmin"):
        compare(CODE, CODE, 0.5, 0.1)


@pytest.mark.parametrize("state", STATES)
def test_shortfalls_come_near_those_that_scandale_read_off_a_plot(state):
    site = printed_spectrum("scandale", "normalised_params", state, "Sa0_g")
    first, main = shortfalls(site, code_spectrum("scandale", state, rounded=True))
    row = row_of("scandale", "comparison_ranges", state)
    assert first[0] == 0  # which the report overlooks, as it does the long periods of SLV and SLC
    assert main[0] == pytest.approx(row["T_from_s"], abs=0.05)
    assert main[1] == (pytest.approx(row["T_to_s"], abs=0.02) if state in ("SLO", "SLD") else 4)


def test_shortfalls_in_closed_form():
    assert shortfalls(CODE.scaled(1.05), CODE) == ()
    assert shortfalls(CODE.scaled(1.06), CODE) == ((0, 4),)
    longer = CodeSpectrum(0.2, 0.5, 0.15, 0.9, 1.0)  # T/0.45 times the code from 0.45 s, 2/T times it from 1 s
    assert shortfalls(longer, CODE, margin=0.25) == (pytest.approx((0.5625, 1.6), abs=0.0011),)
