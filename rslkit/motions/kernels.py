"""Compiled loops that find the peaks of signals and of oscillators, between the samples too."""

import numpy as np

from rslkit.jit import kernel
from rslkit.units import Array

_REACH = 4  # samples on either side of an interval that interpolate it
_NODES = np.arange(1 - _REACH, _REACH + 1)
# Lagrange's weights: a row for each eighth of the interval, a column for each node.
_WEIGHTS = np.array(
    [[np.prod([(x - k) / (j - k) for k in _NODES if k != j]) for j in _NODES] for x in np.arange(1, 8) / 8]
)
_NEAR = 0.92  # at 8 samples a period, a crest has a sample at least this high

_LANES = 64  # filters that advance together
_STEPS = 8  # samples that a filter takes while its state is in registers
_BLOCK = 32  # samples between two saved states
_Y1, _Y2, _TOP = 5 * _LANES, 6 * _LANES, 7 * _LANES  # offsets in the work array, after the five coefficients


@kernel
def _crest(series: Array, start: int, stop: int, floor: float) -> float:
    """The largest magnitude around the crests from `start` to `stop` that reach `floor`."""
    best = 0.0
    for n in range(max(start, _REACH), min(stop, series.size - _REACH)):
        here = abs(series[np.uint64(n)])
        if here < floor:
            continue
        left, right = abs(series[n - 1]), abs(series[n + 1])
        if here > left and here >= right:
            best = max(best, here)
            first = n - _REACH + (right > left)
            for point in range(_WEIGHTS.shape[0]):
                value = 0.0
                for node in range(2 * _REACH):
                    value += _WEIGHTS[point, node] * series[np.uint64(first + node)]
                best = max(best, abs(value))
    return best


@kernel
def interpolate_peaks(rows: Array, peaks: Array) -> None:
    """Raise `peaks`, the largest magnitude among the samples of each row, to the largest between the samples."""
    for row in range(rows.shape[0]):
        peaks[row] = max(peaks[row], _crest(rows[row], 0, rows.shape[1], _NEAR * peaks[row]))


@kernel
def filter_peaks(samples: Array, filters: Array) -> Array:
    """For each second-order filter (a column a1, a2, b0, b1, b2): its peak, its last output and the one before.

    A first pass runs many filters side by side and keeps only the state and the peak of each block of samples.
    The few blocks that come near a filter's peak are then run again, and interpolated.
    """
    blocks = (samples.size + _BLOCK - 1) // _BLOCK
    x = np.zeros(blocks * _BLOCK + 2)
    for n in range(samples.size):
        x[n + 2] = samples[n]
    result = np.empty((3, filters.shape[1]))
    saved = np.zeros((blocks + 1, 3 * _LANES))  # at the start of each block: y1, y2, and the peak of the one before
    work = np.empty(8 * _LANES)
    highest = np.empty(_LANES)
    y = np.empty(x.size)
    for first in range(0, filters.shape[1], _LANES):
        count = min(_LANES, filters.shape[1] - first)
        for index in range(8 * _LANES):
            row, lane = index // _LANES, index % _LANES
            work[index] = filters[row, first + lane] if row < 5 and lane < count else 0.0
            highest[lane] = 0.0
        lanes = (count + 7) // 8 * 8
        for block in range(blocks):
            for start in range(block * _BLOCK, (block + 1) * _BLOCK, _STEPS):
                _advance(work, lanes, x[start:])
            state = saved[block + 1]
            for lane in range(lanes):
                state[lane], state[_LANES + lane] = work[_Y1 + lane], work[_Y2 + lane]
                state[2 * _LANES + lane] = work[_TOP + lane]
                highest[lane] = max(highest[lane], work[_TOP + lane])
                work[_TOP + lane] = 0.0
        for lane in range(count):
            result[0, first + lane] = _rerun(x, y, work, saved, lane, highest[lane])
            result[1, first + lane], result[2, first + lane] = work[_Y1 + lane], work[_Y2 + lane]
    return result


@kernel
def _advance(work: Array, lanes: int, x: Array) -> None:
    # One array with fixed offsets, and samples held in a tuple: the compiler then sees that nothing overlaps.
    held = (x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8], x[9])
    for i in range(lanes):
        a1, a2 = work[i], work[_LANES + i]
        b0, b1, b2 = work[2 * _LANES + i], work[3 * _LANES + i], work[4 * _LANES + i]
        y1, y2, top = work[_Y1 + i], work[_Y2 + i], work[_TOP + i]
        for n in range(_STEPS):
            y1, y2 = b0 * held[n + 2] + b1 * held[n + 1] + b2 * held[n] + a2 * y2 + a1 * y1, y1
            top = abs(y1) if abs(y1) > top else top
        work[_Y1 + i], work[_Y2 + i], work[_TOP + i] = y1, y2, top


@kernel
def _rerun(x: Array, y: Array, work: Array, saved: Array, lane: int, highest: float) -> float:
    a1, a2 = work[lane], work[_LANES + lane]
    b0, b1, b2 = work[2 * _LANES + lane], work[3 * _LANES + lane], work[4 * _LANES + lane]
    floor, done, y1, y2 = _NEAR * highest, 0, 0.0, 0.0
    for block in range(saved.shape[0] - 1):
        if saved[block + 1, 2 * _LANES + lane] <= floor:
            continue
        if done < (block - 1) * _BLOCK:
            done, y1, y2 = (block - 1) * _BLOCK, saved[block - 1, lane], saved[block - 1, _LANES + lane]
        stop = min((block + 1) * _BLOCK + _REACH, x.size - 2)
        ahead, out = x[done:], y[done:]
        for n in range(stop - done):
            y1, y2 = b0 * ahead[n + 2] + b1 * ahead[n + 1] + b2 * ahead[n] + a2 * y2 + a1 * y1, y1
            out[n] = y1
        done = stop
        highest = max(highest, _crest(y, block * _BLOCK, stop - _REACH, floor))
    return highest
