"""The steps of a study that belong to one soil profile."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from rslkit.cache import cached
from rslkit.errors import InputError
from rslkit.ntc.categories import Subsoil, classify
from rslkit.ntc.spectra import horizontal
from rslkit.project import schema
from rslkit.readers.profile import read_profile
from rslkit.readers.spectrum import read_spectrum
from rslkit.regularization import Regularized, Spectrum, envelop, regularize
from rslkit.response.result import check_depth
from rslkit.response.strain_ratio import strain_ratio_from_magnitude
from rslkit.soil.profile import Profile
from rslkit.soil.valley import Valley, bard_bouchon
from rslkit.study.action import Simplified
from rslkit.study.motions import PERIODS
from rslkit.study.propagation import Propagation, Resonance, resonance, run, solver_options
from rslkit.study.surface import Surface
from rslkit.study.uncertainty import Uncertainty, assess, uncertain_states

if TYPE_CHECKING:
    from rslkit.study import Study


class ProfileStudy:
    """A profile either propagates the study's motions or, if it names `spectra`, takes another program's results."""

    def __init__(self, study: "Study", index: int) -> None:
        self.study = study
        self.index = index
        self.settings = study.settings.profiles[index]
        self.name = study.settings.profile_names[index]
        self.workers: int | None = None  # the solver's threads; by default one a core
        self._surfaces: dict[str, Surface] = {}
        self._uncertainties: dict[str, Uncertainty] = {}

    @cached_property
    def soil(self) -> Profile:
        project, given = self.study.project, self.settings
        water_table = self.study.settings.ground.water_table if given.water_table is None else given.water_table
        curves = project.source(given.curves) if given.curves else None
        return read_profile(project.source(given.layers), curves, water_table=water_table, name=given.name)

    @cached_property
    def subsoil(self) -> Subsoil:
        return classify(self.soil, self.settings.reference_depth)

    @property
    def category(self) -> str | None:
        """The category of the simplified approach: the declared one, else the profile's."""
        return self.study.settings.site.soil_category or self.subsoil.category

    @cached_property
    def simplified(self) -> Simplified | None:
        return self.study.simplified_for(self.category, self.study.st) if self.category else None

    @cached_property
    def valley(self) -> Valley | None:
        return bard_bouchon(self.soil, self.settings.valley_half_width)

    @cached_property
    def resonance(self) -> Resonance | None:
        return resonance(self.soil)

    @property
    def imported(self) -> bool:
        return bool(self.settings.spectra)

    @property
    def states(self) -> tuple[str, ...]:
        """The limit states that have a site response."""
        if self.study.settings.analysis.method == "simplified":
            return ()
        return tuple(name for name in self.study.analysed if not self.imported or name in self.settings.spectra)

    @property
    def surfaces(self) -> dict[str, Surface]:
        return {name: self.surface(name) for name in self.states}

    def surface(self, name: str) -> Surface:
        if name not in self._surfaces:
            self._surfaces[name] = self._surface(name)
        return self._surfaces[name]

    @property
    def uncertainties(self) -> dict[str, Uncertainty]:
        """Of the limit states that `[uncertainty]` asks for."""
        return {name: self.uncertainty(name) for name in uncertain_states(self)}

    def uncertainty(self, name: str) -> Uncertainty:
        if name not in self._uncertainties:
            self._uncertainties[name] = assess(self, name, self._propagation(name))
        return self._uncertainties[name]

    def options(self, name: str) -> dict[str, Any]:
        """The keywords of `propagate` for a limit state."""
        return solver_options(self.study.settings.analysis, self._strain_ratio(name), self.settings.reference_depth)

    def regularize(self, name: str, mean: Spectrum) -> Regularized:
        method = self.study.settings.analysis.regularization
        hazard = self.study.limit_states[name].hazard
        corners = self.settings.corners.get(name) or schema.Corners()
        if method != "peak" and (corners.tb or corners.tc):
            cause = 'TB e TC si possono imporre solo con regularization = "peak". Toglierli, o cambiare metodo.'
            raise self.study.error(("profiles", self.index, "corners"), cause)
        try:
            return regularize(mean, hazard.ag, method, f0=hazard.f0, tb=corners.tb, tc=corners.tc)
        except InputError as error:
            key = ("spectra", name) if self.imported and corners == schema.Corners() else ("corners", name)
            raise self.study.error(("profiles", self.index, *key), f"{self.name}, {name}: {error.cause}") from None

    def _shape(self, name: str, mean: Spectrum) -> tuple[Regularized, bool]:
        """And whether it is the envelope, which stands in where the method fails on a spectrum that we calculated."""
        try:
            return self.regularize(name, mean), False
        except InputError:
            if self.imported or self.settings.corners.get(name, schema.Corners()) != schema.Corners():
                raise
        hazard = self.study.limit_states[name].hazard
        try:
            return envelop(mean, hazard.ag, hazard.f0), True
        except InputError as error:
            raise self.study.error(("profiles", self.index), f"{self.name}, {name}: {error.cause}") from None

    def _surface(self, name: str) -> Surface:
        study, state = self.study, self.study.limit_states[name]
        propagation = None if self.imported else self._propagation(name)
        given: Spectrum | None
        if propagation:
            mean, given = propagation.mean, study.motion_set(name).mean
        else:
            mean = self._read(self.settings.spectra[name])
            file = self.settings.input_spectra.get(name)
            given = self._read(file) if file else None
        percentile = study.settings.uncertainty.design_percentile if study.settings.uncertainty else None
        if percentile and name in uncertain_states(self):
            mean = self.uncertainty(name).spectrum(percentile)
        regularized, enveloped = self._shape(name, mean)
        level = study.simplified_for(self.category, 1.0) if self.category else None
        return Surface(
            state=state,
            propagation=propagation,
            input=given or Spectrum(PERIODS, state.target(PERIODS)),
            input_assumed=given is None,
            mean=mean,
            regularized=regularized,
            design=regularized.times(study.st),
            code=horizontal(level.coefficients[name]) if level else None,
            periods=study.periods,
            percentile=percentile,
            enveloped=enveloped,
        )

    def _propagation(self, name: str) -> Propagation:
        base = float(self.soil.tops[-1])
        try:
            check_depth(self.settings.reference_depth, base)
        except InputError as error:
            raise self.study.error(("profiles", self.index, "reference_depth"), error.cause) from None
        soil, records, options = inputs = self.soil, self.study.motion_set(name).records, self.options(name)
        return cached("response", inputs, lambda: run(soil, records, {**options, "workers": self.workers}))

    def _strain_ratio(self, name: str) -> float:
        """As given, else (M - 1)/10 with the scenario's magnitude, else with the records' mean magnitude."""
        analysis = self.study.settings.analysis
        if analysis.strain_ratio:
            return analysis.strain_ratio
        if scenario := self.study.scenarios[name]:
            return strain_ratio_from_magnitude(scenario.magnitude)
        magnitudes = [record.info.magnitude or np.nan for record in self.study.motion_set(name).records]
        if np.isfinite(mean := float(np.mean(magnitudes))):
            return strain_ratio_from_magnitude(mean)
        if analysis.method == "linear":
            return 1.0  # it has no effect
        cause = "non è nota una magnitudo da cui ricavarlo. Indicarlo, per esempio strain_ratio = 0.65."
        raise self.study.error(("analysis", "strain_ratio"), cause)

    def _read(self, given: schema.SpectrumFile) -> Spectrum:
        return read_spectrum(self.study.project.source(given.file), given.column, given.units)
