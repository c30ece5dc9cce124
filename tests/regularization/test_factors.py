import math

import numpy as np
import pytest

from rslkit.errors import InputError
from rslkit.ntc.grids import MEAN_PERIODS
from rslkit.ntc.spectra import CodeSpectrum
from rslkit.regularization import Spectrum, band_factors, housner_factors, icms_factors, mean_spectrum
from rslkit.regularization.factors import icms
from rslkit.units import GRAVITY
from tests.ntc.cases import STATES, row_of
from tests.regularization.cases import MICROZONES, castelnovo, ferrandina, scandale


@pytest.mark.parametrize(
    ("site", "case", "spectrum", "names", "tv_tolerance"),
    [("scandale", state, scandale, ("TA0", "TV0"), 0.07) for state in STATES]
    + [("ferrandina", zone, ferrandina, ("Tao", "Tvo"), 0.05) for zone in MICROZONES],
)
def test_icms_means_match_the_reports(site, case, spectrum, names, tv_tolerance):
    ta, tv, sam, svm = (row_of(site, "icms_factors", name)[case] for name in (*names, "Samo", "Svmo"))
    found = icms(spectrum(case))
    assert found.ta == ta
    assert found.sam * GRAVITY == pytest.approx(sam, abs=0.001)
    # Their program takes TV and SVm from a velocity spectrum that it does not print.
    assert found.tv == pytest.approx(tv, abs=tv_tolerance)
    assert found.svm * GRAVITY == pytest.approx(svm, rel=0.05)


def test_icms_of_the_code_shape_in_closed_form():
    found = icms(Spectrum(MEAN_PERIODS, CodeSpectrum(0.2, 0.5, 0.2, 0.6, 2.4)(MEAN_PERIODS)))
    assert (found.ta, found.tv) == (0.2, 0.6)  # the first of each tie
    assert (found.sam, found.svm) == pytest.approx((0.5 - 0.3 / 8, 0.95 * 0.5 * 0.6 / (2 * math.pi)))


def test_fa_and_fv_take_each_spectrum_around_its_own_peak():
    below = castelnovo()
    found = icms_factors(below, Spectrum(below.periods * 2, below.values * 1.5))
    assert (found.fa, found.fv, found.output.ta) == pytest.approx((1.5, 3.0, 0.5))


def test_a_pseudo_velocity_that_peaks_too_late_is_averaged_where_its_window_fits():
    shape = CodeSpectrum(0.2, 0.5, 0.2, 0.6, 9.0)(MEAN_PERIODS)  # SV is level from 0.6 s on
    rising = Spectrum(MEAN_PERIODS, shape * np.maximum(MEAN_PERIODS / 2, 1))  # and here grows as T beyond 2 s
    found = icms_factors(rising, Spectrum(MEAN_PERIODS, 2 * shape))
    assert (found.bounded, found.input.tv, found.output.tv) == (True, 3.33, 0.6)
    assert (found.fa, found.fv) == pytest.approx((2, 2 * 0.95 / (3.33 / 2)))
    assert not icms_factors(castelnovo(), castelnovo()).bounded


def test_band_factors_in_closed_form():
    level, rising = Spectrum(MEAN_PERIODS, np.full(400, 0.5)), Spectrum(MEAN_PERIODS + 0.003, MEAN_PERIODS + 0.003)
    assert band_factors(level, rising) == pytest.approx({(0.1, 0.5): 0.6, (0.4, 0.8): 1.2, (0.7, 1.1): 1.8})


def test_housner_intensity_in_closed_form():
    level, falling = Spectrum(MEAN_PERIODS, np.full(400, 0.5)), Spectrum(MEAN_PERIODS, 0.3 / MEAN_PERIODS)
    found = housner_factors(level, falling)
    assert [(band.t1, band.t2) for band in found] == [(0.1, 0.5), (0.5, 1.0), (0.5, 1.5)]
    assert (found[2].input, found[2].output) == pytest.approx(np.array([0.5, 0.3]) * 9.81 / (2 * math.pi))
    assert [band.factor for band in found] == pytest.approx([2.0, 0.8, 0.6])


@pytest.mark.parametrize("factors", [band_factors, housner_factors])
def test_a_band_beyond_the_spectrum_is_refused(factors):
    whole = castelnovo()
    with pytest.raises(InputError, match="più esteso"):
        factors(whole, Spectrum(whole.periods[:100], whole.values[:100]))
    with pytest.raises(InputError, match="nullo"):
        factors(Spectrum(whole.periods, whole.values * (whole.periods < 0.3)), whole)


def test_mean_is_arithmetic_with_the_scatter_of_the_logarithms():
    mean = mean_spectrum([0, 1], [[1, 2], [math.e**2, 2]])
    assert mean.values == pytest.approx([(1 + math.e**2) / 2, 2])
    assert mean.ln_std == pytest.approx([math.sqrt(2), 0])
    assert (mean.pga, mean(0.5)) == pytest.approx((mean.values[0], mean.values.mean()))
    assert mean_spectrum([0, 1], [[1, 2]]).ln_std is None


@pytest.mark.parametrize(
    ("periods", "values"),
    [
        ([0.1], [1]),
        ([0.1, 0.2], [1]),
        ([0.2, 0.1], [1, 1]),
        ([0.1, 0.1], [1, 1]),
        ([-0.1, 0.1], [1, 1]),
        ([0, math.inf], [1, 1]),
        ([0, 1], [1, math.nan]),
        ([0, 1], [1, -1]),
        ([0, 1], [0, 0]),
    ],
)
def test_what_is_no_spectrum_is_refused(periods, values):
    with pytest.raises(InputError, match="spettro"):
        Spectrum(periods, values)
