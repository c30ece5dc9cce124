"""The command that opens a study in JupyterLab."""

from typing import Annotated

import typer

from rslkit.cli.terminal import ProjectArgument, say
from rslkit.errors import InputError


def lab(
    project: ProjectArgument,
    update: Annotated[
        bool, typer.Option("--update-notebooks", help="Aggiorna i notebook dello studio, conservando quelli attuali.")
    ] = False,
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="La porta; se manca, la prima libera.")] = None,
    browser: Annotated[bool, typer.Option(help="Apre il browser.")] = True,
) -> None:
    """Apre lo studio in JupyterLab, con i pannelli per compilarlo. Se la cartella è nuova, lo crea."""
    from rslkit.project import PROJECT_FILE, project_file
    from rslkit.project.blank import start_study
    from rslkit.widgets.copies import FOLDER, copy_notebooks
    from rslkit.widgets.server import serve

    path = project.expanduser().absolute()
    folder = path.parent if path.name == PROJECT_FILE else path
    if folder.is_file() or folder.suffix == ".toml":
        raise InputError(f"i notebook lavorano su {PROJECT_FILE}. Indicare la cartella dello studio.", folder)
    if not any(folder.glob(f"{PROJECT_FILE}*")):
        say(f"Creato un nuovo studio: {start_study(folder)}")
    folder = project_file(folder).parent.resolve()
    for note in copy_notebooks(folder, update=update):
        say(note)

    def announce(address: str) -> None:
        say("Lasciare aperta questa finestra; per finire, Ctrl-C due volte. Se il browser non si apre, andare a:")
        print(address, flush=True)

    serve(folder, folder / FOLDER / "1_hazard.ipynb", announce, port=port, browser=browser)
