import csv

import pytest

from rslkit.readers.curves import read_curves
from tests.readers.saving import refusal, stored, workbook
from tests.reference import CASES, printed


@pytest.mark.parametrize("name", ["ALS-COS", "MLec_IP26.1"])
def test_fermo_curves_take_their_files_names(name):
    curve = read_curves(CASES / f"fermo/curves_{name}.csv")[name]
    rows = printed("fermo", f"curves_{name}")
    assert curve.modulus_strain == pytest.approx([float(row["strain_pct"]) / 100 for row in rows])
    assert curve.modulus_ratio == pytest.approx([float(row["G_Gmax"]) for row in rows])
    assert curve.damping == pytest.approx([float(row["damping_pct"]) / 100 for row in rows])


@pytest.mark.parametrize("case", ["shake91_diam", "strata_ex02_eql", "fermo_benchmark"])
def test_other_programs_curves_read_as_they_stand(outside_data, case):
    file = outside_data / "site_response" / case / "curves.csv"
    curves = read_curves(file)
    for row in csv.DictReader(file.read_text(encoding="utf-8").splitlines()):
        curve, strain = curves[row["curve"]], float(row["strain_pct"]) / 100
        value = curve.modulus_at(strain) if row["property"] == "modulus_ratio" else 100 * curve.damping_at(strain)
        assert value == pytest.approx(float(row["value"]))


def two_sheets(sheet):
    sheet.title = "Argilla"
    other = sheet.parent.create_sheet("Sabbia fine")
    for row in (["γ (%)", "G/Gmax", "D (%)"], [0.001, 0.9, 1], [0.1, 0.3, 15]):
        other.append(row)


@pytest.mark.parametrize(
    "source",
    [
        stored("Curva;γ (%);G/Gmax;D\nArgilla;0,001;1;2\n;0,1;0,5;10\nSabbia fine;0,001;0,9;1\n;0,1;0,3;15"),
        stored(
            "Argilla;;;Sabbia fine\nγ (%);G/G0;D (%);γ (%);G/G0;D (%)\n0,001;1;2;0,001;0,9;1\n0,1;0,5;10;0,1;0,3;15"
        ),
        stored(
            "strain (-),G/Gmax Argilla,Damping Argilla (-),Sabbia_fine_G/Gmax (%),D (Sabbia fine) (%)\n"
            "1e-5,1,0.02,90,1\n1e-3,0.5,0.1,30,15"
        ),
        stored(
            "Argilla\nγ %;G/Gmax;D %\n0,001;1;2\n0,1;0,5;10\n\nSabbia fine\nγ %;G/Gmax;D %\n0,001;0,9;1\n0,1;0,3;15"
        ),
        workbook([["Deformazione a taglio (%)", "G/Gmax", "Smorzamento"], [0.001, 1, 2], [0.1, 0.5, 10]], two_sheets),
    ],
    ids=["name column", "names above", "names in headings", "one under another", "one a sheet"],
)
def test_layouts_of_two_curves(source):
    curves = read_curves(source)
    assert {name: [*c.modulus_strain, *c.modulus_ratio, *c.damping] for name, c in curves.items()} == {
        "Argilla": pytest.approx([1e-5, 1e-3, 1, 0.5, 0.02, 0.1]),
        "Sabbia fine": pytest.approx([1e-5, 1e-3, 0.9, 0.3, 0.01, 0.15]),
    }


def test_modulus_and_damping_may_have_their_own_strains():
    [curve] = read_curves(stored("γ (%);G/Gmax;γ (%);D (%)\n0,001;1;0,002;2\n0,1;0,5;0,2;10\n1;0,1;;")).values()
    assert (curve.modulus_strain, curve.damping_strain) == (
        pytest.approx([1e-5, 1e-3, 1e-2]),
        pytest.approx([2e-5, 2e-3]),
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("strain;G/Gmax;D\n0,00001;1;2\n0,01;0,1;20", "le deformazioni sono frazioni o percentuali"),
        ("strain (%);G/Gmax;D\n0,000001;1;2\n0,001;0,4;12\n0,01;0,1;20", "nessun terreno dimezza G"),
        ("strain (%);G/Gmax;D\n0,001;1;0,02\n1;0,1;0,2", "lo smorzamento è una frazione o una percentuale"),
        ("strain (%);G/Gmax;D (%)\n0,001;1;0,02\n1;0,1;0,2", "troppo poco"),
        ("strain (%);G/Gmax;D (%)\n0,001;100;2\n1;10;20", "Se l'unità è %"),
        ("strain (%);G/Gmax;D (%)\n0,001;0,1;2\n1;1;20", "cresce con la deformazione"),
        ("strain (%);G/Gmax;D (%)\n0,1;1;2\n0,01;0,9;3", "riga 3, colonna «strain (%)»"),
        ("strain (%);G/Gmax\n0,001;1\n1;0,1", "mancano i valori dello smorzamento"),
        ("γ %;G/Gmax;D %;G/Gmax;D %\n0,001;1;2;1;2", "a quale curva appartiene"),
        ("curve,property,strain_pct,value\na,stiffness,0.1,1", "non è una proprietà"),
    ],
)
def test_doubtful_curves_are_refused(text, cause):
    assert cause in refusal(read_curves, text)
