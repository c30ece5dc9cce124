"""The seismic action that the code gives a site, limit state by limit state."""

from dataclasses import dataclass

from rslkit.hazard.parameters import Hazard, capped
from rslkit.hazard.site import SiteHazard
from rslkit.ntc.limit_states import LIMIT_STATES, PROBABILITY, reference_period, return_period
from rslkit.ntc.spectra import CodeSpectrum, SiteCoefficients, horizontal, reduced, site_coefficients, vertical
from rslkit.project.schema import Settings, Structure


@dataclass(frozen=True)
class LimitState:
    name: str
    probability: float
    reference_period: float
    uncapped_return_period: float
    hazard: Hazard

    @property
    def bedrock(self) -> SiteCoefficients:
        """The coefficients of level, outcropping rock (A, T1)."""
        return site_coefficients(self.hazard, "A")

    @property
    def target(self) -> CodeSpectrum:
        """The spectrum that the input motions must match."""
        return horizontal(self.bedrock)


@dataclass(frozen=True)
class Action:
    """The spectra of one limit state at the ground, topography included, by either approach."""

    state: LimitState
    st: float
    horizontal: CodeSpectrum
    category: str | None

    @property
    def coefficients(self) -> SiteCoefficients:
        """Those that give this spectrum in the code's formulas: for a site response, Ss and Cc are equivalents."""
        hazard, shape = self.state.hazard, self.horizontal
        ss, cc = shape.anchor / (hazard.ag * self.st), shape.tc / hazard.tc_star
        return SiteCoefficients(hazard.ag, shape.f0, hazard.tc_star, ss, cc, self.st, shape.tb, shape.tc, shape.td)

    @property
    def vertical(self) -> CodeSpectrum:
        """The code's: a 1D analysis of shear waves says nothing of the vertical component."""
        return vertical(self.state.hazard.ag, self.state.hazard.f0, self.st)

    def behaviour_factors(self, structure: Structure) -> tuple[float, float]:
        """The horizontal and the vertical q. SLO is elastic (NTC 2018 §3.2.3.4)."""
        if self.state.name in ("SLO", "SLD"):
            return (structure.q_sld if self.state.name == "SLD" else 1.0), 1.0
        return structure.q or 1.0, structure.q_vertical or 1.0

    def reduced(self, structure: Structure) -> tuple[CodeSpectrum, CodeSpectrum]:
        """The horizontal and the vertical design spectrum."""
        if self.state.name == "SLO":
            return self.horizontal, self.vertical
        q, q_vertical = self.behaviour_factors(structure)
        ag = self.state.hazard.ag
        return reduced(self.horizontal, q, ag), reduced(self.vertical, q_vertical, ag)


@dataclass(frozen=True)
class Simplified:
    """The simplified approach (NTC 2018 §3.2.2) for one subsoil category."""

    category: str
    coefficients: dict[str, SiteCoefficients]
    actions: dict[str, Action]


def limit_states(settings: Settings, site: SiteHazard | None) -> dict[str, LimitState]:
    """All four from the grid, or those whose hazard was typed in."""
    structure, typed = settings.structure, settings.site.hazard
    period = reference_period(structure.nominal_life, structure.use_class, structure.minimum_reference_period)
    states = {}
    for name in LIMIT_STATES:
        years = return_period(period, name)
        if given := typed.get(name):
            hazard = Hazard(capped(years), given.ag, given.f0, given.tc_star)
        elif site and not typed:
            hazard = site.at(capped(years))
        else:
            continue
        states[name] = LimitState(name, PROBABILITY[name], period, years, hazard)
    return states


def simplified(states: dict[str, LimitState], category: str, st: float, rounded: bool) -> Simplified:
    coefficients = {
        name: site_coefficients(state.hazard, category, st, rounded=rounded) for name, state in states.items()
    }
    actions = {name: Action(states[name], st, horizontal(found), category) for name, found in coefficients.items()}
    return Simplified(category, coefficients, actions)
