"""The runs of a Monte Carlo analysis. Each depends on the seed and its own number alone, so threads change nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rslkit.errors import InputError
from rslkit.motions.record import Record
from rslkit.regularization import Spectrum, band_factors
from rslkit.regularization.factors import BANDS
from rslkit.response import Response, propagate
from rslkit.response.propagation import on_threads
from rslkit.soil.profile import Profile
from rslkit.soil.variation import Variation, realise, variates
from rslkit.study.motions import PERIODS
from rslkit.units import Array

PROBES = 50  # realisations of each input on its own, which gives its effect to about 10 %

_PROBE_PERIODS = PERIODS[: PERIODS.searchsorted(BANDS[-1][1]) + 2]


@dataclass(frozen=True, eq=False)
class Experiment:
    """`options` are the keywords of `propagate`."""

    soil: Profile
    records: tuple[Record, ...]
    options: dict[str, Any]
    variation: Variation
    seed: int
    realisations: int

    @property
    def inputs(self) -> tuple[str, ...]:
        """Those that really vary: one layer has no thicknesses to share out, a linear profile has no curves."""
        return tuple(variates(self.soil, self.variation, self.seed, 0))

    @property
    def probes(self) -> int:
        return min(PROBES, self.realisations)

    def profile(self, index: int) -> Profile:
        return realise(self.soil, self.variation, self.seed, index)


@dataclass(frozen=True, eq=False)
class Sample:
    """For each realisation, its mean spectrum at `PERIODS` and whether every record converged and stayed under 1 %.

    `effects` has, for each input varied alone, the root mean square of ln(result / deterministic result) for the
    PGA and for the integral of the spectrum over each of `BANDS`.
    """

    spectra: Array = field(repr=False)
    converged: NDArray[np.bool_] = field(repr=False)
    within_method: NDArray[np.bool_] = field(repr=False)
    effects: dict[str, Array]


def draw(experiment: Experiment, nominal: Array, workers: int | None = None) -> Sample:
    """`nominal` has the deterministic spectrum of each record."""
    records = experiment.records

    def realisation(index: int) -> tuple[Array, bool, bool]:
        responses = _respond(experiment, experiment.variation, index, records)
        mean = np.mean([response.output.spectrum(PERIODS) for response in responses], axis=0)
        return mean, all(one.converged for one in responses), all(one.within_method for one in responses)

    def probe(name: str, index: int) -> Array:
        """The records take turns, so that a probe costs one propagation."""
        turn = index % len(records)
        [response] = _respond(experiment, _alone(experiment.variation, name), index, [records[turn]])
        before, after = (
            Spectrum(PERIODS, nominal[turn]),
            Spectrum(_PROBE_PERIODS, response.output.spectrum(_PROBE_PERIODS)),
        )
        return np.log([after.pga / before.pga, *band_factors(before, after).values()])

    results = on_threads(realisation, range(experiment.realisations), workers)
    spectra, converged, within_method = zip(*results, strict=True)
    effects = {}
    for name in experiment.inputs:
        changes = on_threads(partial(probe, name), range(experiment.probes), workers)
        effects[name] = np.sqrt(np.mean(np.square(changes), axis=0))
    return Sample(np.array(spectra), np.array(converged), np.array(within_method), effects)


def _respond(experiment: Experiment, variation: Variation, index: int, records: Sequence[Record]) -> list[Response]:
    try:
        soil = realise(experiment.soil, variation, experiment.seed, index)
        return propagate(soil, records, **experiment.options, workers=1)
    except InputError as error:
        cause = f"la realizzazione {index + 1} non si può calcolare: {error.cause} Ridurre le deviazioni standard."
        raise InputError(cause, experiment.soil.file, "[uncertainty]") from None


def _alone(variation: Variation, name: str) -> Variation:
    sigma: dict[str, Any] = {f"{name}_sigma": getattr(variation, f"{name}_sigma")}
    depths = variation.bedrock_range if name == "bedrock" else None
    return Variation(**sigma, bedrock_range=depths, site_class=variation.site_class)
