"""H/V spectral ratios of ambient noise: the peak, the SESAME (2004) criteria, and double resonance."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rslkit.errors import InputError
from rslkit.units import Array

#            f0 below  ε     θ        SESAME: the greatest scatter of a clear peak, in frequency and in amplitude
STABILITY = (
    (0.2, 0.25, 3.00),
    (0.5, 0.20, 2.50),
    (1.0, 0.15, 2.00),
    (2.0, 0.10, 1.78),
    (math.inf, 0.05, 1.58),
)
PEAK_SHIFT = 0.05
CLEAR_CRITERIA = 5  # of the six

HIGHEST_RESONANCE = 10.0  # Hz: higher peaks concern no ordinary structure
RESONANCE_MARGIN = 1.4


@dataclass(frozen=True, eq=False)
class HvCurve:
    """The mean H/V at increasing frequencies (Hz), and the curves one standard deviation below and above it.

    `f0` is the peak frequency that the file states, `sigma_f` its deviation over the `windows` of `window_length` s.
    """

    frequencies: Array
    mean: Array
    lower: Array | None = None
    upper: Array | None = None
    f0: float | None = None
    sigma_f: float | None = None
    windows: int | None = None
    window_length: float | None = None
    file: str = ""

    def __post_init__(self) -> None:
        for name in ("frequencies", "mean", "lower", "upper"):
            if getattr(self, name) is None:
                continue
            values = np.asarray(getattr(self, name), dtype=float)
            if values.shape != (len(self.frequencies),) or values.size < 3 or not np.isfinite(values).all():
                raise InputError("la curva H/V richiede almeno tre frequenze, ciascuna con i suoi valori.", self.file)
            object.__setattr__(self, name, values)
        if self.frequencies[0] < 0 or not np.all(np.diff(self.frequencies) > 0):
            raise InputError("le frequenze della curva H/V devono essere positive e crescenti.", self.file)

    @property
    def peak(self) -> tuple[float, float]:
        """Frequency and amplitude of the mean curve's highest summit.

        If the file states f0, the summit is sought around it: the analyst may have set aside a higher, spurious one.
        """
        index = _summit(self.frequencies, self.mean, self.f0)
        return float(self.frequencies[index]), float(self.mean[index])


@dataclass(frozen=True)
class Criterion:
    """`passed` is None when the curve lacks what the criterion needs."""

    key: str
    value: float | None
    limit: float | None
    passed: bool | None


@dataclass(frozen=True)
class Sesame:
    """`reliable` and `clear` are None when the criteria that could not be judged would decide them."""

    f0: float
    a0: float
    reliability: tuple[Criterion, ...]
    clarity: tuple[Criterion, ...]
    reliable: bool | None
    clear: bool | None


def sesame(curve: HvCurve) -> Sesame:
    """Reliable with all of `frequency`, `cycles` and `scatter`.

    Clear with five of `trough_below`, `trough_above`, `amplitude`, `peak_shift`, `sigma_f` and `sigma_a`.
    """
    f0, a0 = curve.peak
    epsilon, theta = next(row[1:] for row in STABILITY if f0 < row[0])
    length, windows = curve.window_length, curve.windows
    reliability = (
        _above("frequency", f0, 10 / length if length else None),
        _above("cycles", length * windows * f0 if length and windows else None, 200.0),
        _below("scatter", _scatter(curve, f0 / 2, 2 * f0), 2.0 if f0 >= 0.5 else 3.0),
    )
    clarity = (
        _below("trough_below", float(curve.mean[_between(curve.frequencies, f0 / 4, f0)].min()), a0 / 2),
        _below("trough_above", float(curve.mean[_between(curve.frequencies, f0, 4 * f0)].min()), a0 / 2),
        _above("amplitude", a0, 2.0),
        _below("peak_shift", _peak_shift(curve, f0), PEAK_SHIFT),
        _below("sigma_f", curve.sigma_f, epsilon * f0),
        _below("sigma_a", _scatter(curve, f0, f0), theta),
    )
    return Sesame(f0, a0, reliability, clarity, _verdict(reliability, 3), _verdict(clarity, CLEAR_CRITERIA))


def resonance_band(f1: float, f2: float) -> tuple[float, float] | None:
    """The frequencies that a structure should avoid on ground whose peak lies in f1..f2: from f1 up to 1.4·f2."""
    return None if f1 > HIGHEST_RESONANCE else (f1, RESONANCE_MARGIN * f2)


def _between(frequencies: Array, low: float, high: float) -> NDArray[np.intp]:
    return np.flatnonzero((frequencies >= low) & (frequencies <= high))


def _summit(frequencies: Array, values: Array, near: float | None) -> int:
    """The highest local maximum, within a factor 1.5 of `near` if any is; of a curve with none, the highest point."""
    summits = np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:])) + 1
    if not summits.size:
        return int(values.argmax())
    if near and (close := _between(frequencies[summits], near / 1.5, near * 1.5)).size:
        summits = summits[close]
    return int(summits[values[summits].argmax()])


def _scatter(curve: HvCurve, low: float, high: float) -> float | None:
    """The largest σA, the factor by which one deviation multiplies the mean."""
    band = _between(curve.frequencies, low, high)
    if curve.upper is None or curve.mean[band].min() <= 0:
        return None
    return float((curve.upper[band] / curve.mean[band]).max())


def _peak_shift(curve: HvCurve, f0: float) -> float | None:
    if curve.lower is None or curve.upper is None:
        return None
    peaks = [curve.frequencies[_summit(curve.frequencies, side, curve.f0)] for side in (curve.lower, curve.upper)]
    return float(max(abs(peak - f0) for peak in peaks) / f0) if f0 else None


def _above(key: str, value: float | None, limit: float | None) -> Criterion:
    return Criterion(key, value, limit, None if value is None or limit is None else value > limit)


def _below(key: str, value: float | None, limit: float) -> Criterion:
    return Criterion(key, value, limit, None if value is None else value < limit)


def _verdict(criteria: tuple[Criterion, ...], needed: int) -> bool | None:
    outcomes = [criterion.passed for criterion in criteria]
    if outcomes.count(True) >= needed:
        return True
    return None if outcomes.count(True) + outcomes.count(None) >= needed else False
