"""What the commands say when they are mistyped, or cannot read or write."""

import datetime
import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from rslkit.cli import app, run_command
from rslkit.files import shipped
from rslkit.report import build

AMANDOLA = str(shipped("examples") / "amandola")
LAYERS = "Spessore (m);Vs (m/s);Peso di volume (kN/m3)\n40;{};19\n;800;22\n"


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["hazard", "--lon", "13"], "manca l'opzione «--lat». Per la guida: rslkit hazard --help"),
        (["run"], "manca l'argomento «STUDIO»"),
        (["rn"], "«rn» non esiste."),
        (["run", AMANDOLA, "--jsn"], "«--jsn» non esiste. Forse «--json»?"),
        (["run", AMANDOLA, "--zzzz"], "«--zzzz» non esiste."),
        (["run", "Via", "Roma"], "«Roma» è di troppo"),
        (["run", AMANDOLA, "--set"], "«--set» richiede un valore"),
        (["run", AMANDOLA, "--json=1"], "«--json» non accetta un valore"),
        (["batch", "siti.csv", "-o", "uscita", "--workers", "due"], "il valore di «--workers» non è valido"),
        (["init", "file/studio"], "file"),
        (["report", AMANDOLA, "-o", "file/uscita"], "file: è un file"),
        (["profile", "file", "--reference-depth", "-3"], "--reference-depth: "),
    ],
)
def test_a_mistake_is_one_italian_line_and_exit_2(arguments, says, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("file").write_text(LAYERS.format(250), encoding="utf-8")
    assert run_command(arguments) == 2
    out, err = capsys.readouterr()
    [line] = err.splitlines()
    assert (out, says in line) == ("", True), line
    assert not re.search(r"Error:|\bNot? |such|exists", line)


@pytest.mark.parametrize("command", [[], *([one.callback.__name__] for one in app.registered_commands)], ids=str)
def test_help_is_in_italian(command, capsys):
    assert run_command([*command, "--help"]) == 0
    text = capsys.readouterr().out
    assert text.startswith("Uso: rslkit")
    assert not re.search(r"Options|Arguments|Commands|required|default|Show this|\w\.\.\.\n", text)


def test_help_does_not_wait_for_numpy():
    code = "import sys, rslkit.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_set_path_starts_from_the_study_or_else_from_the_shell(tmp_path, monkeypatch, capsys):
    def vs_eq():
        keys = ["--set", "profiles.0.layers=strati.csv", "--set", "analysis.method=simplified"]
        assert run_command(["run", "studio", "--json", *keys]) == 0
        out, err = capsys.readouterr()
        return json.loads(out)["profiles"][0]["vs_eq"], "anche nella cartella corrente" in err

    monkeypatch.chdir(tmp_path)
    assert run_command(["init", "studio"]) == 0
    Path("strati.csv").write_text(LAYERS.format(250), encoding="utf-8")
    assert vs_eq() == (pytest.approx(250), False)
    Path("studio/strati.csv").write_text(LAYERS.format(300), encoding="utf-8")
    assert vs_eq() == (pytest.approx(300), True)


def test_a_step_that_the_file_overrules_is_said(tmp_path, capsys):
    (tmp_path / "a.csv").write_text(
        "time_s,accel_g\n" + "".join(f"{n / 100},{n % 3 / 10}\n" for n in range(400)), encoding="utf-8"
    )
    assert run_command(["record", str(tmp_path / "a.csv"), "--dt", "0.02"]) == 0
    assert "--dt non è usato" in capsys.readouterr().err


def test_the_notebooks_get_overrides_as_plain_values(monkeypatch, tmp_path):
    def execute(jobs, **_):
        raise InterruptedError(json.dumps(jobs[0].parameters["overrides"]))

    monkeypatch.setattr(build, "execute", execute)
    overrides = {
        "structure.periods": (np.float32(0.25), 0.5),
        "structure.nominal_life": np.int64(100),
        "report.date": datetime.date(2024, 2, 3),
        "motions.SLO": Path("gruppo"),
        "site.topography": None,
    }
    with pytest.raises(InterruptedError) as stopped:
        build.build_report(AMANDOLA, overrides, tmp_path)
    assert list(json.loads(str(stopped.value)).values()) == [[0.25, 0.5], 100, "03/02/2024", "gruppo", None]
