import pytest

from rslkit.widgets import worker
from tests.widgets.studies import write_study


@pytest.fixture
def study(tmp_path):
    return write_study(tmp_path)


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(worker, "LONGEST_PAUSE", 0)
