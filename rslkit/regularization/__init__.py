"""From a mean spectrum to amplification factors, a spectrum of the code's shape, and its comparison with the code's."""

from rslkit.regularization.spectrum import Spectrum, mean_spectrum

__all__ = ["Spectrum", "mean_spectrum"]
