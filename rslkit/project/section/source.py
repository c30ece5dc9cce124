"""A section's file while it is being read: it resolves the names of lines, and places errors."""

import difflib
from collections.abc import Mapping
from functools import cached_property
from itertools import groupby, pairwise
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from rslkit.errors import InputError
from rslkit.project import Project
from rslkit.project.document import Key, dotted, line_of, parse_toml, read_toml_text
from rslkit.project.messages import first_problem
from rslkit.project.section.schema import SectionSettings
from rslkit.project.section.tables import read_lines, read_soils
from rslkit.slope.section import Line, Point
from rslkit.units import italian

T = TypeVar("T")

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")


class SectionSource:
    def __init__(self, file: Path) -> None:
        self.file = file
        self.files = [file]
        self._text = read_toml_text(file)
        values = parse_toml(self._text, file.name)
        if "site" in values or "structure" in values:
            raise InputError("è il file di uno studio, non di una sezione. Indicare il file della sezione.", file.name)
        try:
            self.settings = SectionSettings.model_validate(values)
        except ValidationError as error:
            key, cause = first_problem(error, SectionSettings)
            if (
                len(key) == 3
                and key[0] != "cases"
                and "sconosciuta" in cause
                and key[2] in SectionSettings.model_fields
            ):
                cause = f"«{key[2]}» va scritta in testa al file, prima di ogni [[{key[0]}]]."
            elif "circles" in key and error.errors()[0]["type"] == "missing":
                cause = "un cerchio si scrive [x del centro, y del centro, raggio]."
            raise self.error(key, cause) from None

    def error(self, key: Key, cause: str) -> InputError:
        line = line_of(self._text, key)
        place = ", ".join(filter(None, [f"riga {line}" if line else "", f"chiave «{dotted(key)}»" if key else ""]))
        return InputError(cause, self.file.name, place)

    def points(self, given: Line | str, key: Key) -> Line:
        """The points that `given` holds or names, without repeats."""
        if not isinstance(given, str):
            line = given
        elif given.lower().endswith(_TABLE_SUFFIXES):
            line, *others = read_lines(self._path(given.replace("\\", "/"))).values()
            if others:
                raise self.error(
                    key, f'«{given}» ha più linee. Scrivere geometry = "{given}" e qui il nome della linea.'
                )
        else:
            line = self._named(self._geometry, given, key, "geometry")
        line = tuple(point for point, _ in groupby(line))
        if len(line) < 2:
            raise self.error(key, "la linea ha un solo punto. Ne servono almeno due.")
        return line

    def profile(self, given: Line | str, key: Key) -> Line:
        """A line that never turns back, with x increasing whichever way it was written."""
        line = self.points(given, key)
        sense = 1 if line[-1][0] > line[0][0] else -1
        for number, (before, point) in enumerate(pairwise(line), 2):
            if (point[0] - before[0]) * sense < 0:
                cause = f"il punto n. {number}, {located(point)}, torna indietro rispetto a {located(before)}."
                raise self.error(key, f"{cause} Ordinare i punti secondo x.")
        if line[0][0] == line[-1][0]:
            raise self.error(key, "tutti i punti hanno la stessa x. Scrivere ogni punto come [x, y].")
        return line[::sense]

    def soil(self, name: str, key: Key) -> dict[str, float]:
        return self._named(self._soils, name, key, "materials")

    @cached_property
    def _geometry(self) -> dict[str, Line]:
        return read_lines(self._path(self.settings.geometry)) if self.settings.geometry else {}

    @cached_property
    def _soils(self) -> dict[str, dict[str, float]]:
        return read_soils(self._path(self.settings.materials)) if self.settings.materials else {}

    def _path(self, name: str) -> Path:
        path = Project(self.file, self._text, {}).path(name)
        if path not in self.files:
            self.files.append(path)
        return path

    def _named(self, entries: Mapping[str, T], name: str, key: Key, table: str) -> T:
        if name in entries:
            return entries[name]
        if not entries:
            raise self.error(
                key, f'«{name}» non è definito. Indicare in testa al file la tabella: {table} = "file.csv".'
            )
        nearest = difflib.get_close_matches(name, entries, n=1)
        remedy = f"Forse si intendeva «{nearest[0]}»." if nearest else f"Ci sono: {', '.join(list(entries)[:20])}."
        raise self.error(key, f"«{name}» non è in {getattr(self.settings, table)}. {remedy}")


def located(point: Point) -> str:
    return f"({italian(point[0], 2)}; {italian(point[1], 2)})"
