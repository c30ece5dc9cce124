import pytest

from tests.batch.sites import make_study


@pytest.fixture
def root(tmp_path):
    """A folder with `studio/` and the signals that it names."""
    return make_study(tmp_path / "lavoro").parent
