"""The input motions of a limit state: taken as given, chosen from a library, or simulated."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from rslkit.cache import cached
from rslkit.errors import InputError
from rslkit.motions.compatibility import Fit, compatibility, scale_factor
from rslkit.motions.criteria import MAX_COUNT, Criteria
from rslkit.motions.intensity import Intensity, intensity_measures
from rslkit.motions.record import Record
from rslkit.motions.selection import Selection, select
from rslkit.motions.simulation import FARTHEST, simulate_set
from rslkit.ntc.grids import MEAN_PERIODS
from rslkit.ntc.spectra import CodeSpectrum
from rslkit.project import schema
from rslkit.readers.library import Library
from rslkit.regularization import Spectrum, mean_spectrum
from rslkit.study.action import LimitState
from rslkit.study.scenario import Scenario
from rslkit.units import Array

PERIODS = np.append(0.0, MEAN_PERIODS)

Source = Literal["simulated", "library", "set"]


@dataclass(frozen=True, eq=False)
class MotionSet:
    """Scaled records, with one row of `spectra` each at `PERIODS`. Only a library's set has a `selection`."""

    source: Source
    records: tuple[Record, ...]
    target: CodeSpectrum
    criteria: Criteria
    fit: Fit
    intensities: tuple[Intensity, ...]
    spectra: Array = field(repr=False)
    selection: Selection | None = None
    assigned: int = 0  # how many records of a given set have their factor from its index

    @property
    def mean(self) -> Spectrum:
        return mean_spectrum(PERIODS, self.spectra)


def criteria_for(settings: schema.Motions, scenario: Scenario | None) -> Criteria:
    """The user's criteria; the ranges that they leave out are the scenario's."""
    given = settings.model_dump(include=set(Criteria.__dataclass_fields__))
    if scenario:
        given["magnitude"] = settings.magnitude or scenario.magnitudes
        given["distance"] = settings.distance or scenario.distances
    return Criteria(**given)


def simulated_set(state: LimitState, scenario: Scenario, criteria: Criteria, seed: int) -> MotionSet:
    def compute() -> MotionSet:
        earthquake = scenario.magnitude, min(scenario.distance, FARTHEST)  # Sardinia is farther from any source zone
        records = simulate_set(state.target, *earthquake, count=criteria.count, seed=seed, periods=criteria.periods)
        return _measured("simulated", records, state, criteria)

    return cached("simulation", (state.target, scenario, criteria, seed), compute)


def chosen_set(state: LimitState, library: Library, criteria: Criteria) -> MotionSet:
    """The best compatible set of the library, or else the nearest, which the review then reports."""

    def compute() -> MotionSet:
        selection = select(library.candidates, state.target, criteria)
        choice = selection.best or selection.nearest
        if choice is None:
            raise InputError(" ".join((selection.explanation, *library.notes[:3])))
        records = [library.record(file).scaled(scale) for file, scale in zip(choice.files, choice.scales, strict=True)]
        return _measured("library", records, state, criteria, selection)

    return cached("selection", (state.target, library.candidates, library.checksums, criteria), compute)


def given_set(state: LimitState, library: Library, criteria: Criteria) -> MotionSet:
    """Every record of a set chosen elsewhere, with the factor of its index or else that of the scaling rule."""
    if not 0 < len(library.candidates) <= MAX_COUNT:
        cause = f"un gruppo ha da 1 a {MAX_COUNT} registrazioni, e qui sono {len(library.candidates)}. "
        raise InputError(cause + "Per scegliere da un archivio usare «library».")

    def compute() -> MotionSet:
        records = []
        for candidate in library.candidates:
            record = library.record(candidate.info.file)
            factor = library.scales.get(candidate.info.file)
            records.append(
                record.scaled(factor or scale_factor(record, state.target, criteria.scaling, criteria.periods))
            )
        return replace(_measured("set", records, state, criteria), assigned=len(library.scales))

    return cached("set", (state.target, library.candidates, library.checksums, library.scales, criteria), compute)


def _measured(
    source: Source, records: Sequence[Record], state: LimitState, criteria: Criteria, selection: Selection | None = None
) -> MotionSet:
    return MotionSet(
        source=source,
        records=tuple(records),
        target=state.target,
        criteria=criteria,
        fit=compatibility(records, state.target, criteria.periods, criteria.tolerance),
        intensities=tuple(map(intensity_measures, records)),
        spectra=np.array([record.spectrum(PERIODS) for record in records]),
        selection=selection,
    )
