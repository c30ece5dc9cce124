"""`rslkit batch` on 100 and on 1,000 verticals (or on the counts given): CPU time and peak memory.

Each vertical has its own coordinates and layers, on the Fermo example at SLV with seven records.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from benchmarks.common import outside_data
from rslkit.project.creation import create_study

WORKERS = 2
MEGABYTE = 1e6


def make_table(folder: Path, count: int) -> Path:
    create_study(folder / "fermo", "fermo")
    (folder / "set").mkdir()
    for motion in (outside_data() / "site_response" / "fermo_benchmark").glob("motion_*.csv"):
        shutil.copy(motion, folder / "set")
    heading, *soil, rock = (folder / "fermo" / "stratigrafia.csv").read_text(encoding="utf-8").splitlines()
    random = np.random.default_rng(0)
    lines = ["name,project,site.latitude,site.longitude,profiles[0].layers,motions.SLV,analysis.limit_states"]
    for index in range(count):
        layers = [
            f"{float(thickness) * random.uniform(0.7, 1.3):.1f};{float(vs) * random.uniform(0.85, 1.15):.0f};{rest}"
            for thickness, vs, rest in (line.split(";", 2) for line in soil)
        ]
        (folder / f"v{index}.csv").write_text("\n".join([heading, *layers, rock]), encoding="utf-8")
        latitude, longitude = random.uniform((43.11, 13.66), (43.14, 13.70))
        lines.append(f"V{index},fermo,{latitude:.5f},{longitude:.5f},v{index}.csv,set,SLV")
    (table := folder / "verticali.csv").write_text("\n".join(lines), encoding="utf-8")
    return table


def measure(table: Path) -> dict[str, float]:
    """Sampled five times a second, over the command and its workers."""
    command = [sys.executable, "-m", "rslkit", "batch", table, "-o", table.parent / "out", "--workers", str(WORKERS)]
    cpu, memory, start = {}, {}, time.perf_counter()
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            for one in (process, *process.children()):
                cpu[one.pid] = sum(one.cpu_times()[:2])
                memory[one.pid] = max(memory.get(one.pid, 0), one.memory_info().rss / MEGABYTE)
        time.sleep(0.2)
    if process.returncode:
        sys.exit(f"the batch exited with {process.returncode}")
    return {
        "wall s": time.perf_counter() - start,
        "CPU s": sum(cpu.values()),
        "command MB": memory.pop(process.pid),
        "worker MB": max(memory.values(), default=0),
    }


def main() -> None:
    runs = []
    for count in map(int, sys.argv[1:] or (100, 1000)):
        with tempfile.TemporaryDirectory() as folder:
            table = make_table(Path(folder), count)
            runs.append(measure(table))
            resumed = measure(table) if count > 100 else None
        print(f"{count} verticals:", ", ".join(f"{value:.0f} {unit}" for unit, value in runs[-1].items()))
        if resumed:
            print(f"  again, with nothing to do: {resumed['CPU s']:.0f} CPU s")
    print("last over first:", ", ".join(f"{unit} x{runs[-1][unit] / runs[0][unit]:.2f}" for unit in runs[0]))


if __name__ == "__main__":
    main()
