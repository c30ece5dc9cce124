"""Whether a valley is shallow enough for a 1D model (Bard and Bouchon, 1985)."""

import math
from dataclasses import dataclass

from rslkit.soil.profile import BEDROCK_VS, Profile

CRITICAL_SHAPE = 0.65


@dataclass(frozen=True)
class Valley:
    """`shape` is depth over half-width and `limit` its greatest value for 1D; `contrast` is bedrock Vs over fill Vs."""

    depth: float
    contrast: float
    limit: float
    least_half_width: float
    shape: float | None
    one_dimensional: bool | None


def bard_bouchon(profile: Profile, half_width: float | None = None) -> Valley | None:
    """h/l ≤ 0.65/√(Cv − 1), with the travel-time average of Vs in the fill. None with no fill, or no contrast.

    The fill ends where the bedrock begins for good, or else at the half-space: a stiff crust or lens is part of it.
    """
    fill, rock = list(profile.layers[:-1]), profile.layers[-1]
    while fill and fill[-1].vs >= BEDROCK_VS:
        rock = fill.pop()
    if not fill:
        return None
    depth = sum(layer.thickness for layer in fill)
    contrast = rock.vs * sum(layer.thickness / layer.vs for layer in fill) / depth
    if contrast < 1 or math.isclose(contrast, 1):
        return None
    limit = CRITICAL_SHAPE / math.sqrt(contrast - 1)
    shape = depth / half_width if half_width else None
    return Valley(depth, contrast, limit, depth / limit, shape, None if shape is None else shape <= limit)
