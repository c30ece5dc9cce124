"""The equivalent-linear method as textbooks give it: slow, in double precision, and sharing no code with the solver.

SHAKE's recursion, plain iteration from small strains, two minutes of padding, and peaks on an upsampled series.
"""

import numpy as np
from scipy import fft

from rslkit.units import GRAVITY

PADDING = 120  # s


def waves(thickness, density, modulus, omega):
    """Up- and downgoing amplitudes at the top of each layer for a unit outcrop motion, and the wave numbers."""
    wave_number = omega / np.sqrt(modulus / density)[:, None]
    impedance = np.sqrt(modulus * density)
    up, down = np.ones_like(wave_number), np.ones_like(wave_number)
    for m, h in enumerate(thickness):
        alpha, phase = impedance[m] / impedance[m + 1], np.exp(1j * wave_number[m] * h)
        rising, falling = up[m] * phase / 2, down[m] / phase / 2
        up[m + 1] = rising * (1 + alpha) + falling * (1 - alpha)
        down[m + 1] = rising * (1 - alpha) + falling * (1 + alpha)
    return up / (2 * up[-1]), down / (2 * up[-1]), wave_number


def solve(profile, record, strain_ratio, tolerance=1e-5, upsampling=4):
    """Surface accelerations and peak strains, for tabulated curves on layers that are already thin."""
    thickness = np.diff(profile.tops)
    density = np.array([layer.unit_weight / GRAVITY for layer in profile.layers])
    gmax = np.array([layer.gmax for layer in profile.layers])
    strain = np.zeros(thickness.size)
    for padding, factor in ((5, 1), (PADDING, upsampling)):  # the first pass only saves time
        size = 2 * fft.next_fast_len(int(record.npts + padding / record.dt) // 2, real=True)
        omega = 2 * np.pi * fft.rfftfreq(size, record.dt)
        omega[0] = 1e-6 * omega[1]
        transform = fft.rfft(record.acceleration, size)
        for _ in range(1000):
            ratio, damping = properties(profile, strain_ratio * strain)
            modulus = gmax * ratio * (1 - 2 * damping**2 + 2j * damping * np.sqrt(1 - damping**2))
            up, down, k = waves(thickness, density, modulus, omega)
            half = np.exp(0.5j * k[:-1] * thickness[:, None])
            spectra = 1j * k[:-1] * (up[:-1] * half - down[:-1] / half) * (transform * GRAVITY / -(omega**2))
            last, strain = strain, np.abs(fft.irfft(spectra, factor * size)).max(axis=1) * factor
            if np.abs(last / strain - 1).max() < tolerance:
                break
        else:
            raise AssertionError("the plain iteration did not converge")
    return fft.irfft(2 * up[0] * transform), strain


def properties(profile, strains):
    return np.transpose(
        [
            (layer.curve.modulus_at(strain), layer.curve.damping_at(strain)) if layer.curve else (1, layer.damping)
            for layer, strain in zip(profile.layers, [*strains, 0], strict=True)
        ]
    )


def spectrum(acceleration, dt, periods, damping=0.05):
    """Peak response of oscillators in the frequency domain, upsampled up to 16 times to have 128 samples a period."""
    peaks = []
    for period in periods:
        size = 2 * fft.next_fast_len(int(len(acceleration) + 1.5 * period / damping / dt) // 2 + 200, real=True)
        beta = fft.rfftfreq(size, dt) * period
        response = fft.rfft(acceleration, size) / (1 - beta**2 + 2j * damping * beta)
        response[-1] /= 2
        factor = int(np.clip(2 ** np.ceil(np.log2(128 * dt / period)), 2, 16))
        series = fft.irfft(response, factor * size)
        peaks.append(np.abs(series).max() * factor)
    return np.array(peaks)
