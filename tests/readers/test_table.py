import datetime
import io
import zipfile

import pytest

from rslkit.readers import limits
from rslkit.readers.numbers import parse_angle, to_number, to_range
from rslkit.readers.profile import read_profile
from rslkit.readers.table import Field, Pasted, Stored, read_table
from rslkit.readers.table.headings import parse_heading
from tests.readers.saving import refusal, stored, workbook

HEADINGS = ["Spessore", "Vs", "Peso di volume", "Smorzamento"]
LAYERS = [HEADINGS, [4, 180, 19, 5], [8, 360, 20, 5], ["", 800, 22, 1]]


def patched(old, new):
    """The workbook of LAYERS with a change to its XML, for what openpyxl does not write."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(LAYERS).data)) as source, zipfile.ZipFile(stream, "w", 8) as copy:
        assert old in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return Stored(stream.getvalue(), "tabella.xlsx")


@pytest.mark.parametrize(
    ("text", "value"),
    [("2,5", 2.5), ("−0.3", -0.3), ("1E-05", 1e-5), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1\xa0250", 1250)]
    + [(text, None) for text in ("2S0", "nan", "inf", "1e999", "1_000", "1,2,3", "4-5", "")],
)
def test_numbers(text, value):
    assert to_number(text) == value


@pytest.mark.parametrize("text", ["3.5- 4.0", "3,5 – 4", "3,5÷4", "da 3,5 a 4"])
def test_ranges(text):
    assert to_range(text) == (3.5, 4)


@pytest.mark.parametrize("text", ["43,1225", "43°07'21\"", "43° 7′ 21″ N", "N 43 07 21", "43:07:21", "43°07,35'"])
def test_angles(text):
    assert parse_angle(text) == pytest.approx(43 + 7 / 60 + 21 / 3600)


@pytest.mark.parametrize("text", ["43°61'", "43.5°07'", "43.07.21", "4775000"])
def test_what_is_no_angle_is_refused(text):
    assert "non è una coordinata" in refusal(lambda _: parse_angle(text), "")


@pytest.mark.parametrize(
    ("text", "name", "unit"),
    [
        ("VS [m/sec]", "vs", "m/s"),
        ("unit_weight_kN_m3", "unit weight", "kN/m3"),
        ("Peso di volume in t/mc", "peso volume", "g/cm3"),
        ("Velocità onde S", "velocita onde s", None),
        ("γ (%)", "gamma", "%"),
        ("T_s (s)", "t", "s"),
    ],
)
def test_a_heading_is_a_name_and_a_unit(text, name, unit):
    heading = parse_heading(text)
    assert (heading.name, heading.unit) == (name, unit)


def test_free_headings_are_found_under_a_title():
    table = read_table(Pasted("Elenco dei siti\n\nname\tsite.latitude\nA\t43,1"))
    assert [[row[column].text for column in table.columns] for row in table.rows] == [["A", "43,1"]]


def test_units_notes_and_totals_are_not_data():
    text = "a;b\n(m);(s)\n1;2\n3;4\nTotale;6\nNota: valori stimati;"
    table = read_table(stored(text), {key: Field(key, key) for key in "ab"}, ["a", "b"])
    assert [(row.number, row["a"].number(), row["b"].unit) for row in table.rows] == [(3, 1, "s"), (4, 3, "s")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Spessore,Vs,gamma\n4,5,180,19\n,800,22", "riga 2: ha 4 celle"),
        ('Spessore;Vs;gamma;Nome\n4;180;19;"limo\n8;360;20;argilla\n;800;22;roccia', "riga 2: le virgolette"),
        ("Spessore;Vs;Velocità;gamma\n;800;1900;22", "indicano la stessa cosa"),
        ("Spessore;Vp;gamma\n;800;22", "manca la colonna «Vs»"),
        ("4;180;19\n;800;22", "non si trova la riga delle intestazioni"),
        ("Spessore Vs gamma\n4 180 19\n800 22", "riga 3: ha 2 celle"),
        ("Spessore;Vs;gamma;damping_pct\nm;m/s;kN/m3;(-)\n;800;22;1", "non concordano"),
    ],
)
def test_cells_that_may_have_slipped_are_refused(text, cause):
    assert cause in refusal(read_profile, text)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(100), ".xls"),
        (b"%PDF-1.7", "PDF"),
        (b"PK\x03\x04rotto", "danneggiata"),
        ("Spessore;Vs".encode("utf-16")[:-1], "troncato"),
        ("Densità;più".encode("cp850"), "codifica"),
        ("Глина;1".encode("cp1251"), "codifica"),
    ],
)
def test_other_formats_are_refused_by_name(data, cause):
    assert cause in refusal(read_table, Stored(data, "dati.csv"))


def test_missing_files_and_folders(tmp_path):
    assert "non esiste" in refusal(read_table, tmp_path / "assente.csv")
    assert "è una cartella" in refusal(read_table, tmp_path)


def test_percent_format_reads_as_it_is_shown():
    def edit(sheet):
        sheet["D2"], sheet["D2"].number_format = 0.05, "0.0%"
        sheet["D3"].number_format = '0" %"'

    assert read_profile(workbook(LAYERS, edit)) == read_profile(workbook(LAYERS))


def test_hidden_sheets_are_left_out():
    def edit(sheet):
        old = sheet.parent.copy_worksheet(sheet)
        old["B2"], old.sheet_state = 999, "hidden"

    assert read_profile(workbook(LAYERS, edit)).layers[0].vs == 180


def test_a_merged_value_holds_for_every_row_but_a_merged_thickness_is_refused():
    assert read_profile(workbook(LAYERS, lambda sheet: sheet.merge_cells("D2:D3"))) == read_profile(workbook(LAYERS))
    assert "riga 3, colonna «Spessore»: la cella è unita" in refusal(
        read_profile, workbook(LAYERS, lambda sheet: sheet.merge_cells("A2:A3"))
    )


def test_merged_titles_and_headings():
    def edit(sheet):
        for cells in ("A1:D1", "C2:C3", "D2:D3"):
            sheet.merge_cells(cells)

    rows = [["Stratigrafia"], HEADINGS, ["m", "m/s"], *LAYERS[1:]]
    assert read_profile(workbook(rows, edit)) == read_profile(workbook(LAYERS))


@pytest.mark.parametrize(
    ("value", "cause"),
    [("=2*2", "cella A2: la formula"), (datetime.datetime(2024, 5, 4), "è una data"), ("#DIV/0!", "non è un numero")],
)
def test_what_a_spreadsheet_made_of_a_number_is_named(value, cause):
    assert cause in refusal(read_profile, workbook([HEADINGS, [value, 180, 19, 5], LAYERS[-1]]))


def test_a_numeric_cell_is_never_taken_for_thousands():
    assert read_profile(workbook([HEADINGS, [1.125, 180, "19,5", 5], LAYERS[-1]])).layers[0].thickness == 1.125


def test_text_past_the_limits_is_refused(tmp_path):
    with (tmp_path / "grande.csv").open("wb") as stream:
        stream.truncate(limits.TABLE_BYTES + 1)
    assert "limite di 10 MB" in refusal(read_table, tmp_path / "grande.csv")
    assert f"{limits.ROWS} righe" in refusal(read_table, "a;b\n" * (limits.ROWS + 1))
    assert f"{limits.COLUMNS} colonne" in refusal(read_table, "a;" * (limits.COLUMNS + 1))
    assert f"{limits.LAYERS} strati" in refusal(read_profile, "h;Vs;gamma\n" + "1;200;19\n" * (limits.LAYERS + 1))


@pytest.mark.parametrize(
    ("filler", "cause"),
    [
        (b" " * limits.WORKBOOK_UNZIPPED_BYTES, "limite di 30 MB"),
        (b"<row><c><v>1</v></c></row>" * limits.ROWS, "righe"),
    ],
    ids=["unzipped", "rows"],
)
def test_a_workbook_past_the_limits_is_refused(filler, cause):
    assert cause in refusal(read_table, patched(b"</sheetData>", filler + b"</sheetData>"))


def test_a_formula_gives_its_saved_value():
    assert read_profile(patched(b"<v>180</v>", b"<f>B3/2</f><v>180</v>")).layers[0].vs == 180
