"""Checks on the stability of the slope."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from rslkit.checks.finding import Finding, note, warning
from rslkit.checks.wording import listed, percent
from rslkit.study import Study
from rslkit.units import italian

if TYPE_CHECKING:
    from rslkit.study.slope import CaseResult, SlopeStudy

# Assumptions.
KH_DIFFERENCE = 0.0005
BISHOP_SHORTFALL = 0.05
UNSOLVED_SHARE = 0.25

_LIMITS = {
    "exit": "estremo di valle",
    "entry": "estremo di monte",
    "base": "quota minima",
    "min_depth": "spessore minimo",
}


def review(study: Study) -> Iterator[Finding]:
    if study.slope:
        yield from review_slope(study.slope)


def review_slope(slope: "SlopeStudy") -> Iterator[Finding]:
    def where(fault: Callable[["CaseResult"], str]) -> str:
        return listed(f"in «{result.name}» ({found})" for result in slope.cases if (found := fault(result)))

    if found := where(_unsafe):
        yield warning("slope_not_verified", message=f"Il fattore di sicurezza del pendio è insufficiente {found}.")
    if found := where(lambda result: ", ".join(_LIMITS[name] for name in result.limits)):
        yield warning(
            "slope_search_limit",
            message=f"La superficie critica tocca un limite della ricerca {found}: oltre il limite il fattore di "
            "sicurezza potrebbe essere minore.",
            remedy="Allargare exit ed entry, prolungare la sezione, oppure ridurre base o min_depth.",
        )
    for finding, lower in ((warning, True), (note, False)):
        if found := where(partial(_typed_kh, lower=lower)):
            yield finding(
                "slope_kh_lower" if lower else "slope_kh_higher",
                message=f"L'azione sismica assegnata è {'minore' if lower else 'maggiore'} di quella del sito {found}.",
                remedy="Togliere kh e kv dal file della sezione per usare quelli dello studio.",
            )
    for finding, decisive in ((warning, True), (note, False)):
        if found := where(partial(_lower_circles, decisive=decisive)):
            yield finding(
                "slope_circles_fail" if decisive else "slope_circles_lower",
                message="Il metodo di Bishop su superfici circolari dà un fattore di sicurezza "
                f"{'insufficiente' if decisive else f'inferiore di oltre il {percent(BISHOP_SHORTFALL)}'} {found}.",
                remedy='Esaminare il caso anche con method = "bishop" e surfaces = "circular", o ridurre min_segment.',
            )
    if found := where(_unsolved):
        yield warning(
            "slope_unsolved_surfaces",
            message=f"Parte delle superfici non ha dato un fattore di sicurezza {found}, "
            "e quella critica potrebbe essere fra queste.",
            remedy="Ripetere il calcolo con un altro metodo.",
        )
    if slope.action and not any(result.case.seismic for result in slope.cases):
        yield warning(
            "slope_static_only",
            message="La stabilità del pendio è esaminata solo in condizioni statiche.",
            remedy="Aggiungere al file della sezione un caso con seismic = true, senza kh.",
        )
    if found := where(_wall_counted_twice):
        yield warning(
            "slope_piles_twice",
            message=f"La resistenza dei pali si somma a quella della lente in cui si trovano {found}.",
            remedy="Se la lente rappresenta i pali stessi, togliere la lente o la palificata.",
        )


def _unsafe(result: "CaseResult") -> str:
    required = result.required or 1.0
    return f"{italian(result.fs, 3)} contro {italian(required)}" if result.fs < required else ""


def _typed_kh(result: "CaseResult", lower: bool) -> str:
    site, sign = result.site, 1 if lower else -1
    if not (site and site.kh and site.kv):
        return ""
    for symbol, used, expected in (("kh", result.kh, site.kh), ("kv", result.kv, site.kv)):
        if sign * (expected - used) > KH_DIFFERENCE:
            return f"{symbol} = {italian(used, 4)} contro {italian(expected, 4)}"
    return ""


def _lower_circles(result: "CaseResult", decisive: bool) -> str:
    """`decisive` where the circles alone fail the check."""
    if result.bishop_fs is None:
        return ""
    fails = result.bishop_fs < (result.required or 1.0) <= result.fs
    lower = result.bishop_fs < (1 - BISHOP_SHORTFALL) * result.fs
    found = fails if decisive else lower and not fails
    return f"{italian(result.bishop_fs, 3)} contro {italian(result.fs, 3)}" if found else ""


def _unsolved(result: "CaseResult") -> str:
    tally = result.analysis.tally
    if not result.case.search:
        return f"{tally.tried - tally.solved} su {tally.tried}" if tally.solved < tally.tried else ""
    share = tally.unconverged / (tally.unconverged + tally.solved)
    return f"{percent(share)} senza convergenza" if share > UNSOLVED_SHARE else ""


def _wall_counted_twice(result: "CaseResult") -> str:
    """A row of piles within an undrained lens hardly wider than the piles, both cut by the critical surface."""
    section = result.section
    for number, lens in enumerate(section.lenses, len(section.tops) + 1):
        left, right = min(lens)[0], max(lens)[0]
        inside = any(left <= row.head[0] <= right and right - left <= 2 * (row.diameter or 1) for row in section.piles)
        if inside and result.critical.pile_force and not section.materials[number - 1].drained:
            return f"lente {number}"
    return ""
