"""A case to check, and the strengths and margins that NTC 2018 asks of it."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from rslkit.slope.section import Material, Section, Surcharge
from rslkit.slope.surfaces import Method, Search, Surface

Work = Literal["given", "cut", "fill", "natural"]

M2 = {"friction": 1.25, "cohesion": 1.25, "undrained": 1.4}  # Tab. 6.2.II; the first divides tan φ'
STATIC_MARGIN = 1.1  # γR of cuts and fills: §6.8.2
SEISMIC_MARGIN = 1.2  # §7.11.4
KV_RATIO = 0.5


@dataclass(frozen=True)
class Case:
    """A seismic case without `kh` takes the site's. `pile_forces` has one force for each row, or none."""

    name: str
    work: Work
    seismic: bool
    method: Method
    surfaces: Search | tuple[Surface, ...]
    kh: float | None = None
    kv: float | None = None
    margin: float | None = None
    undrained: bool = False
    surcharge_factor: float = 1.0
    pile_forces: tuple[float, ...] = ()

    @property
    def search(self) -> Search | None:
        return self.surfaces if isinstance(self.surfaces, Search) else None

    @property
    def factored(self) -> bool:
        """Only the static check of a cut or fill reduces the strengths (A2+M2+R2)."""
        return self.work in ("cut", "fill") and not self.seismic

    @property
    def code_margin(self) -> float | None:
        if self.work in ("cut", "fill"):
            return SEISMIC_MARGIN if self.seismic else STATIC_MARGIN
        return None

    @property
    def required(self) -> float | None:
        return self.margin or self.code_margin


def design_section(section: Section, case: Case) -> Section:
    """The section as the case analyses it: each soil with a single kind of strength, and the case's loads."""
    loads = tuple(
        Surcharge(load.x, (case.surcharge_factor * load.pressure[0], case.surcharge_factor * load.pressure[1]))
        for load in section.surcharges
    )
    forces = case.pile_forces or [row.force for row in section.piles]
    piles = tuple(replace(row, force=force) for row, force in zip(section.piles, forces, strict=True))
    materials = (_one_strength(material, case.undrained) for material in section.materials)
    return replace(
        section, materials=tuple(map(reduced, materials) if case.factored else materials), surcharges=loads, piles=piles
    )


def reduced(material: Material) -> Material:
    """The M2 strengths."""
    tangent = math.tan(math.radians(material.friction_angle)) / M2["friction"]
    return replace(
        material,
        friction_angle=math.degrees(math.atan(tangent)),
        cohesion=material.cohesion / M2["cohesion"],
        undrained_strength=material.undrained_strength / M2["undrained"],
    )


def _one_strength(material: Material, undrained: bool) -> Material:
    if not material.drained or (undrained and material.undrained_strength):
        return replace(material, cohesion=0.0, friction_angle=0.0)
    return replace(material, undrained_strength=0.0)
