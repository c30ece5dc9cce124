"""The least factor of safety of a section, over given surfaces or by a search, and its critical acceleration."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from rslkit.slope.section import Section
from rslkit.slope.surfaces import SHOWN, Method, Search, Slice, Slip, Surface, Tally

if TYPE_CHECKING:
    from rslkit.slope.solver import Solver

LARGEST_KH = 1.0  # the critical coefficient is sought up to here
_NEAR_EDGE = 0.005  # of the surface's width


@dataclass(frozen=True)
class Analysis:
    """`slips` are distinct surfaces by increasing Fs: none, if no surface could be solved."""

    slips: tuple[Slip, ...]
    tally: Tally

    @property
    def worst(self) -> tuple[Slip, ...]:
        return self.slips[:SHOWN]

    @property
    def spread(self) -> float:
        """Of Fs over the worst surfaces, as a share of the largest."""
        return 1 - self.worst[0].fs / self.worst[-1].fs


class Slope:
    """A section and a method, for slides in either direction. `kv` always acts both up and down."""

    def __init__(self, section: Section, method: Method) -> None:
        self._section, self._method = section, method
        self._solvers: dict[bool, Solver] = {}

    def analyse(self, surfaces: Search | Sequence[Surface], kh: float = 0.0, kv: float = 0.0) -> Analysis:
        if isinstance(surfaces, Search):
            return self._search(surfaces, kh, kv)
        solved = [self._solve(surface, kh, kv) for surface in surfaces]
        counts = np.bincount([outcome for _, outcome in solved], minlength=4)
        return _analysis([slip for slip, _ in solved if slip], counts.tolist())

    def slices(self, slip: Slip) -> tuple[Slice, ...]:
        return self._solver(slip.leftwards).slices(slip.surface if slip.leftwards else slip.surface.mirrored())

    def critical_coefficient(self, found: Analysis, search: Search | None, kv_ratio: float) -> float | None:
        """The least kh that brings Fs to 1, with kv = ±`kv_ratio` kh. 0 if Fs < 1 at rest; None above `LARGEST_KH`.

        The surface that yields first is not the one of least Fs, so a search is run again at the coefficient found,
        until it finds no surface that yields sooner.
        """
        surfaces = [slip.surface for slip in found.slips]
        kh = self._yielding(surfaces, LARGEST_KH, kv_ratio)
        while search and kh > 0:
            again = self._search(search, kh, kv_ratio * kh)
            kh, before = self._yielding([slip.surface for slip in again.worst], kh, kv_ratio), kh
            if kh > 0.95 * before:
                break
        return kh if kh < LARGEST_KH else None

    def _yielding(self, surfaces: Sequence[Surface], ceiling: float, kv_ratio: float) -> float:
        """By bisection on each surface in turn. Only a solved Fs of 1 or less lowers the coefficient."""

        def fs(surface: Surface, kh: float) -> float | None:
            slip, _ = self._solve(surface, kh, kv_ratio * kh)
            return slip.fs if slip else None

        for surface in surfaces:
            low, high = 0.0, ceiling
            if (fs(surface, high) or 0) > 1:
                continue
            if (fs(surface, low) or 2) <= 1:
                return 0.0
            while high - low > 1e-5:
                middle = (low + high) / 2
                value = fs(surface, middle)
                low, high = (middle, high) if value and value > 1 else (low, middle)
                if value and value <= 1:
                    ceiling = middle
        return ceiling

    def _solver(self, leftwards: bool) -> "Solver":
        from rslkit.slope.solver import Solver

        if leftwards not in self._solvers:
            self._solvers[leftwards] = Solver(self._section if leftwards else self._section.mirrored(), self._method)
        return self._solvers[leftwards]

    def _solve(self, surface: Surface, kh: float, kv: float) -> tuple[Slip | None, int]:
        """The mass slides towards its lower end; between level ends, whichever way is worse."""
        from rslkit.slope.solver import slip_of
        from rslkit.slope.trials import FS, OUTCOME

        rise = surface.points[-1][1] - surface.points[0][1]
        tried = []
        for leftwards in (True, False) if abs(rise) < 1e-6 else (rise > 0,):
            turned = surface if leftwards else surface.mirrored()
            tried.append((self._solver(leftwards).solve(turned, kh, kv), turned, leftwards))
        result, turned, leftwards = min(tried, key=lambda entry: entry[0][FS])
        slip = slip_of(turned, result)
        return slip if leftwards or not slip else slip.mirrored(), int(result[OUTCOME])

    def _search(self, search: Search, kh: float, kv: float) -> Analysis:
        from rslkit.slope.search import Searcher, has_drop

        ways = {True: search, False: replace(search, exit=_mirror(search.exit), entry=_mirror(search.entry))}
        grounds = {True: self._section.ground, False: self._section.mirrored().ground}
        slips, counts = [], np.zeros(4, dtype=int)
        for leftwards in [way for way in ways if has_drop(grounds[way], ways[way])] or ways:
            found, outcomes = Searcher(self._solver(leftwards), ways[leftwards], kh, kv).run()
            slips += found if leftwards else [slip.mirrored() for slip in found]
            counts += outcomes
        return _analysis(slips, counts.tolist())


def limits_reached(section: Section, search: Search, slip: Slip) -> tuple[str, ...]:
    """Which of "exit", "entry", "base" and "min_depth" hold the surface back: past them Fs may be lower."""
    extent = (section.ground[0][0], section.ground[-1][0])
    margin = _NEAR_EDGE * abs(slip.entry[0] - slip.exit[0])
    reached = {
        "exit": any(abs(slip.exit[0] - edge) <= margin for edge in search.exit or extent),
        "entry": any(abs(slip.entry[0] - edge) <= margin for edge in search.entry or extent),
        "base": section.base is not None and min(y for _, y in slip.surface.points) <= section.base + margin,
        "min_depth": slip.depth <= 1.02 * search.min_depth,
    }
    return tuple(name for name, held in reached.items() if held)


def _mirror(window: tuple[float, float] | None) -> tuple[float, float] | None:
    return window and (-window[1], -window[0])


def _analysis(slips: list[Slip], counts: list[int]) -> Analysis:
    return Analysis(tuple(sorted(slips, key=lambda slip: slip.fs)), Tally(*counts))
