"""Inputs of the site response: other programs' reference cases, read without the package's readers, and a signal."""

import csv
import math

import numpy as np

from rslkit.motions.record import Record, RecordInfo
from rslkit.soil.curves import Curve
from rslkit.soil.profile import Layer, Profile


def rows(path):
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def column(path, heading):
    return np.array([float(row[heading]) for row in rows(path)])


def motion(path):
    times, acceleration = np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
    return Record(acceleration, float(times[1]), RecordInfo(file=path.stem.removeprefix("motion_")))


def motions(folder):
    return [motion(path) for path in sorted(folder.glob("motion_*.csv"))]


def profile(folder):
    points = {}
    for row in rows(folder / "curves.csv") if (folder / "curves.csv").exists() else []:
        value = float(row["value"]) / (100 if row["property"] == "damping_pct" else 1)
        points.setdefault(row["curve"], {}).setdefault(row["property"], []).append(
            (float(row["strain_pct"]) / 100, value)
        )
    curves = {
        name: Curve(name, *np.transpose(table["modulus_ratio"]), *np.transpose(table["damping_pct"]))
        for name, table in points.items()
    }
    return Profile(
        tuple(
            Layer(
                float(row["thickness_m"]) or math.inf,
                float(row["vs_m_s"]),
                float(row["unit_weight_kn_m3"]),
                curves.get(row["curve"]),
                float(row["damping_pct"]) / 100 if row["damping_pct"] else None,
            )
            for row in rows(folder / "profile.csv")
        )
    )


def burst(pga=0.2, dt=0.01, duration=8.0, seed=0):
    """A broadband test signal that starts and ends at rest."""
    generator = np.random.default_rng(seed)
    times = np.arange(0, duration, dt)
    phases = 2 * np.pi * (np.outer(times, np.geomspace(0.5, 15, 60)) + generator.random(60))
    velocity = (np.sin(phases) / np.geomspace(0.5, 15, 60)).sum(axis=1) * np.sin(np.pi * times / duration) ** 2
    acceleration = np.gradient(velocity)
    return Record(acceleration * pga / np.abs(acceleration).max(), dt)
