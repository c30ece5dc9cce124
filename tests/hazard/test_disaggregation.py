import numpy as np
import pytest

from rslkit.errors import InputError
from rslkit.hazard.disaggregation import Disaggregation
from tests.ntc.cases import STATES, row_of
from tests.reference import printed


def matrix(site, state, **stated):
    weights = [[float(text) for text in list(row.values())[2:]] for row in printed(site, f"disaggregation_{state}")]
    return Disaggregation(np.arange(3.5, 9.1, 0.5), np.arange(0, 201, 10), weights, **stated)


@pytest.mark.parametrize(
    ("site", "table", "state"),
    [("scandale", "limit_states", state) for state in STATES]
    + [("fermo", "disaggregation_means", state) for state in STATES[:3]],
)
def test_means_match_the_reports(site, table, state):
    row, (magnitude, distance) = row_of(site, table, state), matrix(site, state).mean
    assert magnitude == pytest.approx(row["M_mean"], abs=0.015)
    assert distance == pytest.approx(row["R_mean_km"], abs=0.7)


@pytest.mark.parametrize("state", STATES)
def test_windows_match_scandale(state):
    row = row_of("scandale", "limit_states", state)
    assert matrix("scandale", state).window == ((row["M_min"], row["M_max"]), (row["R_min_km"], row["R_max_km"]))


def test_mode_is_the_largest_cell_and_the_stronger_of_a_tie():
    assert matrix("fermo", "SLO").mode == (4.75, 15, 10.9)
    assert matrix("scandale", "SLC").mode == (5.75, 5, 21.3)


def test_stated_mean_is_preferred():
    found = matrix("fermo", "SLV", stated_mean=(5.18, 9.66))
    assert found.mean == (5.18, 9.66) != found.computed_mean


def test_return_period_from_probability_and_exposure():
    assert round(matrix("fermo", "SLV", probability=0.1, exposure=50).return_period) == 475
    assert matrix("fermo", "SLV", probability=0.1).return_period is None


def test_a_diffuse_hazard_still_has_a_window():
    weights = np.zeros((20, 11))
    weights[2:, 2:6] = 100 / 72
    assert Disaggregation(np.arange(3.5, 9.1, 0.5), np.arange(0, 201, 10), weights).window == ((4.5, 6.5), (20, 200))


@pytest.mark.parametrize(
    ("edges", "weights"),
    [([4, 5, 6], [[0, 0]]), ([4, 5, 6], [[-1, 101]]), ([4, 5, 6], [[100]]), ([6, 5, 4], [[50, 50]])],
)
def test_what_is_no_matrix_is_refused(edges, weights):
    with pytest.raises(InputError, match=r"^matrice\.txt"):
        Disaggregation(edges, [0, 10], weights, file="matrice.txt")
