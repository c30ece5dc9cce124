"""The search for the strains at which the soil's properties give back those same strains.

Most iterations run on a sketch of the record: its strong phase, without the high frequencies. The whole record
then measures how far the sketch is off, the sketch is corrected by that much, and so on. Convergence is judged,
and every result is taken, on the whole record alone.
"""

from dataclasses import dataclass

import numpy as np

from rslkit.errors import InputError
from rslkit.motions.fourier import fast_length
from rslkit.motions.record import Record
from rslkit.response.acceleration import Anderson
from rslkit.response.column import LEAST_STRAIN, Column
from rslkit.response.excitation import Excitation
from rslkit.response.signals import faded, strong_phase
from rslkit.response.waves import Waveguide
from rslkit.units import Array

_STRAIN_BAND = 250.0  # Hz
_SKETCH_BAND = 25.0  # Hz
_STRONG = 0.6  # of the peak acceleration or velocity: where the strong phase begins and ends
_QUIET = 1e-3  # of its peak: the strain that may be left when the padded record wraps round
_LONGEST_TAIL = 2000.0  # s
_WORK_LIMIT = 250_000_000  # sublayers times samples; 1 GB in single precision
_SINGLE_PRECISION_TOLERANCE = 1e-5  # tighter ones are worked in double precision


@dataclass(frozen=True, eq=False)
class State:
    """Properties (with the half-space's), the peak strains that they lead to, and how far the two disagree."""

    modulus_ratio: Array
    damping: Array
    guide: Waveguide
    max_strain: Array
    image: Array  # logarithm of the effective strains
    error: float
    at_rest: bool


class Iteration:
    """One record on one column."""

    def __init__(self, column: Column, record: Record, strain_ratio: float, tolerance: float, limit: int):
        self.count = 0
        self._column, self._record = column, record
        self._strain_ratio, self._tolerance, self._limit = strain_ratio, tolerance, limit
        self._precision = np.float32 if tolerance >= _SINGLE_PRECISION_TOLERANCE else np.float64

    def solve(self) -> tuple[State, Excitation]:
        x = np.full(self._column.thickness.size, np.log(LEAST_STRAIN))
        mixer = Anderson(x.size)
        sketch = None if self._column.linear else self._sketch(self._period(x))
        if sketch:
            x, sketched = self._settle(sketch, mixer, x, 0.0, 10 * self._tolerance)
        whole = self._padded(1 + 5 * self._period(x))
        last_error = np.inf
        while True:
            state, whole = self._at_rest(whole, x)
            if state.error <= self._tolerance or self.count >= self._limit:
                return state, whole
            if sketch and (state.error > last_error / 2 or sketched is None):
                sketch, mixer = None, Anderson(x.size)
            last_error = state.error
            if sketch and sketched is not None:
                mixer.shift()
                correction = state.image - sketched
                x, sketched = self._settle(sketch, mixer, mixer.step(x, state.image), correction, self._tolerance / 3)
            else:
                x = mixer.step(x, state.image)

    def _settle(
        self, sketch: Excitation, mixer: Anderson, x: Array, correction: Array | float, tolerance: float
    ) -> tuple[Array, Array | None]:
        """Iterate on the corrected sketch, within half of the iterations left. Gives x and the sketch's own image."""
        for left in reversed(range((self._limit - self.count) // 2)):
            self.count += 1
            state = self._evaluate(sketch, x, correction)
            if state.error <= tolerance or not left:
                return x, state.image - correction
            x = mixer.step(x, state.image)
        return x, None

    def _at_rest(self, whole: Excitation, x: Array) -> tuple[State, Excitation]:
        """One iteration on the whole record, its tail lengthened until the column comes to rest within it."""
        self.count += 1
        while True:
            tail = 1 - self._record.npts / whole.size
            state = self._evaluate(whole, x, watch=(1 - 0.4 * tail, 1 - 0.2 * tail))
            seconds = tail * whole.size * self._record.dt
            if state.at_rest or seconds > _LONGEST_TAIL or not self._affordable(2 * whole.size, _STRAIN_BAND):
                return state, whole
            whole = self._padded(2 * seconds)

    def _evaluate(
        self, shaking: Excitation, x: Array, correction: Array | float = 0.0, watch: tuple[float, float] | None = None
    ) -> State:
        modulus, damping, guide = self._column.properties(x)
        strain, residue = shaking.strains(guide, watch)
        image = np.log(np.maximum(self._strain_ratio * strain, LEAST_STRAIN)) + correction
        error = self._column.gap(image, modulus, damping)
        return State(modulus, damping, guide, strain, image, error, residue <= _QUIET)

    def _period(self, x: Array) -> float:
        return 4 * self._column.properties(x)[2].travel_time

    def _padded(self, tail: float) -> Excitation:
        record = self._record
        return self._excitation(record.acceleration, record.npts + tail / record.dt, _STRAIN_BAND)

    def _excitation(self, samples: Array, length: float, band: float) -> Excitation:
        if not self._affordable(length, band):
            raise InputError(
                "troppi campioni per questa stratigrafia. Accorciare la registrazione, o controllare il passo di "
                "campionamento, gli spessori e le Vs.",
                self._record.info.file or self._column.file,
            )
        return Excitation(samples, self._record.dt, fast_length(length), band, self._precision)

    def _affordable(self, length: float, band: float) -> bool:
        return length * max(self._column.thickness.size * min(1, 2 * band * self._record.dt), 10) <= _WORK_LIMIT

    def _sketch(self, period: float) -> Excitation | None:
        """The strong phase, faded in and out over the column's memory; None if it would save little."""
        samples, dt = self._record.acceleration, self._record.dt
        first, last = strong_phase(samples, _STRONG)
        fade = int(min((1 + period) / dt, _WORK_LIMIT)) + 1  # a longer one is refused below, and might not fit 64 bits
        start, stop = first - 2 * fade, last + 2 * fade
        sketch = self._excitation(faded(samples, start, stop, fade), stop - start, _SKETCH_BAND)
        return sketch if 2 * sketch.strain_size < samples.size + 4 * fade else None
