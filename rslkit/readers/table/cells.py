"""A table's cell, which knows where it stands and so can say what is wrong with it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from rslkit.errors import InputError
from rslkit.readers.numbers import doubtful_mark, is_date, to_number
from rslkit.readers.table.grid import Grid
from rslkit.readers.table.headings import Heading, unit_named
from rslkit.readers.table.workbook import Numeral
from rslkit.readers.text import quoted
from rslkit.units import italian

_BLANK = re.compile(r"[-–—/]*|n\.? ?d\.?|n[./]?a\.?|nan|null", re.IGNORECASE)
_WITH_UNIT = re.compile(r"(.{0,30}?\d)\s*([%a-zA-Z].{0,12})")


@dataclass(frozen=True)
class Quantity:
    """What a column measures. `units` gives the factor from each to the package's own.

    The first unit is taken where none is stated, and `low`, `high` and `example` are in it.
    """

    name: str  # with its article: "la velocità"
    units: Mapping[str, float]
    low: float
    high: float
    example: str

    @property
    def unit(self) -> str:
        return next(iter(self.units))

    @property
    def remedy(self) -> str:
        unit = "" if self.unit == "-" else f" in {shown(self.unit)}"
        return f"Scrivere {self.name}{unit}, per esempio {self.example}."

    def admits(self, value: float, unit: str) -> bool:
        return self.low <= value * self.units[unit] / self.units[self.unit] <= self.high


def shown(unit: str) -> str:
    return unit.replace("2", "²").replace("3", "³")


@dataclass(frozen=True)
class Column:
    index: int
    heading: Heading
    key: str | None = None  # of the field that it bears
    foreign_marks: str = ""  # of "." and ",", those that cannot be trusted to be decimal here


@dataclass(frozen=True)
class Cell:
    text: str
    grid: Grid
    row: int
    column: Column

    @property
    def blank(self) -> bool:
        """Empty, or a dash or "n.d." that stands for nothing."""
        return bool(_BLANK.fullmatch(self.text))

    @property
    def unit(self) -> str | None:
        """The unit written in the cell ("5 %") or else in its heading."""
        return self._split()[1] or self.column.heading.unit

    def error(self, cause: str) -> InputError:
        heading = self.column.heading.text
        return self.grid.error(cause, self.row, quoted(heading) if heading else str(self.column.index + 1))

    def refuse_date(self) -> None:
        if is_date(self.text):
            raise self.error(
                f"{quoted(self.text)} è una data: il foglio di calcolo ha trasformato così un valore come 4-5 o 10-20. "
                "Dare alla colonna il formato Testo e riscrivere il valore."
            )

    def number(self, remedy: str = "Scrivere solo le cifre, per esempio 2,5.") -> float:
        """The number in the cell, which may bear no unit but its heading's."""
        digits, unit = self._split()
        return self._parse(digits if unit == self.column.heading.unit else self.text, remedy)

    def optional_number(self) -> float | None:
        return None if self.blank else self.number()

    def measure(self, quantity: Quantity, unit: str | None = None) -> float:
        """A plausible value of `quantity`, in the package's units. `unit` serves where the table states none."""
        digits, _ = self._split()
        value = self._parse(digits, quantity.remedy)
        if self.unit is None and unit is None and self.column.heading.remark:
            raise self._unit_error(self.column.heading.remark, quantity)
        stated = self.unit or unit
        unit = stated or quantity.unit
        if unit not in quantity.units:
            raise self._unit_error(shown(unit), quantity)
        if quantity.admits(value, unit):
            return value * quantity.units[unit]
        if doubtful_mark(digits) and quantity.admits(value * 1000, unit):
            raise self._thousands_error(digits)
        span = f"da {italian(quantity.low)} a {italian(quantity.high)} {shown(quantity.unit)}".removesuffix(" -")
        remedy = quantity.remedy
        if others := [shown(other) for other in quantity.units if other != "-" and quantity.admits(value, other)]:
            remedy = f"Se l'unità è {others[0]}, indicarlo tra parentesi nell'intestazione; altrimenti correggerlo."
        raise self.error(f"{quoted(self.text)} non è un valore plausibile per {quantity.name} ({span}). {remedy}")

    def _split(self) -> tuple[str, str | None]:
        if not self.text[-1:].isdigit() or "/" in self.text:
            match = _WITH_UNIT.fullmatch(self.text)
            if match and (unit := unit_named(match[2])):
                return match[1], unit
        return self.text, None

    def _parse(self, digits: str, remedy: str) -> float:
        value = to_number(digits)
        if value is None:
            self.refuse_date()
            cause = "manca il valore" if self.blank else f"{quoted(self.text)} non è un numero"
            raise self.error(f"{cause}. {remedy}")
        mark = doubtful_mark(digits)
        if mark and mark in self.column.foreign_marks and not isinstance(self.text, Numeral):
            raise self._thousands_error(digits)
        return value

    def _thousands_error(self, digits: str) -> InputError:
        value = float(digits.replace(",", "."))
        mark = "il punto" if "." in digits else "la virgola"
        return self.error(
            f"{quoted(self.text)} è ambiguo: {mark} può separare le migliaia ({italian(value * 1000)}) o i decimali. "
            "Scrivere i numeri senza separatore delle migliaia e con un solo segno decimale in tutta la tabella."
        )

    def _unit_error(self, unit: str, quantity: Quantity) -> InputError:
        known = ", ".join(map(shown, quantity.units))
        return self.error(f"{quoted(unit)} non è un'unità ammessa per {quantity.name}. Usare una tra: {known}.")
