"""What was measured at the site: geotechnical parameters, velocity surveys and H/V curves."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from rslkit.ntc.categories import Subsoil, category_of, classify
from rslkit.ntc.liquefaction import LEAST_AMAX, exclusions
from rslkit.project import Project, schema
from rslkit.readers.geotechnics import read_geotechnics
from rslkit.readers.hvsr import read_hvsr
from rslkit.readers.profile import read_velocities
from rslkit.soil.characteristic import Characteristic, Geotechnics, characteristic_values
from rslkit.soil.hvsr import HvCurve, Sesame, resonance_band, sesame
from rslkit.soil.profile import Profile

if TYPE_CHECKING:
    from rslkit.study import Study

Band = tuple[float, float]  # Hz


@dataclass(frozen=True)
class Survey:
    """A survey given by its Vs,eq alone has no model, and its category assumes no bedrock within 30 m."""

    name: str
    kind: str
    vs_eq: float
    category: str | None
    model: Profile | None = None
    subsoil: Subsoil | None = None


@dataclass(frozen=True, eq=False)
class Station:
    """An H/V measurement. `peaks` are the typed ones, else the curve's."""

    name: str
    peaks: tuple[Band, ...]
    vs_eq: float | None
    curve: HvCurve | None
    sesame: Sesame | None


@dataclass(frozen=True)
class Ground:
    geotechnics: Geotechnics | None
    characteristic: tuple[Characteristic, ...]
    surveys: tuple[Survey, ...]
    stations: tuple[Station, ...]

    @property
    def resonance_bands(self) -> tuple[Band, ...]:
        """The frequencies that a structure should avoid, with overlapping bands joined."""
        bands = (resonance_band(*peak) for station in self.stations for peak in station.peaks)
        joined: list[Band] = []
        for low, high in sorted(band for band in bands if band):
            if joined and low <= joined[-1][1]:
                joined[-1] = (joined[-1][0], max(high, joined[-1][1]))
            else:
                joined.append((low, high))
        return tuple(joined)

    def resonant_with(self, periods: tuple[float, float]) -> tuple[Band, ...]:
        """The bands that a structure with these shortest and longest periods falls in."""
        return tuple(
            (low, high) for low, high in self.resonance_bands if low <= 1 / periods[0] and 1 / periods[1] < high
        )


def ground(project: Project, given: schema.Ground) -> Ground:
    geotechnics = read_geotechnics(project.source(given.geotechnics)) if given.geotechnics else None
    return Ground(
        geotechnics=geotechnics,
        characteristic=characteristic_values(geotechnics) if geotechnics else (),
        surveys=tuple(_survey(project, survey) for survey in given.surveys),
        stations=tuple(_station(project, station) for station in given.hvsr),
    )


def liquefaction(study: "Study") -> tuple[bool | None, ...]:
    given, amax = study.settings.ground, study.surface_acceleration
    low, deep, *others = exclusions(amax, study.water_table, given.n1_60, given.qc1n, given.grading_outside)
    if low and study.limit_states["SLV"].hazard.ag >= LEAST_AMAX:
        low = None  # soft ground that damps a stronger shaking away is the very ground that may liquefy
    level = study.settings.site.topography == "T1"  # a deep water table excludes it only under level ground
    return low, deep and level, *others


def _survey(project: Project, given: schema.Survey) -> Survey:
    if given.vs_eq is not None:
        return Survey(given.name, given.kind, given.vs_eq, category_of(given.vs_eq))
    model = read_velocities(project.source(str(given.layers)))
    subsoil = classify(model, given.reference_depth)
    return Survey(given.name, given.kind, subsoil.vs_eq, subsoil.category, model, subsoil)


def _station(project: Project, given: schema.Hvsr) -> Station:
    if not given.file:
        return Station(given.name, given.peaks, given.vs_eq, None, None)
    typed = given.model_dump(include={"window_length", "windows", "sigma_f"}, exclude_none=True)
    curve = replace(read_hvsr(project.source(given.file)), **typed)
    verdict = sesame(curve)
    return Station(given.name, given.peaks or ((verdict.f0, verdict.f0),), given.vs_eq, curve, verdict)
