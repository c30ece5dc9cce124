import codecs
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rslkit.errors import InputError
from rslkit.project import load_project
from rslkit.project.blank import start_study
from rslkit.project.changes import applied, differences
from rslkit.project.creation import create_study
from rslkit.project.draft import Draft
from rslkit.project.editing import edited_toml
from rslkit.project.keys import checked

STUDY = """\
# Località Ca' Rossa
format = 1

[site]
latitude = 43.1  # dal GPS
longitude = 13.6

[structure]
nominal_life = 50
use_class = "II"

# [motions]
# library = "accelerogrammi"

[[profiles]]
name = "Nord"
layers = "nord.csv"

[[profiles]]  # a valle
name = "Sud"
layers = "sud.csv"
corners = { SLV = { tb = 0.1 } }
"""
SITES = """\
format = 1
structure = { nominal_life = 50, use_class = "II" }
site.soil_category = "B"

[[profiles]]
layers = "nord.csv"

[[sites]]
name = "A"
latitude = 43.1
longitude = 13.6

[[sites]]  # il ponte
name = "B"
latitude = 43.0
longitude = 13.3
"""
LATITUDE, USE = ("site", "latitude"), ("structure", "use_class")


def study(folder, content=STUDY):
    file = folder / "project.toml"
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return file


def saved(file, key, value, site=0):
    draft = Draft(file, site)
    draft.set(key, value)
    draft.save()
    assert not draft.unsaved


@pytest.mark.parametrize(
    "encode",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: codecs.BOM_UTF16_LE + text.replace("\n", "\r\n").encode("utf-16-le"),
    ],
)
def test_only_the_value_changes_in_the_file(tmp_path, encode):
    file = study(tmp_path, encode(STUDY))
    saved(file, LATITUDE, 43.25)
    assert file.read_bytes() == encode(STUDY.replace("43.1", "43.25"))


def test_text_that_windows_1252_lacks_moves_the_file_to_utf8(tmp_path):
    file = study(tmp_path, STUDY.encode("cp1252"))
    saved(file, ("report", "title"), 'φ′ "alto"')
    assert "Località" in file.read_text(encoding="utf-8")
    assert load_project(file).sites[0].report.title == 'φ′ "alto"'


def test_a_new_key_goes_above_the_comments_that_follow_its_table():
    text = edited_toml(STUDY, {("structure", "periods"): [0.1, 0.5]}, "")
    assert text == STUDY.replace('"II"\n', '"II"\nperiods = [0.1, 0.5]\n')


def test_inline_tables_stay_inline():
    text = edited_toml(STUDY, {("profiles", 1, "corners", "SLV", "tc"): 0.4}, "")
    assert tomllib.loads(text)["profiles"][1]["corners"] == {"SLV": {"tb": 0.1, "tc": 0.4}}
    assert text.count("\n") == STUDY.count("\n")


EDITS = [
    (LATITUDE, 42.5),
    (USE, "IV"),
    (("site", "topography"), "T2"),
    (("site", "comune"), None),
    (("report", "title"), "Scuola"),
    (("motions", "classes"), ["A", "B"]),
    (("structure", "periods"), [0.1, 0.5]),
    (("structure", "periods"), None),
    (("profiles", 0, "water_table"), 2.5),
    (("profiles", 0, "corners", "SLD", "tc"), 0.3),
    (("profiles", 0, "corners", "SLD", "tc"), None),
    (("uncertainty",), {"vs_sigma": 0.1}),
    (("uncertainty",), None),
    ("add", None),
    ("remove", None),
]


@given(st.sampled_from([(STUDY, 0), (SITES, 0), (SITES, 1)]), st.lists(st.sampled_from(EDITS), max_size=6))
def test_what_is_saved_is_what_was_shown(tmp_path, start, edits):
    draft = Draft(study(tmp_path, start[0]), start[1])
    for key, value in edits:
        count = len(draft.get(("profiles",)))
        if key == "add":
            draft.set(("profiles", count), {"layers": draft.free_name("strati.csv")})
        elif key != "remove":
            draft.set(key, value)
        elif count > 1:
            draft.set(("profiles", 0), None)
    shown = draft.project().sites
    draft.save()
    assert load_project(tmp_path).sites == shown


