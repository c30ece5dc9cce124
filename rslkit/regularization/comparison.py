"""Whether the code's spectrum is safe beside the site's: the test of Ordinanza 55/2018, and where it falls short."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rslkit.errors import InputError
from rslkit.ntc.spectra import LONGEST_PERIOD, CodeSpectrum
from rslkit.units import Array

POINT_LIMIT = 0.30
INTEGRAL_LIMIT = 0.20
SCOPE = 1.10  # s, the longest 2·Tmax for which the Ordinanza admits the code's spectrum

_DECIMALS = 9  # an excess is rounded before it meets its limit, so that a ratio of 1.30 passes
_SEARCH_PERIODS = np.linspace(0.0, LONGEST_PERIOD, 4001)


@dataclass(frozen=True)
class Comparison:
    """The site's excess over the code on Tmin..2·Tmax, as fractions: at the worst period, and in area."""

    tmin: float
    tmax: float
    point_excess: float
    point_period: float
    integral_excess: float
    in_scope: bool
    code_admissible: bool

    @property
    def point_passes(self) -> bool:
        return _within(self.point_excess, POINT_LIMIT)

    @property
    def integral_passes(self) -> bool:
        return _within(self.integral_excess, INTEGRAL_LIMIT)


def compare(site: CodeSpectrum, code: CodeSpectrum, tmin: float, tmax: float) -> Comparison:
    """Of elastic spectra. The code's is admissible within +30 % at every period, +20 % in area, and 2·Tmax ≤ 1.10 s.

    Both figures are exact: the ratio is monotonic between corner periods, and each branch has a closed integral.
    """
    if not (0 <= tmin <= tmax < math.inf and tmax > 0):
        raise InputError("i periodi della struttura devono essere positivi, con Tmin non maggiore di Tmax.")
    end = 2 * tmax
    corners = (site.tb, site.tc, site.td, code.tb, code.tc, code.td)
    periods = np.array(sorted({tmin, end, *(corner for corner in corners if tmin < corner < end)}))
    ratios = site(periods) / code(periods)
    worst = ratios.round(_DECIMALS).argmax()
    point = float(ratios[worst]) - 1
    integral = (_area(site, end) - _area(site, tmin)) / (_area(code, end) - _area(code, tmin)) - 1
    in_scope = _within(end, SCOPE)
    admissible = in_scope and _within(point, POINT_LIMIT) and _within(integral, INTEGRAL_LIMIT)
    return Comparison(tmin, tmax, point, float(periods[worst]), integral, in_scope, admissible)


def shortfalls(
    site: Callable[[Array], Array], code: CodeSpectrum, margin: float = 0.05
) -> tuple[tuple[float, float], ...]:
    """The ranges of periods within 0–4 s, to the millisecond, where the site exceeds the code by more than `margin`."""
    above = (site(_SEARCH_PERIODS) / code(_SEARCH_PERIODS) - 1).round(_DECIMALS) > margin
    changes = np.flatnonzero(np.diff(above, prepend=False, append=False))
    ranges = zip(_SEARCH_PERIODS[changes[::2]], _SEARCH_PERIODS[changes[1::2] - 1], strict=True)
    return tuple((round(float(start), 3), round(float(end), 3)) for start, end in ranges if end > start)


def _within(value: float, limit: float) -> bool:
    return bool(round(value, _DECIMALS) <= limit)


def _area(spectrum: CodeSpectrum, period: float) -> float:
    """Under the spectrum, from 0 to `period`."""
    plateau, tb, tc, td = spectrum.plateau, spectrum.tb, spectrum.tc, spectrum.td
    rising = min(period, tb)
    area = spectrum.anchor * rising + (plateau - spectrum.anchor) * rising**2 / (2 * tb)
    area += plateau * (min(max(period, tb), tc) - tb)
    area += plateau * tc * math.log(min(max(period, tc), td) / tc)
    return area + plateau * tc * (1 - td / max(period, td))
