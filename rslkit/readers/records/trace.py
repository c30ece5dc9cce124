"""What each format's reader gives, and the pieces that they share. Their errors get the file's name from the caller."""

import datetime
import re
from dataclasses import dataclass, field

import numpy as np

from rslkit.errors import InputError
from rslkit.motions.record import RecordInfo
from rslkit.readers.numbers import to_number
from rslkit.readers.records import limits
from rslkit.readers.table.headings import unit_named, words
from rslkit.readers.text import quoted
from rslkit.units import IN_G, Array

UNPROCESSED = "registrazione non corretta (senza filtro né correzione della linea di base)"
BOREHOLE = "sensore in foro o interrato: il moto non è quello di un affioramento"
DOWNLOAD_AGAIN = "Scaricare di nuovo il file."

_VERTICAL = re.compile(r"z|v|u|up|ud\d?|up ?down|u d|dw?n|down|ver\w*|[hbe][ghln]z")
_OTHER_QUANTITIES = (
    ("uno spettro", re.compile(r"\b(?:spe[ct]tr|fourier)")),
    ("una velocità", re.compile(r"\bvel(?:ocit|\b)")),
    ("uno spostamento", re.compile(r"\b(?:displ|spost|disp?\b)")),
)
_MECHANISMS = {
    "normale": "nf|normal",
    "inversa": "tf|thrust|reverse",
    "trascorrente": "ss|strike slip",
    "obliqua": "o|oblique",
    "": "u|unknown",
}
_KEY_AND_VALUE = re.compile(r"^([^:\n]{1,60}):(.*)", re.MULTILINE)
_AFTER_THE_POINT = re.compile(r"\.(\d*(?:[eE][-+]?\d+)?)")
_PATTERN_LINES = 30
_NOT_A_NUMBER = re.compile(r"[^-+.\deE\s]", re.ASCII)


@dataclass(frozen=True, eq=False)
class Trace:
    """A file's samples as written. What it does not state is None."""

    values: Array = field(repr=False)
    units: str | None
    dt: float | None
    info: RecordInfo = RecordInfo()  # noqa: RUF009
    warnings: tuple[str, ...] = ()
    stated_peak: float | None = None  # in `units`


class NotARecordError(InputError):
    """A sound file that holds something else: `kind`, with its article."""

    def __init__(self, kind: str, file: str | None = None) -> None:
        super().__init__(
            f"contiene {kind}, non un accelerogramma. Usare il file delle accelerazioni (ACC, AT2) in un formato "
            "letto: ESM/ITACA, PEER, ESD, RESORCE, K-NET, SMC, o testo a una o due colonne.",
            file,
        )
        self.kind = kind
        self.args = (kind, file)


def refuse_other_quantity(description: str) -> None:
    for kind, pattern in _OTHER_QUANTITIES:
        if pattern.search(words(description)):
            raise NotARecordError(kind)


def acceleration_units(text: str) -> str:
    """The key of IN_G that a header or a user spells."""
    unit = unit_named(text.replace("*s", "2").replace("**", ""))
    if unit is None or unit not in IN_G:
        raise InputError(f"{quoted(text)} non è un'unità di accelerazione nota. Sono ammesse g, m/s2 e cm/s2.")
    return unit


def is_vertical(component: str) -> bool:
    return bool(_VERTICAL.fullmatch(words(component)))


def mechanism(text: str) -> str:
    """The Italian for a style of faulting, coded ("NF") or spelt ("Normal faulting"); any other text as it is."""
    name = re.sub(r" fault(?:ing)?$", "", words(text))
    return next((italian for italian, names in _MECHANISMS.items() if re.fullmatch(names, name)), text)


def required_number(text: str | None, name: str) -> float:
    value = to_number(text or "")
    if value is None or value <= 0:
        raise InputError(f"nell'intestazione manca un valore valido di {name}. {DOWNLOAD_AGAIN}")
    return value


