"""Vertical shear waves in a layered column whose properties are fixed.

In each layer u = A·e^(i(ωt + kz)) + B·e^(i(ωt - kz)), with k = ω/Vs* and z downwards. SHAKE's recursion for A and B
multiplies by e^(ikh), which overflows in a deep damped column. Here the ratio R = B/A goes down from the free
surface, where it is 1, and A then comes up from the half-space, so that only e = e^(-ikh), |e| ≤ 1, appears.
With α the impedance of a layer over that of the next, p = (1 + α)/2 and q = (1 - α)/2:

    R(next) = (q + p·R·e²) / (p + q·R·e²)        A = A(next)·e / (p + q·R·e²)
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rslkit.units import Array

ComplexArray = NDArray[np.complex128]
Waves = NDArray[np.complexfloating]  # in single or double precision

_TABLE = 64

# a and b of G*/G = 1 - a·D² + 2iD·sqrt(1 - b·D²)
COMPLEX_MODULI = {"shake91": (2.0, 1.0), "seed": (0.0, 0.0), "kramer": (1.0, 0.0)}


@dataclass(frozen=True, eq=False)
class Waveguide:
    """Layers and, last in `density` and `velocity` (Vs*), the half-space, at whose top the input acts."""

    thickness: Array
    density: Array
    velocity: ComplexArray
    outcrop_input: bool

    @property
    def tops(self) -> Array:
        return np.append(0.0, np.cumsum(self.thickness))

    @property
    def travel_time(self) -> float:
        return float((self.thickness / np.abs(self.velocity[:-1])).sum())

    def locate(self, depth: float) -> tuple[int, float]:
        """The layer at a depth, and the depth within it. An interface belongs to the layer below."""
        tops = self.tops
        index = int(np.searchsorted(tops, depth + 1e-9, side="right")) - 1
        return index, max(depth - float(tops[index]), 0.0)

    def transfer(self, omega: Array, depth: float, outcrop: bool) -> ComplexArray:
        """The motion at a depth over the input: 2A on an outcrop of that layer, A + B within the column."""
        index, below_top = self.locate(depth)
        phase = -1j * omega / self.velocity[index]
        if index < self.thickness.size:
            upgoing = np.exp(phase * (self.thickness[index] - below_top))
        else:
            upgoing = np.exp(-phase * below_top)
        ratio = here = np.ones(omega.shape, complex)
        delays = (np.exp(omega * exponent) for exponent in self._exponents)
        for layer, (delay, transmission, ratio) in enumerate(self._descend(delays, here)):
            if layer < index:
                here = ratio
            else:
                upgoing = upgoing * (transmission if layer == index else transmission * delay)
        upgoing = upgoing / (2 if self.outcrop_input else 1 + ratio)
        return upgoing * (2 if outcrop else 1 + here * np.exp(2 * phase * below_top))

    def transfers_to_tops(self, omega_step: float, bins: range) -> NDArray[np.complex64]:
        """The motion within the column over the input: a row for the top of each layer and of the half-space.

        The frequencies are evenly spaced, so each e is a product of two entries from short tables.
        """
        exponents = omega_step * self._exponents[:, None, None]
        coarse = np.exp(exponents * np.array(bins[::_TABLE])[:, None]).astype(np.complex64)
        fine = np.exp(exponents * np.arange(_TABLE)).astype(np.complex64)
        delays = (table.ravel()[: len(bins)] for table in coarse * fine)
        rows = np.full((self.velocity.size, len(bins)), 2, np.complex64)
        steps = np.ones_like(rows)
        for layer, (delay, transmission, ratio) in enumerate(self._descend(delays, steps[-1])):
            rows[layer + 1], steps[layer] = 1 + ratio, delay * transmission
        steps[-1] /= 2 if self.outcrop_input else rows[-1]
        for layer in reversed(range(self.thickness.size)):
            steps[layer] *= steps[layer + 1]
        return np.multiply(rows, steps, out=rows)

    @property
    def _exponents(self) -> ComplexArray:
        """ln(e)/ω of each layer."""
        return -1j * self.thickness / self.velocity[:-1]

    def _descend(self, delays: Iterable[Waves], ratio: Waves) -> Iterator[tuple[Waves, Waves, Waves]]:
        """From e of each layer and R at the surface: e, 1/(p + q·R·e²), and R at the top of the next layer."""
        impedance = self.density * self.velocity
        for contrast, delay in zip((impedance[:-1] / impedance[1:]).tolist(), delays, strict=True):
            p, q = (1 + contrast) / 2, (1 - contrast) / 2
            ratio = ratio * delay * delay
            transmission = np.reciprocal(p + q * ratio)
            ratio = (q + p * ratio) * transmission
            yield delay, transmission, ratio
