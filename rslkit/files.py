"""Atomic writes, JSON, checksums, and the folders that ship with the package."""

import hashlib
import json
import os
import secrets
from pathlib import Path


def write_atomically(path: Path, content: bytes | str) -> None:
    """Leave `path` either as it was or with the whole new content (text as UTF-8, line ends as given)."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(content.encode("utf-8") if isinstance(content, str) else content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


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
