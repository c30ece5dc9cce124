"""Compiled loops that prepare a record for the iteration."""

import numpy as np

from rslkit.jit import Reals, kernel
from rslkit.response.waves import ComplexArray
from rslkit.units import Array

_NEGLIGIBLE = 1e-3  # of the record's root mean square


@kernel
def largest(samples: Array) -> float:
    peak = 0.0
    for n in range(samples.size):
        peak = max(peak, abs(samples[n]))
    return peak


@kernel
def strong_phase(samples: Array, fraction: float) -> tuple[int, int]:
    """The first and the last sample at which the acceleration or the velocity reaches a fraction of its peak."""
    total = 0.0
    for n in range(samples.size):
        total += samples[n]
    mean, running, velocity = total / samples.size, 0.0, np.empty(samples.size)
    for n in range(samples.size):
        running += samples[n] - mean
        velocity[n] = running
    strong_acceleration, strong_velocity = fraction * largest(samples), fraction * largest(velocity)
    first, last = samples.size, 0
    for n in range(samples.size):
        if abs(samples[n]) >= strong_acceleration or abs(velocity[n]) >= strong_velocity:
            first, last = min(first, n), n
    return first, last


@kernel
def faded(samples: Array, start: int, stop: int, fade: int) -> Array:
    """The samples that there are from `start` to `stop`, faded in and out along straight ramps `fade` long."""
    first = max(start, 0)
    part = np.empty(min(stop, samples.size) - first)
    for n in range(first, first + part.size):
        part[n - first] = samples[n] * min(min(n - start, stop - n) / fade, 1.0)
    return part


@kernel
def enough_samples(transform: ComplexArray, unit: float) -> int:
    """How many samples hold all but a negligible part of a signal, and 8 a period for nine tenths of its power."""
    above, total = np.empty(transform.size), 0.0
    for k in range(transform.size - 1, -1, -1):
        real, imaginary = transform[k].real / unit, transform[k].imag / unit
        total += real * real + imaginary * imaginary
        above[k] = total
    whole = bulk = 0
    for k in range(transform.size):
        whole += above[k] > _NEGLIGIBLE**2 * total
        bulk += above[k] > 0.1 * total
    return max(max(2 * whole, 8 * bulk), 64)


@kernel
def integrate(transform: ComplexArray, scale: float, omega_step: float, out: Reals) -> None:
    """Fill `out` with the real and imaginary parts of scale·transform/ω. The term at zero frequency is only scaled."""
    for k in range(transform.size):
        factor = scale / (omega_step * k) if k else scale
        out[2 * k], out[2 * k + 1] = factor * transform[k].real, factor * transform[k].imag
