"""The commands that work on a study folder."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rslkit.cli.terminal import (
    JsonOption,
    ProjectArgument,
    SetOption,
    StrictOption,
    figure,
    overrides_from,
    print_json,
    print_table,
    progress_bar,
    say,
    tell_findings,
)

if TYPE_CHECKING:
    from rslkit.study import Study


def init(
    folder: Annotated[Path, typer.Argument(metavar="CARTELLA", help="La cartella da creare.")],
    example: Annotated[str | None, typer.Option(help="Parte da un esempio, come fermo o castelnovo.")] = None,
) -> None:
    """Crea la cartella di un nuovo studio."""
    from rslkit.project.creation import create_study

    file = create_study(folder.expanduser(), example)
    say(f'Creato {file}. Per la relazione: rslkit report "{folder}"')


def report(
    project: ProjectArgument,
    output: Annotated[Path | None, typer.Option("-o", "--output", help="Dove scrivere; se manca, in output/.")] = None,
    formats: Annotated[str, typer.Option("--format", help="I formati, separati da virgole.")] = "pdf,docx,html",
    assignments: SetOption = None,
    strict: StrictOption = False,
) -> None:
    """Esegue i notebook e scrive la relazione, i risultati e le esportazioni."""
    from rslkit.report.build import build_report, parse_formats

    chosen, overrides = parse_formats(formats), overrides_from(project, assignments)
    with progress_bar() as progress:
        built = build_report(project, overrides, output, chosen, progress)
    for note in built.notes:
        say(note)
    for document in built.documents:
        print(document)
    tell_findings(built.sites, strict)


def run(
    project: ProjectArgument, assignments: SetOption = None, as_json: JsonOption = False, strict: StrictOption = False
) -> None:
    """Calcola lo studio senza eseguire i notebook."""
    from rslkit.study import Study
    from rslkit.study.results import report_results

    sites = Study(project, overrides_from(project, assignments)).sites
    results = report_results(sites)
    if as_json:
        print_json(results)
    else:
        for study in sites:
            _print_designs(study)
    tell_findings(sites, strict)


def _print_designs(study: "Study") -> None:
    approaches = {"response": "risposta sismica locale", "simplified": "approccio semplificato", "bedrock": "su roccia"}
    for design in study.designs:
        print(", ".join(filter(None, (study.name, design.name, approaches[design.approach]))))
        rows = []
        for name, action in design.actions.items():
            hazard, spectrum = action.state.hazard, action.horizontal
            values = hazard.ag, spectrum.anchor, spectrum.f0, spectrum.tb, spectrum.tc, spectrum.td
            rows.append([name, figure(hazard.tr, 0), *(figure(value, 3) for value in values)])
        print_table(["", "TR [anni]", "ag [g]", "amax [g]", "F0", "TB [s]", "TC [s]", "TD [s]"], rows)
