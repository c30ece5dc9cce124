"""A response spectrum given by points, from our propagation or from any other program."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rslkit.errors import InputError
from rslkit.units import Array


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Pseudo-accelerations in g at increasing periods in s; `ln_std` is the scatter of the spectra that it averages."""

    periods: Array
    values: Array
    ln_std: Array | None = None

    def __post_init__(self) -> None:
        periods, values = np.asarray(self.periods, dtype=float), np.asarray(self.values, dtype=float)
        if periods.ndim != 1 or periods.shape != values.shape or periods.size < 2:
            raise InputError("uno spettro richiede almeno due periodi, ciascuno con la sua accelerazione.")
        if not (periods[0] >= 0 and np.isfinite(periods[-1]) and (periods[1:] > periods[:-1]).all()):
            raise InputError("i periodi dello spettro devono essere non negativi e crescenti, senza ripetizioni.")
        if not (values.min() >= 0 and 0 < values.max() < np.inf):
            raise InputError("le accelerazioni dello spettro devono essere numeri non negativi, e non tutti nulli.")
        object.__setattr__(self, "periods", periods)
        object.__setattr__(self, "values", values)

    def __call__(self, periods: ArrayLike) -> Array:
        """Linear between the points, and level beyond the first and the last."""
        return np.asarray(np.interp(np.asarray(periods, dtype=float), self.periods, self.values))

    @property
    def pga(self) -> float:
        """The first ordinate."""
        return float(self.values[0])


def mean_spectrum(periods: ArrayLike, rows: ArrayLike) -> Spectrum:
    """The arithmetic mean of one spectrum a row, with the sample deviation of their logarithms if there are several."""
    spectra = np.atleast_2d(np.asarray(rows, dtype=float))
    ln_std = np.log(spectra).std(axis=0, ddof=1) if len(spectra) > 1 and spectra.min() > 0 else None
    return Spectrum(np.asarray(periods, dtype=float), spectra.mean(axis=0), ln_std)