def test_differences_take_out_one_entry_of_a_list():
    old = tomllib.loads(STUDY)
    new = applied(old, {("profiles", 0): None})
    assert dict(differences(old, new)) == {("profiles", 0): None}


def test_an_edit_belongs_to_one_site(tmp_path):
    file = study(tmp_path, SITES)
    saved(file, USE, "IV", site=1)
    saved(file, ("profiles", 0, "water_table"), 3, site=1)
    saved(file, ("report", "title"), "Strada", site=1)
    sites = load_project(file).sites
    assert [(one.structure.use_class, one.profiles[0].water_table) for one in sites] == [("II", None), ("IV", 3)]
    assert {one.report.title for one in sites} == {"Strada"}
    assert "# il ponte" in file.read_text(encoding="utf-8")
    with pytest.raises(InputError, match="comune a tutti i siti"):
        Draft(file, 1).set(("site", "soil_category"), None)


def test_edits_of_different_keys_are_merged(tmp_path):
    file = study(tmp_path)
    mine = Draft(file)
    mine.set(("analysis", "strain_ratio"), 0.6)
    saved(file, ("analysis", "method"), "linear")
    mine.save()
    assert tomllib.loads(file.read_text(encoding="utf-8"))["analysis"] == {"method": "linear", "strain_ratio": 0.6}


def test_edits_of_the_same_key_wait_for_a_choice(tmp_path):
    file = study(tmp_path)
    mine = Draft(file)
    mine.set(USE, "III")
    saved(file, USE, "IV")
    with pytest.raises(InputError, match=r"use_class \(ora «IV»\)"):
        mine.save()
    assert load_project(file).sites[0].structure.use_class == "IV"
    mine.keep_mine()
    mine.save()
    assert load_project(file).sites[0].structure.use_class == "III"


def test_an_edit_does_not_pass_to_the_profile_that_took_its_place(tmp_path):
    file = study(tmp_path)
    mine = Draft(file)
    mine.set(("profiles", 0, "water_table"), 2)
    saved(file, ("profiles", 0), None)
    with pytest.raises(InputError, match="altro notebook"):
        mine.save()
    mine.keep_mine()
    mine.save()
    assert [one.water_table for one in load_project(file).sites[0].profiles] == [None]


def test_a_table_changed_outside_is_not_overwritten(tmp_path):
    mine, table = Draft(study(tmp_path)), tmp_path / "nord.csv"
    table.write_text("prima", encoding="utf-8")
    mine.write("nord.csv", "mia", mine.on_disk("nord.csv"))
    table.write_text("di Excel", encoding="utf-8")
    with pytest.raises(InputError, match=r"nord\.csv"):
        mine.save()
    mine.discard()
    assert (table.read_text(encoding="utf-8"), mine.unsaved, mine.conflicts) == ("di Excel", False, [])


def test_a_failed_write_leaves_the_file_and_the_edits(tmp_path, monkeypatch):
    file = study(tmp_path)
    mine = Draft(file)
    mine.set(USE, "III")

    def locked(*_):
        raise PermissionError(13, "in uso")

    monkeypatch.setattr(type(file), "replace", locked)
    with pytest.raises(InputError, match="Chiuderlo"):
        mine.save()
    assert (file.read_text(encoding="utf-8"), mine.unsaved, list(tmp_path.iterdir())) == (STUDY, True, [file])


@pytest.mark.parametrize("create", [start_study, create_study])
def test_a_new_study_has_no_coordinates(tmp_path, create):
    draft = Draft(create(tmp_path))
    assert (draft.get(LATITUDE), draft.unsaved) == (None, False)
    with pytest.raises(InputError, match="mancano le coordinate"):
        draft.project()
    draft.set(LATITUDE, 43.12245)
    draft.set(("site", "longitude"), 13.67691)
    draft.save()
    assert Draft(draft.file).project().sites[0].site.latitude == 43.12245


def test_typed_values_are_read_by_the_schema():
    depth = ("profiles", 0, "water_table")
    assert checked(depth, "2,5") == checked(depth, "2.5") == 2.5
    assert checked(LATITUDE, "43°30'") == 43.5
    assert checked(("report", "title"), "007") == "007"
    with pytest.raises(InputError, match="almeno 0"):
        checked(depth, "-1")
