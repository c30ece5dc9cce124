"""Amplification factors from an input and an output spectrum: ICMS 2008, level 3 microzonation, and Housner's."""

import math
from dataclasses import dataclass

import numpy as np

from rslkit.errors import InputError
from rslkit.ntc.spectra import LONGEST_PERIOD
from rslkit.regularization.spectrum import Spectrum
from rslkit.units import GRAVITY, Array, italian

ACCELERATION_WINDOW = (0.5, 1.5)  # times TA
VELOCITY_WINDOW = (0.8, 1.2)  # times TV
BANDS = ((0.1, 0.5), (0.4, 0.8), (0.7, 1.1))  # s
HOUSNER_BANDS = ((0.1, 0.5), (0.5, 1.0), (0.5, 1.5))  # s

# Assumptions, on when a table of points cannot stand for the spectrum.
COARSEST_STEP = 0.5  # between two points of a window, over the window's central period
SHORT_SPECTRUM = 2.0  # s: one that ends sooner may miss the largest pseudo-velocity...
SPENT_VELOCITY = 0.8  # ...unless that has by then fallen under this share of its maximum

_NOISE = 1e-9  # relative: ordinates this close are a tie, and periods this close are the same


@dataclass(frozen=True)
class Icms:
    """The mean acceleration (g) around the peak at TA, and the mean pseudo-velocity (g·s) around its own peak at TV."""

    ta: float
    sam: float
    tv: float
    svm: float


@dataclass(frozen=True)
class IcmsFactors:
    input: Icms
    output: Icms
    fa: float
    fv: float
    bounded: bool = False  # a TV was sought only where its window fits in the spectrum


@dataclass(frozen=True)
class Housner:
    """The integrals of pseudo-velocity from t1 to t2, in m, and their ratio."""

    t1: float
    t2: float
    input: float
    output: float
    factor: float


def icms(spectrum: Spectrum, tv: float | None = None) -> Icms:
    """SAm is the mean of SA on 0.5–1.5 TA, and SVm that of SV = SA·T/2π on 0.8–1.2 TV."""
    periods = spectrum.periods
    ta = float(periods[acceleration_peak(spectrum)])
    tv = float(periods[velocity_peak(spectrum)]) if tv is None else tv
    sam = _mean(periods, spectrum.values, ta, ACCELERATION_WINDOW)
    return Icms(ta, sam, tv, _mean(periods, _velocities(spectrum), tv, VELOCITY_WINDOW))


def icms_factors(input: Spectrum, output: Spectrum) -> IcmsFactors:
    """FA and FV: the output's SAm and SVm over the input's."""
    bounded = _bounded_peak(input), _bounded_peak(output)
    below, above = icms(input, bounded[0]), icms(output, bounded[1])
    return IcmsFactors(below, above, above.sam / below.sam, above.svm / below.svm, any(bounded))


def _bounded_peak(spectrum: Spectrum) -> float | None:
    """For a whole spectrum whose pseudo-velocity peaks too late to be averaged, the best period that can be."""
    periods, velocities = spectrum.periods, _velocities(spectrum)
    usable = np.count_nonzero(VELOCITY_WINDOW[1] * periods <= periods[-1] * (1 + _NOISE))
    if periods[-1] < LONGEST_PERIOD or not usable or _first_largest(velocities) < usable:
        return None
    return float(periods[_first_largest(velocities[:usable])])


def band_factors(input: Spectrum, output: Spectrum) -> dict[tuple[float, float], float]:
    """For each band of periods, the integral of the output's acceleration over that of the input's."""
    return {
        band: _integral(output.periods, output.values, *band) / _integral(input.periods, input.values, *band)
        for band in BANDS
    }


def housner_factors(input: Spectrum, output: Spectrum) -> tuple[Housner, ...]:
    found = []
    for band in HOUSNER_BANDS:
        below, above = (GRAVITY * _integral(side.periods, _velocities(side), *band) for side in (input, output))
        found.append(Housner(*band, below, above, above / below))
    return tuple(found)


def acceleration_peak(spectrum: Spectrum) -> int:
    """The index of the largest acceleration, which must lie inside the table, among close enough points."""
    index = _first_largest(spectrum.values)
    if index == 0:
        raise InputError(
            f"lo spettro è massimo al primo periodo ({italian(spectrum.periods[0])} s) e non ha un picco. "
            "Controllare che siano accelerazioni spettrali, a partire da T = 0 o 0,01 s."
        )
    if ACCELERATION_WINDOW[1] * spectrum.periods[index] > spectrum.periods[-1] * (1 + _NOISE):
        raise _too_short(spectrum, "l'accelerazione")
    _check_steps(spectrum.periods[index - 1 : index + 2], spectrum.periods[index])
    return index


def velocity_peak(spectrum: Spectrum) -> int:
    """The index of the largest pseudo-velocity, which the table must go beyond."""
    velocities, end = _velocities(spectrum), spectrum.periods[-1]
    index = _first_largest(velocities)
    if index == len(velocities) - 1 or (end < SHORT_SPECTRUM and velocities[-1] > SPENT_VELOCITY * velocities[index]):
        raise _too_short(spectrum, "la pseudovelocità")
    return index


def _too_short(spectrum: Spectrum, quantity: str) -> InputError:
    return InputError(
        f"lo spettro termina a {italian(spectrum.periods[-1])} s, prima che {quantity} sia scesa dal suo massimo. "
        "Occorre uno spettro di accelerazione esteso a periodi più lunghi."
    )


def _velocities(spectrum: Spectrum) -> Array:
    return spectrum.values * spectrum.periods / (2 * math.pi)


def _first_largest(values: Array) -> int:
    return int((values >= values.max() * (1 - _NOISE)).argmax())


def _mean(periods: Array, values: Array, centre: float, window: tuple[float, float]) -> float:
    start, end = window[0] * centre, window[1] * centre
    return _integral(periods, values, start, end) / (end - start)


def _integral(periods: Array, values: Array, start: float, end: float) -> float:
    """By trapezoids, with the ordinates interpolated at the exact ends."""
    span = f"tra {italian(start)} e {italian(end)} s"
    if start < periods[0] * (1 - _NOISE) or end > periods[-1] * (1 + _NOISE):
        raise InputError(
            f"lo spettro va da {italian(periods[0])} a {italian(periods[-1])} s, ma servono i valori {span}. "
            "Occorre uno spettro più esteso."
        )
    first, last = periods.searchsorted((start * (1 + _NOISE), end * (1 - _NOISE)))
    _check_steps(periods[max(first - 1, 0) : last + 1], (start + end) / 2)
    points = np.concatenate(((start,), periods[first:last], (end,)))
    area = float(np.trapezoid(np.interp(points, periods, values), points))
    if area == 0:
        raise InputError(f"lo spettro è nullo {span}. Controllare che la tabella sia completa.")
    return area


def _check_steps(periods: Array, centre: float) -> None:
    step = (periods[1:] - periods[:-1]).max()
    if step > COARSEST_STEP * centre * (1 + _NOISE):
        raise InputError(
            f"lo spettro ha troppo pochi punti attorno a {italian(centre)} s (passo di {italian(step)} s). "
            "Occorre uno spettro più fitto, per esempio con un punto ogni 0,01 s."
        )
