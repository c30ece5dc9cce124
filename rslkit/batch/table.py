"""The table of a batch: a name, a study and some dotted keys on each row."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rslkit.errors import InputError
from rslkit.files import portable_name
from rslkit.project import schema
from rslkit.project.document import dotted, split_key
from rslkit.project.overrides import parse_value
from rslkit.readers.table import Column, Field, Row, Table, read_table
from rslkit.readers.text import quoted

_FIELDS = {"name": Field("name", "name|nome"), "project": Field("project", "project|progetto|studio")}
_TRUTH = {"vero": "true", "falso": "false", "true": "true", "false": "false"}  # as spreadsheets write them
_COORDINATES = ("site.latitude", "site.longitude")
_LONGEST_FOLDER = 40


@dataclass(frozen=True)
class Entry:
    """A row. One with a `fault` cannot be calculated, and has no `folder` unless its name is its own."""

    name: str
    folder: str
    project: str
    place: str
    overrides: dict[str, Any] = field(default_factory=dict)
    fault: str = ""


def read_entries(path: Path) -> list[Entry]:
    """A fault in the headings refuses the table; one in a row stays with that row."""
    table = read_table(path, _FIELDS, required=["name", "project"])
    keys = _key_columns(table)
    headed = {column.index for column in table.columns}
    first_rows: dict[str, int] = {}
    entries = []
    for row in table.rows:
        name = unicodedata.normalize("NFC", " ".join(row["name"].text.split()))
        place = f"{table.file}, riga {row.number}"
        overrides = {key: _value(row[column].text) for key, column in keys.items() if row[column].text.strip("-–—")}
        first = first_rows.setdefault(name.casefold(), row.number)
        if not name:
            fault = "manca il nome. Scriverlo nella colonna «name»."
        elif first != row.number:
            fault = f"il nome {quoted(name)} è già alla riga {first}. Dare a ogni riga un nome diverso."
        else:
            fault = _fault(row, headed, [key in overrides for key in _COORDINATES if key in keys])
        folder = folder_name(name) if name and first == row.number else ""
        entries.append(Entry(name, folder, str(row["project"].text).strip('"'), place, overrides, fault))
    return entries


def folder_name(name: str) -> str:
    """The name itself where every system takes it for a folder; else a plain version of it, made unique."""
    plain = re.sub(r"[^\w .,()+-]", "_", name)[:_LONGEST_FOLDER].strip(" .")
    if name == plain == portable_name(name):
        return name
    return f"{plain.replace('.', '_')}~{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def _key_columns(table: Table) -> dict[str, Column]:
    """By dotted key, which a heading may write in any case."""
    columns: dict[str, Column] = {}
    for column in table.columns:
        if column.key or column.heading.text.startswith("#"):
            continue
        key = split_key(re.sub(r"\bsl[odvc]\b", lambda state: state[0].upper(), column.heading.text.lower()))
        if not key or key[0] not in (*schema.Settings.model_fields, "sites"):
            raise _unknown(table, column)
        if columns.setdefault(dotted(key), column) is not column:
            raise table.error("la chiave compare in due colonne. Lasciarne una sola.", column)
    return columns


def _unknown(table: Table, column: Column) -> InputError:
    name = column.heading.text.lower()
    homes: dict[str, Any] = {"site": schema.Site, "structure": schema.Structure, "profiles[0]": schema.Profile}
    example = next((f"{home}.{name}" for home, model in homes.items() if name in model.model_fields), "site.latitude")
    cause = f"non è una chiave del progetto. Scriverla per intero, come «{example}»"
    return table.error(f"{cause}; se la colonna è solo un appunto, premettere # al suo nome.", column)


def _fault(row: Row, headed: set[int], coordinates: list[bool]) -> str:
    if len(set(coordinates)) > 1:  # the other would silently be the study's
        return "c'è una sola delle due coordinate. Scriverle entrambe, o nessuna per usare quelle dello studio."
    if stray := [text for index, text in enumerate(row.texts) if text and index not in headed]:
        return f"{quoted(stray[0])} è in una colonna senza intestazione. Darle un nome, o svuotarla."
    return "" if row["project"].text else "manca lo studio. Scriverne la cartella nella colonna «project»."


def _value(text: str) -> Any:
    return parse_value(_TRUTH.get(text.lower(), text))
