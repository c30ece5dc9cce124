"""The four seismic zones (OPCM 3274/2003 and OPCM 3519/2006), by ag at 10 % in 50 years, in g.

A comune's zone is decreed by its region, and need not be the one that a site's ag falls in.
"""

import math
from dataclasses import dataclass

RETURN_PERIOD = 475  # years
MAP_STEP = 0.025  # g, between the colours of the national map of OPCM 3519


@dataclass(frozen=True)
class Zone:
    """`above` < ag ≤ `up_to`, None being no bound; `anchor` is the conventional ag of the zone's spectrum."""

    name: str
    above: float | None
    up_to: float | None
    anchor: float


ZONES = (
    Zone("1", 0.25, None, 0.35),
    Zone("2", 0.15, 0.25, 0.25),
    Zone("3", 0.05, 0.15, 0.15),
    Zone("4", None, 0.05, 0.05),
)


def zone_of_ag(ag: float) -> str:
    return next(zone.name for zone in ZONES if zone.above is None or ag > zone.above)


def map_band(ag: float) -> tuple[float, float]:
    """The band of the national map with low < ag ≤ high."""
    steps = max(1, math.ceil(round(ag / MAP_STEP, 9)))
    return round((steps - 1) * MAP_STEP, 3), round(steps * MAP_STEP, 3)
