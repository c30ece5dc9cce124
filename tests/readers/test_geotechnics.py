import pytest

from rslkit.readers.geotechnics import read_geotechnics
from tests.readers.saving import refusal, stored, workbook
from tests.reference import CASES


def ranges(parameter):
    return [cell and (cell.low, cell.high) for cell in parameter.cells]


def test_fermo_table():
    table = read_geotechnics(CASES / "fermo/geotechnical_parameters.csv")
    rows = {parameter.name: parameter for parameter in table.parameters}
    assert (table.units, len(rows)) == (("a", "b"), 22)
    assert [cell.text for cell in rows["USCS class"].cells] == ["CH-CL", "CL"]
    assert ranges(rows["Il"]) == [None, (-0.3, -0.3)]
    assert ranges(rows["phi'_R"]) == [(19, 20), (10, 17)]  # printed as 17-10
    assert [name for name, row in rows.items() if row.symbol and row.kind == "value"] == ["Cu", "C'", "phi'", "Ed"]


@pytest.mark.parametrize(
    ("row", "symbol", "kind"),
    [
        ("φ';°", "phi", "value"),
        ("ϕ’k;°", "phi", "characteristic"),
        ("Angolo di attrito residuo;°", "phi", "residual"),
        ("Angolo d'attrito (°);", "phi", "value"),
        ("Cuk;Kg/cm²", "cu", "characteristic"),
        ("Coesione non drenata cu;kPa", "cu", "value"),
        ("Coesione efficace (c'k);kN/m²", "c", "characteristic"),
        ("C'R [kPa];", "c", "residual"),
        ("Modulo edometrico;MPa", "modulus", "value"),
        ("Cu;-", "", "value"),
        ("e;", "", "value"),
        ("Cc;", "", "value"),
    ],
)
def test_strengths_are_recognised(row, symbol, kind):
    [parameter] = read_geotechnics(stored(f"Parametro;Unità di misura;Limo\n{row};20")).parameters
    assert (parameter.symbol, parameter.kind) == (symbol, kind)


def merge(sheet):
    for cells in ("A1:A2", "B1:C1", "D1:E1"):
        sheet.merge_cells(cells)


@pytest.mark.parametrize(
    "source",
    [
        stored("PARAMETRI;Limo;Argilla;Note\nφ';22° - 25°;23,5;da prove"),
        stored("Parametro;Limo min;Limo max;Argilla min;Argilla max\nφ';22;25;23,5;"),
        stored("Parametro;Limo;;Argilla;\n;da;a;da;a\nφ';22;25;23,5;"),
        workbook([["Parametro", "Limo", "", "Argilla"], ["", "min", "max", "min", "max"], ["φ'", 22, 25, 23.5]], merge),
    ],
)
def test_layouts_of_ranges(source):
    table = read_geotechnics(source)
    assert (table.units, [ranges(row) for row in table.parameters]) == (("Limo", "Argilla"), [[(22, 25), (23.5, 23.5)]])


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("φ';°;2S;", "non è un numero"),
        ("φ';°;230;", "non è un valore plausibile"),
        ("Ed;kPa;12.000;", "è ambiguo"),
        ("Wn;%;ott-20;", "è una data"),
        ("Wn;%;#RIF!;", "errore di una formula"),
        ("Wn;%;18;22", "colonna senza intestazione"),
    ],
)
def test_bad_cells_are_refused(row, cause):
    assert cause in refusal(read_geotechnics, f"Parametro;Unità;Limo;\n{row}")
