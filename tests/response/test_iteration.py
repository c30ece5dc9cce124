"""The fast iteration ends where the plain one does."""

import math

import numpy as np
import pytest

from rslkit.readers.records import read_record
from rslkit.response import propagate
from rslkit.soil.catalogue import find_curve
from rslkit.soil.profile import Layer, Profile
from tests.reference import printed
from tests.response import cases, textbook

PERIODS = np.geomspace(0.01, 4, 28)
ROCK = Layer(math.inf, 800, 22, damping=0.01)
SOFT = Profile((*[Layer(2, vs, 18, find_curve("Vucetic Dobry PI 15")) for vs in (180, 150, 150, 220, 300)], ROCK))


def assert_as_textbook(response, profile, record, strain_ratio):
    surface, strains = textbook.solve(profile, record, strain_ratio)
    assert response.converged
    expected = textbook.spectrum(surface[: response.surface.npts + 2000], record.dt, PERIODS)
    assert response.surface.spectrum(PERIODS) == pytest.approx(expected, rel=5e-3)
    assert response.max_strain == pytest.approx(strains, rel=5e-3)


def test_fermo_matches_a_padded_upsampled_and_converged_run(outside_data):
    folder = outside_data / "site_response" / "fermo_benchmark"
    profile, records = cases.profile(folder), cases.motions(folder)
    responses = propagate(profile, records, strain_ratio=0.5)
    assert len(responses) == 7
    for record, response in zip(records, responses, strict=True):
        assert_as_textbook(response, profile, record, 0.5)


@pytest.mark.parametrize("pga", [0.05, 0.4])
def test_a_soft_inversion_matches_a_padded_upsampled_and_converged_run(pga):
    record = cases.burst(pga)
    [response] = propagate(SOFT, [record], subdivide=False)
    assert_as_textbook(response, SOFT, record, 0.65)


@pytest.mark.parametrize("tolerance", [1e-2, 1e-4, 1e-9])
def test_final_properties_are_those_of_the_curves_at_the_final_strains(tolerance):
    [response] = propagate(SOFT, [cases.burst(0.3)], strain_ratio=0.6, tolerance=tolerance)
    curve, final = SOFT.layers[0].curve, response.sublayers
    assert response.converged
    assert final.modulus_ratio.min() < 0.5
    assert final.modulus_ratio == pytest.approx(curve.modulus_at(0.6 * final.max_strain), rel=tolerance)
    assert final.damping == pytest.approx(curve.damping_at(0.6 * final.max_strain), rel=tolerance)
    assert final.vs == pytest.approx(np.array([180, 150, 150, 220, 300])[final.layer] * np.sqrt(final.modulus_ratio))


@pytest.mark.parametrize("limit", [1, 2, 5])
def test_too_few_iterations_are_reported(limit):
    [response] = propagate(SOFT, [cases.burst(0.3)], max_iterations=limit)
    assert (response.converged, response.reliable, response.iterations) == (False, False, limit)
    assert response.error > 1e-4


def test_a_column_that_never_comes_to_rest_is_reported():
    bell = Profile((Layer(30, 200, 18, damping=0.0), Layer(math.inf, 1e7, 25, damping=0.0)))
    [response] = propagate(bell, [cases.burst(dt=0.02)], subdivide=False)
    assert not response.converged


@pytest.fixture(scope="module")
def pool(outside_data):
    folder = outside_data / "records" / "pool"
    return [
        read_record(folder / row["file"], **({"units": "g", "dt": float(row["dt"])} if "1col" in row["file"] else {}))
        for row in cases.rows(folder / "index.csv")
    ]


@pytest.mark.parametrize(
    "curves",
    [
        ("Idriss clay", "Idriss sand", "EPRI 50-120 ft"),
        ("Vucetic Dobry PI 15", "Vucetic Dobry PI 0", "EPRI 50-120 ft"),
        ("Darendeli PI 15", "Darendeli PI 0", "Menq Cu 10 D50 5"),
    ],
)
def test_every_real_record_converges_on_castelnovo_at_slc(pool, curves):
    """The report does not tabulate its curves: these are stand-ins."""
    *soil, rock = [row for row in printed("castelnovo", "soil_profile") if float(row["thickness_m"])]
    upper, middle, lower = map(find_curve, curves)
    layers = [
        Layer(float(row["thickness_m"]), float(row["Vs_m_s"]), float(row["unit_weight_kN_m3"]), curve)
        for row, curve in zip([*soil, rock], [upper, upper, middle, lower, lower, lower, None], strict=True)
    ]
    responses = propagate(Profile(layers), [record.scaled(0.229 / record.pga) for record in pool], max_iterations=200)
    assert len(responses) == 111
    assert [response.surface.info.file for response in responses if not response.converged] == []
