"""A section under one loading, ready to solve surfaces that slide towards -x."""

from collections.abc import Sequence

import numpy as np

from rslkit.slope import trials
from rslkit.slope.equilibrium import set_shape
from rslkit.slope.lines import TOLERANCE, as_line
from rslkit.slope.section import Section
from rslkit.slope.slicing import cut_slices, slice_table
from rslkit.slope.strips import cut_strips
from rslkit.slope.surfaces import CHORDS, METHODS, SOLVED, Method, Search, Slice, Slip, Surface
from rslkit.units import Array

_RESULTS = trials.ENTRY + 1


class Solver:
    """Each result is a row, whose columns `trials` names."""

    def __init__(self, section: Section, method: Method) -> None:
        self.section = section
        self.strips = cut_strips(section)
        self._method = METHODS.index(method)
        self._slices = slice_table(self.strips, CHORDS + 1)

    def solve(self, surface: Surface, kh: float, kv: float) -> Array:
        count = len(surface.points)
        points = np.array([*surface.points, surface.centre or surface.points[-1]], dtype=float)
        slices = self._slices if count <= CHORDS + 1 else slice_table(self.strips, count)
        result = np.zeros(_RESULTS)
        loading = self._method, float(kh), float(kv)
        trials.try_one(self.strips, points, count, bool(surface.centre), TOLERANCE, 0.0, *loading, slices, result)
        return result

    def slices(self, surface: Surface) -> tuple[Slice, ...]:
        table = slice_table(self.strips, len(surface.points))
        count, _ = cut_slices(self.strips, np.array(surface.points, dtype=float), len(surface.points), TOLERANCE, table)
        set_shape(table, count, self._method)
        return tuple(Slice(*row) for row in table[:count].tolist())

    def solve_trials(self, genes: Array, search: Search, kh: float, kv: float) -> Array:
        results = np.zeros((len(genes), _RESULTS))
        rules = float(search.min_segment), float(search.min_depth)
        loading = self._method, float(kh), float(kv)
        trials.try_all(self.strips, genes, *rules, *loading, trials.trial_points(), self._slices, results)
        return results

    def surface_of(self, genes: Array, search: Search) -> Surface:
        points = trials.trial_points()
        count = trials.trace(self.strips.ground, genes, float(search.min_segment), points)
        return Surface(as_line(points[:count]), as_line(points[-1:])[0] if len(genes) == trials.CIRCLE_GENES else None)


def slip_of(surface: Surface, result: Array) -> Slip | None:
    if result[trials.OUTCOME] != SOLVED:
        return None
    fs, kv, scale, depth, weight, pile_force = result[trials.FS : trials.EXIT].tolist()
    return Slip(surface, fs, kv, scale, depth, weight, pile_force, leftwards=True)


def outcomes(results: Sequence[Array] | Array) -> list[int]:
    """How many results have each outcome, in the order of `Tally`."""
    return np.bincount(np.reshape(results, (-1, _RESULTS))[:, trials.OUTCOME].astype(int), minlength=4).tolist()
