"""Modulus reduction and damping against shear strain: tables, and models that give a table at a confining stress."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from rslkit.errors import InputError
from rslkit.units import PERCENT, Array, italian

DAMPING_LIMIT = 0.5  # no soil reaches it, and the complex moduli lose their meaning not far above

_ATMOSPHERE = 101.325  # kPa
_LEAST_STRESS = 1.0  # kPa; the models' power laws diverge at zero
_MODEL_STRAINS = np.logspace(-6, -1, 101)  # dense enough to interpolate within 0.1 % of Gmax
_CYCLES = 10


@dataclass(frozen=True, eq=False)
class Curve:
    """G/Gmax and damping, linear in log(strain) between the points and held outside them. All are fractions."""

    name: str
    modulus_strain: Array
    modulus_ratio: Array
    damping_strain: Array
    damping: Array
    source: str = ""

    def __post_init__(self) -> None:
        for field in ("modulus_strain", "modulus_ratio", "damping_strain", "damping"):
            object.__setattr__(self, field, np.array(getattr(self, field), dtype=float, ndmin=1))
        place = f"curva «{self.name}»"
        for strain, values in ((self.modulus_strain, self.modulus_ratio), (self.damping_strain, self.damping)):
            if strain.ndim != 1 or strain.shape != values.shape or not strain.size:
                raise InputError("servono tanti valori quante deformazioni, e almeno uno.", place=place)
            if not (strain[0] > 0 and strain[-1] < math.inf and (strain[1:] > strain[:-1]).all()):
                raise InputError("le deformazioni devono essere positive e crescenti.", place=place)
        if not ((self.modulus_ratio > 0) & (self.modulus_ratio < math.inf)).all():
            raise InputError("G/Gmax deve essere un numero maggiore di zero.", place=place)
        if not ((self.damping >= 0) & (self.damping <= DAMPING_LIMIT)).all():
            raise InputError(f"lo smorzamento deve stare tra 0 e {italian(DAMPING_LIMIT * PERCENT)} %.", place=place)

    def modulus_at(self, strain: ArrayLike) -> Array:
        return _interpolate(strain, self.modulus_strain, self.modulus_ratio)

    def damping_at(self, strain: ArrayLike) -> Array:
        return _interpolate(strain, self.damping_strain, self.damping)

    @property
    def last_strain(self) -> float:
        """Beyond this strain at least one of the two curves is held at its last value."""
        return float(min(self.modulus_strain[-1], self.damping_strain[-1]))

    def at_stress(self, mean_effective_stress_kpa: float) -> "Curve":
        return self

    def scaled(self, strain_factor: float, damping_factor: float) -> "Curve":
        """The same values at strains `strain_factor` times larger, with the damping multiplied too."""
        return replace(
            self,
            modulus_strain=self.modulus_strain * strain_factor,
            damping_strain=self.damping_strain * strain_factor,
            damping=np.minimum(self.damping * damping_factor, DAMPING_LIMIT),
        )


def _interpolate(strain: ArrayLike, strains: Array, values: Array) -> Array:
    return np.interp(np.log(np.maximum(strain, strains[0])), np.log(strains), values)


class CurveModel(ABC):
    """Curves that depend on the mean effective stress."""

    @property
    @abstractmethod
    def name(self) -> str: ...

    @property
    @abstractmethod
    def source(self) -> str: ...

    @abstractmethod
    def _evaluate(self, strain: Array, stress: float) -> tuple[Array, Array]:
        """G/Gmax and damping at increasing strains, under a mean effective stress in kPa."""

    def at_stress(self, mean_effective_stress_kpa: float) -> Curve:
        modulus, damping = self._evaluate(_MODEL_STRAINS, max(mean_effective_stress_kpa, _LEAST_STRESS))
        return Curve(self.name, _MODEL_STRAINS, modulus, _MODEL_STRAINS, damping, self.source)

    def scaled(self, strain_factor: float, damping_factor: float) -> "CurveModel":
        """As `Curve.scaled`, at every stress."""
        return _ScaledModel(self, strain_factor, damping_factor)

    def _require(self, symbol: str, value: float, lowest: float, highest: float) -> None:
        if not lowest <= value <= highest:
            raise InputError(f"curva «{self.name}»: {symbol} deve stare tra {italian(lowest)} e {italian(highest)}.")


SoilCurve = Curve | CurveModel


@dataclass(frozen=True)
class _ScaledModel(CurveModel):
    model: CurveModel
    strain_factor: float
    damping_factor: float

    @property
    def name(self) -> str:
        return self.model.name

    @property
    def source(self) -> str:
        return self.model.source

    def _evaluate(self, strain: Array, stress: float) -> tuple[Array, Array]:
        modulus, damping = self.model._evaluate(strain / self.strain_factor, stress)
        return modulus, np.minimum(damping * self.damping_factor, DAMPING_LIMIT)


@dataclass(frozen=True)
class Darendeli(CurveModel):
    """Darendeli (2001), at 10 cycles and 1 Hz. The plasticity index is in percent."""

    plasticity_index: float
    ocr: float = 1.0

    def __post_init__(self) -> None:
        self._require("PI", self.plasticity_index, 0, 200)
        self._require("OCR", self.ocr, 1, 100)

    @property
    def name(self) -> str:
        return f"Darendeli (2001) PI={italian(self.plasticity_index)} OCR={italian(self.ocr)}"

    @property
    def source(self) -> str:
        return "Darendeli (2001)"

    def _evaluate(self, strain: Array, stress: float) -> tuple[Array, Array]:
        p = stress / _ATMOSPHERE
        reference = (0.0352 + 0.0010 * self.plasticity_index * self.ocr**0.3246) * p**0.3483
        least_damping = (0.8005 + 0.0129 * self.plasticity_index * self.ocr**-0.1069) * p**-0.2889
        return _hyperbolic(strain, reference, 0.919, least_damping)


@dataclass(frozen=True)
class Menq(CurveModel):
    """Menq (2003) for sands and gravels, from the uniformity coefficient Cu and the median grain size D50 in mm."""

    uniformity: float
    grain_size: float

    def __post_init__(self) -> None:
        self._require("Cu", self.uniformity, 1, 200)
        self._require("D50 (in mm)", self.grain_size, 0.05, 100)

    @property
    def name(self) -> str:
        return f"Menq (2003) Cu={italian(self.uniformity)} D50={italian(self.grain_size)}"

    @property
    def source(self) -> str:
        return "Menq (2003)"

    def _evaluate(self, strain: Array, stress: float) -> tuple[Array, Array]:
        p = stress / _ATMOSPHERE
        reference = 0.12 * self.uniformity**-0.6 * p ** (0.5 * self.uniformity**-0.15)
        least_damping = 0.55 * self.uniformity**0.1 * self.grain_size**-0.3 * p**-0.08
        return _hyperbolic(strain, reference, 0.86 + 0.1 * math.log10(p), least_damping)


def _hyperbolic(strain: Array, reference_pct: float, a: float, least_damping_pct: float) -> tuple[Array, Array]:
    """G/Gmax = 1 / (1 + (γ/γr)^a), and Masing's damping scaled as in Darendeli (2001), never decreasing."""
    x = strain * PERCENT / reference_pct
    modulus = 1 / (1 + x**a)
    masing = PERCENT / math.pi * (4 * (x - np.log1p(x)) * (1 + x) / x**2 - 2)
    c1 = -1.1143 * a**2 + 1.8618 * a + 0.2523
    c2 = 0.0805 * a**2 - 0.0710 * a - 0.0095
    c3 = -0.0005 * a**2 + 0.0002 * a + 0.0003
    scaling = 0.6329 - 0.00566 * math.log(_CYCLES)
    hysteretic = scaling * modulus**0.1 * (c1 * masing + c2 * masing**2 + c3 * masing**3)
    return modulus, (least_damping_pct + np.maximum.accumulate(hysteretic)) / PERCENT


@dataclass(frozen=True)
class IshibashiZhang(CurveModel):
    """Ishibashi and Zhang (1993), with G/Gmax capped at 1. The plasticity index is in percent."""

    plasticity_index: float

    def __post_init__(self) -> None:
        self._require("PI", self.plasticity_index, 0, 200)

    @property
    def name(self) -> str:
        return f"Ishibashi & Zhang (1993) PI={italian(self.plasticity_index)}"

    @property
    def source(self) -> str:
        return "Ishibashi e Zhang (1993)"

    def _evaluate(self, strain: Array, stress: float) -> tuple[Array, Array]:
        index = self.plasticity_index
        factor, power = (3.37e-6, 1.404) if index <= 15 else (7.0e-7, 1.976) if index <= 70 else (2.7e-5, 1.115)
        plasticity = math.exp(-0.0145 * index**1.3)
        k = 0.5 * (1 + np.tanh(0.492 * np.log((0.000102 + factor * index**power) / strain)))
        m = 0.272 * (1 - np.tanh(0.4 * np.log(0.000556 / strain))) * plasticity
        modulus = np.minimum(1.0, k * stress**m)
        return modulus, 0.333 * (1 + plasticity) / 2 * (0.586 * modulus**2 - 1.547 * modulus + 1)
