"""Paired timing, and the Fermo job for rslkit and for pystrata. Run a benchmark as `python -m benchmarks.NAME`."""

import os
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from rslkit.motions.record import Record
from rslkit.response import propagate
from rslkit.soil.profile import Profile
from rslkit.units import PERCENT, Array
from tests.response import cases

PERIODS = np.geomspace(0.01, 4, 400)
STRAIN_RATIO = 0.5
TOLERANCE = 1e-4


def outside_data() -> Path:
    """The folder of other people's records and results, found as the tests find it."""
    folder = Path(os.environ.get("RSLKIT_TEST_DATA") or Path(__file__).resolve().parents[2] / "shared" / "data")
    if not folder.is_dir():
        sys.exit("no outside test data: set RSLKIT_TEST_DATA")
    return folder


def paired(
    jobs: dict[str, Callable[[], object]], rounds: int = 3, clock: Callable[[], float] = time.process_time
) -> dict[str, float]:
    """The least time of each job, by default of CPU. The jobs take turns, so that all meet the same load."""
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(rounds):
        for name, job in jobs.items():
            start = clock()
            job()
            best[name] = min(best[name], clock() - start)
    return best


def fermo_inputs() -> tuple[Profile, list[Record]]:
    """Fermo's profile, already cut into 30 sublayers, and seven records at 0.18 g."""
    folder = outside_data() / "site_response" / "fermo_benchmark"
    return cases.profile(folder), cases.motions(folder)


def rslkit_job(profile: Profile, records: Sequence[Record], workers: int | None = 1) -> Array:
    """Surface spectra, a row for each record."""
    responses = propagate(profile, records, strain_ratio=STRAIN_RATIO, tolerance=TOLERANCE, workers=workers)
    return np.array([response.surface.spectrum(PERIODS) for response in responses])


def pystrata_job(profile: Profile, records: Sequence[Record]) -> Array:
    """The same in pystrata, for a profile with tabulated curves that is already cut into sublayers."""
    import pystrata

    site = pystrata.site
    layers = []
    for layer in profile.layers:
        modulus, damping = None, layer.damping
        if curve := layer.curve:
            modulus = site.NonlinearProperty("", curve.modulus_strain, curve.modulus_ratio, "mod_reduc")
            damping = site.NonlinearProperty("", curve.damping_strain, curve.damping, "damping")
        thickness = layer.thickness if np.isfinite(layer.thickness) else 0
        layers.append(site.Layer(site.SoilType("", layer.unit_weight, modulus, damping), thickness, layer.vs))
    column = site.Profile(layers)
    # Its tolerance is in percent.
    calculator = pystrata.propagation.EquivalentLinearCalculator(STRAIN_RATIO, TOLERANCE * PERCENT, max_iterations=200)
    base, surface = column.location("outcrop", index=-1), column.location("outcrop", index=0)
    spectra = []
    for record in records:
        motion = pystrata.motion.TimeSeriesMotion("", "", record.dt, record.acceleration)
        calculator(motion, column, base)
        spectra.append(motion.calc_osc_accels(1 / PERIODS, 0.05, calculator.calc_accel_tf(base, surface)))
    return np.array(spectra)
