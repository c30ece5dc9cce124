"""From a mean spectrum to amplification factors, a spectrum of the code's shape, and its comparison with the code's."""

from rslkit.regularization.comparison import Comparison, compare, shortfalls
from rslkit.regularization.factors import Housner, IcmsFactors, band_factors, housner_factors, icms_factors
from rslkit.regularization.shape import Regularized, envelop, regularize
from rslkit.regularization.spectrum import Spectrum, mean_spectrum

__all__ = [
    "Comparison",
    "Housner",
    "IcmsFactors",
    "Regularized",
    "Spectrum",
    "band_factors",
    "compare",
    "envelop",
    "housner_factors",
    "icms_factors",
    "mean_spectrum",
    "regularize",
    "shortfalls",
]
