"""Putting a run's files in the output folder: all or none, and never at the cost of a file that the user changed."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path, PureWindowsPath

from rslkit.errors import InputError, system_cause
from rslkit.files import checksum, draft_of, write_new

MANIFEST = ".rslkit-manifest.json"


def publish(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Write `files` (by relative name) and remove what an earlier run left. Returns notes on the files set aside."""
    folder = Path(folder)
    if outside := [name for name in files if not _is_inside(name)]:
        raise ValueError(f"{outside[0]!r} is not a name within the folder")
    earlier = _read_manifest(folder)
    sums = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    contents = {**files, MANIFEST: json.dumps(sums, indent=1).encode()}
    change = _Change()
    notes = []
    path = folder
    try:
        drafts = {}
        for name, content in contents.items():
            path = folder / name
            drafts[name] = change.draft(path, content)
        for name in dict.fromkeys([*earlier, *contents]):
            path = folder / name
            if not path.is_file():
                continue
            if name == MANIFEST or checksum(path) in (earlier.get(name), sums.get(name)):
                change.discard(path)
            elif name in files:
                kept = change.move(path, _free_name(path))
                why = "era stato modificato" if name in earlier else "non era stato scritto da rslkit"
                notes.append(f"Il file «{name}» {why}: è stato conservato come «{kept.name}».")
            else:
                notes.append(f"Il file «{name}», modificato a mano, resta dov'è ma non fa parte di questa relazione.")
        for name, draft in drafts.items():
            path = folder / name
            change.move(draft, path)
    except BaseException as error:
        change.undo()
        if isinstance(error, OSError):
            raise InputError(_cause(error, path), path) from error
        raise
    finally:
        change.tidy()
    for name in earlier.keys() - files.keys():
        for parent in Path(name).parents[:-1]:
            with suppress(OSError):
                (folder / parent).rmdir()
    return notes


class _Change:
    """Renames that can be undone. Windows refuses to rename a file that is open, which is how a lock is found."""

    def __init__(self) -> None:
        self._moves: list[tuple[Path, Path]] = []
        self._scraps: list[Path] = []

    def draft(self, path: Path, content: bytes) -> Path:
        draft = self._scrap(path)
        write_new(draft, content)
        return draft

    def move(self, source: Path, target: Path) -> Path:
        self._moves.append((source, target))
        return source.rename(target)

    def discard(self, path: Path) -> None:
        self.move(path, self._scrap(path))

    def undo(self) -> None:
        for source, target in reversed(self._moves):
            try:
                if not source.exists():
                    target.rename(source)
            except OSError:  # better a file under an odd name than none
                self._scraps = [scrap for scrap in self._scraps if scrap != target]

    def tidy(self) -> None:
        for scrap in self._scraps:
            with suppress(OSError):
                scrap.unlink()

    def _scrap(self, path: Path) -> Path:
        self._scraps.append(draft_of(path))
        return self._scraps[-1]


def _read_manifest(folder: Path) -> dict[str, str]:
    try:
        listed = json.loads((folder / MANIFEST).read_bytes())
        return {name: digest for name, digest in listed.items() if _is_inside(name)}
    except (OSError, ValueError, AttributeError):  # with no manifest, every file is taken for the user's
        return {}


def _is_inside(name: str) -> bool:
    path = PureWindowsPath(name)
    return bool(path.parts) and not path.anchor and ".." not in path.parts


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem} (copia conservata{f' {index}' * (index > 1)})") for index in count(1))
    return next(name for name in names if not name.exists())


def _cause(error: OSError, path: Path) -> str:
    if path.is_dir():
        return "esiste già una cartella con questo nome. Spostarla, o scegliere un'altra destinazione."
    if isinstance(error, PermissionError) and path.exists():
        return "il file è aperto in un altro programma (Word, Acrobat, Excel) o è protetto. Chiuderlo e riprovare."
    return system_cause(error)
