"""PEER files (.AT2): a title, the event and station, the quantity, then the count and step in one of two styles."""

import re

from rslkit.errors import InputError
from rslkit.motions.record import RecordInfo
from rslkit.readers.records.trace import (
    DOWNLOAD_AGAIN,
    Trace,
    acceleration_units,
    iso_date,
    refuse_other_quantity,
    required_number,
    samples,
)

SIGNATURE = re.compile(r"\bPEER\b.{0,30}STRONG.MOTION|TIME (?:SERIES|HISTORY) IN UNITS OF", re.IGNORECASE)

_SIZES = re.compile(
    r"^[ \t]*(?:NPTS *= *(\d+)[ ,]*DT *= *(\d*[.,]?\d+(?:E-\d+)?)|(\d+)[ \t]+(\S+)[ \t]+NPTS[ ,]+DT).*\n?",
    re.IGNORECASE | re.MULTILINE,
)
_DATE = re.compile(r"(\d\d?)/(\d\d?)/(\d{4}|\d\d)\b(?:[ ,]+(\d\d?):?(\d\d)\b(?::\d\d)?(?= *,))?")
_FIRST_YEAR = 30  # of a two-digit year: the first accelerogram is of 1933


def read(text: str) -> Trace:
    sizes = _SIZES.search(text[:5000])
    lines = [line.strip() for line in text[: sizes.start() if sizes else 0].split("\n") if line.strip()]
    if not sizes or not lines:
        raise InputError(f"nell'intestazione PEER mancano NPTS e DT. {DOWNLOAD_AGAIN}")
    refuse_other_quantity(lines[-1])
    units = re.search(r"UNITS OF +([\w/^*]+)", lines[-1], re.IGNORECASE)
    count = required_number(sizes[1] or sizes[3], "NPTS")
    return Trace(
        samples(text[sizes.end() :], count, text.count("\n", 0, sizes.end()) + 1),
        acceleration_units(units[1]) if units else None,
        required_number(sizes[2] or sizes[4], "DT"),
        _info(lines[-2] if len(lines) > 1 else ""),
    )


def _info(line: str) -> RecordInfo:
    """From "Event, month/day/year[, time], station, component (owner)"."""
    place, _, component = re.sub(r"\([^()]*\) *$", "", line).rpartition(",")
    date = _DATE.search(place)
    if not date:
        return RecordInfo(component=component.strip() if place else "", source="PEER")
    year = int(date[3])
    if year < 100:
        year += 1900 if year >= _FIRST_YEAR else 2000
    return RecordInfo(
        event=place[: date.start()].strip(" ,"),
        date=iso_date(year, date[1], date[2]),
        time=f"{date[4]:0>2}:{date[5]}" if date[4] else "",
        station=place[date.end() :].strip(" ,"),
        component=component.strip(),
        source="PEER",
    )
