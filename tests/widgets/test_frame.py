"""What all panels share, tried on the regularisation's, which is the lightest."""

import threading

import pytest

from rslkit.errors import InputError
from rslkit.project.blank import start_study
from rslkit.study import Study
from rslkit.widgets import SHARED_VARIABLE
from rslkit.widgets.panels import NAMES
from rslkit.widgets.session import LiveStudy, Session
from rslkit.widgets.worker import Worker
from tests.widgets.studies import PROJECT, control, enter, has_class, opened, press, settled, text_of

PERIODS = "structure-periods"


def test_an_edit_is_shown_used_by_the_cells_and_saved(study):
    panel = opened(study, "regularization")
    cells = LiveStudy(panel.session)
    assert not has_class(panel.widget, "unsaved")
    enter(panel, PERIODS, "0,2", "0.45")
    assert (cells.periods, has_class(panel.widget, "unsaved")) == ((0.2, 0.45), True)
    assert "SLV 0,20 0,45" in text_of(panel.results["verdict"])
    assert study.read_text(encoding="utf-8") == PROJECT
    press(panel, panel.save)
    assert study.read_text(encoding="utf-8") == PROJECT.replace('"III"\n', '"III"\nperiods = [0.2, 0.45]\n')
    assert not has_class(panel.widget, "unsaved")


def test_a_bad_value_is_marked_and_neither_used_nor_saved(study):
    panel = opened(study, "regularization")
    before = panel.results["chart"].value
    field = control(enter(panel, PERIODS, "0,2", "O,5"), PERIODS)
    assert has_class(field.widget, "bad")
    assert "«O,5» non è un numero" in text_of(field.cause)
    assert (panel.results["chart"].value, has_class(panel.results["chart"], "stale")) == (before, True)
    with pytest.raises(InputError, match="Tmin e Tmax"):
        LiveStudy(panel.session).periods  # noqa: B018
    assert "Non salvato" in press(panel, panel.save).message.value
    press(panel, panel.discard)
    assert [box.value for box in field.inputs] == ["", ""]
    assert not has_class(field.widget, "bad")
    assert not has_class(panel.results["chart"], "stale")


@pytest.mark.parametrize("name", NAMES)
def test_a_panel_opens_on_a_new_or_broken_study(tmp_path, name):
    file = start_study(tmp_path)
    panel = opened(file, name)
    assert "mancano le coordinate" in panel.banner.value
    for broken, cause in (
        ("format = 1\n[site", "riga 2"),
        (
            PROJECT.replace("[[profiles]]", "[profiles]").replace("count = 3", "classes = 3\ntolerance = 'x'"),
            "«3» non è",
        ),
        ("format = 1\nsites = 3\nsite = 2\nprofiles = [1]\nslope = 1\nuncertainty = 0", "coordinate"),
    ):
        file.write_text(broken, encoding="utf-8")
        panel.session.look()
        assert cause in settled(panel).banner.value


def test_a_bad_value_in_the_file_is_marked_and_can_be_mended(study):
    study.write_text(PROJECT.replace('"III"', '"III"\nperiods = [0.5, 0.1]'), encoding="utf-8")
    panel = opened(study, "regularization")
    assert "supera il secondo" in control(panel, PERIODS).cause.value
    press(enter(panel, PERIODS, "0,05"), panel.save)
    assert Study(study).periods == (0.05, 0.1)


def test_two_notebooks_follow_each_other_and_never_overwrite(study):
    first, second = (opened(study, "regularization") for _ in range(2))
    press(enter(first, PERIODS, "0,1", "0,3"), first.save)
    second.session.look()
    assert [box.value for box in control(second, PERIODS).inputs] == ["0,1", "0,3"]
    enter(second, PERIODS, "0,2")
    press(enter(first, PERIODS, "0,15"), first.save)
    assert "altro notebook" in press(second, second.save).message.value
    assert Study(study).periods == (0.15, 0.3)
    press(press(second, second.draft.keep_mine), second.save)
    assert Study(study).periods == (0.2, 0.3)


def test_the_report_is_not_built_over_unsaved_edits(study, tmp_path_factory, monkeypatch):
    monkeypatch.setenv(SHARED_VARIABLE, str(tmp_path_factory.mktemp("shared")))
    enter(opened(study, "regularization"), PERIODS, "0,1", "0,3")
    panel = enter(opened(Session(study), "conclusions"), "report-decimal", "punto")
    panel.start.click()
    assert "non salvate in «5 Relazione», «4 Spettri»" in settled(panel).message.value
    assert panel.building is None


def test_the_worker_drops_the_requests_that_were_overtaken():
    wanted, begun, finished = [0], [], []
    started, go_on = threading.Event(), threading.Event()

    def job():
        begun.append(value := wanted[0])
        started.set()
        go_on.wait()
        yield None
        finished.append(value)

    worker = Worker(job)
    worker.request()
    started.wait()
    for wanted[0] in range(1, 100):
        worker.request()
    go_on.set()
    assert worker.wait(60)
    assert (begun, finished) == ([0, 99], [99])
