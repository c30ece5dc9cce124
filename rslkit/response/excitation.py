"""A record in the frequency domain, ready to shake a column again and again."""

import numpy as np

from rslkit.jit import Reals
from rslkit.motions.fourier import fast_length
from rslkit.motions.kernels import row_peaks
from rslkit.response.kernels import WIDTH, wave_spectra
from rslkit.response.waves import ComplexArray, Waveguide
from rslkit.units import GRAVITY, Array

_BATCH = 1 << 16  # samples of strain transformed at a time, so that they stay in the processor's cache
_NEGLIGIBLE = 1e-3  # of the record's root mean square


class Excitation:
    """Samples padded with zeros to `size`. Strains leave out the frequencies above `band` (Hz), and those it lacks."""

    def __init__(self, samples: Array, dt: float, size: int, band: float, precision: type[np.floating]):
        self.size = size
        self._precision = precision
        self._omega_step = 2 * np.pi / (size * dt)
        self._transform = np.fft.rfft(samples, size)
        self._unit = float(np.abs(samples).max()) or 1.0  # keeps single precision within its range
        self.strain_size = min(size, fast_length(min(2 * band * size * dt, _enough(self._transform / self._unit))))
        bins = self.strain_size // 2 + 1
        acceleration = self._transform[:bins] * (GRAVITY * self.strain_size / size / self._unit)
        self._mean = acceleration[0].real
        acceleration[1:] /= self._omega_step * np.arange(1, bins)
        self._strain_source = self._blocks(acceleration)

    def strains(self, guide: Waveguide, watch: tuple[float, float] | None = None) -> tuple[Array, float]:
        """Peak strain at the middle of each layer, and the largest fraction of it seen while `watch` lasts.

        A record that needs all its samples has its peaks taken at them, as in SHAKE; one that can do with fewer
        has them sought in between. γ = ik·(A - B)·ü/(-ω²). `watch` is a stretch of the padded record, as two
        fractions of its length.
        """
        count, size = guide.thickness.size, self.strain_size
        spectra = self._spectra(guide, self._strain_source, -1j / guide.velocity, -1.0, 0, count)[:, : size // 2 + 1]
        if self._mean:  # at zero frequency the strain is the static one
            mass = guide.density[:-1] * guide.thickness
            spectra[:, 0] = self._mean * (mass.cumsum() - mass / 2) / (guide.density * guide.velocity**2)[:-1]
        peaks, residue = np.empty(count), 0.0
        rows = max(_BATCH // size // 4, 1) * 4
        for first in range(0, count, rows):
            histories, peak = np.fft.irfft(spectra[first : first + rows]), peaks[first : first + rows]
            row_peaks(histories, size < self.size, peak)
            if watch:
                late = np.abs(histories[:, int(watch[0] * size) : int(watch[1] * size) + 1]).max(axis=1)
                residue = max(residue, float((late / np.maximum(peak, 1e-30)).max()))
        return peaks * self._unit, residue

    def motion(self, guide: Waveguide, depth: float, outcrop: bool) -> Array:
        """The accelerations at a depth, over the whole band."""
        bins = self._transform.size
        index, below_top = guide.locate(depth)
        if index == guide.thickness.size:
            transfer = guide.transfer(self._omega_step * np.arange(bins, dtype=np.float64), depth, outcrop)
        else:  # the depth becomes the middle of a layer of no thickness
            parts = np.concatenate([np.arange(index), [index, index], np.arange(index, guide.velocity.size)])
            thickness = guide.thickness[parts[:-1]]
            thickness[index : index + 3] = below_top, 0.0, thickness[index] - below_top
            cut = Waveguide(thickness, guide.density[parts], guide.velocity[parts], guide.outcrop_input)
            scale = np.full(parts.size, 2 if outcrop else 1, complex)
            [row] = self._spectra(cut, self._blocks(np.ones(bins)), scale, float(not outcrop), index + 1, 1)
            transfer = row[:bins]
        return np.fft.irfft(transfer * self._transform)

    def _blocks(self, spectrum: ComplexArray | Array) -> Reals:
        blocks = np.zeros(-(-spectrum.size // WIDTH) * WIDTH, np.result_type(self._precision, np.complex64))
        blocks[: spectrum.size] = spectrum
        return blocks.view(self._precision)

    def _spectra(
        self, guide: Waveguide, source: Reals, scale: ComplexArray, downgoing: float, first: int, count: int
    ) -> ComplexArray:
        out = np.empty((count, source.size), source.dtype)
        column = guide.thickness, guide.density, guide.velocity, guide.outcrop_input
        wave_spectra(*column, self._omega_step, source, scale, downgoing, first, out)
        return out.view(np.result_type(source.dtype, np.complex64))


def _enough(transform: ComplexArray) -> int:
    """How many samples hold all but a negligible part of a signal, and 8 a period for nine tenths of its power."""
    above = np.cumsum(np.abs(transform[::-1]) ** 2)
    whole, bulk = above.size - np.searchsorted(above, (_NEGLIGIBLE**2 * above[-1], 0.1 * above[-1]), side="right")
    return int(max(2 * whole, 8 * bulk, 64))
