import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def outside_data():
    """Other people's files, which cannot ship with the project: records and other programs' results."""
    if chosen := os.environ.get("RSLKIT_TEST_DATA"):
        assert Path(chosen).is_dir(), f"RSLKIT_TEST_DATA names no folder: {chosen}"
        return Path(chosen).resolve()
    beside = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not beside.is_dir():
        pytest.skip("no outside test data: set RSLKIT_TEST_DATA")
    return beside


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RSLKIT_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
