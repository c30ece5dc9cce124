"""The one tolerant table reader: CSV, TSV, pasted text or XLSX to rows of cells under their headings.

    fields = {"file": Field("File", "file|nome file"), "mw": Field("Mw", "mw|magnitudo")}
    for row in read_table(source, fields, required=["file"]).rows:
        name, magnitude = row["file"].text, row["mw"].optional_number()

A table with free headings is read through `table.columns`, as `row[column].text`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from rslkit.errors import InputError
from rslkit.readers import limits
from rslkit.readers.numbers import decimal_mark, to_number
from rslkit.readers.table.cells import Cell, Column, Quantity
from rslkit.readers.table.grid import SPACES, Grid, Line, Pasted, Source, Stored, read_grids
from rslkit.readers.table.headings import Field, Heading, parse_heading, unit_named
from rslkit.readers.table.lines import check_widths, is_comment, is_note, is_numbers, is_units, with_unit
from rslkit.readers.table.workbook import Merged, Numeral
from rslkit.readers.text import quoted

__all__ = [
    "Cell",
    "Column",
    "Field",
    "MissingColumnError",
    "Pasted",
    "Quantity",
    "Row",
    "Source",
    "Stored",
    "Table",
    "make_table",
    "read_numbers",
    "read_table",
    "read_tables",
]

Fields = Mapping[str, Field]


@dataclass(frozen=True)
class Row:
    """`row[key]` or `row[column]` is a cell: an empty one if the table lacks that column."""

    number: int
    texts: tuple[str, ...]
    grid: Grid
    keyed: Mapping[str, Column]

    def __getitem__(self, which: str | Column) -> Cell:
        column = which if isinstance(which, Column) else self.keyed.get(which)
        if column is None:
            return Cell("", self.grid, self.number, Column(-1, Heading(str(which), "")))
        return Cell(self.texts[column.index] if column.index < len(self.texts) else "", self.grid, self.number, column)

    def error(self, cause: str) -> InputError:
        return self.grid.error(cause, self.number)


@dataclass(frozen=True)
class Table:
    """`key in table` says whether it has a field's column."""

    grid: Grid
    titles: tuple[Line, ...]  # the lines above the headings
    heading_row: int
    columns: tuple[Column, ...]  # those that have a heading
    rows: tuple[Row, ...]

    @property
    def file(self) -> str:
        return self.grid.file

    def __contains__(self, key: str) -> bool:
        return bool(self.columns_of(key))

    def columns_of(self, key: str | None) -> list[Column]:
        return [column for column in self.columns if column.key == key]

    def title_over(self, column: Column) -> str:
        """The name of the group of columns that this one belongs to, where the line above names several."""
        cells = self.titles[-1][1] if self.titles else ()
        if sum(map(bool, cells)) < 2 or self.grid.separator == SPACES:
            return ""
        return next(filter(None, reversed(cells[: column.index + 1])), "")

    def error(self, cause: str, column: Column | None = None) -> InputError:
        """An error in the headings."""
        return self.grid.error(cause, self.heading_row, quoted(column.heading.text) if column else "")


class MissingColumnError(InputError):
    """No row has the headings that were asked for."""


def read_table(source: Source, fields: Fields | None = None, required: Sequence[str] = ()) -> Table:
    """The table that has the `required` keys of `fields`; "a|b" requires either. It has at least one row.

    A heading bears the first field that it matches. With nothing required, the headings are the first row that is
    about as wide as the rest.
    """
    first, *others = read_tables(source, fields or {}, required)
    if others:
        sheets = ", ".join(quoted(table.grid.sheet) for table in (first, *others))
        raise InputError(f"più fogli hanno una tabella adatta ({sheets}). Lasciarne visibile uno solo.", first.file)
    return first


def read_tables(source: Source, fields: Fields, required: Sequence[str]) -> Iterator[Table]:
    """As `read_table`, but one table for each sheet that has the headings."""
    misses = []
    found = False
    for grid in read_grids(source):
        position, columns = _find_headings(grid, fields, required)
        if missing := _missing(columns, required):
            rank = (len(missing), -sum(column.key is not None for column in columns))
            misses.append((rank, grid.fault or _missing_error(grid, position, columns, fields, missing[0])))
            continue
        found = True
        yield _table(grid, position, columns, fields, has_notes=len(required) > 1)
        if not grid.sheet:
            return
    if not found:
        raise min(misses, key=lambda miss: miss[0])[1]


def read_numbers(source: Source) -> Table | None:
    """A table that has no usable headings: the lines from the first that holds numbers alone, in columns "1", "2"..."""
    for grid in read_grids(source):
        lines = [(number, tuple(filter(None, cells))) for number, cells in grid.lines]
        start = next((i for i, (_, cells) in enumerate(lines[: limits.TITLE_ROWS]) if is_numbers(cells)), None)
        if start is None:
            continue
        if grid.fault:
            raise grid.fault
        above = lines[start - 1][1] if start else ()
        if len(above) == len(lines[start][1]) and above[0][0].isdigit():  # data with a typing error, not a title
            start -= 1
        body = [line for line in lines[start:] if not is_comment(line[1])]
        width = len(body[0][1])
        for number, cells in body:
            if len(cells) != width:
                raise grid.error(
                    f"ha {len(cells)} valori, ma le righe precedenti ne hanno {width}. Correggerla.", number
                )
        columns = [Column(index, Heading("", "")) for index in range(width)]
        return make_table(grid, columns, body, grid.lines[:start], body[0][0])
    return None


