"""The report in Typst's language. Text reaches Typst only as string literals."""

import json
import re
from itertools import zip_longest
from typing import Any

from rslkit.report.assembly import pandoc
from rslkit.report.assembly.tree import (
    Block,
    Box,
    Break,
    Cell,
    Figure,
    Formula,
    Inlines,
    Node,
    Tabular,
    Title,
    node,
    plain,
    rewrite,
    tied,
)
from rslkit.report.display.grid import SIDES
from rslkit.report.display.images import JPEG, PNG, SVG
from rslkit.report.formats.document import Document, joined
from rslkit.report.formats.fitting import LONG_WORD, Fit, alignment
from rslkit.report.formats.glyphs import drawable
from rslkit.report.formats.paging import introduces, unit_ends

_SUFFIX = {SVG: "svg", PNG: "png", JPEG: "jpg"}

_SET_APART = re.compile(rf"(\S{{{LONG_WORD + 1},}}|(?<=[\[\xa0])[a-zA-Z]{{1,2}}/\w{{1,3}}\b)")

_MEASURES = """#context [#metadata((
  ends: query(<end>).map(it => (it.value, it.location().page(), it.location().position().y.pt())),
  pages: query(heading).filter(it => it.has("label")).map(it => (str(it.label), it.location().page())),
)) <measures>]"""


def definitions(document: Document) -> str:
    """`blocks.typ`, in which each block has a name. It never changes, so that a second layout costs little."""

    def change(item: Any) -> list[Node] | None:
        match item:
            case {"t": "Para" | "Plain" as kind, "c": text}:
                return [node(kind, _text(text))]
            case {"t": "CodeBlock", "c": [_, code]}:
                return [node("Plain", [_raw(f"#raw(block: true, {_string(code)})")])]
        return None if isinstance(item, dict) else [node("Plain", joined(_own(item, document)))]

    blocks: list[Node] = []
    for index, block in enumerate(document.blocks):
        opening = f"#let b{index}{'(factor)' * isinstance(block, Figure)} = ["
        blocks += [node("RawBlock", ["typst", opening]), *rewrite([block], change), node("RawBlock", ["typst", "]"])]
    fields = ", ".join(f"{name}: {_value(value)}" for name, value in document.cover.items())
    return (
        '#import "relazione.typ": *\n#let factor = 1\n'
        f"#let cover = ({fields}, logo: {image(document.logo) if document.logo else 'none'})\n"
        f"{pandoc.write(blocks, 'typst').decode()}"
    )


def arrangement(document: Document, blocks: list[Block]) -> str:
    """`main.typ`: the document's blocks in the order and at the size of `blocks`, and marks where they end."""

    def key(block: Block) -> object:
        return block.anchor if isinstance(block, Figure) else id(block)

    originals = {key(block): (index, block) for index, block in enumerate(document.blocks)}
    ends = set(unit_ends(blocks))
    lines = ['#import "blocks.typ": *', "#show: relazione.with(cover)"]
    for position, (block, following) in enumerate(zip_longest(blocks, blocks[1:])):
        index, original = originals[key(block)]
        call = f"b{index}"
        if isinstance(block, Figure) and isinstance(original, Figure):
            call += f"({block.width / original.width:.4f})"
        divisible = isinstance(block, Tabular) and not document.fits[block.anchor].whole
        signed = following is None and document.cover["signatures"] and not divisible and not isinstance(block, Break)
        sticky = signed or introduces(block, following)  # signatures are never alone on a page
        lines.append(f"#block(sticky: true, width: 100%, {call})" if sticky else f"#{call}")
        if position in ends and not sticky and not isinstance(block, Break):
            lines.append(f"#place[#metadata({position}) <end>]")
    return "\n\n".join([*lines, _MEASURES])


def _own(block: Any, document: Document) -> Inlines:
    match block:
        case Title():
            opening = f"#heading(level: {block.level}, numbering: {_numbering(block.number)})["
            return [_raw(opening), *_text(block.text), _raw(f"] <{block.anchor}>")]
        case Figure():
            opening = f"#figura({_string(block.number)}, {image(block, 'factor')})["
            return [_raw(opening), *_text(block.caption), _raw(f"] <{block.anchor}>")]
        case Formula():
            maths = node("Math", [node("DisplayMath"), drawable(block.tex)])
            return [_raw(f"#formula({_string(block.number)})["), maths, _raw(f"] <{block.anchor}>")]
        case Box():
            return [_raw(f"#avviso({_string(block.level)})["), *_text(block.text), _raw("]")]
        case Break():
            return [_raw("#pagebreak(weak: true)")]
    return _table(block, document.fits[block.anchor])


