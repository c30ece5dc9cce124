"""Simulated signals fitted to a target spectrum: good for a preliminary study, not allowed in a filed one."""

import math

import numpy as np

from rslkit.errors import InputError
from rslkit.motions import sabetta_pugliese
from rslkit.motions.compatibility import DEFAULT_PERIODS, Range, Target, period_grid
from rslkit.motions.criteria import CODE_COUNT, MAX_COUNT
from rslkit.motions.intensity import running_integral
from rslkit.motions.record import Record, RecordInfo
from rslkit.ntc.spectra import LONGEST_PERIOD
from rslkit.units import Array, italian

SOURCE = "Sabetta e Pugliese (1996)"
MAGNITUDES = (3.0, 8.5)
FARTHEST = 300.0  # km

_DT = 0.005  # s
_LEAD = 3.0  # s before and after the model's signal, where the long periods that the fit adds can build up and fade
_SHORTEST_SIGNAL = 20.0  # s
_PERIODS = np.geomspace(0.03, LONGEST_PERIOD, 80)
_PASSBAND = (0.15, 30.0)  # Hz
_OWN_ROUNDS = 7  # each signal towards the target
_MEAN_ROUNDS = 3  # all together, for their mean
_PEAK_WIDTH = 0.03  # s
_MOST_PEAKS = 40


def simulate_set(
    target: Target,
    magnitude: float,
    distance: float,
    *,
    count: int = CODE_COUNT,
    seed: int = 0,
    periods: Range = DEFAULT_PERIODS,
) -> tuple[Record, ...]:
    """Sabetta-Pugliese signals for the scenario, adjusted in frequency until their spectra follow `target`.

    The fit spans 0.03-4 s, and is then centred on `periods`. Each signal has nearly the target's PGA, and ends with
    the ground at rest where it started. A scenario outside the model's range takes the nearest one inside it.
    """
    _check(magnitude, distance, count, seed)
    grid = period_grid(periods)
    scenario = float(np.clip(magnitude, *sabetta_pugliese.MAGNITUDES)), min(distance, sabetta_pugliese.FARTHEST)
    seconds = max(sabetta_pugliese.length(*scenario) + 2 * _LEAD, _SHORTEST_SIGNAL)
    times = np.arange(256 * math.ceil(seconds / _DT / 256)) * _DT
    signals = np.array(
        [
            sabetta_pugliese.signal(*scenario, times - _LEAD, np.random.default_rng([seed, index]))
            for index in range(count)
        ]
    )
    taper = np.sin(np.pi / 2 * np.minimum(np.minimum(times, times[-1] - times) / _LEAD, 1)) ** 2
    wanted = target(_PERIODS)
    for round_ in range(_OWN_ROUNDS + _MEAN_ROUNDS):
        spectra = _spectra(signals, _PERIODS)
        gains = wanted / (spectra if round_ < _OWN_ROUNDS else spectra.mean(axis=0, keepdims=True))
        signals = _filtered(signals, gains, band_limited=round_ in (0, _OWN_ROUNDS - 1)) * taper
        if round_ > 1:
            signals = np.array([_with_peak(signal, target.anchor) for signal in signals])
        signals = _at_rest(signals, taper)
    signals /= np.mean(_spectra(signals, grid).mean(axis=0) / target(grid))
    return tuple(Record(signal, _DT, _info(index, *scenario)) for index, signal in enumerate(signals, 1))


def _check(magnitude: float, distance: float, count: int, seed: int) -> None:
    if not (MAGNITUDES[0] <= magnitude <= MAGNITUDES[1] and 0 <= distance <= FARTHEST):
        raise InputError(
            f"non si simula un terremoto di magnitudo {italian(magnitude)} a {italian(distance)} km. Indicare una "
            f"magnitudo tra {italian(MAGNITUDES[0])} e {italian(MAGNITUDES[1])}, entro {italian(FARTHEST)} km."
        )
    if not 1 <= count <= MAX_COUNT or seed < 0:
        raise InputError(f"si simulano da 1 a {MAX_COUNT} segnali, con un seme non negativo.")


def _info(index: int, magnitude: float, distance: float) -> RecordInfo:
    return RecordInfo(
        file=f"simulato_{index}",
        event=f"Segnale simulato {index}",
        magnitude=magnitude,
        distance=distance,
        ground_class="A",
        source=SOURCE,
    )


def _spectra(signals: Array, periods: Array) -> Array:
    return np.array([Record(signal, _DT).spectrum(periods) for signal in signals])


def _filtered(signals: Array, gains: Array, *, band_limited: bool) -> Array:
    """Multiply the Fourier amplitudes by `gains` (given at the fit's periods), leaving the phases alone."""
    padded = 2 * signals.shape[1]
    frequencies = np.maximum(np.fft.rfftfreq(padded, _DT), 1e-6)
    response = np.exp([np.interp(-np.log(frequencies), np.log(_PERIODS), np.log(row)) for row in gains])
    if band_limited:
        response /= np.sqrt((1 + (_PASSBAND[0] / frequencies) ** 8) * (1 + (frequencies / _PASSBAND[1]) ** 8))
    return np.fft.irfft(np.fft.rfft(signals, padded) * response)[:, : signals.shape[1]]


def _with_peak(signal: Array, pga: float) -> Array:
    """Bring the largest peak to `pga` and lower any other above it, each with a smooth gain around that peak alone."""
    signal = signal.copy()
    reach = round(4 * _PEAK_WIDTH / _DT)
    for _ in range(_MOST_PEAKS):
        peak = int(np.abs(signal).argmax())
        change = pga / abs(signal[peak]) - 1
        if abs(change) < 0.005:
            break
        near = np.arange(max(peak - reach, 0), min(peak + reach + 1, signal.size))
        signal[near] *= 1 + change * np.exp(-(((near - peak) * _DT / _PEAK_WIDTH) ** 2) / 2)
    return signal


def _at_rest(signals: Array, taper: Array) -> Array:
    """Subtract the tapered straight line that brings the final velocity and displacement to zero."""

    def final_state(accelerations: Array) -> Array:
        velocities = running_integral(accelerations, _DT)
        return np.column_stack([velocities[:, -1], running_integral(velocities, _DT)[:, -1]])

    baselines = taper * np.array([np.ones(taper.size), np.linspace(-1, 1, taper.size)])
    return signals - final_state(signals) @ np.linalg.inv(final_state(baselines)) @ baselines
