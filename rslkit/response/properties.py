"""Compiled look-ups in the curves of a column.

A table has two rows, places and values. Each sublayer reads it at its own offset plus the logarithm of its strain.
"""

import math

from rslkit.jit import kernel
from rslkit.response.waves import ComplexArray
from rslkit.units import Array

LOG_RANGE = 100.0  # the logarithm of any strain lies within plus or minus this

_LEAST_DAMPING = 1e-4  # changes of a smaller damping are measured against this


@kernel
def look_up(
    offsets: Array,
    moduli: Array,
    dampings: Array,
    vs: Array,
    a: float,
    b: float,
    log_strain: Array,
    modulus: Array,
    damping: Array,
    velocity: ComplexArray,
) -> None:
    """Fill in G/Gmax, D and Vs*, with G*/G = 1 - a·D² + 2iD·sqrt(1 - b·D²). The half-space, last, has no strain."""
    for m in range(offsets.size):
        place = offsets[m] + (min(log_strain[m], LOG_RANGE) if m < log_strain.size else 0.0)
        modulus[m], damping[m] = _interpolate(moduli, place), _interpolate(dampings, place)
        d = damping[m]
        real, half_imaginary = 1 - a * d * d, d * math.sqrt(1 - b * d * d)
        root = math.sqrt((math.sqrt(real * real + 4 * half_imaginary * half_imaginary) + real) / 2)
        speed = vs[m] * math.sqrt(modulus[m])
        velocity[m] = complex(speed * root, speed * half_imaginary / root)  # the complex root is slow to compile


@kernel
def largest_gap(
    offsets: Array, moduli: Array, dampings: Array, log_strain: Array, modulus: Array, damping: Array
) -> float:
    """The largest relative difference of `modulus` or `damping` from the curves at these strains."""
    gap = 0.0
    for m in range(log_strain.size):
        place = offsets[m] + min(log_strain[m], LOG_RANGE)
        new_modulus, new_damping = _interpolate(moduli, place), _interpolate(dampings, place)
        gap = max(gap, abs(new_modulus - modulus[m]) / new_modulus)
        gap = max(gap, abs(new_damping - damping[m]) / max(new_damping, _LEAST_DAMPING))
    return gap


@kernel
def _interpolate(table: Array, place: float) -> float:
    low, high = 0, table.shape[1] - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if table[0, middle] <= place else (low, middle)
    fraction = (place - table[0, low]) / (table[0, high] - table[0, low])
    return table[1, low] + fraction * (table[1, high] - table[1, low])
