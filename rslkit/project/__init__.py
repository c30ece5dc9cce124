"""A study folder: its `project.toml`, checked, and the files that it names."""

import difflib
import re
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
from rslkit.readers.text import quoted

PROJECT_FILE = "project.toml"
_SITE_LIMIT = 20


@dataclass(frozen=True)
class Project:
    file: Path
    text: str
    overrides: Mapping[str, Any]
    sites: tuple[Settings, ...] = ()
    drafts: Mapping[str, str] = field(default_factory=dict)  # tables being edited, read in place of their files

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
        except (OSError, ValueError):
            neighbours = []
        nearest = difflib.get_close_matches(path.name, neighbours, n=1, cutoff=0.75)
        remedy = (
            f"Forse si intendeva «{nearest[0]}»." if nearest else f"I percorsi partono dalla cartella {self.folder}."
        )
        raise InputError(f"«{name}» non esiste. {remedy}", self.file.name, self._place_of(name))

    def source(self, name: str) -> Path | Pasted:
        """What a table reader takes for the file `name`."""
        return Pasted(self.drafts[name], name) if name in self.drafts else self.path(name)

    def error(self, key: Key, cause: str, site: int = 0) -> InputError:
        """An error at a key, with its line in the file unless the value came from an override."""
        if not key:
            named = re.search("«(.+?)»", cause)  # a conflict between keys: the last line that has the word at fault
            return InputError(cause, self.file.name, self._place_of(named[1]) if named else None)
        place = f"chiave {quoted(dotted(key))}"
        line = line_of(self.text, key, site)
        for given in (_as_site_sees(split_key(str(name)), site) for name in self.overrides):
            only_there = key == given[: len(key)] and line == line_of(self.text, key[:-1], site)
            if key[: len(given)] == given or only_there:
                return InputError(cause, self.file.name, f"{place} (valore dato fuori dal file)")
        return InputError(cause, self.file.name, f"riga {line}, {place}" if line else place)

    def _place_of(self, word: str) -> str | None:
        whole = re.compile(rf"^[^#]*(?<![\w/]){re.escape(word)}(?![\w/.])")
        numbers = [n for n, line in enumerate(self.text.split("\n"), 1) if whole.search(re.sub(r"\\+", "/", line))]
        return f"riga {numbers[-1]}" if numbers else None


def _as_site_sees(key: Key, site: int) -> Key:
    """`sites[1].topography` is `site.topography` to the second site."""
    if key[:2] != ("sites", site) or len(key) < 3:
        return key
    return key[2:] if key[2] in Settings.model_fields else ("site", *key[2:])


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
    if isinstance(version, str) and version.isdecimal():
        version = values["format"] = int(version[:9])
    if version is None:
        raise project.error(("format",), f"manca. La prima riga del file deve essere: format = {FORMAT}")
    if isinstance(version, int) and version > FORMAT:
        cause = f"lo studio è nel formato {version}, ma questo programma arriva al {FORMAT}. Aggiornare rslkit."
        raise project.error(("format",), cause)
    entries = values.pop("sites", [{}])
    if not (isinstance(entries, list) and entries and all(isinstance(entry, dict) for entry in entries)):
        raise project.error(("sites",), "ogni sito si apre con [[sites]], a parentesi doppie.")
    if len(entries) > _SITE_LIMIT:
        raise project.error(
            ("sites",), f"una relazione ha al più {_SITE_LIMIT} siti. Per molti siti usare rslkit batch."
        )
    return [overridden(site_values(values, entry) if entry else values, of_all) for entry in entries]
