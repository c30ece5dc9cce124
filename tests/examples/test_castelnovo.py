"""The rendered tables against those of the Castelnovo report."""

import pytest
from numpy.testing import assert_allclose, assert_array_equal

from rslkit import Study
from rslkit.files import shipped
from tests.examples.built import Report, columns, numbers, unfolded
from tests.reference import printed

PUBLISHED = "Analisi 2024"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return Report("castelnovo", tmp_path_factory.mktemp("castelnovo"))


def slv(table):
    return [row for row in printed("castelnovo", table) if row["limit_state"] == "SLV"]


def test_no_markup_or_english_shows(report):
    report.assert_clean()


def test_hazard(report):
    expected = columns(printed("castelnovo", "limit_states"), "TR_years", "ag_g", "F0", "Tc_star_s")
    assert_array_equal(numbers(report.table("associati a ciascuno")[1:], 2), expected)
    nodes = columns(printed("castelnovo", "grid_nodes"), "node_id", "lat_ED50_deg", "lon_ED50_deg")
    assert_allclose(
        sorted(numbers(report.table("Nodi del reticolo")[1:])[:, 1:4].tolist()),
        sorted(nodes.tolist()),
        rtol=0,
        atol=1e-4,
    )


def test_records_and_profile(report):
    expected = columns(printed("castelnovo", "records_SLV"), "Mw", "epicentral_distance_km", "scale_factor")
    assert_array_equal(numbers(report.table("analisi esterna")[1:], 2), expected)
    layers = columns(printed("castelnovo", "soil_profile")[3:], "top_depth_m", "unit_weight_kN_m3", "Vs_m_s")
    assert_array_equal(numbers(report.table("Stratigrafia")[1:])[:, (2, 6, 7)], layers)


def test_regularisation_of_the_published_spectrum(report):
    found = numbers(report.table("spettri regolarizzati,", PUBLISHED)[1:], 2)[0, :6]
    [expected] = columns(slv("regularised_params"), "Amax_g", "S", "F0", "TB_s", "TC_s", "TD_s")
    assert found[0] == expected[0]
    assert_allclose(found, expected, rtol=0, atol=0.0055)


def test_comparison(report):
    [row] = report.table("Ordinanza 55", PUBLISHED)[1:]
    expected = columns(slv("comparison"), "Tmin_s", "Tmax_s", "rapporto_puntuale_pct", "rapporto_integrale_pct")
    from_rounded_ag = (100 + expected) * 0.0005 / 0.185  # their code spectrum has ag = 0.185 g, ours the grid's
    assert (abs(numbers([row[:-1]], 1) - expected) <= [0, 0, 1, 1] * (0.3 + from_rounded_ag)).all()
    assert row[-1].startswith("È necessaria")


def test_400_points(report):
    expected = columns(printed("castelnovo", "surface_mean_spectrum_SLV"), "T_s", "Sa_mean_g", "ln_std")
    assert_array_equal(unfolded(report.table("Spettro di risposta medio", PUBLISHED)[1:], 3), expected)
    expected = columns(printed("castelnovo", "regularised_spectrum_SLV"), "T_s", "Sa_g")
    found = unfolded(report.table("elastico orizzontale per il progetto,", PUBLISHED)[1:], 2)
    assert_allclose(found, expected, rtol=0, atol=0.0025)  # their TD comes from ag rounded to 0.185 g


def test_a_geometric_mean_is_not_taken_for_a_weak_input(report):
    assert "imported_spectrum_mismatch" not in [one["code"] for one in report.results["checks"]]


def test_pseudostatic_coefficients(report):
    [row] = [row for row in report.table("pseudostatici", PUBLISHED) if row[0].startswith("Fronti") and row[1] == "SLV"]
    assert_array_equal(numbers([row], 2), columns(slv("pseudostatic"), "amax_g", "beta_s", "kh", "kv_abs"))


def test_the_slope_chapter_has_its_four_cases(report):
    assert len(report.results["slope"]["cases"]) == 4
    assert any("0.1235" in row for caption, rows in report.tables if "pseudostatici" not in caption for row in rows)


def test_real_records_give_a_compatible_set_and_a_sound_run_for_each_limit_state(outside_data):
    overrides = {"motions.library": str(outside_data / "records" / "pool"), "slope": None}
    results = Study(shipped("examples") / "castelnovo", overrides).results()
    assert [one["compatible"] for one in results["motions"].values()] == [True] * 4
    assert [one["reliable"] for one in results["profiles"][0]["limit_states"].values()] == [True] * 4
    assert results["preliminary"] == []
