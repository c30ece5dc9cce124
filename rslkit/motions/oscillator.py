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

_SAMPLES_A_PERIOD = 16  # oscillators that would have fewer run on a record upsampled 2 or 4 times
_UPSAMPLING = 4
_MARGIN = 32  # quiet samples on either side, where the interpolation of an abrupt end dies out
_LONGEST_PERIOD = 1000.0  # s
_SINGLE_PRECISION_DECAY = 1e-4  # a step; slower decays would be off by more than 0.02 % in single precision


def response_spectrum(acceleration: Array, dt: float, periods: ArrayLike, damping: float = 0.05) -> Array:
    """Peak pseudo-acceleration ω²·|u|, in the units of the record. T = 0 gives the PGA."""
    periods = np.asarray(periods, dtype=float)
    if not ((periods >= 0) & (periods <= _LONGEST_PERIOD)).all():
        raise InputError(f"i periodi dello spettro devono stare tra 0 e {_LONGEST_PERIOD:.0f} s.")
    if not 0 <= damping < 1:
        raise InputError("lo smorzamento dello spettro è una frazione tra 0 e 1: per il 5 % scrivere 0.05.")
    pga = float(np.abs(acceleration).max())
    spectrum = np.full(periods.shape, pga)
    flexible = periods > 1e-9 * dt
    if pga and flexible.any():
        samples = np.zeros(len(acceleration) + 2 * _MARGIN)
        np.divide(acceleration, pga, out=samples[_MARGIN:-_MARGIN])
        spectrum[flexible] *= _peaks(samples, periods[flexible] / dt, damping)
    return spectrum


def _peaks(samples: Array, periods: Array, damping: float) -> Array:
    """Periods are in samples."""
    from rslkit.motions.kernels import filter_peaks

    factors = np.where(periods >= _SAMPLES_A_PERIOD, 1, np.where(2 * periods >= _SAMPLES_A_PERIOD, 2, _UPSAMPLING))
    angles = 2 * np.pi / (periods * factors)
    single = damping * angles >= _SINGLE_PRECISION_DECAY
    fine = _upsampled(samples) if factors.max() > 1 else samples
    peaks = np.empty(periods.size)
    for factor in (1, 2, _UPSAMPLING):
        series = samples if factor == 1 else fine[:: _UPSAMPLING // factor]
        for precision, suited in ((np.float32, single), (np.float64, ~single)):
            if (chosen := angles[(where := suited & (factors == factor))]).size:
                peaks[where] = filter_peaks(series.astype(precision), chosen, float(damping))
    return peaks


def _upsampled(samples: Array) -> Array:
    size = fast_length(samples.size)
    transform = np.fft.rfft(samples, size) * _UPSAMPLING
    transform[-1] /= 2  # the Nyquist term splits between its two signs
    return np.fft.irfft(transform.astype(np.complex64), _UPSAMPLING * size)
