"""A cross-section: its soils, water, loads and piles. Every line runs with x increasing."""

from dataclasses import dataclass, replace

from rslkit.units import WATER_UNIT_WEIGHT

Point = tuple[float, float]
Line = tuple[Point, ...]


@dataclass(frozen=True)
class Material:
    """A soil with a drained strength (`cohesion`, `friction_angle`), an undrained one, or both.

    `ru`, if not zero, gives its pore pressure as a share of the overburden, in place of the water table's.
    """

    unit_weight: float
    cohesion: float = 0.0
    friction_angle: float = 0.0
    undrained_strength: float = 0.0
    saturated_unit_weight: float | None = None
    ru: float = 0.0
    name: str = ""

    @property
    def drained(self) -> bool:
        """Whether it is analysed in effective stresses: it is, unless it has only an undrained strength."""
        return self.cohesion > 0 or self.friction_angle > 0 or self.undrained_strength == 0

    @property
    def wet_unit_weight(self) -> float:
        return self.saturated_unit_weight or self.unit_weight


@dataclass(frozen=True)
class Surcharge:
    """A vertical pressure on the ground, linear from `x[0]` to `x[1]`. It has no inertia."""

    x: tuple[float, float]
    pressure: tuple[float, float]


@dataclass(frozen=True)
class PileRow:
    """Vertical piles. They resist with `force` (kN/m), or else Ito-Matsui's over `reduction`, at most `limit`."""

    head: Point
    length: float
    diameter: float | None = None
    spacing: float | None = None
    force: float | None = None
    reduction: float = 1.0
    limit: float | None = None


@dataclass(frozen=True)
class Section:
    """`tops` go down from the ground. `materials` has one entry for each top, then one for each lens.

    A lens replaces the layers, and the lenses before it. No surface passes below `base`.
    """

    tops: tuple[Line, ...]
    materials: tuple[Material, ...]
    lenses: tuple[Line, ...] = ()
    water_table: Line = ()
    surcharges: tuple[Surcharge, ...] = ()
    piles: tuple[PileRow, ...] = ()
    base: float | None = None
    water_unit_weight: float = WATER_UNIT_WEIGHT

    @property
    def ground(self) -> Line:
        return self.tops[0]

    def mirrored(self) -> "Section":
        """The section seen from its other side: x becomes -x."""
        return replace(
            self,
            tops=tuple(map(mirror, self.tops)),
            lenses=tuple(map(mirror, self.lenses)),
            water_table=mirror(self.water_table),
            surcharges=tuple(Surcharge((-load.x[1], -load.x[0]), load.pressure[::-1]) for load in self.surcharges),
            piles=tuple(replace(row, head=(-row.head[0], row.head[1])) for row in self.piles),
        )


def mirror(line: Line) -> Line:
    return tuple((-x, y) for x, y in reversed(line))
