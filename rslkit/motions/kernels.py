"""Compiled loops that find the peaks of signals and of oscillators, between the samples too."""

import math

import numpy as np

from rslkit.jit import Reals, kernel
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
_BLOCK = 64  # samples between two saved states
_VALUE, _CHANGE, _TOP = 5 * _LANES, 6 * _LANES, 7 * _LANES  # offsets in the work array, after the five coefficients
_OFFSET = 1e-18  # added to the samples: a filter that decayed to subnormal numbers would be slow


@kernel
def _crest(series: Reals, start: int, stop: int, floor: float) -> float:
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
def _largest(series: Reals) -> float:
    """The largest magnitude. Without their sign, floats order as their bits do, which the compiler can vectorise."""
    if series.itemsize == 8:
        exact = 0.0
        for value in series:
            exact = max(exact, abs(value))
        return exact
    largest = np.int32(0)
    for n in range(series.size):
        largest = max(largest, np.int32(np.float32(series[n]).view(np.int32) & 0x7FFFFFFF))
    return float(np.int32(largest).view(np.float32))


@kernel
def row_peaks(rows: Reals, interpolate: bool, since: int, until: int, peaks: Array) -> float:
    """Fill `peaks` with the largest magnitude among the samples of each row, or between them too.

    Gives the largest fraction of its peak that a row reaches from sample `since` to `until`.
    """
    fraction = 0.0
    for row in range(rows.shape[0]):
        peaks[row] = _largest(rows[row])
        floor = _NEAR**2 * peaks[row]  # a margin for the ripple on a strain
        for start in range(0, rows.shape[1] if interpolate else 0, _BLOCK):
            if _largest(rows[row, start : start + _BLOCK]) >= floor:
                peaks[row] = max(peaks[row], _crest(rows[row], start, start + _BLOCK, floor))
        fraction = max(fraction, _largest(rows[row, since:until]) / max(peaks[row], 1e-30))
    return fraction


@kernel
def filter_peaks(samples: Reals, angles: Array, damping: float) -> Array:
    """The peak of each oscillator, whose angle is ω0·dt, during the samples and after them.

    The samples, whose precision is that of the work, peak at about 1. A first pass runs many filters side by side,
    until what is left of the record cannot raise their peaks, and keeps only the state and the peak of each block of
    samples. The few blocks that come near a filter's peak are then run again, and interpolated.
    """
    blocks = (samples.size + _BLOCK - 1) // _BLOCK + 1
    x = np.empty(blocks * _BLOCK + 2, samples.dtype)
    for n in range(x.size):
        x[n] = _OFFSET
    for n in range(samples.size):
        x[n + 2] += samples[n]
    to_come = np.empty(blocks + 1, samples.dtype)
    to_come[blocks] = 0
    for block in range(blocks - 1, -1, -1):
        to_come[block] = max(to_come[block + 1], _largest(x[block * _BLOCK : (block + 1) * _BLOCK]))
    filters, peaks = _filters(angles, damping), np.empty(angles.size)
    # For each block: the state at its start, and the peak of the one before, taken `_STEPS` samples late.
    saved = np.empty((blocks, 3 * _LANES), samples.dtype)
    work, highest = np.empty(8 * _LANES, samples.dtype), np.empty(_LANES, samples.dtype)
    y = np.empty(_BLOCK + 2 * _STEPS, samples.dtype)
    for first in range(0, filters.shape[1], _LANES):
        count = min(_LANES, filters.shape[1] - first)
        for index in range(8 * _LANES):
            row, lane = index // _LANES, index % _LANES
            work[index] = filters[row, first + lane] if row < 5 and lane < count else 0.0
            highest[lane] = 0.0
        lanes = (count + 15) // 16 * 16
        finished = count - count  # with a literal 0, numba would compile `_reach` twice
        for block in range(blocks):
            state = saved[block]
            for index in range(2 * _LANES):
                state[index] = work[_VALUE + index]
            while finished < count and _reach(filters, first, state, finished, to_come[block]) < highest[finished]:
                finished += 1
            for start in range(0, _BLOCK, _STEPS):
                _advance(work, lanes, x[block * _BLOCK + start :])
                if not start:
                    for lane in range(_LANES):
                        state[2 * _LANES + lane] = work[_TOP + lane]
                        highest[lane] = max(highest[lane], work[_TOP + lane])
                        work[_TOP + lane] = 0.0
            if finished == count:
                break
        for lane in range(count):
            peak = _rerun(x, y, work, saved[: block + 1], lane, highest[lane])
            free = _free_peak(np.float64(state[lane]), np.float64(state[_LANES + lane]), angles[first + lane], damping)
            peaks[first + lane] = max(peak, free)
    return peaks


