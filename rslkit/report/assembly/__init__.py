"""From executed notebooks to the report's tree."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rslkit.report import style
from rslkit.report.assembly import pandoc, prose
from rslkit.report.assembly.conversion import Converter, Origin, Passage
from rslkit.report.assembly.numbering import number
from rslkit.report.assembly.tree import Block, Box, Cell, Inlines, Tabular, Title, descend, literal, node
from rslkit.report.content import Content, Heading, Markup, Notice, Number, Span, Table, Text, pieces
from rslkit.report.display import payload
from rslkit.report.display.grid import Placed, arrange
from rslkit.report.display.images import JPEG, PNG, SVG
from rslkit.report.display.markdown import as_in_jupyterlab, as_inline, with_decimal_mark

if TYPE_CHECKING:
    from nbformat import NotebookNode

_DEEPEST_HEADING = 5
_OBJECT = re.compile(r"[\[(]?<.*>[\])]?|Text\(.*\)", re.DOTALL)  # what the last line of a cell leaves by accident


@dataclass(frozen=True)
class Part:
    """With a title, the part is a chapter and the headings of its notebooks go down one level."""

    title: str
    notebooks: Sequence["NotebookNode"]


@dataclass(frozen=True)
class _Entry:
    """A passage, with its item if it was shown."""

    passage: Passage
    item: payload.Payload | None


def assemble(parts: Sequence[Part], decimal: str, template_folders: Sequence[Path]) -> list[Block]:
    """The blocks of the whole report, numbered, with their cross-references resolved."""
    converter = Converter(template_folders)
    entries = [[entry for notebook in part.notebooks for entry in _entries(converter, notebook)] for part in parts]
    builder = _Builder([entry for part in entries for entry in part], decimal)
    built = [builder.part(part.title, own) for part, own in zip(parts, entries, strict=True)]
    number(built)
    return [block for part in built for block in part]


def _entries(converter: Converter, notebook: "NotebookNode") -> Iterator[_Entry]:
    """An illustration is paired with the passage that holds its image, and printed lines are joined."""
    passages = converter.passages(notebook)[::-1]
    while passages:
        passage = passages.pop()
        item = payload.loads(passage.text) if passage.kind == payload.MEDIA_TYPE else None
        while passages and passage.kind == passages[-1].kind == "stream":
            passage = Passage("stream", passage.text + passages.pop().text, passage.origin)
        yield _Entry(passages.pop() if isinstance(item, payload.Illustration) else passage, item)


def _markups(value: Any) -> Iterator[Markup]:
    if isinstance(value, Markup):
        yield value
    elif isinstance(value, tuple):
        for part in value:
            yield from _markups(part)
    elif isinstance(value, Table | Span | Heading | Notice | payload.Illustration):
        yield from _markups(tuple(vars(value).values()))


class _Builder:
    def __init__(self, entries: list[_Entry], decimal: str) -> None:
        self._decimal = decimal
        texts = [source for entry in entries if (source := self._source(entry))]
        markups = {markup for entry in entries for markup in _markups(entry.item)}
        self._parsed = pandoc.parse([*texts, *map(self._inline_source, markups)])

    def part(self, title: str, entries: list[_Entry]) -> list[Block]:
        result: list[Block] = [Title(1, literal(title))] if title else []
        in_force = shift = len(result)
        for entry in entries:
            blocks = self._blocks(entry)
            titles = [block for block in descend(blocks) if isinstance(block, Title)]
            authored = isinstance(entry.item, payload.Section)
            down = in_force + 1 - min(own.level for own in titles) if authored and titles else shift
            for own in titles:
                own.level = min(own.level + down, _DEEPEST_HEADING)
                in_force = in_force if authored else own.level
            result += blocks
        return result

    def _source(self, entry: _Entry) -> tuple[str, str] | None:
        """The dialect and text of an entry that is all prose."""
        if isinstance(entry.item, payload.Section):
            return pandoc.MARKDOWN, as_in_jupyterlab(entry.item.markdown)
        if isinstance(entry.item, Text) or entry.passage.kind in ("text/markdown", "text/latex"):
            text = entry.item.markdown if isinstance(entry.item, Text) else entry.passage.text
            return pandoc.MARKDOWN, as_in_jupyterlab(with_decimal_mark(text, self._decimal))
        return (pandoc.HTML, entry.passage.text) if entry.passage.kind == "text/html" else None

    def _inline_source(self, markup: Markup) -> tuple[str, str]:
        return pandoc.MARKDOWN, as_inline(with_decimal_mark(markup, self._decimal))

    def _blocks(self, entry: _Entry) -> list[Block]:
        passage, item = entry.passage, entry.item
        if source := self._source(entry):
            own = Path(item.path) if isinstance(item, payload.Section) else None
            origin = Origin(own.name, (own.parent, *passage.origin.folders[1:]), {}) if own else passage.origin
            return prose.blocks(self._parsed[source], origin)
        match item:
            case Table():
                return [self._table(item)]
            case Heading():
                return [Title(item.level, self._inlines(item.content), numbered=item.numbered)]
            case Notice():
                return [Box(item.level, self._inlines(item.content))]
            case payload.Illustration():
                image = prose.embedded(passage.kind, passage.text, passage.origin.name)
                width = item.width * style.TEXT_WIDTH
                return [prose.figure(image, self._inlines(item.caption), width, f"fig:{item.label}", drawn=True)]
        if passage.kind in (SVG, PNG, JPEG):
            image = prose.embedded(passage.kind, passage.text, passage.origin.name)
            return [prose.figure(image, [], image.width)]
        return (
            [] if passage.kind == "text/plain" and _OBJECT.fullmatch(passage.text) else [prose.verbatim(passage.text)]
        )

    def _table(self, table: Table) -> Tabular:
        grid = arrange(table)
        caption, note = self._inlines(table.caption), self._inlines(table.note)
        rows = [list(map(self._cell, row)) for row in grid.rows]
        label = f"tab:{table.label}"
        return Tabular(caption, rows, grid.header, grid.align, note, table.small, label=label, numbered=bool(caption))

    def _cell(self, placed: Placed) -> Cell:
        span = placed.span
        parts = list(pieces(span.content))
        value = parts[0] if len(parts) == 1 and isinstance(parts[0], Number) else None
        return Cell(
            placed.column, self._inlines(span.content), span.columns, span.rows, span.strong, span.shaded, value
        )

    def _inlines(self, content: Content) -> Inlines:
        result: Inlines = []
        for piece in pieces(content):
            if isinstance(piece, Number):
                result.append(node("Str", piece.text(self._decimal)))
            elif isinstance(piece, Markup):
                [paragraph] = self._parsed[self._inline_source(piece)]
                result += prose.inlines(paragraph["c"])
            else:
                result += literal(piece)
        return prose.inlines(result) if result[1:] else result  # as one run, a number and its unit can be tied
