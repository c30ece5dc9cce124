import shutil

import pytest

from rslkit.errors import InputError
from rslkit.files import shipped
from rslkit.project.section import read_section
from rslkit.slope.section import Material
from tests.slope.sections import GROUND, LEAST_FORM, castelnovo

EXAMPLE = shipped("examples") / "castelnovo"
SOIL = "unit_weight = 19\ncohesion = 5\nfriction_angle = 25\n"


def read(tmp_path, head="", tail="", **options):
    file = tmp_path / "sezione.toml"
    file.write_text(f"{head}\n{LEAST_FORM[LEAST_FORM.index('[[layers]]') :]}\n{tail}", encoding="utf-8")
    return read_section(file, **options)


def test_castelnovo_example_holds_the_reports_tables():
    section, printed = read_section(EXAMPLE / "sezione.toml").section, castelnovo("characteristic", None)
    for part in ("tops", "lenses", "water_table", "surcharges"):
        assert getattr(section, part) == getattr(printed, part)
    assert [Material(**{**vars(soil), "name": ""}) for soil in section.materials] == list(printed.materials)


def test_a_line_may_run_either_way_and_come_from_its_own_table(tmp_path):
    (tmp_path / "falda.csv").write_text("Progressiva (m)\tQuota\n70\t30,5\n30\t24\n20\t24\n", encoding="utf-16")
    file = read(tmp_path, 'water_table = "falda.csv"')
    assert file.section.ground == GROUND
    assert file.section.water_table == ((20, 24), (30, 24), (70, 30.5))
    assert [path.name for path in file.files] == ["sezione.toml", "falda.csv"]


@pytest.mark.parametrize(
    ("head", "shaken", "expected"),
    [
        ("", False, [(False, None)]),
        ("", True, [(False, None), (True, None)]),
        ("kh = 0", True, [(False, None)]),
        ("kh = 0.1", True, [(True, None)]),
        ('work = "fill"\nkh = 0.1', False, [(False, 1.1), (True, 1.2)]),
        ('work = "natural"\nrequired = 1.3', True, [(False, 1.3), (True, 1.3)]),
    ],
)
def test_the_cases_of_a_file_that_lists_none(tmp_path, head, shaken, expected):
    assert [(case.seismic, case.required) for case in read(tmp_path, head, shaken=shaken).cases] == expected


def test_a_case_inherits_the_files_keys_unless_it_sets_them(tmp_path):
    head = "kh = 0.1\ncircles = [34, 43, 18.5]"
    given, searched = read(tmp_path, head, "[[cases]]\n[[cases]]\nseismic = false\nexit = [25, 35]").cases
    assert (given.kh, given.surfaces[0].centre) == (0.1, (34, 43))
    assert (searched.kh, searched.search.exit) == (None, (25, 35))


