"""When no set exists: which change of the criteria would give one. Each is named only after a set was found with it."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from rslkit.motions.compatibility import Fit, Range, Target
from rslkit.motions.criteria import CODE_COUNT, GROUND_CLASSES, Candidate, Criteria
from rslkit.motions.screening import screen
from rslkit.motions.search import Search, can_be_filled

Change = dict[str, Any]  # keys of [motions] and their new values

_MAGNITUDE_STEPS = (0.25, 0.5, 1.0, 1.5, 3.0)
_DISTANCE_STEPS = (10, 25, 50, 100, 300)  # km
_SCALE_STEPS = (1.5, 2, 3, 5, 10)
_LONGEST_PERIODS = (3.0, 2.0, 1.5, 1.0)  # s
_SHORTEST_PERIODS = (0.1, 0.15, 0.2, 0.3)
_WIDEST_TOLERANCE = (0.5, 1.0)


def single_relaxations(
    candidates: Sequence[Candidate], target: Target, criteria: Criteria, nearest: Fit | None
) -> tuple[Change, ...]:
    """For each key that can do it alone, the mildest value tried that gives a compatible set."""
    changes = [_mildest(candidates, target, criteria, ladder) for ladder in _ladders(criteria)]
    if nearest is not None:
        below = max(criteria.tolerance[0], math.ceil((1 - nearest.ratio_min) * 100) / 100)
        above = max(criteria.tolerance[1], math.ceil((nearest.ratio_max - 1) * 100) / 100)
        if below <= _WIDEST_TOLERANCE[0] and above <= _WIDEST_TOLERANCE[1]:
            changes.append({"tolerance": (below, above)})
    return tuple(change for change in changes if change)


def joint_relaxation(candidates: Sequence[Candidate], target: Target, criteria: Criteria) -> Change:
    """The filters widened together, and then given back one by one where the set does not need it."""
    classes = {"classes": tuple(sorted({*criteria.classes, "A", "B"}))} if criteria.classes else {}
    ladder = [
        classes
        | _widened("magnitude", criteria.magnitude, magnitude)
        | _widened("distance", criteria.distance, distance)
        | _scale_limits(criteria, scale)
        for magnitude, distance, scale in zip(_MAGNITUDE_STEPS, _DISTANCE_STEPS, _SCALE_STEPS, strict=True)
    ]
    change = _mildest(candidates, target, criteria, ladder)
    for key in reversed(list(change)):
        fewer = {other: value for other, value in change.items() if other != key}
        if _succeeds(candidates, target, replace(criteria, **fewer)):
            change = fewer
    return change


def as_toml(change: Change) -> str:
    """The change as it is typed in the project file."""
    return ", ".join(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in change.items())


def _mildest(candidates: Sequence[Candidate], target: Target, criteria: Criteria, ladder: list[Change]) -> Change:
    trials = [(change, trial) for change in ladder if (trial := replace(criteria, **change)) != criteria]
    if not trials or not _succeeds(candidates, target, trials[-1][1]):
        return {}
    return next((change for change, trial in trials[:-1] if _succeeds(candidates, target, trial)), trials[-1][0])


def _succeeds(candidates: Sequence[Candidate], target: Target, criteria: Criteria) -> bool:
    pool = screen(candidates, target, criteria)
    if not can_be_filled(pool, criteria.count):
        return False
    search = Search(pool, criteria)
    search.run(first_only=True)
    return search.succeeded()


def _ladders(criteria: Criteria) -> Iterator[list[Change]]:
    """For each way to relax, its values from the mildest to the loosest."""
    yield [_widened("magnitude", criteria.magnitude, step) for step in _MAGNITUDE_STEPS]
    yield [_widened("distance", criteria.distance, step) for step in _DISTANCE_STEPS]
    if criteria.classes:
        yield [{"classes": tuple(sorted({*criteria.classes, *GROUND_CLASSES[:last]}))} for last in (2, 3, 5)]
    yield [_scale_limits(criteria, step) for step in _SCALE_STEPS]
    if criteria.mean_scale_limit is not None:
        yield [{"mean_scale_limit": round(criteria.mean_scale_limit * step, 2)} for step in _SCALE_STEPS]
    yield from ([{"scaling": rule}] for rule in ("pga", "spectrum", "none"))
    yield [{"one_per_event": False}]
    yield [{"exclude": ()}]
    yield [{"keep": ()}]
    if len(criteria.keep) <= CODE_COUNT < criteria.count:
        yield [{"count": CODE_COUNT}]
    shortest, longest = criteria.periods
    yield [{"periods": (shortest, end)} for end in _LONGEST_PERIODS if shortest < end < longest]
    yield [{"periods": (start, longest)} for start in _SHORTEST_PERIODS if shortest < start < longest]


def _widened(key: str, bounds: Range | None, step: float) -> Change:
    return {key: (round(max(bounds[0] - step, 0), 2), round(bounds[1] + step, 2))} if bounds else {}


def _scale_limits(criteria: Criteria, step: float) -> Change:
    smallest, largest = criteria.scale_limits
    return {"scale_limits": (float(f"{smallest / step:.2g}"), round(largest * step, 2))}
