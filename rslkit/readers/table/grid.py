"""A source as rows of text cells, before any of them is taken for a heading."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from os import PathLike
from pathlib import Path

from rslkit.errors import InputError
from rslkit.readers import limits
from rslkit.readers.table.workbook import read_sheets
from rslkit.readers.text import ZIP_SIGNATURE, check_size, decode, read_bytes, tidy

SPACES = " "
_WIDE_SPACES = "  "
_SEPARATORS = ("\t", ";", "|", ",", _WIDE_SPACES, SPACES)  # in order of preference
_DECLARED = re.compile(r'"?sep=([^\n"])"?[;,\t]*(?=\n)', re.IGNORECASE)
_RULE = re.compile(r"[-=_:+]*|```\w*")  # and the fence around a table copied from a chat or a manual
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+(?: [(\[][^()\[\]]{0,20}[)\]])?)')  # "Vs (m/s)" is one cell
_END = "\x00"  # a last line, which a quotation mark left open swallows


@dataclass(frozen=True)
class Pasted:
    """Text that comes from the clipboard, not from a file."""

    text: str
    name: str = "testo incollato"


@dataclass(frozen=True)
class Stored:
    """A file already in memory, such as a member of a zip."""

    data: bytes
    name: str


Source = str | PathLike[str] | Pasted | Stored
Line = tuple[int, tuple[str, ...]]  # the number that an editor shows, and the cells


@dataclass(frozen=True)
class Grid:
    """The filled rows of a sheet, or of a text cut at one separator."""

    file: str
    lines: tuple[Line, ...]
    separator: str = ""
    sheet: str = ""  # named only where the workbook has several
    fault: InputError | None = None  # why the lines stop early; to be raised if this is the grid to read

    def error(self, cause: str, row: int | None = None, column: str = "") -> InputError:
        place = [self.sheet and f"foglio «{self.sheet}»", row and f"riga {row}", column and f"colonna {column}"]
        return InputError(cause, self.file, ", ".join(part for part in place if part))


def read_grids(source: Source) -> Iterator[Grid]:
    """A workbook's sheets, or a text cut at each separator that it holds, the likeliest first. At least one."""
    if not isinstance(source, Pasted | Stored):
        source = Stored(read_bytes(source, limits.TABLE_BYTES), Path(source).name)
    file = source.name
    check_size(len(source.text if isinstance(source, Pasted) else source.data), limits.TABLE_BYTES, file)
    grids: Iterable[Grid]
    if isinstance(source, Pasted):
        grids = _text_grids(tidy(source.text), file)
    elif source.data.startswith(ZIP_SIGNATURE):
        sheets = read_sheets(source.data, file)
        grids = (Grid(file, tuple(rows), sheet=name if len(sheets) > 1 else "") for name, rows in sheets.items())
    else:
        grids = _text_grids(decode(source.data, file), file)
    empty = True
    for grid in grids:
        if grid.lines or grid.fault:
            empty = False
            yield grid
    if empty:
        raise InputError("non contiene dati. Controllare di avere salvato o incollato la tabella.", file)


def _text_grids(text: str, file: str) -> Iterator[Grid]:
    filled = len(text.rstrip("\n\t ;,"))  # a spreadsheet may save a million empty rows
    text = text[:filled] + text[filled:].partition("\n")[0]
    if text.count("\n") >= limits.ROWS:
        raise InputError(f"ha più di {limits.ROWS} righe, il limite per una tabella. Ridurla ai dati utili.", file)
    if declared := _DECLARED.match(text):
        yield _cut(text[declared.end() :], declared[1], file)
        return
    sample = "".join(islice(io.StringIO(text), 2 * limits.TITLE_ROWS))[:100_000]
    agreement = {mark: _agreement(_cut(sample, mark, file)) for mark in _SEPARATORS if mark in sample}
    for separator in sorted(filter(agreement.get, agreement), key=lambda mark: -agreement[mark]):
        yield _cut(text, separator, file)
    if not any(agreement.values()):
        yield _cut(text, next(iter(agreement), ";"), file)
    elif not any(agreement.get(mark) for mark in "\t;|,"):
        yield _cut(text, ";", file)  # one column, whose cells hold spaces


def _agreement(grid: Grid) -> int:
    """How many lines share the commonest number of cells, one apart."""
    return max(Counter(len(cells) for _, cells in grid.lines if len(cells) > 1).values(), default=0)


def _cut(text: str, separator: str, file: str) -> Grid:
    lines: list[Line] = []
    fault = None
    try:
        for number, raw in _spaced(text, separator) if separator.startswith(SPACES) else _delimited(text, separator):
            if any(raw[limits.COLUMNS :]):
                cause = f"ha più di {limits.COLUMNS} colonne, il limite per una tabella. Ridurla ai dati utili."
                raise InputError(cause, place=f"riga {number}")
            cells = tuple(cell.strip() for cell in raw[: limits.COLUMNS])
            if not _RULE.fullmatch("".join(cells)):
                lines.append((number, cells))
    except InputError as error:
        fault = InputError(error.cause, file, error.place)
    return Grid(file, tuple(lines), SPACES if separator == _WIDE_SPACES else separator, fault=fault)


def _spaced(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.split("\n"), 1):
        if separator == _WIDE_SPACES:
            yield number, re.split(r"\s{2,}|\t", line.strip(), maxsplit=limits.COLUMNS)
        else:
            yield number, [word[2] or word[1] for word in islice(_WORD.finditer(line), limits.COLUMNS + 1)]


def _delimited(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if reader.line_num > number and any(_swallows_rows(cell, separator, len(cells)) for cell in cells):
                cause = 'le virgolette (") aperte qui non si chiudono nella stessa cella. Toglierle o chiuderle.'
                raise InputError(cause, place=f"riga {number}")
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        cause = 'una cella è troppo lunga, forse per delle virgolette (") non chiuse. Correggerla.'
        raise InputError(cause, place=f"riga {number}") from None


def _swallows_rows(cell: str, separator: str, width: int) -> bool:
    return cell.endswith(_END) or ("\n" in cell and cell.count(separator) >= max(width - 1, 1))
