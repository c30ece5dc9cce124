"""Random profiles around a measured one, for Monte Carlo analyses.

Every input has its own stream of random numbers, set by the seed and the index of the realisation alone. So a
realisation is the same in any order and on any worker, and changing one sigma leaves the other inputs' draws alone.
"""

import math
from dataclasses import dataclass, replace
from numbers import Integral, Real
from statistics import NormalDist

import numpy as np

from rslkit.errors import InputError
from rslkit.soil.curves import DAMPING_LIMIT
from rslkit.soil.profile import BEDROCK_VS, Layer, Profile
from rslkit.units import Array, italian

INPUTS = ("vs", "thickness", "bedrock", "curve", "damping")
SIGMA_LIMIT = 1.0
VARIATE_LIMIT = 3.0  # standard deviations; the 0.3 % of draws beyond are brought back to it

# Toro (1995), as tabulated in pystrata 0.5.4.
#                    ρ0    Δ (m) ρ200  b
TORO = {
    "Geomatrix AB": (0.96, 13.1, 0.96, 0.095),
    "Geomatrix CD": (0.99, 8.0, 1.00, 0.160),
    "USGS AB": (0.95, 4.2, 1.00, 0.138),
    "USGS CD": (0.99, 3.9, 1.00, 0.293),
    "USGS A": (0.95, 3.4, 0.42, 0.063),
    "USGS B": (0.97, 3.8, 1.00, 0.293),
    "USGS C": (0.99, 3.9, 0.98, 0.344),
    "USGS D": (0.00, 5.0, 0.50, 0.744),
}
_LEAST_VS30 = {"USGS A": 750.0, "USGS B": 360.0, "USGS C": 180.0, "USGS D": 0.0}  # m/s
_THINNEST = 1e-3  # m; what is left of a layer that the bedrock cuts off is dropped below this


@dataclass(frozen=True)
class Variation:
    """Standard deviations of natural logarithms, the profile being the median. The half-space never varies.

    vs_sigma: of each layer's Vs, correlated from layer to layer as in Toro (1995) for `site_class`, by default the
        USGS class of the profile's Vs30.
    thickness_sigma: of each thickness above the bedrock; all are then scaled back to the same total.
    bedrock_sigma: of the depth of the bedrock, which cuts the layers above it or lengthens the last. Alternatively
        `bedrock_range` gives the least and greatest depth in m, all equally likely.
    curve_sigma: of a factor on the strains of each material's curves.
    damping_sigma: of a factor on each material's damping.
    """

    vs_sigma: float = 0.0
    thickness_sigma: float = 0.0
    bedrock_sigma: float = 0.0
    curve_sigma: float = 0.0
    damping_sigma: float = 0.0
    bedrock_range: tuple[float, float] | None = None
    site_class: str | None = None

    def __post_init__(self) -> None:
        for name in INPUTS:
            sigma = getattr(self, f"{name}_sigma")
            if not (isinstance(sigma, Real) and 0 <= float(sigma) <= SIGMA_LIMIT):
                raise InputError(
                    f"{name}_sigma = {sigma!r}: serve la deviazione standard del logaritmo naturale, "
                    f"tra 0 e {italian(SIGMA_LIMIT)}. Per circa il 15 % scrivere 0.15."
                )
        if self.bedrock_range is not None:
            if self.bedrock_sigma:
                raise InputError("indicare bedrock_sigma oppure bedrock_range, non entrambi.")
            if not (len(self.bedrock_range) == 2 and _THINNEST < self.bedrock_range[0] <= self.bedrock_range[1] < 1e5):
                raise InputError("bedrock_range: servono la profondità minima e la massima in m, per esempio [25, 40].")
        if self.site_class is not None and self.site_class not in TORO:
            raise InputError(f"site_class = {self.site_class!r}: scegliere tra {', '.join(f'«{c}»' for c in TORO)}.")


def realise(profile: Profile, variation: Variation, seed: int, index: int) -> Profile:
    """Realisation number `index`. With nothing to vary it is `profile` itself."""
    drawn = variates(profile, variation, seed, index)
    if not drawn:
        return profile
    factors = {name: np.exp(getattr(variation, f"{name}_sigma") * values) for name, values in drawn.items()}
    soil, cover = list(profile.layers[:-1]), _cover(profile)
    if "vs" in factors:
        soil = [replace(layer, vs=layer.vs * float(f)) for layer, f in zip(soil, factors["vs"], strict=True)]
    if "curve" in factors or "damping" in factors:
        materials = _materials(profile)
        unchanged = np.ones(max(materials) + 1)
        strain, damping = factors.get("curve", unchanged).tolist(), factors.get("damping", unchanged).tolist()
        soil = _with_curves(soil, [(strain[m], damping[m]) for m in materials])
    depth = float(profile.tops[cover])
    if "thickness" in factors:
        varied = np.array([layer.thickness for layer in soil[:cover]]) * factors["thickness"]
        varied *= depth / varied.sum()
        soil[:cover] = [replace(layer, thickness=float(h)) for layer, h in zip(soil, varied, strict=False)]
    if variation.bedrock_range:
        least, greatest = variation.bedrock_range
        soil[:cover] = _down_to(soil[:cover], least + (greatest - least) * NormalDist().cdf(drawn["bedrock"][0]))
    elif "bedrock" in factors:
        soil[:cover] = _down_to(soil[:cover], depth * float(factors["bedrock"][0]))
    return replace(profile, layers=(*soil, profile.layers[-1]))


