"""Results of slow steps, kept on disk under the content of their inputs and of the package's own code.

The cache belongs to the user's account, never to a study folder: it holds pickles, which must not travel with a
study that someone else sends. `RSLKIT_CACHE` moves it. Deleting it, or being unable to write it, only costs time.
"""

import dataclasses
import hashlib
import math
import os
import pickle
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

import numpy as np

from rslkit.files import write_atomically

T = TypeVar("T")

_SIZE_LIMIT = 1 << 30  # bytes


def cached(step: str, inputs: object, compute: Callable[[], T]) -> T:
    """What `compute` gives, read back if `step` was already run on equal `inputs`."""
    path = _folder() / f"{step}-{fingerprint((_code_fingerprint(), inputs))}.pickle"
    with suppress(Exception):  # absent, damaged, or written with other versions of the libraries
        result: T = pickle.loads(path.read_bytes())
        with suppress(OSError):
            path.touch()
        return result
    result = compute()
    with suppress(OSError):
        write_atomically(path, pickle.dumps(result, pickle.HIGHEST_PROTOCOL))
        _prune(path.parent)
    return result


def keep_newest(entries: Iterable[Path], size: int, count: float = math.inf) -> None:
    """Delete the entries used longest ago, down to `size` bytes and `count` files."""
    total = 0
    statuses = sorted(((entry.stat(), entry) for entry in entries), key=lambda pair: -pair[0].st_mtime)
    for rank, (status, entry) in enumerate(statuses):
        total += status.st_size
        if total > size or rank >= count:
            entry.unlink(missing_ok=True)


def fingerprint(value: object) -> str:
    """A digest of plain values, arrays, dataclasses and containers of them."""
    digest = hashlib.sha256()
    for piece in _pieces(value):
        digest.update(b"%d:" % len(piece))
        digest.update(piece)
    return digest.hexdigest()[:32]


def _pieces(value: object) -> Iterator[bytes]:
    yield type(value).__name__.encode()
    if isinstance(value, np.ndarray):
        yield from (f"{value.dtype}{value.shape}".encode(), value.tobytes())
    elif isinstance(value, bytes):
        yield value
    elif value is None or isinstance(value, str | int | float | np.generic | Path):
        yield repr(value).encode()
    elif dataclasses.is_dataclass(value):
        yield from _pieces([getattr(value, field.name) for field in dataclasses.fields(value)])
    elif isinstance(value, Mapping):
        yield from _pieces(list(value.items()))
    elif isinstance(value, set | frozenset):
        yield from _pieces(sorted(value))
    elif isinstance(value, list | tuple):
        yield b"%d" % len(value)
        for item in value:
            yield from _pieces(item)
    else:
        raise TypeError(f"cannot fingerprint a {type(value).__name__}")


def _folder() -> Path:
    if chosen := os.environ.get("RSLKIT_CACHE"):
        return Path(chosen)
    import platformdirs

    return platformdirs.user_cache_path("rslkit", appauthor=False)


@cache
def _code_fingerprint() -> str:
    return fingerprint([source.read_bytes() for source in sorted(Path(__file__).parent.rglob("*.py"))])


@cache  # once a process
def _prune(folder: Path) -> None:
    keep_newest(folder.glob("*-" + "[0-9a-f]" * 32 + ".pickle"), _SIZE_LIMIT)
