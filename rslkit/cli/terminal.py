"""The options that commands share, and how they write: results to standard output, all else to standard error."""

import io
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rslkit.errors import InputError

if TYPE_CHECKING:
    from rslkit.checks import Finding
    from rslkit.study import Study

FAILURE = 1
BAD_INPUT = 2
INTERRUPTED = 130

ProjectArgument = Annotated[
    Path, typer.Argument(metavar="STUDIO", help="La cartella dello studio, o il suo project.toml.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Stampa solo il risultato, in JSON.")]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="CHIAVE=VALORE", help="Cambia una chiave del progetto, per questa volta. Ripetibile."
    ),
]
StrictOption = Annotated[bool, typer.Option("--strict", help="Esce con 1 se la revisione dà avvisi o errori.")]

_LEVELS = {"info": "Nota", "warning": "Avviso", "error": "Errore"}


def use_utf8() -> None:
    """A redirected stream on Windows would otherwise refuse Greek letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


def say(message: str) -> None:
    print(message, file=sys.stderr)


def print_json(values: dict[str, Any]) -> None:
    from rslkit.files import to_json

    sys.stdout.write(to_json(values))


def figure(value: float, decimals: int | None = None) -> str:
    """With the decimal comma. `rslkit.units` loads numpy, which `--help` should not wait for."""
    from rslkit.units import italian

    return italian(value, decimals)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = [headings, *rows]
    widths = [max(len(line[column]) for line in lines) for column in range(len(headings))]
    for first, *others in lines:
        print(
            first.ljust(widths[0]),
            *(cell.rjust(width) for cell, width in zip(others, widths[1:], strict=True)),
            sep="  ",
        )


def overrides_from(project: Path, assignments: list[str] | None) -> dict[str, Any]:
    from rslkit.project.overrides import parse_value

    overrides = {}
    for assignment in assignments or ():
        key, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"«{assignment}» non ha la forma CHIAVE=VALORE, come site.topography=T2.", place="--set")
        overrides[key.strip()] = parse_value(value)
    return overrides | dict(_paths_from_shell(project, overrides)) if overrides else {}


def _paths_from_shell(project: Path, overrides: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """A path starts from the study, as in the file; one that is not there may start from the shell's folder."""
    from rslkit.batch.paths import paths_in
    from rslkit.project import load_project
    from rslkit.project.document import split_key

    loaded, as_typed = load_project(project, overrides), {split_key(key): key for key in overrides}
    for key, name in paths_in(overrides, loaded):
        in_study, typed = loaded.folder / name, Path(name).resolve()
        if not typed.exists():
            continue
        if not in_study.exists():
            found = typed.relative_to(folder) if typed.is_relative_to(folder := loaded.folder.resolve()) else typed
            yield as_typed.get(split_key(key), key), found.as_posix()
        elif not in_study.samefile(typed):
            say(f"Nota: «{name}» c'è anche nella cartella corrente, ma si usa quello dello studio.")


def tell(finding: "Finding", site: str = "") -> None:
    say(f"{_LEVELS[finding.level]} [{finding.code}] {site}{finding.text}")


def tell_findings(sites: Sequence["Study"], strict: bool) -> None:
    """Print the review, and end the command with a failure if `strict` and it has anything but notes."""
    for study in sites:
        site = f"{study.name}: " if len(sites) > 1 else ""
        for finding in study.findings:
            tell(finding, site)
    if strict and any(finding.level != "info" for study in sites for finding in study.findings):
        say("La revisione non è superata (--strict).")
        raise typer.Exit(FAILURE)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Yields a function of the step's name, the steps done and their total. Off a terminal it prints a line a step."""
    if not sys.stderr.isatty():
        yield lambda step, done, total: say(f"[{done}/{total}] {step}")
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("")
        yield lambda step, done, total: bar.update(task, description=step, completed=done, total=total)
