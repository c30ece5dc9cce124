"""The files of a folder or a zip, with those of the zips inside it. Nothing is ever extracted to disk."""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from rslkit.errors import InputError
from rslkit.readers.records import is_workbook, limits
from rslkit.readers.text import ZIP_SIGNATURE, check_size, read_bytes

_LITTER = re.compile(r"(?:^|/)(?:\.[^./][^/]*|__MACOSX|Thumbs\.db|desktop\.ini|~\$[^/]*)(?:/|$)", re.IGNORECASE)
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OSError, OverflowError)


@dataclass(frozen=True)
class Location:
    """A file on disk, or the members to open one inside the other starting from it."""

    path: Path
    members: tuple[str, ...] = ()

    def read(self) -> bytes:
        if not self.members:
            return read_bytes(self.path, limits.RECORD_BYTES)
        source: Path | io.BytesIO = self.path
        for member in self.members:
            with _opened(source, self.path.name) as archive:
                if member not in archive.namelist():
                    raise InputError(f"non contiene più «{member}». Ripetere il calcolo.", self.path.name)
                data = _member(archive, archive.getinfo(member), limits.NESTED_ZIP_BYTES)
            source = io.BytesIO(data)
        return data


@dataclass(frozen=True)
class Item:
    name: str  # from the library's root, with forward slashes
    location: Location
    data: bytes | None  # None for a file that is not wanted, or past the size of any record


def files_under(root: Path) -> dict[str, Path]:
    """The files on disk by name, in order, without hidden ones. A single file is its own library."""
    if not root.exists():
        raise InputError(f"la cartella o l'archivio non esiste in «{root.parent}». Controllarne il nome.", root.name)
    if not root.is_dir():
        return {root.name: root}
    found = {}
    for folder, subfolders, names in os.walk(root):
        subfolders[:] = [name for name in subfolders if not _LITTER.search(name)]
        for path in (Path(folder, name) for name in names if not _LITTER.search(name)):
            if path.is_file():
                found[path.relative_to(root).as_posix()] = path
        _check_totals(len(found), 0, root.name)
    return dict(sorted(found.items()))


class Walk:
    """Yields the files one at a time, within the library's limits, with the content of those `wanted` by name."""

    def __init__(self, root: Path, files: dict[str, Path], wanted: Callable[[str], object] = bool) -> None:
        self._wanted = wanted
        self._root = root
        self._files = files
        self._count = len(files)
        self._bytes = sum(min(path.stat().st_size, limits.RECORD_BYTES) for path in files.values())

    def __iter__(self) -> Iterator[Item]:
        _check_totals(self._count, self._bytes, self._root.name)
        for name, path in self._files.items():
            if _is_archive(path, name):
                yield from self._members(path, Location(path), "" if path == self._root else f"{name}/")
            else:
                read = self._wanted(name) and path.stat().st_size <= limits.RECORD_BYTES
                yield Item(name, Location(path), read_bytes(path, limits.RECORD_BYTES) if read else None)

    def _members(self, source: Path | io.BytesIO, location: Location, prefix: str) -> Iterator[Item]:
        label = prefix.rstrip("/") or self._root.name
        if len(location.members) >= limits.ZIP_DEPTH:
            raise InputError(f"ci sono più di {limits.ZIP_DEPTH} archivi uno dentro l'altro. Estrarli.", label)
        with _opened(source, label) as archive:
            self._count += len(archive.infolist())
            self._bytes += sum(entry.file_size for entry in archive.infolist())
            _check_totals(self._count, self._bytes, self._root.name)
            for member in sorted(set(archive.namelist())):
                entry, name = archive.getinfo(member), member.replace("\\", "/")
                if name.endswith("/") or _LITTER.search(name):
                    continue
                name = prefix + "/".join(part for part in name.split("/") if part not in ("", ".", ".."))
                inner = Location(location.path, (*location.members, member))
                nested = _member(archive, entry, len(ZIP_SIGNATURE), whole=False) == ZIP_SIGNATURE
                if not nested and (entry.file_size > limits.RECORD_BYTES or not self._wanted(name)):
                    yield Item(name, inner, None)
                    continue
                data = _member(archive, entry, limits.NESTED_ZIP_BYTES)
                if nested and _is_archive(io.BytesIO(data), name):
                    yield from self._members(io.BytesIO(data), inner, f"{name}/")
                else:
                    yield Item(name, inner, data)


def _check_totals(count: int, size: int, name: str) -> None:
    if count > limits.FILES:
        raise InputError(f"contiene più di {limits.FILES} file, il limite. Lasciare solo gli accelerogrammi.", name)
    check_size(size, limits.LIBRARY_BYTES, name)


def _is_archive(source: Path | io.BytesIO, name: str) -> bool:
    if isinstance(source, Path):
        try:
            with source.open("rb") as stream:
                if stream.read(len(ZIP_SIGNATURE)) != ZIP_SIGNATURE:
                    return False
        except OSError:
            return False  # reading it will say why
    with _opened(source, name) as archive:
        return not is_workbook(archive)


@contextmanager
def _opened(source: Path | io.BytesIO, name: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(source) as archive:
            yield archive
    except InputError as error:
        raise InputError(error.cause, error.file or name, error.place) from None
    except _ZIP_FAULTS:
        raise InputError("l'archivio zip è troncato o danneggiato. Scaricarlo di nuovo.", name) from None


def _member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, limit: int, whole: bool = True) -> bytes:
    """At most `limit` bytes, whatever size the archive declares. Only deflate can be held to that."""
    if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("l'archivio ha una password o una compressione insolita. Estrarne i file in una cartella.")
    if whole:
        check_size(entry.file_size, limit, entry.filename)
    with archive.open(entry) as stream:
        return stream.read(min(entry.file_size + 1, limit))
