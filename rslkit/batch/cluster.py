"""Workers behind a Dask scheduler. They get their inputs as bytes and give their results back the same way."""

import logging
import secrets
import shutil
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from rslkit.batch.jobs import Job
from rslkit.batch.parcels import Order, Parcel, fulfil, mirrored, pack, portable_overrides
from rslkit.batch.work import Outcome, Reporter
from rslkit.errors import InputError, RslkitError, explain

CONNECTION_WAIT = 10.0  # s
WORKER_WAIT = 60.0  # s with no worker at all

_POLL = 1.0  # s
_ROWS_A_THREAD = 2  # one runs while the next travels
_LARGE = 200_000  # bytes; a larger file is sent once, as every folder is
_SHARED_KEPT = 8


class ClusterPool:
    """`workers` bounds the rows in flight, which otherwise follow the size of the cluster."""

    def __init__(self, address: str, workers: int | None, reporter: Reporter | None) -> None:
        self._address, self._limit, self._reporter = address, workers, reporter
        self._run = secrets.token_hex(4)
        self._jobs: dict[Any, Job] = {}
        self._news = threading.Event()  # a row has ended
        self._shared = lru_cache(_SHARED_KEPT)(self._share)
        self._client = _connect(address)
        self._checked: set[str] = set()
        self._staffed = time.monotonic()
        try:
            self._check_version("lo scheduler", self._scheduler_version())
            while not self._survey():
                time.sleep(_POLL / 4)
        except BaseException:
            self._client.close()
            raise

    def submit(self, job: Job) -> None:
        large = [path for path in job.files if path.is_dir() or path.stat().st_size > _LARGE]
        parcels = tuple(pack(path) for path in job.files if path not in large)
        order = Order(self._run, mirrored(job.project.file), portable_overrides(job), self._reporter, parcels)
        if self._client.status != "running":
            raise self._gone()
        future = self._client.submit(_work, order, [self._shared(path) for path in large], key=self._key("row"))
        future.add_done_callback(lambda _: self._news.set())
        self._jobs[future] = job

    def collect(self) -> Iterator[tuple[Job, Outcome | None]]:
        from distributed import KilledWorker

        self._news.wait(_POLL)
        self._news.clear()
        for future in [future for future in self._jobs if future.done()]:
            job = self._jobs.pop(future)
            try:
                outcome = future.result(WORKER_WAIT)
            except (KilledWorker, TimeoutError):
                outcome = None
            except Exception as error:
                if future.status != "error":
                    raise self._gone() from None
                outcome = Outcome(fault=explain(error))
            yield job, outcome
        self._survey()

    def close(self) -> None:
        self._jobs.clear()
        self._shared.cache_clear()
        with suppress(Exception):  # what stays goes with the worker's own folder
            if self._client.status == "running":
                self._client.run(_clear, self._run, on_error="ignore", callback_timeout=CONNECTION_WAIT)
        with suppress(Exception):
            self._client.close(CONNECTION_WAIT)

    def _share(self, path: Path) -> Any:
        """A task, not scattered data: the scheduler can then give it again when the worker that held it dies."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(_hold, pack(path), key=self._key("files"))

    def _key(self, kind: str) -> str:
        return f"rslkit_{kind}-{self._run}{secrets.token_hex(12)}"

    def _survey(self) -> int:
        """Count the workers' threads, and check the version of those not seen before."""
        try:
            threads = self._client.nthreads()
            new = [address for address in threads if address not in self._checked]
            answers = self._client.run(version, "rslkit", workers=new, on_error="return") if new else {}
        except Exception:
            raise self._gone() from None
        for address, answer in answers.items():
            if not isinstance(answer, OSError):  # else it has just left
                self._check_version(f"il worker {address}", answer)
                self._checked.add(address)
        total = sum(threads.values())
        self.capacity = self._limit or max(_ROWS_A_THREAD * total, 1)
        if total:
            self._staffed = time.monotonic()
        elif time.monotonic() - self._staffed > WORKER_WAIT:
            raise RslkitError(f"lo scheduler non ha worker. Avviarne con: dask worker {self._address} --nthreads 1")
        return total

    def _scheduler_version(self) -> object:
        try:
            return self._client.run_on_scheduler(version, "rslkit")
        except ImportError as error:
            return error

    def _check_version(self, who: str, answer: object) -> None:
        if answer != (ours := version("rslkit")):
            has = f"ha rslkit {answer}" if isinstance(answer, str) else "non ha rslkit"
            raise RslkitError(f"{who} {has}. Installare su ogni macchina rslkit[cluster] {ours}.")

    def _gone(self) -> RslkitError:
        return RslkitError(f"lo scheduler {self._address} non risponde più. Riavviarlo e ripetere il comando.")


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('serve Dask. Installarlo con: pip install "rslkit[cluster]"', place="--scheduler") from None
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)  # each failure is told once, by us
    try:
        return Client(address, timeout=CONNECTION_WAIT, set_as_default=False)
    except Exception:
        cause = (
            f"«{address}» non risponde. Controllare che «dask scheduler» sia avviato, e l'indirizzo (tcp://host:8786)."
        )
        raise InputError(cause, place="--scheduler") from None


def _hold(parcel: Parcel) -> Parcel:
    return parcel


def _work(order: Order, shared: list[Parcel]) -> Outcome:
    from distributed import get_worker

    return fulfil(order, shared, _scratch(get_worker()))


def _clear(run: str, dask_worker: Any) -> None:
    shutil.rmtree(_scratch(dask_worker) / run, ignore_errors=True)


def _scratch(worker: Any) -> Path:
    return Path(worker.local_directory) / "rslkit"
