"""Numbers, ranges and angles as people type them."""

import math
import re

from rslkit.errors import InputError
from rslkit.readers.text import quoted

_TYPOGRAPHY = str.maketrans(dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("\xa0\u202f\u2009", " "))
_PLAIN = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)
# Thousands that cannot be taken for decimals: 1.234,5  1,234.5  1 234  1'234  1.234.567
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_RANGE = re.compile(r"(?:da |from )?(-?[\d.,]+) ?(?:-|÷| a | to ) ?(-?[\d.,]+)", re.IGNORECASE)
_MONTHS = (
    "gen|jan",
    "feb",
    "mar",
    "apr",
    "mag|may",
    "giu|jun",
    "lug|jul",
    "ago|aug",
    "set|sep",
    "ott|oct",
    "nov",
    "dic|dec",
)
_MONTH = "|".join(_MONTHS)
_DATE = re.compile(
    rf"\d{{1,4}}([-/])\d\d?\1\d{{1,4}}(?:[ T][\d:.]+)?|\d\d?[-/ ](?:{_MONTH})(?:[-/ ]\d+)?|(?:{_MONTH})[-/ ]\d+",
    re.IGNORECASE,
)
_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(rf"{_PART}(?:(?: ?[°:] ?| ){_PART}(?:(?: ?[':] ?| ){_PART} ?\"?| ?'?)| ?°?)", re.ASCII)
_ANGLE_MARKS = str.maketrans(dict.fromkeys("º˚", "°") | dict.fromkeys("′’‘´`ʹ", "'") | dict.fromkeys("″”“ʺ", '"'))
_HEMISPHERE = re.compile(r"^(NORD|SUD|EST|OVEST|[NSEWO])|(NORD|SUD|EST|OVEST|[NSEWO])$")


def to_number(text: str) -> float | None:
    """The finite number that `text` spells, if any. A lone point or comma is the decimal mark."""
    text = text.strip()
    if not text.isascii():
        text = text.translate(_TYPOGRAPHY)
    if not _PLAIN.fullmatch(text):
        if not (grouped := _GROUPED.fullmatch(text)):
            return None
        text = text.replace(grouped[1], "")
    value = float(text.replace(",", "."))
    return value if math.isfinite(value) else None


def parse_number(text: str) -> float:
    """A number typed by a person: "2,5" or "2.5"."""
    value = to_number(text)
    if value is None:
        raise InputError(f"{quoted(text)} non è un numero. Scrivere solo le cifre, per esempio 2,5.")
    return value


def doubtful_mark(text: str) -> str | None:
    """The mark of a number like 1.250, in which it may set off either decimals or thousands."""
    match = _EITHER.fullmatch(text)
    return match[1] if match else None


def decimal_mark(text: str) -> str | None:
    """The decimal mark of a number that leaves no doubt of it."""
    if doubtful_mark(text) or not _PLAIN.fullmatch(text):
        return None
    return "," if "," in text else "." if "." in text else None


def to_range(text: str) -> tuple[float, float] | None:
    """The ends, in the order written, of "22-25", "3.5- 4.0", "0,9 ÷ 1,8" or "da 2 a 4"."""
    if match := _RANGE.fullmatch(" ".join(text.translate(_TYPOGRAPHY).split())):
        first, second = to_number(match[1]), to_number(match[2])
        if first is not None and second is not None:
            return first, second
    return None


def is_date(text: str) -> bool:
    """Whether this is a date, such as a spreadsheet makes of "4-5" ("04-mag") or "10-20" ("ott-20")."""
    return bool(_DATE.fullmatch(text))


def day_and_month(text: str) -> tuple[int, int] | None:
    """The two numbers, in either order, that a spreadsheet took for a date: "04-mag", "04/05/2024", "2024-05-04"."""
    if not is_date(text):
        return None
    text = text.lower()
    for number, names in enumerate(_MONTHS, 1):
        text = re.sub(names, str(number), text)
    parts = re.findall(r"\d+", text)
    first, second = parts[1:3] if len(parts[0]) == 4 else parts[:2]
    return int(first), int(second)


def parse_angle(text: str) -> float:
    """Degrees, from decimal degrees or degrees, minutes and seconds. South and west are negative."""
    body = " ".join(text.translate(_TYPOGRAPHY).translate(_ANGLE_MARKS).replace("''", '"').upper().split())
    negative = body.startswith("-")
    if side := _HEMISPHERE.search(body):
        negative = side[0][0] in "SWO"
        body = _HEMISPHERE.sub("", body, count=1).strip()
    elif body.startswith(("+", "-")):
        body = body[1:]
    body = re.sub(r"""([°'"])([.,]\d+)$""", r"\2\1", body)  # surveyors write 43°07'20",8
    if match := _ANGLE.fullmatch(body):
        parts = [parse_number(part) for part in match.groups() if part]
        degrees = sum(part / 60**position for position, part in enumerate(parts))
        if all(part.is_integer() for part in parts[:-1]) and all(part < 60 for part in parts[1:]) and degrees <= 180:
            return -degrees if negative else degrees
    raise InputError(
        f"{quoted(text)} non è una coordinata. Scrivere i gradi decimali (43,12245) oppure gradi, primi e secondi "
        "(43°07'20,8\"), con primi e secondi minori di 60."
    )
