"""Constants, and numbers and lists in Italian. Units are m, s, kN/m³, kPa, g for accelerations, and fractions."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

GRAVITY = 9.81  # m/s²
WATER_UNIT_WEIGHT = 9.81  # kN/m³
IN_G = {"g": 1.0, "m/s2": 1 / GRAVITY, "cm/s2": 0.01 / GRAVITY}
PERCENT = 100.0


def round_half_up(value: float, decimals: int) -> Decimal:
    """Round as spreadsheets and the reference reports do (0.1925 gives 0.193), never giving a negative zero."""
    rounded = Decimal(f"{value:.12g}").quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)
    return rounded + 0 if rounded else abs(rounded)


def italian(value: float, decimals: int | None = None, *, digits: int = 6) -> str:
    """A number for a message, with the decimal comma; without `decimals`, in its shortest form within `digits`."""
    text = f"{value:.{digits}g}" if decimals is None else f"{round_half_up(value, decimals):f}"
    return text.replace(".", ",")


def italian_list(items: Sequence[str], last: str = " e ", between: str = ", ") -> str:
    """As "SLO, SLD e SLV"."""
    return f"{between.join(items[:-1])}{last}{items[-1]}" if len(items) > 1 else "".join(items)