@kernel
def _filters(angles: Array, damping: float) -> Array:
    """Rows r², k, b0, b1, b2 of Δy[n] = r²·Δy[n-1] - k·y[n-1] + b0·x[n] + b1·x[n-1] + b2·x[n-2].

    Working on the change Δy[n] = y[n] - y[n-1] keeps slow oscillators accurate in single precision. With s = iω·dt,
    the taps b0·e^s + b1 + b2·e^-s equal (e^s - 1 - r² + k + r²·e^-s) / (1 + 2ξs/angle + s²/angle²) up to s².
    """
    filters = np.empty((5, angles.size))
    for i in range(angles.size):
        angle = angles[i]
        loss, sine = -math.expm1(-damping * angle), math.sin(angle * math.sqrt(1 - damping * damping) / 2)
        radius, viscous = 1 - loss, 2 * damping / angle
        order_0 = loss * loss + 4 * radius * sine * sine
        order_1 = loss * (1 + radius) - viscous * order_0
        order_2 = (1 + radius * radius) / 2 - viscous * order_1 - order_0 / (angle * angle)
        filters[0, i], filters[1, i] = radius * radius, order_0
        filters[2, i], filters[3, i], filters[4, i] = (
            order_2 + order_1 / 2,
            order_0 - 2 * order_2,
            order_2 - order_1 / 2,
        )
    return filters


@kernel
def _free_peak(last: float, change: float, angle: float, damping: float) -> float:
    """The next extreme of the free vibration R·e^(-ξ·angle·n)·cos(turn·n - phase) through the last two samples."""
    if angle >= 1:  # a fast oscillator has already swung freely within the record's quiet margin
        return 0.0
    root = math.sqrt(1 - damping * damping)
    turn = angle * root
    sine = (last * math.cos(turn) - (last - change) * math.exp(-damping * angle)) / math.sin(turn)
    to_extreme = (math.atan2(sine, last) - math.asin(damping)) % math.pi
    return math.sqrt(last * last + sine * sine) * root * math.exp(-damping / root * to_extreme)


@kernel
def _reach(filters: Array, first: int, state: Reals, lane: int, to_come: float) -> float:
    """A bound on a filter's future: its free amplitude, plus the largest input to come times the sum of |impulse|."""
    r2, k = filters[0, first + lane], filters[1, first + lane]
    taps = abs(filters[2, first + lane]) + abs(filters[3, first + lane]) + abs(filters[4, first + lane])
    value, change = np.float64(state[lane]), np.float64(state[_LANES + lane])
    energy = change * (value - r2 * (value - change)) + k * value * (value - change)
    sine_squared = 1 - (1 + r2 - k) ** 2 / (4 * r2 + 1e-30)
    return (np.sqrt(abs(energy)) + to_come * taps / (1 - np.sqrt(r2) + 1e-30)) / np.sqrt(max(sine_squared, 1e-30))


@kernel
def _advance(work: Reals, lanes: int, x: Reals) -> None:
    # One array with fixed offsets, and samples held in a tuple: the compiler then sees that nothing overlaps.
    held = (x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8], x[9])
    for i in range(lanes):
        r2, k = work[i], work[_LANES + i]
        b0, b1, b2 = work[2 * _LANES + i], work[3 * _LANES + i], work[4 * _LANES + i]
        value, change, top = work[_VALUE + i], work[_CHANGE + i], work[_TOP + i]
        for n in range(_STEPS):
            change = b0 * held[n + 2] + b1 * held[n + 1] + b2 * held[n] + r2 * change - k * value
            value += change
            top = abs(value) if abs(value) > top else top
        work[_VALUE + i], work[_CHANGE + i], work[_TOP + i] = value, change, top


@kernel
def _rerun(x: Reals, y: Reals, work: Reals, saved: Reals, lane: int, highest: float) -> float:
    r2, k = work[lane], work[_LANES + lane]
    b0, b1, b2 = work[2 * _LANES + lane], work[3 * _LANES + lane], work[4 * _LANES + lane]
    # A crest exceeds its nearest sample by an eighth of its curvature, k·(input - value), at most.
    floor = max(_NEAR * highest, highest - 0.2 * k * (highest + 1)) if k < 1 else _NEAR * highest
    best = np.float64(highest)
    for block in range(saved.shape[0] - 1):
        if saved[block + 1, 2 * _LANES + lane] > floor:
            value, change, ahead = saved[block, lane], saved[block, _LANES + lane], x[block * _BLOCK :]
            for n in range(y.size):
                change = b0 * ahead[n + 2] + b1 * ahead[n + 1] + b2 * ahead[n] + r2 * change - k * value
                value += change
                y[n] = value
            best = max(best, _crest(y, y.size - _STEPS - _BLOCK, y.size - _STEPS, floor))
    return best
