import math
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest

from rslkit.errors import InputError
from rslkit.motions.record import Record
from rslkit.response import propagate
from rslkit.response.strain_ratio import strain_ratio_from_magnitude
from rslkit.soil.catalogue import find_curve
from rslkit.soil.curves import Curve, Darendeli
from rslkit.soil.profile import Layer, Profile
from rslkit.study.motions import PERIODS
from rslkit.study.propagation import run
from tests.response.cases import burst

CLAY = find_curve("Vucetic Dobry PI 30")
ROCK = Layer(math.inf, 800, 22)
PROFILE = Profile((Layer(4, 180, 19, CLAY), Layer(8, 360, 20, CLAY), Layer(3, 500, 21, damping=0.02), ROCK))
RECORD = burst()


def python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=True).stdout


def test_sublayers_are_at_most_a_fifth_of_the_wavelength_at_25_hz():
    [response] = propagate(PROFILE, [RECORD])
    assert response.sublayers.thickness == pytest.approx([4 / 3] * 3 + [8 / 3] * 3 + [3])
    assert response.sublayers.layer.tolist() == [0, 0, 0, 1, 1, 1, 2]
    strains = response.sublayers.max_strain
    assert response.max_strain.tolist() == [strains[:3].max(), strains[3:6].max(), strains[6]]


def test_a_linear_analysis_keeps_the_small_strain_properties():
    [response] = propagate(PROFILE, [RECORD], linear=True, subdivide=False)
    assert response.sublayers.modulus_ratio.tolist() == [1, 1, 1]
    assert response.sublayers.damping == pytest.approx([0.01, 0.01, 0.02])


@pytest.mark.parametrize(("water_table", "stress"), [(None, 100), (0, 100 - 5 * 9.81), (3, 100 - 2 * 9.81)])
def test_curve_models_take_the_effective_stress(water_table, stress):
    def strain(curve):
        profile = Profile((Layer(10, 200, 20, curve), ROCK), water_table)
        return propagate(profile, [RECORD], subdivide=False)[0].max_strain

    assert strain(Darendeli(15)) == pytest.approx(strain(Darendeli(15).at_stress(stress * 2 / 3)), rel=1e-6)


def test_strains_past_a_curve_hold_its_last_point_and_say_so():
    short = Curve("corta", [1e-6, 1e-5], [1, 0.8], [1e-6, 1e-5], [0, 0.04])
    [response] = propagate(Profile((Layer(10, 200, 19, short), ROCK)), [RECORD], subdivide=False)
    final = response.sublayers
    assert (final.modulus_ratio[0], final.damping[0], final.beyond_curve[0]) == (0.8, 0.04, True)
    assert not propagate(PROFILE, [RECORD])[0].sublayers.beyond_curve.any()


def test_a_strain_above_one_percent_is_not_reliable():
    [response] = propagate(Profile((Layer(20, 100, 17, find_curve("Vucetic Dobry PI 0")), ROCK)), [burst(1.0)])
    assert response.max_strain[0] > 0.01
    assert (response.converged, response.within_method, response.reliable) == (True, False, False)


def test_a_curve_without_damping_converges():
    undamped = Curve("senza", CLAY.modulus_strain, CLAY.modulus_ratio, [1e-6], [0])
    [response] = propagate(Profile((Layer(10, 300, 19, undamped), ROCK)), [RECORD])
    assert response.converged
    assert not response.sublayers.damping.any()


def test_no_shaking_gives_no_response():
    [response] = propagate(PROFILE, [Record(np.zeros(100), 0.01)])
    assert (response.converged, response.surface.pga, response.max_strain.max()) == (True, 0, 0)
    assert propagate(PROFILE, []) == []


def test_a_record_of_subnormal_numbers_strains_nothing():
    [response] = propagate(PROFILE, [RECORD.scaled(1e-315)])
    assert response.reliable
    assert response.max_strain.max() < 1e-300


def test_an_absurdly_short_time_step_is_refused():
    with pytest.raises(InputError, match="troppi campioni"):
        propagate(PROFILE, [Record(RECORD.acceleration, 1e-25)])


