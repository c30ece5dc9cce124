"""The position and alignment of every cell of a table, shared by all the outputs."""

from dataclasses import dataclass

from rslkit.report.content import Content, Number, Span, Table, pieces

SIDES = {"l": "left", "c": "center", "r": "right", "n": "right"}  # as every format names them
_SHORT_TEXT = 10  # characters: a column of codes and symbols looks better centred


@dataclass(frozen=True)
class Placed:
    """A cell and the first column that it covers."""

    column: int
    span: Span


@dataclass(frozen=True)
class Grid:
    """`rows` begins with `header` rows of headings. `align` has "l", "c", "r" or "n" (numbers) for each column."""

    rows: list[list[Placed]]
    header: int
    align: str


def arrange(table: Table) -> Grid:
    """Place the cells past those merged from above, and complete short rows with empty cells."""
    given = [*table.header, *table.rows]
    covered: list[set[int]] = [set() for _ in given]
    rows: list[list[Placed]] = []
    for index, row in enumerate(given):
        column = 0
        rows.append([])
        for cell in row:
            span = cell if isinstance(cell, Span) else Span(cell)
            if index + span.rows > (len(table.header) if index < len(table.header) else len(given)):
                raise ValueError(f"table {table.label}: a cell of row {index + 1} is merged past the last row")
            while column in covered[index]:
                column += 1
            rows[-1].append(Placed(column, span))
            for taken in covered[index : index + span.rows]:
                taken.update(range(column, column + span.columns))
    count = max((max(taken) + 1 for taken in covered if taken), default=1)
    for placed, taken in zip(rows, covered, strict=True):
        placed.extend(Placed(column, Span(None)) for column in range(count) if column not in taken)
        placed.sort(key=lambda cell: cell.column)
    if table.align is not None and (len(table.align) != count or set(table.align) - set("lcrn")):
        raise ValueError(f"table {table.label}: align={table.align!r} does not describe its {count} columns")
    return Grid(rows, len(table.header), table.align or _alignment(rows[len(table.header) :], count))


def _alignment(rows: list[list[Placed]], count: int) -> str:
    columns: list[list[Content]] = [[] for _ in range(count)]
    for row in rows:
        for cell in row:
            if cell.span.columns == 1:
                columns[cell.column].append(cell.span.content)
    return "".join(_column_alignment(contents, first=index == 0) for index, contents in enumerate(columns))


def _column_alignment(contents: list[Content], first: bool) -> str:
    cells = [parts for content in contents if (parts := list(pieces(content)))]
    numbers = [parts[0] for parts in cells if len(parts) == 1 and isinstance(parts[0], Number)]
    texts = ["".join(part for part in parts if isinstance(part, str)) for parts in cells]
    if len(numbers) * 2 > len(cells):
        alike = len({number.decimals for number in numbers}) == 1
        return "n" if alike and all(len(text) <= 1 for text in texts) else "c"
    if all(len(text) <= _SHORT_TEXT for text in texts) and not (first and any("[" in text for text in texts)):
        return "c"
    return "l"
