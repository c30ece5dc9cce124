"""The periods at which reports tabulate a spectrum: habits of the programs in use, not rules of the code."""

import numpy as np

from rslkit.errors import InputError
from rslkit.ntc.spectra import LONGEST_PERIOD, CodeSpectrum
from rslkit.units import Array

MEAN_PERIODS = np.arange(1, 401) / 100
_FIXED_124 = np.r_[0:58:1, 58:100:2, 100:240:5, 240:401:10] / 100
MEAN_PERIODS.flags.writeable = _FIXED_124.flags.writeable = False


def table_periods(spectrum: CodeSpectrum, points: int, vertical: bool = False) -> Array:
    """28, 45, 124 or 400 periods from 0 to 4 s. All but the 124 hold the corners; the 400 hold TC and TD twice."""
    tb, tc, td = spectrum.tb, spectrum.tc, spectrum.td
    if td >= LONGEST_PERIOD:  # ag of 0.6 g or more: the last branch starts beyond the table
        td = (tc + LONGEST_PERIOD) / 2
    match points:
        case 28:
            step = 1.0 if vertical else 0.5 if td <= 2.9 else 0.2
            if td + 2.25 * step > LONGEST_PERIOD:  # no room left for the last step
                step = (LONGEST_PERIOD - td) / 3
            return np.r_[
                0, tb / 2, tb, (tb + tc) / 2, np.linspace(tc, td, 21), td + step, td + 2 * step, LONGEST_PERIOD
            ]
        case 45:
            return np.r_[0, tb, np.linspace(tc, td, 22), np.linspace(td, LONGEST_PERIOD, 22)[1:]]
        case 124:
            return _FIXED_124
        case 400:
            return np.r_[0, tb, tc, np.linspace(tc, td, 198), np.linspace(td, LONGEST_PERIOD, 199)]
    raise InputError(f"non esiste una tabella di {points} punti. Scegliere tra 28, 45, 124 e 400.")
