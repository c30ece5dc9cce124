"""USGS files (.smc): 11 lines of text, 48 integers, 50 reals, comments, then cm/s² in ten-character fields."""

import re

from rslkit.errors import InputError
from rslkit.motions.record import RecordInfo
from rslkit.readers.numbers import to_number
from rslkit.readers.records.trace import (
    DOWNLOAD_AGAIN,
    UNPROCESSED,
    Trace,
    iso_date,
    refuse_other_quantity,
    samples,
)
from rslkit.units import Array

SIGNATURE = re.compile(
    r"\A\s*[1-5] +(?:(?:UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER)", re.IGNORECASE
)

_TEXT_LINES, _INTEGER_LINES, _REAL_LINES = 11, 6, 10
_INCLINATION, _COUNT, _STRUCTURE = 12, 16, 18  # among the integers; the inclination is from the vertical
_RATE, _MAGNITUDE, _DISTANCE = 1, 5, 16  # among the reals
_UNKNOWN_REAL = 1e38
_FIELD = re.compile(r".{1,10}")


def read(text: str) -> Trace:
    lines = text.lstrip().split("\n", _TEXT_LINES + _INTEGER_LINES + _REAL_LINES)
    refuse_other_quantity(lines[0])
    try:
        integers = samples("\n".join(lines[_TEXT_LINES:][:_INTEGER_LINES]) + "\n", 48, 0)
        reals = samples("\n".join(lines[_TEXT_LINES + _INTEGER_LINES : -1]) + "\n", 50, 0)
    except InputError:
        raise InputError(f"l'intestazione SMC è troncata o danneggiata. {DOWNLOAD_AGAIN}") from None
    if not (0 < reals[_RATE] < _UNKNOWN_REAL and integers[_COUNT] > 0):
        raise InputError("non ha un passo di campionamento costante. Usare la versione corretta della registrazione.")
    rows = ["" if row.startswith("|") else " ".join(_FIELD.findall(row)) for row in lines[-1].split("\n")]
    found = {
        UNPROCESSED: "UNCORRECTED" in lines[0].upper(),
        "sensore su una struttura, non sul terreno": 1 <= integers[_STRUCTURE] <= 4,
    }
    return Trace(
        samples("\n".join(rows), integers[_COUNT], len(lines)),
        "cm/s2",
        float(1 / reals[_RATE]),
        _info(lines, reals, vertical=integers[_INCLINATION] in (0, 180)),
        tuple(warning for warning, applies in found.items() if applies),
        to_number(lines[6].rpartition("=")[2]),
    )


def _info(lines: list[str], reals: Array, vertical: bool) -> RecordInfo:
    origin = re.match(r" *(\d{4}) +(\d+) +(\d+) +(\d\d)(\d\d) *(.*)", lines[3])
    place = re.match(r"station *=(.*)component *=(.*)", lines[5])
    magnitude, distance = (float(reals[i]) if 0 <= reals[i] < _UNKNOWN_REAL else None for i in (_MAGNITUDE, _DISTANCE))
    return RecordInfo(
        event=origin[6].strip() if origin else "",
        date=iso_date(origin[1], origin[2], origin[3]) if origin else "",
        time=f"{origin[4]}:{origin[5]}" if origin else "",
        magnitude=magnitude,
        distance=distance,
        station=place[1].strip() if place else "",
        component="UP" if vertical else place[2].strip() if place else "",
        source="USGS",
    )
