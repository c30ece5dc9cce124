"""A study folder: its `project.toml`, checked, and the files that it names."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from rslkit.errors import InputError
from rslkit.project.document import Key, dotted, line_of, parse_toml, read_toml_text, split_key
from rslkit.project.messages import first_problem
from rslkit.project.overrides import overridden, site_values
from rslkit.project.schema import FORMAT, Settings
from rslkit.readers.table import Pasted

PROJECT_FILE = "project.toml"
_SITE_LIMIT = 20


@dataclass(frozen=True)
class Project:
    file: Path
    text: str
    overrides: Mapping[str, Any]
    sites: tuple[Settings, ...] = ()
    drafts: Mapping[str, str] = field(
        default_factory=dict
    )  # tables being edited, by file name: read in place of the files

    @property
    def folder(self) -> Path:
        return self.file.parent

    def path(self, name: str) -> Path:
        """The file or folder that the project calls `name`, which must exist."""
        path = self.folder / name
        try:
            if path.exists():
                return path
            neighbours = [entry.name for entry in path.parent.iterdir()]
        except OSError:
            neighbours = []
        nearest = difflib.get_close_matches(path.name, neighbours, n=1, cutoff=0.75)
        remedy = (
            f"Forse si intendeva «{nearest[0]}»." if nearest else f"I percorsi partono dalla cartella {self.folder}."
        )
        line = next((number for number, text in enumerate(self.text.split("\n"), 1) if f'"{name}"' in text), None)
        raise InputError(f"«{name}» non esiste. {remedy}", self.file.name, f"riga {line}" if line else None)

    def source(self, name: str) -> Path | Pasted:
        """What a table reader takes for the file `name`."""
        return Pasted(self.drafts[name], name) if name in self.drafts else self.path(name)

    def error(self, key: Key, cause: str, site: int = 0) -> InputError:
        """An error at a key, with its line in the file unless the value came from an override."""
        if not key:
            return InputError(cause, self.file.name)
        place = f"chiave «{dotted(key)}»"
        if any(key[: len(given)] == given[: len(key)] for given in map(split_key, self.overrides) if len(key) > 1):
            return InputError(cause, self.file.name, f"{place} (valore dato fuori dal file)")
        entry = ("sites", site)
        own = line_of(self.text, entry + (key[1:] if key[0] == "site" else key))
        line = own if own != line_of(self.text, entry) else line_of(self.text, key) or own
        return InputError(cause, self.file.name, f"riga {line}, {place}" if line else place)


def project_file(project: str | PathLike[str]) -> Path:
    """The `project.toml` of a study, given as its folder or as the file itself."""
    path = Path(project).expanduser().absolute()
    file = path / PROJECT_FILE if path.is_dir() else path
    if file.is_file():
        return file
    if file.with_name(f"{file.name}.txt").is_file():
        raise InputError(f"il Blocco note lo ha salvato come «{file.name}.txt». Togliere «.txt» dal nome.", file)
    raise InputError("lo studio non esiste. Per crearne uno: rslkit init CARTELLA.", file)


def load_project(
    project: str | PathLike[str], overrides: Mapping[str, Any] | None = None, drafts: Mapping[str, str] | None = None
) -> Project:
    file = project_file(project)
    if overrides is not None and not isinstance(overrides, Mapping):
        raise InputError('«overrides» deve essere un dizionario, per esempio {"site.topography": "T2"}.')
    unchecked = Project(file, read_toml_text(file), dict(overrides or {}))
    sites = []
    for index, values in enumerate(_values_by_site(unchecked)):
        try:
            sites.append(Settings.model_validate(values))
        except ValidationError as error:
            raise unchecked.error(*first_problem(error, Settings), site=index) from None
    return Project(file, unchecked.text, unchecked.overrides, tuple(sites), dict(drafts or {}))


def _values_by_site(project: Project) -> list[dict[str, Any]]:
    of_sites = {key: value for key, value in project.overrides.items() if split_key(str(key))[:1] == ("sites",)}
    of_all = {key: value for key, value in project.overrides.items() if key not in of_sites}
    values = overridden(parse_toml(project.text, project.file.name), of_sites)
    version = values.get("format")
    if version is None:
        raise project.error(("format",), f"manca. La prima riga del file deve essere: format = {FORMAT}")
    if isinstance(version, int) and version > FORMAT:
        cause = f"lo studio è nel formato {version}, più recente del formato {FORMAT} di questo programma. Aggiornare rslkit."
        raise project.error(("format",), cause)
    entries = values.pop("sites", [{}])
    if not (isinstance(entries, list) and entries and all(isinstance(entry, dict) for entry in entries)):
        raise project.error(("sites",), "ogni sito si apre con [[sites]], a parentesi doppie.")
    if len(entries) > _SITE_LIMIT:
        raise project.error(
            ("sites",), f"una relazione ha al più {_SITE_LIMIT} siti. Per molti siti usare rslkit batch."
        )
    return [overridden(site_values(values, entry) if entry else values, of_all) for entry in entries]
