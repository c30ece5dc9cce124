"""The choice of a set as a mixed-integer program, which settles the cases where the quick search finds none."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rslkit.motions.criteria import Criteria
from rslkit.motions.screening import Pool
from rslkit.motions.search import Members

_NODE_LIMIT = 1500  # a count and not a time, so that the outcome does not depend on the machine's load
_FIRST_PERIODS = 24
_ROUNDS = 4
_MARGIN = 1e-6  # above the solver's tolerance on a constraint


@dataclass(frozen=True)
class Verdict:
    members: Members | None
    impossible: bool  # proved for the whole pool


def solve(pool: Pool, criteria: Criteria, shortlist: NDArray[np.intp]) -> Verdict:
    """Look for any compatible set among the records to keep and the `shortlist`.

    The band is imposed on a few periods, and then also on those where the solution leaves it.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    rows = np.concatenate([np.arange(pool.kept), shortlist])
    whole = shortlist.size == np.count_nonzero(~np.isin(pool.groups, pool.groups[: pool.kept]))
    free = rows >= pool.kept
    shares = pool.ratios[rows].T / criteria.count
    low, high = 1 - criteria.tolerance[0], 1 + criteria.tolerance[1]
    groups = pool.groups[rows]
    constraints = [
        LinearConstraint(np.ones(rows.size), criteria.count, criteria.count),
        LinearConstraint((np.unique(groups[free])[:, None] == groups).astype(float), 0, 1),
    ]
    if criteria.mean_scale_limit is not None and criteria.scaling != "none":
        constraints.append(LinearConstraint(pool.scales[rows] / criteria.count, 0, criteria.mean_scale_limit))

    imposed = np.unique(np.geomspace(10, pool.periods.size + 9, _FIRST_PERIODS).round().astype(int) - 10)
    for _ in range(_ROUNDS):
        result = milp(
            np.zeros(rows.size),
            constraints=[*constraints, LinearConstraint(shares[imposed], low + _MARGIN, high - _MARGIN)],
            integrality=np.ones(rows.size),
            bounds=Bounds((~free).astype(float), 1),
            options={"node_limit": _NODE_LIMIT},
        )
        if result.x is None:
            return Verdict(None, impossible=bool(whole and result.status == 2))
        chosen = result.x > 0.5
        mean = shares[:, chosen].sum(axis=1)
        outside = np.flatnonzero((mean < low) | (mean > high))
        if not outside.size:
            return Verdict(tuple(sorted(rows[chosen].tolist())), impossible=False)
        imposed = np.union1d(imposed, outside)
    return Verdict(None, impossible=False)
