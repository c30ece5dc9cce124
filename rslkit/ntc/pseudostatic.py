"""Seismic coefficients for pseudo-static checks (NTC 2018 §7.11.3.5.2, §7.11.4 and §7.11.6.2.1)."""

from dataclasses import dataclass
from typing import Literal

Work = Literal["natural_slope", "cut", "wall", "wall_overturning", "rigid_wall"]

#               ag up to  A    B to E     Tab. 7.11.I, at SLV
NATURAL_SLOPE = (
    (0.1, 0.20, 0.20),
    (0.2, 0.27, 0.24),
    (0.4, 0.30, 0.28),
)
CUT_OR_WALL = {"SLD": 0.47, "SLV": 0.38}
OVERTURNING_INCREASE = 1.5

# Overturning is an ultimate limit state, and Tab. 7.11.I is given for SLV alone.
_WORKS: dict[str, tuple[Work, ...]] = {
    "SLD": ("cut", "wall", "rigid_wall"),
    "SLV": ("natural_slope", "cut", "wall", "wall_overturning", "rigid_wall"),
}


@dataclass(frozen=True)
class Coefficient:
    """kh = β·amax/g and kv = ±kh/2; all three are None where the code gives no β."""

    work: Work
    limit_state: str
    beta: float | None
    amax: float
    kh: float | None
    kv: float | None


def beta(work: Work, limit_state: str, ag: float, category: str | None) -> float | None:
    """The reduction of amax, or None where the code has none: other limit states, natural slopes above 0.4 g.

    A subsoil that fits no category takes the column of B to E.
    """
    if work not in _WORKS.get(limit_state, ()):
        return None
    if work == "natural_slope":
        return next((rock if category == "A" else soil for top, rock, soil in NATURAL_SLOPE if ag <= top), None)
    if work == "rigid_wall":
        return 1.0
    if work == "wall_overturning":
        return min(OVERTURNING_INCREASE * CUT_OR_WALL[limit_state], 1.0)
    return CUT_OR_WALL[limit_state]


def coefficients(limit_state: str, ag: float, amax: float, category: str | None) -> tuple[Coefficient, ...]:
    """For each work that is checked at this limit state. `amax` is at the ground, in g, topography included."""
    found = []
    for work in _WORKS.get(limit_state, ()):
        factor = beta(work, limit_state, ag, category)
        kh, kv = (None, None) if factor is None else (factor * amax, factor * amax / 2)
        found.append(Coefficient(work, limit_state, factor, amax, kh, kv))
    return tuple(found)
