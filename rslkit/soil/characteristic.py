"""Characteristic values of geotechnical parameters, by Schneider's (1997) rule Xk = Xm·(1 − COV/2)."""

from dataclasses import dataclass
from typing import Literal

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
    """`mean` is the middle of the range; the value `given` by the author, if any, is `adopted` over Schneider's."""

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
    for row, parameter in enumerate(geotechnics.parameters):
        if parameter.kind != "value" or parameter.symbol not in COV:
            continue
        cov, override = COV[parameter.symbol], _override(geotechnics.parameters, row)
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


def _override(parameters: tuple[Parameter, ...], row: int) -> Parameter | None:
    """The author's row for this one: the first of several of a kind (two moduli, say) goes with the first, and so on."""
    parameter = parameters[row]
    alike = [i for i, other in enumerate(parameters) if other.symbol == parameter.symbol]
    measured = [i for i in alike if parameters[i].kind == "value"]
    given = [i for i in alike if parameters[i].kind == "characteristic"]
    return parameters[given[0]] if given and measured else None
