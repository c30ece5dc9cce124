"""The seismic history of a place from DBMI15: the file as downloaded, or the table as copied from the web page."""

import re
from dataclasses import dataclass

from rslkit.readers.numbers import day_and_month, to_number
from rslkit.readers.table import Cell, Field, Quantity, Row, Source, Table, read_table
from rslkit.readers.table.headings import words
from rslkit.readers.text import quoted

_FIELDS = {
    "intensity": Field("Intensità", "(?:intensity|intensita|int|is|i|effetti)(?: al sito| at place| locale)?(?: mcs)?"),
    "year": Field("Anno", "year|anno|an|ye"),
    "date": Field("Data", "year mo da(?: ho mi se)?|anno me gi(?: ho mi se)?|data|date"),
    "month": Field("Mese", "month|mese|me|mo"),
    "day": Field("Giorno", "day|giorno|gi|da"),
    "hour": Field("Ora", "hour|or[ae]?|ho"),
    "minute": Field("Minuti", "minute|minut[oi]|min?"),
    "second": Field("Secondi", "second[ois]?(?: first digit)?|sec?"),
    "area": Field("Area epicentrale", "epicentral ?area|area(?: epicentrale)?"),
    "nmdp": Field("NMDP", "nmdp|np"),
    "io": Field("Io", "io|i0|intensita epicentrale|epicentral intensity"),
    "mw": Field("Mw", "mw|mwdef|maw|magnitud[oe]"),
}
_DATE_PARTS = {  # part: its name, least and greatest value
    "year": ("l'anno", 1, 2200),
    "month": ("il mese", 1, 12),
    "day": ("il giorno", 1, 31),
    "hour": ("l'ora", 0, 24),
    "minute": ("i minuti", 0, 59),
    "second": ("i secondi", 0, 60),
}
_MAGNITUDE = Quantity("la magnitudo", {"-": 1.0}, 1, 9.5, "5,59")
_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_ROMAN = {name: str(grade) for grade, name in enumerate(_NUMERALS, 1)}
_TITLE = re.compile(r"(?:seismic history of|storia sismica di)\W+(.+)", re.IGNORECASE)
_DEGREES = re.compile(r"(\d\d?)(?:-(\d\d?))?", re.ASCII)
_EFFECT = re.compile(r"[A-Z]{1,3}\d?")  # felt (F), not felt (NF), damage (D) and the like


@dataclass(frozen=True)
class Event:
    """`intensity` is that felt at the place and `io` that at the epicentre, as text: "6", "4-5", "F"."""

    intensity: str
    year: int
    month: int | None
    day: int | None
    hour: int | None
    minute: int | None
    second: int | None
    area: str
    nmdp: int | None
    io: str
    mw: float | None

    @property
    def grade(self) -> float | None:
        """4.5 for "4-5"; None for an effect that has no degree."""
        match = _DEGREES.fullmatch(self.intensity)
        return (int(match[1]) + int(match[2] or match[1])) / 2 if match else None


@dataclass(frozen=True)
class History:
    events: tuple[Event, ...]
    place: str = ""
    file: str = ""


def read_history(source: Source) -> History:
    table = read_table(source, _FIELDS, ["intensity", "year|date"])
    return History(tuple(map(_event, table.rows)), _place(table), table.file)


def _place(table: Table) -> str:
    lines = (" ".join(filter(None, cells)) for _, cells in table.titles)
    return next((match[1] for line in lines if (match := _TITLE.match(line))), "")


def _event(row: Row) -> Event:
    if row["intensity"].blank:
        raise row["intensity"].error("manca l'intensità. Scriverla come 6, 4-5, F o NF.")
    year, month, day, hour, minute, second = _date(row)
    if year is None:
        raise row.error("manca l'anno del terremoto. Aggiungerlo.")
    nmdp = row["nmdp"].optional_number()
    if nmdp is not None and not (nmdp.is_integer() and 0 <= nmdp < 100_000):
        raise row["nmdp"].error(f"{quoted(row['nmdp'].text)} non è un numero di località. Scrivere solo le cifre.")
    return Event(
        _intensity(row["intensity"]),
        year,
        month,
        day,
        hour,
        minute,
        second,
        " ".join(row["area"].text.split()),
        None if nmdp is None else int(nmdp),
        _intensity(row["io"]),
        None if row["mw"].blank else row["mw"].measure(_MAGNITUDE, "-"),
    )


def _date(row: Row) -> list[int | None]:
    """From the year down to the whole seconds, as far as they are known."""
    joined = [] if "year" in row.keyed else re.split(r"[-/:T\s]+", row["date"].text, maxsplit=5)
    if joined and 0 < len(joined[0]) < 3:
        raise row["date"].error(f"{quoted(row['date'].text)} non comincia con l'anno. Scrivere come 1703 01 14.")
    parts: list[int | None] = []
    for index, (key, (name, least, most)) in enumerate(_DATE_PARTS.items()):
        cell, text = (row["date"], joined[index]) if index < len(joined) else (row[key], row[key].text)
        value = to_number(text)
        if cell.blank or (value == 0 and least):
            parts.append(None)
        elif value is not None and least <= value <= most and (value.is_integer() or key == "second"):
            parts.append(int(value))
        else:
            raise cell.error(f"{quoted(text)} non può indicare {name}. Scrivere un numero da {least} a {most}.")
    return parts


def _intensity(cell: Cell) -> str:
    if cell.blank:
        return ""
    if pair := day_and_month(cell.text):  # Excel's "04-mag" can only have been 4-5, whichever is the month
        parts = list(map(str, sorted(pair)))
    elif (value := to_number(cell.text)) is not None and (2 * value).is_integer() and value > 0:
        parts = list(map(str, sorted({int(value), int(value + 0.5)})))
    else:
        parts = [_ROMAN.get(part, part) for part in words(cell.text).upper().split()]
    text = "-".join(parts)
    if _EFFECT.fullmatch(text):
        return text
    if _DEGREES.fullmatch(text) and re.fullmatch(r"\w[^<>?,]*|\d+,[05]0*", cell.text):
        low, high = int(parts[0]), int(parts[-1])
        if low >= 1 and high <= 12 and high - low == len(parts) - 1:
            return text
    cell.refuse_date()
    raise cell.error(f"{quoted(cell.text)} non è un'intensità. Scriverla come 6, 4-5, F o NF.")
