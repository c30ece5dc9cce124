"""The European Strong-motion Database (.cor): the accelerations, then blocks of velocity and displacement."""

import re

from rslkit.errors import InputError
from rslkit.motions.record import RecordInfo
from rslkit.readers.records.trace import (
    DOWNLOAD_AGAIN,
    UNPROCESSED,
    Trace,
    acceleration_units,
    iso_date,
    keyed_header,
    refuse_other_quantity,
    required_number,
    samples,
)

SIGNATURE = re.compile(r"^[ \t]*(?:earthquake|waveform) code *:", re.MULTILINE | re.IGNORECASE)

_BLOCK = re.compile(r"^[ \t]*(?:->(.*)|STOP\b)", re.MULTILINE)


def read(text: str) -> Trace:
    block = _BLOCK.search(text)
    title = (block[1] or "").lower() if block else ""
    refuse_other_quantity(title)
    if not block or "acceleration" not in title:
        raise InputError(f"manca il blocco delle accelerazioni: il file è troncato. {DOWNLOAD_AGAIN}")
    header, _, _ = keyed_header(text[: block.start()])
    following = _BLOCK.search(text, block.end())
    body = text[block.end() : following.start() if following else None]
    count = required_number(header.get("number of samples"), "«number of samples»")
    date = re.match(r"(\d\d)\.(\d\d)\.(\d{4})", header.get("time of first sample", ""))
    info = RecordInfo(
        event_id=f"ESD-{code}" if (code := header.get("earthquake code")) else "",
        date=iso_date(date[3], date[2], date[1]) if date else "",
        station=f"ST{code}" if (code := header.get("station code")) else "",
        component=header.get("orientation of transducer", ""),
        source="ESD",
        waveform_id=header.get("waveform code", ""),
    )
    return Trace(
        samples(body, count, text.count("\n", 0, block.end()) + 1),
        acceleration_units(re.split(r"[,&]", header.get("units", ""))[0]),
        required_number(header.get("sampling period", "").removesuffix("s"), "«sampling period»"),
        info,
        (UNPROCESSED,) if "uncorrected" in title else (),
    )
