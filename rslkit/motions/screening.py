"""Which candidates the criteria admit, with what scale factor, and which of them share an earthquake."""

import difflib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rslkit.errors import InputError
from rslkit.motions.compatibility import Range, Target, period_grid, scale_factors
from rslkit.motions.criteria import Candidate, Criteria, plain_class
from rslkit.motions.record import RecordInfo
from rslkit.units import Array


@dataclass(frozen=True, eq=False)
class Pool:
    """The admitted candidates, those to keep first, with one entry or row each in the arrays."""

    candidates: tuple[Candidate, ...]
    kept: int
    scales: Array
    periods: Array
    ratios: Array  # scaled spectrum over the target
    pga_ratios: Array
    groups: NDArray[np.intp]  # a set takes at most one record of a group
    left_out: Counter[str]  # by the first reason that applies, in Italian


def screen(candidates: Sequence[Candidate], target: Target, criteria: Criteria) -> Pool:
    kept = _to_keep(candidates, criteria)
    excluded = {_folded(name) for name in criteria.exclude}
    left_out: Counter[str] = Counter()
    passing = list(kept)
    for candidate in candidates:
        if candidate in kept:
            continue
        if excluded and excluded & names_of(candidate.info):
            left_out["su richiesta"] += 1
        elif reason := _filtered_out(candidate, criteria):
            left_out[reason] += 1
        else:
            passing.append(candidate)

    grid = period_grid(criteria.periods)
    pgas = np.array([candidate.pga for candidate in passing])
    spectra = np.array([np.interp(grid, one.periods, one.spectrum) for one in passing]).reshape(-1, grid.size)
    scales = scale_factors(pgas, spectra, grid, target, criteria.scaling)
    smallest, largest = criteria.scale_limits
    admitted = ((smallest <= scales) & (scales <= largest)) | (criteria.scaling == "none")
    admitted[: len(kept)] = True
    if not admitted.all():
        left_out["per il fattore di scala"] = int((~admitted).sum())

    members = tuple(candidate for candidate, inside in zip(passing, admitted, strict=True) if inside)
    return Pool(
        candidates=members,
        kept=len(kept),
        scales=scales[admitted],
        periods=grid,
        ratios=(spectra * scales[:, None])[admitted] / target(grid),
        pga_ratios=(pgas * scales)[admitted] / target.anchor,
        groups=earthquakes([one.info for one in members]) if criteria.one_per_event else np.arange(len(members)),
        left_out=left_out,
    )


def earthquakes(infos: Sequence[RecordInfo]) -> NDArray[np.intp]:
    """A number for each record, equal for those of one earthquake.

    Archives give one earthquake different identifiers, so the same minute of origin joins records too.
    """
    parent = list(range(len(infos)))

    def root(index: int) -> int:
        while parent[index] != index:
            parent[index] = parent[parent[index]]
            index = parent[index]
        return index

    first_with: dict[str, int] = {}
    for index, info in enumerate(infos):
        for key in event_keys(info):
            parent[root(index)] = root(first_with.setdefault(key, index))
    return np.array([root(index) for index in range(len(infos))], dtype=np.intp)


def event_keys(info: RecordInfo) -> list[str]:
    """What identifies the record's earthquake; nothing if that is unknown."""
    keys = [info.event_id] if info.event_id else []
    if info.date and info.time:
        keys.append(f"{info.date} {info.time[:5]}")
    if not keys and (info.event or info.date):
        keys.append(f"{info.event} {info.date}")
    return [key.casefold() for key in keys]


def names_of(info: RecordInfo) -> set[str]:
    """The names by which `exclude` may refer to a record."""
    return (_file_names(info) | {_folded(name) for name in (info.event_id, info.event, info.station)}) - {""}


def is_named(info: RecordInfo, name: str) -> bool:
    return _folded(name) in names_of(info)


def check_exclusions(candidates: Sequence[Candidate], criteria: Criteria) -> None:
    """A mistyped name would leave in the set the very record that the user distrusts."""
    for name in criteria.exclude:
        if not any(is_named(candidate.info, name) for candidate in candidates):
            raise _unknown(name, candidates, "exclude")


def _to_keep(candidates: Sequence[Candidate], criteria: Criteria) -> list[Candidate]:
    kept = []
    for name in criteria.keep:
        found = [candidate for candidate in candidates if _folded(name) in _file_names(candidate.info)]
        if not found:
            raise _unknown(name, candidates, "keep")
        if len(found) > 1:
            raise InputError(
                f"«{name}» indica {len(found)} file. Scrivere il percorso intero, per esempio «{found[0].info.file}».",
                place="motions.keep",
            )
        if any(is_named(found[0].info, other) for other in criteria.exclude):
            raise InputError(f"«{name}» è anche tra le escluse. Toglierla da keep o da exclude.", place="motions.keep")
        kept.append(found[0])
    return list(dict.fromkeys(kept))


def _unknown(name: str, candidates: Sequence[Candidate], key: str) -> InputError:
    files = [candidate.info.file.rpartition("/")[2] for candidate in candidates]
    close = difflib.get_close_matches(name.replace("\\", "/").rpartition("/")[2], files, n=1)
    remedy = f"Forse «{close[0]}»?" if close else "Scrivere il nome di un file della libreria."
    return InputError(f"«{name}» non corrisponde ad alcuna registrazione. {remedy}", place=f"motions.{key}")


def _file_names(info: RecordInfo) -> set[str]:
    path = _folded(info.file)
    return {path, path.rpartition("/")[2]}


def _folded(name: str) -> str:
    return name.strip().replace("\\", "/").casefold()


def _filtered_out(candidate: Candidate, criteria: Criteria) -> str:
    info = candidate.info
    if criteria.classes and plain_class(info.ground_class) not in criteria.classes:
        return "per la classe di sottosuolo" if info.ground_class else "per classe di sottosuolo non nota"
    return _outside(info.magnitude, criteria.magnitude, "magnitudo") or _outside(
        info.distance, criteria.distance, "distanza"
    )


def _outside(value: float | None, bounds: Range | None, quantity: str) -> str:
    if bounds is None:
        return ""
    if value is None:
        return f"per {quantity} non nota"
    return "" if bounds[0] <= value <= bounds[1] else f"per la {quantity}"
