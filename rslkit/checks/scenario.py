"""Checks on the disaggregation and on the scenario earthquake."""

import math
from collections.abc import Iterator

from rslkit.checks.finding import Finding, note, warning
from rslkit.checks.wording import at_states, cases, listed
from rslkit.hazard.coordinates import distance_km
from rslkit.hazard.parameters import RETURN_PERIODS
from rslkit.study import Study
from rslkit.units import italian

# Assumptions.
SAME_PERIOD = 0.05  # relative
FARTHEST_NODE = 8.0  # km: the diagonal of a cell of the grid
MEAN_MAGNITUDE_ERROR = 0.25  # half a bin of INGV's matrices
MEAN_DISTANCE_ERROR = 5.0  # km, likewise


def review(study: Study) -> Iterator[Finding]:
    for check in (_source, _return_periods, _nodes, _means):
        yield from check(study)


def _source(study: Study) -> Iterator[Finding]:
    """The scenario matters only to a study that has records."""
    used = [name for name in study.analysed if name in study.motions or {name, ""} & study.listed_records.keys()]
    scenarios = {name: one for name in used if (one := study.scenarios[name])}
    if assumed := [one for one in scenarios.values() if one.source == "zs9"]:
        yield warning(
            "scenario_assumed",
            message=f"In mancanza della disaggregazione il terremoto di scenario è un'ipotesi: magnitudo "
            f"{italian(assumed[0].magnitude, 2)}, la massima della zona sismogenetica {assumed[0].origin}, a "
            f"{italian(assumed[0].distance)} km dal sito.",
            remedy="Indicare in [disaggregation] le matrici dell'INGV, oppure magnitude e distance.",
        )
    if borrowed := [
        f"allo {name} quella dello {one.origin}" for name, one in scenarios.items() if one.source == "borrowed"
    ]:
        yield note(
            "scenario_borrowed",
            message=f"Dove manca la disaggregazione si usa la più vicina per periodo di ritorno: {listed(borrowed)}.",
            remedy="Indicare in [disaggregation] una matrice per ogni stato limite.",
        )
    if len(scenarios) < len(used):
        yield note(
            "scenario_unknown",
            message="Non è noto il terremoto di scenario con cui confrontare magnitudo e distanza delle registrazioni.",
            remedy="Indicare in [disaggregation] le matrici dell'INGV, oppure magnitude e distance.",
        )


def _return_periods(study: Study) -> Iterator[Finding]:
    other, nearest, wanted, unpublished = [], [], [], []
    for name, state in study.limit_states.items():
        stated = study.matrices[name].return_period if name in study.matrices else None
        if stated is None:
            continue
        needed = state.hazard.tr
        figures = f"{italian(stated, 0)} anni anziché {italian(needed, 0)} allo {name}"
        if not _among(stated, *RETURN_PERIODS):
            unpublished.append(f"{italian(stated, 0)} anni allo {name}")
        if _among(stated, needed, state.uncapped_return_period):
            continue
        if _among(stated, *(best := _nearest_published(needed))):
            nearest.append(figures)
        else:
            other.append(figures)
            wanted.append(f"{italian(best[0], 0)} anni per lo {name}")
    if other:
        yield warning(
            "disaggregation_return_period",
            message=f"La disaggregazione si riferisce a un periodo di ritorno diverso da quello di progetto, e non al "
            f"più vicino fra quelli disponibili: {listed(other)}.",
            remedy=f"Usare le matrici dell'INGV per {listed(wanted)}.",
        )
    if nearest:
        yield note(
            "disaggregation_nearest_period",
            message=f"La disaggregazione è quella del periodo di ritorno disponibile più vicino: {listed(nearest)}.",
        )
    if unpublished:
        yield note(
            "disaggregation_unpublished_period",
            message=f"Il titolo della disaggregazione indica un periodo di ritorno che non è fra i nove pubblicati "
            f"dall'INGV: {listed(unpublished)}.",
            remedy="Controllare la probabilità e gli anni scritti sopra la matrice.",
        )


def _among(years: float, *others: float) -> bool:
    return any(math.isclose(years, other, rel_tol=SAME_PERIOD) for other in others)


def _nearest_published(years: float) -> tuple[float, float]:
    """By ratio and by difference: either is a fair reading of "the nearest"."""
    return (
        min(RETURN_PERIODS, key=lambda period: abs(math.log(period / years))),
        min(RETURN_PERIODS, key=lambda period: abs(period - years)),
    )


def _nodes(study: Study) -> Iterator[Finding]:
    if study.hazard is None:
        return
    distances = {name: distance_km(one.point, study.hazard.wgs84) for name, one in study.matrices.items() if one.point}
    if far := {name: distance for name, distance in distances.items() if distance > FARTHEST_NODE}:
        yield warning(
            "disaggregation_distant_node",
            message=f"La disaggregazione usata {at_states(far)} è quella di un punto che dista "
            f"{italian(max(far.values()), 0)} km dal sito, fuori dalla maglia del reticolo che lo contiene.",
            remedy="Copiare la matrice del nodo più vicino al sito, e controllare le coordinate.",
        )


def _means(study: Study) -> Iterator[Finding]:
    def earthquake(magnitude: float, distance: float) -> str:
        return f"M {italian(magnitude, 2)} a {italian(distance, 1)} km"

    odd = [
        f"allo {name}, {earthquake(*one.mean)} contro {earthquake(*one.computed_mean)}"
        for name, one in study.matrices.items()
        if abs(one.mean[0] - one.computed_mean[0]) > MEAN_MAGNITUDE_ERROR
        or abs(one.mean[1] - one.computed_mean[1]) > MEAN_DISTANCE_ERROR
    ]
    if odd:
        yield warning(
            "disaggregation_means",
            message=f"I valori medi riportati con la disaggregazione non sono quelli della sua matrice: {cases(odd)}.",
            remedy="Copiare di nuovo, dalla stessa pagina, la matrice intera e i suoi valori medi.",
        )
