"""A thread that always works on the latest request, and drops those that it overtook."""

import threading
from collections.abc import Callable, Iterator

Job = Callable[[], Iterator[float | None]]

LONGEST_PAUSE = 1.0  # s


class Worker:
    """The job is a generator. At each yield it is abandoned if it was asked for again; a number is a pause, in s."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._change = threading.Condition()
        self._wanted = self._running = False

    @property
    def overtaken(self) -> bool:
        return self._wanted

    def request(self) -> None:
        with self._change:
            self._wanted = True
            self._change.notify_all()
            if not self._running:
                self._running = True
                threading.Thread(target=self._run, daemon=True).start()

    def wait(self, timeout: float | None = None) -> bool:
        """Until there is nothing left to do."""
        with self._change:
            return self._change.wait_for(lambda: not self._running, timeout)

    def _run(self) -> None:
        while self._take():
            for pause in self._job():
                with self._change:
                    if self._change.wait_for(lambda: self._wanted, min(pause or 0, LONGEST_PAUSE)):
                        break

    def _take(self) -> bool:
        with self._change:
            self._running, self._wanted = self._wanted, False
            self._change.notify_all()
            return self._running
