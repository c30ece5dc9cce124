"""What a set of records must satisfy, and the records from which it is chosen."""

from dataclasses import dataclass, field, replace
from typing import get_args

from rslkit.errors import InputError
from rslkit.motions.compatibility import (
    DEFAULT_PERIODS,
    DEFAULT_TOLERANCE,
    Range,
    Scaling,
    period_grid,
)
from rslkit.motions.record import Record, RecordInfo
from rslkit.ntc.spectra import LONGEST_PERIOD
from rslkit.units import Array

GROUND_CLASSES = ("A", "B", "C", "D", "E")
CODE_COUNT = 7  # records; Circolare 7/2019, C7.11.3.1
MAX_COUNT = 50
MAX_ALTERNATIVES = 50
_LEAST_VS30 = (("A*", 800), ("B*", 360), ("C*", 180))  # m/s; EN 1998-1, Table 3.1

CANDIDATE_PERIODS = period_grid((0.0, LONGEST_PERIOD))


@dataclass(frozen=True, eq=False)
class Candidate:
    """A record without its samples: the unscaled PGA and 5 % spectrum, in g."""

    info: RecordInfo
    pga: float
    periods: Array = field(repr=False)
    spectrum: Array = field(repr=False)
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, record: Record) -> "Candidate":
        return cls(record.info, record.pga, CANDIDATE_PERIODS, record.spectrum(CANDIDATE_PERIODS), record.warnings)


@dataclass(frozen=True)
class Criteria:
    """The fields are the keys of the project's `[motions]` table. Empty `classes` or a range of None filter nothing."""

    classes: tuple[str, ...] = ("A",)
    magnitude: Range | None = None
    distance: Range | None = None  # km
    periods: Range = DEFAULT_PERIODS
    tolerance: Range = DEFAULT_TOLERANCE
    count: int = CODE_COUNT
    scaling: Scaling = "pga"
    scale_limits: Range = (0.1, 10.0)
    mean_scale_limit: float | None = None
    one_per_event: bool = True
    exclude: tuple[str, ...] = ()  # files, events or stations
    keep: tuple[str, ...] = ()  # files, which pass every filter
    alternatives: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "classes", tuple(plain_class(name) for name in self.classes))
        period_grid(self.periods)
        below, above = self.tolerance
        smallest, largest = self.scale_limits
        for key, sound, remedy in (
            ("classes", set(self.classes) <= set(GROUND_CLASSES), 'classi tra A ed E, per esempio ["A", "B"]'),
            ("magnitude", _ordered(self.magnitude), "il minimo e il massimo, per esempio [5.0, 6.5]"),
            ("distance", _ordered(self.distance), "il minimo e il massimo in km, per esempio [0, 30]"),
            ("tolerance", 0 <= below < 1 and 0 <= above <= 5, "due frazioni, per esempio [0.10, 0.30]"),
            ("count", 1 <= self.count <= MAX_COUNT, f"da 1 a {MAX_COUNT} registrazioni"),
            ("scaling", self.scaling in get_args(Scaling), '"pga", "spectrum" o "none"'),
            ("scale_limits", 0 < smallest <= largest, "due fattori positivi crescenti, per esempio [0.2, 5]"),
            ("mean_scale_limit", self.mean_scale_limit is None or self.mean_scale_limit > 0, "un fattore positivo"),
            ("keep", len(self.keep) <= self.count, f"al più {self.count} registrazioni, quante ne ha il gruppo"),
            ("alternatives", 0 <= self.alternatives <= MAX_ALTERNATIVES, f"da 0 a {MAX_ALTERNATIVES} alternative"),
        ):
            if not sound:
                raise InputError(f"il valore non è ammesso. Indicare {remedy}.", place=f"motions.{key}")


def plain_class(ground_class: str) -> str:
    """An inferred class (`A*`) counts as the class itself."""
    return ground_class.strip().rstrip("*").upper()


def with_inferred_class(info: RecordInfo) -> RecordInfo:
    """Where only Vs30 is known, the starred class that it gives."""
    if info.ground_class or not info.vs30:
        return info
    return replace(info, ground_class=next((name for name, least in _LEAST_VS30 if info.vs30 > least), "D*"))


def _ordered(bounds: Range | None) -> bool:
    return bounds is None or 0 <= bounds[0] <= bounds[1]
