"""Non-stationary ground motion on rock, after Sabetta and Pugliese (1996), BSSA 86(2), 337-352.

Fitted on Italian records of magnitude 4.6-6.8 within 100 km. The coefficients are those of public implementations.
"""

import math

import numpy as np

from rslkit.units import IN_G, Array

MAGNITUDES = (4.6, 6.8)
FARTHEST = 100.0  # km

_FREQUENCY_KNOTS = 24


def strong_duration(magnitude: float, distance: float) -> float:
    """DV, in seconds; `distance` is epicentral, in km."""
    return float(10 ** (-0.783 + 0.193 * magnitude + 0.208 * math.log10(math.hypot(distance, 5.1))))


def energy(magnitude: float, distance: float) -> float:
    """The integral of a² dt, in g² s."""
    return float(10 ** (0.729 + 0.911 * magnitude - 1.818 * math.log10(math.hypot(distance, 5.3)))) * IN_G["cm/s2"] ** 2


def length(magnitude: float, distance: float) -> float:
    """The length of a signal, 1.3 T3, in seconds."""
    return 1.3 * _peak_and_coda(magnitude, distance)[1]


def power(magnitude: float, distance: float, times: Array) -> Array:
    """Pa(t), the expected a² in g²: lognormal in time, with its mode at T2."""
    t2, t3 = _peak_and_coda(magnitude, distance)
    sigma = math.log(t3 / t2) / 3
    return energy(magnitude, distance) * _lognormal(times, math.log(t2) + sigma**2, sigma)


def signal(magnitude: float, distance: float, times: Array, generator: np.random.Generator) -> Array:
    """Accelerations in g at evenly spaced `times`: the sum of sqrt(2 Pn(t)) cos(2 pi fn t + phase).

    Pn(t) is Pa(t) times a lognormal density in frequency whose median, beta, falls with time. The sum is taken
    by FFT for a few values of beta, with the same phases, and interpolated between them.
    """
    t2, _ = _peak_and_coda(magnitude, distance)
    tau = np.maximum(np.minimum(times, t2 + strong_duration(magnitude, distance) / 2) - (t2 - 3.5 - distance / 50), 1)
    delta = math.sqrt(math.log(1 + (0.44 + 0.07 * magnitude) ** 2))
    log_beta = 3.4 - 0.35 * np.log(tau) - 0.218 * magnitude - delta**2 / 2

    frequencies = np.fft.rfftfreq(times.size, times[1] - times[0])
    knots = np.linspace(log_beta.min(), log_beta.max(), _FREQUENCY_KNOTS)
    amplitudes = np.sqrt(2 * frequencies[1] * _lognormal(frequencies, knots[:, None], delta))
    phases = np.exp(2j * np.pi * generator.random(frequencies.size))
    stationary = np.fft.irfft(amplitudes * phases, times.size) * times.size / 2
    shares = np.maximum(1 - np.abs(log_beta - knots[:, None]) / (knots[1] - knots[0]), 0)
    return np.sqrt(power(magnitude, distance, times)) * (shares * stationary).sum(axis=0)


def _peak_and_coda(magnitude: float, distance: float) -> tuple[float, float]:
    """T2 and T3, in seconds."""
    t1, duration = distance / 7, strong_duration(magnitude, distance)
    return t1 + 0.5 * duration, t1 + 2.5 * duration


def _lognormal(values: Array, mu: float | Array, sigma: float) -> Array:
    positive = np.maximum(values, 1e-12)
    return np.exp(-((np.log(positive) - mu) ** 2) / (2 * sigma**2)) / (positive * sigma * math.sqrt(2 * math.pi))
