"""A column of horizontal layers over an elastic half-space."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rslkit.errors import InputError
from rslkit.soil.curves import DAMPING_LIMIT, SoilCurve
from rslkit.units import GRAVITY, PERCENT, WATER_UNIT_WEIGHT, Array, italian

BEDROCK_VS = 800.0  # m/s, NTC 2018 §3.2.2
ASSUMED_BEDROCK_DAMPING = 0.01  # of a half-space that states none
ASSUMED_K0 = 0.5  # horizontal over vertical effective stress, for the curves that depend on confinement


@dataclass(frozen=True)
class Layer:
    """One layer, linear with `damping` (a fraction) unless it has a curve. The half-space is infinitely thick."""

    thickness: float
    vs: float
    unit_weight: float
    curve: SoilCurve | None = None
    damping: float | None = None
    description: str = ""

    @property
    def gmax(self) -> float:
        """Small-strain shear modulus ρ·Vs², in kPa."""
        return self.unit_weight / GRAVITY * self.vs**2


@dataclass(frozen=True)
class Profile:
    """Layers from the top down, the last being the half-space. With no water table the ground is dry."""

    layers: tuple[Layer, ...]
    water_table: float | None = None
    warnings: tuple[str, ...] = ()
    file: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "layers", tuple(self.layers))
        if not self.layers or self.layers[-1].thickness != math.inf:
            raise InputError("l'ultimo strato deve essere il semispazio, di spessore infinito.", self.file)
        if self.water_table is not None and not self.water_table >= 0:
            raise InputError("la profondità della falda deve essere un numero di metri non negativo.", self.file)
        for number, layer in enumerate(self.layers, 1):
            if fault := _fault(layer, half_space=number == len(self.layers)):
                raise InputError(fault, self.file, f"strato {number}")

    @property
    def tops(self) -> Array:
        """Depth of the top of each layer."""
        return np.cumsum([0.0, *(layer.thickness for layer in self.layers[:-1])])

    @property
    def bedrock_depth(self) -> float | None:
        """Top of the first layer with Vs of 800 m/s or more."""
        return next((float(z) for z, layer in zip(self.tops, self.layers, strict=True) if layer.vs >= BEDROCK_VS), None)

    @property
    def effective_stresses(self) -> Array:
        """Vertical effective stress in kPa at the middle of each layer, and at the top of the half-space."""
        tops = self.tops
        return effective_stress(self, np.append((tops[:-1] + tops[1:]) / 2, tops[-1]))

    @property
    def quarter_wave_frequency(self) -> float | None:
        """Vs/4H, with the travel-time average of Vs down to the bedrock, or else to the half-space."""
        travel_time = 0.0
        for layer in self.layers[:-1]:
            if layer.vs >= BEDROCK_VS:
                break
            travel_time += layer.thickness / layer.vs
        return 1 / (4 * travel_time) if travel_time else None


def _fault(layer: Layer, half_space: bool) -> str | None:
    if not (half_space or 0 < layer.thickness < math.inf):
        return "lo spessore deve essere un numero di metri maggiore di zero."
    if not 0 < layer.vs < math.inf:
        return "Vs deve essere un numero maggiore di zero, in m/s."
    if not 0 < layer.unit_weight < math.inf:
        return "il peso di volume deve essere un numero maggiore di zero, in kN/m³."
    if layer.damping is not None and not 0 <= layer.damping <= DAMPING_LIMIT:
        return f"lo smorzamento deve stare tra 0 e {italian(DAMPING_LIMIT * PERCENT)} %."
    if not isinstance(layer.curve, SoilCurve | None):
        return f"«{layer.curve}» non è una curva di decadimento. Leggere la stratigrafia con read_profile."
    return None


def effective_stress(profile: Profile, depths: ArrayLike) -> Array:
    """Vertical effective stress in kPa, with hydrostatic pore pressure below the water table."""
    depths = np.asarray(depths, dtype=float)
    tops = profile.tops
    weights = np.array([layer.unit_weight for layer in profile.layers])
    at_tops = np.append(0.0, np.cumsum(weights[:-1] * np.diff(tops)))
    index = np.searchsorted(tops, depths, side="right") - 1
    total = at_tops[index] + weights[index] * (depths - tops[index])
    if profile.water_table is None:
        return total
    return total - WATER_UNIT_WEIGHT * np.maximum(depths - profile.water_table, 0.0)


def mean_stress(profile: Profile, depths: ArrayLike) -> Array:
    """Mean effective stress σ'v·(1 + 2·K0)/3 in kPa: what `at_stress` of a curve takes."""
    return effective_stress(profile, depths) * (1 + 2 * ASSUMED_K0) / 3


def half_space_damping(profile: Profile) -> float:
    """The damping stated for the half-space, else that of its curve at small strain, else the assumed one."""
    rock = profile.layers[-1]
    if rock.damping is not None:
        return float(rock.damping)
    if rock.curve is None:
        return ASSUMED_BEDROCK_DAMPING
    return float(rock.curve.at_stress(float(mean_stress(profile, profile.tops[-1]))).damping[0])
