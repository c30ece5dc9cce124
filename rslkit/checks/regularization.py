"""Checks on the mean spectra, ours or another program's, and on their regularisation."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from rslkit.checks import uncertainty
from rslkit.checks.finding import Finding, note, warning
from rslkit.checks.wording import Fault, at_states, listed, percent, where
from rslkit.motions.compatibility import DEFAULT_TOLERANCE, period_grid
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.units import italian

# Assumptions.
ANCHOR_SHORTFALL = 0.15  # of the mean PGA
PLATEAU_SHORTFALL = 0.20  # of the mean spectrum's peak
LONG_PERIODS = (1.0, 2.0)  # s: a soil column leaves them as they are, or amplifies them
LEAST_LONG_PERIOD_RATIO = 0.8
LARGEST_PGA_RATIO = 3.0
LEAST_AMPLIFICATION = 0.7  # on bare rock the Ordinanza's anchor is already near 0.85 ag


def review(study: Study) -> Iterator[Finding]:
    imported = [profile for profile in study.profiles if profile.imported]
    propagated = [profile for profile in study.profiles if not profile.imported]
    check_file = "Controllare stato limite, colonna e unità degli spettri in [[profiles]]."
    if found := where(imported, _foreign_input):
        yield warning(
            "imported_spectrum_mismatch",
            message=f"Lo spettro calcolato con un altro programma non è coerente con la pericolosità del sito {found}. "
            "Prima di usarlo per il progetto va accertato che il moto di ingresso fosse compatibile con lo spettro su "
            "roccia dello stato limite.",
            remedy=check_file,
        )
    for profiles, finding, remedy in ((imported, warning, check_file), (propagated, note, "")):
        if found := where(profiles, _deamplified):
            yield finding(
                "amplification_below_one",
                message=f"Lo spettro regolarizzato parte da un'accelerazione minore di quella su roccia {found}.",
                remedy=remedy,
            )
    if found := where(propagated, partial(_deamplified, limit=LEAST_AMPLIFICATION)):
        yield warning(
            "strong_deamplification",
            message=f"Il deposito attenua fortemente le alte frequenze {found}. In terreni molto deformabili o "
            "profondi il risultato dipende dallo smorzamento di calcolo, e ai periodi brevi può non essere "
            "cautelativo.",
            remedy="Controllare le curve degli strati profondi, e confrontare con lo spettro di normativa.",
        )
    if found := where(propagated, _enveloped):
        yield warning(
            "regularization_enveloped",
            message=f"Il metodo di regolarizzazione scelto non riesce a rappresentare lo spettro medio {found}. Al suo "
            "posto si è adottato l'inviluppo: lo spettro in forma di normativa che ha il tratto costante sul massimo "
            "dello spettro medio, e fino a 4 s non gli è mai inferiore.",
            remedy='Per un\'altra forma: regularization = "peak" in [analysis], e corners in [[profiles]].',
        )
    if found := where(study.profiles, _low_anchor):
        yield warning(
            "anchor_below_pga",
            message=f"L'accelerazione di ancoraggio dello spettro regolarizzato è inferiore di oltre il "
            f"{percent(ANCHOR_SHORTFALL)} a quella di picco dello spettro medio {found}. Per le strutture molto rigide "
            "e per le verifiche pseudostatiche è cautelativo il valore di picco.",
            remedy='Dipende dal metodo: regularization = "peak" in [analysis] inviluppa lo spettro medio.',
        )
    if found := where(study.profiles, _low_plateau):
        yield note(
            "plateau_below_peak",
            message=f"Il tratto costante dello spettro regolarizzato è inferiore di oltre il "
            f"{percent(PLATEAU_SHORTFALL)} al massimo dello spettro medio {found}.",
            remedy="Se un periodo della struttura è vicino a quello del massimo, considerare lo spettro medio.",
        )
    absent = {profile.name: [name for name in study.analysed if name not in profile.states] for profile in imported}
    if lacking := [f"{at_states(names)} in «{profile}»" for profile, names in absent.items() if names]:
        yield note(
            "imported_spectrum_missing",
            message=f"Non c'è uno spettro di risposta sismica locale {listed(lacking)}.",
            remedy="Completare spectra in [[profiles]], e controllare limit_states e method in [analysis].",
        )
    yield from uncertainty.review(study)


def doubts_import(profile: ProfileStudy, name: str) -> bool:
    """Whether another program's spectrum is warned of as not belonging to this site and limit state."""
    return profile.imported and bool(_foreign_input(profile, name) or _deamplified(profile, name))


def _foreign_input(profile: ProfileStudy, name: str) -> Fault | None:
    """By the input spectrum where it is given, and by what no soil column can do to a compatible motion."""
    surface = profile.surface(name)
    ag, (below, above) = surface.state.hazard.ag, DEFAULT_TOLERANCE
    against = f"contro ag = {italian(ag, 3)} g"
    if not 1 - below <= (ratio := surface.input.pga / ag) <= 1 + above:
        return abs(np.log(ratio)), f"picco in ingresso di {italian(surface.input.pga, 3)} g {against}"
    if (ratio := surface.mean.pga / ag) > LARGEST_PGA_RATIO:
        return np.log(ratio), f"picco di {italian(surface.mean.pga, 3)} g {against}"
    periods = period_grid(LONG_PERIODS)
    ratios = surface.mean(periods) / surface.state.target(periods)
    # A spectrum that comes with its logarithmic deviation may be a geometric mean, which is this much the lower.
    scatter = 0.0 if surface.mean.ln_std is None else np.interp(periods, surface.mean.periods, surface.mean.ln_std)
    if np.mean(ratios * np.exp(scatter**2 / 2)) < LEAST_LONG_PERIOD_RATIO:
        ratio = float(ratios.mean())
        shortest, longest = map(italian, LONG_PERIODS)
        return 1 - ratio, f"fra {shortest} e {longest} s vale {italian(ratio, 2)} volte quello su roccia"
    return None


def _deamplified(profile: ProfileStudy, name: str, limit: float = 1.0) -> Fault | None:
    s = profile.surface(name).regularized.s
    return (-s, f"S = {italian(s, 3)}") if round(s, 3) < limit else None


def _enveloped(profile: ProfileStudy, name: str) -> Fault | None:
    surface = profile.surface(name)
    return (surface.peak[0], f"massimo a {italian(surface.peak[0], 2)} s") if surface.enveloped else None


def _low_anchor(profile: ProfileStudy, name: str) -> Fault | None:
    surface = profile.surface(name)
    return _shortfall(surface.regularized.amax, surface.mean.pga, ANCHOR_SHORTFALL)


def _low_plateau(profile: ProfileStudy, name: str) -> Fault | None:
    surface = profile.surface(name)
    return _shortfall(surface.regularized.plateau, float(surface.mean.values.max()), PLATEAU_SHORTFALL)


def _shortfall(regularized: float, computed: float, limit: float) -> Fault | None:
    shortfall = 1 - regularized / computed
    return (shortfall, f"{italian(regularized, 3)} g contro {italian(computed, 3)} g") if shortfall > limit else None
