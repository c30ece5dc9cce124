"""The action that the study hands to the designer."""

from dataclasses import dataclass
from typing import Literal

from rslkit.study.action import Action, Simplified
from rslkit.study.profile import ProfileStudy
from rslkit.study.pseudostatic import SiteAcceleration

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


def from_response(profile: ProfileStudy) -> Design:
    st = profile.study.st
    actions = {
        name: Action(surface.state, st, surface.design.spectrum, profile.category)
        for name, surface in profile.surfaces.items()
    }
    return Design("response", actions, profile)


def from_category(found: Simplified, states: tuple[str, ...], profile: ProfileStudy | None = None) -> Design:
    return Design("simplified", {name: found.actions[name] for name in states}, profile)
