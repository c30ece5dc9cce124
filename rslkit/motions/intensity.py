"""Measures of the strength and length of a ground motion."""

from dataclasses import dataclass

import numpy as np

from rslkit.motions.compatibility import period_grid
from rslkit.motions.record import Record
from rslkit.units import GRAVITY, Array

HOUSNER_PERIODS = (0.1, 2.5)  # s
SIGNIFICANT_ENERGY = (0.05, 0.95)


@dataclass(frozen=True)
class Intensity:
    pga: float  # g
    pgv: float  # m/s
    arias: float  # m/s: pi / (2 g) times the integral of a² dt
    significant_duration: float  # s, from 5 to 95 % of the Arias intensity
    housner: float  # m: the integral of the 5 % pseudo-velocity from 0.1 to 2.5 s


def running_integral(values: Array, dt: float) -> Array:
    """By trapezoids, from zero, along the last axis."""
    return (np.cumsum(values, axis=-1) - (values + values[..., :1]) / 2) * dt


def velocity(record: Record) -> Array:
    """The ground's velocity in m/s, from rest and with no further correction."""
    return running_integral(record.acceleration * GRAVITY, record.dt)


def intensity_measures(record: Record) -> Intensity:
    energy = running_integral((record.acceleration * GRAVITY) ** 2, record.dt)
    start, end = np.interp(np.multiply(SIGNIFICANT_ENERGY, energy[-1]), energy, record.times)
    periods = period_grid(HOUSNER_PERIODS)
    pseudo_velocity = record.spectrum(periods) * GRAVITY * periods / (2 * np.pi)
    return Intensity(
        pga=record.pga,
        pgv=float(np.abs(velocity(record)).max()),
        arias=float(np.pi / (2 * GRAVITY) * energy[-1]),
        significant_duration=float(end - start),
        housner=float(np.trapezoid(pseudo_velocity, periods)),
    )
