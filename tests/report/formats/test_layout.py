"""Tables fit the page, and pages break in sensible places."""

import re
from dataclasses import replace

import pytest

from rslkit.report import style
from rslkit.report.assembly import Part, assemble
from rslkit.report.assembly.tree import plain, tied
from rslkit.report.content import Heading, Number, Span, Table
from rslkit.report.display.grid import arrange
from rslkit.report.formats.fitting import bands, fit
from rslkit.report.formats.glyphs import text_width
from rslkit.report.rendering import Cover
from tests.report.rendered import NEW_PAGE, figure, notebook, pages, report, squeezed, text

CHECKSUM = "0123456789abcdef" * 4


def numbers(columns, rows):
    body = [[Number(100 + row + column / 100, 2) for column in range(columns)] for row in range(rows)]
    return Table("n", "Numeri", [[Span("Tutte", columns=columns)], [f"C{column}" for column in range(columns)]], body)


def lines(count, prefix="r", note=None):
    return Table("t", f"Di {prefix}", [["Testata"]], [[f"{prefix}{row}"] for row in range(count)], note)


@pytest.fixture(scope="module")
def tables():
    files = Table("f", "File", [["File", "SHA-256"]], [["cartella/" * 12, CHECKSUM]])
    return assemble([Part("", [notebook(numbers(15, 4), numbers(11, 20), files, numbers(60, 2))])], ",", ())


@pytest.mark.parametrize(("index", "smallest"), [(0, 8), (1, 9.5), (2, 8)])
def test_wide_tables_fit_in_legible_type(tables, index, smallest):
    table = tables[index]
    fitted = fit(table)
    assert bands(table) == [table]
    assert sum(fitted.widths) <= style.TEXT_WIDTH + 0.01
    assert fitted.size >= smallest
    for cell in (cell for cell in table.rows[-1] if cell.value):
        room = fitted.widths[cell.column] - fitted.indents[cell.column] - 2 * fitted.padding
        assert text_width(plain(cell.text)) * fitted.size <= room


def test_table_too_wide_for_any_size_is_set_in_bands_that_repeat_the_first_column(tables):
    parts = bands(tables[3])
    headings = [[plain(cell.text) for cell in band.rows[1]] for band in parts]
    assert {own[0] for own in headings} == {"C0"}
    assert [name for own in headings for name in own[1:]] == [f"C{column}" for column in range(1, 60)]
    assert all(sum(fit(band).widths) <= style.TEXT_WIDTH + 0.01 for band in parts)
    assert [band.number for band in parts] == ["4"] + [""] * (len(parts) - 1)


def test_cell_taller_than_a_page_breaks():
    pdf = report(Table("t", "Alta", [["A"]], [["parola " * 1500], *[["x"]] * 4]), formats=["pdf"])["pdf"]
    assert sorted(page.count("parola") > 0 for page in pages(pdf)) == [False, False, True, True]


def test_checksum_is_copied_whole_from_the_pdf():
    pdf = report(Table("f", "File", [["A", "B"]], [[CHECKSUM[::-1], CHECKSUM]]), formats=["pdf"])["pdf"]
    assert CHECKSUM in squeezed(pages(pdf)[-1])


@pytest.fixture(scope="module")
def swept():
    """A heading, a short table and a long one, pushed a little further down the page each time."""
    contents = []
    for filled in range(22, 50):
        contents += [NEW_PAGE, lines(filled, "x"), Heading(2, "Titolo"), lines(4, "s"), lines(40, "l", "Nota")]
    return pages(report(*contents, formats=["pdf"])["pdf"])


def test_short_tables_stay_whole_with_their_heading_and_caption(swept):
    holding = [page for page in swept if re.search(r"\bs\d\b|Di s", page)]
    assert len(holding) == 28
    assert all(re.search(r"Titolo Tabella \d+ – Di s Testata s0 s1 s2 s3", page) for page in holding)


def test_long_tables_leave_no_lone_rows_or_captions(swept):
    counts = {len(re.findall(r"\bl\d+\b", page)) for page in swept}
    assert not counts & {1, 2, 38, 39}
    assert counts & set(range(3, 38))
    assert all("Di l Testata l0" in page for page in swept if "Di l" in page)
    assert all("l39 Nota" in page for page in swept if "Nota" in page)


def test_two_folded_tables_of_26_rows_share_a_page_and_never_break():
    folded = [replace(lines(26, prefix, "Nota"), small=True) for prefix in "ab"]
    last = pages(report(lines(35), *folded, formats=["pdf"])["pdf"])[-1]
    assert len(re.findall(r"\b[ab]\d+\b", last)) == 52


def test_a_number_stays_with_its_symbol_and_its_unit():
    assert tied("risulta kh = 0,12 g in categoria C (NTC 2018, § 7)").split(" ") == [
        "risulta",
        "kh\xa0=\xa00,12\xa0g",
        "in",
        "categoria\xa0C",
        "(NTC\xa02018,",
        "§\xa07)",
    ]


def test_contents_close_up_to_fit_one_page():
    pdf = report("# Capitolo\n\n## A\n\n## B\n\n## C\n\nTesto.\n\n" * 13, formats=["pdf"])["pdf"]
    assert "13.3 C" in pages(pdf)[1]


def test_figure_that_nearly_fits_shrinks_and_one_that_does_not_lets_the_text_pass(tmp_path):
    (tmp_path / "f.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 468 400"/>', encoding="utf-8")
    picture = figure(tmp_path / "f.svg", "Alta")
    contents = [lines(17), picture, NEW_PAGE, lines(26), picture, "Testo che segue.", "# Altro"]
    files = report(*contents, formats=["pdf", "docx"])
    _, _, first, second, third = pages(files["pdf"])
    assert "r16 Figura 1" in first
    assert "r25 Testo che segue." in second
    assert "Figura 2 – Alta 1 Altro" in third
    assert "r25 Testo che segue. Figura 2" in text(files, "docx")


def test_a_figure_passes_a_subheading_to_close_a_wide_gap(tmp_path):
    (tmp_path / "f.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 468 500"/>', encoding="utf-8")
    contents = ["# Uno", lines(24), figure(tmp_path / "f.svg", "Alta"), "## Dopo\n\nTesto."]
    *_, first, second = pages(report(*contents, formats=["pdf"])["pdf"])
    assert "r23 1.1 Dopo Testo." in first
    assert "Figura 1" in second


def test_signatures_are_never_alone_on_a_page():
    cover = Cover("Prova", signatures=(("Il geologo", "Chi firma"),))
    last = pages(report(lines(50), "Ultima frase.", formats=["pdf"], cover=cover)["pdf"])[-1]
    assert "r49" not in last
    assert "Ultima frase. Il geologo" in last


def test_cells_are_placed_past_those_merged_from_above():
    grid = arrange(Table("t", "", [], [[Span("a", rows=2), "b", "c"], ["d"]]))
    assert [(cell.column, cell.span.content) for cell in grid.rows[1]] == [(1, "d"), (2, None)]
