"""A profile cut into sublayers, and their properties at a given strain."""

import math

import numpy as np

from rslkit.errors import InputError
from rslkit.response.properties import LOG_RANGE, largest_gap, look_up
from rslkit.response.waves import COMPLEX_MODULI, Waveguide
from rslkit.soil.curves import Curve
from rslkit.soil.profile import Profile, half_space_damping, mean_stress
from rslkit.units import GRAVITY, Array

SUBLAYER_FREQUENCY = 25.0  # Hz
SUBLAYERS_A_WAVELENGTH = 5
SUBLAYER_LIMIT = 5000

LEAST_STRAIN = 1e-12


class Column:
    """What the runs on one profile share. Arrays have an entry for each sublayer, the half-space left out."""

    def __init__(self, profile: Profile, subdivide: bool, linear: bool, complex_modulus: str, outcrop_input: bool):
        soil = profile.layers[:-1]
        thickest = [layer.vs / SUBLAYER_FREQUENCY / SUBLAYERS_A_WAVELENGTH for layer in soil]
        counts = [
            math.ceil(layer.thickness / limit * (1 - 1e-9)) if subdivide else 1
            for layer, limit in zip(soil, thickest, strict=True)
        ]
        if sum(counts) > SUBLAYER_LIMIT:
            raise InputError(
                f"la stratigrafia richiede più di {SUBLAYER_LIMIT} sottostrati. "
                "Controllare che gli spessori siano in m e le Vs in m/s.",
                profile.file,
            )
        self.file = profile.file
        self.layer = np.repeat(np.arange(len(soil)), counts)
        self.thickness = np.array([layer.thickness / n for layer, n in zip(soil, counts, strict=True)])[self.layer]
        self.top = np.append(0.0, np.cumsum(self.thickness))[:-1]
        with_half_space = np.append(self.layer, len(soil))
        self._vs = np.array([layer.vs for layer in profile.layers], dtype=float)[with_half_space]
        self._density = np.array([layer.unit_weight / GRAVITY for layer in profile.layers])[with_half_space]
        self._complex_modulus = COMPLEX_MODULI[complex_modulus]
        self._outcrop_input = outcrop_input

        stresses = mean_stress(profile, self.top + self.thickness / 2)
        curves = [_curve(profile, int(i), stress, linear) for i, stress in zip(self.layer, stresses, strict=True)]
        self.linear = all(isinstance(curve, float) for curve in curves)
        self.last_strain = np.array([math.inf if isinstance(c, float) else c.last_strain for c in curves])
        self._tabulate([*curves, half_space_damping(profile)])
        if soil and not outcrop_input and not self.properties(np.zeros(len(curves)))[1][:-1].any():
            raise InputError(
                "senza smorzamento, un moto «within» fa oscillare il deposito all'infinito. "
                "Assegnare uno smorzamento agli strati, o applicare il moto come «outcrop».",
                profile.file,
            )

    def _tabulate(self, curves: list[Curve | float]) -> None:
        """Lay the distinct curves side by side on one axis, so that a single interpolation serves every sublayer."""
        offsets = {curve: 3 * LOG_RANGE * place for place, curve in enumerate(dict.fromkeys(curves))}
        modulus, damping = [], []
        for curve, offset in offsets.items():
            if isinstance(curve, Curve):
                modulus.append(_held(offset, curve.modulus_strain, curve.modulus_ratio))
                damping.append(_held(offset, curve.damping_strain, curve.damping))
            else:
                modulus.append(_held(offset, np.ones(1), np.ones(1)))
                damping.append(_held(offset, np.ones(1), np.array([curve])))
        self._tables = np.array([offsets[curve] for curve in curves]), np.hstack(modulus), np.hstack(damping)

    def properties(self, log_strain: Array) -> tuple[Array, Array, Waveguide]:
        """G/Gmax and damping at the logarithm of the effective strains, the half-space's last, and their waves."""
        size = self._vs.size
        modulus, damping, velocity = np.empty(size), np.empty(size), np.empty(size, complex)
        look_up(*self._tables, self._vs, *self._complex_modulus, log_strain, modulus, damping, velocity)
        return modulus, damping, Waveguide(self.thickness, self._density, velocity, self._outcrop_input)

    def gap(self, log_strain: Array, modulus_ratio: Array, damping: Array) -> float:
        """The largest relative difference of these properties from those of the curves at these strains."""
        return largest_gap(*self._tables, log_strain, modulus_ratio, damping)

    def vs(self, modulus_ratio: Array) -> Array:
        return self._vs * np.sqrt(modulus_ratio)


def _curve(profile: Profile, index: int, stress: float, linear: bool) -> Curve | float:
    """The curve of a sublayer, or its damping if it is linear."""
    layer = profile.layers[index]
    if layer.damping is not None and (linear or layer.curve is None):
        return float(layer.damping)
    if layer.curve is None:
        raise InputError(
            "manca sia la curva sia lo smorzamento, e l'analisi di risposta richiede uno dei due. "
            "Indicare una curva, oppure lo smorzamento in % per uno strato lineare.",
            profile.file,
            f"strato {index + 1}" + (f" («{layer.description}»)" if layer.description else ""),
        )
    curve = layer.curve.at_stress(stress)
    return float(curve.damping[0]) if linear else curve


def _held(offset: float, strains: Array, values: Array) -> Array:
    places = np.concatenate([[-1.1 * LOG_RANGE], np.log(strains).clip(-LOG_RANGE, LOG_RANGE), [1.1 * LOG_RANGE]])
    return np.array([offset + places, np.concatenate([values[:1], values, values[-1:]])])
