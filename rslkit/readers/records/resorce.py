"""RESORCE files (.cor.acc): `key : value` lines, a line that names the quantity and its units, then the samples."""

import re

from rslkit.errors import InputError
from rslkit.motions.record import RecordInfo
from rslkit.readers.numbers import to_number
from rslkit.readers.records.trace import (
    DOWNLOAD_AGAIN,
    Trace,
    acceleration_units,
    iso_date,
    keyed_header,
    refuse_other_quantity,
    required_number,
    samples,
)

SIGNATURE = re.compile(r"^[ \t]*(?:Event Date & Time|Station Code / Name) *:", re.MULTILINE | re.IGNORECASE)

_QUANTITY = re.compile(r"^([^:\n]{1,40}) time series in (\S+)", re.MULTILINE | re.IGNORECASE)


def read(text: str) -> Trace:
    header, body, first_line = keyed_header(text)
    quantity = _QUANTITY.search(text[:5000])
    if not quantity:
        raise InputError(f"l'intestazione RESORCE non dice che cosa contiene il file. {DOWNLOAD_AGAIN}")
    refuse_other_quantity(quantity[1])
    origin = re.match(r"(\d{4})-(\d\d)-(\d\d) *([\d:]{8})?", header.get("event date time", ""))
    info = RecordInfo(
        date=iso_date(origin[1], origin[2], origin[3]) if origin else "",
        time=origin[4] or "" if origin else "",
        station=header.get("station code name", "").split("/", 1)[-1].strip(),
        component=header.get("orientation", ""),
        source="RESORCE",
    )
    return Trace(
        samples(body, required_number(header.get("number of data"), "«Number of Data»"), first_line),
        acceleration_units(quantity[2]),
        required_number(header.get("time increment s"), "«Time Increment»"),
        info,
        stated_peak=to_number(header.get("pga m s s", "")),
    )
