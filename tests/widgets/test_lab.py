import json
import os
import subprocess
import sys

from rslkit.files import shipped
from rslkit.widgets import LAB_VARIABLE, in_lab
from rslkit.widgets.copies import copy_notebooks, opening_cells

BATCH = """
import sys
from rslkit.report.notebook import open_study, panel
study = open_study(sys.argv[1])
panel(study, "hazard")
print(type(study).__name__, "ipywidgets" in sys.modules)
"""


def test_a_process_started_from_the_lab_builds_no_widgets(study, monkeypatch):
    monkeypatch.setenv(LAB_VARIABLE, str(os.getpid()))
    assert in_lab()
    assert subprocess.check_output([sys.executable, "-c", BATCH, study], text=True).split() == ["Study", "False"]


def test_the_users_notebooks_are_replaced_only_on_request_and_then_kept(tmp_path):
    assert list(copy_notebooks(tmp_path)) == []
    own, only_run = (tmp_path / "notebooks" / name for name in ("1_hazard.ipynb", "5_conclusions.ipynb"))
    only_run.write_text(json.dumps(json.loads(only_run.read_bytes()) | {"metadata": {}}), encoding="utf-8")
    notebook = json.loads(own.read_bytes())
    notebook["cells"].append({"cell_type": "markdown", "metadata": {}, "source": "Nota mia"})
    own.write_text(mine := json.dumps(notebook), encoding="utf-8")

    [note] = copy_notebooks(tmp_path)
    assert ("1_hazard" in note, "5_conclusions" in note, own.read_text(encoding="utf-8")) == (True, False, mine)
    list(copy_notebooks(tmp_path, update=True))
    assert own.read_bytes() == (shipped("notebooks") / own.name).read_bytes()
    assert (own.parent / "precedenti_1" / own.name).read_text(encoding="utf-8") == mine


def test_every_panel_is_called_by_a_notebook():
    from rslkit.widgets.panels import NAMES

    calls = {cell for cell in opening_cells() if cell.startswith("panel(")}
    assert calls == {f'panel(study, "{name}")' for name in NAMES}
