"""Checks on the input motions as signals: their origin, and their fit to the target."""

from collections import defaultdict
from collections.abc import Iterator

from rslkit.checks import records, scenario
from rslkit.checks.finding import Finding, error, note, warning
from rslkit.checks.groups import name_of
from rslkit.checks.wording import at_states, cases, listed, percent, span
from rslkit.motions.compatibility import DEFAULT_PERIODS, DEFAULT_TOLERANCE, Fit, Range, fit_of
from rslkit.readers.records.trace import BOREHOLE
from rslkit.study import Study
from rslkit.units import italian

_OUT_OF_TOLERANCE = "gli accelerogrammi non sono compatibili con lo spettro di riferimento"


def review(study: Study) -> Iterator[Finding]:
    own = (_simulated, _compatibility, _tolerance, _period_range, _given_factors)
    for check in (scenario.review, *own, records.review, _files):
        yield from check(study)


def _simulated(study: Study) -> Iterator[Finding]:
    if names := [name for name, motions in study.motions.items() if motions.source == "simulated"]:
        yield warning(
            "simulated_motions",
            message=f"Il moto di ingresso {at_states(names)} è costituito da segnali simulati e adattati allo spettro "
            "di riferimento, che la Circolare 7/2019 (C7.11.3.1.2.2) non ammette nelle analisi di risposta sismica "
            "locale. I risultati sono indicativi e vanno confermati con accelerogrammi registrati.",
            remedy="Indicare in [motions] una libreria di registrazioni (library) o un gruppo per ogni stato limite.",
            preliminary="il moto di ingresso è costituito da segnali simulati, non da accelerogrammi registrati",
        )


def _compatibility(study: Study) -> Iterator[Finding]:
    failing = {name: motions for name, motions in study.motions.items() if not motions.fit.compatible}
    band = _band(study.settings.motions.tolerance)
    if searched := {name: motions.selection for name, motions in failing.items() if motions.selection}:
        yield error(
            "no_compatible_set",
            message=f"Fra le registrazioni disponibili non si è trovato un gruppo compatibile ({band}) e si è usato "
            f"il più vicino. {_extremes({name: failing[name].fit for name in searched})}",
            remedy=" ".join(f"{name}: {selection.explanation}" for name, selection in searched.items()),
            preliminary=_OUT_OF_TOLERANCE,
        )
    if given := {name: motions.fit for name, motions in failing.items() if not motions.selection}:
        yield error(
            "set_out_of_tolerance",
            message=f"Gli accelerogrammi non rispettano la tolleranza di compatibilità ({band}). {_extremes(given)}",
            remedy="Cambiare le registrazioni o i loro fattori di scala, o farle scegliere da una libreria (library).",
            preliminary=_OUT_OF_TOLERANCE,
        )


def _tolerance(study: Study) -> Iterator[Finding]:
    tolerance = study.settings.motions.tolerance
    wider = any(given > allowed for given, allowed in zip(tolerance, DEFAULT_TOLERANCE, strict=True))
    if not (wider and (study.motions or study.listed_records)):
        return
    fits = {name: motions.fit for name, motions in study.motions.items()}
    outside = {
        name: fit for name, fit in fits.items() if not fit_of(fit.periods, fit.ratio, DEFAULT_TOLERANCE).compatible
    }
    yield (warning if outside or study.listed_records else note)(
        "tolerance_wider_than_code",
        message=f"La tolleranza adottata ({_band(tolerance)}) è più ampia di quella del §3.2.3.6 delle NTC 2018 "
        f"({_band(DEFAULT_TOLERANCE)})." + (f" {_extremes(outside)}" if outside else ""),
        remedy="Togliere tolerance da [motions].",
        preliminary=_OUT_OF_TOLERANCE if outside else "",
    )


def _band(tolerance: Range) -> str:
    return f"{percent(tolerance[0], None)} in difetto e {percent(tolerance[1], None)} in eccesso"


def _extremes(fits: dict[str, Fit]) -> str:
    ranges = (f"da {italian(fit.ratio_min, 3)} a {italian(fit.ratio_max, 3)} allo {name}" for name, fit in fits.items())
    return f"Il rapporto fra lo spettro medio e quello di riferimento va {listed(ranges)}."


def _period_range(study: Study) -> Iterator[Finding]:
    if not (study.motions or study.listed_records):
        return
    (shortest, longest), structure = study.settings.motions.periods, study.settings.structure.periods
    opening = f"La compatibilità degli accelerogrammi è richiesta fra {italian(shortest)} e {italian(longest)} s"
    remedy = "Allargare periods in [motions]."
    if structure and not shortest <= structure[1] <= longest:
        message = f"{opening}: ne resta fuori il periodo fondamentale della struttura, {italian(structure[1])} s."
        yield warning("compatibility_range", message=message, remedy=remedy)
    elif shortest > DEFAULT_PERIODS[0] or longest < DEFAULT_PERIODS[1]:
        message = f"{opening}, un intervallo che non copre quello d'uso corrente ({span(DEFAULT_PERIODS)} s)."
        yield note("compatibility_range", message=message, remedy=remedy)


def _given_factors(study: Study) -> Iterator[Finding]:
    sets = {name: motions for name, motions in study.motions.items() if 0 < motions.assigned < len(motions.records)}
    if sets:
        counts = (f"{len(one.records) - one.assigned} su {len(one.records)} allo {name}" for name, one in sets.items())
        yield warning(
            "scale_factors_incomplete",
            message=f"Nel gruppo assegnato alcune registrazioni non hanno il fattore di scala: {listed(counts)}. A "
            "differenza delle altre, seguono la regola di scalatura del programma.",
            remedy="Compilare la colonna scale dell'indice per ogni registrazione, o toglierla.",
        )


def _files(study: Study) -> Iterator[Finding]:
    doubts = defaultdict(list)
    for motions in study.motions.values():
        for record in motions.records:
            for doubt in record.warnings:
                doubts[doubt].append(name_of(record.info))
    if study.settings.analysis.input_motion == "within":
        doubts.pop(BOREHOLE, None)
    if doubts:
        yield warning(
            "record_quality",
            message="Alcune registrazioni usate presentano anomalie. "
            + cases(f"{listed(names)}: {doubt}" for doubt, names in doubts.items())
            + ".",
            remedy="Sostituirle; con una libreria, escluderle con exclude in [motions].",
        )
    for source in dict.fromkeys(filter(None, map(study.motion_source, study.motions))):
        if notes := study.library(source).notes:
            yield note(
                "library_files_left_out", message=f"In «{source}» non tutti i file sono usati. {' '.join(notes)}"
            )
