"""The `rslkit` command. Each module holds commands that import what they need only when they run."""

import sys

import typer

import rslkit
from rslkit.cli import batch, calculators, lab, records, slope, study
from rslkit.cli.terminal import BAD_INPUT, FAILURE, say, use_utf8
from rslkit.errors import InputError, RslkitError

app = typer.Typer(
    help="La relazione sismica secondo le NTC 2018, da una cartella di studio.",
    no_args_is_help=True,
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
    app.command()(_command)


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


def main() -> None:
    use_utf8()
    try:
        app(prog_name="rslkit")
    except RslkitError as error:
        say(f"Errore: {error}")
        sys.exit(BAD_INPUT if isinstance(error, InputError) else FAILURE)
    except OSError as error:
        say(f"Errore: {error.filename or 'un file'}: lettura o scrittura non riuscita ({error.strerror}).")
        sys.exit(BAD_INPUT)
