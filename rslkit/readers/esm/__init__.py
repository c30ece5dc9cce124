"""Sets from ESM, on request: chosen on the flatfile, then downloaded, checked on their own samples and kept."""

import gzip
import zlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from rslkit.cache import fingerprint
from rslkit.errors import InputError, RslkitError
from rslkit.files import write_atomically
from rslkit.motions.compatibility import Target
from rslkit.motions.criteria import Candidate, Criteria
from rslkit.motions.screening import check_exclusions, is_named
from rslkit.motions.selection import best_set, select
from rslkit.readers.esm import store
from rslkit.readers.esm.flatfile import Offer, queries, read_flatfile
from rslkit.readers.esm.service import ESM_URL, Patience, RefusedError, Service

_ROUNDS = 8  # of choosing and downloading, for each limit state
_MARGIN = 0.03  # left inside the band where possible: the flatfile's spectra are only close to the records' own
_PATIENCE = Patience()


def fetch_sets(
    targets: Mapping[str, Target],
    criteria: Mapping[str, Criteria],
    folder: Path,
    *,
    base_url: str = ESM_URL,
    progress: Callable[[str], None] = lambda _: None,
    patience: Patience = _PATIENCE,
) -> Path:
    """Fill `folder` until, as a library, it gives a compatible set for each limit state, and return it.

    A folder that already does causes no request, and an interrupted call resumes from what it had saved.
    """
    folder = Path(folder)
    try:
        _fill(folder, targets, criteria, Service(base_url, patience, progress))
    except OSError:
        raise InputError("la cartella non si può scrivere. Controllare permessi e spazio su disco.", folder) from None
    return folder


def _fill(folder: Path, targets: Mapping[str, Target], criteria: Mapping[str, Criteria], service: Service) -> None:
    offers: dict[str, Offer] | None = None
    for _ in range(_ROUNDS * len(targets) + 1):
        held = store.held(folder)
        state = next((state for state in targets if not _serves(held, targets[state], criteria[state])), None)
        if state is None:
            for saved in folder.glob(".flatfile-*.gz"):
                saved.unlink()
            return
        if offers is None:
            offers = {one.candidate.info.file: one for one in _flatfile(folder, list(criteria.values()), service)}
        for candidate in held:
            offers.pop(candidate.info.file, None)
        candidates = [*held, *(offer.candidate for offer in offers.values())]
        for file in _needed(candidates, state, targets[state], criteria[state]):
            if file in offers:
                _download(folder, offers.pop(file), state, service)
    raise RslkitError(
        "Le registrazioni che ESM ha fornito non bastano ancora per tutti i gruppi. Ripetere il comando, che riprende "
        "da quelle scaricate, o allargare i criteri in [motions]."
    )


def _serves(held: Sequence[Candidate], target: Target, criteria: Criteria) -> bool:
    try:
        return best_set(held, target, criteria) is not None
    except InputError:  # a record named in `keep` or `exclude` is not there yet
        return False


def _needed(candidates: Sequence[Candidate], state: str, target: Target, criteria: Criteria) -> list[str]:
    """The files of a set; and one for each name to exclude, since a library refuses names that it does not hold."""
    check_exclusions(candidates, criteria)
    below, above = criteria.tolerance
    narrower = replace(criteria, tolerance=(max(below - _MARGIN, 0), max(above - _MARGIN, 0)))
    choice = best_set(candidates, target, narrower)
    if choice is None:
        selection = select(candidates, target, criteria)
        if selection.best is None:
            raise InputError(selection.explanation, "ESM", state)
        choice = selection.best
    named = [next(one.info.file for one in candidates if is_named(one.info, name)) for name in criteria.exclude]
    return [*choice.files, *named]


def _flatfile(folder: Path, criteria: Sequence[Criteria], service: Service) -> list[Offer]:
    """Saved, hidden, until the sets are complete."""
    brief, whole = queries(criteria)
    saved = folder / f".flatfile-{fingerprint((service.base_url, whole))}.gz"
    with suppress(OSError, EOFError, zlib.error, InputError):
        return read_flatfile(gzip.decompress(saved.read_bytes()))
    service.progress("Elenco delle registrazioni di ESM")
    try:
        data = service.query("flatfile", brief)
        offers = read_flatfile(data) if data.strip() else []
    except (RefusedError, InputError):  # a column was renamed
        data = service.query("flatfile", whole)
        offers = read_flatfile(data) if data.strip() else []
    if not offers:
        raise InputError(
            "nessuna registrazione risponde ai criteri. Allargare magnitude o distance in [motions].", "ESM"
        )
    write_atomically(saved, gzip.compress(data, compresslevel=1))
    return offers


def _download(folder: Path, offer: Offer, state: str, service: Service) -> None:
    info = offer.candidate.info
    service.progress(f"{state}: {info.file}")
    query = {"eventid": info.event_id, "station": info.station} | (
        {"location": offer.location} if offer.location else {}
    )
    try:
        reply = service.query("eventdata", query | {"format": "ascii", "processing-type": "MP", "data-type": "ACC"})
    except RefusedError:  # restricted data
        reply = b""
    if not store.keep(folder, offer.candidate, reply):
        service.progress(f"{info.file} non è disponibile: se ne sceglie un'altra")
