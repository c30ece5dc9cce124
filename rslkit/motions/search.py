"""The search for good sets in a pool: a beam search for starting sets, then swaps of one record at a time.

The work is a fixed number of steps, never a time limit, so the same pool always gives the same sets.
"""

import heapq
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rslkit.motions.compatibility import logarithmic_weights
from rslkit.motions.criteria import Criteria
from rslkit.motions.screening import Pool
from rslkit.units import Array

Members = tuple[int, ...]  # indices in the pool, ascending

# A set's score is the RMS deviation of its mean, plus the mean over its records of these penalties.
_SINGLE_DEVIATION = 0.25  # times the record's own mean square deviation
_SCALING = 0.015  # times the square of the logarithm of its factor
_WARNING = 0.15  # for a record with a warning: unprocessed, from a borehole
_PGA_WEIGHT = 0.1  # of the mean PGA in the mean square, where the periods together weigh 1

_VIOLATION = 4.0  # what leaving the band costs during the search, for each unit of ratio
_SHORTLIST = 240
_BEAM_WIDTH = 200
_RUNNERS_UP = 4  # neighbours remembered at each step, as alternatives
_STARTS = 10
_KICKS = 60
_QUICK_KICKS = 6
_RECORDS_KICKED = 3


class Found(NamedTuple):
    """Sorts the compatible sets by score, then the others by how far they leave the band."""

    violation: float
    score: float
    members: Members


def can_be_filled(pool: Pool, count: int) -> bool:
    """Whether the pool holds enough earthquakes for a set."""
    return len(set(pool.groups[pool.kept :]) - set(pool.groups[: pool.kept])) >= count - pool.kept


