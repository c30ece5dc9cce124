import numpy as np
import pytest

from rslkit.errors import InputError
from rslkit.motions.oscillator import response_spectrum
from tests.response import cases, textbook

PERIODS = np.geomspace(0.01, 10, 25)


@pytest.mark.parametrize("damping", [0.02, 0.05, 0.3])
@pytest.mark.parametrize("dt", [0.002, 0.01, 0.02])
def test_matches_oscillators_in_the_frequency_domain(dt, damping):
    record = cases.burst(dt=dt)
    expected = textbook.spectrum(record.acceleration, dt, PERIODS, damping)
    assert record.spectrum(PERIODS, damping) == pytest.approx(expected, rel=2e-3)


def test_white_noise_up_to_the_nyquist_frequency():
    noise = np.random.default_rng(0).standard_normal(1000) * np.hanning(1000)
    assert response_spectrum(noise, 0.01, PERIODS) == pytest.approx(textbook.spectrum(noise, 0.01, PERIODS), rel=5e-3)


@pytest.mark.parametrize("period", [0.05, 0.13, 1.0])
def test_resonance_amplifies_by_half_the_inverse_of_the_damping(period):
    times = np.arange(0, 100 * period, 0.01)
    fade = np.minimum(1, (times[-1] - times) / (10 * period))  # an abrupt end would ring between the samples
    sine = np.sin(2 * np.pi * times / period + 0.3) * fade
    assert response_spectrum(sine, 0.01, [period]) == pytest.approx([10], rel=1e-3)


@pytest.mark.parametrize("damping", [0.0, 0.05, 0.5])
def test_the_peak_after_an_impulse_comes_in_the_free_vibration(damping):
    periods = np.array([1, 2, 2.5, 3, 3.5, 4, 5, 7, 20, 500])
    root = np.sqrt(1 - damping**2)
    expected = 2 * np.pi / periods * 0.005 * np.exp(-damping / root * np.arccos(damping))
    assert response_spectrum(np.array([0, 1.0, 0]), 0.005, periods, damping) == pytest.approx(expected, rel=1e-3)


def test_a_weak_late_resonance_is_not_missed():
    """Work stops once the rest of the record cannot matter; here it matters after a long silence."""
    times = np.arange(0, 30, 0.01)
    coda = 0.06 * np.sin(2 * np.pi * times / 0.5)
    record = np.concatenate([[0, 1.0], np.zeros(5000), coda, np.zeros(500)])
    assert response_spectrum(record, 0.01, [0.5]) == pytest.approx([0.6], rel=1e-3)


def test_each_period_is_independent_of_the_others_and_of_the_units():
    record, periods = cases.burst(), np.geomspace(4, 0.01, 150)
    together = record.spectrum(periods)
    assert [record.spectrum([period])[0] for period in periods[::7]] == pytest.approx(together[::7], rel=1e-6)
    assert record.scaled(1e-40).spectrum(periods) * 1e40 == pytest.approx(together, rel=1e-9)


def test_rigid_oscillators_and_silence():
    record = cases.burst(dt=0.002)
    assert record.spectrum([0])[0] == record.pga
    assert record.spectrum([1e-12, 1e-6, 1e-3]) == pytest.approx(record.pga, rel=2e-3)
    assert response_spectrum(np.zeros(10), 0.01, [0, 1]).tolist() == [0, 0]
    assert record.spectrum([]).size == 0
    assert record.spectrum(0.5) == record.spectrum([0.5])[0]


@pytest.mark.parametrize(
    ("period", "damping", "cause"), [(-1, 0.05, "periodi"), (np.nan, 0.05, "periodi"), (1, 5, "scrivere 0.05")]
)
def test_bad_arguments_are_refused(period, damping, cause):
    with pytest.raises(InputError, match=cause):
        response_spectrum(np.ones(10), 0.01, [period], damping)
