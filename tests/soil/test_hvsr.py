from dataclasses import replace

import numpy as np
import pytest

from rslkit.errors import InputError
from rslkit.soil.hvsr import HvCurve, resonance_band, sesame

FREQUENCIES = 2 ** np.linspace(-6, 6, 481)


def bell(f0, a0, width=0.3):
    return 1 + (a0 - 1) * np.exp(-((np.log(FREQUENCIES / f0) / width) ** 2))


def curve(f0=1.0, a0=4.0, scatter=1.3, **changes):
    mean = changes.pop("mean", bell(f0, a0))
    sound = HvCurve(FREQUENCIES, mean, mean / scatter, mean * scatter, sigma_f=0.02 * f0, windows=60, window_length=100)
    return replace(sound, **changes)


def failures(found):
    return [criterion.key for criterion in found.reliability + found.clarity if criterion.passed is False]


def geopsy(outside_data, name, **stated):
    return HvCurve(*np.loadtxt(outside_data / "hvsr" / f"{name}.hv").T, **stated)


def test_criteria_match_hvsrpy(outside_data):
    found = sesame(geopsy(outside_data, "ex4", f0=0.7, sigma_f=0.098, windows=60, window_length=60))
    assert (found.f0, found.a0) == pytest.approx((0.703, 5.961), abs=5e-4)
    assert [criterion.passed for criterion in found.reliability + found.clarity] == [True] * 9
    assert found.reliable is found.clear is True


def test_peak_matches_geopsy(outside_data):
    f0, a0 = geopsy(outside_data, "UT_STN11_c050").peak
    assert (f0, a0) == (0.707604, 4.33949)  # the heading's f0 and the table's row there; the heading's A0 is 4.33723


@pytest.mark.parametrize(
    ("flawed", "failed", "reliable", "clear"),
    [
        (curve(), [], True, True),
        (curve(window_length=10), ["frequency"], False, True),
        (curve(windows=2), ["cycles"], False, True),
        (curve(scatter=2.1), ["scatter", "sigma_a"], False, True),
        (curve(0.25, scatter=2.1), [], True, True),
        (curve(mean=np.maximum(bell(1, 4), 2.5 * (FREQUENCIES < 1))), ["trough_below"], True, True),
        (curve(mean=np.maximum(bell(1, 4), 2.5 * (FREQUENCIES > 1))), ["trough_above"], True, True),
        (curve(mean=bell(1, 4) / 2), ["amplitude"], True, True),
        (curve(upper=1.3 * bell(1.07, 4)), ["peak_shift"], True, True),
        (curve(sigma_f=0.11), ["sigma_f"], True, True),
        (curve(sigma_f=0.11, scatter=1.8), ["sigma_f", "sigma_a"], True, False),
    ],
)
def test_each_criterion_fails_on_its_own_flaw(flawed, failed, reliable, clear):
    found = sesame(flawed)
    assert (failures(found), found.reliable, found.clear) == (failed, reliable, clear)


@pytest.mark.parametrize(
    ("f0", "epsilon", "theta"),
    [(0.125, 0.25, 3), (0.25, 0.2, 2.5), (2**-0.5, 0.15, 2), (2**0.5, 0.1, 1.78), (4, 0.05, 1.58)],
)
def test_limits_follow_the_peak_frequency(f0, epsilon, theta):
    assert [criterion.limit for criterion in sesame(curve(f0)).clarity[4:]] == pytest.approx([epsilon * f0, theta])


def test_what_the_file_lacks_is_not_judged():
    bare = sesame(HvCurve(FREQUENCIES, bell(1, 4)))
    assert (bare.reliable, bare.clear, failures(bare)) == (None, None, [])
    assert sesame(curve(sigma_f=None)).clear is True
    assert sesame(HvCurve(FREQUENCIES, bell(1, 1.5))).clear is False


def test_peak_is_a_summit_and_follows_the_stated_f0():
    mean = np.maximum.reduce([bell(1, 3), bell(16, 5), 0.2 / FREQUENCIES])
    assert HvCurve(FREQUENCIES, mean).peak == pytest.approx((16, 5))
    assert HvCurve(FREQUENCIES, mean, f0=1.02).peak == pytest.approx((1, 3))


def test_a_curve_with_no_summit_has_no_clear_peak():
    assert sesame(curve(mean=1 / FREQUENCIES)).clear is False


def test_resonance_bands_of_fermo():
    assert (*resonance_band(1.5, 2.5), *resonance_band(4.5, 7.0)) == pytest.approx((1.5, 3.5, 4.5, 9.8))
    assert resonance_band(12, 15) is None


@pytest.mark.parametrize(
    ("frequencies", "mean"), [([1, 2], [1, 1]), ([1, 3, 2], [1, 2, 1]), ([1, 2, 3], [1, np.nan, 1])]
)
def test_what_is_no_curve_is_refused(frequencies, mean):
    with pytest.raises(InputError, match="H/V"):
        HvCurve(frequencies, mean)
