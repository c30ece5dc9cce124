"""Compilation of inner loops. This imports numba, so the modules that use it are imported late."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.floating]  # in single or double precision

# Without inlining, the process that compiles and those that load its code call differently optimised copies of the
# inner kernels, and their results differ in the last bits.
_OPTIONS = {"nogil": True, "fastmath": True, "error_model": "numpy", "no_cfunc_wrapper": True, "forceinline": True}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile at the first call, releasing the GIL. The arguments must be finite.

    The machine code is kept beside the source, or else in the user's cache folder; where neither can be written,
    each process compiles it again.
    """
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)  # type: ignore[call-overload]
    except RuntimeError:
        return numba.njit(**_OPTIONS)(function)  # type: ignore[call-overload]
