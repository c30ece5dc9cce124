import pytest

from rslkit.readers.spectrum import read_spectrum
from tests.readers.saving import refusal, stored
from tests.reference import CASES, printed

POINTS = "0;0,2\n0,1;0,5\n0,5;0,4\n2;0,1"


@pytest.mark.parametrize(
    ("site", "table", "column", "heading", "one_g"),
    [
        ("castelnovo", "surface_mean_spectrum_SLV", None, "Sa_mean_g", 1),
        ("ferrandina", "surface_mean_spectra", "MZ3", "Sa_MZ3_g", 1),
        ("scandale", "surface_mean_spectra", "slv", "Sa_SLV_m_s2", 9.81),
        ("scandale", "surface_mean_spectra", "Sa_SLO_m_s2", "Sa_SLO_m_s2", 9.81),
        ("scandale", "surface_mean_spectra", "5", "Sa_SLC_m_s2", 9.81),
        ("sarnano", "spectrum_45pt_SLV", None, "Se_g", 1),
    ],
)
def test_published_spectra(site, table, column, heading, one_g):
    spectrum, rows = read_spectrum(CASES / site / f"{table}.csv", column), printed(site, table)
    assert spectrum.periods == pytest.approx([float(row["T_s"]) for row in rows])
    assert spectrum.values * one_g == pytest.approx([float(row[heading]) for row in rows])
    assert spectrum.ln_std == (pytest.approx([float(row["ln_std"]) for row in rows]) if "ln_std" in rows[0] else None)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"Periodo [s];Accelerazione [g]\n{POINTS}", {}),
        (f"T;Sa\n{POINTS}", {"units": "g"}),
        (f"Spettro medio\n{POINTS}".replace(";", " "), {"units": "g"}),
        ("T,PSA (cm/s²)\n2,98.1\n0.5,392.4\n0.1,490.5\n0.1,490.5\n0,196.2", {}),
        ("T;Acc 1 (g);Media (g);Media + σ (g)\n0;1;0,2;1\n0,1;1;0,5;1\n0,5;1;0,4;1\n2;1;0,1;1", {}),
        ("SLD;;SLV\nT;Sa (g);T;Sa (g)\n0;0,1;0;0,2\n1;0,1;0,1;0,5\n;;0,5;0,4\n;;2;0,1", {"column": "SLV"}),
    ],
)
def test_layouts_give_the_same_spectrum(text, options):
    spectrum = read_spectrum(stored(text), **options)
    assert (spectrum.periods, spectrum.values) == (pytest.approx([0, 0.1, 0.5, 2]), pytest.approx([0.2, 0.5, 0.4, 0.1]))


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (f"T;Sa\n{POINTS}", {}, "l'unità delle accelerazioni non è indicata"),
        (POINTS, {}, "l'unità delle accelerazioni non è indicata"),
        (f"T;Sa (g)\n{POINTS}", {"units": "m/s2"}, "i valori sono in g, ma «units» indica m/s²"),
        (f"T;Sv (m/s)\n{POINTS}", {}, "manca la colonna delle accelerazioni"),
        (f"Frequenza;Sa\n{POINTS}", {"units": "g"}, "«T»"),
        ("T;A (g);B (g)\n0;1;1", {}, "una tra: «A (g)», «B (g)»"),
        (f"T;Sa (g)\n{POINTS}", {"column": "SLV"}, "«SLV» non individua"),
        (f"T;Sa (g)\n{POINTS}\n1;0,1", {}, "riga 6"),
        (f"T;Sa (g)\n{POINTS}\n3;-0,1", {}, "non è un valore plausibile"),
        ("T;Sa (g)\n0;4,6\n0,1;9\n0,5;8\n2;1", {}, "Controllare l'unità"),
        ("T;Sa (g)\n1;0,4\n2;0,3\n3;0,2\n4;0,1", {}, "comincia a 1 s"),
        ("0,0O;0,2\n0,05;0,3\n0,1;0,5\n0,5;0,4\n2;0,1", {"units": "g"}, "«0,0O» non è un numero"),
    ],
)
def test_doubtful_spectra_are_refused(text, options, cause):
    assert cause in refusal(read_spectrum, text, **options)
