"""A study's own copies of the notebooks, which belong to its author."""

import json
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from rslkit.files import shipped, write_atomically

FOLDER = "notebooks"


def copy_notebooks(study: Path, *, update: bool = False) -> Iterator[str]:
    """Add those that are missing, and yield notes for the user. With `update`, set aside those that differ."""
    folder = study / FOLDER
    models = sorted(shipped(FOLDER).glob("*.ipynb"))
    different = [
        one.name for one in models if (folder / one.name).exists() and _cells(folder / one.name) != _cells(one)
    ]
    if different and update:
        aside = next(path for number in count(1) if not (path := folder / f"precedenti_{number}").exists())
        aside.mkdir()
        for name in different:
            (folder / name).rename(aside / name)
        yield f"Notebook aggiornati: {', '.join(different)}. Le copie di prima, con le celle aggiunte, sono in {aside}."
    elif different:
        yield (
            f"Diversi da quelli di questa versione di rslkit, e lasciati come sono: {', '.join(different)}. "
            "Per sostituirli, conservando le copie attuali: --update-notebooks."
        )
    for model in models:
        if not (folder / model.name).exists():
            write_atomically(folder / model.name, model.read_bytes())


def opening_cells() -> list[str]:
    """The code that may run when a notebook is opened: ours, as far as its panels."""
    found = []
    for model in sorted(shipped(FOLDER).glob("*.ipynb")):
        code = [source for kind, source in _cells(model) or () if kind == "code"]
        panels = [source for source in code if source.startswith("panel(")]
        found += [*code[: code.index(panels[0])], *panels] if panels else []
    return found


def _cells(path: Path) -> list[tuple[str, str]] | None:
    """What was written in a notebook, without what running it adds. None if it is damaged."""
    try:
        cells = json.loads(path.read_bytes())["cells"]
        return [(cell["cell_type"], "".join(cell["source"])) for cell in cells if cell["source"]]
    except (ValueError, KeyError, TypeError):
        return None
