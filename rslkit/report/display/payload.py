"""How an item travels inside an executed notebook, from `show` to the renderer: as JSON, under its own media type."""

import dataclasses
import json
from dataclasses import dataclass
from typing import Any

from rslkit.report.content import Content, Heading, Markup, Notice, Number, Span, Table, Text

MEDIA_TYPE = "application/vnd.rslkit.item"


@dataclass(frozen=True)
class Illustration:
    """A chart, whose image is in the same output under an ordinary media type."""

    label: str
    caption: Content
    width: float


@dataclass(frozen=True)
class Section:
    """The text of a user's Markdown file, and the path that its pictures are relative to."""

    markdown: str
    path: str


Payload = Table | Illustration | Text | Section | Heading | Notice

_KINDS = {kind.__name__: kind for kind in (Table, Illustration, Text, Section, Heading, Notice, Span)}


def dumps(item: Payload) -> str:
    return json.dumps(_plain(item), separators=(",", ":"))


def loads(text: str) -> Payload:
    item: Payload = _restored(json.loads(text))
    return item


def _plain(value: Any) -> object:
    if isinstance(value, Number):
        return {"n": [None if value.value is None else float(value.value), int(value.decimals)]}
    if isinstance(value, Markup):
        return {"m": value}
    if value is None or isinstance(value, str | int | float):
        return value
    if dataclasses.is_dataclass(value):
        return {type(value).__name__: [_plain(getattr(value, field.name)) for field in dataclasses.fields(value)]}
    return value.item() if hasattr(value, "item") else [_plain(part) for part in value]


def _restored(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(_restored(part) for part in value)
    if not isinstance(value, dict):
        return value
    [(kind, fields)] = value.items()
    if kind == "n":
        return Number(*fields)
    return Markup(fields) if kind == "m" else _KINDS[kind](*_restored(fields))