class Search:
    """Remembers every set that it meets and that respects the cap on the mean factor."""

    def __init__(self, pool: Pool, criteria: Criteria) -> None:
        self._pool = pool
        self._count = criteria.count
        self._band = (1 - criteria.tolerance[0], 1 + criteria.tolerance[1])
        self._scale_cap = criteria.mean_scale_limit if criteria.scaling != "none" else None
        # Half the weight is even in T and half in log T, so that neither end of the range is neglected.
        weights = np.append((logarithmic_weights(pool.periods) + 1 / pool.periods.size) / 2, _PGA_WEIGHT)
        self._errors = (np.column_stack([pool.ratios, pool.pga_ratios]) - 1) * np.sqrt(weights)
        self._squares = (self._errors**2).sum(axis=1)
        self.penalties: Array = (
            _SINGLE_DEVIATION * self._squares
            + _SCALING * np.log(pool.scales) ** 2
            + _WARNING * np.array([bool(candidate.warnings) for candidate in pool.candidates])
        )
        self.shortlist = self._shortlisted()
        self._listed_errors = np.ascontiguousarray(self._errors[self.shortlist].T)
        self._listed_shares = np.ascontiguousarray(pool.ratios[self.shortlist].T / self._count, dtype=np.float32)
        self._met: dict[Members, Found] = {}
        self._expanded: set[Members] = set()

    def ranked(self) -> list[Found]:
        return sorted(self._met.values())

    def succeeded(self) -> bool:
        return any(found.violation == 0 for found in self._met.values())

    def run(self, *, first_only: bool = False) -> None:
        """Descend from the beam's sets, then from random changes to the best so far.

        `first_only` takes the first steps of the full search, up to the first compatible set.
        """
        if self._pool.kept == self._count:
            self._remember(tuple(range(self._count)))
            return
        beam = self._beam()
        generator = np.random.default_rng(0)
        for members in beam[:: max(1, len(beam) // _STARTS)]:
            self.descend(members)
            if first_only and self.succeeded():
                return
        for _ in range(_QUICK_KICKS if first_only else _KICKS):
            leaders = [found.members for found in heapq.nsmallest(_STARTS, self._met.values())] or beam
            self.descend(self._kicked(leaders[generator.integers(len(leaders))], generator))
            if first_only and self.succeeded():
                return

    def descend(self, members: Members) -> None:
        """Make the best swap until none improves the set."""
        cost = self._remember(members)
        while members not in self._expanded and self._pool.kept < self._count:
            self._expanded.add(members)
            neighbours = [(self._remember(other), other) for other in self._best_swaps(members)]
            if not neighbours or min(neighbours)[0] >= cost:
                return
            cost, members = min(neighbours)

    def _shortlisted(self) -> NDArray[np.intp]:
        """The free records that fit best alone, taken from the earthquakes in turn so that none crowds out the rest."""
        pool = self._pool
        free = np.flatnonzero(~np.isin(pool.groups, pool.groups[: pool.kept]))
        merit = self.penalties + (0.1 * np.maximum(pool.scales / self._scale_cap - 1, 0) if self._scale_cap else 0)
        free = free[np.argsort(merit[free], kind="stable")]
        share = max(1, _SHORTLIST // (2 * self._count))
        taken: Counter[int] = Counter()
        rounds = []
        for group in pool.groups[free].tolist():
            rounds.append(taken[group] // share)
            taken[group] += 1
        return free[np.argsort(rounds, kind="stable")[:_SHORTLIST]]

    def _scores(self, partial: NDArray[np.intp]) -> Array:
        """The score of each partial set (a row) completed by each shortlisted record; infinite for a repeated event."""
        size = partial.shape[1] + 1
        sums = self._errors[partial].sum(axis=1)
        squares = (sums**2).sum(axis=1)[:, None] + 2 * sums @ self._listed_errors + self._squares[self.shortlist]
        penalties = self.penalties[partial].sum(axis=1)[:, None] + self.penalties[self.shortlist]
        scores: Array = (np.sqrt(np.maximum(squares, 0)) + penalties) / size
        scales = self._pool.scales
        scores += self._overscaling((scales[partial].sum(axis=1)[:, None] + scales[self.shortlist]) / size)
        groups = self._pool.groups
        scores[(groups[partial][:, :, None] == groups[self.shortlist]).any(axis=1)] = np.inf
        return scores.round(10)  # so that the last bits of a matrix product decide no tie

    def _overscaling(self, mean_scale: Array) -> Array:
        if self._scale_cap is None:
            return np.zeros_like(mean_scale)
        return np.where(mean_scale > self._scale_cap, _VIOLATION * (mean_scale / self._scale_cap - 0.99), 0)

    def _beam(self) -> list[Members]:
        sets = [tuple(range(self._pool.kept))]
        for _ in range(self._count - self._pool.kept):
            partial = np.array(sets, dtype=np.intp)
            sets = self._completed(partial, self._scores(partial), _BEAM_WIDTH * 4)[:_BEAM_WIDTH]
        return sets

    def _best_swaps(self, members: Members) -> list[Members]:
        kept = self._pool.kept
        partial = np.array([members[:out] + members[out + 1 :] for out in range(kept, self._count)], dtype=np.intp)
        rest = (self._pool.ratios[partial].sum(axis=1).T / self._count).astype(np.float32)
        means = rest[:, :, None] + self._listed_shares[:, None, :]
        violations = np.maximum(np.maximum(self._band[0] - means.min(axis=0), means.max(axis=0) - self._band[1]), 0)
        costs = self._scores(partial) + _VIOLATION * violations
        costs[:, np.isin(self.shortlist, members)] = np.inf
        return self._completed(partial, costs, _RUNNERS_UP)

    def _completed(self, partial: NDArray[np.intp], costs: Array, limit: int) -> list[Members]:
        """The distinct sets among the `limit` cheapest completions, cheapest first."""
        flat = costs.ravel()
        last = min(limit, flat.size) - 1
        cheap = np.flatnonzero((flat <= np.partition(flat, last)[last]) & np.isfinite(flat))
        rows, columns = np.divmod(cheap[np.argsort(flat[cheap], kind="stable")][:limit], costs.shape[1])
        sets = np.sort(np.column_stack([partial[rows], self.shortlist[columns]]), axis=1)
        return list(dict.fromkeys(map(tuple, sets.tolist())))

    def _kicked(self, members: Members, generator: np.random.Generator) -> Members:
        groups = self._pool.groups
        changed = list(members)
        for place in generator.permutation(np.arange(self._pool.kept, self._count))[:_RECORDS_KICKED]:
            others = np.delete(groups[changed], place)
            allowed = self.shortlist[~np.isin(groups[self.shortlist], others)]
            if allowed.size:
                changed[place] = int(generator.choice(allowed))
        return tuple(sorted(changed))

    def _remember(self, members: Members) -> float:
        """Judge a set in full precision, and give its cost."""
        rows = list(members)
        mean = self._pool.ratios[rows].mean(axis=0)
        violation = float(max(self._band[0] - mean.min(), mean.max() - self._band[1], 0))
        score = float(np.linalg.norm(self._errors[rows].mean(axis=0)) + self.penalties[rows].mean())
        overscaling = float(self._overscaling(self._pool.scales[rows].mean()))
        if not overscaling:
            self._met[members] = Found(violation, score, members)
        return score + _VIOLATION * violation + overscaling
