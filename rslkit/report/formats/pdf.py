"""PDF/A-2b, set by Typst with `pdf/relazione.typ`."""

import html
import json
import re
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rslkit.errors import InputError
from rslkit.report import style
from rslkit.report.assembly.tree import Block
from rslkit.report.display.images import SVG
from rslkit.report.formats.document import Document
from rslkit.report.formats.glyphs import drawable, fallback_folder
from rslkit.report.formats.paging import Ends, close_gaps
from rslkit.report.formats.typst_source import arrangement, definitions, image, image_file
from rslkit.report.templates import MEND_TEMPLATE, find_template, read_template

_TEMPLATE = "pdf/relazione.typ"
_RASTER_RESOLUTION = 200  # pixels per inch


@dataclass(frozen=True)
class Typeset:
    """`blocks` are as they were set, and `pages` has the page of each heading, by its anchor."""

    pdf: bytes
    blocks: list[Block]
    pages: dict[str, int]


class Typesetter:
    """Lays the report out once, for the PDF and for the DOCX, whose pages follow it."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._lock = threading.Lock()
        self._result: Typeset | None = None

    def typeset(self) -> Typeset:
        with self._lock:
            self._result = self._result or self._typeset()
            return self._result

    def rasters(self) -> dict[str, bytes]:
        """Each vector figure as a PNG, by its anchor."""
        figures = [figure for figure in self._document.figures if figure.image.media_type == SVG]
        if not figures:
            return {}
        pages = "".join(f"#page(width: auto, height: auto, margin: 0pt, {image(figure)})\n" for figure in figures)
        with self._compiler(pages) as (compiler, _):
            images = compiler.compile(format="png", ppi=_RASTER_RESOLUTION)
        images = images if isinstance(images, list) else [images]
        return {figure.anchor: image for figure, image in zip(figures, images, strict=True)}

    def _typeset(self) -> Typeset:
        document = self._document
        with self._compiler("") as (compiler, root):
            (root / "blocks.typ").write_bytes(definitions(document).encode())

            def measured(blocks: list[Block]) -> Any:
                (root / "main.typ").write_bytes(arrangement(document, blocks).encode())
                try:
                    return json.loads(compiler.query("<measures>", field="value", one=True))
                except RuntimeError:
                    compiler.compile()  # fails as well, and unlike a query says where
                    raise

            def lay_out(blocks: list[Block]) -> Ends:
                return {index: (page, height) for index, page, height in measured(blocks)["ends"]}

            blocks = close_gaps(document.blocks, document.fits, lay_out)
            pages = dict(measured(blocks)["pages"])
            return Typeset(compiler.compile(format="pdf", pdf_standards=["a-2b"], pdf_tags=False), blocks, pages)

    @contextmanager
    def _compiler(self, source: str) -> Iterator[tuple[Any, Path]]:
        import typst

        folders = self._document.template_folders
        with tempfile.TemporaryDirectory(prefix="rslkit-", ignore_cleanup_errors=True) as name:
            root = Path(name)
            (root / "main.typ").write_bytes(source.encode())
            (root / "relazione.typ").write_bytes(read_template(_TEMPLATE, folders).encode())
            for figure in self._document.figures:
                data = figure.image.data
                (root / image_file(figure)).write_bytes(_drawable_svg(data) if figure.image.media_type == SVG else data)
            own_fonts = [Path(folder, "fonts") for folder in folders]
            fonts = [str(folder) for folder in (*own_fonts, style.font_folder(), fallback_folder()) if folder.is_dir()]
            try:
                yield (
                    typst.Compiler(str(root / "main.typ"), root=name, font_paths=fonts, ignore_system_fonts=True),
                    root,
                )
            except typst.TypstError as error:
                raise _explained(error, find_template(_TEMPLATE, folders)) from error


def _explained(error: Any, template: Path) -> InputError:
    cause = " ".join(error.message.split())
    if re.search("SVG|image", cause):
        return InputError(f"un'immagine non si può inserire nel PDF ({cause}). Salvarla in formato PNG.")
    line = re.search(r"relazione\.typ:(\d+)", error.diagnostic)
    if line or not template.is_relative_to(style.font_folder().parent):
        return InputError(
            f"errore nel modello ({cause}). {MEND_TEMPLATE}", template, f"riga {line[1]}" if line else None
        )
    return InputError(f"il PDF non si può comporre ({cause}). Controllare le formule e i testi aggiunti.")


def _drawable_svg(data: bytes) -> bytes:
    def spelt(match: re.Match[str]) -> str:
        return f">{html.escape(drawable(html.unescape(match[1])), quote=False)}<" if "]]" not in match[1] else match[0]

    text = data.decode("utf-8", "surrogateescape")
    return re.sub(r">([^<>]+)<(?=/text>|/?tspan)", spelt, text).encode("utf-8", "surrogateescape")
