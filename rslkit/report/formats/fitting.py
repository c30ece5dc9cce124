"""The type size and column widths that fit a table to the page, the same in every format. Lengths are in points."""

import math
import re
from dataclasses import dataclass, replace
from itertools import pairwise

from rslkit.report import style
from rslkit.report.assembly.tree import Cell, Inlines, Tabular, plain
from rslkit.report.formats.glyphs import text_width

SIZES = (9.5, 9.0, 8.5, 8.0, 7.5, 7.0, 6.5, 6.0)
LONG_WORD = 24  # characters: file names and checksums may break anywhere

_SMALL = 8.5
_BAND_SIZE = 8.0
_SMALLEST_TO_AVOID_WRAPPING = 8.5
_PADDING = 0.35  # em, on each side of a cell
_SLACK = 0.15  # em: Word and browsers measure a little differently
_WRAPPED_TEXT = 13.0  # em: a column of sentences is not made narrower than this while the type can shrink
_NARROWEST = 0.62  # of the text's width
_WHOLE_HEIGHT = 350.0  # a taller table may break across pages
_MANY_ROWS = 15  # a longer table has closer rows, so that two of 26 share a page
_ROW_PADDING = {False: 0.42, True: 0.33}  # em, above and below, by whether the rows are close
_TALL_ROW = 150.0
_SCRIPT, _MATHS = 0.75, 1.25  # widths relative to plain text


@dataclass(frozen=True)
class Fit:
    """`indents` centres each column of right-aligned numbers under its heading. A `whole` table stays on one page."""

    size: float
    widths: list[float]
    indents: list[float]
    whole: bool
    tall_rows: bool  # which must themselves be free to break
    close_rows: bool

    @property
    def padding(self) -> float:
        return _PADDING * self.size

    @property
    def row_padding(self) -> float:
        return _ROW_PADDING[self.close_rows] * self.size


def fit(table: Tabular) -> Fit:
    measured = [
        (cell, index < table.header, *_measure(cell.text, cell.strong or index < table.header))
        for index, row in enumerate(table.rows)
        for cell in row
    ]
    count = len(table.align)
    least = _columns(count, [(cell, word) for cell, _, word, _ in measured])
    fair = _columns(
        count, [(cell, max(word, min(line / (3 if head else 1), _WRAPPED_TEXT))) for cell, head, word, line in measured]
    )
    body = _columns(count, [(cell, max(word, line / (2 if head else 1))) for cell, head, word, line in measured])
    full = _columns(count, [(cell, line) for cell, _, _, line in measured])
    sizes = [size for size in SIZES if size <= _SMALL or not table.small]
    size = next(
        (
            size
            for need, smallest in ((body, _SMALLEST_TO_AVOID_WRAPPING), (fair, 8.0), (least, 0.0))
            for size in sizes
            if size >= smallest and sum(need) * size <= style.TEXT_WIDTH
        ),
        sizes[-1],
    )
    widths = [width * size for width in _share([least, fair, body, full], style.TEXT_WIDTH / size)]
    numbers = _columns(count, [(cell, line) for cell, head, _, line in measured if not head and cell.columns == 1])
    indents = [
        max(width - number * size, 0) / 2 if align in "rn" else 0.0
        for width, number, align in zip(widths, numbers, table.align, strict=True)
    ]
    lines = {
        id(cell): _line_count(cell, sum(widths[cell.column : cell.column + cell.columns]) / size) / cell.rows
        for cell, *_ in measured
    }
    close = len(table.rows) > _MANY_ROWS
    padding = size * _ROW_PADDING[close]
    heights = [2 * padding + size * (1.1 * max([1, *(lines[id(cell)] for cell in row)]) - 0.45) for row in table.rows]
    return Fit(size, widths, indents, sum(heights) <= _WHOLE_HEIGHT, max(heights, default=0) > _TALL_ROW, close)


def bands(table: Tabular) -> list[Tabular]:
    """The table itself or, if it is too wide at any size, groups of its columns that each repeat the first."""
    words = [(cell, _measure(cell.text, True)[0]) for row in table.rows for cell in row]
    first, *others = _columns(len(table.align), words)
    if (first + sum(others)) * SIZES[-1] <= style.TEXT_WIDTH:
        return [table]
    groups, used = [[0]], first
    for column, width in enumerate(others, 1):
        if (used + width) * _BAND_SIZE > style.TEXT_WIDTH and len(groups[-1]) > 1:
            groups.append([0])
            used = first
        groups[-1].append(column)
        used += width
    return [
        replace(
            table,
            rows=[[own for cell in row if (own := _clipped(cell, group))] for row in table.rows],
            align="".join(table.align[column] for column in group),
            number="" if index else table.number,
            anchor=f"{table.anchor}_{index}" if index else table.anchor,
            note=table.note if group is groups[-1] else [],
        )
        for index, group in enumerate(groups)
    ]


def _clipped(cell: Cell, group: list[int]) -> Cell | None:
    kept = [index for index, column in enumerate(group) if cell.column <= column < cell.column + cell.columns]
    return replace(cell, column=kept[0], columns=len(kept)) if kept else None


def alignment(table: Tabular, cell: Cell, heading: bool) -> str:
    """One of "lcrn" for this cell."""
    own = table.align[cell.column]
    if heading:
        return "l" if own == "l" and cell.columns == 1 else "c"
    return own if cell.columns == 1 or own == "l" else "c"


def _measure(text: Inlines, bold: bool) -> tuple[float, float]:
    """The widths, in ems, of the longest word and of the longest line."""
    word = line = longest_word = longest_line = 0.0
    for item in text:
        scale = {"Subscript": _SCRIPT, "Superscript": _SCRIPT, "Math": _MATHS, "Code": _MATHS}.get(item["t"], 1.0)
        characters = plain(item)
        for token in [characters] if item["t"] == "Math" else re.split(r"([ \n])", characters):
            width = text_width(token, bold or item["t"] == "Strong") * scale
            unbroken = width / 2 if len(token) > LONG_WORD and item["t"] != "Math" else width
            word = 0 if token in (" ", "\n") else word + min(unbroken, 1.5 * _WRAPPED_TEXT)
            line = 0 if token == "\n" else line + width
            longest_word, longest_line = max(longest_word, word), max(longest_line, line)
    return longest_word, longest_line


def _line_count(cell: Cell, width: float) -> int:
    return sum(math.ceil(text_width(line) / width) or 1 for line in plain(cell.text).split("\n"))


def _columns(count: int, needs: list[tuple[Cell, float]]) -> list[float]:
    margin = 2 * _PADDING + _SLACK
    widths = [margin] * count
    for cell, need in sorted(needs, key=lambda pair: pair[0].columns):
        covered = range(cell.column, cell.column + cell.columns)
        lacking = need + margin - sum(widths[column] for column in covered)
        for column in covered:
            widths[column] += max(lacking, 0) / cell.columns
    return widths


def _share(steps: list[list[float]], room: float) -> list[float]:
    """Widen the columns through each step in turn, as far as there is room."""
    for index in range(1, len(steps)):
        steps[index] = list(map(max, steps[index - 1], steps[index]))
    for narrow, wide in pairwise(steps):
        if sum(wide) > room:
            part = max(room - sum(narrow), 0) / max(sum(wide) - sum(narrow), 1e-9)
            return [low + part * (high - low) for low, high in zip(narrow, wide, strict=True)]
    widths = steps[-1]
    total = room if sum(widths) > 0.5 * room or len(widths) > 5 else _NARROWEST * room
    return [width + (total - sum(widths)) / len(widths) for width in widths]
