"""The code's response spectra (NTC 2018 §3.2.3). Accelerations are in g, periods in s."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from rslkit.hazard.parameters import Hazard
from rslkit.units import GRAVITY, PERCENT, Array, round_half_up

#          base  slope  min   max      Tab. 3.2.IV: Ss = base − slope·F0·ag
SS = {
    "A": (1.00, 0.00, 1.00, 1.00),
    "B": (1.40, 0.40, 1.00, 1.20),
    "C": (1.70, 0.60, 1.00, 1.50),
    "D": (2.40, 1.50, 0.90, 1.80),
    "E": (2.00, 1.10, 1.00, 1.60),
}
#         factor  exponent             Tab. 3.2.IV: Cc = factor·Tc*^exponent
CC = {
    "A": (1.00, 0.00),
    "B": (1.10, -0.20),
    "C": (1.05, -0.33),
    "D": (1.25, -0.50),
    "E": (1.15, -0.40),
}
ST_MAX = {"T1": 1.0, "T2": 1.2, "T3": 1.2, "T4": 1.4}  # Tab. 3.2.V
VERTICAL_CORNERS = (0.05, 0.15, 1.0)  # TB, TC, TD: Tab. 3.2.VI
TE = {"A": 4.5, "B": 5.0, "C": 6.0, "D": 6.0, "E": 6.0}  # Tab. 3.2.VII
TF = 10.0
LEAST_DAMPING_FACTOR = 0.55
DESIGN_FLOOR = 0.2  # times ag, §3.2.3.5
LONGEST_PERIOD = 4.0  # of the acceleration spectra, §3.2.3.2


@dataclass(frozen=True)
class SiteCoefficients:
    ag: float
    f0: float
    tc_star: float
    ss: float
    cc: float
    st: float
    tb: float
    tc: float
    td: float

    @property
    def s(self) -> float:
        return self.ss * self.st


@dataclass(frozen=True)
class CodeSpectrum:
    """The code's shape: a line from `anchor` to `plateau` at TB, level to TC, as 1/T to TD, then as 1/T²."""

    anchor: float
    plateau: float
    tb: float
    tc: float
    td: float
    floor: float = 0.0

    def __call__(self, periods: ArrayLike) -> Array:
        periods = np.asarray(periods, dtype=float)
        rising = self.anchor + (self.plateau - self.anchor) * periods / self.tb
        falling = self.plateau * (self.tc / np.maximum(periods, self.tc)) * (self.td / np.maximum(periods, self.td))
        return np.maximum(np.where(periods < self.tb, rising, falling), self.floor)

    @property
    def f0(self) -> float:
        """Plateau over anchor: η·F0, or F0/q for a design spectrum."""
        return self.plateau / self.anchor

    def scaled(self, factor: float) -> "CodeSpectrum":
        return replace(self, anchor=self.anchor * factor, plateau=self.plateau * factor, floor=self.floor * factor)


def stratigraphic_factor(hazard: Hazard, category: str) -> float:
    """Ss = base − slope·F0·ag, within the category's bounds."""
    base, slope, lowest, highest = SS[category]
    return min(max(base - slope * hazard.f0 * hazard.ag, lowest), highest)


def corner_factor(hazard: Hazard, category: str) -> float:
    """Cc = factor·Tc*^exponent."""
    factor, exponent = CC[category]
    return factor * hazard.tc_star**exponent


def displacement_corner(ag: float) -> float:
    """TD = 4·ag + 1.6."""
    return 4.0 * ag + 1.6


def damping_factor(damping: float) -> float:
    """η = √(10/(5 + ξ)) with ξ in percent, at least 0.55; `damping` is a fraction."""
    return max(math.sqrt(10 / (5 + damping * PERCENT)), LEAST_DAMPING_FACTOR)


def site_coefficients(hazard: Hazard, category: str, st: float = 1.0, *, rounded: bool = False) -> SiteCoefficients:
    """With `rounded`, Ss and Cc are taken to two decimals before use, as some programs do."""
    ss, cc = stratigraphic_factor(hazard, category), corner_factor(hazard, category)
    if rounded:
        ss, cc = float(round_half_up(ss, 2)), float(round_half_up(cc, 2))
    tc = cc * hazard.tc_star
    return SiteCoefficients(
        hazard.ag, hazard.f0, hazard.tc_star, ss, cc, st, tc / 3, tc, displacement_corner(hazard.ag)
    )


def horizontal(coefficients: SiteCoefficients, damping: float = 0.05) -> CodeSpectrum:
    """Elastic: from ag·S to ag·S·η·F0 (§3.2.3.2.1)."""
    anchor = coefficients.ag * coefficients.s
    plateau = anchor * damping_factor(damping) * coefficients.f0
    return CodeSpectrum(anchor, plateau, coefficients.tb, coefficients.tc, coefficients.td)


def vertical_factor(ag: float, f0: float) -> float:
    """Fv = 1.35·F0·√ag."""
    return 1.35 * f0 * math.sqrt(ag)


def vertical(ag: float, f0: float, st: float = 1.0) -> CodeSpectrum:
    """Elastic at 5 %: from ag·ST·Fv/F0 to ag·ST·Fv, whatever the subsoil (§3.2.3.2.2)."""
    plateau = ag * st * vertical_factor(ag, f0)
    return CodeSpectrum(plateau / f0, plateau, *VERTICAL_CORNERS)


def reduced(spectrum: CodeSpectrum, q: float, ag: float) -> CodeSpectrum:
    """The design spectrum of an elastic one at 5 %: 1/q in place of η, and never under 0.2·ag (§3.2.3.5)."""
    return replace(spectrum, plateau=spectrum.plateau / q, floor=DESIGN_FLOOR * ag)


def ground_displacement(spectrum: CodeSpectrum) -> float:
    """dg = 0.025·ag·S·TC·TD, in m (§3.2.3.3)."""
    return 0.025 * spectrum.anchor * GRAVITY * spectrum.tc * spectrum.td


def ground_velocity(spectrum: CodeSpectrum) -> float:
    """vg = 0.16·ag·S·TC, in m/s (§3.2.3.3)."""
    return 0.16 * spectrum.anchor * GRAVITY * spectrum.tc


def displacement(spectrum: CodeSpectrum, category: str, periods: ArrayLike) -> Array:
    """In m, from an elastic spectrum: Se·(T/2π)² up to TE, then a line from dg·η·F0 to dg at TF (§3.2.3.2.3)."""
    periods = np.asarray(periods, dtype=float)
    long = ground_displacement(spectrum) * np.interp(periods, (TE[category], TF), (spectrum.f0, 1.0))
    return np.where(periods <= TE[category], spectrum(periods) * GRAVITY * (periods / (2 * np.pi)) ** 2, long)
