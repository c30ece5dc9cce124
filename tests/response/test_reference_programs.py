"""Results of SHAKE91, DEEPSOIL, NRATTLE and Strata."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import signal

from rslkit.motions.record import Record
from rslkit.response import propagate
from tests.response import cases
from tests.response.cases import column

CONVERGED_IN_STRATA = ("B-BAG270", "TCU076-E")  # it stopped the others at 2 % or 15 iterations


@pytest.fixture(scope="module")
def shake91(outside_data):
    folder = outside_data / "site_response" / "shake91_diam"
    record = cases.motion(folder / "motion.csv")
    [response] = propagate(cases.profile(folder), [record], strain_ratio=0.5, subdivide=False)
    assert response.reliable
    return folder, response


def test_shake91_strains_and_properties(shake91):
    folder, response = shake91
    layers = folder / "expected_layers.csv"
    assert 100 * response.max_strain == pytest.approx(column(layers, "max_strain_pct"), rel=2e-3)
    assert response.sublayers.modulus_ratio == pytest.approx(column(layers, "modulus_ratio"), rel=2e-3)
    assert 100 * response.sublayers.damping == pytest.approx(column(layers, "damping_pct"), abs=0.06)  # one decimal


def test_shake91_pga_at_every_depth(shake91):
    folder, response = shake91
    expected = cases.rows(folder / "expected_pga.csv")
    pga = [float(row["pga_g"]) for row in expected]
    at_depth = [response.motion_at(float(row["depth_m"]), row["wave_field"] == "outcrop").pga for row in expected]
    assert at_depth == pytest.approx(pga, rel=2e-3)
    assert response.pga_profile()[1] == pytest.approx(pga[:-1], rel=2e-3)


def test_shake91_surface_motion_and_transfer_function(shake91):
    folder, response = shake91
    series = column(folder / "expected_surface.csv", "accel_g")[:1900]
    assert response.surface.acceleration[:1900] == pytest.approx(series, abs=2e-3 * np.abs(series).max())
    transfer = folder / "expected_transfer.csv"
    amplitude = np.abs(response.transfer_function(column(transfer, "freq_hz")))
    assert amplitude == pytest.approx(column(transfer, "amplitude"), rel=2e-3)


def test_shake2000_spectrum_of_our_surface_motion(shake91):
    """By SHAKE's own definition: absolute acceleration, straight lines between the samples, peaks at the samples."""
    folder, response = shake91
    periods, expected = np.loadtxt(folder / "expected_spectrum_shake2000.csv", delimiter=",", skiprows=1, unpack=True)
    chosen = (periods >= 0.3) & (periods <= 4)
    peaks = []
    for omega in 2 * np.pi / periods[chosen]:
        oscillator = [0.1 * omega, omega**2], [1, 0.1 * omega, omega**2]
        [taps], poles, _ = signal.cont2discrete(oscillator, response.surface.dt, "foh")
        peaks.append(np.abs(signal.lfilter(taps, poles, response.surface.acceleration)).max())
    assert peaks == pytest.approx(expected[chosen], rel=0.01)


@pytest.mark.parametrize("case", ["deepsoil_ex2a_undamped", "deepsoil_ex4_damped"])
def test_deepsoil(outside_data, case):
    folder = outside_data / "site_response" / case
    record = cases.motion(folder / "motion.csv")
    [response] = propagate(cases.profile(folder), [record], complex_modulus="seed", subdivide=False)
    series, spectrum = folder / "expected_surface.csv", folder / "expected_spectrum.csv"
    expected = column(series, "accel_g")
    assert response.converged
    assert response.surface.acceleration[: expected.size] == pytest.approx(expected, abs=1e-3 * np.abs(expected).max())
    assert 100 * response.max_strain == pytest.approx([np.abs(column(series, "strain_pct_at_10m")).max()], rel=1e-3)
    assert response.surface.spectrum(column(spectrum, "period_s")) == pytest.approx(column(spectrum, "psa_g"), rel=0.01)


def test_nrattle_on_400_undamped_layers(outside_data):
    folder = outside_data / "site_response" / "nrattle_400_layers"
    [response] = propagate(cases.profile(folder), [Record(np.array([0, 0.1, -0.1, 0]), 0.02)], subdivide=False)
    transfer = folder / "expected_transfer.csv"
    amplitude = np.abs(response.transfer_function(column(transfer, "freq_hz")))
    assert amplitude == pytest.approx(column(transfer, "amplitude"), rel=1e-4)


@pytest.fixture(scope="module")
def strata(outside_data):
    folder = outside_data / "site_response" / "strata_ex02_eql"
    records = cases.motions(folder)
    names = [record.info.file for record in records]
    responses = propagate(cases.profile(folder), records, complex_modulus="kramer", subdivide=False)
    assert all(response.converged for response in responses)
    return SimpleNamespace(
        records=records,
        responses=responses,
        converged=[names.index(name) for name in CONVERGED_IN_STRATA],
        pga={row["record"]: float(row["surface_pga_g"]) for row in cases.rows(folder / "expected_pga.csv")},
        periods=column(folder / "expected_spectrum.csv", "period_s"),
        spectra=np.array([column(folder / "expected_spectrum.csv", name) for name in names]),
    )


def test_strata_pga(strata):
    for index in strata.converged:
        expected = strata.pga[strata.records[index].info.file]
        assert strata.responses[index].surface.pga == pytest.approx(expected, rel=0.02)


def test_strata_spectra_at_the_periods_that_it_does_not_wrap_round(strata):
    ours = np.array([response.surface.spectrum(strata.periods) for response in strata.responses])
    chosen = strata.periods <= 4
    assert ours.mean(axis=0)[chosen] == pytest.approx(strata.spectra.mean(axis=0)[chosen], rel=0.02)
    chosen = np.ix_(strata.converged, strata.periods <= 1)
    assert ours[chosen] == pytest.approx(strata.spectra[chosen], rel=0.02)


def test_strata_spectra_at_all_periods_when_wrapped_round_as_it_does(strata):
    """Strata pads to the next power of two only, so its slow oscillators meet their own tails."""
    ours = []
    for record, response in zip(strata.records, strata.responses, strict=True):
        size = 1 << (record.npts - 1).bit_length()
        frequencies = np.fft.rfftfreq(size, record.dt)
        surface = np.fft.rfft(record.acceleration, size) * response.transfer_function(frequencies)
        beta = strata.periods[:, None] * frequencies
        factor = int(np.ceil(record.dt / 0.005))
        ours.append(np.abs(np.fft.irfft(surface / (1 - beta**2 + 0.1j * beta), factor * size)).max(axis=1) * factor)
    assert np.mean(ours, axis=0) == pytest.approx(strata.spectra.mean(axis=0), rel=0.02)
    assert np.array(ours)[strata.converged] == pytest.approx(strata.spectra[strata.converged], rel=0.02)
