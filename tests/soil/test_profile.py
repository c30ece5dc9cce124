import math

import pytest

from rslkit.errors import InputError
from rslkit.soil.catalogue import find_curve
from rslkit.soil.profile import Layer, Profile, effective_stress, half_space_damping
from tests.reference import printed

ROCK = Layer(math.inf, 800, 22)
FERMO = (Layer(4, 180, 19), Layer(8, 360, 20), Layer(40, 420, 20), Layer(60, 650, 20), ROCK)


def test_effective_stresses_match_the_fermo_report():
    expected = [float(row["vertical_stress_printed_kPa"]) for row in printed("fermo", "soil_profile")]
    assert Profile(FERMO, water_table=4).effective_stresses == pytest.approx(expected, rel=1e-3)


def test_dry_ground_has_the_total_stress():
    assert effective_stress(Profile(FERMO), [0, 4, 6, 113]) == pytest.approx([0, 76, 116, 2258])


def test_depths_and_quarter_wave_frequency():
    profile = Profile((Layer(10, 100, 18), Layer(30, 300, 19), Layer(20, 850, 21), ROCK))
    assert profile.tops.tolist() == [0, 10, 40, 60]
    assert profile.bedrock_depth == 40
    assert profile.quarter_wave_frequency == pytest.approx(1 / (4 * 0.2))
    assert Profile((ROCK,)).quarter_wave_frequency is None
    assert Profile((Layer(math.inf, 500, 20),)).bedrock_depth is None


@pytest.mark.parametrize(
    ("curve", "damping", "expected"),
    [(None, None, 0.01), (None, 0.0, 0.0), ("Idriss sand", None, 0.0024), ("Idriss sand", 0.02, 0.02)],
)
def test_half_space_damping(curve, damping, expected):
    assert half_space_damping(Profile((Layer(math.inf, 800, 22, curve and find_curve(curve), damping),))) == expected


@pytest.mark.parametrize(
    ("layers", "cause"),
    [
        ((), "semispazio"),
        (FERMO[:-1], "semispazio"),
        ((ROCK, ROCK), "strato 1: lo spessore"),
        ((FERMO[0], Layer(3, math.nan, 19), ROCK), "strato 2: Vs"),
        ((Layer(3, 200, 0), ROCK), "peso di volume"),
        ((Layer(3, 200, 19, damping=5), ROCK), "smorzamento"),
        ((Layer(3, 200, 19, "Idriss sand"), ROCK), "non è una curva"),
    ],
)
def test_bad_layers_are_refused(layers, cause):
    with pytest.raises(InputError, match=cause):
        Profile(layers)


def test_a_water_table_above_the_ground_is_refused():
    with pytest.raises(InputError, match="falda"):
        Profile(FERMO, water_table=-1)
