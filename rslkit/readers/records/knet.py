"""NIED's K-NET and KiK-net files: counts, to be scaled once and freed of their mean."""

import re

from rslkit.hazard.coordinates import Point, distance_km
from rslkit.motions.record import RecordInfo
from rslkit.readers.numbers import to_number
from rslkit.readers.records.trace import (
    BOREHOLE,
    UNPROCESSED,
    Trace,
    iso_date,
    keyed_header,
    required_number,
    samples,
)

SIGNATURE = re.compile(r"^[ \t]*Origin Time[ \t]+\d{4}/", re.MULTILINE | re.IGNORECASE)

_LINE = re.compile(r"^[ \t]*([A-Za-z][A-Za-z.() ]{1,20}?)[ \t]+([-+\d].*|[A-Z]-[A-Z].*|[A-Z]{3,4}\d+.*)", re.MULTILINE)
_KIK_CHANNELS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}  # 1: borehole; 2: surface


def read(text: str) -> Trace:
    header, body, first_line = keyed_header(text, _LINE)
    rate = required_number(header.get("sampling freq hz", "").lower().removesuffix("hz"), "«Sampling Freq»")
    seconds = required_number(header.get("duration time s"), "«Duration Time»")
    gal, _, counts = header.get("scale factor", "").lower().partition("(gal)/")
    factor = required_number(gal, "«Scale Factor»") / required_number(counts, "«Scale Factor»")
    values = samples(body, max(rate * seconds + 0.5, 1), first_line) * factor
    direction = header.get("dir", "")
    channel = _KIK_CHANNELS.get(direction, direction.replace("-", ""))
    origin = re.match(r"(\d{4})/(\d\d)/(\d\d) *([\d:]{8})?", header.get("origin time", ""))
    info = RecordInfo(
        date=iso_date(origin[1], origin[2], origin[3]) if origin else "",
        time=origin[4] or "" if origin else "",
        magnitude=to_number(header.get("mag", "")),
        distance=_distance(header),
        station=header.get("station code", ""),
        component=channel,
        source="KiK-net" if direction in _KIK_CHANNELS else "K-NET",
    )
    warnings = (UNPROCESSED, BOREHOLE) if channel.endswith("1") else (UNPROCESSED,)
    return Trace(values - values.mean(), "cm/s2", 1 / rate, info, warnings, to_number(header.get("max acc gal", "")))


def _distance(header: dict[str, str]) -> float | None:
    """From the epicentre to the station along a great circle, in km."""
    found = (to_number(header.get(key, "")) for key in ("lat", "long", "station lat", "station long"))
    degrees = [value for value in found if value is not None]
    return round(distance_km(Point(*degrees[:2]), Point(*degrees[2:])), 1) if len(degrees) == 4 else None
