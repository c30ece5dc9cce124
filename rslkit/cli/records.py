"""The commands that bring records into a study."""

from typing import Annotated

import typer

from rslkit.cli.terminal import ProjectArgument, SetOption, overrides_from, say


def fetch(
    project: ProjectArgument,
    url: Annotated[str | None, typer.Option(help="L'indirizzo dei servizi ESM, se non è quello pubblico.")] = None,
) -> None:
    """Scarica da ESM gli accelerogrammi che servono allo studio. È il solo comando che usa Internet."""
    from rslkit.readers.esm import ESM_URL
    from rslkit.study import Study
    from rslkit.study.keeping import fetch_library

    print(fetch_library(Study(project), url or ESM_URL, say))
    say("Lo studio ora usa questa libreria, anche senza rete. Per fissare i gruppi scelti: rslkit freeze")


def freeze(project: ProjectArgument, assignments: SetOption = None) -> None:
    """Copia nello studio i gruppi scelti dalla libreria, così che la relazione non ne dipenda più."""
    from rslkit.study import Study
    from rslkit.study.keeping import freeze_sets

    for folder in freeze_sets(Study(project, overrides_from(project, assignments))):
        print(folder)
    say("Il progetto ora usa questi gruppi. Per scegliere di nuovo togliere le loro righe da [motions].")
