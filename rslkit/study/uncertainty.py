"""How far a site response can be trusted: statistics over random profiles around the measured one."""

import math
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from rslkit.cache import cached
from rslkit.errors import InputError
from rslkit.ntc.categories import classify
from rslkit.regularization import Regularized, Spectrum, band_factors, icms_factors
from rslkit.regularization.factors import BANDS
from rslkit.regularization.shape import PARAMETERS
from rslkit.soil.variation import Variation
from rslkit.study.monte_carlo import Experiment, Sample, draw
from rslkit.study.motions import PERIODS
from rslkit.study.propagation import Propagation
from rslkit.units import Array

if TYPE_CHECKING:
    from rslkit.study.profile import ProfileStudy

PERCENTILES = (16, 50, 84)
BAND_NAMES = tuple(f"{low:g}-{high:g}" for low, high in BANDS)
CLEAR_LEAD = 1.3  # an assumption: an effect leads only if this many times the next, twice the noise of their ratio


@dataclass(frozen=True)
class Spread:
    """A result's deterministic value and its `PERCENTILES` over the `count` realisations that have it."""

    deterministic: float | None
    percentiles: tuple[float | None, ...]
    count: int

    def results(self) -> dict[str, Any]:
        levels = {f"p{level}": value for level, value in zip(PERCENTILES, self.percentiles, strict=True)}
        return {"deterministic": self.deterministic, **levels, "count": self.count}


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """One limit state on one profile, without topography. Every realisation counts, reliable or not.

    `spreads` has "vs_eq", "pga", "fa", "fv", `BAND_NAMES` and `PARAMETERS`. `categories` gives the share
    of the realisations in each subsoil category, the likeliest first; None stands for no category.
    """

    state: str
    experiment: Experiment = field(repr=False)
    sample: Sample = field(repr=False)
    deterministic: Spectrum = field(repr=False)
    spreads: dict[str, Spread]
    categories: dict[str | None, float]

    def spectrum(self, percentile: float) -> Spectrum:
        """Period by period, over the realisations' mean spectra."""
        return Spectrum(PERIODS, np.percentile(self.sample.spectra, percentile, axis=0))

    @property
    def realisations(self) -> int:
        return self.experiment.realisations

    @property
    def not_converged(self) -> int:
        return int((~self.sample.converged).sum())

    @property
    def overstrained(self) -> int:
        return int((~self.sample.within_method).sum())

    @property
    def unreliable(self) -> int:
        return int((~(self.sample.converged & self.sample.within_method)).sum())

    @property
    def not_regularized(self) -> int:
        return self.realisations - self.spreads["amax"].count

    @property
    def ranking(self) -> dict[str, float]:
        """Each input's effect, as a root mean square over the PGA and the three bands, the largest first."""
        overall = {name: math.sqrt(np.mean(effect**2)) for name, effect in self.sample.effects.items()}
        return dict(sorted(overall.items(), key=lambda pair: -pair[1]))

    @property
    def leading(self) -> tuple[str, ...]:
        """The input that matters most, with any that cannot be told from it."""
        ranking = self.ranking
        return tuple(name for name, effect in ranking.items() if effect * CLEAR_LEAD > max(ranking.values()))

    def results(self) -> dict[str, Any]:
        spreads = {name: spread.results() for name, spread in self.spreads.items()}
        return {
            "realisations": self.realisations,
            "seed": self.experiment.seed,
            "not_converged": self.not_converged,
            "overstrained": self.overstrained,
            "not_regularized": self.not_regularized,
            "categories": {name or "none": share for name, share in self.categories.items()},
            "leading": list(self.leading),
            "effects": {
                name: {
                    "overall": overall,
                    **dict(zip(("pga", *BAND_NAMES), self.sample.effects[name].tolist(), strict=True)),
                }
                for name, overall in self.ranking.items()
            },
            **{name: spreads[name] for name in ("vs_eq", "pga", "fa", "fv")},
            "fa_bands": {name: spreads[name] for name in BAND_NAMES},
            "regularized": {name: spreads[name] for name in PARAMETERS},
            "spectrum": {
                "deterministic": self.deterministic.values.tolist(),
                **{f"p{level}": self.spectrum(level).values.tolist() for level in PERCENTILES},
            },
        }


