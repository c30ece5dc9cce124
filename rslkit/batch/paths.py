"""The files that a project names, and what a path in a cell of the table stands for."""

import filecmp
import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel

from rslkit.errors import InputError
from rslkit.project import Project, load_project
from rslkit.project.document import Key, dotted, split_key
from rslkit.project.fields import File, path_text
from rslkit.project.schema import SpectrumFile


def named_files(project: Project) -> set[tuple[str, str]]:
    """Each path of the settings, with the last part of the key that holds it."""
    return {pair for settings in project.sites for pair in _files_in(settings, "")}


def paths_in(values: Mapping[str, Any], project: Project) -> Iterator[tuple[str, str]]:
    """The dotted key and the text of each path among raw values, which are overrides or a parsed project file."""
    files = named_files(project)
    for name, value in values.items():
        for key, text in _texts(split_key(name), value):
            if (key[-1], path := path_text(text)) in files:
                yield dotted(key), path


def load_row(folder: Path, study: str, overrides: dict[str, Any]) -> Project:
    """The project of a row of the table in `folder`, with the paths of its cells made to start from the study."""
    project = load_project((folder / Path(study.replace("\\", "/")).expanduser()).resolve(), overrides)
    moved = {
        key: found
        for key, path in paths_in(overrides, project)
        if (found := relative(_locate(key, path, folder, project.folder), project.folder)) != path
    }
    return load_project(project.file, {**overrides, **moved}) if moved else project


def relative(path: Path, folder: Path) -> str:
    with suppress(ValueError):  # on another drive
        return Path(os.path.relpath(path, folder)).as_posix()
    return path.as_posix()


def _locate(key: str, path: str, table: Path, study: Path) -> Path:
    """From the table's folder, else from the study's. Two different things under the one name are refused."""
    found = [one.resolve() for one in (table / path, study / path) if one.exists()]
    if not found:
        cause = (
            f"«{path}» non esiste né nella cartella della tabella né in quella dello studio. Correggere il percorso."
        )
        raise InputError(cause, place=f"colonna «{key}»")
    if found[0] != found[-1] and not filecmp.cmp(found[0], found[-1], shallow=False):
        cause = f"«{path}» esiste sia accanto alla tabella sia nello studio, con contenuto diverso."
        raise InputError(f"{cause} Rinominarne uno, o scrivere il percorso completo.", place=f"colonna «{key}»")
    return found[0]


def _files_in(value: object, name: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, SpectrumFile):  # which may be written as its path alone
        yield name, value.file
    if isinstance(value, BaseModel):
        for key, field in type(value).model_fields.items():
            inner = getattr(value, key)
            if isinstance(inner, str) and (File in get_args(field.annotation) or get_args(File)[1] in field.metadata):
                yield key, inner
            yield from _files_in(inner, key)
    elif isinstance(value, dict):
        for key, inner in value.items():
            yield from _files_in(inner, key)
    elif isinstance(value, tuple):
        for inner in value:
            yield from _files_in(inner, name)


def _texts(key: Key, value: object) -> Iterator[tuple[Key, str]]:
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, dict | list):
        for part, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _texts((*key, part), inner)
