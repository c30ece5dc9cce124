"""The search for the critical surface: a random sample, then differential evolution on separate islands.

Polylines start from circles. They evolve in plain coordinates, where a combination of surfaces that follow a straight
weak seam follows it too.
"""

import numpy as np

from rslkit.slope.lines import chainages
from rslkit.slope.section import Line
from rslkit.slope.solver import Solver, outcomes, slip_of
from rslkit.slope.surfaces import Search, Slip
from rslkit.slope.trials import CIRCLE_GENES, DEPTH, ENTRY, EXIT, FS, REJECTED
from rslkit.units import Array

_SAMPLE = 400  # on each island
_ISLANDS = 4
_MEMBERS = {"circular": 14, "polyline": 24}
_GENERATIONS = {"circular": 45, "polyline": 160}
_INNER_VERTICES = 7
_FLATTEST = 0.02  # bulge
_KEPT = 50
_APART = 0.06  # surfaces are distinct if an end, or the depth, differs by this share of the critical one's


class Searcher:
    """Searches one section for slides towards -x, remembering every trial."""

    def __init__(self, solver: Solver, search: Search, kh: float, kv: float) -> None:
        self._solver, self._search, self._loading = solver, search, (kh, kv)
        self._random = np.random.default_rng(search.seed)
        self._ground = solver.strips.ground
        self._windows = _windows(solver.section.ground, search)
        self._genes: list[Array] = []
        self._results: list[Array] = []

    def run(self) -> tuple[list[Slip], list[int]]:
        """The distinct worst surfaces, the critical one first, and the count of each outcome."""
        shape, islands = self._search.shape, _ISLANDS * self._search.effort
        members = _MEMBERS[shape]
        sample = self._circles(islands * _SAMPLE)
        if shape == "polyline":
            sample = self._polylines(sample)
        fs = self._try(sample).reshape(islands, _SAMPLE)
        best = np.argsort(fs, axis=1, kind="stable")[:, :members] + _SAMPLE * np.arange(islands)[:, None]
        genes, fs = self._evolve(sample[best], fs.ravel()[best], _GENERATIONS[shape])
        if shape == "polyline":  # the islands' best meet, and are refined together
            best = np.argsort(fs, axis=1, kind="stable")[:, : 2 * members // _ISLANDS]
            genes = np.take_along_axis(genes, best[..., None], 1).reshape(1, -1, genes.shape[2])
            self._evolve(genes, np.take_along_axis(fs, best, 1).reshape(1, -1), _GENERATIONS[shape] // 2)
        results = np.concatenate(self._results)
        return self._distinct(np.concatenate(self._genes), results), outcomes(results)

    def _try(self, genes: Array) -> Array:
        results = self._solver.solve_trials(genes, self._search, *self._loading)
        self._genes.append(genes.copy())
        self._results.append(results)
        return results[:, FS].copy()

    def _circles(self, count: int) -> Array:
        """Half have ends anywhere in their windows. Half straddle a point of a face, at every scale of length."""
        low, high = self._windows.T
        ends = self._random.uniform(low, high, (count, 2))
        chainage, _, y = self._ground
        steps = np.linspace(low[0], high[1], 2001)
        climbed = np.cumsum(np.maximum(np.diff(np.interp(steps, chainage, y), prepend=np.inf), 1e-9))
        middles = np.interp(self._random.uniform(0, climbed[-1], count // 2), climbed, steps)
        sizes = abs(high[1] - low[0]) * 10 ** self._random.uniform(-2, 0, (count // 2, 1))
        ends[::2] = middles[:, None] + sizes * self._random.random((count // 2, 2)) * [-1, 1]
        return np.column_stack([np.sort(ends).clip(low, high), self._random.uniform(_FLATTEST, 1, count)])

    def _polylines(self, circles: Array) -> Array:
        """Bowls between the same ends, from wedge-shaped to flat-bottomed."""
        count = len(circles)
        x, y = (np.interp(circles[:, :2], self._ground[0], row) for row in self._ground[1:])
        along = (np.arange(_INNER_VERTICES) + self._random.random((count, _INNER_VERTICES))) / _INNER_VERTICES
        fullness = self._random.uniform(1.5, 4, (count, 1))
        sag = 0.3 * circles[:, 2:] * np.diff(x) * (1 - np.abs(2 * along - 1) ** fullness)
        inner_y = np.maximum(y[:, :1] + along * np.diff(y) - sag, self._solver.strips.base)
        inner = np.stack([x[:, :1] + along * np.diff(x), inner_y], axis=2)
        return np.column_stack([circles[:, :2], inner.reshape(count, -1)])

    def _evolve(self, genes: Array, fs: Array, generations: int) -> tuple[Array, Array]:
        """Each member moves towards one of its island's best, plus the difference of two others, if that lowers Fs."""
        islands, members, size = genes.shape
        island, random = np.arange(islands)[:, None], self._random
        for _ in range(generations):
            leaders = np.argsort(fs, axis=1, kind="stable")[island, random.integers(members // 4, size=fs.shape)]
            first = random.integers(members, size=fs.shape)
            second = (first + random.integers(1, members, size=fs.shape)) % members
            step = genes[island, leaders] - genes + genes[island, first] - genes[island, second]
            step *= random.uniform(0.4, 1.0, (islands, members, 1)) * (random.random(genes.shape) < 0.9)
            moved = (genes + step).reshape(-1, size)
            moved[:, :2] = moved[:, :2].clip(*self._windows.T)
            if size == CIRCLE_GENES:
                moved[:, 2] = moved[:, 2].clip(_FLATTEST, 1)
            else:
                moved[:, 3::2] = np.maximum(moved[:, 3::2], self._solver.strips.base)
            new = self._try(moved).reshape(fs.shape)
            better = new <= fs
            genes[better], fs[better] = moved.reshape(genes.shape)[better], new[better]
        return genes, fs

    def _distinct(self, genes: Array, results: Array) -> list[Slip]:
        left = np.argsort(results[:, FS], kind="stable")[: np.count_nonzero(results[:, FS] < REJECTED)]
        marks = results[left][:, [EXIT, ENTRY, DEPTH]].T
        slips: list[Slip] = []
        while left.size and len(slips) < _KEPT:
            if slip := slip_of(self._solver.surface_of(genes[left[0]], self._search), results[left[0]]):
                slips.append(slip)
            (exits, entries, depths), width = marks - marks[:, :1], marks[1, 0] - marks[0, 0]
            apart = (np.maximum(abs(exits), abs(entries)) > _APART * width) | (abs(depths) > _APART * marks[2, 0])
            left, marks = left[apart], marks[:, apart]
        return slips


def has_drop(ground: Line, search: Search) -> bool:
    """Whether some exit lies to the left of some entry, and lower."""
    chainage, y = chainages(ground), np.transpose(ground)[1]
    exits, entries = _windows(ground, search)
    steps = np.union1d(chainage, [*exits, *entries])
    levels = np.interp(steps, chainage, y)
    lowest = np.minimum.accumulate(np.where((steps >= exits[0]) & (steps <= exits[1]), levels, np.inf))
    return bool(np.any((levels > lowest + 1e-6) & (steps >= entries[0]) & (steps <= entries[1])))


def _windows(ground: Line, search: Search) -> Array:
    """The exit and entry windows as chainages. Each takes in the whole of a vertical face at its ends."""
    x = np.transpose(ground)[0]
    windows = [window or (x[0], x[-1]) for window in (search.exit, search.entry)]
    return np.interp(np.add(windows, (-1e-9, 1e-9)), x, chainages(ground))
