"""Selection among real records, against the sets that an independent integer program found or ruled out."""

import re

import numpy as np
import pytest

from rslkit.motions.compatibility import compatibility
from rslkit.motions.criteria import Criteria
from rslkit.motions.selection import best_set, select
from rslkit.readers.library import read_library
from tests.motions.made_up import TARGET, rock_spectrum
from tests.reference import printed

RULES = {
    "unscaled": {"scaling": "none"},
    "PGA-scaled, SF 0.5-2": {"scale_limits": (0.5, 2)},
    "PGA-scaled, SF 0.2-5": {"scale_limits": (0.2, 5)},
    "log-mean-scaled, SF 0.5-2": {"scaling": "spectrum", "scale_limits": (0.5, 2)},
}
SUBSETS = {
    "all (111)": lambda info: True,
    "Italy only (83)": lambda info: not re.search(r"Turkey|TK\.|Greece|Yugo|Monten", info.event + info.file),
    "ESM files only (33)": lambda info: info.file.startswith("esm/"),
    "class A/A* only (8)": lambda info: info.ground_class.startswith("A"),
}


@pytest.fixture(scope="module")
def pool(outside_data):
    return read_library(outside_data / "records" / "pool")


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("subset", SUBSETS)
def test_known_sets_are_found_and_impossible_ones_explained(outside_data, pool, subset, rule):
    known = (outside_data / "records" / "pool" / "SELECTION.md").read_text(encoding="utf-8")
    deviation = re.search(rf"{re.escape(f'{subset}, {rule}')}: (?:.*dm=([\d.]+))?", known)[1]
    candidates = [one for one in pool.candidates if SUBSETS[subset](one.info)]
    assert f"({len(candidates)})" in subset
    selection = select(candidates, TARGET, Criteria(classes=(), **RULES[rule]))
    if deviation:
        assert selection.best.fit.deviation <= float(deviation)
        assert len({one.info.event_id for one in selection.best.candidates}) == 7
    else:
        assert selection.best is None
        assert re.match("Non esiste|Gli eventi distinti|Le registrazioni ammesse non", selection.explanation)


@pytest.mark.parametrize("state", range(4))
@pytest.mark.parametrize("site", ["fermo", "castelnovo"])
def test_reference_sites_get_sets_whose_samples_are_compatible(pool, site, state):
    row = printed(site, "limit_states")[state]
    target = rock_spectrum(float(row["ag_g"]), float(row["F0"]), float(row["Tc_star_s"]))
    best = best_set(pool.candidates, target, Criteria(classes=("A", "B"), magnitude=(4.5, 7.5), distance=(0, 80)))
    records = [pool.record(file).scaled(scale) for file, scale in zip(best.files, best.scales, strict=True)]
    assert compatibility(records, target).compatible
    np.testing.assert_allclose([record.pga for record in records], target.anchor)
