"""What a section's file may hold. docs/slope.md describes every key."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from rslkit.project.fields import DISTINCT_ENDS, INCREASING, LOWER, ONE_OR_MORE, TYPED_NUMBER, File, Section, Text
from rslkit.readers.numbers import parse_number
from rslkit.slope.cases import Work
from rslkit.slope.section import Line
from rslkit.slope.surfaces import Method, Search
from rslkit.units import WATER_UNIT_WEIGHT

FARTHEST = 100_000.0  # m
MOST_POINTS = 2000  # in the whole section


def _line(value: Any) -> Line | str:
    """Points, or the name of a table or of one of its lines."""
    if isinstance(value, str | int) and not isinstance(value, bool):
        return str(value).strip()
    if not isinstance(value, list) or len(value) < 2:
        raise ValueError("servono almeno due punti, scritti come [[20, 25], [30, 25]].")
    if len(value) > MOST_POINTS:
        raise ValueError(f"sono ammessi al più {MOST_POINTS} punti. Semplificare la linea.")
    points = []
    for number, point in enumerate(value, 1):
        pair = [parse_number(part) if isinstance(part, str) else part for part in point] if type(point) is list else []
        if len(pair) != 2 or not all(type(part) in (int, float) and abs(part) <= FARTHEST for part in pair):
            raise ValueError(
                f"il punto n. {number}, «{str(point)[:40]}», non è valido. Scrivere [x, y] in metri, "
                "con il punto per i decimali e in coordinate locali."
            )
        points.append((float(pair[0]), float(pair[1])))
    return tuple(points)


def _uniform(value: Any) -> Any:
    return value if isinstance(value, list) else [value, value]


LineSource = Annotated[Line | str, PlainValidator(_line)]
Coordinate = Annotated[float, Field(ge=-FARTHEST, le=FARTHEST), TYPED_NUMBER]
Length = Annotated[float, Field(ge=0.01, le=FARTHEST), TYPED_NUMBER]
Window = Annotated[tuple[Coordinate, Coordinate], INCREASING]
UnitWeight = Annotated[float, Field(ge=0.1, le=200), TYPED_NUMBER]
Load = Annotated[float, Field(ge=0, le=1e6), TYPED_NUMBER]
Coefficient = Annotated[float, Field(ge=0, le=1), TYPED_NUMBER]


class Soil(Section):
    name: Text = ""
    material: Text = ""
    unit_weight: UnitWeight | None = None
    saturated_unit_weight: UnitWeight | None = None
    cohesion: Load | None = None
    friction_angle: Annotated[float, Field(ge=0, le=60), TYPED_NUMBER] | None = None
    undrained_strength: Load | None = None
    ru: Annotated[float, Field(ge=0, lt=1), TYPED_NUMBER] | None = None


class Layer(Soil):
    top: LineSource


class Lens(Soil):
    outline: LineSource


class Surcharge(Section):
    x: Annotated[Window, DISTINCT_ENDS]
    pressure: Annotated[tuple[Load, Load], BeforeValidator(_uniform)]


class Piles(Section):
    head: tuple[Coordinate, Coordinate]
    length: Length
    diameter: Length | None = None
    spacing: Length | None = None
    force: Load | None = None
    reduction: Annotated[float, Field(ge=1, le=100), TYPED_NUMBER] = 1.0
    limit: Load | None = None


class Rules(Section):
    """The keys that the top of the file sets for all cases, and a case for itself."""

    work: Annotated[Work, LOWER] = "given"
    method: Annotated[Method, LOWER] = "spencer"
    surfaces: Annotated[Literal["circular", "polyline"], LOWER] = Search.shape
    circles: Annotated[tuple[tuple[Coordinate, Coordinate, Length], ...], Field(max_length=1000)] = ()
    polylines: Annotated[tuple[LineSource, ...], Field(max_length=1000)] = ()
    exit: Window | None = None
    entry: Window | None = None
    min_segment: Length = Search.min_segment
    min_depth: Length = Search.min_depth
    seed: Annotated[int, Field(ge=0)] = Search.seed
    effort: Annotated[int, Field(ge=1, le=10)] = Search.effort
    kh: Coefficient | None = None
    kv: Annotated[float, Field(gt=-1, lt=1), TYPED_NUMBER] | None = None
    required: Annotated[float, Field(ge=1, le=5), TYPED_NUMBER] | None = None
    drainage: Annotated[Literal["drained", "undrained"], LOWER] = "drained"
    surcharge_factor: Annotated[float, Field(ge=0, le=2), TYPED_NUMBER] = 1.0
    pile_forces: Annotated[tuple[Load, ...], ONE_OR_MORE] = ()

    @model_validator(mode="before")
    @classmethod
    def _nests_single_surfaces(cls, values: Any) -> Any:
        """`circles = [x, y, r]` for `[[x, y, r]]`, and likewise a single polyline."""
        match values:
            case {"circles": [int() | float(), *_] as circle}:
                values = {**values, "circles": [circle]}
        match values:
            case {"polylines": ([[int() | float(), *_], *_] | str()) as polyline}:
                values = {**values, "polylines": [polyline]}
        return values


class CaseEntry(Rules):
    name: Text = ""
    seismic: bool | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.seismic is False and (self.kh or self.kv):
            raise ValueError("un caso statico (seismic = false) non ha kh né kv. Toglierli, o scrivere seismic = true.")
        return self


class SectionSettings(Rules):
    format: Literal[1] = 1
    title: Text = ""
    justification: Text = ""
    geometry: File | None = None
    materials: File | None = None
    base: Coordinate | None = None
    water_table: LineSource | None = None
    water_unit_weight: UnitWeight = WATER_UNIT_WEIGHT
    layers: Annotated[tuple[Layer, ...], Field(min_length=1, max_length=30)]
    lenses: Annotated[tuple[Lens, ...], Field(max_length=30)] = ()
    surcharges: Annotated[tuple[Surcharge, ...], Field(max_length=30)] = ()
    piles: Annotated[tuple[Piles, ...], Field(max_length=10)] = ()
    cases: Annotated[tuple[CaseEntry, ...], Field(max_length=20)] = ()
