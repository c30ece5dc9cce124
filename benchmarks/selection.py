"""Reading a library and choosing seven of its records, among 200 and among 2,000: `python -m benchmarks.selection`.

The libraries are the real records of the outside data, each stretched in time at random, and written as
PEER files of distinct earthquakes.
"""

import os
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from benchmarks.common import outside_data, paired
from rslkit.motions.criteria import Criteria
from rslkit.motions.record import Record
from rslkit.motions.selection import select
from rslkit.readers.library import read_library
from tests.motions.made_up import TARGET

SIZES = (200, 2000)
SEARCHES = {
    "selection": Criteria(classes=()),
    "selection that fails, with its relaxations": Criteria(classes=(), tolerance=(0.002, 0.002)),
}
SETTLING = 2.1  # s; the cache trusts a file's date only once it is this old


def write_library(folder: Path, records: Sequence[Record], size: int) -> None:
    folder.mkdir()
    bodies = ["\n".join(f"{value:.6E}" for value in record.scaled(0.1 / record.pga).acceleration) for record in records]
    generator = np.random.default_rng(size)
    for number in range(size):
        record, body = records[number % len(records)], bodies[number % len(records)]
        dt, first = record.dt * generator.uniform(0.7, 1.4), generator.normal(0, 1e-6)
        header = f"Event {number}, 1/1/2000, Station, 0\nACCELERATION TIME SERIES IN UNITS OF G\n"
        text = f"{header}NPTS= {record.npts + 1}, DT= {dt:.6f} SEC\n{first:.6E}\n{body}\n"
        (folder / f"{number}.AT2").write_text(text, encoding="ascii")


def peak_megabytes(job: Callable[[], object]) -> float:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure(folder: Path, opened: list[str]) -> dict[str, float]:
    def run() -> object:
        return select(read_library(folder).candidates, TARGET, SEARCHES["selection"])

    figures = paired({"first reading, s": lambda: read_library(folder)}, rounds=1)
    opened.clear()
    figures |= paired({"repeated reading, s": lambda: read_library(folder)})
    candidates = read_library(folder).candidates
    figures["files opened by the repeated reading"] = len(opened)
    assert len(candidates) == int(folder.name)
    for name, criteria in SEARCHES.items():
        figures |= paired({f"{name}, s": lambda chosen=criteria: select(candidates, TARGET, chosen)}, rounds=1)
    (folder / "0.AT2").touch()
    figures |= paired({"reading after a file is touched, s": lambda: read_library(folder)}, rounds=1)
    (folder / "1.AT2").touch()
    return figures | {"peak memory of that reading and a selection, MB": peak_megabytes(run)}


def main() -> None:
    opened: list[str] = []
    sys.addaudithook(lambda event, args: event == "open" and str(args[0]).endswith(".AT2") and opened.append(args[0]))
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["RSLKIT_CACHE"] = str(Path(scratch, "cache"))
        pool = read_library(outside_data() / "records" / "pool")
        records = [pool.record(file) for file in pool.checksums]
        select(pool.candidates, TARGET, SEARCHES["selection that fails, with its relaxations"])  # loads the solver
        for size in SIZES:
            write_library(Path(scratch, str(size)), records, size)
        time.sleep(SETTLING)
        small, large = (measure(Path(scratch, str(size)), opened) for size in SIZES)
    print(f"{'CPU time':<50}{SIZES[0]:>9}{SIZES[1]:>9}{'ratio':>9}")
    for name in small:
        ratio = f"{large[name] / small[name]:9.1f}" if small[name] else ""
        print(f"{name:<50}{small[name]:9.3g}{large[name]:9.3g}{ratio}")


if __name__ == "__main__":
    main()
