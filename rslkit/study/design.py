"""The action that the study hands to the designer."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from rslkit.project import schema
from rslkit.study.action import Action, Simplified
from rslkit.study.profile import ProfileStudy
from rslkit.study.pseudostatic import SiteAcceleration

if TYPE_CHECKING:
    from rslkit.study import Study

Rule = Literal["larger", "anchor", "pga"]


@dataclass(frozen=True, eq=False)
class Design:
    """From a profile's site response, from a subsoil category, or, where the study has neither, on rock."""

    approach: Literal["response", "simplified", "bedrock"]
    actions: dict[str, Action]
    profile: ProfileStudy | None = None

    @property
    def name(self) -> str:
        return self.profile.name if self.profile else ""

    def acceleration(self, name: str, rule: Rule = "anchor") -> SiteAcceleration:
        """`rule` chooses, for a site response, between the design spectrum's anchor and the mean PGA times ST."""
        action = self.actions[name]
        ag, anchor = action.state.hazard.ag, action.horizontal.anchor
        if self.approach != "response" or self.profile is None:
            return SiteAcceleration(name, ag, anchor, action.category, "simplified")
        pga = self.profile.surface(name).mean.pga * action.st
        if rule == "pga" or (rule == "larger" and pga > anchor):
            return SiteAcceleration(name, ag, pga, action.category, "pga")
        return SiteAcceleration(name, ag, anchor, action.category, "anchor")


def designs(study: "Study") -> list[Design]:
    found = []
    for profile in study.profiles:
        if profile.states:
            found.append(_from_response(profile))
        elif profile.simplified:
            found.append(_from_category(profile.simplified, study.analysed, profile))
    if found:
        return found
    if study.simplified:
        return [_from_category(study.simplified, study.analysed)]
    return [Design("bedrock", _from_category(study.simplified_for("A", 1.0), study.analysed).actions)]


def acceleration(among: list[Design], name: str, rule: Rule, profile: str = "") -> SiteAcceleration | None:
    found = [
        one.acceleration(name, rule)
        for one in among
        if one.approach != "bedrock" and name in one.actions and profile in ("", one.name)
    ]
    return max(found, key=lambda one: one.amax, default=None)


def surface_acceleration(study: "Study", name: str) -> float | None:
    if (shaking := study.acceleration(name)) is None:
        return None
    runs = (one.surface(name).propagation for one in study.profiles if name in one.states)
    return max([shaking.amax, *(run.surface_pga * study.st for run in runs if run)])


def slope_acceleration(study: "Study", given: schema.Slope) -> SiteAcceleration:
    if found := study.acceleration(given.limit_state, given.amax, given.profile):
        return found
    cause = f"lo studio non dà l'accelerazione al suolo allo {given.limit_state}. "
    raise study.error(("slope",), cause + "Indicare un profilo o una categoria, e analizzare quello stato limite.")


def _from_response(profile: ProfileStudy) -> Design:
    st = profile.study.st
    actions = {
        name: Action(surface.state, st, surface.design.spectrum, profile.category)
        for name, surface in profile.surfaces.items()
    }
    return Design("response", actions, profile)


def _from_category(found: Simplified, states: tuple[str, ...], profile: ProfileStudy | None = None) -> Design:
    return Design("simplified", {name: found.actions[name] for name in states}, profile)
