"""Exact response spectra."""

import numpy as np
from numpy.typing import ArrayLike

from rslkit.units import Array


def response_spectrum(
    acceleration: Array, dt: float, periods: ArrayLike, damping: float = 0.05, absolute: bool = False
) -> Array:
    """Peak pseudo-acceleration (or absolute acceleration) of damped oscillators; T = 0 gives the PGA."""
    from scipy import fft, signal

    periods = np.asarray(periods, dtype=float)
    size = fft.next_fast_len(len(acceleration) + int(periods.max(initial=0) / dt) + 32, real=True)
    fine = 4 * fft.irfft(fft.rfft(acceleration, size), 4 * size)
    peaks = np.full(periods.shape, np.abs(acceleration).max())
    for index, period in np.ndenumerate(periods):
        if period > 0:
            w = 2 * np.pi / period
            system = [2 * damping * w, w * w] if absolute else [w * w], [1, 2 * damping * w, w * w]
            b, a, _ = signal.cont2discrete(system, dt / 4, "foh")
            peaks[index] = np.abs(signal.lfilter(b[0], a, fine)).max()
    return peaks
