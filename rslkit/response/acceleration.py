"""Anderson's acceleration of a fixed-point iteration, held to the fixed points that the plain iteration can reach."""

import numpy as np

from rslkit.jit import kernel
from rslkit.units import Array

_MEMORY = 5
_ONSET = 0.3  # the largest residual at which steps are extrapolated
_LONGEST_JUMP = 0.3  # beyond the plain step


class Anderson:
    """Proposes the next x for x = F(x), from a least-squares mixture of the last few steps."""

    def __init__(self, size: int):
        # Of F and of F - x: a row for each of the last few changes, and a last one for the latest value.
        self._images, self._residuals = np.zeros((_MEMORY + 1, size)), np.zeros((_MEMORY + 1, size))
        self._count = 0
        self._follows = False

    def shift(self) -> None:
        """F is about to change by a constant: its slopes still hold, but its last value does not."""
        self._follows = False

    def step(self, x: Array, image: Array) -> Array:
        proposal = image.copy()
        self._count = _step(x, proposal, self._images, self._residuals, self._count, self._follows)
        self._follows = True
        return proposal


@kernel
def _step(x: Array, image: Array, images: Array, residuals: Array, count: int, follows: bool) -> int:
    """Remember this step and move `image` to the next x. Gives the new count of changes; 0 starts afresh."""
    residual = residuals[_MEMORY]
    if follows:
        norm = 0.0
        for i in range(x.size):
            norm += (image[i] - x[i]) * (image[i] - x[i])
        if norm > _dot(residual, residual):
            count = 0
        for i in range(x.size):
            images[count % _MEMORY, i] = image[i] - images[_MEMORY, i]
            residuals[count % _MEMORY, i] = image[i] - x[i] - residual[i]
        count += 1
    for i in range(x.size):
        images[_MEMORY, i], residual[i] = image[i], image[i] - x[i]
        if abs(residual[i]) > _ONSET:
            count = 0

    weights = _least_squares(residuals[: min(count, _MEMORY)], residual)
    jump, longest = np.empty(x.size), _LONGEST_JUMP
    for i in range(x.size):
        jump[i] = 0.0
        for row in range(weights.size):
            jump[i] -= weights[row] * images[row, i]
        longest = max(longest, abs(jump[i]))
    if _dot(jump, residual) + _dot(residual, residual) <= 0:  # heading for a fixed point that repels plain iteration
        return 0
    for i in range(x.size):
        image[i] += jump[i] * _LONGEST_JUMP / longest
    return count


@kernel
def _least_squares(rows: Array, target: Array) -> Array:
    """The weights with which `rows` come nearest to `target`, by elimination on slightly damped normal equations."""
    size = len(rows)
    normal, weights = np.empty((size, size)), np.empty(size)
    for j in range(size):
        weights[j] = _dot(rows[j], target)
        for k in range(size):
            normal[j, k] = _dot(rows[j], rows[k])
        normal[j, j] = normal[j, j] * (1 + 1e-6) + 1e-30
    for pivot in range(size):
        for j in range(size):
            factor = 0.0 if j == pivot else normal[j, pivot] / normal[pivot, pivot]
            weights[j] -= factor * weights[pivot]
            for k in range(size):
                normal[j, k] -= factor * normal[pivot, k]
    for j in range(size):
        weights[j] /= normal[j, j]
    return weights


@kernel
def _dot(a: Array, b: Array) -> float:
    """numba's own would import scipy."""
    total = 0.0
    for i in range(a.size):
        total += a[i] * b[i]
    return total
