import json

import pytest

from rslkit.files import shipped
from rslkit.report.chapters import slope
from rslkit.report.content import Chart, Table, Text
from rslkit.report.plotting import to_svg
from rslkit.study import Study
from tests.slope.sections import LEAST_FORM

PROJECT = """format = 1
[site]
soil_category = "A"
hazard.SLV = { ag = 0.2, f0 = 2.5, tc_star = 0.3 }
[structure]
nominal_life = 50
use_class = "II"
[slope]
section = "sezione.toml"
"""
FACING_RIGHT = """work = "natural"
required = 1.3
method = "bishop"
[[layers]]
top = [[0, 20], [15, 20], [40, 0], [60, 0]]
unit_weight = 19
cohesion = 18
friction_angle = 27
[[piles]]
head = [30, 8]
length = 14
diameter = 0.6
spacing = 2
limit = 100
"""


def chapter(study):
    parts = slope.model, slope.criteria, slope.action, slope.method, slope.cases, slope.verdicts, slope.conclusions
    items = [item for part in parts for item in part(study)]
    return " ".join(item.markdown for item in items if isinstance(item, Text)), items


def study_of(folder, section):
    (folder / "project.toml").write_text(PROJECT, encoding="utf-8")
    (folder / "sezione.toml").write_text(section, encoding="utf-8")
    return Study(folder)


def test_castelnovo_chapter_has_the_published_kh_and_four_drawn_cases():
    text, items = chapter(Study(shipped("examples") / "castelnovo"))
    assert "**k~h~ = 0,1235** e k~v~ = ±0,0618" in text
    assert "darebbe un valore maggiore, 0,386 g" in text
    assert "è verificata in tutti i casi" in text
    charts = [item for item in items if isinstance(item, Chart)]
    assert [chart.caption.count("le 10 superfici") for chart in charts] == [0, 1, 1, 1, 1]
    assert b"Superficie critica" in to_svg(charts[-1].figure)
    assert {"pendio-terreni", "pendio-m2", "pendio-carichi", "pendio-pali", "pendio-calcolo-1"} < {
        item.label for item in items if isinstance(item, Table)
    }


@pytest.mark.parametrize(
    ("section", "phrases"),
    [
        (LEAST_FORM, ["il valore assegnato k~h~ = 0,1500", "senza un giudizio", "inferiore a 1 anche senza sisma"]),
        (FACING_RIGHT, ["**k~h~ = 0,0540**", "Ito e Matsui", "non è verificata"]),
    ],
    ids=["least form", "facing right"],
)
def test_the_chapter_states_the_case_and_its_verifica_cells_hold(tmp_path, section, phrases):
    study = study_of(tmp_path, section)
    text, _ = chapter(study)
    assert [phrase for phrase in phrases if phrase not in text] == []
    cells = json.loads((shipped("notebooks") / "slope_stability.ipynb").read_text("utf-8"))["cells"]
    checks = ["".join(cell["source"]) for cell in cells if "verifica" in cell["metadata"].get("tags", ())]
    assert len(checks) == 2
    exec("\n".join(["import numpy as np", *checks]), {"study": study})
