"""A study's files with edits that are not saved yet. Saving never replaces what someone else wrote meanwhile."""

import copy
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

from rslkit.errors import InputError, system_cause
from rslkit.files import write_atomically
from rslkit.project import Project, blank, load_project
from rslkit.project.changes import Values, applied, clashes, differences, entries_along, texts, value_at
from rslkit.project.document import Key, dotted, parse_toml, read_toml_text
from rslkit.project.editing import edited_toml, encoded_like
from rslkit.project.overrides import site_values
from rslkit.readers.limits import TABLE_BYTES
from rslkit.readers.text import read_bytes


@dataclass(frozen=True)
class FileEdit:
    original: bytes | None  # None for a new file
    text: str


class Draft:
    """Keys are those that one site sees. Among several sites an edit is that site's alone, but for [report]."""

    def __init__(self, file: Path, site: int = 0) -> None:
        self.file, self.folder, self.site = file, file.parent, site
        self.files: dict[str, FileEdit] = {}
        self.conflicts: list[str] = []  # keys and files that were changed both here and on disk
        self._origin: Values = {}  # what the edits were made on
        self._values: Values = {}
        self._current: Values = {}
        self._examples: list[Key] = []
        self._unreadable: InputError | None = None
        self._stamps: object = None
        self.sync()

    @property
    def changes(self) -> dict[Key, Any]:
        return dict(differences(self._origin, self._values))

    @property
    def unsaved(self) -> bool:
        return bool(self.files) or self._values != self._origin

    @property
    def sites(self) -> list[Values]:
        entries = self._values.get("sites")
        return entries if isinstance(entries, list) and all(isinstance(one, dict) for one in entries) else []

    def get(self, key: Key) -> Any:
        return value_at(self._seen(self._values), key)

    def is_edited(self, key: Key) -> bool:
        return self.get(key) != self.saved(key)

    def saved(self, key: Key) -> Any:
        return value_at(self._seen(self._origin), key)

    def set(self, key: Key, value: Any) -> None:
        """None removes the key, and any inner table or list that this leaves empty."""
        if self._unreadable:
            raise self._unreadable
        values, place = self._values, key
        if self.site < len(self.sites) and key[0] != "report":
            entry: Key = ("sites", self.site)
            place = (*entry, *(key[1:] if key[0] == "site" else key))
            if key[0] == "profiles" and "profiles" in values and value_at(values, (*entry, "profiles")) is None:
                values = applied(
                    values, {(*entry, "profiles"): values["profiles"]}
                )  # a site's list replaces the file's
            elif value == value_at(values, key) and value_at(self._origin, place) is None and key[0] != "profiles":
                value = None
                key = ()
        values = applied(values, {place: value})
        for length in range(len(place) - 1, 0, -1):
            outer = place[:length]
            stays = isinstance(outer[-1], int) or (length == 1 and outer != ("profiles",) and outer[0] in self._origin)
            if value_at(values, outer) in ({}, []) and not stays:
                values = applied(values, {outer: None})
        if value is None and key and isinstance(key[-1], str) and value_at(self._seen(values), key) is not None:
            raise InputError("il valore è comune a tutti i siti: qui si può cambiare, ma non togliere.")
        self._values = values
        named = set(texts(values))
        self.files = {name: edit for name, edit in self.files.items() if name in named}

    def on_disk(self, name: str) -> bytes | None:
        return read_bytes(self.folder / name, TABLE_BYTES) if (self.folder / name).exists() else None

    def write(self, name: str, text: str | None, original: bytes | None) -> None:
        """New text for a file that the project names; None takes the edit back. `original` is what the user saw."""
        if text is None:
            self.files.pop(name, None)
        else:
            self.files[name] = FileEdit(self.files[name].original if name in self.files else original, text)

    def free_name(self, name: str) -> str:
        """`name`, numbered if the folder or the project already has it."""
        path, taken = Path(name), {one.casefold() for one in (*self.files, *texts(self._values))}
        names = (path.with_stem(f"{path.stem}_{n}").as_posix() if n > 1 else name for n in count(1))
        return next(one for one in names if one.casefold() not in taken and not os.path.lexists(self.folder / one))

    def uses_of(self, name: str) -> int:
        return list(texts(self._values)).count(name)

    def project(self, overrides: Mapping[str, Any] | None = None) -> Project:
        """The study as it would be once saved."""
        if self._unreadable:
            raise self._unreadable
        self._refuse_conflicts()
        absent = [key for key in blank.COORDINATES if self.get(key) is None and dotted(key) not in (overrides or {})]
        if absent and not self.get(("site", "hazard")):
            cause = "mancano le coordinate del sito. Scriverle, o scegliere il comune, nel notebook 1."
            raise InputError(cause, self.file.name, f"chiave «{dotted(absent[0])}»")
        edits = {dotted(key): value for key, value in self.changes.items()}
        drafts = {name: edit.text for name, edit in self.files.items()}
        return load_project(self.file, {**edits, **(overrides or {})}, drafts)

    def sync(self) -> bool:
        """Take in what changed on disk, keeping the edits; say whether anything did."""
        if (stamps := self._stamps_now()) == self._stamps:
            return False
        self._stamps = stamps
        try:
            text = read_toml_text(self.file)
            self._examples = blank.example_keys(text)
            self._current = applied(parse_toml(text, self.file.name), dict.fromkeys(self._examples))
            stale = [name for name, edit in self.files.items() if self.on_disk(name) != edit.original]
        except InputError as error:
            self._unreadable = error
            return True
        self._unreadable, changes = None, self.changes
        keys = clashes(self._origin, self._current, changes)
        named = set(texts(self._current))
        stale += [name for name in self.files if name not in named and name in texts(self._origin)]
        self.conflicts = [*(f"{dotted(key)} (ora {self._shown(key)})" for key in keys), *dict.fromkeys(stale)]
        if not self.conflicts:
            self._rebase(changes)
        return True

    def keep_mine(self) -> None:
        """Settle the conflicts that were shown in favour of the edits."""
        shown = self.conflicts
        self.sync()
        if self.conflicts == shown:
            self._rebase(self.changes)
            named = set(texts(self._values))
            self.files = {n: replace(edit, original=self.on_disk(n)) for n, edit in self.files.items() if n in named}
            self.conflicts = []

    def discard(self) -> None:
        self.files, self._values, self._stamps = {}, self._origin, None
        self.sync()

    def save(self) -> None:
        """The tables first, so that the project never names a file that is not there."""
        self._stamps = None
        self.sync()
        if self._unreadable:
            raise self._unreadable
        self._refuse_conflicts()
        contents = {name: encoded_like(edit.text, edit.original) for name, edit in self.files.items()}
        if changes := self.changes:
            text = edited_toml(read_toml_text(self.file), changes, self.file.name)
            if self._examples and set(self._examples) <= set(changes):
                text = blank.without_remark(text)
            contents[self.file.name] = encoded_like(text, self.file.read_bytes())
        for name, content in contents.items():
            try:
                write_atomically((self.folder / name).resolve(), content)
            except OSError as error:
                cause = system_cause(error)
                raise InputError(cause, name) from None
            self.files.pop(name, None)
        self.discard()

    def _seen(self, values: Values) -> Values:
        entry = value_at(values, ("sites", self.site))
        return site_values(values, entry) if isinstance(entry, dict) else values

    def _rebase(self, changes: Mapping[Key, Any]) -> None:
        values = copy.deepcopy(self._current)
        for key, value in changes.items():
            if entries_along(self._current, key) == entries_along(self._origin, key):  # else its entry is gone
                with suppress(InputError):
                    values = applied(values, {key: value})
        self._origin, self._values = self._current, values

    def _shown(self, key: Key) -> str:
        value = value_at(self._current, key)
        return "assente" if value is None else f"«{value}»"

    def _refuse_conflicts(self) -> None:
        if self.conflicts:
            raise InputError(
                f"un altro notebook, o un altro programma, ha cambiato ciò che è modificato anche qui: "
                f"{'; '.join(self.conflicts)}. Scegliere «Tieni le mie» oppure «Annulla le modifiche»."
            )

    def _stamps_now(self) -> dict[Path, tuple[int, ...]]:
        """Of the files beside the project's, and of all that it names."""
        paths = {self.folder / name for name in texts(self._values) if name.strip(".")}
        with suppress(OSError):
            paths |= {path for path in self.folder.iterdir() if not path.name.startswith((".", "~")) and path.is_file()}
        stamps: dict[Path, tuple[int, ...]] = {}
        for path in paths:
            with suppress(OSError, ValueError):
                status = path.stat()
                stamps[path] = (status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino)
        return stamps
