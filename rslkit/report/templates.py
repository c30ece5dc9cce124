"""Finding a template: the study's own folders first, then the one that ships with the package."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rslkit.errors import InputError, RslkitError
from rslkit.files import shipped

if TYPE_CHECKING:
    from jinja2 import Environment

MEND_TEMPLATE = "Correggerlo, o eliminarlo per tornare a quello predefinito."
_SIZE_LIMIT = 5 << 20  # bytes


def find_template(name: str, folders: Sequence[Path]) -> Path:
    for folder in (*folders, shipped("templates")):
        if (path := Path(folder) / name).is_file():
            return path
    raise InputError("il modello non esiste. Controllare il nome.", name)


def read_template(name: str, folders: Sequence[Path]) -> str:
    return read_text(find_template(name, folders))


def read_text(path: Path) -> str:
    """A text file in any encoding that Notepad saves."""
    from rslkit.readers.text import decode, read_bytes

    return decode(read_bytes(path, _SIZE_LIMIT), path.name)


def environment(folders: Sequence[Path], **options: Any) -> "Environment":
    """Jinja in a sandbox, since a study may come from someone else, and with no silence on a misspelt name."""
    from jinja2 import FunctionLoader, StrictUndefined
    from jinja2.sandbox import SandboxedEnvironment

    def load(name: str) -> tuple[str, str, Any]:
        if Path(name).anchor or ".." in Path(name).parts:
            raise InputError("un modello può includere solo file della cartella templates.", name)
        path = find_template(name, folders)
        written = path.stat().st_mtime_ns
        return read_text(path), str(path), lambda: _unchanged(name, folders, path, written)

    return SandboxedEnvironment(
        loader=FunctionLoader(load), undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, **options
    )


@contextmanager
def blaming(name: str, folders: Sequence[Path]) -> Iterator[None]:
    """Turn a failure within the template `name` into one line that names its file and line."""
    try:
        yield
    except RslkitError:
        raise
    except Exception as error:
        import traceback

        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith(".j2")]
        file = frames[-1].filename if frames else find_template(name, folders)
        cause = str(error).partition("\n")[0]
        raise InputError(
            f"errore nel modello ({cause}). {MEND_TEMPLATE}",
            file,
            f"riga {frames[-1].lineno}" if frames else None,
        ) from error


def _unchanged(name: str, folders: Sequence[Path], path: Path, written: int) -> bool:
    return find_template(name, folders) == path and path.stat().st_mtime_ns == written
