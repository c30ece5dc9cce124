import numpy as np
import pytest

from rslkit.motions.intensity import intensity_measures
from rslkit.motions.record import Record

G = 9.81


def test_whole_cycles_of_a_sine_match_their_closed_forms():
    amplitude, omega, seconds = 0.3, 4 * np.pi, 20
    measures = intensity_measures(Record(amplitude * np.sin(omega * np.arange(20_001) * 0.001), 0.001))
    assert measures.pga == pytest.approx(amplitude)
    assert measures.pgv == pytest.approx(2 * amplitude * G / omega, rel=1e-4)
    assert measures.arias == pytest.approx(np.pi * G * amplitude**2 * seconds / 4, rel=1e-6)
    assert measures.significant_duration == pytest.approx(0.9 * seconds, abs=0.01)


def test_significant_duration_of_an_exponential_decay():
    record = Record(0.1 * np.exp(-np.arange(30_000) * 0.001 / 2), 0.001)  # the energy grows as 1 - exp(-t)
    assert intensity_measures(record).significant_duration == pytest.approx(np.log(19), rel=1e-4)


def test_housner_intensity_of_an_impulse():
    samples = np.zeros(100)
    samples[50] = 1.0
    root = np.sqrt(1 - 0.05**2)
    pseudo_velocity = G * 0.001 * np.exp(-0.05 / root * np.arccos(0.05))  # the same at every period
    assert intensity_measures(Record(samples, 0.001)).housner == pytest.approx(2.4 * pseudo_velocity, rel=1e-3)
