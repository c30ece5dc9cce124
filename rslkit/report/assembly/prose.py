"""What pandoc read from Markdown or HTML, made safe, with its headings, tables, pictures and formulas as our blocks."""

import base64
import re
from itertools import groupby
from typing import Any
from urllib.parse import unquote

from rslkit.errors import InputError
from rslkit.readers.text import quoted
from rslkit.report import style
from rslkit.report.assembly.conversion import Origin
from rslkit.report.assembly.tree import (
    NO_ATTRIBUTES,
    Block,
    Break,
    Cell,
    Figure,
    Formula,
    Inlines,
    Node,
    Tabular,
    Title,
    descend,
    literal,
    node,
    plain,
    rewrite,
)
from rslkit.report.content import Span, Table, printable
from rslkit.report.display.grid import arrange
from rslkit.report.display.images import SVG, Image, decode_image, length_in_points, read_image
from rslkit.report.display.markdown import with_tight_commas

REFERENCE = re.compile(r"#(tab|fig|eq|sec):.+")

_ALIGN = {"AlignLeft": "l", "AlignCenter": "c", "AlignRight": "r"}
_NEW_PAGE = node("Para", [node("Str", r"\newpage")])
_TRAILING_LABEL = re.compile(r"\s*\{#((?:tab|fig):[^\s}]+)\}\s*$")


def blocks(parsed: list[Node], origin: Origin) -> list[Block]:
    def change(item: Block) -> list[Any] | None:
        if not isinstance(item, dict):
            return None
        content = item.get("c", [])
        match item["t"]:
            case "Para" | "Plain":
                return _paragraph(item["t"], content, origin)
            case "Header":
                level, (label, classes, _), text = content
                label = f"sec:{label.removeprefix('sec:')}" if label else ""
                return [Title(level, inlines(text), label=label, numbered="unnumbered" not in classes)] if text else []
            case "Table":
                return _table(content, origin)
            case "Div" | "Figure":
                return blocks(content[-1], origin)
            case "LineBlock":
                return [node("Para", inlines(line)) for line in content]
            case "CodeBlock":
                return [verbatim(content[1])]
            case "RawBlock" | "HorizontalRule":
                return []
        return None

    result: list[Block] = rewrite([Break() if item == _NEW_PAGE else item for item in parsed], change)
    return result


def inlines(parsed: Inlines) -> Inlines:
    """Text joined into runs, with no raw code, no pictures and no links but to the web and to our own labels."""

    def change(item: Node) -> Inlines | None:
        content = item.get("c", [])
        match item["t"]:
            case "Str":
                return literal(content)
            case "Space" | "SoftBreak":
                return [node("Str", " ")]
            case "Math":
                return [node("Math", [node("InlineMath"), with_tight_commas(printable(content[1]))])]
            case "Code":
                return [node("Code", [NO_ATTRIBUTES, printable(content[1])])]
            case "Link" if REFERENCE.fullmatch(content[2][0]) or re.match("https?://|mailto:", content[2][0]):
                return [node("Link", [NO_ATTRIBUTES, inlines(content[1]), [content[2][0], ""]])]
            case "Link" | "Span" | "Image" | "Quoted" | "Cite":
                return inlines(content[1])
            case "Note":
                return [node("Note", [node("Para", _flattened(content))])]
            case "RawInline":
                return []
        return [node(item["t"], inlines(content))] if content else None

    joined: Inlines = []
    for is_text, group in groupby(rewrite(parsed, change), lambda item: item["t"] == "Str"):
        run = list(group)
        joined += [node("Str", "".join(item["c"] for item in run))] if is_text else run
    return joined


def verbatim(text: str) -> Node:
    return node("CodeBlock", [NO_ATTRIBUTES, printable(re.sub(r"\x1b\[[\d;]*\w", "", text)).expandtabs().strip("\n")])


def figure(image: Image, caption: Inlines, width: float, label: str = "", drawn: bool = False) -> Figure:
    """No wider than the text and no taller than a page. One without a caption has no number."""
    width = min(width, style.TEXT_WIDTH, style.TALLEST_FIGURE * image.width / image.height)
    return Figure(caption, image, width, drawn, label=label, numbered=bool(caption))


def embedded(media_type: str, data: str, name: str) -> Image:
    """An image as a notebook holds it."""
    try:
        content = data.encode() if media_type == SVG and "<" in data else base64.b64decode(data)
    except ValueError:
        content = b""
    return decode_image(content, name)


def _paragraph(kind: str, content: Inlines, origin: Origin) -> list[Block]:
    result: list[Block] = []
    content = rewrite(content, lambda item: item["c"][1] if _is_linked_picture(item) else None)
    for apart, group in groupby(content, _stands_apart):
        run = list(group)
        if apart:
            result += [_picture(item, origin) if item["t"] == "Image" else _formula(item["c"][1]) for item in run]
        elif plain(text := inlines(_trimmed(run))).strip():
            result.append(node(kind, text))
    return result


