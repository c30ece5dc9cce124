import json
import shutil
import subprocess
import sys

import pytest

from rslkit.files import shipped
from rslkit.project.creation import example_names
from tests.commands import json_of, refusal, rslkit
from tests.reference import CASES, printed

AMANDOLA = shipped("examples") / "amandola"


def test_hazard_matches_the_sarnano_report():
    options = ["--datum", "ED50", "--interpolation", "ruled", "--use-class", "IV", "--soil", "B"]
    slv = json_of("hazard", "--lat", "43,0247", "--lon", "13.1506", *options)["limit_states"]["SLV"]
    [row] = printed("sarnano", "spectrum_params_SLV")
    theirs = {
        "ag": "ag_g",
        "f0": "F0",
        "tc_star": "Tc_star_s",
        "ss": "Ss",
        "cc": "Cc",
        "st": "St",
        "tb": "TB_s",
        "td": "TD_s",
    }
    assert {key: slv[key] for key in theirs} == pytest.approx(
        {key: float(row[name]) for key, name in theirs.items()}, abs=5e-4
    )


def test_profile_matches_the_scandale_report():
    found = json_of("profile", shipped("examples") / "scandale" / "stratigrafia.csv", "--reference-depth", "1,5")
    assert (found["vs_eq"], found["category"]) == (pytest.approx(253.56, abs=0.01), "C")
    assert [layer["unit_weight"] for layer in found["layers"]] == [19.6, 19.6, 19.9, 20.5, 21.0, 21.5, 22.0]


def test_profile_invents_no_unit_weight(tmp_path):
    (tmp_path / "masw.csv").write_text("Spessore (m);Vs (m/s)\n6;180\n14;320\n;800\n", encoding="utf-8")
    found = json_of("profile", tmp_path / "masw.csv")
    assert (found["vs_eq"], found["category"]) == (pytest.approx(20 / (6 / 180 + 14 / 320)), "E")
    assert {layer["unit_weight"] for layer in found["layers"]} == {None}


def test_regularize_matches_the_castelnovo_report():
    found = json_of("regularize", CASES / "castelnovo" / "surface_mean_spectrum_SLV.csv", "--ag", 0.185)
    assert (found["amax"], found["tc"], found["td"]) == (
        pytest.approx(0.325, abs=5e-4),
        pytest.approx(0.3081, abs=5e-5),
        pytest.approx(2.34),
    )


def test_record(tmp_path):
    (tmp_path / "a.txt").write_text("\n".join(["0", "49.05", "-196.2", "9.81"] * 100), encoding="utf-8")
    found = json_of("record", tmp_path / "a.txt", "--units", "cm/s2", "--dt", "0,01")
    assert (found["npts"], found["dt"], found["pga"]) == (400, 0.01, pytest.approx(0.2))
    assert "a.txt" in refusal("record", tmp_path / "a.txt")


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["hazard", "--lat", "13.67", "--lon", "43.12"], "scambiat"),
        (["hazard", "--lat", "43", "--lon", "13", "--use-class", "V"], "--use-class: «V» non è ammesso"),
        (["run", "nessuno"], "rslkit init"),
        (["run", AMANDOLA, "--set", "site.topografy=T2"], "«topography»"),
        (["run", AMANDOLA, "--set", "site.topography"], "CHIAVE=VALORE"),
        (["report", AMANDOLA, "--format", "odt"], "pdf, docx, html"),
        (["report", AMANDOLA, "-o", AMANDOLA], "è la cartella dello studio"),
        (["profile", "nessuno.csv"], "nessuno.csv"),
        (["init", "nuovo", "--example", "roma"], "fermo"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(arguments, says):
    assert says in refusal(*arguments)


def test_strict_fails_on_a_warning_and_still_prints_the_results():
    failed = rslkit("run", AMANDOLA, "--json", "--strict")
    assert failed.returncode == 1
    assert [one["code"] for one in json.loads(failed.stdout)["checks"]] == ["topography_without_amplification"]
    mended = rslkit("run", AMANDOLA, "--strict", "--json", "--set", "site.height_ratio=1")
    assert mended.returncode == 0
    assert json.loads(mended.stdout)["limit_states"]["SLV"]["st"] == 1.2
    assert "0,272" in rslkit("run", AMANDOLA).stdout  # the report's Se(0)


def test_init_makes_a_study_that_runs_and_never_overwrites(tmp_path):
    assert example_names() == ["amandola", "castelnovo", "fermo", "ferrandina", "sarnano", "scandale", "ss78"]
    assert rslkit("init", tmp_path).returncode == 0
    found = json_of(
        "run", tmp_path, "--set", "profiles.0.layers=stratigrafia.csv", "--set", "analysis.method=simplified"
    )
    assert found["profiles"][0]["vs_eq"] == pytest.approx(30 / (10 / 250 + 20 / 400))
    assert "example_coordinates" in [one["code"] for one in found["checks"]]
    moved = json_of("run", tmp_path, "--set", "site.latitude=43.2", "--set", "site.longitude=13.6")
    assert "example_coordinates" not in [one["code"] for one in moved["checks"]]
    before = (tmp_path / "project.toml").read_bytes()
    assert "contiene già" in refusal("init", tmp_path, "--example", "fermo")
    assert (tmp_path / "project.toml").read_bytes() == before


def test_own_cells_join_the_report_and_a_failing_one_leaves_it_whole(tmp_path):
    study = shutil.copytree(AMANDOLA, tmp_path / "perché {x} 1", ignore=shutil.ignore_patterns("output", "notebooks"))
    notebook = json.loads((shipped("notebooks") / "5_conclusions.ipynb").read_bytes())
    own = study / "notebooks" / "5_conclusions.ipynb"
    own.parent.mkdir()

    def add(**cell):
        notebook["cells"].append({"id": f"mia-{len(notebook['cells'])}", "metadata": {}, **cell})
        own.write_text(json.dumps(notebook), encoding="utf-8")

    add(cell_type="markdown", source="Una nota dell'autore sul versante.")
    assert rslkit("report", study, "--format", "html").returncode == 0
    before = {path: path.read_bytes() for path in (study / "output").rglob("*") if path.is_file()}
    assert b"sul versante" in before[study / "output" / "relazione.html"]
    add(cell_type="code", source="1 / 0", outputs=[], execution_count=None)
    failed = rslkit("report", study, "--format", "html")
    assert failed.returncode == 1
    assert "Traceback" not in failed.stderr
    assert "5_conclusions.ipynb" in failed.stderr.splitlines()[-1]
    assert {path: path.read_bytes() for path in (study / "output").rglob("*") if path.is_file()} == before


def test_a_notebook_runs_alone_under_plain_papermill(tmp_path):
    notebook, out = shipped("notebooks") / "1_hazard.ipynb", tmp_path / "out.ipynb"
    command = [sys.executable, "-m", "papermill", notebook, out, "-p", "project", "amandola"]
    done = subprocess.run(command, capture_output=True, cwd=AMANDOLA.parent, check=False)
    assert done.returncode == 0, done.stderr
    assert "0,234" in out.read_text(encoding="utf-8")  # ag at SLV
