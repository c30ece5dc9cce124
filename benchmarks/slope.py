"""A search for the critical surface against xslope's: CPU time and the minimum found.

Circles use Bishop's method, at which xslope is quickest, and polylines Spencer's.
"""

import contextlib
import io
from collections.abc import Callable
from functools import partial

from xslope.search import circular_search, noncircular_search

from benchmarks.common import paired
from rslkit.slope.section import Section
from rslkit.slope.surfaces import Search
from tests.slope import peer
from tests.slope.sections import ACADS_1A, ACADS_1C, ACADS_3B, ACADS_3B_SURFACE, least_fs

# xslope refines a surface that it is given; rslkit starts from nothing.
CIRCLE = {"circles": [{"Xo": 40, "Yo": 45, "R": 22, "Depth": 23}], "circular": True}
POLYLINE = {"non_circ": peer.polyline(ACADS_3B_SURFACE), "circular": False}
JOBS = {
    "ACADS 1(a), circles": (ACADS_1A, 0.0, Search()),
    "ACADS 1(c), circles": (ACADS_1C, 0.0, Search()),
    "ACADS 1(d), circles": (ACADS_1C, 0.15, Search()),
    "ACADS 3(b), polylines": (ACADS_3B, 0.0, Search("polyline")),
}


def xslope_fs(section: Section, method: str, kh: float, search: Search) -> float:
    run, start = (circular_search, CIRCLE) if search.shape == "circular" else (noncircular_search, POLYLINE)
    with contextlib.redirect_stdout(io.StringIO()):
        return float(run({**peer.model(section, kh), **start}, method, diagnostic=False)[0][0]["FS"])


def main() -> None:
    print(f"{'':24}{'rslkit Fs':>10}{'xslope Fs':>10}{'rslkit s':>10}{'xslope s':>10}{'ratio':>7}")
    for name, (section, kh, search) in JOBS.items():
        method = "bishop" if search.shape == "circular" else "spencer"
        jobs = {
            "rslkit": partial(least_fs, section, method, search, kh),
            "xslope": partial(xslope_fs, section, method, kh, search),
        }
        jobs["rslkit"]()  # loads the compiled code
        minima: list[float] = []
        ours, theirs = paired({key: partial(_keep, job, minima) for key, job in jobs.items()}, rounds=1).values()
        print(f"{name:24}{minima[0]:10.5f}{minima[1]:10.5f}{ours:10.3f}{theirs:10.2f}{theirs / ours:7.0f}", flush=True)


def _keep(job: Callable[[], float], minima: list[float]) -> None:
    minima.append(job())


if __name__ == "__main__":
    main()
