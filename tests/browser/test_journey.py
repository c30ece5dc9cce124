"""One user, one server, from an empty folder to the PDF."""

import io
import json
import re
from types import SimpleNamespace
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from rslkit.study import Study
from rslkit.widgets import UPLOAD_LIMIT
from tests.browser.lab import User, served
from tests.readers.records.files import zipped
from tests.widgets.studies import MATRIX, made_up_records

pytestmark = pytest.mark.browser

FROM_EXCEL = "6,5\t200\t19\tVucetic & Dobry (1991) PI 30\t\r\n30\t400\t20,5\t\t3\r\n\t800\t22\t\t1\r\n"
OWN_CELL = "Nota aggiunta dal geologo."


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab") / "Località Rio"
    with served(folder, tmp_path_factory.mktemp("jupyter")) as address:
        user = User(browser, address)
        yield SimpleNamespace(user=user, folder=folder, seen=[])
        user.context.close()


def squeezed(text):
    return re.sub(r"\s", "", text)


def remember(lab, name):
    """The rows of a table on the screen, which the PDF must have too."""
    lab.user.settle()
    rows = lab.user.result(name).locator("tbody tr").all_inner_texts()
    assert rows
    lab.seen += rows


def hazard(lab):
    user = lab.user
    expect(user.field("site-latitude")).to_contain_text("mancano le coordinate")
    expect(user.field("site-latitude").locator("input")).to_have_value("")
    user.type("site-latitude", "43,12245")
    user.type("site-longitude", "13.67691")
    user.choose("site-datum", "ED50")
    user.choose("structure-use_class", "III, rilevante")
    user.type("report-title", "Scuola di prova")
    expect(user.result("states")).to_contain_text(re.compile(r"712\s*0,210"))  # the Fermo report's SLV

    user.type("structure-nominal_life", "5O")
    expect(user.field("structure-nominal_life")).to_contain_text("«5O» non è un numero")
    expect(user.result("states")).to_have_class(re.compile("rsl-stale"))
    below = user.run_cell_with("hazard.limit_states(study)")
    expect(below.locator(".jp-OutputArea-output").last).to_have_text(re.compile(r"^Errore: Vita nominale[^\n]*\s*$"))
    user.type("structure-nominal_life", "100")
    expect(user.run_cell_with("hazard.limit_states(study)")).to_contain_text("1424")  # twice the return period
    expect(user.result("states")).to_contain_text("1424")
    user.type("structure-nominal_life", "50")
    expect(user.result("states")).to_contain_text("712")
    remember(lab, "states")
    user.save()


def disaggregation(lab):
    user = lab.user
    user.go("2 Accelerogrammi", "disaggregation")
    with (large := lab.folder.parent / "grande.zip").open("wb") as stream:
        stream.truncate(UPLOAD_LIMIT + 1)
    user.upload("Carica file o zip…", large)
    expect(user.panel).to_contain_text("il limite è 100 MB")

    user.type("motions-count", "3")
    files = {file.name: file.data for file in made_up_records()}
    beyond_jupyters_limit = zipped(files), b"#" * 11_000_000
    names = "segnali.zip", "leggimi.txt"
    user.upload(
        "Carica file o zip…",
        [{"name": n, "mimeType": "", "buffer": data} for n, data in zip(names, beyond_jupyters_limit, strict=True)],
    )
    expect(user.panel).to_contain_text("File copiati nella cartella «accelerogrammi»: 2")
    user.paste(user.field("disaggregation-SLV").locator("textarea"), MATRIX)
    expect(user.result("verdict")).to_contain_text(re.compile("3 segnali registrati.*M = 5,18"))
    before = user.picture("fit")
    user.cell(0, 6).select_option(label="mai")
    expect(user.result("fit").locator("img")).not_to_have_attribute("src", before)
    user.save()
    assert len(Study(lab.folder).settings.motions.exclude) == 1


