import math

import numpy as np
import pytest

from rslkit.errors import InputError
from rslkit.hazard.parameters import Hazard
from rslkit.ntc import spectra
from rslkit.ntc.grids import MEAN_PERIODS, table_periods
from rslkit.ntc.spectra import CodeSpectrum, horizontal, reduced, site_coefficients, vertical, vertical_factor
from tests.ntc.cases import STATES, column, hazard_of, numbers, row_of
from tests.reference import printed

HAZARD = Hazard(475, 0.25, 2.4, 0.36)


def assert_periods_and_ordinates(found, row):
    spectrum = horizontal(found)
    assert (found.tb, found.tc, found.td) == pytest.approx((row["TB_s"], row["TC_s"], row["TD_s"]), abs=0.0025)
    assert (spectrum.anchor, spectrum.plateau) == pytest.approx((row["Se0_g"], row["SeTB_g"]), abs=0.002)


@pytest.mark.parametrize("site", ["sarnano", "amandola"])
def test_coefficients_and_45_points_match_the_ministry_workbook(site):
    row = row_of(site, "spectrum_params_SLV", "SLV")
    found = site_coefficients(hazard_of(row), "B")
    assert (found.ss, found.cc, found.s) == pytest.approx((row["Ss"], row["Cc"], row["S"]), abs=0.001)
    assert (found.tb, found.tc, found.td) == pytest.approx((row["TB_s"], row["TC_s"], row["TD_s"]), abs=0.0025)
    periods = table_periods(horizontal(found), 45)
    expected = column(site, "spectrum_45pt_SLV", "Se_g")
    if site == "amandola":
        expected[1:3] = 0.691  # the plateau is misprinted as 0.631
    assert periods == pytest.approx(column(site, "spectrum_45pt_SLV", "T_s"), abs=0.003)
    assert horizontal(found)(periods) == pytest.approx(expected, abs=0.0015)


@pytest.mark.parametrize("state", STATES)
@pytest.mark.parametrize("category", "AC")
def test_rounded_coefficients_match_scandale(state, category):
    row = row_of("scandale", f"code_params_horizontal_{category}_T1", state)
    found = site_coefficients(hazard_of(row), category, rounded=True)
    assert (found.ss, found.cc) == (row["Ss"], row["Cc"])
    assert_periods_and_ordinates(found, row)
    row = row_of("scandale", f"code_params_vertical_{category}_T1", state)
    assert vertical(found.ag, found.f0)([0, 0.1]) == pytest.approx([row["Se0_g"], row["SeTB_g"]], abs=0.002)


def test_coefficients_match_ferrandina():
    for text in printed("ferrandina", "code_params_A_B"):
        row = numbers(text)
        found = site_coefficients(hazard_of(row), text["category"])
        assert (found.ss, found.cc) == pytest.approx((row["Ss"], row["Cc"]), abs=0.005)
        assert_periods_and_ordinates(found, row)


@pytest.mark.parametrize("state", STATES)
def test_coefficients_match_fermo(state):
    found = site_coefficients(hazard_of(row_of("fermo", "limit_states", state)), "C", rounded=True)
    row = row_of("fermo", "code_coefficients_C_T2", state)
    assert (found.ss, found.cc) == (row["Ss"], row["Cc"])


@pytest.mark.parametrize(
    ("category", "ss", "cc", "weak", "strong"),
    [
        ("B", 1.16, 1.3494, 1.2, 1.0),
        ("C", 1.34, 1.4710, 1.5, 1.0),
        ("D", 1.50, 2.0833, 1.8, 0.9),
        ("E", 1.34, 1.7305, 1.6, 1.0),
    ],
)
def test_table_3_2_iv_and_its_bounds(category, ss, cc, weak, strong):
    found = site_coefficients(HAZARD, category)
    assert (found.ss, found.cc) == pytest.approx((ss, cc), abs=5e-5)
    assert [site_coefficients(Hazard(475, ag, 2.4, 0.36), category).ss for ag in (0.02, 0.6)] == [weak, strong]


def test_topography_multiplies_the_ordinates_once():
    found = site_coefficients(hazard_of(row_of("amandola", "limit_states", "SLV")), "B", st=1.2)
    assert (found.s, *horizontal(found)([0, 0.3])) == pytest.approx((1.395, 0.326, 0.828), abs=0.001)
    assert vertical(0.25, 2.4, 1.2) == approx_spectrum(vertical(0.25, 2.4).scaled(1.2))


