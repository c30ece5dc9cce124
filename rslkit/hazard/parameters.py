"""The three parameters that define the code's spectrum on level rock (NTC 2018 §3.2)."""

from dataclasses import dataclass

RETURN_PERIODS = (30, 50, 72, 101, 140, 201, 475, 975, 2475)  # years


@dataclass(frozen=True)
class Hazard:
    """At a return period `tr` in years: peak acceleration in g, spectral amplification, and corner period in s."""

    tr: float
    ag: float
    f0: float
    tc_star: float


def capped(tr: float) -> float:
    """A return period within the span of the hazard tables, 30 to 2475 years."""
    return float(min(max(tr, RETURN_PERIODS[0]), RETURN_PERIODS[-1]))
