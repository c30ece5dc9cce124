"""A target, and made-up candidates and signals for the tests that need no real record."""

import numpy as np

from rslkit.hazard.parameters import Hazard
from rslkit.motions.criteria import CANDIDATE_PERIODS, Candidate
from rslkit.motions.record import RecordInfo
from rslkit.ntc.spectra import horizontal, site_coefficients


def rock_spectrum(ag=0.20, f0=2.5, tc_star=0.33):
    return horizontal(site_coefficients(Hazard(475, ag, f0, tc_star), "A"))


TARGET = rock_spectrum()


def candidate(number, shape=1.0, strength=1.0, **info):
    """Scaled to the target's PGA, by 1 / `strength`, its spectrum is `shape` times the target."""
    known = {"file": f"r{number:02}", "event_id": f"e{number}", "magnitude": 6.0, "distance": 20.0, "ground_class": "A"}
    spectrum = strength * shape * TARGET(CANDIDATE_PERIODS)
    return Candidate(RecordInfo(**known | info), strength * TARGET.anchor, CANDIDATE_PERIODS, spectrum)


def rough_candidates(count, seed, roughness=0.25):
    generator = np.random.default_rng(seed)
    waves = np.sin(np.arange(1, 6)[:, None] * np.log(CANDIDATE_PERIODS + 0.05))
    return [
        candidate(number, np.exp(generator.normal(0, roughness, 5) @ waves), generator.uniform(0.3, 3))
        for number in range(count)
    ]


def burst(seed=0, count=400, pga=0.2):
    """Noise of zero mean under a bell, in g."""
    values = np.random.default_rng(seed).normal(size=count) * np.hanning(count + 2)[1:-1]
    values -= values.mean()
    return values * pga / np.abs(values).max()
