"""An editable Word document: pandoc writes the body, and the templates in `docx/` give the styles and the pages."""

import re
from itertools import zip_longest
from typing import Any
from xml.parsers import expat

from rslkit.errors import InputError
from rslkit.report.assembly import pandoc
from rslkit.report.assembly.tree import Block, Box, Break, Figure, Formula, Node, Title, node, plain, rewrite
from rslkit.report.display.images import JPEG
from rslkit.report.formats import wordml
from rslkit.report.formats.archive import pack, unpack
from rslkit.report.formats.document import Document, joined
from rslkit.report.formats.fitting import SIZES
from rslkit.report.formats.paging import introduces
from rslkit.report.formats.pdf import Typesetter
from rslkit.report.templates import MEND_TEMPLATE, find_template

_EMU_PER_POINT = 12700
_RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_NOTICE_STYLES = {"info": "Informazione", "warning": "Avvertenza", "error": "Errore"}
_WHOLE_PARTS = {
    "word/styles.xml": "styles",
    "word/settings.xml": "settings",
    "word/header1.xml": "header",
    "word/footer1.xml": "footer",
    "docProps/core.xml": "properties",
}


def to_docx(document: Document, typesetter: Typesetter) -> bytes:
    rasters = typesetter.rasters()
    typeset = typesetter.typeset()
    files = unpack(pandoc.write(_body(typeset.blocks, document), "docx"))
    _add_parts(files, document, rasters)
    context = {
        "contents": [
            (own.level, own.number, plain(own.text), own.anchor, typeset.pages[own.anchor]) for own in document.contents
        ],
        "logo": _drawing(document.logo, document) if document.logo else "",
        "sizes": [round(2 * size) for size in SIZES],
    }

    def filled(name: str) -> str:
        template = f"docx/{name}.xml.j2"
        xml = document.fill(template, **context).strip()
        try:
            expat.ParserCreate().Parse(xml if xml.startswith("<?xml") else f"<part>{xml}</part>", True)
        except expat.ExpatError as error:
            cause = f"il modello non produce XML valido. {MEND_TEMPLATE}"
            raise InputError(cause, find_template(template, document.template_folders)) from error
        return xml

    files.update({part: filled(name).encode() for part, name in _WHOLE_PARTS.items()})
    head, body = wordml.with_own_properties(files["word/document.xml"].decode()).split("<w:body>", 1)
    body = body[: body.rindex("<w:sectPr")]
    files["word/document.xml"] = f"{head}<w:body>{filled('front')}{body}{filled('back')}</w:body></w:document>".encode()
    numbering = re.sub(r'<w:ind w:left="(\d+)" w:hanging="\d+"', _list_indent, files["word/numbering.xml"].decode())
    first = numbering.index("<w:num ")  # after the definitions of pandoc's lists, and before their uses
    files["word/numbering.xml"] = (numbering[:first] + filled("numbering") + numbering[first:]).encode()
    return pack(files)


def _list_indent(match: re.Match[str]) -> str:
    """Half of pandoc's, which is about the PDF's."""
    return f'<w:ind w:left="{int(match[1]) // 2 + 60}" w:hanging="300"'


def _body(arranged: list[Block], document: Document) -> list[Node]:
    def change(item: Any) -> list[Node] | None:
        if not isinstance(item, dict):
            return _own(item, document)
        return [node(item["t"], wordml.for_word(item["c"]))] if item["t"] in ("Para", "Plain") else None

    blocks: list[Node] = []
    for block, following in zip_longest(arranged, arranged[1:]):
        if isinstance(block, dict) and block["t"] == "Para":
            blocks.append(wordml.paragraph("BodyText", block["c"], wordml.KEEP * introduces(block, following)))
        else:
            blocks += rewrite([block], change)
    return joined(blocks)


def _own(block: Any, document: Document) -> list[Node]:
    match block:
        case Title():
            unnumbered = (
                "" if block.number else '<w:numPr><w:numId w:val="0"/></w:numPr><w:ind w:left="0" w:firstLine="0"/>'
            )
            return [wordml.paragraph(f"Heading{block.level}", wordml.bookmarked(block.anchor, block.text), unnumbered)]
        case Figure():
            picture = [wordml.inline(_drawing(block, document))]
            return [
                wordml.paragraph("Figure", picture, wordml.KEEP * bool(block.number)),
                *wordml.caption("Figura", block),
            ]
        case Formula():
            return wordml.formula(block)
        case Box():
            return [wordml.paragraph(_NOTICE_STYLES[block.level], block.text), wordml.paragraph("Separatore", [])]
        case Break():
            return [wordml.paragraph("Separatore", [], f"{wordml.KEEP}<w:pageBreakBefore/>")]
    return wordml.table(block, document.fits[block.anchor])


def _drawing(figure: Figure, document: Document) -> str:
    return document.fill(
        "docx/picture.xml.j2",
        name=figure.anchor,
        identifier=[own.anchor for own in document.figures].index(figure.anchor) + 1,
        description=plain(figure.caption),
        width=round(figure.width * _EMU_PER_POINT),
        height=round(figure.height * _EMU_PER_POINT),
    ).strip()


def _add_parts(files: dict[str, bytes], document: Document, rasters: dict[str, bytes]) -> None:
    """Put in the pictures, and declare them along with the header and the footer."""
    parts = [(kind, kind, f"{kind}1.xml", f"{_CONTENT_TYPE}.{kind}+xml") for kind in ("header", "footer")]
    for figure in document.figures:
        suffix, media_type = ("jpg", JPEG) if figure.image.media_type == JPEG else ("png", "image/png")
        name = f"media/{figure.anchor.strip('_')}.{suffix}"
        files[f"word/{name}"] = rasters.get(figure.anchor, figure.image.data)
        parts.append((figure.anchor, "image", name, media_type))
    links = [
        f'<Relationship Id="{key}" Type="{_RELATIONSHIP}/{kind}" Target="{name}"/>' for key, kind, name, _ in parts
    ]
    types = [f'<Override PartName="/word/{name}" ContentType="{media_type}"/>' for _, _, name, media_type in parts]
    for name, entries in (("word/_rels/document.xml.rels", links), ("[Content_Types].xml", types)):
        files[name] = re.sub(rb"(?=</\w+>\s*$)", "".join(entries).encode(), files[name])
