"""One file of a library: what its index says of it, and whether it is a horizontal accelerogram."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from rslkit.cache import cached
from rslkit.errors import InputError
from rslkit.motions.criteria import CANDIDATE_PERIODS, Candidate, with_inferred_class
from rslkit.motions.record import RecordInfo
from rslkit.readers.library.archives import Item, Location
from rslkit.readers.library.lists import ListedRecord, merged, read_index
from rslkit.readers.records import limits, parse_record
from rslkit.readers.records.trace import NotARecordError, is_vertical
from rslkit.readers.table import Stored
from rslkit.readers.text import check_size

INDEX = re.compile(r"(?:^|/)(?:index|indice)(?:\.(?:csv|tsv|txt|xlsx)){1,2}$", re.IGNORECASE)

_VERTICAL_NAME = re.compile(r"[-_. ](?:up|ud|dwn|z|h[gnl]z|vert[a-z]*)(?:\.[a-z]{3})?$", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Holding:
    candidate: Candidate
    location: Location
    checksum: str
    signal: str  # a digest of the samples, equal for copies under another header
    units: str | None  # for a file that states none
    dt: float | None
    scale: float | None
    listed: bool  # in an index


@dataclass(frozen=True)
class LeftOut:
    name: str
    reason: str  # completes "File esclusi perché", or is the cause of `error`
    error: InputError | None = None


def index_of(items: Iterable[Item]) -> tuple[dict[str, ListedRecord], list[str]]:
    """The rows of every index by the file that they describe, and the names that match no file.

    A row names a path from its index's folder, or any end of a path that only one file has.
    """
    endings = defaultdict(list)
    indexes: dict[str, Item] = {}
    for item in items:
        parts = item.name.casefold().split("/")
        for start in range(len(parts)):
            endings["/".join(parts[start:])].append(item.name)
        if INDEX.search(item.name) and (twin := indexes.setdefault("/".join(parts[:-1]), item)) is not item:
            raise InputError(f"nella stessa cartella c'è anche {twin.name}. Lasciare un solo indice.", item.name)
    rows, absent = {}, []
    for folder, item in sorted(indexes.items(), reverse=True):  # an outer index has the last word
        prefix = f"{folder}/" if folder else ""
        for listed in read_index(Stored(item.data or b"", item.name)):
            file = listed.info.file
            names = [name for name in endings.get(file.casefold(), ()) if name.casefold().startswith(prefix)]
            names = [name for name in names if name.casefold() == prefix + file.casefold()] or names
            if len(names) > 1:
                raise InputError(f"«{file}» indica più file. Scrivere il percorso, come «{names[0]}».", item.name)
            if names:
                rows[names[0]] = listed
            elif listed.scale is None:
                absent.append(file)
            else:
                raise InputError(f"manca «{file}», che fa parte del gruppo. Rimetterlo accanto all'indice.", item.name)
    return rows, absent


def examine(item: Item, listed: ListedRecord | None, units: str | None, dt: float | None) -> Holding | LeftOut:
    """A file that cannot serve is left out, unless the index gives it a factor: then a chosen set needs it."""
    row = listed or ListedRecord(RecordInfo())
    units, dt = row.units or units, row.dt or dt
    try:
        check_size(limits.RECORD_BYTES + 1 if item.data is None else len(item.data), limits.RECORD_BYTES, item.name)
        data = item.data or b""
        checksum = hashlib.sha256(data).hexdigest()
        outcome = cached("record", (checksum, units, dt), lambda: _summary(data, units, dt))
        if isinstance(outcome, NotARecordError):
            raise NotARecordError(outcome.kind, item.name)
        if isinstance(outcome, InputError):
            raise InputError(outcome.cause, item.name, outcome.place)
    except InputError as error:
        if row.scale is not None:
            raise
        reason = f"contengono {error.kind}" if isinstance(error, NotARecordError) else error.cause
        return LeftOut(item.name, reason, error.with_traceback(None))
    candidate, signal = outcome
    info = with_inferred_class(replace(merged(candidate.info, row.info), file=item.name))
    if is_vertical(info.component) or (not info.component and _VERTICAL_NAME.search(item.name)):
        refusal = InputError("è una componente verticale. Usare una componente orizzontale.", item.name)
        if row.scale is not None:
            raise refusal
        return LeftOut(item.name, "sono componenti verticali", refusal)
    candidate = replace(candidate, info=info, periods=CANDIDATE_PERIODS)  # one array of periods for all
    return Holding(candidate, item.location, checksum, signal, units, dt, row.scale, listed is not None)


def _summary(data: bytes, units: str | None, dt: float | None) -> tuple[Candidate, str] | InputError:
    try:
        record = parse_record(data, "", units=units, dt=dt)
    except InputError as error:
        return error
    return Candidate.of(record), hashlib.sha256(record.acceleration.tobytes()).hexdigest()
