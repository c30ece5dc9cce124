import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rslkit.files import shipped
from rslkit.ntc.spectra import CodeSpectrum, vertical
from rslkit.report.exports import exports
from rslkit.report.exports.sismica import AGN_FIELDS, agn_rows, resampled
from rslkit.study import Study
from tests.checks.studies import IMPORTED, LISTED, SET, Case, listing, metadata, record_set, signals, spectrum, table
from tests.reference import printed

AGN = "sismica/F1_EQK_AGN.txt"
FINE = np.linspace(0, 4, 40_001)


def cells(content):
    return [line.split("\t") for line in content.decode("ascii").splitlines()]


def scandale_table():
    """As printed, but for the PGA of the Z rows, which the form wants at zero."""
    rows = printed("scandale", "sismica_F1_EQK_AGN")
    return [list((row | {"PGA_g": "0.000"} if row["DIR"] == "3" else row).values()) for row in rows]


def test_agn_rows_match_the_scandale_report():
    rows = agn_rows(Study(shipped("examples") / "scandale"))
    assert [field.name for field in AGN_FIELDS] == [
        heading.split("_")[0] for heading in printed("scandale", "sismica_F1_EQK_AGN")[0]
    ]
    assert [[f.text(value) for f, value in zip(AGN_FIELDS, row, strict=True)] for row in rows] == scandale_table()
    assert rows[0] == (4, 1, 1, "Campano Lucano", "ST98", "23/11/1980", "0:00", "A", 6.9, 0.059, 25.0, 5.72)


def test_four_limit_states_make_two_uploads_and_an_unknown_time_is_noted():
    exported = exports(Study(shipped("examples") / "scandale"))
    assert cells(exported.files["sismica/F1_EQK_AGN_SLC.txt"]) == scandale_table()[:21]
    assert cells(exported.files["sismica/F1_EQK_AGN_SLO_SLD_SLV.txt"]) == scandale_table()[21:]
    [note] = exported.notes
    assert "0:00" in note


def test_agn_gives_the_unscaled_pga_of_a_set(tmp_path):
    exported = exports(Case(SET, record_set(scale=1.25, EC8="A*")).study(tmp_path))
    pga = f"{signals()[0].pga:.3f}"
    first = ["3", "1", "1", "Evento 1", "ST1", "01/02/2001", "3:04", "A", "5.50", pga, "12.00", "1.25"]
    assert cells(exported.files[AGN])[0] == first
    assert exported.notes == ()


def test_text_stays_one_ascii_cell_and_no_formula(tmp_path):
    exported = exports(Case(LISTED, listing(event="=Bingöl\t(Türkiye) l’altro")).study(tmp_path))
    assert cells(exported.files[AGN])[0][3:5] == ["Bingol (Turkiye) l'altro", "ST1"]


def test_a_list_without_limit_states_serves_the_only_one_analysed(tmp_path):
    assert {row[0] for row in agn_rows(Case(LISTED, listing(every={"limit_state": ""})).study(tmp_path))} == {3}


ALL_STATES = LISTED | {"analysis.limit_states": None}
UNEVEN = {"elenco.csv": table(metadata(8, {"limit_state": "SLV", "PGA": 0.18}, limit_state="SLD"))}


@pytest.mark.parametrize(
    ("case", "says"),
    [
        (Case(LISTED, listing(date="", station="")), "Evento 1: compilare station e date"),
        (Case(LISTED, listing(event="東北")), "compilare event"),
        (Case(LISTED, listing(scale=0.05)), "SCALA deve stare fra 0,1 e 100, e vale 0,05 per Evento 1 ST1"),
        (Case(ALL_STATES, UNEVEN), "1 allo SLD e 7 allo SLV"),
        (Case(ALL_STATES, listing(every={"limit_state": ""})), "limit_state"),
        (Case(LISTED | {"analysis.method": "linear", "motions.count": 1}), "non simulati"),
    ],
)
def test_agn_is_not_written_against_its_rules(case, says, tmp_path):
    study = case.study(tmp_path)
    exported = exports(study)
    [note] = exported.notes
    assert says in note
    assert agn_rows(study) == []
    assert not [name for name in exported.files if "AGN" in name]


def test_spe_follows_the_scandale_tables_and_the_rules_of_the_form():
    files = exports(Study(shipped("examples") / "scandale")).files
    for component, name, tolerance in (("orizzontale", "horizontal", 0.004), ("verticale", "vertical", 0.006)):
        rows = printed("scandale", f"normalised_28pt_{name}")
        for state in ("SLO", "SLD", "SLV", "SLC"):
            periods, values = np.array(cells(files[f"sismica/F1_EQK_SPE_{state}_{component}.txt"]), float).T
            assert np.diff(periods).min() > 0.0205
            assert (periods[0], periods[-1]) == (0, 4)
            assert periods.size <= 400
            at, expected = np.array([(row[f"T_{state}_s"], row[f"Sa_{state}_g"]) for row in rows], float).T
            assert np.interp(at, periods, values) == pytest.approx(expected, abs=tolerance)


@given(st.floats(0.005, 1), st.floats(1.01, 5), st.floats(0.001, 1), st.floats(0, 1), st.floats(1e-4, 3.5))
def test_spe_obeys_the_step_and_is_never_below_any_spectrum(anchor, f0, tb, plateau, descent):
    shape = CodeSpectrum(anchor, anchor * f0, tb, tb + plateau, tb + plateau + descent)
    periods, values = resampled(shape)
    assert np.diff(periods).min() > 0.0205
    assert periods.size <= 400
    assert (np.interp(FINE, periods, values) >= shape(FINE) - 1e-10).all()


@given(st.floats(0.03, 0.7), st.floats(2.2, 4.5), st.floats(0.15, 1), st.floats(1.6, 3.9))
def test_spe_exceeds_a_usual_spectrum_by_two_percent_at_most(anchor, f0, tc, td):
    for shape in (CodeSpectrum(anchor, anchor * f0, tc / 3, tc, td), vertical(max(anchor, 0.1), f0)):
        assert (np.interp(FINE, *resampled(shape)) <= 1.02 * shape(FINE)).all()


def test_spe_is_not_written_beyond_three_g(tmp_path):
    exported = exports(Case(IMPORTED | {"analysis.regularization": "peak"}, spectrum(5)).study(tmp_path))
    assert [name for name in exported.files if "SPE" in name] == ["sismica/F1_EQK_SPE_SLV_verticale.txt"]
    assert "SLV orizzontale" in exported.notes[0]
