"""ESM's flatfile: one row a recording, with the spectra from which a set is chosen before any is downloaded."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from rslkit.errors import InputError
from rslkit.motions.criteria import Candidate, Criteria, with_inferred_class
from rslkit.motions.record import RecordInfo
from rslkit.readers.library.sets import safe_name
from rslkit.readers.numbers import to_number
from rslkit.readers.records.dyna import DEEPEST_SURFACE_SENSOR
from rslkit.readers.records.trace import iso_date, mechanism
from rslkit.units import IN_G, Array

# What is needed, and the columns that have borne it: the current name first. The first filled one counts.
_COLUMNS = {
    "event": ("esm_event_id", "event_id"),
    "time": ("event_time",),
    "magnitude": ("mw", "emec_mw", "ml"),
    "mechanism": ("fm_type_code",),
    "network": ("network_code",),
    "station": ("station_code",),
    "location": ("location_code",),
    "instrument": ("channel_code", "instrument_code"),
    "class": ("preferred_ec8_code", "ec8_code"),
    "inferred_class": ("ec8_code_from_geology", "ec8_code_from_topography"),
    "vs30": ("preferred_vs30_m_s", "vs30_m_s", "vs30_m_sec"),
    "distance": ("epi_dist",),
    "depth": ("sensor_depth_m",),
    "late": ("late_triggered_event_01", "late_triggered_flag_01"),
    "u": ("u_channel_code",),
    "v": ("v_channel_code",),
    "u_pga": ("u_pga",),
    "v_pga": ("v_pga",),
}
_OPTIONAL = {"time", "mechanism", "location", "instrument", "inferred_class", "vs30", "depth", "late"}
_NOT_ASKED = {"inferred_class", "late"}  # the service applies them itself
_ORDINATE = re.compile(r"([uv])_t(\d+)_(\d+)")
_HORIZONTALS = "uv"
_FEWEST_PERIODS = 10
_UNCHECKED = ("non ancora scaricata",)  # as a warning, it makes the search prefer the records already at hand
_FILE = "flatfile di ESM"


@dataclass(frozen=True, eq=False)
class Offer:
    """A horizontal component that ESM holds. Its spectrum is absolute acceleration, at few periods."""

    candidate: Candidate
    location: str


def queries(criteria: Iterable[Criteria]) -> list[dict[str, object]]:
    """For what any of `criteria` admits: first asking for the needed columns alone, then for all of them."""
    magnitudes, distances = zip(*((one.magnitude, one.distance) for one in criteria), strict=True)
    query: dict[str, object] = {}
    if all(magnitudes):
        query["min-magnitude"] = min(low for low, _ in magnitudes)
        query["max-magnitude"] = max(high for _, high in magnitudes)
    if all(distances):
        query["max-epicentral-distance"] = max(high for _, high in distances)
    query |= {"processing-type": "MP", "quality-class": "BEST,GOOD", "late-triggered": "N"}
    query |= {"spectra": "SA", "output-format": "csv"}
    fields = [names[0] for key, names in _COLUMNS.items() if key not in _NOT_ASKED]
    return [query | {"include-fields": ",".join([*fields, "ml"])}, query]


def read_flatfile(data: bytes) -> list[Offer]:
    """The components that have a whole spectrum, recorded at the surface and from the start of the motion."""
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8-sig", errors="replace", newline="")
    first = lines.readline()
    delimiter = max(";,\t", key=first.count)
    try:
        headings = [name.strip().lower() for name in next(csv.reader([first], delimiter=delimiter), [])]
        columns = {key: [headings.index(n) for n in names if n in headings] for key, names in _COLUMNS.items()}
        spectra = {side: _ordinates(headings, side) for side in _HORIZONTALS}
        missing = [_COLUMNS[key][0] for key, found in columns.items() if not found and key not in _OPTIONAL]
        missing += [f"{side}_t0_010…" for side, (periods, _) in spectra.items() if periods.size <= _FEWEST_PERIODS]
        if missing:
            raise _unreadable(f"mancano le colonne {', '.join(missing)}")
        offers: dict[str, Offer] = {}
        for cells in csv.reader(lines, delimiter=delimiter):
            if len(cells) == len(headings):
                row = {key: _first_filled(cells, found) for key, found in columns.items()}
                for offer in _offers(row, cells, spectra):
                    offers.setdefault(offer.candidate.info.file, offer)
    except csv.Error:
        raise _unreadable("non è una tabella") from None
    return [offers[file] for file in sorted(offers)]


def _unreadable(cause: str) -> InputError:
    return InputError(
        f"{cause}: il servizio è cambiato, o ha risposto un altro sito. Scaricare le registrazioni da esm-db.eu e "
        "indicarne la cartella come libreria.",
        _FILE,
    )


def _first_filled(cells: list[str], indices: list[int]) -> str:
    return next((text for index in indices if (text := cells[index].strip()) not in ("", "None", "nan")), "")


def _ordinates(headings: list[str], side: str) -> tuple[Array, list[int]]:
    """The periods, from zero, and the columns of those after it."""
    matches = {index: _ORDINATE.fullmatch(name) for index, name in enumerate(headings)}
    found = sorted((float(f"{m[2]}.{m[3]}"), index) for index, m in matches.items() if m and m[1] == side)
    return np.array([0.0] + [period for period, _ in found]), [index for _, index in found]


def _offers(row: dict[str, str], cells: list[str], spectra: Mapping[str, tuple[Array, list[int]]]) -> Iterator[Offer]:
    buried = abs(to_number(row["depth"]) or 0) > DEEPEST_SURFACE_SENSOR
    if buried or row["late"] == "1" or not (row["event"] and row["station"]):
        return
    info = _info(row)
    location = "" if row["location"] == "0" else row["location"]  # older flatfiles write 0 for none
    for side, (periods, indices) in spectra.items():
        try:
            values = np.abs(np.array([row[f"{side}_pga"], *(cells[i] for i in indices)], dtype=float)) * IN_G["cm/s2"]
        except ValueError:
            continue
        if np.isfinite(values).all() and values.all():
            stream = ".".join([row["network"], row["station"], location, row["instrument"] + row[side]])
            file = safe_name(f"{stream}.D.{row['event']}.ACC.MP.ASC", ())
            component = replace(info, file=file, component=row[side])
            yield Offer(Candidate(component, float(values[0]), periods, values, _UNCHECKED), location)


def _info(row: dict[str, str]) -> RecordInfo:
    origin = re.match(r"(\d{4})-(\d\d)-(\d\d)[ T](\d\d:\d\d:\d\d)", row["time"])
    ground = row["class"] or row["inferred_class"].rstrip("*") + "*"
    return with_inferred_class(
        RecordInfo(
            event_id=row["event"],
            date=iso_date(origin[1], origin[2], origin[3]) if origin else "",
            time=origin[4] if origin else "",
            mechanism=mechanism(row["mechanism"]),
            magnitude=to_number(row["magnitude"]),
            distance=to_number(row["distance"]),
            station=row["station"],
            ground_class=ground if re.fullmatch(r"[A-E]\*?", ground) else "",
            vs30=vs30 if (vs30 := to_number(row["vs30"]) or 0) > 0 else None,
            source="ESM",
        )
    )
