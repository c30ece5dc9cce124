"""The command for many sites."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from rslkit.cli.terminal import FAILURE, INTERRUPTED, progress_bar, say

_PROBLEMS_SHOWN = 20


def batch(
    table: Annotated[Path, typer.Argument(help="CSV o XLSX con le colonne name, project e le chiavi da cambiare.")],
    output: Annotated[Path, typer.Option("-o", "--output", help="Dove scrivere, o da dove riprendere.")],
    scheduler: Annotated[str | None, typer.Option(help="L'indirizzo di uno scheduler Dask.")] = None,
    workers: Annotated[int | None, typer.Option(min=1, help="Righe in corso insieme; se manca, una per core.")] = None,
    reports: Annotated[bool, typer.Option("--reports", help="Scrive anche la relazione di ogni riga.")] = False,
    formats: Annotated[str, typer.Option("--format", help="I formati delle relazioni.")] = "pdf,docx,html",
) -> None:
    """Calcola molti siti, uno per riga di una tabella, e li riassume in un foglio e in una mappa.

    «project» parte dalla cartella della tabella. Gli altri percorsi si cercano lì e poi nella cartella dello studio;
    se ci sono in entrambe, diversi, la riga è rifiutata. Esce con 1 se una riga non è riuscita.
    """
    from rslkit.batch import Reports, run_batch
    from rslkit.report.publishing import publish

    wanted = None
    if reports:
        from rslkit.report.build import parse_formats

        chosen = tuple(parse_formats(formats))
        wanted = Reports(chosen, partial(_write_report, formats=chosen))
    try:
        with progress_bar() as progress:
            tally = run_batch(table, output, publish, progress, scheduler=scheduler, workers=workers, reports=wanted)
    except KeyboardInterrupt:
        say("Interrotto. Le righe finite sono salvate: lo stesso comando riprende dalle altre.")
        raise typer.Exit(INTERRUPTED) from None
    for message in (*tally.notes, *(f"Errore: {problem}" for problem in tally.problems[:_PROBLEMS_SHOWN])):
        say(message)
    counts = {
        "Righe": tally.rows,
        "già calcolate": tally.resumed,
        "preliminari": tally.preliminary,
        "con errore": len(tally.problems),
    }
    say("; ".join(f"{what}: {count}" for what, count in counts.items()) + ".")
    print(output / "summary.csv")
    if tally.problems:
        raise typer.Exit(FAILURE)


def _write_report(project: Path, overrides: Mapping[str, Any], output: Path, formats: tuple[str, ...]) -> None:
    from rslkit.report.build import build_report

    build_report(project, overrides, output, formats)
