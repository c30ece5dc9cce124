import csv
import math

import pytest

from rslkit.readers.profile import read_profile, read_velocities
from tests.readers.saving import refusal, stored, workbook
from tests.reference import CASES, printed

CLEAN = [(4, 180, 19.62), (8, 360, 19.62), (math.inf, 1250, 19.62)]


def numbers(profile):
    return [pytest.approx((layer.thickness, layer.vs, layer.unit_weight), rel=1e-3) for layer in profile.layers]


def table(headings, *cells):
    """The clean profile, with its geometry in the given columns."""
    return f"{headings};Vs;gamma\n" + "".join(f"{c};{vs};19,62\n" for c, (_, vs, _) in zip(cells, CLEAN, strict=True))


def test_castelnovo_drops_its_removed_layers():
    profile = read_profile(CASES / "castelnovo/soil_profile.csv")
    rows = printed("castelnovo", "soil_profile")[3:]
    assert list(profile.tops) == [float(row["top_depth_m"]) for row in rows]
    assert [(layer.vs, layer.description) for layer in profile.layers] == [
        (float(r["Vs_m_s"]), r["unit"]) for r in rows
    ]
    assert not profile.warnings


def test_scandale_takes_the_plasticity_index_from_its_column():
    layers = read_profile(CASES / "scandale/soil_profile.csv").layers
    rows = printed("scandale", "soil_profile")
    assert [layer.curve.name for layer in layers] == [f"Vucetic & Dobry (1991) PI {row['PI']}" for row in rows]
    assert [layer.gmax / 1000 for layer in layers] == pytest.approx([float(row["Gmax_MPa"]) for row in rows], abs=0.06)


def test_fermo_prints_no_unit_weights_and_none_is_made_up_for_an_analysis():
    file = CASES / "fermo/soil_profile.csv"
    assert list(read_velocities(file).tops) == [0, 4, 12, 52, 112]
    assert "riga 2, colonna «unit_weight_printed_kN_m3»: manca il valore" in refusal(read_profile, file)


def test_ferrandina_holds_three_profiles():
    file = CASES / "ferrandina/soil_profiles.csv"
    assert numbers(read_profile(file, name="mz2")) == [(10, 225, 18.5), (20, 777, 21.1), (math.inf, 800, 24)]
    assert read_velocities(file, name="MZ3").bedrock_depth == 31
    assert "«MZ1», «MZ2», «MZ3»" in refusal(read_profile, file)


def test_a_sheet_is_chosen_by_name():
    def edit(sheet):
        other = sheet.parent.copy_worksheet(sheet)
        other.title, other["B2"] = "Zona 2", 900

    book = workbook([["Spessore", "Vs", "gamma"], ["", 800, 22]], edit)
    assert read_profile(book, name="Zona 2").layers[0].vs == 900
    assert "più profili" in refusal(read_profile, book)


def test_other_programs_profiles_read_as_they_stand(outside_data):
    files = list(outside_data.glob("site_response/*/profile.csv"))
    assert len(files) == 6
    for file in files:
        curves = file.with_name("curves.csv")
        profile = read_profile(file, curves if curves.exists() else None)
        rows = list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))
        assert numbers(profile) == [
            (float(row["thickness_m"]) or math.inf, float(row["vs_m_s"]), float(row["unit_weight_kn_m3"]))
            for row in rows
        ]
        assert [layer.curve.name if layer.curve else "" for layer in profile.layers] == [row["curve"] for row in rows]
        assert not profile.warnings


@pytest.mark.parametrize("mark", ["∞", "oo", ">20", "> 20 m", "", "0", "-", "inf.", "Semispazio", "?", "+∞"])
def test_marks_of_the_half_space(mark):
    profile = read_profile(stored(table("Spessore", 4, 8, mark)))
    assert (numbers(profile), profile.warnings) == (CLEAN, ())


