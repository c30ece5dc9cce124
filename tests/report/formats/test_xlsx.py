import io

import openpyxl
import pytest

from rslkit.report.content import Markup, Number, Span, Table
from rslkit.report.rendering import Cover, Part, render
from tests.report.rendered import notebook

TEXTS = ["=1+1", "+39 06", "@SOMMA(A1)", "#N/A", "007", "1,5"]


@pytest.fixture(scope="module")
def parts():
    header = [[Span(Markup(r"a~g~ e $\gamma_{max}$ a 0,5 s"), columns=2)]]
    numbers = Table("a", "Numeri", header, [[Number(0.19254, 3), 475], [Number(float("nan"), 1), None]], "Nota.")
    texts = Table("b", "=CMD()", [["Testo"]], [[text] for text in TEXTS])
    return [Part("", [notebook(numbers, "| x |\n|---|\n| y |")]), Part("Sito", [notebook(texts)])]


@pytest.fixture(scope="module")
def book(parts):
    return openpyxl.load_workbook(io.BytesIO(render(parts, Cover("Prova"), ["xlsx"], decimal=".")["xlsx"]))


def test_sheets_are_numbered_as_in_the_report_and_indexed(book):
    assert book.sheetnames == ["Indice", "Tabella 1", "Senza numero 1", "Tabella 2"]
    assert list(book["Indice"].values)[1:] == [
        ("Tabella 1", "Numeri"),
        ("Senza numero 1", None),
        ("Tabella 2", "=CMD()"),
    ]
    assert book["Indice"]["A4"].hyperlink.location == "'Tabella 2'!A1"


def test_numbers_are_unrounded_and_show_the_reports_decimals(book):
    sheet = book["Tabella 1"]
    assert [(cell.value, cell.number_format) for cell in sheet[4]] == [(0.19254, "0.000"), (475, "0")]
    assert [sheet[name].value for name in ("A3", "A5", "A7")] == ["ag e γmax a 0.5 s", "–", "Nota."]
    assert str(sheet.merged_cells) == "A3:B3"


def test_text_is_never_a_formula(book):
    cells = [*book["Tabella 2"]["A"][3:], book["Indice"]["B4"]]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in [*TEXTS, "=CMD()"]]