def iso_date(year: int | str, month: int | str, day: int | str) -> str:
    """Empty for a day that does not exist."""
    try:
        return datetime.date(int(year), int(month), int(day)).isoformat()
    except (ValueError, OverflowError):
        return ""


def check_count(count: float) -> None:
    if count > limits.SAMPLES:
        raise InputError(f"ha più di {limits.SAMPLES} campioni, il limite. Ritagliare la parte utile del segnale.")


def samples(body: str, declared: float, first_line: int) -> Array:
    """The `declared` numbers of a block whose fields may touch at a minus sign."""
    check_count(declared)
    if "." not in body:
        body = body.replace(",", ".")
    body = body.replace("D", "E")
    try:
        values = numbers(_fields(body))
    except ValueError:
        raise _bad_field(body, first_line) from None
    count = int(declared)
    if values.size < count:
        raise InputError(f"il file è troncato: ha {values.size} campioni dei {count} dichiarati. {DOWNLOAD_AGAIN}")
    if values[count:].any():  # zeros may fill the last line
        raise InputError(f"ha {values.size} campioni, ma ne dichiara {count}. {DOWNLOAD_AGAIN}")
    check_last_number(body, values)
    return values[:count]


def numbers(fields: list[str]) -> Array:
    """Raises ValueError unless all are plain finite numbers."""
    values = np.array(fields, dtype=np.float64)
    if not np.isfinite(values).all() or _NOT_A_NUMBER.search("".join(fields)):
        raise ValueError
    return values


def check_last_number(text: str, values: Array) -> None:
    """A file cut inside its last number still has all its samples. It ends out of pattern, or with a spike."""
    *before, last = text[-2000:].split("\n")[-_PATTERN_LINES:]
    if not before or not last[-1:].strip() or values.size < 2:
        return
    above = "\n".join(before[1:])
    tails = {len(tail) for tail in _AFTER_THE_POINT.findall(above)}
    if len(tails) == 1 and all("." in number for number in _fields(above.replace(",", " ").replace(";", " "))):
        cut = len(_fields(last)[-1].partition(".")[2]) < min(tails)
    else:  # whole numbers in aligned columns
        aligned = not tails and last.startswith(" ") and len(set(map(len, before[1:]))) == 1
        cut = aligned and before[-1][len(last) : len(last) + 1].isdigit()
    if cut or ("e" in above.lower() and abs(values[-1]) > 5 * np.abs(values[-51:-1]).max() > 0):
        raise InputError(f"il file è troncato dentro l'ultimo numero. {DOWNLOAD_AGAIN}")


def _fields(text: str) -> list[str]:
    return text.replace("-", " -").replace("E -", "E-").replace("e -", "e-").split(maxsplit=limits.SAMPLES + 10)


def _bad_field(body: str, first_line: int) -> InputError:
    lines = body.rstrip().split("\n")
    for offset, line in enumerate(lines[: limits.SAMPLES]):
        if any(to_number(text) is None or _NOT_A_NUMBER.search(text) for text in _fields(line)):
            fault = "troncato o danneggiato" if offset == len(lines) - 1 else "danneggiato"
            cause = f"{quoted(line)} non è una riga di numeri: il file è {fault}. {DOWNLOAD_AGAIN}"
            return InputError(cause, place=f"riga {first_line + offset}")
    return InputError(f"ha più campioni di quanti ne dichiara. {DOWNLOAD_AGAIN}")


def keyed_header(text: str, line: re.Pattern[str] = _KEY_AND_VALUE) -> tuple[dict[str, str], str, int]:
    """The values, by the words of their keys, above the first line of numbers; the rest; and its line number."""
    start = re.search(r"^[ \t]*[-+]?[.,]?\d[-+.,\deED \t]*$", text[:50_000], re.MULTILINE)
    head, body = (text[: start.start()], text[start.start() :]) if start else (text[:50_000], "")
    values = {words(match[1]): match[2].strip() for match in line.finditer(head)}
    return {key: value for key, value in values.items() if value not in ("", "None")}, body, head.count("\n") + 1
