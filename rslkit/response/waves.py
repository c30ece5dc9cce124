"""Vertical shear waves in a layered column whose properties are fixed.

In each layer u = A·e^(i(ωt + kz)) + B·e^(i(ωt - kz)), with k = ω/Vs* and z downwards. SHAKE's recursion for A and B
multiplies by e^(ikh), which overflows in a deep damped column. Here the ratio R = B/A goes down from the free
surface, where it is 1, and A then comes up from the half-space, so that only e = e^(-ikh), |e| ≤ 1, appears.
With α the impedance of a layer over that of the next, p = (1 + α)/2 and q = (1 - α)/2:

    R(next) = (q + p·R·e²) / (p + q·R·e²)        A = A(next)·e / (p + q·R·e²)
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rslkit.units import Array

ComplexArray = NDArray[np.complex128]

# G*/G as a function of the damping ratio
COMPLEX_MODULI: dict[str, Callable[[Array], NDArray[np.complexfloating]]] = {
    "shake91": lambda d: (np.sqrt(1 - d * d) + 1j * d) ** 2,  # 1 - 2D² + 2iD·sqrt(1 - D²)
    "seed": lambda d: 1 + 2j * d,
    "kramer": lambda d: (1 + 1j * d) ** 2,  # 1 - D² + 2iD
}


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
        for layer, (delay, transmission, ratio) in enumerate(self._descend(omega)):
            if layer < index:
                here = ratio
            else:
                upgoing = upgoing * (transmission if layer == index else transmission * delay)
        upgoing = upgoing / (2 if self.outcrop_input else 1 + ratio)
        return upgoing * (2 if outcrop else 1 + here * np.exp(2 * phase * below_top))

    def transfers_to_tops(self, omega: Array) -> ComplexArray:
        """The motion within the column over the input: a row for the top of each layer and of the half-space."""
        rows = np.full((self.velocity.size, omega.size), 2, complex)
        steps = np.ones_like(rows)
        for layer, (delay, transmission, ratio) in enumerate(self._descend(omega)):
            rows[layer + 1], steps[layer] = 1 + ratio, delay * transmission
        steps[-1] /= 2 if self.outcrop_input else rows[-1]
        for layer in reversed(range(self.thickness.size)):
            steps[layer] *= steps[layer + 1]
        return np.multiply(rows, steps, out=rows)

    def _descend(self, omega: Array) -> Iterator[tuple[ComplexArray, ComplexArray, ComplexArray]]:
        """For each layer: e, 1/(p + q·R·e²), and R at the top of the next."""
        impedance = self.density * self.velocity
        ratio = np.ones(omega.shape, complex)
        for layer, thickness in enumerate(self.thickness):
            contrast = impedance[layer] / impedance[layer + 1]
            p, q = (1 + contrast) / 2, (1 - contrast) / 2
            delay = np.exp(omega * (-1j * thickness / self.velocity[layer]))
            ratio = ratio * delay * delay
            transmission = 1 / (p + q * ratio)
            ratio = (q + p * ratio) * transmission
            yield delay, transmission, ratio
