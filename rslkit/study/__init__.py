"""The one path to every number: notebooks, widgets, results.json and batch runs all read a `Study`."""

from collections.abc import Mapping
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

from rslkit.errors import InputError
from rslkit.hazard.disaggregation import Disaggregation
from rslkit.hazard.site import SiteHazard, site_hazard
from rslkit.ntc.categories import topographic_factor
from rslkit.project import Project, load_project
from rslkit.project.document import Key
from rslkit.readers.disaggregation import read_disaggregation
from rslkit.readers.library import Library
from rslkit.readers.library.lists import ListedRecord, read_record_list
from rslkit.study import action, design, ground, inputs, results, scenario, setting
from rslkit.study.action import LimitState, Simplified
from rslkit.study.design import Design
from rslkit.study.ground import Ground
from rslkit.study.motions import MotionSet
from rslkit.study.profile import ProfileStudy
from rslkit.study.pseudostatic import SiteAcceleration
from rslkit.study.scenario import Scenario
from rslkit.study.setting import Setting
from rslkit.study.sources import Sources
from rslkit.study.surface import ASSUMED_PERIODS

if TYPE_CHECKING:
    from rslkit.checks import Finding
    from rslkit.study.slope import SlopeStudy


class Study:
    """One site of a study folder. Each step is calculated when it is first asked for, and then kept.

    `project` is the folder or its project.toml; `overrides` maps dotted keys to values; `site` counts `[[sites]]`.
    """

    def __init__(
        self, project: str | PathLike[str] | Project, overrides: Mapping[str, Any] | None = None, site: int = 0
    ) -> None:
        self.project = project if isinstance(project, Project) else load_project(project, overrides)
        if not (isinstance(site, int) and 0 <= site < len(self.project.sites)):
            raise self.project.error(
                (), f"il sito {site!r} non esiste: i siti vanno da 0 a {len(self.project.sites) - 1}."
            )
        self.index = site
        self.settings = self.project.sites[site]
        self._sources = Sources(self)

    def results(self) -> dict[str, Any]:
        """The content of results.json for this site."""
        return results.site_results(self)

    def error(self, key: Key, cause: str) -> InputError:
        return self.project.error(key, cause, self.index)

    @cached_property
    def sites(self) -> list["Study"]:
        """Every site of the report, this one included."""
        sites = [self if i == self.index else Study(self.project, site=i) for i in range(len(self.project.sites))]
        for other in sites:
            other.sites = sites
        return sites

    @property
    def name(self) -> str:
        """The declared one, else the comune's; with the site's number, if another site has it too."""
        names = [one.settings.site.name or one.setting.comune or f"Sito {one.index + 1}" for one in self.sites]
        own = names[self.index]
        return own if names.count(own) == 1 else f"{own}, sito {self.index + 1}"

    @cached_property
    def hazard(self) -> SiteHazard | None:
        """None where the project has no coordinates."""
        site = self.settings.site
        if site.latitude is None or site.longitude is None:
            return None
        try:
            return site_hazard(site.latitude, site.longitude, site.datum, site.interpolation)
        except InputError as error:
            raise self.error(("site", "latitude"), error.cause) from None

    @cached_property
    def setting(self) -> Setting:
        return setting.setting(self.project, self.settings.site, self.hazard)

    @cached_property
    def limit_states(self) -> dict[str, LimitState]:
        return action.limit_states(self.settings, self.hazard)

    @property
    def analysed(self) -> tuple[str, ...]:
        """The limit states that the study carries to design spectra."""
        chosen = self.settings.analysis.limit_states
        return tuple(name for name in self.limit_states if chosen is None or name in chosen)

    @property
    def st(self) -> float:
        return topographic_factor(self.settings.site.topography, self.settings.site.height_ratio)

    @property
    def periods(self) -> tuple[float, float]:
        """The structure's Tmin and Tmax, stated or assumed."""
        return self.settings.structure.periods or ASSUMED_PERIODS

    @cached_property
    def matrices(self) -> dict[str, Disaggregation]:
        files = self.settings.disaggregation.files
        return {name: read_disaggregation(self.project.source(file)) for name, file in files.items()}

    @cached_property
    def scenarios(self) -> dict[str, Scenario | None]:
        states, given, zone = self.limit_states, self.settings.disaggregation, self.setting.source_zone
        return {name: scenario.scenario(state, states, self.matrices, given, zone) for name, state in states.items()}

    def motion_source(self, name: str) -> str | None:
        """The set or the library that the project names for a limit state."""
        return self.settings.motions.files.get(name, self.settings.motions.library)

    def library(self, source: str) -> Library:
        return self._sources.library(source)

    def motion_set(self, name: str) -> MotionSet:
        return self._sources.motion_set(name)

    @property
    def motions(self) -> dict[str, MotionSet]:
        """The sets that the project names, and those that a profile needs."""
        needed = {name for profile in self.profiles if not profile.imported for name in profile.states}
        return {name: self.motion_set(name) for name in self.analysed if name in needed or self.motion_source(name)}

    @cached_property
    def listed_records(self) -> dict[str, tuple[ListedRecord, ...]]:
        """The records that another program used, by limit state ("" where the list names none)."""
        file = self.settings.motions.record_list
        return read_record_list(self.project.source(file)) if file else {}

    @cached_property
    def ground(self) -> Ground:
        return ground.ground(self.project, self.settings.ground)

    @cached_property
    def profiles(self) -> list[ProfileStudy]:
        return [ProfileStudy(self, index) for index in range(len(self.settings.profiles))]

    @property
    def category(self) -> str | None:
        """The declared subsoil category, else that of the first profile."""
        return self.profiles[0].category if self.profiles else self.settings.site.soil_category

    def simplified_for(self, category: str, st: float) -> Simplified:
        return action.simplified(self.limit_states, category, st, self.settings.analysis.round_coefficients)

    @cached_property
    def simplified(self) -> Simplified | None:
        return self.simplified_for(self.category, self.st) if self.category else None

    @cached_property
    def designs(self) -> list[Design]:
        """One for each profile that has a site response or a category; with none, the site's category, or rock."""
        return design.designs(self)

    def acceleration(self, name: str, rule: design.Rule = "larger", profile: str = "") -> SiteAcceleration | None:
        """At the named profile, or at the most severe. None where the study gives no action at the ground."""
        return design.acceleration(self.designs, name, rule, profile)

    @property
    def surface_acceleration(self) -> float | None:
        """The largest at SLV, at the reference depth or at the ground surface above it, with topography."""
        return design.surface_acceleration(self, "SLV")

    @property
    def water_table(self) -> float | None:
        """The shallowest that the project states."""
        depths = (self.settings.ground.water_table, *(profile.water_table for profile in self.settings.profiles))
        return min((depth for depth in depths if depth is not None), default=None)

    @property
    def liquefaction(self) -> tuple[bool | None, ...]:
        """Whether each of the four conditions that exclude it holds, at SLV; None where it cannot be told."""
        return ground.liquefaction(self)

    @cached_property
    def slope(self) -> "SlopeStudy | None":
        if (given := self.settings.slope) is None:
            return None
        from rslkit.study.slope import check_slope

        shaking = design.slope_acceleration(self, given)
        return check_slope(self.project.path(given.section), shaking)

    @cached_property
    def findings(self) -> tuple["Finding", ...]:
        from rslkit.checks import review

        return review(self)

    @property
    def preliminary(self) -> tuple[str, ...]:
        """The reasons why the report is not fit to be filed."""
        return tuple(dict.fromkeys(finding.preliminary for finding in self.findings if finding.preliminary))

    @cached_property
    def inputs(self) -> dict[str, str]:
        return inputs.input_checksums(self)
