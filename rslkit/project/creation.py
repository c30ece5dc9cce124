"""A new study folder, blank or from an example."""

from pathlib import Path

from rslkit.errors import InputError
from rslkit.files import shipped, write_atomically
from rslkit.project import PROJECT_FILE


def example_names() -> list[str]:
    return sorted(file.parent.name for file in shipped("examples").glob(f"*/{PROJECT_FILE}"))


def create_study(folder: Path, example: str | None = None) -> Path:
    """Copy the example's files, or the blank study's, into `folder`, and give its project file. Nothing is replaced."""
    if example is not None and example.lower() not in example_names():
        raise InputError(f"l'esempio «{example}» non esiste. Scegliere fra: {', '.join(example_names())}.")
    if folder.exists() and not folder.is_dir():
        raise InputError("è un file. Indicare una cartella.", folder)
    model = shipped("examples") / example.lower() if example else shipped("templates") / "nuovo_studio"
    files = sorted((file for file in model.iterdir() if file.is_file()), key=lambda file: file.name == PROJECT_FILE)
    if taken := [file.name for file in files if (folder / file.name).exists()]:
        raise InputError(f"contiene già «{taken[-1]}», che non viene toccato. Scegliere un'altra cartella.", folder)
    for file in files:
        write_atomically(folder / file.name, file.read_bytes())
    return folder / PROJECT_FILE
