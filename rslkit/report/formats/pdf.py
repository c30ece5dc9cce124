"""PDF/A-2b, set by Typst with `pdf/relazione.typ`. Text reaches Typst only as string literals."""

import html
import json
import re
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path
from typing import Any

from rslkit.errors import InputError
from rslkit.report import pandoc, style
from rslkit.report.fitting import LONG_WORD, Fit, alignment
from rslkit.report.formats.document import Document, introduces, joined
from rslkit.report.glyphs import drawable, fallback_folder
from rslkit.report.images import JPEG, PNG, SVG
from rslkit.report.templates import find_template, read_template
from rslkit.report.tree import (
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
)

_TEMPLATE = "pdf/relazione.typ"
_ALIGN = {"l": "left", "c": "center", "r": "right", "n": "right"}
_SUFFIX = {SVG: "svg", PNG: "png", JPEG: "jpg"}
_RASTER_RESOLUTION = 200  # pixels per inch


class Typesetter:
    """Lays the report out once, for the PDF and for the page numbers in the DOCX's contents."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._lock = threading.Lock()
        self._result: tuple[bytes, dict[str, int]] | None = None

    def pdf(self) -> bytes:
        return self._typeset()[0]

    def pages(self) -> dict[str, int]:
        """The page of each heading, by its anchor."""
        return self._typeset()[1]

    def rasters(self) -> dict[str, bytes]:
        """Each vector figure as a PNG, by its anchor."""
        figures = [figure for figure in self._document.figures if figure.image.media_type == SVG]
        if not figures:
            return {}
        pages = "".join(f"#page(width: auto, height: auto, margin: 0pt, {_image(figure)})\n" for figure in figures)
        with self._compiler(pages) as compiler:
            images = compiler.compile(format="png", ppi=_RASTER_RESOLUTION)
        images = images if isinstance(images, list) else [images]
        return {figure.anchor: image for figure, image in zip(figures, images, strict=True)}

    def _typeset(self) -> tuple[bytes, dict[str, int]]:
        with self._lock:
            if self._result is None:
                with self._compiler(_source(self._document)) as compiler:
                    pdf = compiler.compile(format="pdf", pdf_standards=["a-2b"], pdf_tags=False)
                    self._result = pdf, dict(json.loads(compiler.query("<pagine>", field="value", one=True)))
            return self._result

    @contextmanager
    def _compiler(self, source: str) -> Iterator[Any]:
        import typst

        folders = self._document.template_folders
        with tempfile.TemporaryDirectory(prefix="rslkit-", ignore_cleanup_errors=True) as name:
            root = Path(name)
            (root / "main.typ").write_bytes(source.encode())
            (root / "relazione.typ").write_bytes(read_template(_TEMPLATE, folders).encode())
            for figure in self._document.figures:
                data = figure.image.data
                (root / _file(figure)).write_bytes(_drawable_svg(data) if figure.image.media_type == SVG else data)
            own_fonts = [Path(folder, "fonts") for folder in folders]
            fonts = [str(folder) for folder in (*own_fonts, style.font_folder(), fallback_folder()) if folder.is_dir()]
            try:
                yield typst.Compiler(str(root / "main.typ"), root=name, font_paths=fonts, ignore_system_fonts=True)
            except typst.TypstError as error:
                raise _explained(error, find_template(_TEMPLATE, folders)) from error


def _explained(error: Any, template: Path) -> InputError:
    cause = " ".join(error.message.split())
    if re.search("SVG|image", cause):
        return InputError(f"un'immagine non si può inserire nel PDF ({cause}). Salvarla in formato PNG.")
    line = re.search(r"relazione\.typ:(\d+)", error.diagnostic)
    if line or not template.is_relative_to(style.font_folder().parent):
        remedy = "Correggerlo, o eliminarlo per tornare a quello predefinito."
        return InputError(f"errore nel modello ({cause}). {remedy}", template, f"riga {line[1]}" if line else None)
    return InputError(f"il PDF non si può comporre ({cause}). Controllare le formule e i testi aggiunti.")


def _drawable_svg(data: bytes) -> bytes:
    def spelt(match: re.Match[str]) -> str:
        return f">{html.escape(drawable(html.unescape(match[1])), quote=False)}<" if "]]" not in match[1] else match[0]

    text = data.decode("utf-8", "surrogateescape")
    return re.sub(r">([^<>]+)<(?=/text>|/?tspan)", spelt, text).encode("utf-8", "surrogateescape")


def _source(document: Document) -> str:
    def change(item: Any) -> list[Node] | None:
        if not isinstance(item, dict):
            return [node("Plain", joined(_own(item, document)))]
        if item["t"] in ("Para", "Plain"):
            return [node(item["t"], _text(item["c"]))]
        return [node("RawBlock", ["typst", f"#raw(block: true, {_string(item['c'][1])})"])] if _is_code(item) else None

    blocks: list[Node] = []
    for block, following in zip_longest(document.blocks, document.blocks[1:]):
        if introduces(block, following):
            blocks.append(node("Plain", [_raw("#block(sticky: true, par["), *_text(block["c"]), _raw("])")]))  # type: ignore[index]
        elif following is None and document.cover["signatures"]:  # signatures are never alone on a page
            opening, closing = (
                node("RawBlock", ["typst", code]) for code in ("#block(sticky: true, width: 100%)[", "]")
            )
            blocks += [opening, *rewrite([block], change), closing]
        else:
            blocks += rewrite([block], change)
    fields = ", ".join(f"{name}: {_value(value)}" for name, value in document.cover.items())
    return (
        '#import "relazione.typ": *\n'
        f"#show: relazione.with(({fields}, logo: {_image(document.logo) if document.logo else 'none'}))\n"
        f"{pandoc.write(blocks, 'typst').decode()}\n"
        '#context [#metadata(query(heading).filter(it => it.has("label"))'
        ".map(it => (str(it.label), it.location().page()))) <pagine>]"
    )


def _is_code(item: Node) -> bool:
    return bool(item["t"] == "CodeBlock")


def _own(block: Any, document: Document) -> Inlines:
    match block:
        case Title():
            opening = f"#heading(level: {block.level}, numbering: {_numbering(block.number)})["
            return [_raw(opening), *_text(block.text), _raw(f"] <{block.anchor}>")]
        case Figure():
            opening = f"#figura({_string(block.number)}, {_image(block)})["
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
    aligns = "".join(f"{_ALIGN[align]}, " for align in table.align)
    return [
        _raw(
            f"#tabella(number: {_string(table.number)}, widths: ({widths}), indents: ({indents}), aligns: ({aligns}), "
        ),
        _raw(f"size: {fit.size}pt, padding: {fit.padding:.2f}pt, whole: {str(fit.whole).lower()}, "),
        _raw("caption: ["),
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
    options += f"align: {_ALIGN[align]} + horizon, " * (align != table.align[cell.column])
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
    """An empty box lets a long word break, and leaves nothing in the text that is copied from the PDF."""
    parts = re.split(rf"(\S{{{LONG_WORD + 1},}})", text)
    parts[::2] = [f"#{_string(part)}" if part else "" for part in parts[::2]]
    parts[1::2] = [f"#spezzabile({_string(part)})" for part in parts[1::2]]
    return "".join(parts)


def _image(figure: Figure) -> str:
    return f'image("{_file(figure)}", width: {figure.width:.2f}pt, height: {figure.height:.2f}pt)'


def _file(figure: Figure) -> str:
    return f"{figure.anchor}.{_SUFFIX[figure.image.media_type]}"


def _value(value: Any) -> str:
    return _string(value) if isinstance(value, str) else f"({''.join(f'{_value(part)}, ' for part in value)})"


def _string(text: str) -> str:
    return json.dumps(drawable(text), ensure_ascii=False)


def _raw(code: str) -> Node:
    return node("RawInline", ["typst", code])
