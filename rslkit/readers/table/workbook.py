"""The sheets of an XLSX workbook as text, each cell as its author sees it but unrounded."""

import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from functools import cache
from typing import Any

from rslkit.errors import InputError
from rslkit.readers import limits
from rslkit.readers.numbers import to_number, to_range
from rslkit.readers.text import check_size, tidy
from rslkit.units import PERCENT

Sheet = list[tuple[int, tuple[str, ...]]]

_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].')  # in a number format, where a % sign does not scale the value


class Numeral(str):
    """The text of a numeric cell, whose point is known to be decimal."""


class Merged(Numeral):
    """The text of a merged cell, repeated in the other cells that it covers."""


def read_sheets(data: bytes, file: str) -> dict[str, Sheet]:
    """The filled rows, with their numbers, of each visible sheet that has any."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which do not matter here
            _check_archive(data, file)
            return _read(data, file)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook raises anything, from zlib, the XML parser or openpyxl
        raise InputError("la cartella di lavoro è danneggiata. Aprirla in Excel e salvarla di nuovo.", file) from error


def _check_archive(data: bytes, file: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
    names = {member.filename for member in members}
    if not any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in names):
        kind = "un documento di LibreOffice (.ods)" if "content.xml" in names else "un archivio o un documento"
        raise InputError(f"è {kind}, non una cartella di lavoro .xlsx. Salvare la tabella come .xlsx o CSV.", file)
    check_size(sum(member.file_size for member in members), limits.WORKBOOK_UNZIPPED_BYTES, file)


def _read(data: bytes, file: str) -> dict[str, Sheet]:
    from openpyxl import load_workbook

    values = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    if len(values.worksheets) > limits.SHEETS:
        raise InputError(f"ha più di {limits.SHEETS} fogli. Copiare la tabella in un file a parte.", file)
    formulas = cache(lambda: load_workbook(io.BytesIO(data), read_only=True))
    sheets = {}
    for sheet in values.worksheets:
        if sheet.sheet_state != "visible":
            continue
        with sheet._get_source() as stream:  # a read-only sheet tells neither its true size nor its merged cells
            xml = stream.read()
        if xml.count(b"<row", 0, max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), 0)) > limits.ROWS:
            raise _too_large(sheet.title, file)
        if rows := _rows(sheet, formulas()[sheet.title] if _FORMULA.search(xml) else None, file):
            sheets[sheet.title] = _unmerged(rows, _MERGED.findall(xml), file)
    return sheets


def _too_large(sheet: str, file: str) -> InputError:
    cause = f"supera il limite di {limits.ROWS} righe o di {limits.COLUMNS} colonne. Ridurlo ai dati utili."
    return InputError(cause, file, f"foglio «{sheet}»")


def _unmerged(rows: Sheet, ranges: list[bytes], file: str) -> Sheet:
    """A merged cell holds for every row that it spans and, unless it is a title, for every column."""
    from openpyxl.utils import range_boundaries

    cells = {number: list(texts) for number, texts in rows}
    numbers = list(cells)
    budget = limits.MERGED_CELLS
    for reference in ranges:
        left, top, right, bottom = range_boundaries(reference.decode())
        text = "".join(cells.get(top, [])[left - 1 : left])
        if not text:
            continue
        right = min(right, limits.COLUMNS) if to_number(text) is not None or to_range(text) else left
        spanned = numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        if (budget := budget - len(spanned) * (right - left + 1)) < 0:
            raise InputError(f"ha più di {limits.MERGED_CELLS} celle unite, il limite. Separarle.", file)
        for number in spanned:
            texts = cells[number]
            texts += [""] * (right - len(texts))
            texts[left - 1 : right] = [own or Merged(text) for own in texts[left - 1 : right]]
    return [(number, tuple(texts)) for number, texts in cells.items()]


def _rows(values: Any, formulas: Any, file: str) -> Sheet:
    too_large = _too_large(values.title, file)
    for sheet in filter(None, (values, formulas)):
        sheet.reset_dimensions()  # some programs state them wrongly
    rows: Sheet = []
    pairs = (
        zip(values.iter_rows(), formulas.iter_rows(), strict=True) if formulas else ((r, r) for r in values.iter_rows())
    )
    for number, (cells, sources) in enumerate(pairs, 1):
        if number > 2**20:  # more than a spreadsheet holds
            raise too_large
        filled = {}
        for cell, source in zip(cells, sources, strict=True):
            if cell.value is not None and (text := _text(cell)):
                filled[cell.column] = text
            elif source.data_type == "f" and cell.data_type == "n":
                raise InputError(
                    "la formula non è mai stata calcolata. Aprire il file in Excel e salvarlo di nuovo.",
                    file,
                    f"foglio «{values.title}», cella {source.coordinate}",
                )
        if filled:
            if number > limits.ROWS or max(filled) > limits.COLUMNS:
                raise too_large
            rows.append((number, tuple(filled.get(column, "") for column in range(1, max(filled) + 1))))
    return rows


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        if "%" in _LITERALS.sub("", cell.number_format or ""):
            return Numeral(f"{value * PERCENT:.15g}%")
        return Numeral(repr(value).removesuffix(".0"))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return tidy(str(value)).strip()
