"""Kernels of this very Python, which owe nothing to the user's Jupyter, IPython or matplotlib settings."""

import logging
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop, run_sync

_SOCKET_PATH_LIMIT = 80  # bytes, well within what any Unix allows
_OPTIONS = ("--HistoryManager.enabled=False", "--InlineBackend.figure_formats=retina")
_USER_SETTINGS = ("PYTHONSTARTUP", "PYTHONWARNINGS")

# Nobody can attach a debugger to this kernel, and it does not live long enough to need frequent garbage collection.
_LAUNCHER = (
    "import gc, sys; gc.set_threshold(100_000); sys.modules['debugpy'] = None; "
    "from ipykernel.kernelapp import launch_new_instance as run; run()"
)


class _Manager(AsyncKernelManager):
    @property
    def kernel_spec(self) -> KernelSpec:
        return KernelSpec(
            argv=[sys.executable, "-P", "-c", _LAUNCHER, "-f", "{connection_file}", *_OPTIONS], language="python"
        )


class Kernels:
    """Starts kernels from any thread, and can end them all at once."""

    def __init__(self, cwd: Path) -> None:
        self._cwd = cwd
        self._lock = threading.Lock()
        self._processes: list[subprocess.Popen[bytes]] = []
        self._stopped = False

    @contextmanager
    def started(self) -> Iterator[AsyncKernelManager]:
        """A kernel that is still starting up, so that the caller can get ready meanwhile."""
        with (
            tempfile.TemporaryDirectory(prefix="rslkit-", ignore_cleanup_errors=True) as folder,
            closing(ensure_event_loop(prefer_selector_loop=True)),  # the kind that ZeroMQ needs on Windows
        ):
            Path(folder, "matplotlibrc").touch()
            manager = _Manager(connection_file=str(Path(folder, "kernel.json")), log=_quiet_log())
            if os.name == "posix" and len(os.fsencode(folder)) < _SOCKET_PATH_LIMIT:
                manager.transport, manager.ip = "ipc", str(Path(folder, "s"))  # no race for free ports
            with self._lock:
                if self._stopped:
                    raise InterruptedError
                run_sync(manager.start_kernel)(
                    cwd=str(self._cwd), env=_environment(folder), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
                )
                self._processes.append(manager.provisioner.process)  # type: ignore[union-attr]
            try:
                yield manager
            finally:
                if manager.has_kernel:
                    run_sync(manager.shutdown_kernel)(now=True)

    def stop(self) -> None:
        """End the kernels that are running, and start no more."""
        with self._lock:
            self._stopped = True
            for process in self._processes:
                process.kill()


def _environment(folder: str) -> dict[str, str]:
    return {
        "OPENBLAS_NUM_THREADS": "1",  # the notebooks already run side by side
        **{name: value for name, value in os.environ.items() if name not in _USER_SETTINGS},
        "IPYTHONDIR": folder,
        "MATPLOTLIBRC": folder,
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    }


def _quiet_log() -> logging.Logger:
    log = logging.getLogger(__name__)
    log.disabled = True
    return log
