"""Subsoil and topographic categories (NTC 2018 §3.2.2)."""

import math
from dataclasses import dataclass
from itertools import pairwise

from rslkit.errors import InputError
from rslkit.ntc.spectra import ST_MAX
from rslkit.soil.profile import BEDROCK_VS, Profile
from rslkit.units import italian

DEPTH_LIMIT = 30.0  # m
COVER_LIMIT = 3.0  # m of weaker ground over category A
LEAST_VS = {"B": 360.0, "C": 180.0, "D": 100.0}  # m/s, Tab. 3.2.II; a velocity on a bound takes the stiffer category

# Assumptions: how near a bound a category is called marginal.
VS_MARGIN = 0.03
DEPTH_MARGIN = 0.05

_DECIMALS = 6  # depths and Vs,eq are rounded before they meet a bound, so that 0.1 + 29.9 is 30

Slices = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Subsoil:
    """Vs,eq over `depth`, from the `slices` (thickness, Vs) under the reference level.

    `bedrock_depth` is from the reference level; the depths of `inversions` (depth, Vs above, Vs below), which are those
    of the whole profile below that level, are from the ground. `extended` says that the half-space, not being bedrock,
    made up the 30 m. `marginal` is the category that a slightly different profile would have, if any.
    """

    vs_eq: float
    depth: float
    bedrock_depth: float | None
    category: str | None
    reason: str
    slices: Slices
    extended: bool
    inversions: tuple[tuple[float, float, float], ...]
    marginal: str


@dataclass(frozen=True)
class _Stratum:
    top: float  # from the reference level
    bottom: float
    vs: float


def category_of(vs_eq: float, bedrock_depth: float | None = None) -> str | None:
    """Tab. 3.2.II, or None where no category applies. Without a depth, the bedrock is taken as deeper than 30 m."""
    vs_eq = round(vs_eq, _DECIMALS)
    bedrock = math.inf if bedrock_depth is None else round(bedrock_depth, _DECIMALS)
    if bedrock <= COVER_LIMIT or vs_eq > BEDROCK_VS:
        return "A"
    category = next((name for name, least in LEAST_VS.items() if vs_eq >= least), None)
    return "E" if category in ("C", "D") and bedrock <= DEPTH_LIMIT else category


def classify(profile: Profile, reference_depth: float = 0.0) -> Subsoil:
    """Vs,eq = H / Σ(h/Vs) from the reference level down to the bedrock, at most 30 m, and the category that follows.

    On outcropping bedrock H would be zero, and Vs,eq is that of the first 30 m. A stiff crust or lens is not bedrock:
    a layer counts as such only if the ground from its top down to 30 m averages 800 m/s too.
    """
    if not 0 <= reference_depth < math.inf:
        raise InputError("la profondità del piano di riferimento deve essere un numero di metri non negativo.")
    strata = _strata(profile, reference_depth)
    stiff = [stratum.top for stratum in strata if stratum.vs >= BEDROCK_VS]
    bedrock = next((top for top in stiff if _is_bedrock(strata, top)), None)
    lens = stiff[0] if stiff and stiff[0] != bedrock else None
    depth = min(bedrock or DEPTH_LIMIT, DEPTH_LIMIT)
    slices = _slices(strata, 0.0, depth)
    vs_eq = _average(slices)
    category = category_of(vs_eq, bedrock)
    marginal = _neighbour(category, vs_eq, bedrock)
    if not marginal and lens is not None and lens > COVER_LIMIT:
        literal = category_of(_average(_slices(strata, 0.0, lens)), lens)
        marginal = literal if literal and literal != category else ""
    return Subsoil(
        vs_eq=vs_eq,
        depth=depth,
        bedrock_depth=bedrock,
        category=category,
        reason=_reason(category, vs_eq, bedrock, lens),
        slices=slices,
        extended=bedrock is None and strata[-1].top < DEPTH_LIMIT,
        inversions=tuple((b.top + reference_depth, a.vs, b.vs) for a, b in pairwise(strata) if b.vs < a.vs),
        marginal=marginal,
    )


def topographic_factor(category: str, height_ratio: float = 1.0) -> float:
    """ST, falling linearly from its tabulated value at the crest (h/H = 1) to 1 at the foot (§3.2.3.2.1)."""
    if not 0 <= height_ratio <= 1:
        raise InputError("il rapporto h/H deve stare tra 0 (base del rilievo) e 1 (sommità).")
    return 1 + (ST_MAX[category] - 1) * height_ratio


def _strata(profile: Profile, reference_depth: float) -> list[_Stratum]:
    tops = [max(0.0, round(float(top) - reference_depth, _DECIMALS)) for top in profile.tops]
    spans = zip(pairwise([*tops, math.inf]), profile.layers, strict=True)
    return [_Stratum(top, bottom, layer.vs) for (top, bottom), layer in spans if bottom > top]


def _slices(strata: list[_Stratum], start: float, end: float) -> Slices:
    cut = ((min(stratum.bottom, end) - max(stratum.top, start), stratum.vs) for stratum in strata)
    return tuple((thickness, vs) for thickness, vs in cut if thickness > 0)


def _average(slices: Slices) -> float:
    return sum(thickness for thickness, _ in slices) / sum(thickness / vs for thickness, vs in slices)


def _is_bedrock(strata: list[_Stratum], top: float) -> bool:
    return top >= DEPTH_LIMIT or round(_average(_slices(strata, top, DEPTH_LIMIT)), _DECIMALS) >= BEDROCK_VS


def _neighbour(category: str | None, vs_eq: float, bedrock: float | None) -> str:
    nearby = [category_of(min(vs_eq * (1 + sign * VS_MARGIN), BEDROCK_VS), bedrock) for sign in (-1, 1)]
    if bedrock:
        nearby += [category_of(vs_eq, bedrock * (1 + sign * DEPTH_MARGIN)) for sign in (-1, 1)]
    return next((other for other in nearby if other and other != category), "")


def _reason(category: str | None, vs_eq: float, bedrock: float | None, lens: float | None) -> str:
    velocity = f"Vs,eq = {italian(vs_eq, 2)} m/s"
    where = f"il substrato sismico è a {italian(bedrock or 0)} m dal piano di riferimento"
    deep = "il substrato sismico è più profondo di 30 m" if bedrock else "il profilo non raggiunge il substrato sismico"
    sentence = {
        "A": f"La copertura meno rigida non supera i 3 m: {where}."
        if bedrock
        else "Il substrato sismico è affiorante.",
        "B": f"{velocity} è compresa tra 360 e 800 m/s.",
        "C": f"{velocity} è compresa tra 180 e 360 m/s e {deep}.",
        "D": f"{velocity} è compresa tra 100 e 180 m/s e {deep}.",
        "E": f"{velocity} è quella delle categorie C o D e {where}, cioè entro i 30 m.",
        None: f"{velocity} è inferiore a 100 m/s: nessuna categoria è applicabile e occorre un'analisi di risposta "
        "sismica locale.",
    }[category]
    if lens is None:
        return sentence
    return (
        f"{sentence} Lo strato con Vs di almeno 800 m/s a {italian(lens)} m dal piano di riferimento poggia su terreni "
        "meno rigidi e non è considerato substrato."
    )
