import io
import re
import zipfile

import pypdf
import pytest
from PIL import Image

from rslkit.errors import InputError
from rslkit.report.content import Chart, Heading, Markup, Notice, Number, Span, Table, Text, escape
from rslkit.report.plotting import new_figure
from rslkit.report.rendering import Cover, Part, render
from tests.report.rendered import (
    FORMATS,
    NEW_PAGE,
    Page,
    W,
    notebook,
    pages,
    paragraphs,
    part,
    report,
    squeezed,
    text,
    v4,
)

each_format = pytest.mark.parametrize("name", FORMATS)

HOSTILE = r"""#panic("x") *a* _b_ $c$ <b>d</b> &amp; [e](f) @g `h` \i // j -- k ... ~l~ {{ 7*7 }} 1,5 <!--own--> 'm'"""


def small_table(label, caption="Didascalia"):
    return Table(label, caption, [["Voce", "Valore"]], [["uno", Number(0.1925, 3)]])


def chart(label, caption="Spettro", legend="media"):
    figure, axes = new_figure(height=1.5)
    axes.plot([0, 0.5], [0, 1], label=legend)
    axes.legend()
    return Chart(label, caption, figure)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    logo = tmp_path_factory.mktemp("logo") / "marchio {è}.jpg"
    Image.new("CMYK", (80, 40)).save(logo)
    cover = Cover(
        "Scuola media",
        "Secondo lotto",
        "Comune committente",
        "Studio redattore",
        "marzo 2026",
        "GEO-02",
        "Fermo (FM)",
        logo,
        (("0", "1/3/2026", "Prima emissione", "SR"),),
        (("Il geologo", "Chi firma"),),
        ("Segnali simulati.",),
    )
    merged = Table(
        "stati",
        Markup("Valori di a~g~"),
        [[Span("Stato", rows=2), Span("Parametri", columns=2)], [Markup("$T_C$"), Markup("> 30 m")]],
        [["SLV", Number(0.1925, 3), Span(Number(None, 1), strong=True, shaded=True)]],
        note="Nota in calce.",
    )
    return report(
        "# Uno\n\nVedi [tabella](#tab:lunga), [figura](#fig:s) e [formula](#eq:a).\n\n## Sotto {#qui}",
        r"Vale $$a = 0,55\,\frac{b}{c} \label{a}$$ e poi $$d = e \tag{3.2.1}$$ come al [§](#sec:qui).",
        merged,
        chart("s"),
        Notice("warning", "Da leggere."),
        v4.new_markdown_cell("riservato", metadata={"tags": ["no-report"]}),
        v4.new_code_cell(outputs=[v4.new_output("stream", text="riservato")], metadata={"tags": ["verifica"]}),
        NEW_PAGE,
        Heading(1, "Due"),
        Table("lunga", "Ordinate", [["Periodo", "Ordinata"]], [[f"r{row}", Number(row, 2)] for row in range(70)]),
        Heading(1, "Allegati", numbered=False),
        "Fine.",
        cover=cover,
    )


@each_format
@pytest.mark.parametrize(
    "expected",
    [
        "Scuola media Secondo lotto",
        "Comune committente",
        "Studio redattore",
        "GEO-02",
        "Fermo (FM)",
        "RELAZIONE PRELIMINARE Segnali simulati.",
        "0 1/3/2026 Prima emissione SR",
        "1.1 Sotto",
        "Vedi tabella 2, figura 1 e formula (1).",
        "[3.2.1]",
        "come al § 1.1.",
        "Tabella 1 – Valori di ag",
        "> 30 m SLV 0,193 – Nota in calce.",
        "Figura 1 – Spettro",
        "Da leggere.",
        "Fine. Data: marzo 2026 Il geologo Chi firma",
    ],
)
def test_every_format_says_the_same(files, name, expected):
    assert squeezed(expected) in squeezed(text(files, name))


@each_format
def test_code_markup_and_tagged_cells_stay_out(files, name):
    assert not re.search(r"codice_nascosto|riservato|[$\\{}~#]", text(files, name))


def test_pdf_declares_pdf_a_2b_in_italian(files):
    root = pypdf.PdfReader(io.BytesIO(files["pdf"])).root_object
    metadata = root["/Metadata"].get_data()
    assert b"<pdfaid:part>2<" in metadata
    assert b"<pdfaid:conformance>B<" in metadata
    assert root["/Lang"] == "it"


def test_pdf_pages_after_the_cover_have_header_and_number(files):
    cover, *others = pages(files["pdf"])
    assert "Pagina" not in cover
    for number, page in enumerate(others, 2):
        assert "Scuola media" in page
        assert f"Pagina {number} di {len(others) + 1}" in page


def test_long_table_repeats_its_headings(files):
    holding = [page for page in pages(files["pdf"]) if re.search(r"\br\d+ ", page)]
    assert len(holding) == 2
    assert all("Periodo Ordinata" in page for page in holding)
    assert len(list(part(files["docx"]).iter(f"{W}tblHeader"))) == 3


def test_docx_contents_are_filled_with_the_pages(files):
    assert {"1 Uno 3", "1.1 Sotto 3", "2 Due 4", "Allegati 5"} <= set(paragraphs(part(files["docx"])))
    assert "2 Due" in pages(files["pdf"])[3]


