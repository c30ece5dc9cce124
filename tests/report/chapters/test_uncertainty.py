import pytest

from rslkit import Study
from rslkit.report.chapters.uncertainty import main_figure, percentile_notice, section
from rslkit.units import italian
from tests.batch.sites import make_study
from tests.report.rendered import report, text

GIVEN = {"vs_sigma": 0.25, "damping_sigma": 0.02, "realisations": 6}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return make_study(tmp_path_factory.mktemp("incertezza"))


def words(study):
    return text(report(*filter(None, section(study)), formats=["html"]), "html").replace("’", "'")


def test_a_study_that_does_not_ask_has_no_section(folder):
    assert (list(section(Study(folder))), percentile_notice(Study(folder))) == ([], None)


def test_the_section_gives_the_figures_of_the_study(folder):
    study = Study(folder, {"uncertainty": GIVEN})
    found, shown = study.profiles[0].uncertainty("SLV"), words(study)
    pga = found.spreads["pga"]
    assert " ".join(["PGA [g]", *(italian(value, 3) for value in (pga.deterministic, *pga.percentiles))]) in shown
    assert "più influisce sul risultato è la velocità degli strati" in shown
    assert "restano quelli del profilo di base" in shown
    assert "gli spessori" not in shown
    assert list(main_figure(found).axes[1].lines[0].get_ydata()) == list(found.spectrum(50).values)


def test_a_design_percentile_and_failed_realisations_are_told(folder):
    more = {"analysis.max_iterations": 1, "profiles[1].layers": "strati.csv", "profiles[1].name": "*B*"}
    more |= {"analysis.limit_states": ["SLD", "SLV"], "motions.SLD": "../segnali"}
    study = Study(folder, {"uncertainty": {**GIVEN, "design_percentile": 84}, **more})
    shown = words(study)
    assert "si adotta l'84° percentile" in shown
    assert "Allo SLD, 6 realizzazioni su 6 non sono attendibili" in shown
    assert "SLD (*B*)" in shown
    assert "84° percentile" in percentile_notice(study).content
