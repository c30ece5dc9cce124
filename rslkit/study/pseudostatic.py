"""The peak acceleration of a site, for pseudo-static checks."""

from dataclasses import dataclass
from typing import Literal

from rslkit.ntc.pseudostatic import Coefficient, coefficients


@dataclass(frozen=True)
class SiteAcceleration:
    """`amax` includes topography once: it is the regularised anchor or the mean PGA times ST, or else Ss·ST·ag."""

    limit_state: str
    ag: float
    amax: float
    category: str | None
    source: Literal["anchor", "pga", "simplified"]

    @property
    def coefficients(self) -> tuple[Coefficient, ...]:
        return coefficients(self.limit_state, self.ag, self.amax, self.category)
