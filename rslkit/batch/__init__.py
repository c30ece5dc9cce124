"""Many sites from one table, on this machine's cores or on a Dask cluster. A worker runs the same code on both."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from rslkit.batch.cluster import ClusterPool
from rslkit.batch.jobs import Job, Planner
from rslkit.batch.ledger import Ledger, Publisher
from rslkit.batch.lines import Line
from rslkit.batch.local import LocalPool
from rslkit.batch.summary import summary_files
from rslkit.batch.table import Entry, read_entries
from rslkit.batch.work import Outcome, Reporter
from rslkit.errors import InputError, RslkitError, explain

_UNFINISHED = "non calcolata, perché il calcolo è stato interrotto. Ripetere il comando per riprendere."
_FATAL = "il processo di calcolo si è arrestato due volte su questa riga, forse per memoria insufficiente."


class Pool(Protocol):
    capacity: int  # the rows that it should hold at once

    def submit(self, job: Job) -> None: ...

    def collect(self) -> Iterator[tuple[Job, Outcome | None]]:
        """Wait briefly, and yield the jobs that have ended: with None, those whose worker died."""

    def close(self) -> None: ...


@dataclass(frozen=True)
class Reports:
    """How a worker writes a row's report. `write` travels to it, so it must be importable there."""

    formats: tuple[str, ...]
    write: Reporter


@dataclass(frozen=True)
class Tally:
    """`problems` has the message of each row that is not ok, and `notes` what became of files the user edited."""

    rows: int
    resumed: int
    preliminary: int
    problems: list[str]
    notes: list[str]


def run_batch(
    table: Path,
    output: Path,
    publish: Publisher,
    progress: Callable[[str, int, int], None],
    *,
    scheduler: str | None = None,
    workers: int | None = None,
    reports: Reports | None = None,
) -> Tally:
    """Calculate the rows that `output` does not have yet. The summary is written even if the run is cut short."""
    entries = read_entries(table)
    if output.is_file() or (output / "results.json").exists():
        what = "è un file" if output.is_file() else "contiene i risultati di un solo studio"
        raise InputError(f"{what}. Indicare con -o un'altra cartella.", output)
    planner = Planner(table.absolute().parent, reports.formats if reports else ())
    reporter = reports.write if reports else None
    pool: Pool = LocalPool(workers, reporter) if scheduler is None else ClusterPool(scheduler, workers, reporter)
    ledger = Ledger(output, publish)
    with closing(pool):
        output.mkdir(parents=True, exist_ok=True)
        run = _Run(entries, planner, pool, ledger, progress)
        try:
            run.all()
        finally:
            ledger.write(summary_files(lambda: (line for entry in entries for line in run.lines(entry))))
    return run.tally()


class _Run:
    def __init__(
        self,
        entries: list[Entry],
        planner: Planner,
        pool: Pool,
        ledger: Ledger,
        progress: Callable[[str, int, int], None],
    ) -> None:
        self._entries, self._planner, self._pool, self._ledger, self._progress = (
            entries,
            planner,
            pool,
            ledger,
            progress,
        )
        self._faults: dict[str, str] = {}  # by place; empty for a row that is in the ledger
        self._lost: list[Job] = []
        self._running = 0
        self._resumed = 0

    def all(self) -> None:
        """A row whose worker died runs once more at the end, alone, in case the fault was another's."""
        for entry in [entry for entry in self._entries if not self._resume(entry)]:
            self._wait(self._pool.capacity - 1)
            self._start(entry)
        self._wait(0)
        for job in list(self._lost):
            self._lost.clear()
            self._start(job.entry)
            self._wait(0)
            if self._lost:
                self._fail(job.entry, _FATAL)

    def lines(self, entry: Entry) -> list[Line]:
        fault = self._faults.get(entry.place, _UNFINISHED)
        kept = [] if fault else self._ledger.lines(entry)
        return kept or [{"name": entry.name, "status": "error", "message": f"{entry.place}: {fault or _UNFINISHED}"}]

    def tally(self) -> Tally:
        problems, preliminary = [], 0
        for entry in self._entries:
            lines = self.lines(entry)
            problems += [f"{entry.name}: {line['message']}" for line in lines if line["status"] != "ok"][:1]
            preliminary += any(line.get("preliminary") for line in lines)
        return Tally(len(self._entries), self._resumed, preliminary, problems, self._ledger.notes)

    def _resume(self, entry: Entry) -> bool:
        """Finished rows are all counted before any other runs, so that a second interruption hides none of them."""
        if self._ledger.lines(entry) and (job := self._plan(entry)) and self._ledger.has(job):
            self._resumed += 1
            self._end(entry, "", "già calcolata")
        return entry.place in self._faults

    def _plan(self, entry: Entry) -> Job | None:
        try:
            return self._planner.job(entry)
        except Exception as error:  # earlier results stay: a mistyped cell or an unplugged disk can be mended
            self._end(entry, explain(error), "errore")
            return None

    def _start(self, entry: Entry) -> None:
        if job := self._plan(entry):
            try:
                self._pool.submit(job)
                self._running += 1
            except (InputError, OSError) as error:
                self._fail(entry, explain(error))

    def _wait(self, running: int) -> None:
        while self._running > running:
            for job, outcome in self._pool.collect():
                self._running -= 1
                if outcome is None:
                    self._lost.append(job)
                elif outcome.fault:
                    self._fail(job.entry, outcome.fault)
                else:
                    self._keep(job, outcome)

    def _keep(self, job: Job, outcome: Outcome) -> None:
        try:
            self._ledger.keep(job, outcome)
        except (RslkitError, OSError) as error:  # such as a report left open in Word
            self._end(job.entry, explain(error), "errore")
        else:
            self._end(job.entry, "", "ok" if all(line["status"] == "ok" for line in outcome.lines) else "errore")

    def _fail(self, entry: Entry, fault: str) -> None:
        try:
            self._ledger.forget(entry)
        except (RslkitError, OSError) as error:
            fault = f"{fault} {explain(error)}"
        self._end(entry, fault, "errore")

    def _end(self, entry: Entry, fault: str, word: str) -> None:
        self._faults[entry.place] = fault
        self._progress(f"{entry.name}: {word}", len(self._faults), len(self._entries))
