"""From a mean spectrum at the reference depth to its factors, its code shape and its comparison with the code."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rslkit.errors import InputError
from rslkit.ntc.spectra import CodeSpectrum
from rslkit.regularization import (
    Comparison,
    Housner,
    IcmsFactors,
    Regularized,
    Spectrum,
    band_factors,
    compare,
    housner_factors,
    icms_factors,
    shortfalls,
)
from rslkit.study.action import LimitState
from rslkit.study.propagation import Propagation
from rslkit.units import Array

ASSUMED_PERIODS = (0.05, 0.55)  # s: the widest range that the Ordinanza's comparison admits, where the project has none


@dataclass(frozen=True, eq=False)
class Surface:
    """One limit state on one profile. Only `design` includes topography.

    A spectrum from another program has no `propagation`; with no input spectrum either, the code's on rock stands in.
    With a `percentile`, `mean` is that percentile of the realisations' mean spectra, and all else follows from it.
    """

    state: LimitState
    propagation: Propagation | None
    input: Spectrum
    input_assumed: bool
    mean: Spectrum
    regularized: Regularized
    design: Regularized
    code: CodeSpectrum | None  # of the subsoil category, on level ground
    periods: tuple[float, float]  # the structure's Tmin and Tmax
    percentile: int | None = None
    enveloped: bool = False  # the chosen method cannot represent `mean`, and `regularized` is its envelope

    @property
    def reliable(self) -> bool:
        return self.propagation is None or self.propagation.reliable

    @property
    def scatter(self) -> tuple[Array, Array] | None:
        """The mean spectrum divided and multiplied by one logarithmic deviation."""
        if self.mean.ln_std is None:
            return None
        return self.mean.values / np.exp(self.mean.ln_std), self.mean.values * np.exp(self.mean.ln_std)

    @property
    def pga_factor(self) -> float:
        return self.mean.pga / self.input.pga

    @cached_property
    def icms(self) -> IcmsFactors | None:
        """None where a spectrum is too short, or peaks too late, to be averaged."""
        try:
            return icms_factors(self.input, self.mean)
        except InputError:
            return None

    @property
    def peak(self) -> tuple[float, float]:
        """The period and the ordinate of the mean spectrum's maximum."""
        index = self.mean.values.argmax()
        return float(self.mean.periods[index]), float(self.mean.values[index])

    @cached_property
    def bands(self) -> dict[tuple[float, float], float]:
        return band_factors(self.input, self.mean)

    @cached_property
    def housner(self) -> tuple[Housner, ...]:
        return housner_factors(self.input, self.mean)

    @cached_property
    def comparison(self) -> Comparison | None:
        return compare(self.regularized.spectrum, self.code, *self.periods) if self.code else None

    @cached_property
    def shortfalls(self) -> tuple[tuple[float, float], ...]:
        """The ranges of period in which the code's spectrum is below the regularised one."""
        return shortfalls(self.regularized.spectrum, self.code) if self.code else ()
