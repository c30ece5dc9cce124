"""Speed, accuracy and scaling of the site response on the Fermo job: `python -m benchmarks.site_response`."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np

from benchmarks.common import PERIODS, STRAIN_RATIO, TOLERANCE, fermo_inputs, paired, pystrata_job, rslkit_job
from rslkit.motions.record import Record
from rslkit.response import propagate
from rslkit.response.propagation import on_threads
from rslkit.soil.profile import Profile
from tests.response import textbook

REPEATS = 10  # of the short jobs in each turn, so that the clock's tick (16 ms on Windows) does not matter

FIRST_RUN = """
import time
from benchmarks.common import fermo_inputs, rslkit_job
inputs = fermo_inputs()
start = time.process_time()
rslkit_job(*inputs)
print(time.process_time() - start)
"""


def repeated(job: Callable[[], object]) -> Callable[[], object]:
    return lambda: [job() for _ in range(REPEATS)]


def transforms_of(job: Callable[[], object]) -> Callable[[], None]:
    """A job that makes the Fourier transforms of another, and nothing else."""
    calls = []

    def recorded(transform: Callable[..., Any], *arguments: Any) -> Any:
        calls.append(partial(transform, *arguments))
        return transform(*arguments)

    with patch.multiple(np.fft, rfft=partial(recorded, np.fft.rfft), irfft=partial(recorded, np.fft.irfft)):
        job()

    def replay() -> None:
        for call in calls:
            call()

    return replay


def speed(profile: Profile, records: list[Record]) -> None:
    ours = partial(rslkit_job, profile, records)
    jobs = {"pystrata": partial(pystrata_job, profile, records), "rslkit": repeated(ours)}
    times = paired(jobs | {"transforms": repeated(transforms_of(ours))}, rounds=5)
    peer, job, floor = times["pystrata"], times["rslkit"] / REPEATS, times["transforms"] / REPEATS
    print(f"CPU time: pystrata {peer:.2f} s, rslkit {job * 1000:.0f} ms, ratio {peer / job:.0f}")
    print(f"Its Fourier transforms alone: {floor * 1000:.0f} ms; the job takes {job / floor:.1f} times that")
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        for name in ("compiling", "loading the compiled code"):
            seconds = float(subprocess.check_output([sys.executable, "-c", FIRST_RUN], env=environment))
            print(f"First job of a process, {name}: {seconds:.2f} s, {seconds / peer:.2f} of pystrata's job")


def accuracy(profile: Profile, records: list[Record]) -> None:
    exact = [textbook.spectrum(textbook.solve(profile, r, STRAIN_RATIO)[0], r.dt, PERIODS) for r in records]
    for name, job in (("rslkit", rslkit_job), ("pystrata", pystrata_job)):
        print(f"Worst error on a spectrum, {name}: {np.abs(job(profile, records) / exact - 1).max():.2%}")


def scaling(profile: Profile, records: list[Record]) -> None:
    thin = [replace(layer, thickness=layer.thickness / 10) for layer in profile.layers[:-1] for _ in range(10)]
    finer = [Record(np.fft.irfft(np.fft.rfft(r.acceleration), 10 * r.npts) * 10, r.dt / 10) for r in records]
    jobs = {
        "job": partial(rslkit_job, profile, records),
        "layers": partial(rslkit_job, Profile((*thin, profile.layers[-1])), records),
        "samples (longer)": partial(rslkit_job, profile, [Record(np.tile(r.acceleration, 10), r.dt) for r in records]),
        "samples (finer)": partial(rslkit_job, profile, finer),
        "records": partial(rslkit_job, profile, records * 10),
    }
    jobs["job"] = repeated(jobs["job"])
    times = paired(jobs, rounds=5)
    base = times.pop("job") / REPEATS
    for name, seconds in times.items():
        print(f"Ten times the {name}: {seconds / base:.1f} times the CPU time")


def threads(profile: Profile, records: list[Record]) -> None:
    run = partial(propagate, profile, records * 10, strain_ratio=STRAIN_RATIO, tolerance=TOLERANCE)

    def with_spectra(workers: int | None = None) -> None:
        on_threads(lambda response: response.surface.spectrum(PERIODS), run(workers=workers), workers)

    for name, job in (("70 records", run), ("The same with their spectra", with_spectra)):
        times = paired({"one": partial(job, workers=1), "all": job}, rounds=15, clock=time.perf_counter)
        print(f"{name} on {os.cpu_count()} cores: {times['one'] / times['all']:.2f} times as fast as on one")


if __name__ == "__main__":
    inputs = fermo_inputs()
    for measure in (speed, scaling, threads, accuracy):
        measure(*inputs)
