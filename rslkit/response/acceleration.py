"""Anderson's acceleration of a fixed-point iteration, held to the fixed points that the plain iteration can reach."""

import numpy as np

from rslkit.units import Array

_MEMORY = 5
_ONSET = 0.3  # the largest residual at which steps are extrapolated
_LONGEST_JUMP = 0.3  # beyond the plain step


class Anderson:
    """Proposes the next x for x = F(x), from a least-squares mixture of the last few steps."""

    def __init__(self, size: int):
        self._images = np.zeros((_MEMORY, size))  # changes of F
        self._residuals = np.zeros((_MEMORY, size))  # changes of F - x
        self._count = 0
        self._last: tuple[Array, Array, float] | None = None

    def shift(self) -> None:
        """F is about to change by a constant: its slopes still hold, but its last value does not."""
        self._last = None

    def step(self, x: Array, image: Array) -> Array:
        residual = image - x
        norm = float(residual @ residual)
        last, self._last = self._last, (image, residual, norm)
        if np.abs(residual).max() > _ONSET:
            self._count = 0
            return image
        if last is not None:
            if norm > last[2]:
                self._count = 0
            slot = self._count % _MEMORY
            self._images[slot], self._residuals[slot] = image - last[0], residual - last[1]
            self._count += 1
        if not self._count:
            return image
        changes = self._residuals[: self._count]
        normal = changes @ changes.T
        normal.flat[:: len(normal) + 1] = normal.diagonal() * (1 + 1e-6) + 1e-30
        jump = -np.linalg.solve(normal, changes @ residual) @ self._images[: self._count]
        if (jump + residual) @ residual <= 0:  # heading for a fixed point that repels the plain iteration
            self._count = 0
            return image
        return image + jump * (_LONGEST_JUMP / max(_LONGEST_JUMP, np.abs(jump).max()))
