import random
import typing
from pathlib import Path

import pytest
from pydantic import BaseModel

from rslkit import InputError
from rslkit.project import load_project
from rslkit.project.document import parse_toml, read_toml_text
from rslkit.project.fields import File
from rslkit.project.overrides import parse_value
from rslkit.project.schema import Settings
from tests.readers.saving import damaged

STUDY = """format = 1

[report]
title = "Località Città"

[site]
latitude = 43.1225
longitude = 13.67691

[structure]
nominal_life = 50
use_class = "III"

[[profiles]]
name = "Zona 1"
layers = "dati/nuovo.csv"
"""
SITES = """format = 1
[site]
topography = "T2"
[structure]
nominal_life = 50
use_class = "III"
[[sites]]
name = "Sarnano"
latitude = 43.03
longitude = 13.30
[[sites]]
name = "Amandola"
latitude = 42.98
longitude = 13.35
topography = "T1"
[sites.structure]
nominal_life = 100
"""


@pytest.fixture
def load(tmp_path):
    def load(text, overrides=None):
        (tmp_path / "project.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
        return load_project(tmp_path, overrides)

    return load


@pytest.fixture
def refusal(load):
    def refusal(*arguments):
        with pytest.raises(InputError) as caught:
            load(*arguments)
        return str(caught.value)

    return refusal


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_as_notepad_saves_it(load, encoding):
    assert load(STUDY.replace("\n", "\r\n").encode(encoding)).sites == load(STUDY).sites


@pytest.mark.parametrize(
    ("old", "new"),
    [(" = ", "\xa0=\xa0"), ("= 1\n", '= "1"\n'), ('"III"', "3"), ('"III"', '"iii"'), ("13.67691", '"13,67691"')],
)
def test_as_people_type_it(load, old, new):
    assert load(STUDY.replace(old, new)).sites == load(STUDY).sites


@pytest.mark.parametrize(
    ("typed", "path"),
    [
        (r'"dati\nuovo.csv"', "dati/nuovo.csv"),
        (r'"dati\\nuovo.csv"', "dati/nuovo.csv"),
        (r"'dati\nuovo.csv'", "dati/nuovo.csv"),
        (r'"C:\Users\ugo\tabelle\"', "C:/Users/ugo/tabelle/"),
        (r'"\\server\dati\a.csv"', "//server/dati/a.csv"),
        (r'"localit\u00e0.csv"', "località.csv"),
    ],
)
def test_windows_paths(load, typed, path):
    assert load(STUDY.replace('"dati/nuovo.csv"', typed)).sites[0].profiles[0].layers == path


def file_keys(annotation):
    if isinstance(annotation, type) and not typing.get_origin(annotation) and issubclass(annotation, BaseModel):
        for key, hint in typing.get_type_hints(annotation, include_extras=True).items():
            if repr(File) in repr(hint):
                yield key
            yield from file_keys(hint)
    for argument in typing.get_args(annotation):
        yield from file_keys(argument)


def test_every_key_that_names_a_file_takes_a_windows_path(tmp_path):
    keys = set(file_keys(Settings))
    assert {"layers", "SLV", "exclude", "logo"} <= keys
    file = tmp_path / "keys.toml"
    file.write_text("".join(f'{key} = "dati\\nuovo"\n' for key in keys), encoding="utf-8")
    assert parse_toml(read_toml_text(file), file.name) == dict.fromkeys(keys, "dati/nuovo")


@pytest.mark.parametrize(
    "typed",
    [
        "43°07'21\"",
        "43° 07' 21,0\" N  # da Google Earth",
        '"43°07\'21""',
        '"43°07\'21"N"',
        '"43°07\'21\\""',
        "'''43° 07' 21\"'''",
        "\"43°07'21''\"",
        '"43 07 21"',
    ],
)
def test_degrees_minutes_and_seconds(load, typed):
    assert load(STUDY.replace("43.1225", typed)).sites[0].site.latitude == pytest.approx(43.1225)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "latitude",
            "latitudine",
            "riga 7, chiave «site.latitudine»: chiave sconosciuta. Forse si intendeva «latitude»",
        ),
        ("[structure]", "[structur]", "riga 10, chiave «structur»: chiave sconosciuta. Forse si intendeva «structure»"),
        (
            "[site]",
            "[site]\nlayers = 'a'",
            "riga 7, chiave «site.layers»: chiave sconosciuta. «layers» va scritta nella",
        ),
        ('use_class = "III"', "", "riga 10, chiave «structure.use_class»: manca"),
        ('"III"', '"V"', 'riga 12, chiave «structure.use_class»: «V» non è ammesso. Scrivere "I", "II", "III" o "IV"'),
        ("= 50", "= -5", "riga 11, chiave «structure.nominal_life»: «-5» è fuori dai limiti"),
        ("= 50", "= nan", "riga 11, chiave «structure.nominal_life»: «nan»"),
        ("= 50", "= true", "riga 11, chiave «structure.nominal_life»: serve un numero"),
        ("= 50", "= 50\nperiods = [0.5, 0.1]", "riga 12, chiave «structure.periods»: il primo valore supera"),
        ("= 50", "= 50\nperiods = [0.5]", "riga 12, chiave «structure.periods»: servono due valori"),
        ("= 50", "= 50\nperiods = [0,1, 0,5]", "i decimali si scrivono con il punto"),
        ("= 50", "= 50\nnominal_life = 75", "riga 12: «nominal_life = 75» non si legge: la chiave"),
        ("43.1225", "43,1225", "riga 7: «latitude = 43,1225» non si legge: in questo file i decimali"),
        ("43.1225", "43°67'", "riga 7, chiave «site.latitude»: «43°67» non è una coordinata"),
        ("longitude = 13.67691", "", "riga 6, chiave «site»: manca «longitude»"),
        ("[site]", "[site]\nseismic_zone = 7", "riga 7, chiave «site.seismic_zone»: «7» non ha la forma"),
        ('"III"', "III", "riga 12: «use_class = III» non si legge: un testo va fra virgolette"),
        ('"III"', "“III”", "virgolette tipografiche"),
        ("[[profiles]]", "[profiles]", "riga 14, chiave «profiles»: il contenuto non è valido"),
        ('.csv"', '.csv"\n[[profiles]]\nlayers = "b"\nwater_table = -1', "riga 19, chiave «profiles[1].water_table»"),
        ('.csv"', '.csv"\n[[profiles]]\nlayers = "b"\nname = "Zona 1"', "riga 19: due profili"),
        ("format = 1", "format = 2", "riga 1, chiave «format»: lo studio è nel formato 2"),
        ("format = 1", "", "La prima riga del file deve essere: format = 1"),
    ],
)
def test_an_error_is_one_line_that_gives_the_place(refusal, old, new, message):
    assert message in refusal(STUDY.replace(old, new))


