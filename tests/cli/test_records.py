"""`fetch` against a loopback server, and `freeze`."""

import shutil

import pytest

from rslkit.motions.simulation import simulate_set
from rslkit.study import Study
from tests.commands import json_of, refusal, rslkit
from tests.readers.esm.server import holdings_of, serving
from tests.readers.records.files import esm

PROJECT = """format = 1
[site]
latitude = 43.12245  # dal catasto
longitude = 13.67691
[structure]
nominal_life = 50
use_class = "II"
[motions]
count = 3
magnitude = [5, 6.5]
[analysis]
limit_states = ["SLV"]
"""


def test_fetched_sets_work_offline_and_once_frozen_outlive_their_library(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    (tmp_path / "project.toml").write_text(PROJECT, encoding="utf-8")
    assert "nulla da fissare" in refusal("freeze", tmp_path)
    signals = simulate_set(Study(tmp_path).limit_states["SLV"].target, 6, 20, count=5)
    files = [
        esm(one.acceleration[::2], 0.01, EVENT_ID=f"E{n}", EVENT_TIME_HHMMSS=f"0{n}0000", STATION_CODE=f"S{n}").encode()
        for n, one in enumerate(signals)
    ]
    files.append(files[0].replace(b"HNE", b"HNN"))  # the flatfile has columns for both horizontals
    with serving(*holdings_of(files)) as server:
        done = rslkit("fetch", tmp_path, "--url", server.url)
        assert done.returncode == 0, done.stderr
        assert len(server.requests) == 1 + 3
    chosen = json_of("run", tmp_path)["motions"]["SLV"]
    assert (chosen["source"], chosen["compatible"]) == ("library", True)

    assert rslkit("freeze", tmp_path).returncode == 0
    shutil.rmtree(tmp_path / "accelerogrammi_esm")
    frozen = json_of("run", tmp_path)["motions"]["SLV"]
    assert frozen["source"] == "set"
    assert frozen["ratio_min"] == pytest.approx(chosen["ratio_min"], rel=1e-12)
    assert [one["scale"] for one in frozen["records"]] == [one["scale"] for one in chosen["records"]]
    assert "# dal catasto" in (tmp_path / "project.toml").read_text(encoding="utf-8")
