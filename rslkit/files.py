"""Atomic writes, safe names and cells, JSON, checksums, and the folders that ship with the package."""

import hashlib
import json
import os
import re
import secrets
from pathlib import Path

_UNSAFE = re.compile(r'[\x00-\x1f<>:"/\\|?*]|^[.~ ]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))', re.IGNORECASE)
_FORMULA = r"(?=\s*[-=+@＝＋－＠])"


def write_atomically(path: Path, content: bytes | str) -> None:
    """Leave `path` either as it was or with the whole new content (text as UTF-8, line ends as given)."""
    draft = draft_of(path)
    try:
        write_new(draft, content.encode("utf-8") if isinstance(content, str) else content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def draft_of(path: Path) -> Path:
    """A new hidden name beside `path`. It is short, since Windows limits the length of a path."""
    return path.with_name(f".{secrets.token_hex(6)}.tmp")


def write_new(path: Path, content: bytes) -> None:
    """Create a file and its folders, and wait until it is on the disk."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())


def portable_name(name: str) -> str:
    """With `_` for whatever Windows refuses in a file's name, or would hide the file."""
    return _UNSAFE.sub("_", name)


def as_text_cell(text: str) -> str:
    """For a CSV file: with an apostrophe first, if a spreadsheet would take it for a formula."""
    return re.sub(f"^{_FORMULA}", "'", text)


def from_text_cell(cell: str) -> str:
    return re.sub(f"^'{_FORMULA}", "", cell)


def to_json(values: object) -> str:
    """Strict JSON, the same text for the same values; numpy's numbers and arrays are written as plain ones."""
    return json.dumps(values, indent=1, ensure_ascii=False, allow_nan=False, default=lambda one: one.tolist()) + "\n"


def checksum(path: Path) -> str:
    """The SHA-256 of a file, in hexadecimal."""
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def shipped(name: str) -> Path:
    """The folder `notebooks`, `templates` or `examples`: inside an installed package, or at a checkout's root."""
    package = Path(__file__).parent
    inside = package / "shipped" / name
    return inside if inside.is_dir() else package.parent / name
