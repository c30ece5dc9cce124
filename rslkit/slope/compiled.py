"""The decorator of this package's compiled functions."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from rslkit import jit
from rslkit.cache import fingerprint

_VERSION = fingerprint([source.read_bytes() for source in sorted(Path(__file__).parent.glob("*.py"))])[:8]


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """As `jit.kernel`, but stored under a name that follows the whole package's source.

    numba looks only at a function's own file, and would go on running the old code of what it calls in the others.
    """
    function.__qualname__ += f"_{_VERSION}"
    return jit.kernel(function)
