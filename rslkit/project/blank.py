"""The blank study, whose coordinates are only an example."""

import re
from pathlib import Path

from rslkit.files import shipped, write_atomically
from rslkit.project import PROJECT_FILE
from rslkit.project.changes import value_at
from rslkit.project.document import Key, parse_toml, read_toml_text
from rslkit.project.editing import edited_toml

COORDINATES: tuple[Key, ...] = (("site", "latitude"), ("site", "longitude"))

_REMARK = re.compile(r"(?m)^# Coordinate di esempio.*\n")


def start_study(folder: Path) -> Path:
    """Write the blank project file, with no coordinates, and give its path."""
    text = edited_toml(without_remark(_template()), dict.fromkeys(COORDINATES), PROJECT_FILE)
    write_atomically(folder / PROJECT_FILE, text)
    return folder / PROJECT_FILE


def example_keys(text: str) -> list[Key]:
    """The coordinates that are still as `rslkit init` wrote them, under its remark."""
    if not _REMARK.search(text):
        return []
    own, example = (parse_toml(one, PROJECT_FILE) for one in (text, _template()))
    return [key for key in COORDINATES if value_at(own, key) == value_at(example, key) is not None]


def without_remark(text: str) -> str:
    return _REMARK.sub("", text)


def _template() -> str:
    return read_toml_text(shipped("templates") / "nuovo_studio" / PROJECT_FILE)
