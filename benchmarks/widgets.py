"""From a changed Vs to the redrawn spectrum of the Fermo job, against pystrata: `python -m benchmarks.widgets`."""

import os
import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.common import STRAIN_RATIO, TOLERANCE, outside_data, pystrata_job
from rslkit.widgets.panels import open_panel
from rslkit.widgets.panels.propagation import Propagation
from rslkit.widgets.session import Session

ROUNDS = 5
DRAG = 100  # positions of the slider
PROJECT = f"""
format = 1
site = {{ latitude = 43.12245, longitude = 13.67691 }}
structure = {{ nominal_life = 50, use_class = "III" }}
motions = {{ SLV = "motions", scaling = "none" }}
profiles = [{{ layers = "profile.csv", curves = "curves.csv" }}]
analysis = {{ limit_states = ["SLV"], strain_ratio = {STRAIN_RATIO}, tolerance = {TOLERANCE}, subdivide = false }}
"""


def fermo_panel(folder: Path) -> Propagation:
    (folder / "motions").mkdir(parents=True)
    for file in (outside_data() / "site_response" / "fermo_benchmark").glob("*.csv"):
        shutil.copy(file, folder / "motions" if file.name.startswith("motion") else folder)
    (folder / "project.toml").write_text(PROJECT, encoding="utf-8")
    time.sleep(2)  # a library is read afresh while its files are this new
    panel = open_panel(Session(folder / "project.toml"), "propagation")
    panel.worker.wait()
    assert isinstance(panel, Propagation)
    assert not panel.banner.value, panel.banner.value
    return panel


def clocks() -> tuple[float, float]:
    return time.process_time(), time.perf_counter()


def measure(panel: Propagation) -> None:
    """Every Vs is new, so that no response comes from the cache. The clock stops when the picture is handed over."""
    drawn: list[tuple[float, float]] = []
    panel.results["spectrum"].observe(lambda _: drawn.append(clocks()), "value")
    ours, peers = [], []
    for vs in range(181, 181 + ROUNDS):
        start = clocks()
        panel.layers.sheet.handle("edit", 0, 1, str(vs))
        panel.worker.wait()
        ours.append([end - begin for begin, end in zip(start, drawn[-1], strict=True)])
        study, start = panel.session.study(), clocks()
        pystrata_job(study.profiles[0].soil, study.motion_set("SLV").records)
        peers.append([end - begin for begin, end in zip(start, clocks(), strict=True)])
    for index, clock in enumerate(("CPU", "Elapsed")):
        own, peer = (median(times[index] for times in runs) for runs in (ours, peers))
        print(f"{clock} time, median of {ROUNDS}: panel {own * 1000:.0f} ms, pystrata {peer:.2f} s, 1/{peer / own:.1f}")

    drawn.clear()
    for vs in range(200, 200 + DRAG):
        panel.layers.slider.move(vs)
        time.sleep(1 / 60)
    during, released = len(drawn), time.perf_counter()
    panel.worker.wait()
    print(
        f"A drag through {DRAG} positions: {during} spectra drawn meanwhile and {len(drawn) - during} after it, "
        f"the last {(drawn[-1][1] - released) * 1000:.0f} ms after the release"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["RSLKIT_CACHE"] = str(Path(scratch, "cache"))
        measure(fermo_panel(Path(scratch, "fermo")))
