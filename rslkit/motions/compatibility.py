"""Whether the mean spectrum of a set of records stays in a band around the target (NTC 2018, §3.2.3.6)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

import numpy as np

from rslkit.errors import InputError
from rslkit.motions.record import Record
from rslkit.ntc.spectra import LONGEST_PERIOD
from rslkit.units import Array, italian

Scaling = Literal["pga", "spectrum", "none"]
Range = tuple[float, float]

DEFAULT_PERIODS = (0.15, 2.0)  # s
DEFAULT_TOLERANCE = (0.10, 0.30)  # below and above the target

_STEPS_A_SECOND = 100
_ROUNDING = 1e-9


class Target(Protocol):
    """A 5 % spectrum in g."""

    @property
    def anchor(self) -> float: ...

    def __call__(self, periods: Array, /) -> Array: ...


@dataclass(frozen=True, eq=False)
class Fit:
    """The mean spectrum over the target: `ratio` at `periods`, and its summary."""

    compatible: bool
    ratio_min: float
    ratio_max: float
    period_of_min: float
    period_of_max: float
    deviation: float  # root mean square of ratio - 1
    failing: tuple[Range, ...]  # runs of periods outside the band
    periods: Array = field(repr=False)
    ratio: Array = field(repr=False)


def period_grid(periods: Range) -> Array:
    """Every multiple of 0.01 s in the range, whose ends are rounded outwards."""
    shortest, longest = periods
    if not 0 <= shortest < longest <= LONGEST_PERIOD:
        raise InputError(
            f"l'intervallo di periodi {italian(shortest)}-{italian(longest)} s non è valido. "
            f"Indicare due periodi crescenti tra 0 e {italian(LONGEST_PERIOD)} s, per esempio [0.15, 2.0].",
            place="motions.periods",
        )
    first = math.floor(shortest * _STEPS_A_SECOND + _ROUNDING)
    last = math.ceil(longest * _STEPS_A_SECOND - _ROUNDING)
    return np.arange(first, last + 1, dtype=np.float64) / _STEPS_A_SECOND


def logarithmic_weights(periods: Array) -> Array:
    """Weights, of sum 1, that make a mean over evenly spaced periods a mean over log T."""
    weights = 1 / np.maximum(periods, 1 / _STEPS_A_SECOND)
    return weights / weights.sum()


def fit_of(periods: Array, ratio: Array, tolerance: Range) -> Fit:
    below, above = tolerance
    outside = (ratio < 1 - below - _ROUNDING) | (ratio > 1 + above + _ROUNDING)
    edges = np.flatnonzero(np.diff(outside, prepend=False, append=False)).reshape(-1, 2)
    return Fit(
        compatible=not outside.any(),
        ratio_min=float(ratio.min()),
        ratio_max=float(ratio.max()),
        period_of_min=float(periods[ratio.argmin()]),
        period_of_max=float(periods[ratio.argmax()]),
        deviation=float(np.sqrt(np.mean((ratio - 1) ** 2))),
        failing=tuple((float(periods[start]), float(periods[stop - 1])) for start, stop in edges),
        periods=periods,
        ratio=ratio,
    )


def compatibility(
    records: Sequence[Record], target: Target, periods: Range = DEFAULT_PERIODS, tolerance: Range = DEFAULT_TOLERANCE
) -> Fit:
    """The fit of records that are already scaled."""
    if not records:
        raise InputError("la compatibilità si verifica su almeno un accelerogramma.")
    grid = period_grid(periods)
    return fit_of(grid, np.mean([record.spectrum(grid) for record in records], axis=0) / target(grid), tolerance)


def scale_factors(pgas: Array, spectra: Array, grid: Array, target: Target, rule: Scaling) -> Array:
    """One factor for each row of `spectra`: to the target's PGA, to its geometric mean over log T, or 1."""
    if rule == "pga":
        return target.anchor / pgas
    if rule == "spectrum":
        return np.exp(np.log(target(grid) / spectra) @ logarithmic_weights(grid))
    return np.ones_like(pgas)


def scale_factor(record: Record, target: Target, rule: Scaling = "pga", periods: Range = DEFAULT_PERIODS) -> float:
    """The factor that `rule` gives to one record."""
    grid = period_grid(periods)
    return float(scale_factors(np.array([record.pga]), record.spectrum(grid)[None], grid, target, rule)[0])
