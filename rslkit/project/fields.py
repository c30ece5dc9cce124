"""The kinds of value that a project file holds, each read as people type it."""

import datetime
from collections.abc import Callable, Iterator
from pathlib import PurePath
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from rslkit.readers.numbers import parse_angle, parse_number


class Section(BaseModel):
    """A table of the file: no unknown key, no later change."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def tables_in(annotation: Any) -> Iterator[type[BaseModel]]:
    """The tables that a key's type holds, however it wraps them."""
    if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from tables_in(argument)


def path_text(typed: str) -> str:
    """A path as the settings hold it."""
    return typed.strip().replace("\\", "/")


def _typed(parse: Callable[[str], float]) -> BeforeValidator:
    def read(value: Any) -> Any:
        if isinstance(value, bool):
            raise ValueError("serve un numero, non true o false.")
        return parse(value) if isinstance(value, str) else value

    return BeforeValidator(read)


def _text(value: Any) -> Any:
    if isinstance(value, datetime.date):
        return f"{value:%d/%m/%Y}"
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def _path(value: str) -> str:
    if not value.strip() or any(ord(character) < 32 for character in value):
        raise ValueError('il percorso è vuoto o contiene caratteri non ammessi. Scriverlo come "cartella/file.csv".')
    return path_text(value)


def _increasing(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError("il primo valore supera il secondo. Scrivere [minimo, massimo].")
    return pair


def _distinct_ends(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] == pair[1]:
        raise ValueError("i due estremi coincidono. Scrivere [minimo, massimo].")
    return pair


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


TYPED_NUMBER = _typed(parse_number)
UPPER = BeforeValidator(lambda value: value.strip().upper() if isinstance(value, str) else value)
LOWER = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
ONE_OR_MORE = BeforeValidator(_listed)
INCREASING = AfterValidator(_increasing)
DISTINCT_ENDS = AfterValidator(_distinct_ends)

Text = Annotated[str, Field(max_length=2000), BeforeValidator(_text)]
File = Annotated[
    str, AfterValidator(_path), BeforeValidator(lambda path: str(path) if isinstance(path, PurePath) else path)
]
Real = Annotated[float, TYPED_NUMBER]
Positive = Annotated[float, Field(gt=0), TYPED_NUMBER]
Depth = Annotated[float, Field(ge=0, le=3000), TYPED_NUMBER]
Fraction = Annotated[float, Field(ge=0, le=1), TYPED_NUMBER]
Period = Annotated[float, Field(ge=0.01, le=4), TYPED_NUMBER]
Magnitude = Annotated[float, Field(ge=3, le=9.5), TYPED_NUMBER]
Distance = Annotated[float, Field(ge=0, le=1000), TYPED_NUMBER]
Latitude = Annotated[float, Field(ge=-90, le=90), _typed(parse_angle)]
Longitude = Annotated[float, Field(ge=-180, le=180), _typed(parse_angle)]
LimitStateName = Annotated[Literal["SLO", "SLD", "SLV", "SLC"], UPPER]
Category = Annotated[Literal["A", "B", "C", "D", "E"], UPPER]
Units = Annotated[Literal["g", "m/s2", "cm/s2"], LOWER]
