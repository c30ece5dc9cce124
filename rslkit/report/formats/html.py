"""One HTML file that holds its pictures and fonts, with MathML and no scripts."""

import base64
import re
from html import escape
from pathlib import Path
from typing import Any

from rslkit.report import style
from rslkit.report.assembly import pandoc
from rslkit.report.assembly.tree import (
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
from rslkit.report.formats.document import Document, joined
from rslkit.report.formats.fitting import LONG_WORD, Fit, alignment
from rslkit.report.templates import read_template

_FACES = {"Regular": (400, "normal"), "Bold": (700, "normal"), "Italic": (400, "italic"), "BoldItalic": (700, "italic")}
_BODY_SIZE = 11.0  # points: the page is the PDF's, scaled by the size of its text


def to_html(document: Document) -> bytes:
    def change(item: Any) -> list[Node] | None:
        if not isinstance(item, dict):
            return [node("Plain", joined(_own(item, document)))]
        return [node("Str", tied(item["c"]))] if item["t"] == "Str" else None

    blocks = rewrite(document.blocks, change)
    body = pandoc.write(blocks, "html5", "--mathml").decode()
    pictures = {figure.anchor: _picture(figure) for figure in document.figures}
    body = re.sub(r"<!--(_Ref\d+)-->", lambda match: pictures[match[1]], body)
    body = re.sub(r"<annotation .*?</annotation>", "", body, flags=re.DOTALL)
    fonts = [(style.SANS, *face, _uri(style.sans_file(name))) for name, face in _FACES.items()]
    return document.fill(
        "html/relazione.html.j2",
        body=body,
        contents=[(title.level, title.number, plain(title.text), title.anchor) for title in document.contents],
        logo=pictures.get("logo"),
        fonts=[*fonts, (style.MATHS, 400, "normal", _uri(style.maths_file()))],
        css=read_template("html/relazione.css", document.template_folders),
    ).encode()


def _own(block: Any, document: Document) -> Inlines:
    match block:
        case Title():
            number = f'<span class="numero">{block.number}</span> ' if block.number else ""
            return [_raw(f'<h{block.level} id="{block.anchor}">{number}'), *block.text, _raw(f"</h{block.level}>")]
        case Figure():
            caption = _caption("figcaption", "Figura", block)
            return [_raw(f'<figure id="{block.anchor}"><!--{block.anchor}-->'), *caption, _raw("</figure>")]
        case Formula():
            number = f"</div><span>{escape(block.number)}</span></div>"
            return [_raw(f'<div class="formula" id="{block.anchor}"><div>'), block.maths, _raw(number)]
        case Box():
            return [_raw(f'<div class="avviso {escape(block.level)}">'), *block.text, _raw("</div>")]
        case Break():
            return [_raw('<div class="salto"></div>')]
    return _table(block, document.fits[block.anchor])


def _caption(tag: str, kind: str, block: Figure | Tabular) -> Inlines:
    return [_raw(f"<{tag}><b>{kind} {block.number}</b> – "), *block.caption, _raw(f"</{tag}>")] if block.number else []


def _table(table: Tabular, fit: Fit) -> Inlines:
    size = f"font-size:{fit.size / _BODY_SIZE:.3f}rem;width:{sum(fit.widths) / fit.size:.1f}em"
    result = [_raw(f'<div class="tabella" id="{table.anchor}"><table style="{size}">')]
    result += _caption("caption", "Tabella", table)
    result.append(_raw("".join(f'<col style="width:{width / sum(fit.widths):.1%}">' for width in fit.widths)))
    for group, rows in (("thead", table.rows[: table.header]), ("tbody", table.rows[table.header :])):
        result.append(_raw(f"<{group}>"))
        for row in rows:
            cells = [part for cell in row for part in _cell(table, cell, group == "thead", fit)]
            result += [_raw("<tr>"), *cells, _raw("</tr>\n")]
        result.append(_raw(f"</{group}>"))
    note = [
        _raw(f'<p class="nota" style="max-width:{sum(fit.widths) / _BODY_SIZE:.1f}rem">'),
        *table.note,
        _raw("</p>"),
    ]
    return [*result, _raw("</table>"), *(note if table.note else []), _raw("</div>")]


def _cell(table: Tabular, cell: Cell, heading: bool, fit: Fit) -> Inlines:
    tag, align = "th" if heading else "td", alignment(table, cell, heading)
    long = any(len(word) > LONG_WORD for word in plain(cell.text).split())
    attributes = f' class="{align}{" forte" * cell.strong}{" evidenza" * cell.shaded}{" lungo" * long}"'
    attributes += f' colspan="{cell.columns}"' * (cell.columns > 1) + f' rowspan="{cell.rows}"' * (cell.rows > 1)
    attributes += f' style="padding-right:{(fit.indents[cell.column] + fit.padding) / fit.size:.1f}em"' * (
        align in "rn"
    )
    text = [_raw(escape(item["c"], quote=False)) if item["t"] == "Str" else item for item in cell.text]
    return [_raw(f"<{tag}{attributes}>"), *text, _raw(f"</{tag}>")]


def _picture(figure: Figure) -> str:
    """Our own charts go in as SVG elements, which can use the page's fonts; any other picture stays sealed in `img`."""
    size = f'style="width:{figure.width / _BODY_SIZE:.2f}rem"'
    description = escape(plain(figure.caption))
    if not figure.drawn:
        return f'<img src="{figure.image.uri}" {size} alt="{description}">'
    svg = figure.image.data.decode()
    svg = re.sub(r'<g id="[^"]*"', "<g", svg[svg.index("<svg") + len("<svg") :])
    svg = re.sub(r"<(style|metadata)\b.*?</\1>", "", svg, flags=re.DOTALL)
    svg = re.sub(r"<[^>]*>", lambda tag: re.sub(r'( id="|url\(#|href="#)', rf"\1{figure.anchor}", tag[0]), svg)
    return f'<svg role="img" aria-label="{description}" {size}{svg}'


def _uri(font: Path) -> str:
    return f"data:font/ttf;base64,{base64.b64encode(font.read_bytes()).decode()}"


def _raw(code: str) -> Node:
    return node("RawInline", ["html", code])
