"""The Fermo report, with simulated signals and with real records."""

import json

import pytest
from numpy.testing import assert_allclose, assert_array_equal

from rslkit.files import checksum, shipped
from tests.commands import rslkit
from tests.examples.built import Report, columns, numbers
from tests.reference import printed

FOLDER = shipped("examples") / "fermo"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return Report("fermo", tmp_path_factory.mktemp("fermo"))


def test_it_is_a_whole_report(report):
    report.assert_clean()
    assert len(report.pages) >= 25
    assert sum(caption.startswith("Tabella") for caption, _ in report.tables) >= 15
    names = {path.relative_to(report.folder).as_posix() for path in report.folder.rglob("*")}
    assert {"relazione.html", "notebooks/3_propagation.ipynb", "exports/tabelle.xlsx", "exports/LEGGIMI.txt"} <= names


def test_simulated_signals_make_it_preliminary_on_the_cover_and_in_the_conclusions(report):
    assert "PRELIMINARE" in report.pages[0]
    assert "segnali simulati" in report.pages[0]
    assert "non può essere depositata" in " ".join(report.pages)


def test_run_prints_the_bytes_of_results_json(report):
    assert rslkit("run", FOLDER, "--json").stdout.encode() == (report.folder / "results.json").read_bytes()


def test_hazard_and_coefficients(report):
    expected = columns(printed("fermo", "limit_states"), "TR_years", "ag_g", "F0", "Tc_star_s")
    assert_array_equal(numbers(report.table("associati a ciascuno")[1:], 2), expected)
    found = numbers(report.table("orizzontali", "categorie C e T2")[1:], 5)
    assert_allclose(found[:, :2], columns(printed("fermo", "code_coefficients_C_T2"), "Ss", "Cc"), rtol=0, atol=0.0055)
    assert_array_equal(found[:, 2], 1.2)


def test_history_disaggregation_and_surveys(report):
    assert_array_equal(
        numbers(report.table("Storia sismica")[2:])[:, (1, 8, 10)],
        columns(printed("fermo", "seismic_history"), "year", "NMDP", "Mw"),
    )
    matrix = [list(map(float, list(row.values())[2:])) for row in printed("fermo", "disaggregation_SLO")]
    assert_array_equal(numbers(report.table("Disaggregazione", "SLO")[2:], 1), matrix)
    assert [row[2] for row in report.table("indagini sismiche")[1:]] == [
        row["Vs_eq_m_s"] for row in printed("fermo", "masw_vseq")
    ]
    assert [row[-1] for row in report.table("misure H/V")[1:]] == [row["Vs_eq_m_s"] for row in printed("fermo", "hvsr")]


def test_ground(report):
    assert ["Cu", "kg/cm²", "0,9–1,8", "2,2–2,8"] in report.table("Parametri geotecnici desunti")
    assert report.table("Valori caratteristici")[1][3:] == ["1,35", "0,40", "1,08", "1,20", "autore"]
    stresses = columns(printed("fermo", "soil_profile"), "Vs_m_s", "vertical_stress_printed_kPa")
    assert_allclose(numbers(report.table("Stratigrafia")[1:], 7), stresses, rtol=0, atol=0.1 + 1e-9)
    curve = columns(printed("fermo", "curves_ALS-COS"), "strain_pct", "G_Gmax", "strain_pct", "damping_pct")
    assert_array_equal(numbers(report.table("ALS-COS")[1:]), curve)


def test_topography_counts_once_and_the_conclusions_state_the_design_value(report):
    slv = report.results["profiles"][0]["limit_states"]["SLV"]
    assert slv["design"]["amax"] == pytest.approx(1.2 * slv["regularized"]["amax"])
    assert f"amax = {slv['design']['amax']:.3f} g".replace(".", ",") in report.text


def test_it_ends_with_the_checksums_of_its_inputs(report):
    assert dict(report.table("SHA-256")[1:]) == {
        file.name: checksum(file) for file in FOLDER.iterdir() if file.is_file()
    }


def test_real_records_come_within_20_percent_of_the_published_anchors(outside_data, tmp_path):
    real = Report("fermo", tmp_path, "--set", f"motions.library={outside_data / 'records' / 'pool'}")
    assert "PRELIMINARE" not in real.pages[0]
    assert str(outside_data) not in json.dumps(real.tables)
    for row in printed("fermo", "normalised_params"):
        name = row["limit_state"]
        assert real.results["motions"][name]["compatible"]
        assert len(real.table("Dati identificativi", name)) == 8
        found = real.results["profiles"][0]["limit_states"][name]
        assert found["converged"]
        assert 1 < found["fa"] < 3
        assert found["regularized"]["amax"] == pytest.approx(float(row["Ag_g"]), rel=0.2)
