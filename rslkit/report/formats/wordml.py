"""Paragraphs, fields and tables in WordprocessingML. Pandoc writes the runs and equations that go inside them."""

import re
from html import escape

from rslkit.report import style
from rslkit.report.assembly.tree import Cell, Figure, Formula, Inlines, Node, Tabular, node, rewrite, tied
from rslkit.report.display.grid import SIDES
from rslkit.report.formats.document import joined
from rslkit.report.formats.fitting import Fit, alignment

KEEP = "<w:keepNext/>"

_OWN = "<!--own-->"
_PANDOC_PROPERTIES = re.compile(rf"(?:<w:pPr>(?:(?!<w:pPr>).){{0,400}}?</w:pPr>)?{_OWN}")
_ROWS_TOGETHER = 2  # at either end of a table that breaks
_SPILL = 12.0  # points: in a font wider than Calibri, a number runs past its margin rather than break in two
_FORMULA_NUMBER = 45.0  # points


def paragraph(style_id: str, text: Inlines, properties: str = "") -> Node:
    """A paragraph with properties of ours, which `with_own_properties` later puts in place of pandoc's."""
    opening = f'<w:pPr><w:pStyle w:val="{style_id}"/>{properties}</w:pPr>'
    if all(item["t"] in ("Str", "RawInline") for item in text):
        runs = "".join(run(tied(item["c"])) if item["t"] == "Str" else item["c"][1] for item in text)
        return block(f"<w:p>{opening}{runs}</w:p>")
    return node("Para", [inline(_OWN + opening), *for_word(text)])


def with_own_properties(xml: str) -> str:
    return _PANDOC_PROPERTIES.sub("", xml)


def for_word(text: Inlines) -> Inlines:
    """Cross-references as fields, which follow the numbers when the document is edited, and portable equations."""

    def change(item: Node) -> Inlines | None:
        if item["t"] == "Str":
            return [node("Str", tied(item["c"]))]
        if item["t"] == "Math":
            return [node("Math", [item["c"][0], _portable(item["c"][1])])]
        if item["t"] != "Link" or not item["c"][2][0].startswith("#"):
            return None
        _, [number], (address, kind) = item["c"]
        switches = r"\r \h" if kind == "sec" else r"\h \* MERGEFORMAT"
        return [inline(field(f"REF {address[1:]} {switches}", number["c"]))]

    result: Inlines = rewrite(text, change)
    return result


def run(text: str, properties: str = "") -> str:
    return f'<w:r>{properties}<w:t xml:space="preserve">{escape(text, quote=False)}</w:t></w:r>'


