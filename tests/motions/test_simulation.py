import math

import numpy as np
import pytest

from rslkit.errors import InputError
from rslkit.motions import sabetta_pugliese
from rslkit.motions.compatibility import compatibility
from rslkit.motions.intensity import velocity
from rslkit.motions.simulation import simulate_set
from tests.motions.made_up import TARGET, rock_spectrum

DT = 0.005


def signals(magnitude, distance, count):
    times = np.arange(2 * round(sabetta_pugliese.length(magnitude, distance) / DT / 2)) * DT
    generator = np.random.default_rng(0)
    return np.array([sabetta_pugliese.signal(magnitude, distance, times, generator) for _ in range(count)])


@pytest.mark.parametrize(("magnitude", "distance"), [(5, 10), (6, 10), (6, 20)])
def test_median_pga_follows_the_attenuation_law_of_sabetta_and_pugliese(magnitude, distance):
    law = 10 ** (-1.845 + 0.363 * magnitude) / math.hypot(distance, 5.0)
    assert np.median(np.abs(signals(magnitude, distance, 40)).max(axis=1)) == pytest.approx(law, rel=0.04)


def test_mean_energy_follows_its_law():
    law = 10 ** (0.729 + 0.911 * 6 - 1.818 * math.log10(math.hypot(20, 5.3)))  # cm²/s³
    assert ((signals(6, 20, 40) * 981) ** 2).sum(axis=1).mean() * DT == pytest.approx(law, rel=0.05)


@pytest.mark.parametrize(
    ("target", "magnitude", "distance"),
    [(TARGET, 5.5, 10), (rock_spectrum(0.03, 2.7, 0.2), 4.0, 0), (rock_spectrum(0.4, 2.3, 0.5), 7.5, 150)],
)
def test_a_simulated_set_is_compatible_and_ends_at_rest(target, magnitude, distance):
    records = simulate_set(target, magnitude, distance)
    assert compatibility(records, target).compatible
    assert [record.pga for record in records] == pytest.approx([target.anchor] * 7, rel=0.05)
    assert [velocity(record)[-1] for record in records] == pytest.approx([0] * 7, abs=1e-9)


def test_the_seed_fixes_the_signals():
    first, again, other = (simulate_set(TARGET, 6, 20, count=2, seed=seed)[0].acceleration for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert abs(np.corrcoef(first, other)[0, 1]) < 0.4


@pytest.mark.parametrize(("magnitude", "distance"), [(12, 10), (6, -1), (math.nan, 10)])
def test_an_impossible_scenario_is_refused(magnitude, distance):
    with pytest.raises(InputError, match="non si simula"):
        simulate_set(TARGET, magnitude, distance)
