"""Checks on what was measured at the site, and on whether the model agrees with it."""

from collections.abc import Iterator
from statistics import fmean

from rslkit.checks.finding import Finding, note, warning
from rslkit.checks.wording import listed, span
from rslkit.ntc.categories import classify
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.study.propagation import FREQUENCIES
from rslkit.units import italian

# Assumptions.
VS_DIFFERENCE = 0.15
FREQUENCY_FACTOR = 1.25
QUARTER_WAVE_FACTOR = 1.5  # Vs/4H is a coarse estimate

_RELIABILITY = {"frequency": "finestre troppo brevi", "cycles": "pochi cicli", "scatter": "dispersione eccessiva"}


def review(study: Study) -> Iterator[Finding]:
    for check in (_categories, _methods, _sesame, _double_resonance):
        yield from check(study)


def against_profile(profile: ProfileStudy) -> Iterator[Finding]:
    yield from _velocities(profile)
    yield from _frequency(profile)


def _velocities(profile: ProfileStudy) -> Iterator[Finding]:
    """Each survey is compared with the profile from the survey's own reference level."""
    measured = [survey.vs_eq for survey in profile.study.ground.surveys]
    if not measured:
        return
    modelled = [classify(profile.soil, given.reference_depth).vs_eq for given in profile.study.settings.ground.surveys]
    signs = {ours > theirs for ours, theirs in zip(modelled, measured, strict=True)}
    if len(signs) == 1 and abs(fmean(modelled) / fmean(measured) - 1) > VS_DIFFERENCE:
        yield warning(
            "survey_profile_mismatch",
            message=f"Il profilo adottato (Vs,eq = {span(modelled, 0)} m/s) è {'più' if True in signs else 'meno'} "
            f"rigido di quanto misurato dalle indagini sismiche ({span(measured, 0)} m/s).",
            remedy="Ricavare la stratigrafia dalle indagini, e controllare reference_depth di ciascuna.",
        )


def _frequency(profile: ProfileStudy) -> Iterator[Finding]:
    """H/V may miss a faint fundamental, so the model's highest peak may stand for it."""
    stations = [one for one in profile.study.ground.stations if not (one.sesame and one.sesame.clear is False)]
    measured = sorted({peak for station in stations for peak in station.peaks})
    if not measured:
        return
    if profile.resonance and profile.resonance.peaks:
        highest = float(FREQUENCIES[profile.resonance.amplification.argmax()])
        modelled, factor = [profile.resonance.peaks[0], highest], FREQUENCY_FACTOR
    elif estimate := profile.soil.quarter_wave_frequency:
        modelled, factor = [estimate], QUARTER_WAVE_FACTOR
    else:
        return
    if not any(low / factor <= one <= high * factor for one in modelled for low, high in measured):
        yield warning(
            "frequency_mismatch",
            message=f"La frequenza fondamentale del profilo, {italian(modelled[0], 2)} Hz, non trova riscontro nei "
            f"picchi delle misure H/V ({listed(span(peak, 2) for peak in measured)} Hz).",
            remedy="Controllare la profondità del substrato e le velocità degli strati.",
        )


def _categories(study: Study) -> Iterator[Finding]:
    surveys = study.ground.surveys
    if study.profiles or study.category is None:
        return
    if others := [survey for survey in surveys if survey.category != study.category]:
        results = (
            f"{f'la {one.category}' if one.category else 'nessuna categoria'} in {one.name} "
            f"(Vs,eq = {italian(one.vs_eq, 0)} m/s)"
            for one in others
        )
        # Vs,eq alone cannot tell E from C or D.
        possible = any(one.model is None and _may_be(study.category, one.category) for one in others)
        yield (note if possible or len(others) < len(surveys) else warning)(
            "survey_category_mismatch",
            message=f"Si è adottata la categoria di sottosuolo {study.category}, ma le indagini danno "
            f"{listed(results)}.",
            remedy="Controllare soil_category in [site].",
        )


def _may_be(declared: str, by_velocity: str | None) -> bool:
    return declared == "E" and by_velocity in ("C", "D")


def _methods(study: Study) -> Iterator[Finding]:
    active = [survey.vs_eq for survey in study.ground.surveys]
    passive = [station.vs_eq for station in study.ground.stations if station.vs_eq]
    if active and passive and abs(fmean(passive) / fmean(active) - 1) > VS_DIFFERENCE:
        yield note(
            "surveys_disagree",
            message=f"Le Vs,eq ricavate dalle misure H/V ({span(passive, 0)} m/s) non concordano con quelle delle "
            f"altre indagini sismiche ({span(active, 0)} m/s).",
        )


def _sesame(study: Study) -> Iterator[Finding]:
    verdicts = [(station.name, station.sesame) for station in study.ground.stations if station.sesame]
    unreliable = [
        f"{name} ({listed(_RELIABILITY[one.key] for one in verdict.reliability if one.passed is False)})"
        for name, verdict in verdicts
        if verdict.reliable is False
    ]
    if unreliable:
        yield warning(
            "hvsr_unreliable",
            message=f"La curva H/V non è affidabile secondo i criteri SESAME (2004) in {listed(unreliable)}.",
            remedy="Rielaborare o ripetere la misura, con finestre più lunghe o più numerose.",
        )
    if unclear := [f"{name} ({italian(verdict.f0, 2)} Hz)" for name, verdict in verdicts if verdict.clear is False]:
        message = f"Il picco H/V non è chiaro secondo i criteri SESAME (2004) in {listed(unclear)}."
        yield note("hvsr_unclear_peak", message=message)
    if undecided := [name for name, verdict in verdicts if None in (verdict.reliable, verdict.clear)]:
        yield note(
            "hvsr_incomplete",
            message=f"Mancano dati per applicare tutti i criteri SESAME (2004) a {listed(undecided)}.",
            remedy="Usare un file con le curve a ± una deviazione standard; indicare window_length, windows e sigma_f.",
        )


def _double_resonance(study: Study) -> Iterator[Finding]:
    periods = study.settings.structure.periods
    if periods and (bands := study.ground.resonant_with(periods)):
        modelled = any(profile.states for profile in study.profiles)
        yield (note if modelled else warning)(
            "double_resonance",
            message=f"Le frequenze proprie della struttura ({span((1 / period for period in periods), 1)} Hz) "
            f"interessano il campo di risonanza del terreno ({listed(span(band, 1) for band in bands)} Hz): è "
            "possibile la doppia risonanza" + ("." if modelled else ", che lo spettro di normativa non rappresenta."),
            remedy="Segnalarlo al progettista" + ("." if modelled else ", ed eseguire la risposta sismica locale."),
        )