def variates(profile: Profile, variation: Variation, seed: int, index: int) -> dict[str, Array]:
    """The standard normal variates of a realisation, for those of `INPUTS` that vary.

    "vs" has one for each layer above the half-space, "thickness" for each above the bedrock, "bedrock" one, and
    "curve" and "damping" one for each material, from the top down.
    """
    if not all(isinstance(number, Integral) and number >= 0 for number in (seed, index)):
        raise InputError("il seme e il numero della realizzazione devono essere interi non negativi.")
    soil = profile.layers[:-1]
    if not soil:
        return {}
    cover, materials = _cover(profile), len(set(_materials(profile)))
    sizes = {
        "vs": len(soil),
        "thickness": cover if cover > 1 else 0,
        "bedrock": 1,
        "curve": materials if any(layer.curve for layer in soil) else 0,
        "damping": materials,
    }
    drawn = {
        name: np.random.default_rng([stream, index, seed]).standard_normal(sizes[name])
        for stream, name in enumerate(INPUTS)
        if sizes[name] and (getattr(variation, f"{name}_sigma") or (name == "bedrock" and variation.bedrock_range))
    }
    if "vs" in drawn:
        chain = drawn["vs"]
        for below, rho in enumerate(vs_correlations(profile, variation.site_class), 1):
            chain[below] = rho * chain[below - 1] + math.sqrt(max(1 - rho**2, 0)) * chain[below]
    return {name: values.clip(-VARIATE_LIMIT, VARIATE_LIMIT) for name, values in drawn.items()}


def vs_correlations(profile: Profile, site_class: str | None = None) -> Array:
    """ρ = (1 - ρd)·ρ0·exp(-t/Δ) + ρd between ln Vs of adjacent layers, with ρd = ρ200·(min(d, 200)/200)^b.

    t is the distance between the middles of the two layers, and d the mean of their depths, in m.
    """
    rho_0, delta, rho_200, b = TORO[site_class or toro_class(profile)]
    tops = profile.tops
    middles = (tops[:-1] + tops[1:]) / 2
    by_depth = rho_200 * np.minimum((middles[:-1] + middles[1:]) / 2 / 200, 1) ** b
    return (1 - by_depth) * rho_0 * np.exp(-np.diff(middles) / delta) + by_depth


def toro_class(profile: Profile) -> str:
    """The USGS class of the travel-time average of Vs over the top 30 m."""
    within = np.diff(np.append(np.minimum(profile.tops, 30), 30))
    vs30 = 30 / sum(thickness / layer.vs for thickness, layer in zip(within, profile.layers, strict=True))
    return next(name for name, least in _LEAST_VS30.items() if vs30 >= least)


def _cover(profile: Profile) -> int:
    """How many layers lie above the buried bedrock, or else above the half-space."""
    layers = profile.layers
    return next((i for i in range(1, len(layers)) if layers[i - 1].vs < BEDROCK_VS <= layers[i].vs), len(layers) - 1)


def _materials(profile: Profile) -> list[int]:
    """A number for each soil layer, shared by those with the same curve or, if linear, the same damping."""
    keys = [layer.curve.name if layer.curve else layer.damping for layer in profile.layers[:-1]]
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    return [numbers[key] for key in keys]


def _with_curves(layers: list[Layer], factors: list[tuple[float, float]]) -> list[Layer]:
    distinct = {layer.curve: pair for layer, pair in zip(layers, factors, strict=True) if layer.curve}
    curves = {curve: curve.scaled(*pair) for curve, pair in distinct.items()}
    return [
        replace(
            layer,
            curve=layer.curve and curves[layer.curve],
            damping=layer.damping and min(layer.damping * factor, DAMPING_LIMIT),
        )
        for layer, (_, factor) in zip(layers, factors, strict=True)
    ]


def _down_to(layers: list[Layer], depth: float) -> list[Layer]:
    """The layers cut off at a depth, or with the last lengthened to reach it."""
    tops = np.cumsum([0.0, *(layer.thickness for layer in layers[:-1])])
    last = max(int(np.searchsorted(tops, depth - _THINNEST)) - 1, 0)
    return [*layers[:last], replace(layers[last], thickness=float(depth - tops[last]))]
