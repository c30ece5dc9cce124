import io

import openpyxl
import pytest

from rslkit.readers.table import Stored
from rslkit.study import Study
from tests.widgets.studies import LAYERS, has_class, opened, press, settled, text_of

FULL = """\
Sondaggio S1, località Rio
Spessore;Vs;Peso di volume;NSPT;Smorzamento
m;m/s;kN/m3;;%
10;200;19,5;12;5
# sotto: argille
20;400;20;"30; rifiuto";3
;800;22;;1
Fonte: prova down-hole
"""


@pytest.fixture
def study(study):
    """With no site response, which these tests do not look at."""
    study.write_text(f'{study.read_text(encoding="utf-8")}method = "simplified"\n', encoding="utf-8")
    return study


def do(panel, action, row, column=0, text=""):
    panel.layers.sheet.handle(action, row, column, text)
    return settled(panel)


def layers_of(study):
    return [(layer.thickness, layer.vs) for layer in study.profiles[0].soil.layers[:-1]]


def test_either_decimal_mark_and_rows_added_and_removed(study):
    panel = opened(study, "propagation")
    do(do(do(panel, "remove", 1), "insert", 0), "paste", 0, 0, "2,5\t150.125\t18\r\n")
    do(panel, "edit", 1, 0, "7.5")
    assert layers_of(panel.session.study()) == [(2.5, 150.125), (7.5, 200)]
    assert "VS,eq = 184,66 m/s: categoria E" in text_of(panel.results["summary"])  # 10 / (2.5/150.125 + 7.5/200)
    assert layers_of(Study(press(panel, panel.save).draft.file)) == [(2.5, 150.125), (7.5, 200)]


def test_a_bad_cell_is_marked_and_not_saved(study):
    panel = do(opened(study, "propagation"), "edit", 1, 1, "2S0")
    assert panel.layers.sheet.fault == [1, 1]
    assert "Strato 2, Vs (m/s): «2S0» non è un numero" in text_of(panel.layers.cause)
    assert has_class(panel.results["summary"], "stale")
    assert "Non salvato" in press(panel, panel.save).message.value
    assert (study.parent / "strati.csv").read_text(encoding="utf-8") == LAYERS
    assert do(panel, "edit", 1, 1, "250").layers.sheet.fault == []


def test_titles_units_remarks_and_other_columns_survive(study):
    file = study.parent / "strati.csv"
    file.write_bytes(FULL.replace("\n", "\r\n").encode("cp1252"))
    panel = do(opened(study, "propagation"), "edit", 1, 1, "450")
    press(panel, panel.save)
    assert file.read_bytes() == FULL.replace("400", "450").replace("\n", "\r\n").encode("cp1252")
    press(do(panel, "edit", 0, 6, "Limo"), panel.save)
    assert Study(study).profiles[0].soil.layers[0].description == "Limo"


def test_a_workbook_is_left_whole(study):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in (["Spessore", "Vs", "Peso di volume", "NSPT"], [2.125, 200, 19.5, 12], [None, 800, 22]):
        book.active.append(row)
    book.save(stream)
    (study.parent / "terreni.xlsx").write_bytes(stream.getvalue())
    study.write_text(study.read_text(encoding="utf-8").replace("strati.csv", "terreni.xlsx"), encoding="utf-8")
    panel = do(opened(study, "propagation"), "edit", 0, 1, "210,5")
    assert "«terreni.xlsx» resta com'è" in text_of(panel.message)
    press(panel, panel.save)
    assert (study.parent / "terreni.xlsx").read_bytes() == stream.getvalue()
    assert "2,125;210,5;19,5;12" in (study.parent / "terreni.csv").read_text(encoding="utf-8")
    assert layers_of(Study(study)) == [(2.125, 210.5)]


def test_a_paste_with_headings_replaces_the_table_in_any_order(study):
    panel = do(opened(study, "propagation"), "paste", 2, 3, "Vs\tDensità\tSpessore\n300\t1,9\t12\n900\t2,2\t\n")
    assert layers_of(Study(press(panel, panel.save).draft.file)) == [(12, 300)]
    assert (study.parent / "strati.csv").read_text(encoding="utf-8") == LAYERS  # it has columns that the paste lacks


def test_a_paste_that_does_not_fit_changes_nothing(study):
    panel = do(opened(study, "propagation"), "paste", 0, 4, "1\t2\t3\n")
    assert "escono dalla tabella" in panel.message.value
    assert not panel.session.unsaved


def test_a_profile_is_created_filled_from_a_file_and_removed(study):
    panel = opened(study, "propagation")
    assert "Non salvato" in press(press(panel, panel.add), panel.save).message.value
    panel.upload.receive([Stored(FULL.encode(), "s1.csv")])
    press(panel, panel.save)
    assert [one.layers for one in Study(study).settings.profiles] == ["strati.csv", "stratigrafia.csv"]
    assert Study(study).profiles[1].soil.layers[0].unit_weight == 19.5
    press(press(panel, panel.remove), panel.save)
    assert len(Study(study).profiles) == 1


def test_an_outside_edit_reaches_the_table(study):
    panel = opened(study, "propagation")
    (study.parent / "strati.csv").write_text(LAYERS.replace("200", "222"), encoding="utf-8")
    panel.session.look()
    assert settled(panel).layers.sheet.content["rows"][0][1] == "222"