def _is_linked_picture(item: Node) -> bool:
    return bool(item["t"] == "Link" and any(child["t"] == "Image" for child in item["c"][1]))


def _stands_apart(item: Node) -> bool:
    return bool(item["t"] == "Image" or (item["t"] == "Math" and item["c"][0]["t"] == "DisplayMath"))


def _trimmed(run: Inlines) -> Inlines:
    kept = [index for index, item in enumerate(run) if item["t"] not in ("Space", "SoftBreak", "LineBreak")]
    return run[kept[0] : kept[-1] + 1] if kept else []


def _formula(tex: str) -> Formula:
    marks = re.compile(r"\\(tag|label)\*?\{([^{}]*)\}")
    given = dict(marks.findall(tex))
    return Formula(
        with_tight_commas(marks.sub("", printable(tex)).strip()),
        label=f"eq:{given['label'].removeprefix('eq:')}" if "label" in given else "",
        numbered="tag" not in given,
        number=f"[{given['tag'].strip('[]')}]" if "tag" in given else "",
    )


def _picture(item: Node, origin: Origin) -> Figure:
    (label, _, attributes), caption, (address, _) = item["c"]
    image = _image(address, origin)
    width = length_in_points(dict(attributes).get("width", ""), style.TEXT_WIDTH) or image.width
    if address == f"attachment:{plain(text := inlines(caption))}":  # JupyterLab's caption for a pasted picture
        text = []
    return figure(image, text, width, label and f"fig:{label.removeprefix('fig:')}")


def _image(address: str, origin: Origin) -> Image:
    name = unquote(address)
    if inline := re.fullmatch(r"data:([^;,]+)[^,]*,(.*)", name, re.DOTALL):
        return embedded(inline[1], inline[2], origin.name)
    if attached := origin.attachments.get(name.removeprefix("attachment:")):
        media_type, data = next(iter(attached.items()))
        return embedded(media_type, data, origin.name)
    if re.match(r"\w\w+://|//|\\\\", name):
        raise InputError(f"l'immagine {quoted(name)} è in rete. Salvarla nella cartella dello studio.", origin.name)
    for folder in origin.folders:
        if (path := folder / name.replace("\\", "/")).is_file():
            return read_image(path)
    raise InputError(f"l'immagine {quoted(name)} non esiste. Controllarne il nome e la cartella.", origin.name)


def _table(content: list[Any], origin: Origin) -> list[Block]:
    """A user's table, and then any pictures that its cells held."""
    (label, _, _), (_, caption), columns, (_, head), bodies, (_, foot) = content
    rows = [*head, *(row for body in bodies for row in body[2] + body[3]), *foot]
    if not rows:
        return []
    texts = [[_flattened(cell[4]) for cell in cells] for _, cells in rows]
    spans = [
        [Span(plain(text), cell[3], cell[2]) for cell, text in zip(cells, row, strict=True)]
        for (_, cells), row in zip(rows, texts, strict=True)
    ]
    grid = arrange(Table("", None, spans[: len(head)], spans[len(head) :]))
    found = {id(span): text for row in zip(spans, texts, strict=True) for span, text in zip(*row, strict=True)}
    cells = [
        [Cell(cell.column, found.get(id(cell.span), []), cell.span.columns, cell.span.rows) for cell in row]
        for row in grid.rows
    ]
    align = "".join(_ALIGN.get(column[0]["t"], own) for column, own in zip(columns, grid.align, strict=False))
    title = _flattened(caption)
    if title and title[-1]["t"] == "Str" and (trailing := _TRAILING_LABEL.search(title[-1]["c"])):
        label, title[-1] = trailing[1], node("Str", title[-1]["c"][: trailing.start()])
    header = len(head)
    if not any(cell.text for row in cells[:header] for cell in row):
        cells, header = cells[header:], 0
    label = label and f"tab:{label.removeprefix('tab:')}"
    pictures = [_picture(item, origin) for item in descend(rows) if item["t"] == "Image"]
    return [Tabular(title, cells, header, align, label=label, numbered=bool(title)), *pictures]


def _flattened(parsed: list[Node]) -> Inlines:
    """Blocks as lines of text, for where there is room for nothing else."""

    def line(item: Node) -> Inlines | None:
        match item:
            case {"t": "Para" | "Plain", "c": text} | {"t": "Header", "c": [_, _, text]}:
                lines.extend([node("LineBreak"), *text])
            case {"t": "CodeBlock", "c": [_, code]}:
                lines.extend([node("LineBreak"), node("Str", code)])
            case _:
                return None
        return []

    lines: Inlines = []
    rewrite(parsed, line)
    return inlines(lines[1:])
