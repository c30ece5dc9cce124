import re

import pytest
from openpyxl import Workbook

from rslkit import InputError
from rslkit.batch.jobs import Planner
from rslkit.batch.table import folder_name, read_entries
from tests.batch.sites import PROJECT, layers, write


def job_of(root, text, formats=()):
    [entry] = read_entries(write(root / "tabella.csv", text))
    return Planner(root, formats).job(entry)


def test_an_italian_csv_and_a_workbook_give_the_same_settings(root):
    headings = [
        "Nome",
        "Progetto",
        "Site.Latitude",
        "site.topography",
        "analysis.subdivide",
        "structure.periods",
        "# note",
    ]
    (root / "it.csv").write_bytes(
        f"{';'.join(headings)}\r\nCittà;studio;43,25;;FALSO;[0.1, 0.4];x\r\n".encode("cp1252")
    )
    book = Workbook()
    book.active.append(headings)
    book.active.append(["Città", "studio", 43.25, None, False, "[0.1, 0.4]", "x"])
    book.save(root / "it.xlsx")
    for file in ("it.csv", "it.xlsx"):
        [entry] = read_entries(root / file)
        [settings] = Planner(root, ()).job(entry).project.sites
        assert (entry.name, settings.site.latitude, settings.site.topography) == ("Città", 43.25, "T2")
        assert (settings.analysis.subdivide, settings.structure.periods) == (False, (0.1, 0.4))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,project,latitude\nA,studio,43", "«latitude».*come «site.latitude»"),
        ("name,project,profiles[0].name,profiles.0.name\nA,studio,a,b", "compare in due colonne"),
        ("name,site.latitude\nA,43", "manca la colonna «project»"),
        ("name,project\n", "non ci sono dati"),
    ],
)
def test_bad_headings_refuse_the_table(root, text, words):
    with pytest.raises(InputError, match=words):
        read_entries(write(root / "tabella.csv", text))


def test_faults_of_a_row_stay_with_it(root):
    rows = "name;project;;site.name\nA;studio;;\na;studio;;\n;studio;;\nB;;;x\nC;studio;43;\nD;studio;;"
    entries = read_entries(write(root / "tabella.csv", rows))
    expected = ["^$", "già alla riga 2", "manca il nome", "manca lo studio", "senza intestazione", "^$"]
    assert all(re.search(words, entry.fault) for words, entry in zip(expected, entries, strict=True))
    assert [entry.folder for entry in entries] == ["A", "", "", "B", "C", "D"]


def test_half_a_position_is_refused(root):
    rows = "name;project;site.latitude;site.longitude\nA;studio;43;13\nB;studio;43;\nC;studio;;"
    assert ["una sola" in entry.fault for entry in read_entries(write(root / "t.csv", rows))] == [False, True, False]


def test_folders_are_safe_on_windows_and_distinct():
    names = [
        "../x",
        "a/b",
        "a\\b",
        "a_b",
        "a:b",
        "CON",
        "nul.txt",
        "fine.",
        "fine",
        "..",
        "x" * 300,
        "x" * 301,
        "Città 1",
    ]
    folders = [folder_name(name) for name in names]
    assert len({folder.casefold() for folder in folders}) == len(names)
    for folder in folders:
        assert re.fullmatch(r'[^<>:"/\\|?*]{0,60}[^<>:"/\\|?* .]', folder)
        assert folder.split(".")[0].upper() not in ("CON", "NUL")
    assert folders[-1] == "Città 1"


@pytest.mark.parametrize(
    ("cell", "expected"), [("v.csv", "../v.csv"), ("strati.csv", "strati.csv"), (r"studio\strati.csv", "strati.csv")]
)
def test_a_path_starts_from_the_table_or_else_from_the_study(root, cell, expected):
    write(root / "v.csv", layers((5, 200)))
    [settings] = job_of(root, f"name,project,profiles[0].layers,profiles[0].name\nA,studio,{cell},{cell}").project.sites
    assert (settings.profiles[0].layers, settings.profiles[0].name) == (expected, cell)


def test_a_path_with_two_meanings_or_none_is_refused(root):
    text = "name,project,profiles[0].layers\nA,studio,strati.csv"
    write(root / "strati.csv", (root / "studio" / "strati.csv").read_text(encoding="utf-8"))
    assert job_of(root, text).project.sites[0].profiles[0].layers == "../strati.csv"
    write(root / "strati.csv", layers((5, 200)))
    with pytest.raises(InputError, match="sia accanto alla tabella sia nello studio"):
        job_of(root, text)
    with pytest.raises(InputError, match="né nella cartella della tabella né"):
        job_of(root, text.replace("A,studio,strati", "A,studio,altro"))


@pytest.mark.parametrize("file", ["studio/project.toml", "studio/strati.csv", "segnali/s2.csv"])
def test_the_digest_follows_every_input_and_no_other_file(root, file):
    text = "name,project\nA,studio"
    before = job_of(root, text).inputs
    write(root / "studio" / "appunti.txt", "x")
    root = root.rename(root.with_name("spostato"))
    assert job_of(root, text).inputs == before
    write(root / file, (root / file).read_text(encoding="utf-8") + "\n")
    assert job_of(root, text).inputs != before


def test_a_report_also_rests_on_templates_and_pictures(root):
    study = root / "studio"
    write(study / "project.toml", PROJECT + '[report.sections]\ngeology = "geologia.md"')
    write(study / "geologia.md", "![La carta](foto/carta%20geologica.png) ![](assente.png)")
    extras = {write(study / "foto" / "carta geologica.png", "x"), write(study / "templates" / "a.j2", "x").parent}
    plain, full = (job_of(root, "name,project\nA,studio", formats) for formats in ((), ("pdf",)))
    assert full.files.keys() - plain.files.keys() == {path.resolve() for path in extras}
    assert (full.inputs, plain.report) == (plain.inputs, "")