def test_docx_is_native_and_uses_only_styles_that_it_defines(files):
    body, styles = part(files["docx"]), part(files["docx"], "word/styles.xml")
    assert len(body.findall(".//{*}oMathPara")) == 2
    assert [merge.get(f"{W}val") for merge in body.iter(f"{W}vMerge")] == ["restart", "continue"]
    used = {item.get(f"{W}val") for tag in ("pStyle", "rStyle", "tblStyle") for item in body.iter(W + tag)}
    assert {"Heading1", "Heading2", "Caption"} <= used <= {style.get(f"{W}styleId") for style in styles}
    assert all(len(paragraph.findall(f"{W}pPr")) <= 1 for paragraph in body.iter(f"{W}p"))
    assert styles.find(f".//{W}lang").get(f"{W}val") == "it-IT"
    fields = [field.text.strip() for field in part(files["docx"], "word/footer1.xml").iter(f"{W}instrText")]
    assert fields == ["PAGE", "NUMPAGES"]


def test_docx_equations_keep_their_stars_and_spaces_as_text():
    body = part(report(r"$$T_C^* \qquad b$$", formats=["docx"])["docx"])
    texts = [run.findtext("{*}t") for run in body.iterfind(".//{*}r") if run.find(".//{*}nor") is not None]
    assert texts == ["*", "\xa0" * 8]
    assert len(body.find(f".//{W}tc").findall(f"{W}p")) == 1


def test_docx_holds_every_part_that_it_points_to(files):
    names = zipfile.ZipFile(io.BytesIO(files["docx"])).namelist()
    targets = [link.get("Target") for link in part(files["docx"], "word/_rels/document.xml.rels")]
    assert sum(target.startswith("media/") for target in targets) == 2
    assert all(f"word/{target}" in names for target in targets)


def test_html_stands_alone(files):
    tags = Page(files["html"]).tags
    anchors = [attributes["id"] for _, attributes in tags if "id" in attributes]
    addresses = [value for _, attributes in tags for key, value in attributes.items() if key.endswith(("src", "href"))]
    assert len(anchors) == len(set(anchors))
    assert all(address.startswith("data:") or address.removeprefix("#") in anchors for address in addresses)
    assert {"math", "svg", "img"} <= {tag for tag, _ in tags}
    assert not re.search(rb"<script|<link|url\((?!data:|#)", files["html"])


@pytest.fixture(scope="module")
def hostile():
    cover = Cover(*[HOSTILE] * 7, None, ((HOSTILE,) * 4,), ((HOSTILE,) * 2,), (HOSTILE,))
    contents = [
        Table("t", HOSTILE, [[HOSTILE]], [[HOSTILE], [Span(HOSTILE, strong=True)]], HOSTILE),
        Notice("info", HOSTILE),
        Text(escape(HOSTILE)),
        chart("c", HOSTILE, HOSTILE),
    ]
    return render([Part(HOSTILE, [notebook(*contents)])], cover, FORMATS, decimal=".")


@each_format
def test_users_text_stays_text(hostile, name):
    on_cover, in_body, in_contents, signed = 12, 9, 1, 3
    assert squeezed(text(hostile, name)).count(squeezed(HOSTILE)) >= on_cover + in_body + in_contents + signed


def test_characters_that_no_font_has_are_spelt_out_in_the_pdf_alone():
    odd = "中 \U0001f9ea \ue123 \uf0b7 Ж\x00\x1b\u202e"
    files = report(f"Testo {odd} $x \\text{{中}}$ `中`", chart("c", odd, odd), cover=Cover(odd))
    assert squeezed(text(files, "pdf")).count("[U+4E2D][U+1F9EA][U+E123]•Ж") >= 4
    assert all("中 \U0001f9ea \ue123 • Ж" in text(files, name) for name in ("docx", "html"))


def test_titled_parts_are_chapters_and_resolve_their_own_labels():
    def site():
        return [notebook("# Dati\n\nIn [tabella](#tab:a), non in [tabella](#tab:b).", small_table("a"))]

    closing = notebook("# Conclusioni", small_table("b"))
    parts = [Part("", [notebook("# Premessa")]), Part("Sarnano", site()), Part("Amandola", site()), Part("", [closing])]
    body = text(render(parts, Cover("Due siti"), ["html"]), "html")
    assert "2 Sarnano 2.1 Dati In tabella 1, non in tabella 3." in body
    assert "3 Amandola 3.1 Dati In tabella 2, non in tabella 3." in body
    assert "4 Conclusioni" in body


def test_a_repeated_label_means_the_table_of_the_same_section():
    zone = ["## Zona\n\nPrima [tabella](#tab:a).", small_table("a"), "Dopo [tabella](#tab:a)."]
    body = text(report("# Zone", *zone, *zone, formats=["html"]), "html")
    assert re.findall(r"(?:Prima|Dopo) tabella (\d)", body) == ["1", "1", "2", "2"]


def test_decimal_point_reaches_text_formulas_and_tables():
    files = report(r"Vale 0,55 e $x = 1,25$; fogli 1,2,3 e 4\,5.", small_table("a"), formats=["html"], decimal=".")
    assert "Vale0.55ex=1.25;fogli1,2,3e4,5." in squeezed(text(files, "html"))
    assert "0.193" in text(files, "html")


@pytest.mark.parametrize(
    ("source", "message"),
    [("[tabella](#tab:assente)", "#tab:assente"), (r"$\inventato{x}$", r"formula «\\inventato")],
)
@each_format
def test_broken_references_and_formulas_are_refused(name, source, message):
    with pytest.raises(InputError, match=message):
        report(source, formats=[name])


def test_unknown_format_is_refused():
    with pytest.raises(InputError, match="«odt»"):
        report("Testo", formats=["odt"])


def test_empty_report_and_empty_table_render():
    assert "Prova" in text(report(), "docx")
    assert "Tabella 1 – Vuota Voce" in text(report(Table("v", "Vuota", [["Voce"]], []), formats=["pdf"]), "pdf")
