"""An accelerogram and what is known of it."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from rslkit.errors import InputError
from rslkit.units import Array


@dataclass(frozen=True)
class RecordInfo:
    """Where a record comes from. What is unknown is empty or None."""

    file: str = ""
    event_id: str = ""
    event: str = ""
    date: str = ""  # ISO 8601
    time: str = ""
    mechanism: str = ""
    magnitude: float | None = None
    distance: float | None = None  # epicentral, km
    station: str = ""
    component: str = ""
    ground_class: str = ""  # a star marks a class that was inferred, not measured
    vs30: float | None = None
    source: str = ""
    licence: str = ""
    waveform_id: str = ""


@dataclass(frozen=True, eq=False)
class Record:
    """Accelerations in g, `dt` seconds apart. `scale` is the factor already applied to the original."""

    acceleration: Array = field(repr=False)
    dt: float
    info: RecordInfo = RecordInfo()
    scale: float = 1.0
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        samples = np.ascontiguousarray(self.acceleration, dtype=np.float64)
        if samples.ndim != 1 or samples.size < 2 or not np.isfinite(samples).all():
            raise InputError("un accelerogramma è una serie di almeno due numeri finiti.", self.info.file)
        if not 0 < self.dt < np.inf:
            raise InputError("il passo di campionamento deve essere un numero positivo.", self.info.file)
        object.__setattr__(self, "acceleration", samples)

    @property
    def npts(self) -> int:
        return self.acceleration.size

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    @property
    def times(self) -> Array:
        return np.arange(self.npts, dtype=np.float64) * self.dt

    def scaled(self, factor: float) -> "Record":
        """The same record with every acceleration multiplied by `factor`."""
        return replace(self, acceleration=self.acceleration * factor, scale=self.scale * factor)

    def spectrum(self, periods: ArrayLike, damping: float = 0.05) -> Array:
        """Pseudo-acceleration in g at `periods` (s); a period of zero gives the PGA."""
        from rslkit.motions.oscillator import response_spectrum

        return response_spectrum(self.acceleration, self.dt, np.asarray(periods, dtype=np.float64), damping)
