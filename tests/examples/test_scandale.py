"""The rendered tables against those of the Scandale report.

That report rounds ag to three decimals before it regularises; where this shows, the tolerance is what 0.0005 g makes.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.examples.built import Report, by_heading, columns, numbers, unfolded
from tests.reference import printed

STATES = ("SLO", "SLD", "SLV", "SLC")


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return Report("scandale", tmp_path_factory.mktemp("scandale"))


def test_no_markup_or_english_shows(report):
    report.assert_clean()


def test_grid_nodes(report):
    found = sorted(numbers(report.table("Nodi del reticolo")[1:])[:, 1:5].tolist())
    nodes = columns(printed("scandale", "grid_nodes"), "node_id", "lat_ED50_deg", "lon_ED50_deg", "distance_m")
    assert (abs(np.array(found) - sorted(nodes.tolist())) <= [0, 1e-4, 1e-4, 0.055]).all()


def test_nine_return_periods_which_the_report_took_by_the_other_interpolation(report):
    expected = columns(printed("scandale", "hazard_9_return_periods"), "TR_years", "ag_g", "F0", "Tc_star_s")
    assert_allclose(numbers(report.table("nove periodi")[1:]), expected, rtol=0, atol=0.0015)


@pytest.mark.parametrize("state", STATES)
def test_disaggregation(report, state):
    expected = np.array([list(row.values())[2:] for row in printed("scandale", f"disaggregation_{state}")], float)
    found = numbers(report.table("Disaggregazione", state)[2:], 1)
    assert_array_equal(found, expected[: len(found)])
    assert not expected[len(found) :].any()


def test_scenarios(report):
    for row, expected in zip(
        report.table("Terremoto di scenario")[2:], printed("scandale", "limit_states"), strict=True
    ):
        assert row[:3] == [expected["limit_state"], expected["TR_years"], expected["PVR_pct"]]
        assert row[3] == f"{float(expected['M_mean']):.2f} ({expected['M_min']}–{expected['M_max']})"
        assert row[4] == f"{float(expected['R_mean_km']):.2f} ({expected['R_min_km']}–{expected['R_max_km']})"


@pytest.mark.parametrize("category", "AC")
def test_code_parameters(report, category):
    for component, word, shared in (
        ("horizontal", "orizzontali", range(14)),
        ("vertical", "verticale", (0, 1, 2, *range(6, 14))),
    ):
        expected = np.array(
            [list(row.values())[1:] for row in printed("scandale", f"code_params_{component}_{category}_T1")], float
        )
        found = numbers(report.table(word, f"categorie {category} e T1")[1:], 1)
        if component == "vertical":  # ours has Fv in place of Tc* and Cc
            found = np.insert(found, 5, np.nan, axis=1)
        assert_allclose(found[:, shared], expected[:, shared], rtol=0, atol=0.0025)


@pytest.mark.parametrize("state", STATES)
def test_records(report, state):
    expected = [row for row in printed("scandale", "records") if row["limit_state"] == state]
    found = report.table("analisi esterna", state)[1:]
    assert [row[1:5] for row in found] == [
        [
            one["waveform_id"],
            f"{one['earthquake_name']} ({one['earthquake_id']})",
            one["date_ddmmyyyy"],
            f"{float(one['Mw']):.1f}",
        ]
        for one in expected
    ]


def test_profile(report):
    expected = columns(
        printed("scandale", "soil_profile"), "Gmax_MPa", "unit_weight_kN_m3", "Vs_m_s", "vertical_stress_kPa"
    )
    assert_allclose(numbers(report.table("Stratigrafia")[1:], 5), expected, rtol=0, atol=0.1 + 1e-9)
    assert report.table("Calcolo di VS,eq")[-1][-1] == "253.56"


def test_icms_output_values(report):
    found = by_heading(report.table("ICMS")[1:])
    expected = {row["parameter"]: columns([row], *STATES)[0] for row in printed("scandale", "icms_factors")}
    assert_array_equal(found["TAo [s]"], expected["TA0"])
    assert_allclose(found["SAm,o [m/s²]"], expected["Samo"], atol=0.0011)
    assert_allclose(found["SVm,o [m/s]"], expected["Svmo"], rtol=0.05)
    assert_allclose(found["SA(TB) [m/s²]"], expected["SA(TB)"], atol=0.0011)


def test_normalised_parameters(report):
    found, expected = (
        by_heading(report.table("Parametri dello spettro elastico orizzontale")[1:]),
        printed("scandale", "normalised_params"),
    )
    for ours, theirs, tolerance in (
        ("Se(0) [g]", "Sa0_g", 0.001),
        ("Se(TB) [g]", "SaTB_g", 0.001),
        ("F0 [-]", "F0", 0.001),
        ("TB [s]", "TB_s", 0),
        ("TC [s]", "TC_s", 0),
        ("TD [s]", "TD_s", 0.0025),
        ("SS [-]", "Ss", 0.01),
        ("CC [-]", "Cc", 0.003),
    ):
        assert_allclose(found[ours], columns(expected, theirs)[:, 0], rtol=1e-9, atol=tolerance, err_msg=ours)


def test_summary_in_two_forms(report):
    found, expected = report.table("Riepilogo sintetico")[1:], printed("scandale", "summary_two_forms")
    assert [row[:4] for row in found[::2]] == [
        [one[k] for k in ("limit_state", "PVR", "TR_years", "ag_g")] for one in expected[::2]
    ]
    assert [row[4:8] for row in found[1::2]] == [
        [one[k] for k in ("Amax_g", "Ss", "St", "S")] for one in expected[1::2]
    ]


@pytest.mark.parametrize(("component", "word"), [("horizontal", "orizzontale"), ("vertical", "verticale")])
def test_28_points(report, component, word):
    expected = np.array([list(row.values()) for row in printed("scandale", f"normalised_28pt_{component}")], float)
    assert_allclose(numbers(report.table("Punti dello spettro", word)[2:]), expected, rtol=0, atol=0.0025)


@pytest.mark.parametrize("state", STATES)
def test_124_points(report, state):
    mean, shaped = (
        columns(printed("scandale", f"surface_{kind}_spectra"), "T_s", f"Sa_{state}_m_s2")
        for kind in ("mean", "normalised")
    )
    assert_array_equal(unfolded(report.table("Spettro di risposta medio", state)[1:], 2), mean)
    before_td = shaped[:, 0] <= 2.0  # beyond TD the report lacks the last branch
    assert_allclose(
        unfolded(report.table("elastico orizzontale per il progetto,", state)[1:], 2)[before_td],
        shaped[before_td],
        atol=0.001,
    )


def test_sismica_table(report):
    expected = [list(row.values()) for row in printed("scandale", "sismica_F1_EQK_AGN")]
    assert [row for row in report.table("F1_EQK_AGN")[1:] if row[2] != "3"] == [
        row for row in expected if row[2] != "3"
    ]


def test_the_authors_own_table_is_numbered_with_the_others(report):
    assert ["Popolazione residente (1991)", "3558"] in report.table("Tabella", "classificazione sismica del 1998")
