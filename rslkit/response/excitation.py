"""A record in the frequency domain, ready to shake a column again and again."""

import numpy as np

from rslkit.jit import Reals
from rslkit.motions.fourier import fast_length
from rslkit.motions.kernels import row_peaks
from rslkit.response.kernels import STRAIN, UPGOING, WIDTH, WITHIN, wave_spectra
from rslkit.response.signals import enough_samples, integrate, largest
from rslkit.response.waves import ComplexArray, Waveguide
from rslkit.units import GRAVITY, Array

_BATCH = 1 << 16  # samples of strain transformed at a time, so that they stay in the processor's cache


class Excitation:
    """Samples padded with zeros to `size`. Strains leave out the frequencies above `band` (Hz), and those it lacks."""

    def __init__(self, samples: Array, dt: float, size: int, band: float, precision: type[np.floating]):
        self.size = size
        self._precision, self._complex = precision, np.result_type(precision, np.complex64)
        self._omega_step = 2 * np.pi / (size * dt)
        self._transform = np.fft.rfft(samples, size)
        self._unit = max(largest(samples), 1e-200)  # keeps single precision within its range
        enough = enough_samples(self._transform, self._unit)
        self.strain_size = min(size, fast_length(min(2 * band * size * dt, enough)))
        bins = self.strain_size // 2 + 1
        self._strain_source = self._blocks(bins, 0.0)
        scale = GRAVITY * self.strain_size / size / self._unit
        integrate(self._transform[:bins], scale, self._omega_step, self._strain_source)

    def strains(self, guide: Waveguide, watch: tuple[float, float] | None = None) -> tuple[Array, float]:
        """Peak strain at the middle of each layer, and the largest fraction of it seen while `watch` lasts.

        A record that needs all its samples has its peaks taken at them, as in SHAKE; one that can do with fewer
        has them sought in between. γ = ik·(A - B)·ü/(-ω²). `watch` is a stretch of the padded record, as two
        fractions of its length.
        """
        count, size = guide.thickness.size, self.strain_size
        spectra = self._spectra(guide, self._strain_source, STRAIN, 0, count)[:, : size // 2 + 1]
        peaks, residue = np.empty(count), 0.0
        late = (int(watch[0] * size), int(watch[1] * size) + 1) if watch else (0, 0)
        rows = max(_BATCH // size // 4, 1) * 4
        for first in range(0, count, rows):
            histories = np.fft.irfft(spectra[first : first + rows])
            residue = max(residue, row_peaks(histories, size < self.size, *late, peaks[first:]))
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
            quantity, source = (UPGOING, 2.0) if outcrop else (WITHIN, 1.0)
            [row] = self._spectra(cut, self._blocks(bins, source), quantity, index + 1, 1)
            transfer = row[:bins]
        return np.fft.irfft(transfer * self._transform)

    def _blocks(self, bins: int, value: float) -> Reals:
        return np.full(-(-bins // WIDTH) * WIDTH, value, self._complex).view(self._precision)

    def _spectra(self, guide: Waveguide, source: Reals, quantity: float, first: int, count: int) -> ComplexArray:
        out = np.empty((count, source.size), source.dtype)
        column = guide.thickness, guide.density, guide.velocity, guide.outcrop_input
        wave_spectra(*column, self._omega_step, source, quantity, first, out)
        return out.view(self._complex)
