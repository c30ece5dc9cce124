"""Reading and writing notebooks."""

import json
import sys
import threading
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from rslkit.errors import InputError
from rslkit.files import write_atomically
from rslkit.readers.text import decode, read_bytes

if TYPE_CHECKING:
    from nbformat import NotebookNode

_SIZE_LIMIT = 200 << 20  # bytes
_IRI_CHECKER = "rfc3987_syntax"
_importing = threading.Lock()


def import_nbformat() -> ModuleType:
    """nbformat, without the second that jsonschema takes to build an optional IRI parser that notebooks never need."""
    with _importing:
        hidden = sys.modules.setdefault(_IRI_CHECKER, None) is None  # type: ignore[arg-type]
        try:
            import nbformat
        finally:
            if hidden:
                del sys.modules[_IRI_CHECKER]
    return nbformat


def read_notebook(path: Path) -> "NotebookNode":
    """The notebook without the outputs that it was saved with, and bound to no kernel but Python's."""
    nbformat = import_nbformat()
    text = decode(read_bytes(path, _SIZE_LIMIT), path.name)
    try:
        notebook: NotebookNode = nbformat.v4.to_notebook(json.loads(text))
        for index, cell in enumerate(notebook.cells):
            cell.setdefault("id", f"cella-{index}")
            if cell.cell_type == "code":
                cell.update(outputs=[], execution_count=None)
        notebook.nbformat_minor = nbformat.v4.nbformat_minor
        nbformat.validate(notebook, relax_add_props=True)
    except (ValueError, AttributeError, TypeError, KeyError, nbformat.ValidationError) as error:
        raise InputError(
            "il notebook è danneggiato. Ripristinarne una copia, o eliminarlo per tornare a quello predefinito.",
            path.name,
        ) from error
    notebook.metadata.pop("widgets", None)
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return notebook


def write_notebook(path: Path, notebook: "NotebookNode") -> None:
    write_atomically(path, (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode("utf-8", "replace"))
