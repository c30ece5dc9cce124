"""A row's files as bytes, and their copy on a machine that shares no disk with the user's.

The copy mirrors the user's folders, so that every relative path means there what it means here. Only text and bytes
travel: the two machines need not run the same system.
"""

import os
import posixpath
import re
import threading
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from rslkit.batch.jobs import Job
from rslkit.batch.paths import named_files, paths_in
from rslkit.batch.work import Outcome, Reporter, calculate
from rslkit.errors import InputError
from rslkit.project.document import parse_toml
from rslkit.project.overrides import overridden
from rslkit.readers.library.archives import files_under

_unpacking = threading.Lock()


@dataclass(frozen=True)
class Parcel:
    """A file, or the files of a folder, by their names in the mirror. `root` is the name of the whole."""

    root: str
    folder: bool
    files: dict[str, bytes] = field(repr=False)


@dataclass(frozen=True)
class Order:
    """A row for a remote worker. `run` names the mirror, which the rows of a run share."""

    run: str
    project: str
    overrides: dict[str, Any]
    reporter: Reporter | None
    parcels: tuple[Parcel, ...]


def mirrored(path: Path) -> str:
    """`C:\\studi\\a.csv` is `C/studi/a.csv`, and `/studi/a.csv` is `_/studi/a.csv`."""
    anchor, *parts = Path(os.path.normpath(path)).parts
    return "/".join([re.sub(r"\W", "", anchor) or "_", *parts])


def pack(path: Path) -> Parcel:
    files = files_under(path).values()
    return Parcel(mirrored(path), path.is_dir(), {mirrored(file): file.read_bytes() for file in files})


def portable_overrides(job: Job) -> dict[str, Any]:
    """The row's overrides, and others that turn the project's absolute paths into relative ones."""
    project = job.project
    if not any(Path(name).anchor for _, name in named_files(project)):
        return dict(project.overrides)
    values = parse_toml(project.text, project.file.name)
    if "sites" in values:
        cause = "su un cluster, uno studio con più [[sites]] non può avere percorsi assoluti. Scriverli relativi."
        raise InputError(cause, project.file.name)
    moved = {
        key: posixpath.relpath(f"/{mirrored(project.path(name))}", f"/{mirrored(project.folder)}")
        for key, name in paths_in(overridden(values, project.overrides), project)
        if Path(name).anchor
    }
    return {**project.overrides, **moved}


def fulfil(order: Order, shared: list[Parcel], scratch: Path) -> Outcome:
    mirror = scratch / order.run
    with _unpacking:
        for parcel in (*order.parcels, *shared):
            _unpack(parcel, mirror)
    outcome = calculate(mirror / order.project, order.overrides, order.reporter, scratch)
    return replace(outcome, fault=outcome.fault.replace(str(mirror), "…"))


def _unpack(parcel: Parcel, mirror: Path) -> None:
    if parcel.folder:
        (mirror / parcel.root).mkdir(parents=True, exist_ok=True)
    for name, content in parcel.files.items():
        file = mirror / name
        there = file.is_file() and file.stat().st_size == len(content)
        if not (there and (parcel.folder or file.read_bytes() == content)):  # a library is too large to compare
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content)
