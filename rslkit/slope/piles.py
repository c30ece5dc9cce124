"""The force of a row of piles on the soil that slides past it."""

import math

import numpy as np

from rslkit.slope.section import PileRow
from rslkit.units import Array

LEAST_EMBEDMENT = 0.2  # a surface that leaves less of the pile's length below it meets no force, as in SSAP


def ito_matsui(spacing: float, diameter: float, friction_angle: float) -> tuple[float, float]:
    """A1 and A2 (m) of the load on one pile, p = A1 c + A2 σv (kN/m): Ito and Matsui (1975), eqs. 13 and 23."""
    gap = spacing - diameter
    if friction_angle < 0.01:
        return spacing * (3 * math.log(spacing / gap) + diameter / gap * math.tan(math.pi / 8)) - 2 * diameter, diameter
    phi = math.radians(friction_angle)
    tangent, root = math.tan(phi), math.tan(math.pi / 4 + phi / 2)
    flow = root**2
    power = root * tangent + flow - 1
    wedge = (2 * tangent + 2 * root + 1 / root) / power
    arching = spacing * (spacing / gap) ** power
    squeezing = math.exp(diameter / gap * flow * tangent * math.tan(math.pi / 8 + phi / 4))
    of_cohesion = arching * ((squeezing - 2 * root * tangent - 1) / (flow * tangent) + wedge)
    return of_cohesion - spacing * wedge + 2 * gap / root, (arching * squeezing - gap) / flow


def resistance(row: PileRow, step: float, cohesion: Array, friction_angle: Array, stress: Array) -> Array:
    """The row's force (kN/m) on a surface at each of equally spaced depths, from the soil of the steps between them."""
    if row.force is not None:
        return np.full(len(stress) + 1, row.force)
    assert row.spacing is not None
    assert row.diameter is not None
    of_cohesion, of_stress = np.transpose([ito_matsui(row.spacing, row.diameter, angle) for angle in friction_angle])
    loads = of_cohesion * cohesion + of_stress * stress
    forces = np.concatenate([[0.0], np.cumsum(loads * step)]) / row.spacing / row.reduction
    return forces if row.limit is None else np.minimum(forces, row.limit)
