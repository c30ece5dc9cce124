"""Tables about records: a library's index.csv, or the list of a set whose files are not at hand."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace

from rslkit.errors import InputError
from rslkit.files import from_text_cell
from rslkit.motions.record import Record, RecordInfo
from rslkit.ntc.limit_states import LIMIT_STATES
from rslkit.readers.records import limits
from rslkit.readers.records.trace import acceleration_units, iso_date, mechanism
from rslkit.readers.table import Cell, Field, Quantity, Row, Source, read_table
from rslkit.readers.text import quoted
from rslkit.units import IN_G

_FIELDS = {
    "file": Field("file", "file|nome file|file ?name|accelerogramma"),
    "state": Field("stato limite", "limit state|stato limite|sl"),
    "waveform_id": Field("waveform_id", "waveform id|id registrazione"),
    "event_id": Field("event_id", "(?:esm )?event id|earthquake id|id evento|codice evento"),
    "event": Field("event", "event|evento|(?:earthquake|event) name|earthquake|terremoto|nome evento"),
    "date": Field("date", "dat[ae]|date ddmmyyyy"),
    "time": Field("time", "time|ora"),
    "mechanism": Field("mechanism", "(?:fault )?mechanism|meccanismo(?: focale)?"),
    "magnitude": Field("Mw", "mw|m|magnitud[eo]"),
    "distance": Field("Repi_km", "r ?epi|r|(?:epicentral )?distance|distanza(?: epicentrale)?"),
    "station": Field("station", "station(?: id| code)?|stazione"),
    "component": Field("component", "componente?"),
    "ground_class": Field("EC8", "ec8|(?:ec8 )?site class|classe|categoria(?: sottosuolo)?"),
    "vs30": Field("Vs30", "vs ?30"),
    "source": Field("source", "source|fonte|archivio|database|banca dati"),
    "licence": Field("licence", "(?:data )?licen[cs]e|licenza"),
    "dt": Field("dt", "dt|passo"),
    "units": Field("units", "units?|unita(?: misura)?"),
    "scale": Field("scale", "scale(?: factor)?|fattore(?: scala)?|scala|sf|fs"),
    "pga": Field("PGA", "pga"),
}
_TEXTS = ("waveform_id", "event_id", "event", "station", "component", "source", "licence")
_MAGNITUDE = Quantity("la magnitudo", {"-": 1.0}, 0, 10, "6,3")
_DISTANCE = Quantity("la distanza epicentrale", {"km": 1.0, "m": 0.001}, 0, 2000, "25")
_VS30 = Quantity("la Vs30", {"m/s": 1.0}, 30, 5000, "800")
_STEP = Quantity("il passo di campionamento", {"s": 1.0}, *limits.TIME_STEPS, "0,005")
_SCALE = Quantity("il fattore di scala", {"-": 1.0}, 0.001, 500, "1,25")
_PGA = Quantity("la PGA", IN_G, 0, limits.LARGEST_PGA, "0,15")


@dataclass(frozen=True)
class ListedRecord:
    info: RecordInfo
    scale: float | None = None
    pga: float | None = None  # g
    units: str | None = None
    dt: float | None = None

    @classmethod
    def of(cls, record: Record) -> "ListedRecord":
        """The row of a scaled record, with its original peak."""
        return cls(record.info, record.scale, record.pga / record.scale)


def read_record_list(source: Source) -> dict[str, tuple[ListedRecord, ...]]:
    """The records of each limit state; under "" those of a table that names none."""
    sets: dict[str, list[ListedRecord]] = {}
    state = ""
    for row in read_table(source, _FIELDS, required=["file|event|event_id|waveform_id|station"]).rows:
        state = row["state"].text.upper().replace(".", "") or state  # merged cells name it once
        if state not in ("", *LIMIT_STATES):
            raise row["state"].error(f"{quoted(state)} non è uno stato limite. Scrivere SLO, SLD, SLV o SLC.")
        sets.setdefault(state, []).append(_listed(row))
    return {state: tuple(records) for state, records in sets.items()}


def read_index(source: Source) -> Iterator[ListedRecord]:
    """One entry for each file named."""
    seen = set()
    for row in read_table(source, _FIELDS, required=["file"]).rows:
        listed = _listed(row)
        if not listed.info.file:
            raise row["file"].error("manca il nome del file. Scriverlo, o togliere la riga.")
        if listed.info.file.casefold() in seen:
            raise row["file"].error(f"{quoted(listed.info.file)} compare due volte. Lasciare una riga per file.")
        seen.add(listed.info.file.casefold())
        yield listed


def merged(header: RecordInfo, listed: RecordInfo) -> RecordInfo:
    """What the index says, and the file's own header for the rest."""
    given = {field.name: getattr(listed, field.name) for field in fields(listed)}
    return replace(header, **{key: value for key, value in given.items() if value not in ("", None)})


def _listed(row: Row) -> ListedRecord:
    def measure(key: str, quantity: Quantity) -> float | None:
        return None if _unknown(row[key]) else row[key].measure(quantity)

    info = RecordInfo(
        file=_text(row["file"]).replace("\\", "/").removeprefix("./"),
        date=_date(row["date"]),
        time=_time(row["time"]),
        mechanism=mechanism(_text(row["mechanism"])),
        magnitude=measure("magnitude", _MAGNITUDE),
        distance=measure("distance", _DISTANCE),
        ground_class=_ground_class(row["ground_class"]),
        vs30=measure("vs30", _VS30),
        **{key: re.sub(r"^(\d+)\.0$", r"\1", " ".join(_text(row[key]).split())) for key in _TEXTS},
    )
    return ListedRecord(
        info, measure("scale", _SCALE), measure("pga", _PGA), _units(row["units"]), measure("dt", _STEP)
    )


def _unknown(cell: Cell) -> bool:
    return cell.blank or cell.text in ("?", "-999")


def _text(cell: Cell) -> str:
    return "" if _unknown(cell) else from_text_cell(cell.text)


def _units(cell: Cell) -> str | None:
    try:
        return None if cell.blank else acceleration_units(cell.text)
    except InputError as error:
        raise cell.error(error.cause) from None


def _ground_class(cell: Cell) -> str:
    if _unknown(cell):
        return ""
    if not re.fullmatch(r"[A-E] ?\*?|S[12]", cell.text.upper()):
        raise cell.error(f"{quoted(cell.text)} non è una classe di sottosuolo. Scrivere A, B, C, D o E; A* se stimata.")
    return cell.text.upper().replace(" ", "")


def _date(cell: Cell) -> str:
    """Year first, or day first as in Italy."""
    if _unknown(cell):
        return ""
    date = ""
    if match := re.fullmatch(r"(\d{4})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d))(?:[ T][\d:.]+Z?)?", cell.text):
        date = iso_date(match[1], match[2] or match[4], match[3] or match[5])
    elif match := re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?: [\d:.]+)?", cell.text):
        date = iso_date(match[3], match[2], match[1])
    if not date:
        raise cell.error(f"{quoted(cell.text)} non è una data. Scriverla come 2009-04-06 o 06/04/2009.")
    return date


def _time(cell: Cell) -> str:
    if _unknown(cell):
        return ""
    match = re.fullmatch(r"([01]?\d|2[0-3])[:.]([0-5]\d)(?:[:.]([0-5]\d)(?:[.,]\d+)?)?", cell.text)
    if not match:
        raise cell.error(f"{quoted(cell.text)} non è un'ora. Scriverla come 01:32:40.")
    return ":".join(part.zfill(2) for part in match.groups() if part)
