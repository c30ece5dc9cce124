"""Studies unlike the examples, through the notebooks' own cells: each must give a report with no gap in it."""

import re

import IPython.display
import pytest

from rslkit import Study
from rslkit.report import outline
from rslkit.report.execution.notebook_files import read_notebook
from rslkit.report.rendering import Cover, Part, render
from rslkit.report.show import configure
from tests.report.rendered import text, v4

PROJECT = """format = 1
[site]
latitude = 43.12245
longitude = 13.67691
[structure]
nominal_life = 50
use_class = "II"
[analysis]
limit_states = ["SLV"]
[motions]
count = 2
"""
HEADING = "thickness_m,vs_m_s,unit_weight_kn_m3,curve,damping_pct,description\n"
HOSTILE = "_A*b* $x^2$ <b>#1</b> {{ 7*7 }} [z](y) 1,5"
FILES = {
    "project.toml": PROJECT,
    "rock.csv": HEADING + ",1000,22,,1,\n",
    "mud.csv": HEADING + "40,70,15,Vucetic & Dobry (1991) PI 0,,\n,800,22,,1,\n",
    "models.csv": HEADING
    + f'6,200,19,Darendeli PI=15,,"{HOSTILE}"\n9,300,19,Ishibashi-Zhang PI=15,,\n5,500,20,,3,\n,600,22,,,\n',
    "weak.csv": "T (s),Sa (g)\n"
    + "".join(f"{t / 100},{0.02 / (1 + t / 50) ** 2 + 0.1 / (1 + (t / 10 - 3) ** 2):.5f}\n" for t in range(401)),
    "masw.csv": "Spessore (m);Vs (m/s)\n5;190\n12;310\n;620\n",
    "hv.hv": "# GEOPSY output version 1.1\n# Frequency\tAverage\tMin\tMax\n"
    + "".join(f"{f / 4}\t{a}\t{a / 1.2}\t{a * 1.2}\n" for f in range(1, 80) for a in [1 + 3 / (1 + (f / 4 - 4) ** 2)]),
}


def unmentioned(html):
    """The numbers of the tables and figures that the text refers to neither singly nor within a range."""
    linked = set(re.findall(r'href="#(_Ref\d+)"', html))
    ranges = re.findall(r'(tabelle|figure)\s(?:<span>)?da\s<a href="#(_Ref\d+)".*?href="#(_Ref\d+)"', html, re.S)
    return [
        f"{kind} {number}"
        for anchor, kind, number in re.findall(
            r'id="(_Ref\d+)"(?:(?!id="_Ref).)*?<b>(Tabella|Figura) (\d+)', html, re.S
        )
        if anchor not in linked and not any(word[0] == kind[0].lower() and a <= anchor <= b for word, a, b in ranges)
    ]


@pytest.fixture
def report(tmp_path, monkeypatch):
    """The text of the report, with the cells run in this process."""
    for name, content in FILES.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
    shown = []
    monkeypatch.setattr(IPython.display, "display", lambda data, raw: shown.append(v4.new_output("display_data", data)))

    def build(overrides):
        study = Study(tmp_path, overrides)
        notebooks = [read_notebook(path) for path in outline.notebook_paths(study)]
        for notebook in notebooks:
            names = {"project": str(tmp_path), "overrides": overrides, "site": 0}
            for cell in notebook.cells:
                if cell.cell_type == "code" and "parameters" not in cell.metadata.get("tags", ()):
                    exec(cell.source, names)
                    cell.outputs, shown[:] = list(shown), []
        part = Part("", outline.cells_for(notebooks, outline.conditions(study)))
        files = render([part], Cover("Prova"), ["html"])
        headings = [
            (int(level), rest) for level, rest in re.findall(r"<h(\d).*?</h\d>\s*(<h\d|)", files["html"].decode(), re.S)
        ]
        assert not [1 for level, following in headings if following and int(following[2]) <= level], "an empty section"
        found = text(files, "html").replace("’", "'")
        assert not re.search(r"\b(nan|None|inf)\b|\b(tabella|figura)(?! \d)\)|\*\*", found)
        assert not unmentioned(files["html"].decode())
        return found

    yield build
    configure()


def test_with_no_category_and_no_profile_it_stops_at_the_rock(report):
    found = report({"site.latitude": 40.12, "site.longitude": 9.01, "structure.nominal_life": 10})
    assert "Tabella 2), riportati" in found  # Sardinia
    assert "l'azione sismica al suolo non è definita" in found
    assert "Coefficienti pseudostatici" not in found


def test_with_no_profile_it_is_the_simplified_approach_alone(report):
    changes = {"site.soil_category": "D", "structure.q": 3, "ground.water_table": 20, "analysis.limit_states": None}
    found = report({**changes, "report.spectrum_points": [28, 124]})
    assert "Spettro orizzontale di progetto" in found
    assert "purché le fondazioni siano superficiali" in found
    assert "ccelerogrammi" not in found


def test_a_deep_water_table_does_not_exclude_liquefaction_on_a_slope(tmp_path):
    (tmp_path / "project.toml").write_text(PROJECT, encoding="utf-8")
    changes = {"site.soil_category": "C", "ground.water_table": 20}
    assert [Study(tmp_path, {**changes, "site.topography": one}).liquefaction[1] for one in ("T1", "T2")] == [
        True,
        False,
    ]


def test_outcropping_rock(report):
    assert "semispazio omogeneo" in report({"profiles": [{"layers": "rock.csv"}], "analysis.method": "linear"})


def test_a_failed_run_is_never_shown_as_a_good_one(report):
    found = report({"profiles": [{"layers": "mud.csv"}], "analysis.max_iterations": 2})
    assert "non rientra in alcuna categoria" in found
    assert "L'analisi di risposta sismica locale non è valida per lo SLV" in found
    assert "NON CONVERGE" in found
    assert "Tutte le analisi convergono" not in found
    assert "si adotta lo spettro" not in found
    assert "da adottare nel progetto, amplificazione" not in found
    assert "il coefficiente pseudostatico è" not in found


def test_an_imported_spectrum_too_weak_for_the_site_is_not_adopted_and_excludes_no_liquefaction(report):
    found = report({"profiles": [{"layers": "models.csv", "spectra": {"SLV": {"file": "weak.csv"}}}]})
    assert "non va adottato" in found
    assert "si adotta lo spettro" not in found
    assert "la verifica a liquefazione non può essere esclusa" in found


def test_models_surveys_and_users_text(report):
    profile = {"layers": "models.csv", "name": HOSTILE, "note": HOSTILE, "reference_depth": 2, "valley_half_width": 10}
    found = report(
        {
            "report.title": HOSTILE,
            "profiles": [profile, {"layers": "rock.csv"}],
            "structure.periods": [0.2, 0.9],
            "ground.surveys": [{"name": HOSTILE, "layers": "masw.csv", "kind": "downhole"}],
            "ground.hvsr": [{"name": HOSTILE, "file": "hv.hv", "windows": 30, "window_length": 40}],
        }
    )
    assert found.count(HOSTILE) > 20
    assert found.count(HOSTILE) == found.count("7*7")
    for words in ("Ishibashi e Zhang", "Criteri SESAME", "sono attesi effetti bidimensionali", "ricadono in parte"):
        assert words in found
