"""A chosen set written into the study, so that a later change of library does not change a signed report."""

import csv
import io
import re
import shutil
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from rslkit.errors import InputError
from rslkit.files import as_text_cell, draft_of, portable_name, write_new
from rslkit.motions.record import RecordInfo
from rslkit.readers.library import Library
from rslkit.readers.library.holdings import INDEX

_LONGEST_NAME = 120


def write_set(folder: Path, library: Library, files: Sequence[str], scales: Sequence[float]) -> None:
    """Copy the original files, untouched, into a new folder, with an index.csv of their metadata and factors."""
    folder = Path(folder)
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError("esiste già e non viene sovrascritta. Rinominarla, o eliminarla se non serve più.", folder)
    contents: dict[str, bytes] = {}
    rows = []
    for file, scale in zip(files, scales, strict=True):
        name = safe_name(file, contents)
        contents[name] = library.content(file)
        holding = library.holdings[file]
        extra = {"units": holding.units, "dt": holding.dt, "scale": float(scale)}
        rows.append(index_row(name, holding.candidate.info) | extra)
    draft = draft_of(folder)
    try:
        for name, content in (contents | {"index.csv": index_text(rows)}).items():
            write_new(draft / name, content)
        if folder.exists():
            folder.rmdir()
        draft.rename(folder)
    except OSError:
        raise InputError("la cartella non si può scrivere. Controllare permessi e spazio su disco.", folder) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def safe_name(file: str, taken: Collection[str]) -> str:
    """The last part of a path as a name that Windows accepts, and that is not `taken` in any letter case."""
    base = portable_name(re.split(r"[/\\]", file)[-1][-_LONGEST_NAME:]) or "_"
    name, copies = base, 1
    while INDEX.search(name) or name.casefold() in map(str.casefold, taken):
        copies += 1
        name = f"{copies}_{base}"
    return name


def index_row(name: str, info: RecordInfo) -> dict[str, object]:
    return {
        "file": name,
        "event_id": info.event_id,
        "event": info.event,
        "date": info.date,
        "time": info.time,
        "mechanism": info.mechanism,
        "Mw": info.magnitude,
        "Repi_km": info.distance,
        "station": info.station,
        "component": info.component,
        "EC8": info.ground_class,
        "Vs30": info.vs30,
        "source": info.source,
        "waveform_id": info.waveform_id,
        "licence": info.licence,
    }


def index_text(rows: Sequence[Mapping[str, object]]) -> bytes:
    """As an Italian Excel opens and saves it: semicolons, decimal commas, and no text that reads as a formula."""
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=";")
    writer.writerow(rows[0] if rows else ["file"])
    writer.writerows([_cell(value) for value in row.values()] for row in rows)
    return stream.getvalue().encode("utf-8-sig")


def _cell(value: object) -> str:
    if isinstance(value, float):
        return repr(value).replace(".", ",")
    return "" if value is None else as_text_cell(str(value))
