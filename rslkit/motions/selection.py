"""The choice of a spectrum-compatible set from a library, or the reasons why there is none."""

from collections.abc import Sequence
from dataclasses import dataclass

from rslkit.motions.compatibility import Fit, Target, fit_of
from rslkit.motions.criteria import Candidate, Criteria
from rslkit.motions.exact import solve
from rslkit.motions.relaxation import Change, as_toml, joint_relaxation, single_relaxations
from rslkit.motions.screening import Pool, check_exclusions, event_keys, screen
from rslkit.motions.search import Found, Search, can_be_filled
from rslkit.units import PERCENT, italian

_RANGES_SHOWN = 4


@dataclass(frozen=True, eq=False)
class Choice:
    """A set of records and their factors. Sets are ranked by `score`, the lower the better."""

    candidates: tuple[Candidate, ...]
    scales: tuple[float, ...]
    fit: Fit
    score: float = 0.0

    @property
    def files(self) -> tuple[str, ...]:
        return tuple(candidate.info.file for candidate in self.candidates)


@dataclass(frozen=True, eq=False)
class Selection:
    """`best` and its `alternatives`; or else the `nearest` set, if there are records enough."""

    best: Choice | None
    alternatives: tuple[Choice, ...]
    nearest: Choice | None
    admitted: int
    total: int
    explanation: str


def select(candidates: Sequence[Candidate], target: Target, criteria: Criteria) -> Selection:
    """The best set found whose mean spectrum stays within the tolerance of `target`."""
    check_exclusions(candidates, criteria)
    pool = screen(candidates, target, criteria)
    ranked, impossible = _ranked_sets(pool, criteria)
    admitted, total = len(pool.candidates), len(candidates)
    choices = [_choice(found, pool, criteria) for found in ranked[: criteria.alternatives + 1]]
    if compatible := [choice for choice in choices if choice.fit.compatible]:
        explanation = f"{_admission(pool, total)} {_success(compatible[0], criteria)}"
        return Selection(compatible[0], tuple(compatible[1:]), None, admitted, total, explanation)

    nearest = choices[0] if choices else None
    changes = single_relaxations(candidates, target, criteria, nearest.fit if nearest else None)
    within_code = [change for change in changes if "tolerance" not in change]
    joint = {} if within_code else joint_relaxation(candidates, target, criteria)
    sentences = [_failure(pool, criteria, impossible), _admission(pool, total)]
    if nearest:
        sentences.append(f"Il gruppo più vicino {describe_misfit(nearest.fit)}.")
    sentences.append(_remedies(changes, joint, pool))
    return Selection(None, (), nearest, admitted, total, " ".join(sentences))


def best_set(candidates: Sequence[Candidate], target: Target, criteria: Criteria) -> Choice | None:
    """The `best` of `select`, without the time that explaining a failure takes."""
    check_exclusions(candidates, criteria)
    pool = screen(candidates, target, criteria)
    choices = [_choice(found, pool, criteria) for found in _ranked_sets(pool, criteria)[0][:1]]
    return choices[0] if choices and choices[0].fit.compatible else None


def describe_misfit(fit: Fit) -> str:
    """The predicate of a sentence on where a set leaves the band."""
    ranges = [
        italian(start, 2) if start == end else f"{italian(start, 2)}-{italian(end, 2)}" for start, end in fit.failing
    ]
    shown = "; ".join(ranges[:_RANGES_SHOWN]) + " s" + (" e altrove" if len(ranges) > _RANGES_SHOWN else "")
    return f"esce dalla tolleranza per T = {shown}, con {_extremes(fit)}"


def _ranked_sets(pool: Pool, criteria: Criteria) -> tuple[list[Found], bool]:
    """The sets met, best first, and whether a compatible one was proved not to exist."""
    if not can_be_filled(pool, criteria.count):
        return [], True
    search = Search(pool, criteria)
    search.run()
    if search.succeeded() or pool.kept == criteria.count:
        return search.ranked(), not search.succeeded()
    verdict = solve(pool, criteria, search.shortlist)
    if verdict.members:
        search.descend(verdict.members)
    return search.ranked(), verdict.impossible


def _choice(found: Found, pool: Pool, criteria: Criteria) -> Choice:
    rows = sorted(found.members, key=lambda row: pool.candidates[row].info.file)
    fit = fit_of(pool.periods, pool.ratios[rows].mean(axis=0), criteria.tolerance)
    return Choice(tuple(pool.candidates[row] for row in rows), tuple(pool.scales[rows].tolist()), fit, found.score)


def _admission(pool: Pool, total: int) -> str:
    reasons = ", ".join(f"{count} {reason}" for reason, count in pool.left_out.most_common())
    kept = f", di cui {pool.kept} su richiesta, senza filtri" if pool.kept else ""
    return f"Registrazioni ammesse: {len(pool.candidates)} su {total}{kept}" + (
        f" (escluse: {reasons})." if reasons else "."
    )


def _extremes(fit: Fit) -> str:
    return (
        f"lo spettro medio tra il {italian(fit.ratio_min * PERCENT, 1)} % (T = {italian(fit.period_of_min, 2)} s) "
        f"e il {italian(fit.ratio_max * PERCENT, 1)} % (T = {italian(fit.period_of_max, 2)} s) di quello di riferimento"
    )


def _success(best: Choice, criteria: Criteria) -> str:
    sentence = f"Il gruppo scelto è compatibile, con {_extremes(best.fit)}."
    unknown = sum(not event_keys(candidate.info) for candidate in best.candidates)
    if criteria.one_per_event and unknown:
        sentence += f" Registrazioni del gruppo di cui non è noto l'evento, contate come eventi distinti: {unknown}."
    return sentence


def _failure(pool: Pool, criteria: Criteria, impossible: bool) -> str:
    if not can_be_filled(pool, criteria.count):
        if len(pool.candidates) < criteria.count:
            return f"Le registrazioni ammesse non bastano per un gruppo di {criteria.count}."
        return f"Gli eventi distinti ({len(set(pool.groups))}) non bastano per un gruppo di {criteria.count}."
    capped = f" con fattore di scala medio entro {italian(cap)}" if (cap := criteria.mean_scale_limit) else ""
    opening = "Non esiste" if impossible else "Non è stato trovato"
    return f"{opening} un gruppo compatibile di {criteria.count} registrazioni{capped}."


def _remedies(changes: Sequence[Change], joint: Change, pool: Pool) -> str:
    sentences = []
    if changes:
        lines = [as_toml(change) + (" (oltre la tolleranza richiesta)" * ("tolerance" in change)) for change in changes]
        sentences.append(f"In [motions] basta una di queste modifiche: {'; '.join(lines)}.")
    else:
        sentences.append("Nessuna delle singole modifiche provate basta.")
    if joint:
        sentences.append(f"Si ottiene un gruppo cambiando insieme, in [motions]: {as_toml(joint)}.")
    if any(reason.endswith("non nota") for reason in pool.left_out):
        sentences.append("I dati mancanti si indicano in index.csv, accanto alle registrazioni (EC8, Mw, Repi_km).")
    elif not changes and not joint:
        sentences.append("Aggiungere alla libreria registrazioni di altri eventi.")
    return " ".join(sentences)
