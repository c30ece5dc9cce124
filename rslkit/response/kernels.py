"""The recursion of `waves.py` on evenly spaced frequencies, compiled so that it runs on several at a time.

Complex products are written out on real and imaginary parts, which is what lets the compiler vectorise them.
The precision is that of the `source` array.
"""

import numpy as np

from rslkit.jit import Reals, kernel
from rslkit.response.waves import ComplexArray
from rslkit.units import Array

STRAIN, UPGOING, WITHIN = -1.0, 0.0, 1.0  # what `wave_spectra` can give, as the weight of B beside A
WIDTH = 128  # frequencies in a block, few enough for the processor's cache

# Offsets of the real parts in a layer's row of the work array; the imaginary parts follow each.
_TABLE, _OUT, _STEP = 0, 2 * WIDTH, 4 * WIDTH
_NEGLIGIBLE = 1e-15  # flushed to zero, since subnormal numbers are slow


@kernel
def wave_spectra(
    thickness: Array,
    density: Array,
    velocity: ComplexArray,
    outcrop_input: bool,
    omega_step: float,
    source: Reals,
    quantity: float,
    first: int,
    out: Reals,
) -> None:
    """Fill the rows of `out` with a quantity at the middle of the layers from `first` down.

    It is A, or A + B, or the strain (A - B)/(i·Vs*) of a source already divided by every ω but zero.
    `source` is the input and, like the rows of `out`, alternates real and imaginary parts, in whole blocks.
    """
    real = source.dtype.type
    layers = thickness.size
    work = np.empty((layers, 6 * WIDTH), source.dtype)
    wave = np.empty(2 * WIDTH, source.dtype)  # R on the way down, A on the way up
    # Over half a layer, e at a frequency is its value at the start of the block times that of a short table.
    start, stride, reflection = np.empty_like(velocity), np.empty_like(velocity), np.empty_like(velocity)
    for m in range(layers):
        factor = np.exp(-0.5j * omega_step * thickness[m] / velocity[m])
        power = 1 + 0j
        for i in range(WIDTH):
            work[m, _TABLE + i], work[m, _TABLE + WIDTH + i] = power.real, power.imag
            power *= factor
        start[m], stride[m] = 1, power
        reflection[m] = (1 - density[m] * velocity[m] / (density[m + 1] * velocity[m + 1])) / 2

    one, sign, tiny = real(1), real(quantity), real(_NEGLIGIBLE)
    for block in range(0, source.size, 2 * WIDTH):
        for i in range(WIDTH):
            wave[i], wave[WIDTH + i] = 1, 0
        for m in range(layers):
            row = work[m]
            sr, si = real(start[m].real), real(start[m].imag)
            qr, qi = real(reflection[m].real), real(reflection[m].imag)
            start[m] = start[m] * stride[m] if abs(sr) + abs(si) > 1e-7 else 0
            for i in range(WIDTH):
                hr, hi = _times(sr, si, row[_TABLE + i], row[_TABLE + WIDTH + i])
                er, ei = _times(hr, hi, hr, hi)
                mr, mi = _times(wave[i], wave[WIDTH + i], er, ei)  # R at the middle
                br, bi = _times(mr, mi, er, ei)  # and at the bottom
                cr, ci = _times(qr, qi, br - one, bi)  # as p = 1 - q: p + q·R = 1 + c, and q + p·R = R - c
                norm = one / ((one + cr) * (one + cr) + ci * ci)
                tr, ti = (one + cr) * norm, -ci * norm
                wave[i], wave[WIDTH + i] = _times(br - cr, bi - ci, tr, ti)
                ar, ai = _times(hr, hi, tr, ti)  # A at the middle over A(next)
                row[_OUT + i], row[_OUT + WIDTH + i] = _times(ar, ai, one + sign * mr, sign * mi)
                row[_STEP + i], row[_STEP + WIDTH + i] = _times(ar, ai, hr, hi)

        given = source[block:]
        for i in range(WIDTH):
            dr, di = (one + one, one - one) if outcrop_input else (one + wave[i], wave[WIDTH + i])
            norm = one / (dr * dr + di * di + tiny)
            wave[i], wave[WIDTH + i] = _times(given[2 * i], given[2 * i + 1], dr * norm, -di * norm)

        for m in range(layers - 1, first - 1, -1):
            row = work[m]
            if m - first < out.shape[0]:
                target = out[m - first, block:]
                scale = -1j / velocity[m] if quantity == STRAIN else 1 + 0j
                sr, si = real(scale.real), real(scale.imag)
                for i in range(WIDTH):
                    ar, ai = _times(wave[i], wave[WIDTH + i], sr, si)
                    target[2 * i], target[2 * i + 1] = _times(ar, ai, row[_OUT + i], row[_OUT + WIDTH + i])
            for i in range(WIDTH):
                ar, ai = _times(wave[i], wave[WIDTH + i], row[_STEP + i], row[_STEP + WIDTH + i])
                keep = one if abs(ar) + abs(ai) > tiny else one - one
                wave[i], wave[WIDTH + i] = ar * keep, ai * keep

    if quantity == STRAIN:  # at zero frequency it is the static one
        above = 0.0
        for m in range(first + out.shape[0]):
            mass = density[m] * thickness[m]
            if m >= first:
                out[m - first, 0] = (source[0] * (above + mass / 2) / (density[m] * velocity[m] * velocity[m])).real
            above += mass


@kernel
def _times(ar: float, ai: float, br: float, bi: float) -> tuple[float, float]:
    return ar * br - ai * bi, ar * bi + ai * br
