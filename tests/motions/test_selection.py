import re
import tomllib
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from rslkit.errors import InputError
from rslkit.motions.compatibility import fit_of, period_grid
from rslkit.motions.criteria import Criteria
from rslkit.motions.exact import solve
from rslkit.motions.screening import screen
from rslkit.motions.selection import best_set, select
from tests.motions.made_up import TARGET, candidate, rough_candidates

GRID = period_grid((0.15, 2.0))
SEVEN = [candidate(number) for number in range(7)]


def ratios(candidates):
    return np.array([np.interp(GRID, c.periods, c.spectrum) * TARGET.anchor / c.pga for c in candidates]) / TARGET(GRID)


def relaxations(selection):
    """The single changes that the explanation names."""
    named = re.search(r"di queste modifiche: (.*?)\.(?: |$)", selection.explanation)
    return [line.partition(" (")[0] for line in named[1].split("; ")] if named else []


def relaxed(criteria, line):
    return replace(criteria, **{k: tuple(v) if isinstance(v, list) else v for k, v in tomllib.loads(line).items()})


@pytest.mark.parametrize("seed", range(8))
def test_search_and_integer_program_agree_with_trying_every_set(seed):
    candidates, criteria = rough_candidates(13, seed, roughness=0.22), Criteria()
    means = ratios(candidates)[np.array(list(combinations(range(13), 7)))].mean(axis=1)
    exists = bool(((means.min(axis=1) >= 0.9) & (means.max(axis=1) <= 1.3)).any())
    verdict = solve(screen(candidates, TARGET, criteria), criteria, np.arange(13))
    assert (best_set(candidates, TARGET, criteria) is not None) == exists
    assert (verdict.members is not None, verdict.impossible) == (exists, not exists)


def test_alternatives_are_distinct_compatible_ranked_and_repeatable():
    candidates, criteria = rough_candidates(40, 1), Criteria(alternatives=4)
    selection = select(candidates, TARGET, criteria)
    choices = [selection.best, *selection.alternatives]
    assert len({choice.files for choice in choices}) == 5
    assert [choice.score for choice in choices] == sorted(choice.score for choice in choices)
    for choice in choices:
        mean = ratios(choice.candidates).mean(axis=0)
        assert 0.9 <= mean.min() <= mean.max() <= 1.3
        assert choice.fit.deviation == pytest.approx(np.sqrt(np.mean((mean - 1) ** 2)))
    assert select(candidates[::-1], TARGET, criteria).best.files == selection.best.files


@pytest.mark.parametrize(("rule", "factor"), [("pga", 1 / 0.9), ("spectrum", 1 / (0.9 * 1.2)), ("none", 1)])
def test_scaling_rules(rule, factor):
    candidates = [candidate(number, shape=1.2, strength=0.9) for number in range(7)]
    assert best_set(candidates, TARGET, Criteria(scaling=rule)).scales == pytest.approx([factor] * 7)


def test_cap_on_the_mean_factor_gives_up_the_better_fit():
    candidates = [candidate(n, strength=0.4) for n in range(7)] + [candidate(n, shape=1.25) for n in range(7, 14)]
    assert np.mean(best_set(candidates, TARGET, Criteria()).scales) > 1.5
    assert np.mean(best_set(candidates, TARGET, Criteria(mean_scale_limit=1.5)).scales) <= 1.5


def test_kept_records_pass_the_filters_and_excluded_ones_never_enter():
    candidates = [*SEVEN, candidate(7, station="AQK"), candidate(8, shape=1.5, ground_class="C", file="dir/Far.asc")]
    files = best_set(candidates, TARGET, Criteria(keep=("far.asc",), exclude=("aqk", "r00"))).files
    assert files == ("dir/Far.asc", "r01", "r02", "r03", "r04", "r05", "r06")


@pytest.mark.parametrize("key", ["keep", "exclude"])
def test_a_mistyped_name_is_refused_with_the_nearest(key):
    with pytest.raises(InputError, match="Forse «r03»"):
        select(SEVEN, TARGET, Criteria(**{key: ("r03x",)}))


def test_a_record_with_a_warning_yields_to_a_clean_one():
    doubtful = replace(candidate(7, file="a"), warnings=("non corretta",))
    assert "a" not in best_set([doubtful, *SEVEN], TARGET, Criteria()).files


def test_one_earthquake_under_two_identifiers_counts_once():
    twins = [candidate(n, date="2009-04-06", time=time) for n, time in ((7, "01:32:39"), (8, "01:32:40"))]
    assert "Gli eventi distinti (6)" in select(SEVEN[:5] + twins, TARGET, Criteria()).explanation


@pytest.mark.parametrize(
    ("seventh", "criteria", "line"),
    [
        ({"ground_class": "B*"}, {}, 'classes = ["A", "B"]'),
        ({"magnitude": 6.9}, {"magnitude": (5.5, 6.5)}, "magnitude = [5.0, 7.0]"),
        ({"distance": 50}, {"distance": (0, 30)}, "distance = [0, 55]"),
        ({"strength": 0.12}, {"scale_limits": (0.2, 5)}, "scale_limits = [0.1, 10]"),
        ({"event_id": "e0"}, {}, "one_per_event = false"),
        ({}, {"exclude": ("r06",)}, "exclude = []"),
        ({"shape": 3.47}, {}, "tolerance = [0.1, 0.36]"),  # the mean is 1.353 times the target
    ],
)
def test_each_relaxation_named_gives_a_set(seventh, criteria, line):
    candidates, criteria = [*SEVEN[:6], candidate(6, **seventh)], Criteria(**criteria)
    selection = select(candidates, TARGET, criteria)
    assert selection.best is None
    assert line in relaxations(selection)
    for relaxation in relaxations(selection):
        assert best_set(candidates, TARGET, relaxed(criteria, relaxation)) is not None


def test_the_nearest_set_says_where_it_fails():
    periods = SEVEN[0].periods
    selection = select([candidate(n, np.where(periods > 1.605, 0.8, 1)) for n in range(9)], TARGET, Criteria())
    assert selection.nearest.fit.failing == ((1.61, 2.0),)
    assert selection.explanation.startswith("Non esiste un gruppo")
    assert "T = 1,61-2,00 s" in selection.explanation
    assert "periods = [0.15, 1.5]" in relaxations(selection)


def test_two_filters_that_must_widen_together_are_named_together():
    candidates = [*SEVEN[:6], candidate(6, ground_class="B", distance=35)]
    selection = select(candidates, TARGET, Criteria(distance=(0, 30), magnitude=(5, 7)))
    assert relaxations(selection) == []
    assert 'insieme, in [motions]: classes = ["A", "B"], distance = [0, 40].' in selection.explanation


def test_missing_metadata_and_an_empty_library_are_explained():
    assert "index.csv" in select([candidate(n, ground_class="") for n in range(7)], TARGET, Criteria()).explanation
    assert "0 su 0" in select([], TARGET, Criteria()).explanation


def test_the_band_includes_its_edges():
    fit = fit_of(np.arange(5.0), np.array([0.9, 1.3, 1.301, 1.0, 0.899]), (0.1, 0.3))
    assert fit.failing == ((2, 2), (4, 4))


@pytest.mark.parametrize(
    "wrong", [{"classes": ("F",)}, {"periods": (2, 1)}, {"tolerance": (10, 30)}, {"count": 0}, {"magnitude": (7, 5)}]
)
def test_impossible_criteria_name_their_key(wrong):
    with pytest.raises(InputError, match=f"motions.{next(iter(wrong))}"):
        Criteria(**wrong)
