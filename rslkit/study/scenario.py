"""The earthquake that stands for each limit state, and where its magnitude and distance come from."""

import math
from dataclasses import dataclass
from typing import Literal

from rslkit.hazard.disaggregation import Disaggregation
from rslkit.hazard.zs9 import SourceZone
from rslkit.project import schema
from rslkit.study.action import LimitState

# Assumptions, which the report states as such, for a study that has no disaggregation.
ASSUMED_DISTANCE = 10.0  # km, added to the distance from the source zone
MAGNITUDE_SPAN = 1.0  # on each side of the scenario
LEAST_DISTANCE_SPAN = 30.0  # km; otherwise the window ends at twice the scenario's distance


@dataclass(frozen=True)
class Scenario:
    magnitude: float
    distance: float
    magnitudes: tuple[float, float]
    distances: tuple[float, float]
    source: Literal["matrix", "given", "borrowed", "zs9"]
    origin: str = ""  # the limit state that lends its matrix, or the number of the source zone


def scenario(
    state: LimitState,
    states: dict[str, LimitState],
    matrices: dict[str, Disaggregation],
    given: schema.Disaggregation,
    zone: tuple[SourceZone, float] | None,
) -> Scenario | None:
    """From the state's matrix, else the user's figures, else the nearest state's matrix, else the nearest ZS9 zone."""
    if state.name in matrices:
        return _from_matrix(matrices[state.name], "matrix")
    if given.magnitude is not None and given.distance is not None:
        return _around(given.magnitude, given.distance, "given")
    if lenders := [name for name in matrices if name in states]:
        years = state.uncapped_return_period
        nearest = min(lenders, key=lambda name: abs(math.log(states[name].uncapped_return_period / years)))
        return _from_matrix(matrices[nearest], "borrowed", nearest)
    if zone:
        return _around(zone[0].mw_max, ASSUMED_DISTANCE + round(zone[1]), "zs9", str(zone[0].number))
    return None


def _from_matrix(matrix: Disaggregation, source: Literal["matrix", "borrowed"], origin: str = "") -> Scenario:
    return Scenario(*matrix.mean, *matrix.window, source, origin)


def _around(magnitude: float, distance: float, source: Literal["given", "zs9"], origin: str = "") -> Scenario:
    magnitudes = (magnitude - MAGNITUDE_SPAN, magnitude + MAGNITUDE_SPAN)
    return Scenario(magnitude, distance, magnitudes, (0.0, max(LEAST_DISTANCE_SPAN, 2 * distance)), source, origin)
