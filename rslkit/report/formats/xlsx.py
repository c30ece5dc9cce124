"""Every table of the report in one spreadsheet: numbers as numbers, and text never a formula."""

import io
import math
import re
from typing import Any

from rslkit.report import style
from rslkit.report.assembly.tree import Block, Cell, Tabular, descend, plain
from rslkit.report.display.grid import SIDES
from rslkit.report.formats.archive import pack, unpack
from rslkit.report.formats.fitting import alignment

_FIRST_ROW = 3  # under the caption
_NARROWEST, _WIDEST = 10, 70  # characters


def to_xlsx(blocks: list[Block]) -> bytes:
    """An index, then one sheet for each table, numbered as in the report."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.worksheet.hyperlink import Hyperlink

    book = Workbook()
    book.properties.creator = "rslkit"
    index = book.worksheets[0]
    index.title = "Indice"
    index.column_dimensions["A"].width, index.column_dimensions["B"].width = 24, 120
    for column, heading in enumerate(("Foglio", "Contenuto"), 1):
        _text(index.cell(1, column), heading).font = Font(name="Calibri", size=11, bold=True)
    unnumbered = 0
    styles: dict[tuple[object, ...], str] = {}
    for row, table in enumerate((block for block in descend(blocks) if isinstance(block, Tabular)), 2):
        unnumbered += not table.number
        sheet = book.create_sheet(f"Tabella {table.number}" if table.number else f"Senza numero {unnumbered}")
        _fill(sheet, table, styles)
        link = _text(index.cell(row, 1), sheet.title)
        link.hyperlink = Hyperlink(link.coordinate, location=f"'{sheet.title}'!A1")
        link.style = "Hyperlink"
        _text(index.cell(row, 2), plain(table.caption))
    stream = io.BytesIO()
    book.save(stream)
    files = unpack(stream.getvalue())
    files["docProps/core.xml"] = re.sub(rb"<dcterms:(\w+).*?</dcterms:\1>", b"", files["docProps/core.xml"])
    return pack(files)


def _fill(sheet: Any, table: Tabular, styles: dict[tuple[object, ...], str]) -> None:
    from openpyxl.utils import get_column_letter

    _text(sheet["A1"], " – ".join(filter(None, (sheet.title, plain(table.caption))))).style = "Headline 4"
    widths = [_NARROWEST] * len(table.align)
    for index, row in enumerate(table.rows):
        heading = index < table.header
        for cell in row:
            target = sheet.cell(_FIRST_ROW + index, cell.column + 1)
            text = plain(cell.text)
            if cell.value and cell.value.value is not None and math.isfinite(cell.value.value):
                target.value = cell.value.value
            elif text:
                _text(target, text)
            target.style = _style(sheet.parent, styles, cell, heading, alignment(table, cell, heading))
            if cell.columns == 1:
                widths[cell.column] = max(widths[cell.column], *(len(line) + 3 for line in text.split("\n")))
            if cell.columns * cell.rows > 1:
                sheet.merge_cells(f"{target.coordinate}:{target.offset(cell.rows - 1, cell.columns - 1).coordinate}")
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST)
    if table.note:
        _text(sheet.cell(_FIRST_ROW + len(table.rows) + 1, 1), plain(table.note))
    sheet.freeze_panes = f"A{_FIRST_ROW + table.header}"


def _style(book: Any, styles: dict[tuple[object, ...], str], cell: Cell, heading: bool, align: str) -> str:
    """The name of the style for such a cell, made once: styling cells one by one is most of openpyxl's time."""
    decimals = max(cell.value.decimals, 0) if cell.value else None
    key = (heading, cell.strong, cell.shaded, align, decimals)
    if key not in styles:
        from openpyxl.styles import Alignment, Font, NamedStyle, PatternFill

        named = NamedStyle(
            f"Relazione {len(styles) + 1}",
            font=Font(name="Calibri", size=11, bold=heading or cell.strong),
            alignment=Alignment(horizontal=SIDES[align], vertical="center", wrap_text=decimals is None),
            number_format="General" if decimals is None else f"{0:.{decimals}f}",
        )
        if heading or cell.shaded:
            named.fill = PatternFill("solid", fgColor=(style.HEADING_FILL if heading else style.SHADED_FILL)[1:])
        book.add_named_style(named)
        styles[key] = named.name
    return styles[key]


def _text(cell: Any, text: str) -> Any:
    cell.value = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)  # Excel's own escape for any character
    cell.data_type = "s"
    return cell
