import json
import sys

import psutil
import pytest

from rslkit.errors import InputError, RslkitError
from rslkit.report.execution import Job, execute
from tests.report.rendered import v4

WAITS = "import os, pathlib, time; pathlib.Path('id').write_text(str(os.getpid())); time.sleep(600)"
FOLLOWS = "import os, time\nwhile not (os.path.exists('id') and os.path.getsize('id')): time.sleep(0.02)"


def job(folder, name, *sources, **parameters):
    cells = [v4.new_code_cell("project = None", metadata={"tags": ["parameters"]}), *map(v4.new_code_cell, sources)]
    kernel = {"name": "assente", "display_name": "Un altro", "language": "python"}
    path = folder / f"{name}.ipynb"
    path.write_text(v4.writes(v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})), encoding="utf-8")
    return Job(path, parameters, folder / "eseguiti" / path.name)


def test_notebooks_run_in_this_python_whatever_the_users_settings(tmp_path, monkeypatch):
    folder = tmp_path / "studio {project} è"
    (startup := tmp_path / "profile_default" / "startup").mkdir(parents=True)
    (startup / "avvio.py").write_text("import os; os._exit(1)", encoding="utf-8")
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9", encoding="utf-8")
    for variable in ("IPYTHONDIR", "MATPLOTLIBRC"):
        monkeypatch.setenv(variable, str(tmp_path))
    monkeypatch.setenv("PYTHONSTARTUP", str(startup / "avvio.py"))
    monkeypatch.setenv("MPLBACKEND", "assente")
    folder.mkdir()
    value = {"a.b": [1.5, None, True], "c": 'C:\\nuovo "{x}"\n😀 è'}
    jobs = [
        job(folder, "a", "import matplotlib.pyplot as plt; assert plt.plot([1])[0].get_linewidth() == 1.5"),
        job(folder, "b", "import json, os, sys; print(json.dumps([project, os.getcwd(), sys.prefix]))", project=value),
    ]
    ended = []
    first, second = execute(jobs, cwd=folder, progress=ended.append)
    assert "image/png" in first.cells[-1].outputs[-1].data
    assert json.loads(second.cells[-1].outputs[0].text) == [value, str(folder), sys.prefix]
    assert sorted(ended, key=jobs.index) == jobs
    assert v4.reads(jobs[1].output.read_text(encoding="utf-8")).cells[-1].outputs == second.cells[-1].outputs


@pytest.mark.parametrize(
    ("source", "kind", "message"),
    [
        (
            "import rslkit; raise rslkit.InputError('manca Vs.', 'a.csv', 'riga 4')",
            InputError,
            r"a\.csv, riga 4: manca Vs\.",
        ),
        ("raise ValueError('su due\\nrighe')", RslkitError, r"n\.ipynb, cella 2: .*\(ValueError: su due righe\).*"),
        ("import os; os._exit(1)", RslkitError, r"n\.ipynb: Python si è arrestato.*"),
    ],
)
def test_failure_is_one_line(tmp_path, capfd, source, kind, message):
    with pytest.raises(kind, match=f"^{message}$"):
        execute([job(tmp_path, "n", source, project="x")], cwd=tmp_path)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("content", ["", "{", "[]", '{"cells": 3}', '{"cells": [{"cell_type": "code"}]}'])
def test_damaged_notebook_is_refused(tmp_path, content):
    (tmp_path / "n.ipynb").write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=r"^n\.ipynb: il notebook è danneggiato"):
        execute([Job(tmp_path / "n.ipynb", {}, tmp_path / "o.ipynb")], cwd=tmp_path)


def test_ctrl_c_leaves_no_kernel_and_starts_no_other(tmp_path):
    def interrupt(_):
        raise KeyboardInterrupt

    jobs = [job(tmp_path, "breve", FOLLOWS), *(job(tmp_path, f"lungo{index}", WAITS) for index in range(8))]
    before = set(psutil.Process().children())
    with pytest.raises(KeyboardInterrupt):
        execute(jobs, cwd=tmp_path, progress=interrupt)
    assert set(psutil.Process().children()) <= before