def _numbering(number: str) -> str:
    return f"(..) => {_string(number)}" if number else "none"


def _table(table: Tabular, fit: Fit) -> Inlines:
    def cells(rows: list[list[Cell]], heading: bool) -> Inlines:
        arrays = [[part for cell in row for part in _cell(table, cell, heading, fit)] for row in rows]
        return [part for array in arrays for part in (_raw("("), *array, _raw("), "))]

    widths = "".join(f"{width:.2f}pt, " for width in fit.widths)
    indents = "".join(f"{indent:.2f}pt, " for indent in fit.indents)
    aligns = "".join(f"{SIDES[align]}, " for align in table.align)
    return [
        _raw(
            f"#tabella(number: {_string(table.number)}, widths: ({widths}), indents: ({indents}), aligns: ({aligns}), "
        ),
        _raw(f"size: {fit.size}pt, padding: {fit.padding:.2f}pt, whole: {str(fit.whole).lower()}, "),
        _raw(f"row-padding: {fit.row_padding:.2f}pt, tall-rows: {str(fit.tall_rows).lower()}, caption: ["),
        *_text(table.caption),
        _raw("], note: ["),
        *_text(table.note),
        _raw("], header: ("),
        *cells(table.rows[: table.header], True),
        _raw("), body: ("),
        *cells(table.rows[table.header :], False),
        _raw(f")) <{table.anchor}>"),
    ]


def _cell(table: Tabular, cell: Cell, heading: bool, fit: Fit) -> Inlines:
    align = alignment(table, cell, heading)
    options = f"colspan: {cell.columns}, " * (cell.columns > 1) + f"rowspan: {cell.rows}, " * (cell.rows > 1)
    options += f"align: {SIDES[align]} + horizon, " * (align != table.align[cell.column])
    options += f"inset: (right: {fit.padding:.2f}pt), " * (cell.columns > 1)
    options += "fill: evidenza, " * cell.shaded
    text = [node("Strong", cell.text)] if cell.strong and not heading else cell.text
    return [_raw(f"table.cell({options})[" if options else "["), *_text(text), _raw("], ")]


def _text(text: Inlines) -> Inlines:
    def change(item: Node) -> Inlines | None:
        content = item.get("c", [])
        match item["t"]:
            case "Str":
                return [_raw(_breakable(content))]
            case "LineBreak":
                return [_raw("#linebreak()")]
            case "Code":
                return [_raw(f"#raw({_string(content[1])})")]
            case "Math":
                return (
                    [_raw("#box["), node("Math", [content[0], drawable(content[1])]), _raw("]")]
                    if (len(plain(item)) < LONG_WORD)
                    else [node("Math", [content[0], drawable(content[1])])]
                )
            case "Link":
                address = content[2][0]
                target = f"<{address[1:]}>" if address.startswith("#") else _string(address)
                return [_raw(f"#link({target})["), *_text(content[1]), _raw("]")]
            case "Span":
                return _text(content[1])
        return None

    return joined(rewrite(text, change))


def _breakable(text: str) -> str:
    """A file name or a checksum may break anywhere; a unit does not break, nor part from its number."""
    parts = _SET_APART.split(tied(text))
    parts[::2] = [f"#{_string(part)}" if part else "" for part in parts[::2]]
    parts[1::2] = [f"#{'spezzabile' if len(part) > LONG_WORD else 'box'}({_string(part)})" for part in parts[1::2]]
    return "".join(parts)


def image(figure: Figure, scale: str = "1") -> str:
    return (
        f'image("{image_file(figure)}", width: {figure.width:.2f}pt * {scale}, height: {figure.height:.2f}pt * {scale})'
    )


def image_file(figure: Figure) -> str:
    return f"{figure.anchor}.{_SUFFIX[figure.image.media_type]}"


def _value(value: Any) -> str:
    return _string(value) if isinstance(value, str) else f"({''.join(f'{_value(part)}, ' for part in value)})"


def _string(text: str) -> str:
    return json.dumps(drawable(text), ensure_ascii=False)


def _raw(code: str) -> Node:
    return node("RawInline", ["typst", code])
