"""A table of layers being edited: the file's own columns and cells, with its titles, units and remarks around them."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from rslkit.errors import InputError
from rslkit.readers import limits
from rslkit.readers.profile import FIELDS
from rslkit.readers.table import MissingColumnError, Pasted, Stored, read_table
from rslkit.readers.text import decode, quoted, tidy

REQUIRED = {"thickness": "Spessore (m)", "vs": "Vs (m/s)", "weight": "Peso di volume (kN/m³)"}
OPTIONAL = {"curve": "Curva", "damping": "Smorzamento (%)", "description": "Descrizione"}

_NUMERIC = {"thickness", "depth", "top", "bottom", "vs", "weight", "density", "damping", "pi", "ocr"}
_DECIMAL = re.compile(r"-?\d+([.,])\d+")


@dataclass
class LayerTable:
    """`lines` follow the headings: a list is a layer, a text is a line kept as it was.

    The columns from `own` on are offered to the user, and written only once they hold something. A table that is not
    `rewritable` came from a workbook, or from text aligned by spaces, which its `text` must not replace.
    """

    headings: list[str] = field(default_factory=lambda: [*REQUIRED.values(), *OPTIONAL.values()])
    keys: list[str | None] = field(default_factory=lambda: [*REQUIRED, *OPTIONAL])
    lines: list[str | list[str]] = field(default_factory=lambda: [[""] * 6 for _ in range(3)])
    titles: list[str] = field(default_factory=list)
    own: int = 6
    separator: str = ";"
    mark: str = ","
    rewritable: bool = True

    @property
    def rows(self) -> list[list[str]]:
        return [line for line in self.lines if isinstance(line, list)]

    @property
    def text(self) -> str:
        return "".join(f"{text}\n" for _, text in self._written())

    def set(self, row: int, column: int, text: str) -> None:
        """Either decimal mark is written as the table's."""
        text = text.strip()
        numeric = self.keys[column] in _NUMERIC and _DECIMAL.fullmatch(text)
        self.rows[row][column] = re.sub("[.,]", self.mark, text) if numeric else text

    def insert(self, row: int) -> None:
        rows = self.rows
        if len(rows) >= limits.LAYERS:
            raise InputError(f"un profilo ha al più {limits.LAYERS} strati.")
        position = self._position(row) if row < len(rows) else self._position(len(rows) - 1) + 1
        self.lines.insert(position, [""] * len(self.headings))

    def remove(self, row: int) -> None:
        if len(self.rows) == 1:
            self.insert(1)
        del self.lines[self._position(row)]

    def paste(self, row: int, column: int, text: str) -> None:
        """As a spreadsheet would, from that cell down and to the right."""
        block = pasted_cells(text)
        if column + max(map(len, block)) > len(self.headings):
            raise InputError("le colonne incollate escono dalla tabella. Copiare anche la riga delle intestazioni.")
        if row + len(block) > limits.LAYERS:
            raise InputError(f"un profilo ha al più {limits.LAYERS} strati.")
        for down, cells in enumerate(block, row):
            if down == len(self.rows):
                self.insert(down)
            for across, cell in enumerate(cells, column):
                self.set(down, across, cell)

    def locate(self, place: str, numbers: Sequence[int] = ()) -> tuple[int, int] | None:
        """The row and column (-1 for none) of a reader's error. `numbers` are the rows' in the file, if not `text`."""
        line = re.search(r"riga (\d+)", place)
        numbers = list(numbers or self._numbers())
        if line is None or int(line[1]) not in numbers:
            return None
        named = re.search("colonna «(.*)", place)
        columns = (
            i for i, text in enumerate(self.headings) if text and named and named[1].startswith(quoted(text)[1:-1])
        )
        return numbers.index(int(line[1])), max(columns, key=lambda i: len(self.headings[i]), default=-1)

    def _position(self, row: int) -> int:
        return [index for index, line in enumerate(self.lines) if isinstance(line, list)][row]

    def _numbers(self) -> Iterator[int]:
        number = 1
        for is_row, text in self._written():
            if is_row:
                yield number
            number += 1 + text.count("\n")

    def _written(self) -> Iterator[tuple[bool, str]]:
        rows = self.rows
        kept = [i for i in range(len(self.headings)) if i < self.own or any(row[i] for row in rows)]
        for line in (*self.titles, self.headings, *self.lines):
            text = line if isinstance(line, str) else _joined([line[i] for i in kept], self.separator)
            yield isinstance(line, list) and line is not self.headings, text


def read_layers(source: Stored | Pasted) -> tuple[LayerTable, list[int]]:
    """The table, and the number that each of its rows has in the source."""
    found = read_table(source, FIELDS, ["thickness|depth|top|bottom", "vs"])
    grid, numbers = found.grid, [row.number for row in found.rows]
    cells = {number: list(texts) for number, texts in grid.lines}
    width = max(i + 1 for number in (found.heading_row, *numbers) for i, text in enumerate(cells[number]) if text)
    known = {column.index: column.key for column in found.columns}
    keys = [known.get(index) for index in range(width)]
    present = {*keys, *["weight"] * ("density" in keys), *["description"] * ("material" in keys)}
    offered = {key: text for key, text in {"weight": REQUIRED["weight"], **OPTIONAL}.items() if key not in present}

    def padded(number: int) -> list[str]:
        return [*map(str, cells[number][:width]), *[""] * (width + len(offered) - len(cells[number][:width]))]

    table = LayerTable([*padded(found.heading_row)[:width], *offered.values()], [*keys, *offered], [], own=width)
    if isinstance(source, Stored) and grid.separator in ("\t", ";", ","):
        table.separator = grid.separator
        decimals = (_DECIMAL.fullmatch(cell) for number in numbers for cell in cells[number])
        table.mark = next((match[1] for match in decimals if match), "." if grid.separator == "," else ",")
        others = dict(enumerate(decode(source.data, source.name).rstrip("\n").split("\n"), 1))
        for number in (found.heading_row, *numbers):  # a cell may run over several lines
            for further in range("".join(cells[number]).count("\n")):
                others.pop(number + 1 + further, None)
    else:
        table.rewritable = False
        others = {number: _joined(texts, table.separator) for number, texts in cells.items()}
    for number, text in others.items():
        if number < found.heading_row:
            table.titles.append(text)
        elif number > found.heading_row:
            table.lines.append(padded(number) if number in numbers else text)
    if not grid.separator:  # a workbook's numbers have a decimal point, whatever its author sees
        for row, texts in enumerate(table.rows):
            for column, text in enumerate(texts):
                table.set(row, column, text)
    return table, numbers


def pasted_table(text: str) -> LayerTable | None:
    """None for cells with no row of headings."""
    try:
        return read_layers(Pasted(text))[0]
    except MissingColumnError:
        return None


def pasted_cells(text: str) -> list[list[str]]:
    try:
        block = list(csv.reader(io.StringIO(tidy(text).rstrip("\n\t ")), delimiter="\t"))
    except csv.Error:
        raise InputError("il testo incollato non è una tabella.") from None
    for cells in block:
        while len(cells) > len(OPTIONAL) + len(REQUIRED) and not cells[-1]:
            cells.pop()
    width = max(map(len, block), default=0)
    return [cells + [""] * (max(width, 1) - len(cells)) for cells in block or [[]]]


def _joined(cells: Sequence[str], separator: str) -> str:
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator="\n").writerow(cells)
    return stream.getvalue()[:-1]
