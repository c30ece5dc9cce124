"""One damped layer on an elastic half-space (Kramer 1996, chapter 7), and bare rock."""

import math

import numpy as np
import pytest

from rslkit.response import propagate
from rslkit.soil.profile import Layer, Profile
from tests.response.cases import burst

H, SOIL_DAMPING, ROCK_DAMPING = 30.0, 0.08, 0.01
ROCK = Layer(math.inf, 900, 22, damping=ROCK_DAMPING)
ONE_LAYER = Profile((Layer(H, 250, 18, damping=SOIL_DAMPING), ROCK))
RECORD = burst()
FREQUENCIES = np.linspace(0, 25, 251)
SIZE = 1 << 14
PADDED = np.fft.rfftfreq(SIZE, RECORD.dt)
MODULI = {
    "shake91": lambda d: 1 - 2 * d**2 + 2j * d * math.sqrt(1 - d**2),
    "seed": lambda d: 1 + 2j * d,
    "kramer": lambda d: 1 - d**2 + 2j * d,
}


def closed_form(frequencies, input_motion="outcrop", modulus="shake91"):
    """The surface over the input, and the wave number in the soil."""
    soil, rock = 250 * np.sqrt(MODULI[modulus](SOIL_DAMPING)), 900 * np.sqrt(MODULI[modulus](ROCK_DAMPING))
    k = 2 * np.pi * frequencies / soil
    alpha = 18 * soil / (22 * rock) if input_motion == "outcrop" else 0
    return 1 / (np.cos(k * H) + 1j * alpha * np.sin(k * H)), k


def filtered(transfer, upsampling=1):
    return np.fft.irfft(np.fft.rfft(RECORD.acceleration, SIZE) * transfer, upsampling * SIZE) * upsampling


def assert_same_motion(record, expected):
    assert record.acceleration == pytest.approx(expected[: record.npts], abs=2e-4 * np.abs(expected).max())


@pytest.mark.parametrize("subdivide", [False, True])
@pytest.mark.parametrize("input_motion", ["outcrop", "within"])
@pytest.mark.parametrize("modulus", MODULI)
def test_surface(modulus, input_motion, subdivide):
    [response] = propagate(ONE_LAYER, [RECORD], complex_modulus=modulus, input_motion=input_motion, subdivide=subdivide)
    assert (response.converged, response.iterations) == (True, 1)
    expected = closed_form(FREQUENCIES, input_motion, modulus)[0]
    assert response.transfer_function(FREQUENCIES) == pytest.approx(expected, rel=1e-10)
    assert_same_motion(response.surface, filtered(closed_form(PADDED, input_motion, modulus)[0]))


@pytest.mark.parametrize("subdivide", [False, True])
@pytest.mark.parametrize("depth", [1.5, 12.0, 29.9])
@pytest.mark.parametrize("kind", ["outcrop", "within"])
def test_output_at_depth(kind, depth, subdivide):
    [response] = propagate(ONE_LAYER, [RECORD], output_depth=depth, output_motion=kind, subdivide=subdivide)
    surface, k = closed_form(PADDED)
    transfer = surface * (np.exp(1j * k * depth) if kind == "outcrop" else np.cos(k * depth))
    assert response.transfer_function(PADDED) == pytest.approx(transfer, abs=1e-10)
    assert_same_motion(response.output, filtered(transfer))
    assert_same_motion(response.motion_at(depth, kind == "outcrop"), filtered(transfer))
    assert_same_motion(response.surface, filtered(surface))


@pytest.mark.parametrize("kind", ["outcrop", "within"])
def test_the_input_is_found_again_at_the_top_of_the_half_space(kind):
    [response] = propagate(ONE_LAYER, [RECORD], input_motion=kind, output_depth=H, output_motion=kind)
    assert response.output.acceleration[: RECORD.npts] == pytest.approx(RECORD.acceleration, abs=1e-12)


def test_strain_and_pga_profiles():
    [response] = propagate(ONE_LAYER, [RECORD])
    surface, k = closed_form(np.maximum(PADDED, 1e-9))
    displacement = surface * 9.81 / -((2 * np.pi * np.maximum(PADDED, 1e-9)) ** 2)
    middles = response.sublayers.top + response.sublayers.thickness / 2
    strains = [np.abs(filtered(-k * np.sin(k * z) * displacement, 16)).max() for z in middles]
    assert response.sublayers.max_strain == pytest.approx(strains, rel=2e-4)
    assert response.max_strain == pytest.approx([max(strains)], rel=2e-4)
    depths, pga = response.pga_profile()
    assert depths == pytest.approx(np.linspace(0, H, 16))
    assert pga == pytest.approx([np.abs(filtered(surface * np.cos(k * z))).max() for z in depths], rel=2e-4)


def test_a_lightly_damped_column_does_not_wrap_round():
    ringing = Profile((Layer(60, 150, 18, damping=0.002), Layer(math.inf, 2500, 25, damping=0.0)))
    [response] = propagate(ringing, [RECORD])
    before_the_waves_arrive = response.surface.acceleration[: int(0.35 / RECORD.dt)]
    assert response.converged
    assert np.abs(before_the_waves_arrive).max() < 1e-3 * response.surface.pga


@pytest.mark.parametrize("input_motion", ["outcrop", "within"])
def test_bare_rock_gives_back_the_record(input_motion):
    [response] = propagate(Profile((ROCK,)), [RECORD], input_motion=input_motion)
    assert response.reliable
    assert response.max_strain.size == 0
    assert response.surface.acceleration[: RECORD.npts] == pytest.approx(RECORD.acceleration, abs=1e-12)
    assert np.concatenate(response.pga_profile()) == pytest.approx([0, RECORD.pga], rel=1e-5)


@pytest.mark.parametrize("subdivide", [False, True])
def test_600_m_of_soft_soil_at_2000_samples_a_second(subdivide):
    """The closed form, written with decaying exponentials; its cosine would overflow."""
    record = burst(dt=0.0005, duration=4)
    deep = Profile((Layer(600, 200, 18, damping=0.2), ROCK))
    [response] = propagate(deep, [record], subdivide=subdivide)
    soil, rock = 200 * np.sqrt(MODULI["shake91"](0.2)), 900 * np.sqrt(MODULI["shake91"](ROCK_DAMPING))
    size = response.surface.npts
    delay = np.exp(-2j * np.pi * np.fft.rfftfreq(size, record.dt) * 600 / soil)
    alpha = 18 * soil / (22 * rock)
    expected = np.fft.irfft(np.fft.rfft(record.acceleration, size) * 2 * delay / (1 + alpha + (1 - alpha) * delay**2))
    assert response.converged
    assert np.abs(response.surface.acceleration - expected).max() < 1e-3 * np.abs(expected).max()
    assert np.isfinite(response.sublayers.max_strain).all()
    assert np.isfinite(response.transfer_function([0, 1, 1000])).all()
