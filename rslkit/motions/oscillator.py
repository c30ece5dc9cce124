"""Response spectra of the band-limited signal that a record's samples stand for.

Each oscillator is a recursive filter with the exact poles. Its three input taps match the exact transfer function
to second order in frequency, which leaves a relative error of (ω·dt)⁴/240 where straight lines between the samples
leave (ω·dt)²/12. Peaks are sought between the samples, and in the free vibration after the last one.
"""

import numpy as np
from numpy.typing import ArrayLike

from rslkit.errors import InputError
from rslkit.motions.fourier import fast_length
from rslkit.units import Array

_SAMPLES_A_PERIOD = 16  # oscillators that would have fewer run on an upsampled record
_UPSAMPLING = 4
_MARGIN = 32  # quiet samples on either side, where the interpolation of an abrupt end dies out
_LONGEST_PERIOD = 1000.0  # s


def response_spectrum(
    acceleration: Array, dt: float, periods: ArrayLike, damping: float = 0.05, absolute: bool = False
) -> Array:
    """Peak pseudo-acceleration ω²·|u|, or absolute acceleration, in the units of the record. T = 0 gives the PGA."""
    periods = np.asarray(periods, dtype=float)
    if not ((periods >= 0) & (periods <= _LONGEST_PERIOD)).all():
        raise InputError(f"i periodi dello spettro devono stare tra 0 e {_LONGEST_PERIOD:.0f} s.")
    if not 0 <= damping < 1:
        raise InputError("lo smorzamento dello spettro è una frazione tra 0 e 1: per il 5 % scrivere 0.05.")
    samples = np.zeros(fast_length(len(acceleration) + 2 * _MARGIN))
    samples[_MARGIN : _MARGIN + len(acceleration)] = acceleration
    spectrum = np.full(periods.shape, np.abs(samples).max())
    long = periods >= _SAMPLES_A_PERIOD * dt
    short = ~long & (periods > 1e-9 * dt)
    if long.any():
        spectrum[long] = _peaks(samples[: len(acceleration) + 2 * _MARGIN], dt, periods[long], damping, absolute)
    if short.any():
        spectrum[short] = _peaks(_upsampled(samples), dt / _UPSAMPLING, periods[short], damping, absolute)
    return spectrum


def _upsampled(samples: Array) -> Array:
    transform = np.fft.rfft(samples) * _UPSAMPLING
    transform[-1] /= 2  # the Nyquist term splits between its two signs
    return np.fft.irfft(transform, _UPSAMPLING * samples.size)


def _peaks(samples: Array, dt: float, periods: Array, damping: float, absolute: bool) -> Array:
    from rslkit.motions.kernels import filter_peaks

    angle = 2 * np.pi * dt / periods
    peaks, last, before_last = filter_peaks(samples, _filters(angle, damping, absolute))
    # A fast oscillator has already swung freely within the margin.
    return np.where(angle < 1, np.maximum(peaks, _free_peak(last, before_last, np.minimum(angle, 1), damping)), peaks)


def _filters(angle: Array, damping: float, absolute: bool) -> Array:
    """Rows a1, a2, b0, b1, b2 of y[n] = a1·y[n-1] + a2·y[n-2] + b0·x[n] + b1·x[n-1] + b2·x[n-2]; angle = ω0·dt.

    With s = iω·dt, the taps b0·e^s + b1 + b2·e^-s equal (e^s - a1 - a2·e^-s)·H(s) up to s², where
    H = 1 / (1 + 2ξs/angle + s²/angle²), times (1 + 2ξs/angle) for the absolute acceleration.
    """
    radius = np.exp(-damping * angle)
    turn = angle * np.sqrt(1 - damping**2)
    viscous = 2 * damping / angle
    order_0 = np.expm1(-damping * angle) ** 2 + 4 * radius * np.sin(turn / 2) ** 2
    order_1 = -np.expm1(-2 * damping * angle) - viscous * order_0
    order_2 = (1 + radius**2) / 2 - viscous * order_1 - order_0 / angle**2
    if absolute:
        order_1, order_2 = order_1 + viscous * order_0, order_2 + viscous * order_1
    taps = order_2 + order_1 / 2, order_0 - 2 * order_2, order_2 - order_1 / 2
    return np.array([2 * radius * np.cos(turn), -(radius**2), *taps])


def _free_peak(last: Array, before_last: Array, angle: Array, damping: float) -> Array:
    """The next extreme of the free vibration R·e^(-ξ·angle·n)·cos(turn·n - phase) through the last two samples."""
    root = np.sqrt(1 - damping**2)
    turn = angle * root
    sine = (last * np.cos(turn) - before_last * np.exp(-damping * angle)) / np.sin(turn)
    to_extreme = (np.arctan2(sine, last) - np.arcsin(damping)) % np.pi
    return np.hypot(last, sine) * root * np.exp(-damping / root * to_extreme)