@pytest.mark.parametrize(
    ("head", "tail", "message"),
    [
        (
            "",
            f"[[layers]]\ntop = [[20, 24], [40, 31], [70, 30]]\n{SOIL}",
            r"riga 9.*layers\[1\].top.*sopra il profilo.*30,00",
        ),
        (
            "",
            f"[[layers]]\ntop = [[20, 22], [70, 22]]\n{SOIL}[[layers]]\ntop = [[20, 20], [70, 23]]\n{SOIL}",
            r"strato 3 passa sopra il tetto dello strato 2 in \(70,00; 23,00\)",
        ),
        ("", f"[[layers]]\ntop = [[20, 22], [50, 22], [40, 23], [70, 22]]\n{SOIL}", "punto n. 3.*torna indietro"),
        ("", f"[[layers]]\ntop = [[30, 22], [70, 22]]\n{SOIL}", "Prolungarla"),
        ("", f"[[layers]]\ntop = [[20, 22,5], [70, 22]]\n{SOIL}", "punto n. 1.*decimali"),
        ("", f"[[lenses]]\noutline = [[40, 22], [50, 22], [50, 25]]\n{SOIL}", r"lenses\[0\].*è aperta"),
        (
            "",
            f"[[lenses]]\noutline = [[40, 22], [50, 25], [50, 22], [40, 25], [40, 22]]\n{SOIL}",
            r"incrocia in \(45,00",
        ),
        ("", f"[[lenses]]\noutline = [[30, 22], [35, 22], [35, 30], [30, 22]]\n{SOIL}", "esce dal terreno"),
        ("", f"[[lenses]]\noutline = [[30, 22], [35, 22], [30, 22]]\n{SOIL}", "non ha area"),
        ("", "[[layers]]\ntop = [[20, 22], [70, 22]]", r"layers\[1\].*manca il peso di volume"),
        ("", "[[layers]]\ntop = [[20, 22], [70, 22]]\nunit_weight = 20", "non ha resistenza"),
        ("", '[[layers]]\ntop = [[20, 22], [70, 22]]\nmaterial = "argilla"', "«argilla» non è definito"),
        ("", "[[layers]]\ntop = [[20, 22], [70, 22]]\nunit_weight = 1.9\ncohesion = 5", "kN/m³"),
        ("", "saturated_unit_weight = 10", "non immerso"),
        ("", "kh = 0.1", "«kh» va scritta in testa al file"),
        ("", "coesion = 3", "Forse si intendeva «cohesion»"),
        ("water_table = [[20, 26], [70, 30]]", "", "riga 1.*acqua libera"),
        ('water_table = "falda.csv"', "", "«falda.csv» non esiste"),
        ("base = 30", "", "base sta sopra"),
        ("exit = [0, 30]", "", "riga 1.*fuori dalla sezione"),
        ('work = "natural"', "", "scelto dal progettista"),
        ('work = "cut"\nkh = 0.1\nrequired = 1.15', "", "almeno 1,2"),
        ('method = "bishop"\nsurfaces = "polyline"', "", "solo per i cerchi"),
        ('drainage = "undrained"', "", "nessun terreno"),
        ("circles = [[40, 60, 5]]", "", r"circles\[0\].*non raggiunge"),
        ("circles = [[40, 60]]", "", "raggio"),
        ("base = 25\ncircles = [[34, 43, 18.5]]", "", "sotto la base"),
        ("polylines = [[22, 25], [50, 34], [55, 35]]", "", "esce dal terreno"),
        ("polylines = [[30, 25], [55, 32], [55, 35]]", "", "tratto verticale"),
        ("pile_forces = [100]", "", "le forze sono 1 e le palificate 0"),
        ("", "[[piles]]\nhead = [40, 30]\nlength = 10\ndiameter = 1\nspacing = 1", "Ito e Matsui"),
        ("", "[[piles]]\nhead = [40, 50]\nlength = 10\nforce = 50", "fuori terra"),
        ("", "[[surcharges]]\nx = [60, 90]\npressure = 10", "fuori dalla sezione"),
        ("", "[[cases]]\nseismic = false\nkh = 0.1", "caso statico"),
        ("", '[[cases]]\nname = "A"\n[[cases]]\nname = "A"', "due casi"),
    ],
)
def test_a_faulty_section_is_refused_with_its_place(tmp_path, head, tail, message):
    with pytest.raises(InputError, match=f"sezione.toml.*{message}"):
        read(tmp_path, head, tail)


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("sezione_terreni.csv", "Strato 2;", "Strato due;", "«Strato 2» non è in sezione_terreni.csv"),
        ("sezione_terreni.csv", "Strato 2;", "Strato 1;", "riga 3.*ripetuto"),
        ("sezione_terreni.csv", "Coesione", "Coes", "«Coes .*sconosciuta"),
        ("sezione_terreni.csv", ";19,9;", ";1990;", "riga 2.*non è un valore plausibile"),
        ("sezione_terreni.csv", ";1000;", ";1,000;", "riga 13.*ambiguo"),
        ("sezione_geometria.csv", "terreno;0,00", "Terreno;0,00", "riga 2.*un solo punto"),
        ("sezione_geometria.csv", "tetto 3;48,47", "tetto 2;48,47", "riga 32.*compare due volte"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(tmp_path, table, old, new, message):
    for file in EXAMPLE.glob("sezione*"):
        shutil.copy(file, tmp_path)
    (tmp_path / table).write_text((EXAMPLE / table).read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=message):
        read_section(tmp_path / "sezione.toml")