@pytest.mark.parametrize(
    "text",
    [
        table("Da;A", "0;4", "4;12", "12;∞"),
        table("Profondità del tetto (m)", 0, 4, 12),
        table("Profondità alla base dello strato [m]", 4, 12, "inf."),
        table("Profondità", 0, 4, 12),
        table("Profondità", 0, 4, ">12"),
        table("Profondità", 4, 12, ""),
        table("Profondità", 4, 12, ">12"),
        table("Profondità (m dal p.c.)", "-4,0", "-12,0", ""),
        table("Profondità", "0 - 4", "4,0 ÷ 12,0", "> 12"),
        table("Profondità", "0-4 m", "4-12 m", "12-∞"),
        table("Profondità;Spessore", "4;4", "12;8", "oo;oo"),
        table("Depth;Thickness", "0;4", "4;8", "12;"),
        table("SPESSORE (cm)", 400, 800, ""),
        table("Spessore", 4, 8, "") + "Vs,eq = 270 m/s\n",
        "Profondità;;Vs;gamma\nda;a;m/s;kN/m3\n0;4;180;19,62\n4;12;360;19,62\n12;;1250;19,62",
        "H;Velocità onde S;Densità\n4;180;2000\n8;360;2000\n;1 250;2000",
        "h;Vs (km/s);ρ\n4;0,18;2\n8;0,36;2\n;1,250;2",
        "Thickness (ft),Shear wave velocity (ft/s),Unit weight (pcf)\n13.12,590.6,124.9\n26.25,1181,124.9\n,4101,124.9",
        "Spessore   Vs (m/s)   Peso di volume (t/m³)\n4   180   2,0\n8   360   2,0\noo   1250   2,0",
        "| Spessore | Vs | γ |\n|---|---|---|\n| 4 m | 180 m/s | 19.62 |\n| 8 | 360 | 19.62 |\n| | 1250 | 19.62 |",
    ],
)
def test_layouts_and_units_give_the_same_profile(text):
    profile = read_profile(stored(text))
    assert (numbers(profile), profile.warnings) == (CLEAN, ())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("h;Vs;gamma\n4;2S0;19\n;800;22", "tabella.csv, riga 2, colonna «Vs»: «2S0» non è un numero"),
        ("h;Vs;gamma\n4;180;19\n;1.250;22", "«1.250» è ambiguo"),
        ("h;Vs;gamma\n1.250;180;19,5\n;800;22", "«1.250» è ambiguo"),
        ("h;Vs;gamma\n4;0,18;19\n;0,8;22", "Se l'unità è km/s"),
        ("h;Vs;gamma\n4;180;1,9\n;800;2,2", "Se l'unità è g/cm³"),
        ("h;Vs;gamma\n4;-180;19\n;800;22", "non è un valore plausibile"),
        ("h;Vs (nodi);gamma\n;800;22", "non è un'unità ammessa"),
        ("h;Vs;gamma;Smorzamento\n4;180;19;0,05\n;800;22;0,01", "una frazione o una percentuale"),
        ("h;Vs;gamma;Smorzamento\n4;180;19;70\n;800;22;1", "non è un valore plausibile"),
        ("h;Vs;gamma;Curvva\n4;180;19;Idriss clay\n;800;22;", "Forse si intendeva «Curva»"),
        (table("Spessore", -4, 8, ""), "non è un valore plausibile"),
        (table("Spessore", 4, "", ""), "riga 3, colonna «Spessore»: solo l'ultima riga"),
        (table("Da;A", "0;4", "5;12", "12;"), "quello sopra finisce a 4 m"),
        (table("Tetto;Spessore", "0;4", "4;12", "12;"), "dalle profondità risulta 8 m"),
        (table("Tetto", 1, 4, 12), "comincia a 1 m"),
        (table("Letto", 12, 4, ""), "non crescono"),
        (table("Profondità", 0, 4, ""), "il tetto o il letto"),
        (table("Profondità", "0-4", "04-dic", ">12"), "è una data"),
    ],
)
def test_what_is_ambiguous_or_implausible_is_refused(text, cause):
    assert cause in refusal(read_profile, text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (table("Spessore", 4, 8, 18), "il suo spessore di 18 m non è usato"),
        (table("Profondità", 4, 12, 30), "è letta come letto"),
        ("h;Vs;gamma\n4;45;19\n;800;22", "riga 2: Vs di 45 m/s"),
        ("h;Vs;gamma\n4;180;19\n;800;32", "riga 3: peso di volume di 32"),
        ("h;Vs;gamma;D (%)\n4;180;19;0,05\n;800;22;0,01", "frazione"),
    ],
)
def test_what_is_unusual_is_flagged(text, warning):
    assert warning in " ".join(read_profile(stored(text)).warnings)


@pytest.mark.parametrize("column", ["Smorzamento\n;800;22;5", "D (-)\n;800;22;0,05", "ξ\n;800;22;5 %"])
def test_damping_becomes_a_fraction(column):
    assert read_profile(stored(f"h;Vs;gamma;{column}")).layers[0].damping == pytest.approx(0.05)


def curve_of(name, curves=None, more=""):
    return read_profile(stored(f"h;Vs;gamma;Curva;IP;OCR\n;180;19;{name};{more}"), curves).layers[0].curve


def test_the_users_curves_come_before_the_built_in_ones():
    own = stored("Curva;gamma (%);G/G0;D (%)\nIdriss clay;0,001;1;2\n;1;0,2;20")
    assert list(curve_of("IDRISS  CLAY", own).modulus_ratio) == [1, 0.2]
    assert curve_of("IDRISS  CLAY").name == "Idriss (1990) clay"
    assert curve_of("MLec IP26.1", CASES / "fermo/curves_MLec_IP26.1.csv").damping[0] == pytest.approx(0.014)
    assert curve_of("Darendeli", more="20;2").name == "Darendeli (2001) PI=20 OCR=2"
    assert curve_of("lineare") is None


@pytest.mark.parametrize(
    ("name", "remedy"),
    [
        ("ALS-CSO", "Forse si intendeva «ALS-COS»"),
        ("Vucetic & Dorby (1991) PI 15", "Forse si intendeva «Vucetic & Dobry (1991) PI 15»"),
        ("Darendeli", "parametri mancanti"),
        ("torba", "Il file delle curve ha: «ALS-COS»"),
    ],
)
def test_an_unknown_curve_is_an_error_at_its_row(name, remedy):
    message = refusal(lambda _: curve_of(name, CASES / "fermo/curves_ALS-COS.csv"), "")
    assert message.startswith("tabella.csv, riga 2, colonna «Curva»")
    assert remedy in message
