"""A small study with two short made-up signals, and tables of verticals that use it."""

import csv
import os
from pathlib import Path

import numpy as np

from rslkit.batch import run_batch
from rslkit.report.publishing import publish

PROJECT = """format = 1
[site]
latitude = 43.12
longitude = 13.67
topography = "T2"
[structure]
nominal_life = 50
use_class = "II"
[motions]
SLV = "../segnali"
[[profiles]]
layers = "strati.csv"
[analysis]
limit_states = ["SLV"]
strain_ratio = 0.6
"""


def layers(*soil):
    """A table of (thickness, Vs) over rock."""
    rows = "".join(f"{thickness},{vs},19,Vucetic & Dobry (1991) PI 30,\n" for thickness, vs in soil)
    return f"thickness_m,vs_m_s,unit_weight_kn_m3,curve,damping_pct\n{rows},900,22,,1\n"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def make_study(root):
    times = np.arange(600) * 0.01
    frequencies = np.fft.rfftfreq(times.size, 0.01)
    for seed in (1, 2):
        noise = np.fft.rfft(np.random.default_rng(seed).standard_normal(times.size))
        signal = np.fft.irfft(noise * frequencies**2 / (1 + (frequencies / 3) ** 4)) * np.sin(np.pi * times / 6) ** 2
        rows = "".join(f"{t:.2f},{a:.6f}\n" for t, a in zip(times, 0.2 * signal / abs(signal).max(), strict=True))
        write(root / "segnali" / f"s{seed}.csv", f"time_s,accel_g\n{rows}")
    write(root / "studio" / "strati.csv", layers((8, 220), (12, 350)))
    return write(root / "studio" / "project.toml", PROJECT).parent


def make_table(root, count):
    """Verticals V0, V1..., each with its own place and its own layers."""
    lines = ["name,project,site.latitude,profiles[0].layers"]
    for index in range(count):
        write(root / "verticali" / f"v{index}.csv", layers((6 + index, 200 + 10 * index), (12, 400)))
        lines.append(f"V{index},studio,{43.1 + index / 100:.2f},verticali/v{index}.csv")
    return write(root / "tabella.csv", "\n".join(lines))


def batch(table, output, progress=lambda *_: None, **options):
    return run_batch(table, output, publish, progress, **{"workers": 1, **options})


def summary(output):
    with (output / "summary.csv").open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def stand_in_report(project, overrides, output):
    """In place of the real report, which takes seconds. It shows what the worker saw, and can end its process."""
    if overrides.get("report.title") == "fatale":
        os._exit(9)
    seen = sorted(file.relative_to(project.parent).as_posix() for file in project.parent.rglob("*") if file.is_file())
    write(Path(output) / "relazione.html", "\n".join([str(project), *seen]))
