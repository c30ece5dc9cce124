"""The folder that keeps what came from ESM. Files are only added and lines only appended, so edits survive."""

import math
import tempfile
from pathlib import Path

from rslkit.errors import InputError
from rslkit.files import write_atomically
from rslkit.motions.criteria import Candidate
from rslkit.motions.record import Record, RecordInfo
from rslkit.readers.library import EmptyLibraryError, read_library
from rslkit.readers.library.archives import Walk, files_under
from rslkit.readers.library.lists import merged, read_index
from rslkit.readers.library.sets import index_row, index_text
from rslkit.readers.limits import TABLE_BYTES
from rslkit.readers.records import dyna, parse_record
from rslkit.readers.records.trace import UNPROCESSED, is_vertical
from rslkit.readers.text import decode, read_bytes

_HEADINGS = ";".join(index_row("", RecordInfo()))
_NOTICE = (
    "Registrazioni scaricate da ESM, Engineering Strong-Motion Database (https://esm-db.eu), e non modificate.\n"
    "Ogni file resta sotto la licenza della rete che lo ha prodotto. Licenze e citazioni, dalle intestazioni:\n"
)
_SAME_PEAK = 0.02


def held(folder: Path) -> tuple[Candidate, ...]:
    """The records already there."""
    index = folder / "index.csv"
    if index.exists() and _text(index).partition("\n")[0] != _HEADINGS:
        raise InputError("ha colonne diverse da quelle scritte per ESM. Scaricare in un'altra cartella.", index)
    try:
        return read_library(folder).candidates if folder.exists() else ()
    except EmptyLibraryError:
        return ()


def keep(folder: Path, wanted: Candidate, download: bytes) -> bool:
    """Add the `wanted` component of a download, with its index row and its credits. False if it is not in it."""
    matches = [pair for pair in _records(download) if _is(pair[0], wanted)]
    path = folder / wanted.info.file
    if not matches or path.exists():
        return False
    record, data = min(matches, key=lambda pair: abs(pair[0].pga - wanted.pga))
    index, licence = folder / "index.csv", folder / "LICENZA.txt"
    terms = dyna.credits(decode(data, path.name)) or ["licenza non indicata nel file: si veda https://esm-db.eu"]
    # The record goes last: a download stopped before it is simply made again.
    if not licence.exists() or f"\n{path.name}\n" not in _text(licence):
        _append(licence, _NOTICE, f"\n{path.name}\n" + "".join(f"    {line}\n" for line in terms))
    if not index.exists() or path.name not in [listed.info.file for listed in read_index(index)]:
        row = decode(index_text([index_row(path.name, merged(record.info, wanted.info))]), index.name)
        _append(index, f"{_HEADINGS}\n", row.partition("\n")[2])
    write_atomically(path, data)
    return True


def _records(download: bytes) -> list[tuple[Record, bytes]]:
    """The sound records of a reply, which is a zip or a single file."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "download")
        path.write_bytes(download)
        try:
            contents = [item.data for item in Walk(path, files_under(path)) if item.data]
        except InputError:
            return []
    records = []
    for data in contents:
        try:
            records.append((parse_record(data, ""), data))
        except InputError:
            continue
    return records


def _is(record: Record, wanted: Candidate) -> bool:
    """Flatfile and header may name a component differently (2 and 3 for N and E): then the peak tells."""
    info = record.info
    if is_vertical(info.component) or UNPROCESSED in record.warnings:
        return False
    if (info.station, info.event_id) != (wanted.info.station, wanted.info.event_id):
        return False
    return info.component == wanted.info.component or math.isclose(record.pga, wanted.pga, rel_tol=_SAME_PEAK)


def _text(path: Path) -> str:
    return decode(read_bytes(path, TABLE_BYTES), path.name)


def _append(path: Path, opening: str, lines: str) -> None:
    before = _text(path).rstrip("\n") + "\n" if path.exists() else opening
    write_atomically(path, (before + lines).replace("\n", "\r\n").encode("utf-8-sig"))
