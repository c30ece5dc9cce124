"""The `rslkit` command. Each module holds commands that import what they need only when they run."""

import re
import sys
from collections.abc import Sequence

import typer

import rslkit
from rslkit.cli import batch, calculators, lab, records, slope, study
from rslkit.cli.language import Command, Group, usage_cause
from rslkit.cli.terminal import BAD_INPUT, FAILURE, INTERRUPTED, say, use_utf8
from rslkit.errors import InputError, RslkitError, system_cause

_UsageError = typer.BadParameter.__bases__[0]  # which Typer does not export

app = typer.Typer(
    cls=Group,
    help="La relazione sismica secondo le NTC 2018, da una cartella di studio.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

for _command in (
    study.init,
    study.report,
    study.run,
    lab.lab,
    batch.batch,
    records.fetch,
    records.freeze,
    calculators.hazard,
    calculators.record,
    calculators.profile,
    calculators.regularize,
    slope.slope,
):
    _first_sentence = re.split(r"\.(?:\s|$)", _command.__doc__ or "")[0]
    app.command(cls=Command, short_help=_first_sentence)(_command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"rslkit {rslkit.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(
        False, "--version", callback=_print_version, is_eager=True, help="Mostra la versione."
    ),
) -> None:
    pass


def run_command(arguments: Sequence[str]) -> int:
    """The exit code. Whatever a user can cause ends in one line on standard error."""
    try:
        code = app(list(arguments) or ["--help"], prog_name="rslkit", standalone_mode=False)
    except _UsageError as error:  # type: ignore[misc]
        command = error.ctx.command_path if error.ctx else "rslkit"
        say(f"Errore: {usage_cause(error.format_message())} Per la guida: {command} --help")
        return BAD_INPUT
    except RslkitError as error:
        say(f"Errore: {error}")
        return BAD_INPUT if isinstance(error, InputError) else FAILURE
    except OSError as error:
        say(f"Errore: {InputError(system_cause(error), error.filename2 or error.filename)}")
        return BAD_INPUT
    except MemoryError:
        say("Errore: la memoria non basta. Chiudere altri programmi, o ridurre registrazioni e strati.")
        return FAILURE
    except typer.Abort:
        return INTERRUPTED
    return int(code or 0)


def main() -> None:
    use_utf8()
    sys.exit(run_command(sys.argv[1:]))
