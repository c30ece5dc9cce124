"""Characteristic values of geotechnical parameters, by Schneider's (1997) rule Xk = Xm·(1 − COV/2)."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from rslkit.errors import InputError

# Schneider's typical coefficients of variation; that of cohesion serves for the undrained strength too.
COV = {"phi": 0.10, "c": 0.40, "cu": 0.40, "modulus": 0.40}


@dataclass(frozen=True)
class Value:
    """A cell as written, and its range: equal ends for one number, None for words."""

    text: str
    low: float | None = None
    high: float | None = None

    @property
    def middle(self) -> float | None:
        return None if self.low is None or self.high is None else (self.low + self.high) / 2


@dataclass(frozen=True)
class Parameter:
    """A row of the table, with one cell for each soil unit. `symbol` is a key of COV, or empty."""

    name: str
    symbol: str
    unit: str
    kind: Literal["value", "characteristic", "residual"]
    cells: tuple[Value | None, ...]


@dataclass(frozen=True)
class Geotechnics:
    units: tuple[str, ...]
    parameters: tuple[Parameter, ...]
    file: str = ""


@dataclass(frozen=True)
class Characteristic:
    """`mean` is the middle of the range; the value `given` by the author, if any, is `adopted` over Schneider's.

    Of a characteristic value given as a range, the lower end is taken.
    """

    name: str
    unit_of_measure: str
    soil_unit: str
    mean: float
    cov: float
    schneider: float
    given: float | None
    adopted: float


def characteristic_values(geotechnics: Geotechnics) -> tuple[Characteristic, ...]:
    """For each strength or modulus that has a number, unit by unit. Residual strengths are left as they are."""
    found = []
    for parameter in geotechnics.parameters:
        if parameter.kind != "value" or parameter.symbol not in COV:
            continue
        cov, override = COV[parameter.symbol], _override(geotechnics, parameter)
        for column, (soil_unit, cell) in enumerate(zip(geotechnics.units, parameter.cells, strict=True)):
            if cell is None or (mean := cell.middle) is None:
                continue
            schneider = mean * (1 - cov / 2)
            chosen = override.cells[column] if override else None
            given = chosen.low if chosen else None
            adopted = schneider if given is None else given
            found.append(
                Characteristic(parameter.name, parameter.unit, soil_unit, mean, cov, schneider, given, adopted)
            )
    return tuple(found)


def _override(geotechnics: Geotechnics, parameter: Parameter) -> Parameter | None:
    """The author's characteristic row for this one. Among several of a kind (Ed and E, say) the names decide."""
    alike = [other for other in geotechnics.parameters if other.symbol == parameter.symbol]
    given = [other for other in alike if other.kind == "characteristic"]
    if len(given) > 1 or sum(other.kind == "value" for other in alike) > 1:
        given = [other for other in given if _stem(other.name) == _stem(parameter.name)]
    if not given:
        return None
    if parameter.symbol != "phi" and _stem(given[0].unit) != _stem(parameter.unit):
        cause = (
            f"«{given[0].name}» è in {given[0].unit} e «{parameter.name}» in {parameter.unit}. Usare la stessa unità."
        )
        raise InputError(cause, geotechnics.file)
    return given[0]


def _stem(name: str) -> str:
    """Letters and digits alone, without the mark of a characteristic value."""
    plain = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"[\W_]|caratteristic[oa]|characteristic|k(?=\W*$)", "", plain)