def test_overrides_set_add_and_remove(load):
    overrides = {"site.topography": "t2", "profiles[0].water_table": "4,5", "profiles.1.layers": Path("b.csv")}
    [settings] = load(STUDY, overrides | {"report.title": None, "motions.library": None}).sites
    assert (settings.site.topography, settings.report.title) == ("T2", "")
    assert [(p.layers, p.water_table) for p in settings.profiles] == [("dati/nuovo.csv", 4.5), ("b.csv", None)]


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"site.topografy": "T2"}, "(valore dato fuori dal file): chiave sconosciuta. Forse si intendeva «topography»"),
        ({"sit.topography": "T2"}, "«sit» (valore dato fuori dal file): chiave sconosciuta. Forse si intendeva «site»"),
        ({"structure.nominal_life": "x"}, "«structure.nominal_life» (valore dato fuori dal file)"),
        ({"profiles[3].name": "x"}, "si numerano da zero"),
        ({"site.latitude.x": 1}, "non corrisponde al progetto"),
        (["site.topography=T2"], "dizionario"),
    ],
)
def test_a_bad_override_is_not_blamed_on_the_file(refusal, overrides, message):
    assert message in refusal(STUDY, overrides)


def test_an_error_in_the_file_is_not_blamed_on_an_override(refusal):
    assert "riga 6" in refusal(STUDY.replace("longitude = 13.67691", ""), {"site.topography": "T2"})


@pytest.mark.parametrize(
    ("text", "value"),
    [("007", "007"), ("[0.1, 2]", [0.1, 2]), ("[A,B]", ["A", "B"]), ("false", False), ('"a b"', "a b"), ("", None)],
)
def test_values_typed_on_the_command_line(text, value):
    assert parse_value(text) == value


def test_sites_share_what_they_do_not_set(load):
    sites = load(SITES, {"sites[0].soil_category": "B", "structure.use_class": "IV"}).sites
    assert [(s.site.name, s.site.topography, s.site.soil_category, s.structure.nominal_life) for s in sites] == [
        ("Sarnano", "T2", "B", 50),
        ("Amandola", "T1", None, 100),
    ]
    assert {settings.structure.use_class for settings in sites} == {"IV"}


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [('"T2"', '"T9"', 3), ('"T1"', '"T9"', 15), ("= 100", "= 0", 17), ("longitude = 13.35", "", 11), ('"III"', "9", 6)],
)
def test_an_error_among_sites_gives_its_own_line(refusal, old, new, line):
    assert f"riga {line}," in refusal(SITES.replace(old, new))


def test_a_missing_file_suggests_its_neighbour(load, tmp_path):
    (tmp_path / "dati").mkdir()
    (tmp_path / "dati/nuovo.csv.txt").touch()
    with pytest.raises(InputError, match=r"riga 16: «dati/nuovo.csv» non esiste. Forse si intendeva «nuovo.csv.txt»"):
        load(STUDY).path("dati/nuovo.csv")


def test_a_missing_project(tmp_path):
    with pytest.raises(InputError, match="rslkit init"):
        load_project(tmp_path)
    (tmp_path / "project.toml.txt").touch()
    with pytest.raises(InputError, match="Blocco note"):
        load_project(tmp_path)


def test_past_the_limits(refusal):
    assert "limite di 1 MB" in refusal(STUDY + "#" * 1_000_000)
    assert "al più 20 siti" in refusal(SITES + "[[sites]]\n" * 20)
    assert "annidate" in refusal("a = " + "[" * 5000)


@pytest.mark.parametrize("text", [STUDY, SITES], ids=["study", "sites"])
def test_a_damaged_file_gives_sound_settings_or_our_error(load, text):
    generator, messages = random.Random(0), []
    for _ in range(200):
        try:
            sites = load(damaged(text.encode(), generator)).sites
        except InputError as error:
            messages.append(str(error))
        else:
            assert all(abs(s.site.latitude) <= 90 and 1 <= s.structure.nominal_life <= 1000 for s in sites)
    assert 0 < len(messages) < 200
    assert all(message.startswith("project.toml") and "\n" not in message for message in messages)