def uncertain_states(profile: "ProfileStudy") -> tuple[str, ...]:
    """By default SLV, or else the most severe state analysed; all of them if a percentile is to be the design."""
    given, states = profile.study.settings.uncertainty, () if profile.imported else profile.states
    if given is None:
        return ()
    if given.design_percentile and (not states or set(states) - set(given.limit_states or states)):
        cause = (
            "vale per tutti gli stati limite analizzati. Togliere «limit_states» da [uncertainty]."
            if states
            else f"la risposta di «{profile.name}» non è calcolata da rslkit, e non ha percentili. Togliere la chiave."
        )
        raise profile.study.error(("uncertainty", "design_percentile"), cause)
    if states and (absent := [name for name in given.limit_states or () if name not in states]):
        cause = f"lo {absent[0]} non è fra gli stati limite analizzati. Toglierlo, o aggiungerlo in [analysis]."
        raise profile.study.error(("uncertainty", "limit_states"), cause)
    default = states if given.design_percentile else ("SLV",) if "SLV" in states else states[-1:]
    return tuple(name for name in states if name in (given.limit_states or default))


def assess(profile: "ProfileStudy", name: str, nominal: Propagation) -> Uncertainty:
    """The Monte Carlo analysis of a limit state, whose deterministic run is `nominal`."""
    study, given = profile.study, profile.study.settings.uncertainty
    if given is None:
        raise study.error((), "manca la sezione [uncertainty]. Aggiungerla, con almeno «vs_sigma».")
    try:
        variation = Variation(**given.model_dump(include=set(Variation.__dataclass_fields__)))
    except InputError as error:
        raise study.error(("uncertainty",), error.cause) from None
    motions = study.motion_set(name)
    experiment = Experiment(
        profile.soil, motions.records, profile.options(name), variation, given.seed, given.realisations
    )
    sample = cached("uncertainty", experiment, lambda: draw(experiment, nominal.spectra, profile.workers))

    source, depth = motions.mean, profile.settings.reference_depth
    subsoils = [classify(experiment.profile(index), depth) for index in range(given.realisations)]
    base, *others = (
        {
            "vs_eq": subsoil.vs_eq,
            **_measures(source, Spectrum(PERIODS, row), lambda mean: profile.regularize(name, mean)),
        }
        for subsoil, row in zip([profile.subsoil, *subsoils], [nominal.mean.values, *sample.spectra], strict=True)
    )
    spreads = {
        key: _spread(base.get(key), np.array([one[key] for one in others if key in one]))
        for key in ("vs_eq", "pga", "fa", "fv", *BAND_NAMES, *PARAMETERS)
    }
    counts = Counter(subsoil.category for subsoil in subsoils).most_common()
    categories = {category: count / given.realisations for category, count in counts}
    return Uncertainty(name, experiment, sample, nominal.mean, spreads, categories)


def _measures(source: Spectrum, mean: Spectrum, regularize: Callable[[Spectrum], Regularized]) -> dict[str, float]:
    """What a method refuses to give for this spectrum is left out, and `Spread.count` shows it."""
    found = {"pga": mean.pga, **dict(zip(BAND_NAMES, band_factors(source, mean).values(), strict=True))}
    with suppress(InputError):
        factors = icms_factors(source, mean)
        found |= {"fa": factors.fa, "fv": factors.fv}
    with suppress(InputError):
        found |= regularize(mean).parameters
    return found


def _spread(deterministic: float | None, values: Array) -> Spread:
    levels = np.percentile(values, PERCENTILES).tolist() if values.size else [None] * len(PERCENTILES)
    return Spread(deterministic, tuple(levels), values.size)
