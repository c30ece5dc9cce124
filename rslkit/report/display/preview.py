"""How items look in JupyterLab. Only inline styles and `img` are used, which an untrusted notebook keeps too."""

import html
import re
from pathlib import Path
from urllib.parse import unquote

from rslkit.errors import InputError
from rslkit.report.content import Content, Markup, Notice, Number, Table, pieces, printable
from rslkit.report.display.grid import SIDES, Placed, arrange
from rslkit.report.display.images import Image, read_image
from rslkit.report.display.markdown import MATHS, with_decimal_mark, with_tight_commas

_TEXT_WIDTH = 760  # pixels
_NOTICE = {"info": "#1f4e79", "warning": "#b26a00", "error": "#b3261e"}
_SCRIPTS = ((r"~([^~\s]+)~", r"<sub>\1</sub>"), (r"\^([^^\s]+)\^", r"<sup>\1</sup>"))
_EMPHASIS = (
    (r"\*\*(\S.*?)\*\*", r"<b>\1</b>"),
    (r"(?<!\\)\*([^*\s][^*]*)\*", r"<i>\1</i>"),
    (r"\[([^]]*)\]\(#[^)]*\)", r"\1"),
    (r"\\([^\w\s])", r"\1"),
)


def markdown(source: str, mark: str) -> str:
    """Our Markdown in JupyterLab's dialect, which has no subscripts or superscripts."""
    return _outside_maths(with_decimal_mark(source, mark), _SCRIPTS)


def authored(source: str, folder: Path) -> str:
    """A user's Markdown with its pictures embedded, since JupyterLab would look for them beside the notebook."""

    def embedded(match: re.Match[str]) -> str:
        try:
            return f"![{match[1]}]({read_image(folder / unquote(match[2])).uri})"
        except (InputError, OSError):  # the renderer says what is wrong with it
            return f"*[{match[1] or match[2]}]*"

    text = _outside_maths(source, (("<(?!!--|br ?/?>)", "&lt;"), *_SCRIPTS))
    return re.sub(r"""!\[([^]]*)\]\((?:&lt;)?([^)>"]*?)>?(?: +"[^"]*")?\)(?:\{[^}]*\})?""", embedded, text)


def inline(content: Content, mark: str) -> str:
    return "".join(_piece(piece, mark) for piece in pieces(content))


def table(item: Table, mark: str) -> str:
    grid = arrange(item)
    rows = [
        "<tr>" + "".join(_cell(cell, grid.align, index < grid.header, mark) for cell in row) + "</tr>"
        for index, row in enumerate(grid.rows)
    ]
    note = f'<p style="font-size:85%">{inline(item.note, mark)}</p>' if item.note else ""
    return (
        f"{_caption('Tabella', item.caption, mark)}"
        f'<table style="margin-left:0"><thead>{"".join(rows[: grid.header])}</thead>'
        f"<tbody>{''.join(rows[grid.header :])}</tbody></table>{note}"
    )


def figure(image: Image, caption: Content, width: float, mark: str) -> str:
    picture = f'<img src="{image.uri}" width="{round(_TEXT_WIDTH * width)}" style="background-color:white" alt="">'
    return picture + _caption("Figura", caption, mark)


def notice(item: Notice, mark: str) -> str:
    style = f"border-left:4px solid {_NOTICE[item.level]};padding:6px 12px;background-color:rgba(128,128,128,0.1)"
    return f'<div style="{style}">{inline(item.content, mark)}</div>'


def _caption(kind: str, caption: Content, mark: str) -> str:
    return f"<p><b>{kind}</b> – {inline(caption, mark)}</p>" if caption else ""


def _cell(cell: Placed, align: str, heading: bool, mark: str) -> str:
    span = cell.span
    side = SIDES[align[cell.column]]
    style = f"text-align:{'center' if span.columns > 1 or (heading and side != 'left') else side}"
    style += ";font-weight:bold" * span.strong + ";background-color:rgba(90,140,190,0.25)" * span.shaded
    merged = f' colspan="{span.columns}"' * (span.columns > 1) + f' rowspan="{span.rows}"' * (span.rows > 1)
    tag = "th" if heading else "td"
    return f'<{tag}{merged} style="{style}">{inline(span.content, mark)}</{tag}>'


def _piece(piece: str | Number, mark: str) -> str:
    if isinstance(piece, Number):
        return piece.text(mark)
    if isinstance(piece, Markup):
        return _outside_maths(with_decimal_mark(piece, mark).replace("<", "&lt;"), _SCRIPTS + _EMPHASIS)
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(printable(piece))).replace("\n", "<br>")


def _outside_maths(source: str, rules: tuple[tuple[str, str], ...]) -> str:
    parts = MATHS.split(source)
    for pattern, replacement in (*rules, ("&#(?:36|92);", r"<span>\g<0></span>")):  # MathJax stops at an element
        parts[::2] = [re.sub(pattern, replacement, part) for part in parts[::2]]
    parts[1::2] = map(with_tight_commas, parts[1::2])
    return "".join(parts)
