"""A long text of numbers cut into columns, with the lines above them. The table reader is for short tables."""

import re
from dataclasses import dataclass
from itertools import chain

from rslkit.errors import InputError
from rslkit.readers.numbers import to_number
from rslkit.readers.records import limits
from rslkit.readers.records.trace import NotARecordError, numbers
from rslkit.readers.table.headings import unit_named
from rslkit.readers.text import quoted
from rslkit.units import Array

_TITLE_LINES = 200
_WIDEST_LINE = 2_000
_PADDING = ' \t;,|"'
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\xa0": " "})
_NUMERIC = re.compile(r'[-+.,;|"\s\deE]*\d[.,;|"\s]*', re.ASCII)
_OPENING = re.compile(r" *[-+]?(?:\d+,(?=\d+(?:[eE][-+]?\d+)? *[;\t]))?[\d.]+(?:[eE][-+]?\d+)? *([;\t,])")
_FAILED = re.compile(r"[-+]?(?:nan|inf(?:inity)?)|n/?[ad]|#[A-Z/0]+[!?]|#N/[AD]", re.IGNORECASE)
_HEADING = re.compile(r"[^\s(\[]+(?: ?[(\[][^()\[\]]{0,20}[)\]])?|[(\[][^()\[\]]{0,20}[)\]]")


@dataclass(frozen=True, eq=False)
class Layout:
    titles: str  # every line above the numbers
    headings: list[str]  # one for each column, or none
    table: Array
    line_numbers: list[int]  # one for each row


def lay_out(text: str) -> Layout:
    text = text.rstrip(_PADDING.replace('"', "\n"))
    lines = (text if text.isascii() else text.translate(_TYPOGRAPHY)).split("\n")
    first = _first_row(lines)
    filled = [
        (number, line)
        for number, line in enumerate(lines[first:], first + 1)
        if line.strip(_PADDING) and not line.startswith(("# ", "##"))
    ]
    separator = _separator([line for _, line in filled[:50] + filled[-50:]])
    if len(_cells(lines[first], separator)) > limits.COLUMNS:
        raise NotARecordError(f"una tabella di oltre {limits.COLUMNS} colonne")
    rows = [_cells(line, separator) for _, line in filled]
    sample = [list(enumerate(row)) for row in rows[:3]]
    used = sorted({index for row in sample for index, cell in row if to_number(cell) is not None})
    if not used:
        raise _bad_row(rows, filled)
    if first and _is_damaged_row(_cells(lines[first - 1], separator), used):
        raise _row_error(first, lines[first - 1])
    if any(len(row) != len(used) for row in rows):
        width = max(index for row in sample for index, cell in row if cell) + 1
        rows = [_used_cells(row, used, width, *line) for row, line in zip(rows, filled, strict=True)]
    try:
        table = numbers([cell.replace(",", ".") for cell in chain.from_iterable(rows)]).reshape(-1, len(used))
    except ValueError:
        raise _bad_row(rows, filled) from None
    above = [line.lstrip("#%! ") for line in lines[:first] if line.strip(_PADDING + "-=")]
    return Layout("\n".join(above), _headings(above, separator, used), table, [number for number, _ in filled])


def _first_row(lines: list[str]) -> int:
    """The first line of numbers alone, or of three that open with a number and go on with other columns."""
    lines = [line if len(line) <= _WIDEST_LINE else "" for line in lines[:_TITLE_LINES]]
    for index, line in enumerate(lines):
        openings = [match[1] for one in lines[index : index + 3] if (match := _OPENING.match(one))]
        if _NUMERIC.fullmatch(line) or (len(openings) == 3 and len(set(openings)) == 1):
            return index
    raise NotARecordError("un testo senza colonne di numeri")


def _is_damaged_row(cells: list[str], used: list[int]) -> bool:
    """Whether the line above the numbers is one of their rows, which must not pass for a title."""
    if len(cells) != used[-1] + 1:
        return False
    decimal = to_number(cells[-1]) is not None and not cells[-1].isdigit()  # "Kobe 1995" is a title
    return decimal or any(map(_FAILED.fullmatch, cells))


def _separator(lines: list[str]) -> str | None:
    """None for spaces. A comma that stands alone between digits is a decimal mark."""
    sample = "\n".join(line.strip(" ")[:_WIDEST_LINE] for line in lines)
    for mark in ";|\t":
        if all(mark in line for line in lines[:2]):
            return mark
    quoted_cells = re.search(r'",|,"', sample)
    return "," if "," in sample and ("." in sample or quoted_cells or re.search(r", |,[-+]", sample)) else None


def _cells(line: str, separator: str | None) -> list[str]:
    if len(line) > _WIDEST_LINE:
        return [line]
    if '"' in line:
        if separator == ",":
            line = re.sub(r'"[^"]*"', lambda cell: cell[0].replace(",", "."), line)
        line = line.replace('"', "")
    return [cell.strip() for cell in line.split(separator)]


def _used_cells(row: list[str], used: list[int], width: int, number: int, line: str) -> list[str]:
    if any(row[width:]) or len(row) <= used[-1] or not all(row[index] for index in used):
        raise InputError(
            f"{quoted(line)} non ha un valore per ciascuna colonna ({len(used)}): la riga è troncata o estranea. "
            "Correggerla o toglierla.",
            place=f"riga {number}",
        )
    return [row[index] for index in used]


def _bad_row(rows: list[list[str]], lines: list[tuple[int, str]]) -> InputError:
    for row, (number, line) in zip(rows, lines, strict=True):
        if any(to_number(cell) is None or not re.fullmatch(r"[-+\d]*[.,]?[-+\deE]*", cell) for cell in row):
            return _row_error(number, line)
    return InputError("contiene valori che non sono numeri. Lasciare solo tempi e accelerazioni.")


def _row_error(number: int, line: str) -> InputError:
    cause = f"{quoted(line)} non è una riga di numeri. Correggerla, senza separatori delle migliaia, o toglierla."
    return InputError(cause, place=f"riga {number}")


def _headings(above: list[str], separator: str | None, used: list[int]) -> list[str]:
    """The last line above the numbers, joined to the one before if it holds only units."""

    def cut(line: str) -> list[str]:
        if separator and separator in line:
            cells = _cells(line, separator)
            return [cells[index] for index in used] if len(cells) > used[-1] else []
        if len(used) == 1:
            return [] if re.search("[=:]", line) else [line.strip(_PADDING)]
        wide = re.split(r"\s{2,}|[\t,;]", line.strip())
        return next((cells for cells in (wide, _HEADING.findall(line)) if len(cells) == len(used)), [])

    cells = cut(above[-1][:_WIDEST_LINE]) if above else []
    if cells and len(above) > 1 and all(map(unit_named, cells)) and (names := cut(above[-2][:_WIDEST_LINE])):
        return [f"{name} ({unit.strip('()[]')})" for name, unit in zip(names, cells, strict=True)]
    return cells
