"""What a site response analysis yields for one record."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rslkit.errors import InputError
from rslkit.motions.record import Record
from rslkit.response.waves import ComplexArray, Waveguide
from rslkit.units import Array, italian

STRAIN_LIMIT = 0.01  # beyond it the equivalent-linear method does not describe the soil

_HALF_SPACE_REACH = 100.0  # m; going down through damped rock amplifies the record's noise without bound
_PROFILE_FREQUENCIES, _PROFILE_ROWS = 4096, 8  # at a time, to bound the memory of `pga_profile`


@dataclass(frozen=True, eq=False)
class Sublayers:
    """The final state of each sublayer. Strains are at mid-depth; strains, ratios and damping are fractions."""

    top: Array
    thickness: Array
    layer: NDArray[np.int64]  # index in the profile
    max_strain: Array
    modulus_ratio: Array
    damping: Array
    vs: Array  # compatible with the strain
    beyond_curve: NDArray[np.bool_]  # the effective strain is past the curve's last point, whose values were held


@dataclass(frozen=True, eq=False)
class Response:
    """The response to one record. Motions are longer than the record, by the time the column takes to come to rest.

    `error` is the largest relative difference between the G or D that were used and those of the curves at the
    strains that resulted.
    """

    converged: bool
    iterations: int
    error: float
    surface: Record
    output: Record
    sublayers: Sublayers = field(repr=False)
    _input: Record = field(repr=False)
    _waveguide: Waveguide = field(repr=False)
    _output_depth: float = field(repr=False)
    _output_outcrop: bool = field(repr=False)

    @property
    def max_strain(self) -> Array:
        """Peak shear strain of each soil layer of the profile: the largest of its sublayers."""
        firsts = np.unique(self.sublayers.layer, return_index=True)[1]
        return np.maximum.reduceat(self.sublayers.max_strain, firsts)

    @property
    def within_method(self) -> bool:
        """No strain exceeds 1 %."""
        return bool((self.sublayers.max_strain <= STRAIN_LIMIT).all())

    @property
    def reliable(self) -> bool:
        return self.converged and self.within_method

    def transfer_function(
        self, frequencies: ArrayLike, depth: float | None = None, outcrop: bool | None = None
    ) -> ComplexArray:
        """The motion at a depth over the input, at frequencies in Hz. By default, the output over the input."""
        frequencies = np.asarray(frequencies, dtype=float)
        if not ((frequencies >= 0) & np.isfinite(frequencies)).all():
            raise InputError("le frequenze devono essere numeri non negativi, in Hz.")
        depth = self._output_depth if depth is None else depth
        check_depth(depth, float(self._waveguide.tops[-1]))
        outcrop = self._output_outcrop if outcrop is None else outcrop
        return self._waveguide.transfer(2 * np.pi * frequencies, depth, outcrop)

    def motion_at(self, depth: float, outcrop: bool = False) -> Record:
        """The accelerogram at a depth in m: within the column, or as twice the upgoing wave (outcrop)."""
        transfer = self.transfer_function(np.fft.rfftfreq(self.surface.npts, self.surface.dt), depth, outcrop)
        return motion_like(self._input, np.fft.irfft(transfer * self._transform))

    def pga_profile(self) -> tuple[Array, Array]:
        """Depths of the top of each sublayer and of the half-space, and the PGA there, within the column."""
        guide, transform = self._waveguide, self._transform
        omega_step = 2 * np.pi / (self.surface.npts * self.surface.dt)
        spectra = np.empty((guide.velocity.size, transform.size), np.complex64)
        for start in range(0, transform.size, _PROFILE_FREQUENCIES):
            part = slice(start, start + _PROFILE_FREQUENCIES)
            transfers = guide.transfers_to_tops(omega_step, range(transform.size)[part])
            np.multiply(transfers, transform[part].astype(np.complex64), out=spectra[:, part])
        batches = (spectra[first : first + _PROFILE_ROWS] for first in range(0, len(spectra), _PROFILE_ROWS))
        peaks = [np.abs(np.fft.irfft(batch)).max(axis=1) for batch in batches]
        return guide.tops, np.concatenate(peaks, dtype=float)

    @property
    def _transform(self) -> ComplexArray:
        return np.fft.rfft(self._input.acceleration, self.surface.npts)


def motion_like(record: Record, acceleration: Array) -> Record:
    """A calculated motion, which keeps the description of its input but not the warnings about its file."""
    return replace(record, acceleration=acceleration, warnings=())


def check_depth(depth: float, half_space_top: float) -> None:
    deepest = half_space_top + _HALF_SPACE_REACH
    if not 0 <= depth <= deepest:
        raise InputError(
            f"la profondità del moto deve stare tra 0 e {italian(deepest)} m "
            f"({italian(_HALF_SPACE_REACH)} m sotto il tetto del semispazio)."
        )
