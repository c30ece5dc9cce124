"""Checks on the Monte Carlo analysis, and on a design spectrum that rests on it."""

from collections.abc import Callable, Iterator

from rslkit.checks.finding import Finding, error, note, warning
from rslkit.checks.wording import Fault, listed, percent, where
from rslkit.response.result import STRAIN_LIMIT
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.study.uncertainty import Uncertainty
from rslkit.units import italian

# Assumptions.
FEWEST_REALISATIONS = 100  # the 16th and 84th percentiles then have a standard error of 0.15 deviations
UNRELIABLE_SHARE = 0.05  # of the realisations: more can move a percentile that is used for design
LIKELY = 0.84  # a category less probable than this is in doubt
SHORTFALL = 0.05  # of the deterministic design spectrum


def review(study: Study) -> Iterator[Finding]:
    if (given := study.settings.uncertainty) is None:
        return
    profiles = [profile for profile in study.profiles if profile.uncertainties]
    skipped = listed(f"«{profile.name}»" for profile in study.profiles if profile not in profiles)
    if skipped or not profiles:
        yield note(
            "uncertainty_not_run",
            message=f"L'incertezza non è valutata{skipped and f' per {skipped}'}: occorre un profilo la cui risposta "
            "sia calcolata da rslkit.",
        )
    if not profiles:
        return
    if given.design_percentile:
        source = "dalla mediana" if given.design_percentile == 50 else "dall'84° percentile"
        yield note(
            "design_percentile",
            message=f"Gli spettri di progetto, i fattori di amplificazione e i coefficienti sismici derivano {source} "
            f"di {given.realisations} realizzazioni casuali del profilo, e non dall'analisi deterministica.",
        )
        if found := where(profiles, _below_deterministic):
            yield warning(
                "percentile_below_deterministic",
                message=f"Lo spettro di progetto, ricavato {source}, è a tratti inferiore a quello che darebbe il "
                f"profilo misurato {found}.",
                remedy="Valutare un percentile maggiore, o togliere design_percentile da [uncertainty].",
            )
    yield from _sample_findings(profiles, bool(given.design_percentile))
    if given.realisations < FEWEST_REALISATIONS:
        yield (warning if given.design_percentile else note)(
            "few_realisations",
            message=f"Con {given.realisations} realizzazioni i percentili sono soltanto indicativi.",
            remedy=f"Portare realisations ad almeno {FEWEST_REALISATIONS} in [uncertainty].",
        )
    if doubts := [doubt for profile in profiles if (doubt := _doubtful_category(profile))]:
        yield note("category_uncertain", message=f"La categoria di sottosuolo adottata non è certa: {listed(doubts)}.")


def _sample_findings(profiles: list[ProfileStudy], for_design: bool) -> Iterator[Finding]:
    every = [found for profile in profiles for found in profile.uncertainties.values()]
    if not all(found.experiment.inputs for found in every):
        yield warning(
            "nothing_varies",
            message="Nessun dato del profilo è fatto variare: i percentili coincidono con il risultato deterministico, "
            "e non ne misurano l'incertezza.",
            remedy="Indicare in [uncertainty] una deviazione standard maggiore di zero.",
        )
    if found := _where(profiles, _unreliable):
        grave = for_design and any(one.unreliable > UNRELIABLE_SHARE * one.realisations for one in every)
        yield (error if grave else warning)(
            "realisations_unreliable",
            message=f"Alcune realizzazioni non sono attendibili {found}. Sono comprese nei percentili, che ne "
            "risentono.",
            remedy="Controllare le deviazioni standard in [uncertainty] e max_iterations in [analysis].",
            preliminary="il percentile di progetto poggia su realizzazioni non attendibili" if grave else "",
        )
    if found := _where(profiles, lambda one: _share(one.not_regularized, one)):
        yield warning(
            "realisations_not_regularized",
            message=f"Lo spettro di alcune realizzazioni non si può regolarizzare {found}. Sono comprese nei "
            "percentili dello spettro, ma non in quelli dei parametri regolarizzati.",
        )


def _where(profiles: list[ProfileStudy], fault: Callable[[Uncertainty], Fault | None]) -> str:
    return where(profiles, lambda profile, name: fault(found) if (found := profile.uncertainties.get(name)) else None)


def _share(count: int, found: Uncertainty) -> Fault | None:
    return (count, f"{count} su {found.realisations}") if count else None


def _unreliable(found: Uncertainty) -> Fault | None:
    counts = {
        "senza convergenza": found.not_converged,
        f"con deformazioni oltre l'{percent(STRAIN_LIMIT)}": found.overstrained,
    }
    words = listed(f"{count} {what}" for what, count in counts.items() if count)
    return (found.unreliable, f"su {found.realisations}, {words}") if words else None


def _below_deterministic(profile: ProfileStudy, name: str) -> Fault | None:
    """A percentile taken period by period smooths the peaks, and its regularised shape may then be the lower one."""
    found = profile.uncertainty(name)
    if found.spreads["amax"].deterministic is None:
        return None
    measured, periods = profile.regularize(name, found.deterministic), found.deterministic.periods
    shortfall = 1 - profile.surface(name).regularized.spectrum(periods) / measured.spectrum(periods)
    worst = int(shortfall.argmax())
    words = f"scarto massimo {percent(shortfall[worst])}, a {italian(periods[worst], 2)} s"
    return (shortfall[worst], words) if shortfall[worst] > SHORTFALL else None


def _doubtful_category(profile: ProfileStudy) -> str:
    share = next(iter(profile.uncertainties.values())).categories.get(profile.category, 0.0)
    if profile.category is None or share >= LIKELY:
        return ""
    return f"la {profile.category} ha probabilità {percent(share)} in «{profile.name}»"