def test_threads_and_company_change_no_bit():
    records = [burst(0.1 + 0.05 * seed, seed=seed) for seed in range(6)]
    alone = [propagate(PROFILE, [record], workers=1)[0] for record in records]
    for one, other in zip(alone, propagate(PROFILE, records, workers=4), strict=True):
        assert np.array_equal(one.surface.acceleration, other.surface.acceleration)
        assert np.array_equal(one.sublayers.max_strain, other.sublayers.max_strain)


def test_threads_change_no_bit_of_a_study_s_spectra():
    records = [burst(0.1 + 0.05 * seed, seed=seed) for seed in range(4)]
    expected = [response.output.spectrum(PERIODS) for response in propagate(PROFILE, records, workers=1)]
    assert np.array_equal(run(PROFILE, records, {"strain_ratio": 0.65, "workers": 3}).spectra, expected)


def test_a_stored_response_is_used_without_numba(tmp_path):
    [response] = propagate(PROFILE, [RECORD])
    (tmp_path / "response").write_bytes(pickle.dumps(response))
    code = f"""
import pickle, sys, rslkit.response
response = pickle.load(open({str(tmp_path / "response")!r}, "rb"))
response.transfer_function([1]), response.motion_at(3)
print(response.pga_profile()[1][0], "numba" in sys.modules or "scipy" in sys.modules)
"""
    pga, imported = python(code).split()
    assert (float(pga), imported) == (pytest.approx(response.surface.pga, rel=1e-4), "False")


@pytest.mark.skipif(sys.platform != "linux", reason="moves the user's cache with XDG_CACHE_HOME")
def test_compiled_code_is_kept_when_the_install_cannot_be_written(tmp_path):
    (tmp_path / "loop.py").write_text("from rslkit.jit import kernel\n@kernel\ndef twice(x):\n    return 2 * x\n")
    (tmp_path / "__pycache__").touch()  # a file in the folder's place stops even an administrator
    code = f"import sys; sys.path.append({str(tmp_path)!r}); from loop import twice; "
    code += "print(twice(2), len(twice.stats.cache_hits))"
    caches = [tmp_path / "cache", tmp_path / "cache", tmp_path / "__pycache__"]
    outputs = [python(code, XDG_CACHE_HOME=str(cache), NUMBA_CACHE_DIR="").strip() for cache in caches]
    assert outputs == ["4 0", "4 1", "4 0"]


def test_a_layer_with_neither_curve_nor_damping_is_named():
    profile = Profile((PROFILE.layers[0], Layer(5, 300, 19, description="Ghiaia"), ROCK), file="strati.csv")
    with pytest.raises(InputError, match=r"strati.csv, strato 2 \(«Ghiaia»\): manca sia la curva sia lo smorzamento"):
        propagate(profile, [RECORD])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"strain_ratio": 65}, "strain_ratio"),
        ({"tolerance": 0}, "tolerance"),
        ({"tolerance": math.nan}, "tolerance"),
        ({"max_iterations": 0}, "max_iterations"),
        ({"workers": 1.5}, "workers"),
        ({"complex_modulus": "dormieux"}, "«shake91», «seed», «kramer»"),
        ({"input_motion": "affiorante"}, "«outcrop», «within»"),
        ({"output_depth": -1}, "profondità"),
        ({"output_depth": 500}, "tra 0 e 115 m"),
        ({"records": RECORD}, "elenco di accelerogrammi"),
        ({"profile": "strati.csv"}, "read_profile"),
        ({"profile": Profile((Layer(30_000, 200, 19, CLAY), ROCK))}, "5000 sottostrati"),
        ({"profile": Profile((Layer(9, 200, 19, damping=0), ROCK)), "input_motion": "within"}, "senza smorzamento"),
        ({"records": [Record(RECORD.acceleration, 1e-9)]}, "troppi campioni"),
    ],
)
def test_bad_arguments_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        propagate(**{"profile": PROFILE, "records": [RECORD]} | options)


def test_strain_ratio_from_magnitude():
    assert strain_ratio_from_magnitude(7.5) == pytest.approx(0.65)
    with pytest.raises(InputError, match="magnitudo"):
        strain_ratio_from_magnitude(0.5)
