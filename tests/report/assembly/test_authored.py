"""What users bring: Markdown files, pictures, cells of their own and templates."""

import base64
import io

import pytest
from PIL import Image

from rslkit.errors import InputError
from rslkit.files import shipped
from rslkit.report.content import Authored
from rslkit.report.display.images import decode_image
from tests.report.rendered import FORMATS, Page, displayed, figure, report, squeezed, text, v4

SECTION = """\
## Geologia
Fogli 12,5 <script>x</script> `#panic()`{=typst} \\input{a} @rossi [clic](javascript:x), nota[^1].
Si vedano [figura](#fig:foto) e [tabella](#tab:prove):
- primo
- secondo

![Il sito](<foto è 1.png>){#fig:foto width=50%}

| Prova | Quota |
|---|--:|
| S1 | 12,5 |

: Prove {#tab:prove}

#### Dettaglio

[^1]: In calce.
"""


def picture(kind="PNG", size=(40, 20), **options):
    stream = io.BytesIO()
    Image.new("RGB", size, "teal").save(stream, kind, **options)
    return stream.getvalue()


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("studio {a} è")
    (folder / "foto è 1.png").write_bytes(picture())
    (folder / "geologia.md").write_bytes(SECTION.replace("\n", "\r\n").encode("cp1252"))
    encoded = base64.b64encode(picture()).decode()
    streams = [("stdout", "stampa "), ("stdout", "<mia>\n"), ("stderr", "riservato")]
    frame = """<style>riservato</style><script>riservato</script><iframe src="assente.html"></iframe>
        <table><thead><tr><th></th><th colspan="2">Vs</th></tr></thead><tr><th>0</th><td>180</td><td>250</td></table>"""
    return report(
        "# Sito",
        Authored(folder / "geologia.md"),
        "```\nrecinto aperto",
        "##\xa0Dopo",
        r"Sopra<br>sotto<!-- riservato --> `<br>` \begin{equation} x \end{equation}",
        v4.new_markdown_cell("![a.png](attachment:a.png)", attachments={"a.png": {"image/png": encoded}}),
        v4.new_code_cell(outputs=[v4.new_output("stream", name=name, text=line) for name, line in streams]),
        displayed({"text/html": frame, "text/plain": "riservato"}),
        displayed({"image/png": encoded, "text/plain": "<Figure riservato>"}),
        displayed({"text/plain": "[<matplotlib.lines.Line2D riservato>]"}),
        displayed({"text/plain": "0.4242"}),
        displayed({"application/vnd.jupyter.widget-view+json": {}, "text/plain": "VBox(riservato)"}),
        decimal=".",
    )


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    "expected",
    [
        "1.1 Geologia",
        r"Fogli 12,5 <script>x</script> #panic(){=typst} \input{a} @rossi clic,",
        "Si vedano figura 1 e tabella 1:",
        "Figura 1 – Il sito Tabella 1 – Prove Prova Quota S1 12,5",
        "1.2 Dopo",
        "Sopra sotto <br>",
        "(1)",
        "stampa <mia> Vs 0 180 250",
        "0.4242",
    ],
)
def test_users_sections_and_cells_reach_the_report(files, name, expected):
    assert squeezed(expected) in squeezed(text(files, name))
    assert "riservato" not in text(files, name)


def test_users_markdown_keeps_its_structure_and_nothing_active(files):
    page = Page(files["html"])
    tags = [tag for tag, _ in page.tags]
    assert (tags.count("img"), tags.count("ul")) == (3, 1)
    assert "1.1.1 Dettaglio" in page.text
    assert "In calce." in page.text
    assert not {"script", "iframe"} & set(tags)
    assert b"javascript" not in files["html"]


@pytest.mark.parametrize(
    ("address", "message"), [("assente.png", "non esiste"), ("https://esempio.invalid/a.png", "è in rete")]
)
def test_missing_picture_names_the_section(tmp_path, address, message):
    (tmp_path / "mia.md").write_text(f"![x]({address})", encoding="utf-8")
    with pytest.raises(InputError, match=f"^mia.md: .*{message}"):
        report(Authored(tmp_path / "mia.md"))


@pytest.mark.parametrize("data", [b"testo", picture()[:50], b'<svg width="9" height="9"><g></svg>'])
def test_damaged_picture_names_its_file(tmp_path, data):
    (tmp_path / "foto.png").write_bytes(data)
    with pytest.raises(InputError, match=r"^foto\.png: .*danneggiata"):
        report(figure(tmp_path / "foto.png", "Foto"))


def test_photograph_is_turned_upright_and_reduced():
    exif = Image.Exif()
    exif[0x0112] = 6
    image = decode_image(picture("JPEG", (5200, 100), exif=exif), "foto.jpg")
    assert Image.open(io.BytesIO(image.data)).size == (50, 2600)


def override(folder, name, old, new):
    original = (shipped("templates") / name).read_text(encoding="utf-8")
    assert old in original
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text(original.replace(old, new), encoding="utf-8-sig")


def test_templates_of_the_study_take_the_place_of_ours(tmp_path):
    for name in ("pdf/relazione.typ", "docx/front.xml.j2", "html/relazione.html.j2"):
        override(tmp_path, name, "Indice", "Sommario")
    override(tmp_path, "notebook.md.j2", "{% for cell in nb.cells %}", "Aggiunta.\n{% for cell in nb.cells %}")
    files = report("# Uno", template_folders=[tmp_path])
    for name in FORMATS:
        assert "Sommario" in text(files, name)
        assert "Aggiunta." in text(files, name)


@pytest.mark.parametrize(
    ("name", "old", "new", "place"),
    [
        ("pdf/relazione.typ", "cover.client", "cover.cliente", r", riga \d+"),
        ("html/relazione.html.j2", "cover.subtitle", "cover.sottotitolo", r", riga \d+"),
        ("notebook.md.j2", "{% endif %}", "", r", riga \d+"),
        ("docx/footer.xml.j2", "</w:p>", "", ""),
    ],
)
def test_broken_template_is_one_line_that_names_it(tmp_path, name, old, new, place):
    override(tmp_path, name, old, new)
    with pytest.raises(InputError, match=rf"{name.rpartition('/')[2]}{place}: [^\n]*predefinito\.$"):
        report("# Uno", template_folders=[tmp_path])
