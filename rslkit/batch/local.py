"""Workers on this machine: processes that take one row at a time, so that a crash has a single suspect."""

import multiprocessing
import os
import shutil
import signal
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path

from rslkit.batch.jobs import Job
from rslkit.batch.work import Outcome, Reporter, calculate
from rslkit.response.propagation import available_cores

_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_MOST_WORKERS = 60  # Windows cannot wait on many more at once
_POLL = 0.5  # s; on Windows an endless wait would not see Ctrl+C


@dataclass(eq=False)
class _Worker:
    process: BaseProcess
    pipe: Connection
    scratch: str
    job: Job | None = None


class LocalPool:
    """Processes start when first needed, and end by themselves if this one is killed."""

    def __init__(self, workers: int | None, reporter: Reporter | None) -> None:
        self.capacity = min(workers or available_cores(), _MOST_WORKERS)
        self._reporter = reporter
        self._workers: list[_Worker] = []

    def submit(self, job: Job) -> None:
        worker = next((one for one in self._workers if one.job is None), None) or self._start()
        worker.job = job
        with suppress(OSError):  # it has died meanwhile, as `collect` will find
            worker.pipe.send((job.project.file, job.project.overrides, self._reporter))

    def collect(self) -> Iterator[tuple[Job, Outcome | None]]:
        busy = [(worker, worker.job) for worker in self._workers if worker.job]
        dead = [worker for worker, _ in busy if not worker.process.is_alive()]  # first: its last answer may be waiting
        ready = wait([worker.pipe for worker, _ in busy], _POLL)
        for worker, job in busy:
            if worker.pipe in ready or worker in dead:
                outcome, worker.job = None, None
                with suppress(EOFError, OSError):
                    outcome = worker.pipe.recv() if worker.pipe in ready else None
                if outcome is None:
                    self._end(worker)
                yield job, outcome

    def close(self) -> None:
        for worker in list(self._workers):
            self._end(worker)

    def _start(self) -> _Worker:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        scratch = tempfile.mkdtemp(prefix="rslkit-")
        process = context.Process(target=_serve, args=(theirs, scratch))
        with _single_threaded():
            process.start()
        theirs.close()
        self._workers.append(_Worker(process, ours, scratch))
        return self._workers[-1]

    def _end(self, worker: _Worker) -> None:
        self._workers.remove(worker)
        worker.process.kill()
        worker.process.join()
        worker.pipe.close()
        shutil.rmtree(worker.scratch, ignore_errors=True)


def _serve(pipe: Connection, scratch: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to handle
    with suppress(EOFError, OSError):  # the parent is gone
        while True:
            project, overrides, reporter = pipe.recv()
            pipe.send(calculate(project, overrides, reporter, Path(scratch)))
    shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def _single_threaded() -> Iterator[None]:
    """The numerical libraries read these variables as a new process imports them."""
    unset = [name for name in _THREAD_VARIABLES if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        for name in unset:
            del os.environ[name]