def _find_headings(grid: Grid, fields: Fields, required: Sequence[str]) -> tuple[int, list[Column]]:
    """The position and columns of the line that looks most like the headings."""
    lines = [cells for _, cells in grid.lines[: limits.TITLE_ROWS]]
    if not lines:
        raise grid.fault or grid.error("non contiene dati.")
    if not required:
        widths = [0 if is_comment(cells) else sum(map(bool, cells)) for cells in lines]
        position = next(i for i, width in enumerate(widths) if width > max(widths) / 2 or width == max(widths))
        return position, _columns(lines[position], fields)
    candidates = [_columns(cells, fields) for cells in lines]
    position = min(
        range(len(lines)),
        key=lambda i: (len(_missing(candidates[i], required)), -len({c.key for c in candidates[i]} - {None})),
    )
    return position, candidates[position]


def _columns(cells: Sequence[str], fields: Fields) -> list[Column]:
    columns = []
    for index, text in enumerate(cells):
        if text:
            heading = parse_heading(text) if to_number(text) is None else Heading(text, "")
            key = next((key for key, field in fields.items() if heading.name and field.matches(heading.name)), None)
            if key and heading.remark and fields[key].matches(heading.remark):  # "Spessore (H)"
                heading = replace(heading, remark="")
            columns.append(Column(index, heading, key))
    return columns


def _missing(columns: Sequence[Column], required: Sequence[str]) -> list[str]:
    keys = {column.key for column in columns}
    return [choice.split("|")[0] for choice in required if keys.isdisjoint(choice.split("|"))]


def _missing_error(grid: Grid, position: int, columns: Sequence[Column], fields: Fields, key: str) -> InputError:
    label = quoted(fields[key].label)
    if not any(column.key for column in columns):
        cause = f"non si trova la riga delle intestazioni. Scrivere sopra i dati i nomi delle colonne, tra cui {label}."
        return MissingColumnError(cause, grid.file)
    present = ", ".join(quoted(column.heading.text) for column in columns[:12])
    error = grid.error(
        f"manca la colonna {label} (ci sono {present}). Aggiungerla o correggerne il nome.", grid.lines[position][0]
    )
    return MissingColumnError(*error.args)


def _table(grid: Grid, position: int, columns: list[Column], fields: Fields, has_notes: bool) -> Table:
    if grid.fault:
        raise grid.fault
    number, headings = grid.lines[position]
    body = list(grid.lines[position + 1 :])
    repeated = {headings}
    units = tuple("" if isinstance(text, Merged) else text for text in body[0][1]) if body else ()
    if is_units(units) or (has_notes and _is_subheadings(units, fields)):
        repeated.add(body.pop(0)[1])
        if grid.separator == SPACES and len(units) != len(headings):
            raise grid.error("non si capisce a quali colonne vadano le unità. Scriverle accanto ai nomi.", number)
        known = {column.index for column in columns if column.key}
        columns = _columns([with_unit(*pair) for pair in zip_longest(headings, units, fillvalue="")], fields)
        if lost := next((column for column in columns if column.index in known and not column.key), None):
            cause = "le due righe dell'intestazione non concordano. Scrivere nome e unità una volta sola."
            raise grid.error(cause, number, quoted(lost.heading.text))
    body = [line for line in body if line[1] not in repeated and not is_comment(line[1])]
    while has_notes and body and is_note(body[-1][1]):
        body.pop()
    if not body:
        raise grid.error("sotto le intestazioni non ci sono dati. Aggiungere le righe della tabella.", number)
    check_widths(grid, headings, body)
    table = make_table(grid, columns, body, grid.lines[:position], number)
    for key, field in fields.items():
        if len(twins := table.columns_of(key)) > 1 and not field.repeats:
            names = " e ".join(quoted(column.heading.text) for column in twins[:2])
            raise table.error(f"le colonne {names} indicano la stessa cosa. Toglierne o rinominarne una.")
    return table


def make_table(
    grid: Grid, columns: Sequence[Column], body: Sequence[Line], titles: tuple[Line, ...] = (), heading_row: int = 0
) -> Table:
    """Put lines under columns, noting in each column which of "." and "," may set off thousands."""
    marks = [
        {
            decimal_mark(text)
            for _, cells in body
            for text in cells[c.index : c.index + 1]
            if not isinstance(text, Numeral)
        }
        for c in columns
    ]
    used = set().union(*marks)
    columns = [
        replace(column, foreign_marks="".join(m for m, other in (".,", ",.") if other in used and m not in own))
        for column, own in zip(columns, marks, strict=True)
    ]
    keyed = {column.key: column for column in reversed(columns) if column.key}
    return Table(grid, titles, heading_row, tuple(columns), tuple(Row(*line, grid, keyed) for line in body))


def _is_subheadings(cells: Sequence[str], fields: Fields) -> bool:
    """A second line of headings: "da" and "a" under "Profondità"."""
    columns = _columns(cells, fields)
    return len(columns) > 1 and all(column.key or unit_named(column.heading.text) for column in columns)