def approx_spectrum(spectrum):
    return CodeSpectrum(**{name: pytest.approx(value) for name, value in vars(spectrum).items()})


@pytest.mark.parametrize(("damping", "eta"), [(0.05, 1), (0.02, math.sqrt(10 / 7)), (0.5, 0.55)])
def test_damping_scales_the_plateau_and_not_the_anchor(damping, eta):
    assert horizontal(site_coefficients(HAZARD, "A"), damping)([0, 0.2]) == pytest.approx([0.25, 0.6 * eta])


@pytest.mark.parametrize("zone", ["MZ1", "MZ2", "MZ3"])
def test_vertical_design_spectrum_matches_ferrandina(zone):
    row = row_of("ferrandina", "vertical_design_params", zone)
    svmo = row_of("ferrandina", "normalised_params", zone)
    ag = (svmo["TD_s"] - 1.6) / 4  # the report's TD gives its Ag to one more digit
    assert vertical_factor(ag, row["F0"]) == pytest.approx(row["Fv"], abs=0.002)
    design = reduced(vertical(ag, row["F0"]), row["q"], ag)
    assert design([0, 0.05]) == pytest.approx([row["Se0_g"], row["SeTB_g"]], abs=0.002)


def test_design_spectrum_keeps_its_anchor_and_has_a_floor_without_s():
    design = reduced(horizontal(site_coefficients(HAZARD, "C")), 4.0, HAZARD.ag)
    assert design([0, 0.3, 4]) == pytest.approx([0.25 * 1.34, 0.25 * 1.34 * 2.4 / 4, 0.2 * 0.25])


def test_displacement_spectrum_in_closed_form():
    spectrum = CodeSpectrum(0.25, 0.6, 0.12, 0.36, 2.6)
    dg = 0.025 * 0.25 * 9.81 * 0.36 * 2.6
    constant = 0.6 * 9.81 * 0.36 * 2.6 / (4 * math.pi**2)
    assert spectra.ground_displacement(spectrum) == pytest.approx(dg)
    assert spectra.ground_velocity(spectrum) == pytest.approx(0.16 * 0.25 * 9.81 * 0.36)
    assert spectra.displacement(spectrum, "A", [0, 3, 4.5, 7.25, 10, 12]) == pytest.approx(
        [0, constant, constant, dg * 1.7, dg, dg]
    )
    assert spectra.displacement(spectrum, "C", [6, 8]) == pytest.approx([constant, dg * 1.7])


@pytest.mark.parametrize("state", STATES)
def test_28_vertical_points_match_scandale(state):
    row = row_of("scandale", "limit_states", state)
    spectrum = vertical(row["ag_g"], row["F0"])
    periods = table_periods(spectrum, 28, vertical=True)
    assert periods == pytest.approx(column("scandale", "normalised_28pt_vertical", f"T_{state}_s"), abs=0.001)
    assert spectrum(periods) == pytest.approx(
        column("scandale", "normalised_28pt_vertical", f"Sa_{state}_g"), abs=0.001
    )


def test_fixed_grids_match_the_reports():
    assert list(table_periods(vertical(0.2, 2.4), 124)) == list(column("scandale", "surface_mean_spectra", "T_s"))
    assert list(MEAN_PERIODS) == list(column("castelnovo", "surface_mean_spectrum_SLV", "T_s"))


@pytest.mark.parametrize("points", [28, 45, 124, 400])
@pytest.mark.parametrize("td", [1.65, 2.9, 3.7, 4.0, 4.1])
def test_tables_run_from_0_to_4_s_even_when_td_lies_beyond(points, td):
    periods = table_periods(CodeSpectrum(0.3, 0.7, 0.15, 0.45, td), points)
    assert (len(periods), periods[0], periods[-1]) == (points, 0, 4)
    assert np.diff(periods).min() >= 0
    assert len(set(periods)) == (398 if points == 400 else points)


def test_unknown_table_is_refused():
    with pytest.raises(InputError, match="28, 45, 124 e 400"):
        table_periods(vertical(0.2, 2.4), 50)
