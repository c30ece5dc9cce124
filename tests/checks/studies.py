"""A small study that is sound in every respect, and the changes that make it otherwise.

Its records are simulated signals with made-up metadata, saved as a user would save recorded ones.
"""

import csv
import io
import re
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from rslkit.checks import review
from rslkit.hazard.site import site_hazard
from rslkit.motions.simulation import simulate_set
from rslkit.ntc.limit_states import return_period
from rslkit.ntc.spectra import horizontal, site_coefficients
from rslkit.study import Study

PROJECT = """
format = 1

[site]
latitude = 43.12245
longitude = 13.67691
comune = "Fermo"

[structure]
nominal_life = 50
use_class = "II"

[disaggregation]
magnitude = 5.5
distance = 10

[[profiles]]
layers = "strati.csv"

[analysis]
limit_states = ["SLV"]
method = "simplified"
"""
CLAY = "Vucetic & Dobry (1991) PI 30"
SET = {"motions.SLV": "gruppo"}
LIBRARY = {"motions.library": "gruppo"}
LISTED = {"motions.record_list": "elenco.csv"}
PROPAGATED = {**SET, "analysis.method": "equivalent_linear"}
IMPORTED = {**LISTED, "analysis.method": "equivalent_linear", "profiles[0].spectra": {"SLV": "spettro.csv"}}


@cache
def hazard():
    return site_hazard(43.12245, 13.67691).at(return_period(50, "SLV"))


@cache
def signals():
    return simulate_set(horizontal(site_coefficients(hazard(), "A")), 5.5, 10)


def table(rows):
    stream = io.StringIO()
    writer = csv.DictWriter(stream, list(dict.fromkeys(key for row in rows for key in row)))
    writer.writeheader()
    writer.writerows(rows)
    return stream.getvalue()


def layers(*strata, curve=CLAY):
    """Pairs of thickness and Vs, and then the Vs of the half-space."""
    rows = [{"thickness_m": h, "vs_m_s": vs, "unit_weight_kn_m3": 19, "curve": curve} for h, vs in strata[:-1]]
    return {"strati.csv": table([*rows, {"thickness_m": "", "vs_m_s": strata[-1], "unit_weight_kn_m3": 22}])}


def metadata(count=7, every=None, **first):
    rows = [
        {"event": f"Evento {n}", "date": f"2001-02-{n:02}", "time": "03:04:05", "station": f"ST{n}", "component": "E"}
        | {"Mw": 5.5, "Repi_km": 12, "EC8": "A", "scale": 1}
        | (every or {})
        for n in range(1, count + 1)
    ]
    rows[0] |= first
    return rows


def listing(count=7, every=None, **first):
    return {"elenco.csv": table(metadata(count, {"limit_state": "SLV", "PGA": 0.18, **(every or {})}, **first))}


@cache
def signal_text(index, factor=1.0):
    record = signals()[index]
    return "time_s,accel_g\n" + "".join(
        f"{time:.3f},{value * factor:.6e}\n" for time, value in zip(record.times, record.acceleration, strict=True)
    )


def record_set(count=7, every=None, **first):
    rows = [{"file": f"r{index}.csv", **row} for index, row in enumerate(metadata(count, every, **first))]
    files = {f"gruppo/r{index}.csv": lambda index=index: signal_text(index) for index in range(count)}
    return {**files, "gruppo/index.csv": table(rows)}


def spectrum(factor=1.0, category="C", name="spettro.csv", change=lambda periods, values: values):
    """As another program would give it: here, the code's."""

    def text():
        periods = np.arange(401) / 100
        values = change(periods, factor * horizontal(site_coefficients(hazard(), category))(periods))
        return table([{"T (s)": t, "Sa (g)": sa} for t, sa in zip(periods, values, strict=True)])

    return {name: text}


@dataclass
class Case:
    """Overrides of the sound study, and files in place of its own."""

    overrides: dict = field(default_factory=dict)
    files: dict = field(default_factory=dict)

    def study(self, folder):
        files = {"project.toml": PROJECT, **layers((15, 250), (25, 400), 800), **listing(), **spectrum()}
        if "gruppo" in self.overrides.values() and "gruppo/index.csv" not in self.files:
            files |= record_set()
        for name, content in (files | self.files).items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(content() if callable(content) else content, encoding="utf-8")
        return Study(folder, self.overrides)


@dataclass
class Check:
    """`fires` gives one finding of this code and level, whose message holds `says`; `silent` gives none."""

    code: str
    level: str
    says: str
    fires: Case
    silent: Case
    preliminary: bool = False

    def __str__(self):
        return f"{self.code}-{self.level}"

    def assert_fires(self, folder, chapter):
        [finding] = [one for one in review(self.fires.study(folder), chapter) if one.code == self.code]
        assert (finding.level, bool(finding.preliminary)) == (self.level, self.preliminary)
        assert self.says in finding.message
        assert re.fullmatch(r"[A-Z«].*\.", finding.message)
        assert re.fullmatch(r"([a-z].*[^.])?", finding.preliminary)
        if self.level != "info":
            assert finding.remedy
            assert not re.search(r"[\[\]\"]|[a-z]_[a-z]|\bnan\b|None", finding.message)

    def assert_silent(self, folder, chapter):
        assert self.code not in [one.code for one in review(self.silent.study(folder), chapter)]