def field(instruction: str, shown: str, properties: str = "") -> str:
    begin, separate, end = (
        f'<w:r>{properties}<w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    code = f'<w:r>{properties}<w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return f"{begin}{code}{separate}{run(shown, properties)}{end}"


def bookmarked(anchor: str, text: Inlines) -> Inlines:
    identifier = 100_000 + int(anchor.removeprefix("_Ref"))  # past any of pandoc's
    start = inline(f'<w:bookmarkStart w:id="{identifier}" w:name="{anchor}"/>')
    return [start, *text, inline(f'<w:bookmarkEnd w:id="{identifier}"/>')]


def caption(kind: str, item: Figure | Tabular, properties: str = "") -> list[Node]:
    if not item.number:
        return []
    label = '<w:rPr><w:rStyle w:val="Etichetta"/></w:rPr>'
    number = bookmarked(item.anchor, [inline(field(rf"SEQ {kind} \* ARABIC", item.number, label))])
    return [
        paragraph("Caption", [inline(run(f"{kind} ", label)), *number, node("Str", " – "), *item.caption], properties)
    ]


def formula(item: Formula) -> list[Node]:
    """Beside its number in a table with no rules, the one way that Word keeps it at display size."""
    counted = run("(") + field(r"SEQ Formula \* ARABIC", item.number[1:-1]) + run(")")
    number = bookmarked(item.anchor, [inline(counted if item.numbered else run(item.number))])
    widths = [style.TEXT_WIDTH - _FORMULA_NUMBER, _FORMULA_NUMBER]
    first, second = (f'<w:tc><w:tcPr>{_width("tcW", width)}<w:vAlign w:val="center"/></w:tcPr>' for width in widths)
    return [
        block(f"{_opening('Table', widths, 0, False)}<w:tr><w:trPr><w:cantSplit/></w:trPr>{first}"),
        node("Div", [["", [], [["custom-style", "Formula"]]], [node("Para", for_word([item.maths]))]]),
        block(f"</w:tc>{second}"),
        paragraph("Formula", number, '<w:jc w:val="right"/>'),
        block("</w:tc></w:tr></w:tbl>"),
        paragraph("Separatore", []),
    ]


def _portable(tex: str) -> str:
    """Unless they are text, LibreOffice drops an equation's spaces and takes the star of Tc* for a broken product."""
    tex = re.sub(r"\^(?:\*|\\ast\b|\{\s*(?:\*|\\ast)\s*\})", r"^{\\text{*}}", tex)
    tex = re.sub(r"\^\{(?:\*|\\ast\b)", r"^{\\text{*}", tex)
    return re.sub(r"\\(q?)quad(?![a-zA-Z])", lambda match: "\\text{" + "\xa0" * (8 if match[1] else 4) + "}", tex)


def table(item: Tabular, fit: Fit) -> list[Node]:
    result = caption("Tabella", item, f'{KEEP}<w:spacing w:before="160" w:after="80"/>')
    if not item.rows:  # Word takes a table with no rows for a damaged file
        return result
    result.append(block(_opening("TabellaRelazione", fit.widths, fit.padding, item.header > 0)))
    merged: dict[int, list[Cell]] = {}
    last = len(item.rows) - 1
    for index, row in enumerate(item.rows):
        heading = index < item.header
        together = fit.whole or index < item.header + _ROWS_TOGETHER or index >= last - _ROWS_TOGETHER
        keep = together and (index < last or bool(item.note))
        result.append(
            block(f"<w:tr><w:trPr>{'<w:cantSplit/>' * (not fit.tall_rows)}{'<w:tblHeader/>' * heading}</w:trPr>")
        )
        above = merged.pop(index, [])
        for cell in sorted([*row, *above], key=lambda cell: cell.column):
            result += _cell(item, cell, fit, heading=heading, keep=keep, continued=any(cell is own for own in above))
        for cell in row:
            for below in range(index + 1, index + cell.rows):
                merged.setdefault(below, []).append(cell)
        result.append(block("</w:tr>"))
    margin = twips((style.TEXT_WIDTH - sum(fit.widths)) / 2)
    indent = f'<w:ind w:left="{margin}" w:right="{margin}"/>'
    return joined(
        [*result, block("</w:tbl>"), paragraph("NotaTabella" if item.note else "DopoTabella", item.note, indent)]
    )


def _cell(item: Tabular, cell: Cell, fit: Fit, *, heading: bool, keep: bool, continued: bool) -> list[Node]:
    properties = _width("tcW", sum(fit.widths[cell.column : cell.column + cell.columns]))
    properties += f'<w:gridSpan w:val="{cell.columns}"/>' * (cell.columns > 1)
    properties += f'<w:vMerge w:val="{"continue" if continued else "restart"}"/>' * (cell.rows > 1)
    if heading or cell.shaded:
        fill = style.HEADING_FILL if heading else style.SHADED_FILL
        properties += f'<w:shd w:val="clear" w:color="auto" w:fill="{fill[1:]}"/>'
    align = alignment(item, cell, heading)
    layout = KEEP * keep + '<w:spacing w:before="2" w:after="2"/>' * fit.close_rows
    spill = -twips(_SPILL) if cell.value else 0
    if align in "rn":
        layout += f'<w:ind w:left="{spill}" w:right="{twips(fit.indents[cell.column])}"/>'
    elif align == "c" and spill:
        layout += f'<w:ind w:left="{spill // 2}" w:right="{spill // 2}"/>'
    text = [] if continued else [node("Strong", cell.text)] if cell.strong and not heading else cell.text
    name = f"{'Intestazione' if heading else 'Cella'}{round(2 * fit.size)}"
    return [
        block(f'<w:tc><w:tcPr>{properties}<w:vAlign w:val="center"/></w:tcPr>'),
        paragraph(name, text, f'{layout}<w:jc w:val="{SIDES[align]}"/>'),
        block("</w:tc>"),
    ]


def _opening(style_id: str, widths: list[float], padding: float, headed: bool) -> str:
    columns = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style_id}"/>{_width("tblW", sum(widths))}<w:jc w:val="center"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{_width("left", padding)}{_width("right", padding)}</w:tblCellMar>'
        f'<w:tblLook w:val="{"0620" if headed else "0600"}"/></w:tblPr><w:tblGrid>{columns}</w:tblGrid>'
    )


def _width(element: str, points: float) -> str:
    return f'<w:{element} w:w="{twips(points)}" w:type="dxa"/>'


def twips(points: float) -> int:
    return round(20 * points)


def inline(xml: str) -> Node:
    return node("RawInline", ["openxml", xml])


def block(xml: str) -> Node:
    return node("RawBlock", ["openxml", xml])