def propagation(lab):
    user = lab.user
    user.go("3 Sottosuolo", "propagation")
    for state in ("SLO", "SLD", "SLC"):
        user.field("analysis-limit_states").get_by_label(state).uncheck()
    user.press("Nuovo profilo")
    user.paste(user.cell(0, 0), FROM_EXCEL)
    expect(user.result("summary")).to_contain_text("328,77 m/s")  # 30 / (6.5/200 + 23.5/400)
    before = user.picture("spectrum")

    user.type(user.cell(0, 1), "2S0")
    expect(user.cell(0, 1)).to_have_class("rsl-bad")
    expect(user.field("layers")).to_contain_text("«2S0» non è un numero")
    user.type(user.cell(0, 1), "247,5")
    expect(user.result("summary")).to_contain_text("352,89 m/s")
    for _ in range(2):  # from the nearest step, 250
        user.panel.get_by_role("slider").press("ArrowRight")
    expect(user.cell(0, 1)).to_have_value("260")
    expect(user.result("summary")).to_contain_text("358,21 m/s")
    assert user.picture("spectrum") != before
    lab.seen.append("358,21")
    user.save()


def regularization(lab):
    user = lab.user
    user.go("4 Spettri", "regularization")
    user.choose("analysis-regularization", "Sul picco, con TB e TC liberi")
    user.type("profiles-tc", "0,42")
    user.type("structure-periods", "0,1")
    user.type("structure-periods", "0.4", box=1)
    expect(user.result("verdict")).to_contain_text(re.compile(r"0,10\s*0,40"))
    expect(user.result("parameters")).to_contain_text("0,420")
    remember(lab, "parameters")
    remember(lab, "verdict")
    expect(user.page.locator(".rsl-uncertainty")).to_contain_text("facoltativa")


def conclusions(lab):
    user = lab.user
    user.go("5 Relazione", "conclusions")
    for name in ("Word", "HTML"):
        user.panel.get_by_label(name).uncheck()
    user.press("Genera la relazione")
    expect(user.panel).to_contain_text("modifiche non salvate in «4 Spettri»")
    user.go("4 Spettri", "regularization")
    user.field("profiles-tc").locator("input").press("ControlOrMeta+s")
    expect(user.panel).to_contain_text("Tutto salvato")
    user.go("5 Relazione", "conclusions")
    expect(user.result("summary")).to_contain_text("0,420")
    remember(lab, "summary")
    user.press("Genera la relazione")
    expect(user.panel.locator(".rsl-outcome")).to_contain_text(re.compile("Relazione (scritta|non)"))
    assert "Relazione scritta" in user.panel.locator(".rsl-outcome").inner_text()
    with user.page.expect_download() as download:
        user.panel.get_by_role("link", name="scarica").first.click()
    return download.value.path().read_bytes()


def test_from_an_empty_folder_to_a_pdf_whose_numbers_are_the_screens(lab):
    own = lab.folder / "notebooks" / "5_conclusions.ipynb"
    notebook = json.loads(own.read_bytes())
    notebook["cells"].append({"cell_type": "markdown", "id": "mia", "metadata": {}, "source": OWN_CELL})
    own.write_text(json.dumps(notebook), encoding="utf-8")

    for step in (hazard, disaggregation, propagation, regularization):
        step(lab)
    pdf = squeezed("".join(page.extract_text() for page in PdfReader(io.BytesIO(conclusions(lab))).pages))

    assert [text for text in ("Scuola di prova", OWN_CELL, *lab.seen) if squeezed(text) not in pdf] == []
    lab.user.panel.get_by_role("link", name="apri").click()
    expect(lab.user.page.locator(".jp-PDFContainer")).to_be_visible()
    assert lab.user.outside == []
    assert "Traceback" not in lab.user.page.locator("body").text_content()
    assert not any("widget-view" in one.read_text(encoding="utf-8") for one in lab.folder.glob("output/notebooks/*"))


def test_the_server_is_on_loopback_and_asks_for_its_token(lab, browser):
    address = urlsplit(lab.user.address)
    [server] = (one for one in psutil.Process().children() if str(lab.folder) in one.cmdline())
    assert {one.laddr.ip for one in server.net_connections() if one.status == "LISTEN"} == {"127.0.0.1"}
    with browser.new_context() as stranger:
        assert stranger.request.get(f"http://{address.netloc}/api/contents").status == 403
