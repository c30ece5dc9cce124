"""How much each magnitude and distance contributes to the hazard of a site."""

import math
from dataclasses import dataclass

import numpy as np

from rslkit.errors import InputError
from rslkit.hazard.coordinates import Point
from rslkit.units import PERCENT, Array

WINDOW_SHARE = 0.02  # the least contribution of a cell that the window must hold


@dataclass(frozen=True, eq=False)
class Disaggregation:
    """A matrix of percentages, one row a distance bin (km) and one column a magnitude bin.

    `probability` is that of exceedance, as a fraction, in `exposure` years; `point` is the node that the matrix is for.
    """

    magnitude_edges: Array
    distance_edges: Array
    weights: Array
    stated_mean: tuple[float, float] | None = None
    epsilon: float | None = None
    probability: float | None = None
    exposure: float | None = None
    point: Point | None = None
    file: str = ""

    def __post_init__(self) -> None:
        for name in ("magnitude_edges", "distance_edges", "weights"):
            object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=float))
        if self.weights.shape != (self.distance_edges.size - 1, self.magnitude_edges.size - 1):
            raise InputError("la matrice deve avere un valore per ogni classe di distanza e di magnitudo.", self.file)
        if not (np.all(np.diff(self.magnitude_edges) > 0) and np.all(np.diff(self.distance_edges) > 0)):
            raise InputError("le classi di magnitudo e di distanza devono essere in ordine crescente.", self.file)
        if not (np.all(self.weights >= 0) and 0 < self.weights.sum() < math.inf):
            raise InputError("i contributi devono essere percentuali non negative, e non tutte nulle.", self.file)

    @property
    def mean(self) -> tuple[float, float]:
        """Magnitude and distance: those stated with the matrix, which do not suffer from its coarse bins, if any."""
        return self.stated_mean or self.computed_mean

    @property
    def computed_mean(self) -> tuple[float, float]:
        """The weighted means of the bins' centres."""
        return (
            float(np.average(_centres(self.magnitude_edges), weights=self.weights.sum(axis=0))),
            float(np.average(_centres(self.distance_edges), weights=self.weights.sum(axis=1))),
        )

    @property
    def mode(self) -> tuple[float, float, float]:
        """Magnitude, distance and percentage of the largest cell; of equal cells, the nearest, then the strongest."""
        largest = self.weights.max()
        rows, columns = np.nonzero(self.weights == largest)
        row, column = rows[0], columns[rows == rows[0]][-1]
        return float(_centres(self.magnitude_edges)[column]), float(_centres(self.distance_edges)[row]), float(largest)

    @property
    def window(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Magnitudes and distances of the smallest rectangle that holds every cell of 2 % or more.

        Where the hazard is so diffuse that no cell reaches 4 %, it holds every cell of half the largest or more.
        """
        rows, columns = np.nonzero(self.weights >= min(WINDOW_SHARE * PERCENT, self.weights.max() / 2))
        return (
            (float(self.magnitude_edges[columns.min()]), float(self.magnitude_edges[columns.max() + 1])),
            (float(self.distance_edges[rows.min()]), float(self.distance_edges[rows.max() + 1])),
        )

    @property
    def return_period(self) -> float | None:
        if not (self.probability and self.exposure and self.probability < 1):
            return None
        return -self.exposure / math.log1p(-self.probability)


def _centres(edges: Array) -> Array:
    return (edges[:-1] + edges[1:]) / 2
