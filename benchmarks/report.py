"""The Fermo report in three formats, against five empty notebooks run by papermill: `python -m benchmarks.report`.

Each is a new process, started as a user would start it. Memory is the peak of the sum over its family.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import nbformat
import psutil

from rslkit.files import shipped

ROUNDS = 3
NOTEBOOKS = 5


class Cost(NamedTuple):
    elapsed: float
    cpu: float  # of the children, which Windows does not report
    memory: float


def measure(commands: list[list[str]], **variables: str) -> Cost:
    start, before, peak = time.perf_counter(), os.times(), 0
    for command in commands:
        environment = {**os.environ, **variables}
        process = psutil.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            peak = max(peak, _memory(process))
            time.sleep(0.05)
        if process.returncode:
            sys.exit(f"failed: {' '.join(command)}")
    after = os.times()
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return Cost(time.perf_counter() - start, cpu, peak / 1e9)


def _memory(process: psutil.Process) -> int:
    try:
        # A child that is still being spawned has its parent's command line, and shares its memory.
        children = [child for child in process.children(recursive=True) if child.cmdline() != process.cmdline()]
        return sum(member.memory_info().rss for member in (process, *children))
    except psutil.Error:
        return 0


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        empty = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("pass")], metadata={"kernelspec": kernel})
        nbformat.write(empty, folder / "empty.ipynb")
        papermill = [[sys.executable, "-m", "papermill", str(folder / "empty.ipynb"), str(folder / "run.ipynb")]]
        arguments = ["report", str(shipped("examples") / "fermo"), "-o", str(folder / "output"), *sys.argv[1:]]
        report = [[sys.executable, "-c", "from rslkit.cli import main; main()", *arguments]]

        def run(cache: str) -> Cost:
            return measure(report, RSLKIT_CACHE=str(folder / cache), NUMBA_CACHE_DIR=str(folder / "compiled"))

        costs: dict[str, list[Cost]] = {"first run, with compilation": [run("first")]}
        for index in range(ROUNDS):
            costs.setdefault("five empty notebooks", []).append(measure(papermill * NOTEBOOKS))
            costs.setdefault("report of a new study", []).append(run(f"cache{index}"))
            costs.setdefault("report again", []).append(run(f"cache{index}"))
    base = min(costs["five empty notebooks"])
    for label, rounds in costs.items():
        best = min(rounds)
        cpu = f"CPU {best.cpu:5.1f} s ({best.cpu / base.cpu:.2f}×)" if base.cpu else ""
        memory = max(cost.memory for cost in rounds)
        print(f"{label:28} {best.elapsed:5.1f} s ({best.elapsed / base.elapsed:.2f}×)  {cpu}  {memory:.2f} GB")


if __name__ == "__main__":
    main()
