"""Accelerogram files, recognised by their content: one module a format, and the checks that all share."""

import io
import math
import zipfile
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from rslkit.errors import InputError
from rslkit.motions.record import Record
from rslkit.readers.records import columns, dyna, esd, knet, limits, peer, resorce, smc
from rslkit.readers.records.trace import NotARecordError, Trace, acceleration_units, check_count, is_vertical
from rslkit.readers.table.workbook import read_sheets
from rslkit.readers.text import ZIP_SIGNATURE, decode, read_bytes
from rslkit.units import IN_G, italian

VERTICAL = "componente verticale: l'analisi monodimensionale richiede quelle orizzontali"

_FORMATS = (dyna, smc, knet, esd, resorce, peer)
_HEADER_CHARACTERS = 5_000
_HEADER_LINES = 200
_AGREEMENT = 0.01  # between the header's peak and the samples'
_FAINTEST = 0.001  # g; a weaker record in units that the user gave suggests the wrong ones


def read_record(path: str | PathLike[str], *, units: str | None = None, dt: float | None = None) -> Record:
    """An accelerogram in g, from an ESM/ITACA, PEER, ESD, RESORCE, K-NET, SMC or column file.

    `units` ("g", "m/s2" or "cm/s2") and `dt` (s) are required where the file does not state them, and else ignored.
    """
    return parse_record(read_bytes(path, limits.RECORD_BYTES), Path(path).name, units=units, dt=dt)


def parse_record(data: bytes, file: str, *, units: str | None = None, dt: float | None = None) -> Record:
    """As `read_record`, from the content of `file`."""
    try:
        text = _text(data, file)
        check_count(text.rstrip("\n\t ;,").count("\n") - _HEADER_LINES)
        reader = next((one for one in _FORMATS if one.SIGNATURE.search(text[:_HEADER_CHARACTERS])), columns)
        with np.errstate(all="ignore"):  # absurd values are refused below
            return _record(reader.read(text), file, acceleration_units(units) if units else None, dt)
    except NotARecordError as error:
        raise NotARecordError(error.kind, file) from None
    except InputError as error:
        raise InputError(error.cause, file, error.place) from None


def is_workbook(archive: zipfile.ZipFile) -> bool:
    """Or another office document, which is a zip too."""
    return not {"[Content_Types].xml", "mimetype"}.isdisjoint(archive.namelist())


def _text(data: bytes, file: str) -> str:
    if data.startswith((b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b")):
        raise InputError("è un archivio RAR, 7z o gzip, che non viene letto. Estrarne i file, o farne uno zip.")
    if data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff")):
        raise NotARecordError("un documento o un'immagine")
    if not data.strip():
        raise InputError("il file è vuoto. Scaricarlo o salvarlo di nuovo.")
    if not data.startswith(ZIP_SIGNATURE):
        return decode(data, file)
    try:
        workbook = is_workbook(zipfile.ZipFile(io.BytesIO(data)))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        workbook = False
    if not workbook:
        raise InputError("è un archivio zip. Estrarne un file, oppure indicarlo in [motions] come libreria o gruppo.")
    sheets = [rows for rows in read_sheets(data, file).values() if rows]
    if len(sheets) != 1:
        raise InputError("l'accelerogramma deve stare nell'unico foglio con dati. Salvarlo in un file a sé.")
    rows = dict(sheets[0])
    return "".join("\t".join(rows.get(number, ())) + "\n" for number in range(1, max(rows) + 1))


def _record(trace: Trace, file: str, units: str | None, dt: float | None) -> Record:
    check_count(trace.values.size)
    if trace.values.size < limits.FEWEST_SAMPLES:
        raise InputError(f"ha solo {trace.values.size} campioni: è troncato, o non è un accelerogramma. Controllarlo.")
    unit, step = trace.units or units, dt if trace.dt is None else trace.dt
    if unit is None or step is None:
        raise _unstated(unit is None, step is None)
    shortest, longest = limits.TIME_STEPS
    if not shortest <= step <= longest:
        raise InputError(
            f"il passo di campionamento ({italian(step)} s) non è plausibile. Deve stare tra {italian(shortest)} e "
            f"{italian(longest)} s, con i tempi in secondi."
        )
    acceleration = trace.values * IN_G[unit]
    pga = float(np.abs(acceleration).max())
    if not pga <= limits.LARGEST_PGA:
        raise InputError(
            f"con i valori in {unit} il picco è {italian(pga)} g, oltre il limite di {italian(limits.LARGEST_PGA)} g. "
            "Controllare l'unità di misura."
        )
    if np.ptp(acceleration) < 1e-12:
        raise InputError("i campioni sono tutti uguali: non c'è alcun moto. Controllare il file.")
    warnings = (*trace.warnings, *_doubts(trace, units, pga))
    return Record(acceleration, step, replace(trace.info, file=file), warnings=warnings)


def _unstated(units: bool, dt: bool) -> InputError:
    missing = [
        names
        for names, applies in (
            (("l'unità di misura", "units (g, m/s2 o cm/s2)", "--units"), units),
            (("il passo di campionamento", "dt (in secondi)", "--dt"), dt),
        )
        if applies
    ]
    what, keys, options = (" e ".join(part) for part in zip(*missing, strict=True))
    return InputError(
        f"il file non dichiara {what}. Indicare {keys} in [motions] o in index.csv, oppure con {options}."
    )


def _doubts(trace: Trace, units: str | None, pga: float) -> list[str]:
    doubts = [VERTICAL] if is_vertical(trace.info.component) else []
    if trace.units is None and pga < _FAINTEST:
        doubts.append(f"in {units} il picco è di soli {italian(pga)} g: controllare l'unità di misura")
    if trace.stated_peak and trace.units:
        stated = abs(trace.stated_peak) * IN_G[trace.units]
        if not math.isclose(stated, pga, rel_tol=_AGREEMENT, abs_tol=1e-4):
            doubts.append(
                f"il picco dei campioni ({italian(pga, 4)} g) non è quello dell'intestazione ({italian(stated)} g): "
                "il file può essere già scalato"
            )
    return doubts
