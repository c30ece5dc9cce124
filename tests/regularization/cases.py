"""The mean spectra that the reference reports print, in g."""

from rslkit.regularization import Spectrum
from rslkit.units import GRAVITY
from tests.ntc.cases import column

MICROZONES = ("MZ1", "MZ2", "MZ3")


def castelnovo():
    return Spectrum(*(column("castelnovo", "surface_mean_spectrum_SLV", name) for name in ("T_s", "Sa_mean_g")))


def scandale(state):
    periods, values = (column("scandale", "surface_mean_spectra", name) for name in ("T_s", f"Sa_{state}_m_s2"))
    return Spectrum(periods, values / GRAVITY)


def ferrandina(zone):
    return Spectrum(*(column("ferrandina", "surface_mean_spectra", name) for name in ("T_s", f"Sa_{zone}_g")))
