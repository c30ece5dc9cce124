"""A library of accelerograms: a folder, a zip or one file, with the metadata that its index.csv adds."""

import hashlib
import re
import time
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from rslkit.cache import cached
from rslkit.errors import InputError
from rslkit.motions.criteria import Candidate
from rslkit.motions.record import Record
from rslkit.readers.library.archives import Walk, files_under
from rslkit.readers.library.holdings import INDEX, Holding, LeftOut, examine, index_of
from rslkit.readers.records import parse_record
from rslkit.readers.records.trace import UNPROCESSED, acceleration_units

_SETTLED = 2_000_000_000  # ns; a file newer than this could change again within the same tick of the disk's clock
_NAMES_SHOWN = 3
_NOTICE = re.compile(r"(?:^|/)(?:(?:readme|leggimi|licen[csz][ea])[^/]*|[^/]*\.md)$", re.IGNORECASE)


class EmptyLibraryError(InputError):
    """Nothing in it can serve."""


@dataclass(frozen=True, eq=False)
class Library:
    """The horizontal accelerations found, without their samples. `notes` say what was left out, and why."""

    holdings: Mapping[str, Holding] = field(repr=False)
    notes: tuple[str, ...]

    @property
    def candidates(self) -> tuple[Candidate, ...]:
        return tuple(holding.candidate for holding in self.holdings.values())

    @property
    def scales(self) -> dict[str, float]:
        """The factors in the index's `scale` column."""
        return {file: holding.scale for file, holding in self.holdings.items() if holding.scale is not None}

    @property
    def checksums(self) -> dict[str, str]:
        return {file: holding.checksum for file, holding in self.holdings.items()}

    def content(self, file: str) -> bytes:
        """The original file."""
        if file not in self.holdings:
            raise InputError("non è tra gli accelerogrammi della libreria. Controllarne il nome.", file)
        data = self.holdings[file].location.read()
        if hashlib.sha256(data).hexdigest() != self.holdings[file].checksum:
            raise InputError("il file è cambiato dopo la lettura della libreria. Ripetere il calcolo.", file)
        return data

    def record(self, file: str) -> Record:
        """Unscaled, with the index's metadata."""
        data, holding = self.content(file), self.holdings[file]
        return replace(parse_record(data, file, units=holding.units, dt=holding.dt), info=holding.candidate.info)


def read_library(path: str | PathLike[str], *, units: str | None = None, dt: float | None = None) -> Library:
    """`units` and `dt` serve the files for which neither they nor the index state any.

    An unchanged library is read back from the cache without opening its files; in a changed one, only new contents
    are parsed.
    """
    root = Path(path).absolute()
    files = files_under(root)
    units = acceleration_units(units) if units else None
    states = [file.stat() for file in files.values()]
    if any(abs(time.time_ns() - max(state.st_mtime_ns, state.st_ctime_ns)) < _SETTLED for state in states):
        return _read(root, files, units, dt)
    stamps = [(state.st_size, state.st_mtime_ns, state.st_ctime_ns, state.st_ino) for state in states]
    return cached("library", (root, list(files), stamps, units, dt), lambda: _read(root, files, units, dt))


def _read(root: Path, files: dict[str, Path], units: str | None, dt: float | None) -> Library:
    index, absent = index_of(Walk(root, files, wanted=INDEX.search))
    found: dict[str, Holding | LeftOut] = {
        item.name: examine(item, index.get(item.name), units, dt)
        for item in Walk(root, files)
        if item.name in index or not (INDEX.search(item.name) or _NOTICE.search(item.name))
    }
    holdings = {name: one for name, one in found.items() if isinstance(one, Holding)}
    left_out = [one for one in found.values() if isinstance(one, LeftOut)]
    left_out += [LeftOut(name, "sono in index.csv ma non nella libreria") for name in absent]
    left_out += _redundant(holdings)
    for one in left_out:
        holdings.pop(one.name, None)
    notes = _notes(left_out)
    if not holdings:
        if len(left_out) == 1 and left_out[0].error:
            raise EmptyLibraryError(left_out[0].error.cause, left_out[0].name, left_out[0].error.place)
        reasons = " ".join(notes[:_NAMES_SHOWN]) or "Copiarvi i file scaricati, anche compressi in zip."
        raise EmptyLibraryError(f"non contiene accelerogrammi orizzontali leggibili. {reasons}", root.name)
    return Library(holdings, notes)


def _redundant(holdings: Mapping[str, Holding]) -> list[LeftOut]:
    """Second copies, and raw records whose corrected version is there. A file that has its factor always stays."""

    def recording(holding: Holding) -> tuple[str, ...]:
        info = holding.candidate.info
        return info.date, info.time, info.station, info.component

    corrected = {recording(one) for one in holdings.values() if UNPROCESSED not in one.candidate.warnings}
    seen = set()
    redundant = []
    for name, holding in sorted(holdings.items(), key=lambda pair: not pair[1].listed):
        raw = UNPROCESSED in holding.candidate.warnings
        if holding.scale is None and holding.signal in seen:
            redundant.append(LeftOut(name, "sono copie di altre registrazioni"))
        elif holding.scale is None and raw and all(recording(holding)) and recording(holding) in corrected:
            redundant.append(LeftOut(name, "sono versioni non corrette di registrazioni presenti"))
        seen.add(holding.signal)
    return redundant


def _notes(left_out: list[LeftOut]) -> tuple[str, ...]:
    groups = defaultdict(list)
    for one in left_out:
        groups[one.reason].append(one)
    notes: list[str] = []
    for reason, group in groups.items():
        names = ", ".join(one.name for one in group[:_NAMES_SHOWN]) + (" e altri" * (len(group) > _NAMES_SHOWN))
        if reason.endswith("."):  # an error's own sentences
            place = f", {group[0].error.place}" if len(group) == 1 and group[0].error and group[0].error.place else ""
            notes.insert(0, f"File non letti ({len(group)}): {names}{place}: {reason}")
        else:
            notes.append(f"File esclusi perché {reason} ({len(group)}): {names}.")
    return tuple(notes)
