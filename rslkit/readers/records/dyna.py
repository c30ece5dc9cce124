"""ESM and ITACA text files (.ASC, .DAT): `KEY: value` lines, as many as the version has, then one sample a line."""

import re

from rslkit.motions.record import RecordInfo
from rslkit.readers.numbers import to_number
from rslkit.readers.records.trace import (
    BOREHOLE,
    UNPROCESSED,
    Trace,
    acceleration_units,
    iso_date,
    keyed_header,
    mechanism,
    refuse_other_quantity,
    required_number,
    samples,
)

SIGNATURE = re.compile(r"^[ \t]*(?:EVENT_NAME|EVENT_DATE_YYYYMMDD|SAMPLING_INTERVAL_S)\s*:", re.MULTILINE | re.I)
DEEPEST_SURFACE_SENSOR = 5.0  # m; an assumption: vaults and cellars are shallower


def read(text: str) -> Trace:
    header, body, first_line = keyed_header(text)
    refuse_other_quantity(header.get("data type", ""))
    count = required_number(header.get("ndata"), "NDATA")
    dt = required_number(header.get("sampling interval s"), "SAMPLING_INTERVAL_S")
    units = acceleration_units(header.get("units", ""))
    peak = to_number(header.get("pga cm s 2" if units == "cm/s2" else "pga m s 2", ""))
    return Trace(samples(body, count, first_line), units, dt, _info(header), _warnings(header), peak)


def _info(header: dict[str, str]) -> RecordInfo:
    date, time = header.get("event date yyyymmdd", ""), header.get("event time hhmmss", "")
    name = header.get("event name", "").replace("_", " ")
    magnitudes = [to_number(header.get(key, "")) for key in ("magnitude w", "magnitude l")]
    ground = re.match(r"([A-Ea-e])\b(\*|.*inferred)?", header.get("site classification ec8", ""))
    return RecordInfo(
        event_id=header.get("event id", ""),
        event="" if name == "NONAME" else name,
        date=iso_date(date[:4], date[4:6], date[6:8]),
        time=f"{time[:2]}:{time[2:4]}:{time[4:6]}" if re.match(r"\d{6}", time) else "",
        mechanism=mechanism(header.get("focal mechanism", "")),
        magnitude=next((value for value in magnitudes if value is not None), None),
        distance=to_number(header.get("epicentral distance km", "")),
        station=header.get("station code", ""),
        component=header.get("stream", "")[-1:] or header.get("component", ""),
        ground_class=ground[1].upper() + "*" * bool(ground[2]) if ground else "",
        vs30=to_number(header.get("vs30 m s", "")),
        source="ITACA" if "ITACA" in header.get("database version", header.get("data version", "")) else "ESM",
        licence=header.get("data license", ""),
    )


def credits(text: str) -> list[str]:
    """The licence and the citations that a file's header asks for."""
    header, _, _ = keyed_header(text)
    return [value for key, value in header.items() if key.endswith(("license", "citation", "creator"))]


def _warnings(header: dict[str, str]) -> tuple[str, ...]:
    state = " ".join(header.get(key, "") for key in ("data type", "baseline correction", "processing")).lower()
    found = {
        UNPROCESSED: re.search("unprocessed|not removed|converted", state),
        BOREHOLE: abs(to_number(header.get("sensor depth m", "")) or 0) > DEEPEST_SURFACE_SENSOR,
        "strumento partito in ritardo: manca l'inizio del moto": header.get("late normal triggered") == "LT",
    }
    return tuple(warning for warning, applies in found.items() if applies)
