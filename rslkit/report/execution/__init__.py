"""Running notebooks with papermill, side by side, each in a kernel of its own."""

import logging
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rslkit.errors import InputError, RslkitError
from rslkit.report.execution.notebook_files import import_nbformat, read_notebook, write_notebook
from rslkit.response.propagation import available_cores

if TYPE_CHECKING:
    from nbformat import NotebookNode

    from rslkit.report.execution.kernels import Kernels

_MOST_KERNELS = 5  # each takes up to 300 MB
_START_TIMEOUT = 300  # s: the first start after an installation, under an antivirus
_POLL = 0.2  # s: on Windows, Ctrl-C does not end a wait
_CAUSE_LENGTH = 300


@dataclass(frozen=True)
class Job:
    """`parameters` holds plain values. The executed notebook is written to `output`, even if a cell fails."""

    notebook: Path
    parameters: dict[str, Any]
    output: Path


def execute(jobs: Sequence[Job], *, cwd: Path, progress: Callable[[Job], None] | None = None) -> list["NotebookNode"]:
    """The executed notebooks, in the order of `jobs`. `progress` is called, in this thread, as each one ends.

    The first failure, or Ctrl-C, ends every kernel.
    """
    from rslkit.report.execution.kernels import Kernels

    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    cwd = Path(cwd).absolute()
    kernels = Kernels(cwd)
    with ThreadPoolExecutor(min(2 * available_cores() + 1, _MOST_KERNELS)) as pool:
        try:
            running = {pool.submit(_run, job, kernels, cwd): job for job in jobs}
            pending = set(running)
            while pending:
                done, pending = wait(pending, _POLL, FIRST_COMPLETED)
                for finished in filter(done.__contains__, running):
                    finished.result()
                    if progress:
                        progress(running[finished])
        finally:
            kernels.stop()
    return [future.result() for future in running]


def _run(job: Job, kernels: "Kernels", cwd: Path) -> "NotebookNode":
    with kernels.started() as kernel:
        notebook = read_notebook(job.notebook)
        try:
            notebook = _papermill(notebook, job.parameters, kernel)
        except (RuntimeError, TimeoutError) as error:
            raise RslkitError(
                f"{job.notebook.name}: Python si è arrestato durante l'esecuzione del notebook. "
                "Controllare la memoria libera e le celle aggiunte, poi riprovare."
            ) from error
    notebook.metadata.papermill.update(input_path=str(job.notebook.absolute()), cwd=str(cwd))
    write_notebook(job.output, notebook)
    _raise_failure(notebook, job.notebook.name)
    return notebook


def _papermill(notebook: "NotebookNode", parameters: dict[str, Any], kernel: object) -> "NotebookNode":
    """The steps of `papermill.execute_notebook`, less those that change directory or read braces in paths."""
    import_nbformat()
    from papermill.clientwrap import PapermillNotebookClient
    from papermill.engines import NotebookExecutionManager
    from papermill.iorw import load_notebook_node
    from papermill.parameterize import parameterize_notebook

    notebook = load_notebook_node(notebook)
    if parameters:
        notebook = parameterize_notebook(notebook, parameters)
    manager = NotebookExecutionManager(notebook, progress_bar=False, autosave_cell_every=0)
    client = PapermillNotebookClient(
        manager, km=kernel, startup_timeout=_START_TIMEOUT, store_widget_state=False, log=logging.getLogger("papermill")
    )
    manager.notebook_start()
    try:
        client.execute()
    finally:
        if client.kc is not None:
            client.kc.stop_channels()
            client.kc.context.destroy(linger=0)
    manager.notebook_complete()
    executed: NotebookNode = manager.nb
    return executed


def _raise_failure(notebook: "NotebookNode", name: str) -> None:
    own = [cell for cell in notebook.cells if "injected-parameters" not in cell.metadata.tags]
    for cell in notebook.cells:
        if not cell.metadata.papermill.get("exception"):
            continue
        errors = [output for output in cell.outputs if output.output_type == "error"]
        kind, cause = (errors[-1].ename, " ".join(errors[-1].evalue.split())) if errors else ("errore", "")
        if kind == InputError.__name__:
            raise InputError(cause)
        if kind == RslkitError.__name__:
            raise RslkitError(cause)
        place = f"cella {own.index(cell) + 1}" if cell in own else "parametri"
        cause = f"{kind}: {cause[:_CAUSE_LENGTH]}" if cause else kind
        raise RslkitError(f"{name}, {place}: l'esecuzione si è interrotta ({cause}). Aprire il notebook e correggerla.")
