"""Constants and number types. Inside the package: m, s, kN/m³, kPa, accelerations in g, ratios as fractions."""

from decimal import ROUND_HALF_UP, Decimal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

GRAVITY = 9.81  # m/s²
WATER_UNIT_WEIGHT = 9.81  # kN/m³
PERCENT = 100.0


def round_half_up(value: float, decimals: int) -> Decimal:
    """Round as spreadsheets and the reference reports do (0.1925 gives 0.193), never giving a negative zero."""
    rounded = Decimal(f"{value:.12g}").quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)
    return rounded + 0 if rounded else abs(rounded)


def italian(value: float, decimals: int | None = None) -> str:
    """A number for a message, with the decimal comma; without `decimals`, in its shortest form."""
    text = f"{value:.6g}" if decimals is None else f"{round_half_up(value, decimals):f}"
    return text.replace(".", ",")
