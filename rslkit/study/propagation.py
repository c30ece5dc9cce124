"""A set of motions through a profile, with the options of the project."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from rslkit.cache import cached
from rslkit.motions.record import Record
from rslkit.project import schema
from rslkit.regularization import Spectrum, mean_spectrum
from rslkit.response import Response, propagate
from rslkit.response.propagation import on_threads
from rslkit.soil.profile import Profile
from rslkit.study.motions import PERIODS
from rslkit.units import Array

FREQUENCIES = np.geomspace(0.1, 25.0, 500)  # Hz

_LEAST_PEAK = 1.1  # a smaller amplification is no resonance


@dataclass(frozen=True, eq=False)
class Propagation:
    """One response for each record, and one row of `spectra` at `PERIODS` for its motion at the reference depth."""

    strain_ratio: float
    responses: tuple[Response, ...]
    spectra: Array = field(repr=False)

    @property
    def mean(self) -> Spectrum:
        return mean_spectrum(PERIODS, self.spectra)

    @property
    def surface_pga(self) -> float:
        """The mean at the top of the column."""
        return float(np.mean([response.surface.pga for response in self.responses]))

    @property
    def converged(self) -> bool:
        return all(response.converged for response in self.responses)

    @property
    def reliable(self) -> bool:
        return all(response.reliable for response in self.responses)

    @property
    def max_strain(self) -> float:
        return max(float(response.max_strain.max(initial=0)) for response in self.responses)

    @cached_property
    def amplifications(self) -> Array:
        """The modulus of each transfer function at `FREQUENCIES`."""
        return np.abs([response.transfer_function(FREQUENCIES) for response in self.responses])

    @cached_property
    def pga_profiles(self) -> tuple[Array, Array]:
        """Depths, and one row of PGA for each record."""
        profiles = [response.pga_profile() for response in self.responses]
        return profiles[0][0], np.array([pgas for _, pgas in profiles])


@dataclass(frozen=True, eq=False)
class Resonance:
    """The small-strain amplification from outcropping rock to the ground surface, at `FREQUENCIES`."""

    amplification: Array

    @property
    def peaks(self) -> tuple[float, ...]:
        """The frequencies of its local maxima; the first is the fundamental."""
        before, here, after = self.amplification[:-2], self.amplification[1:-1], self.amplification[2:]
        return tuple(FREQUENCIES[1:-1][(here > before) & (here >= after) & (here > _LEAST_PEAK)].tolist())


def solver_options(analysis: schema.Analysis, strain_ratio: float, depth: float) -> dict[str, Any]:
    """The keywords of `propagate`."""
    names = {"tolerance", "max_iterations", "complex_modulus", "subdivide", "input_motion", "output_motion"}
    linear = analysis.method == "linear"
    return {**analysis.model_dump(include=names), "linear": linear, "strain_ratio": strain_ratio, "output_depth": depth}


def run(profile: Profile, records: Sequence[Record], options: dict[str, Any]) -> Propagation:
    responses = propagate(profile, records, **options)
    spectra = np.array(
        on_threads(lambda response: response.output.spectrum(PERIODS), responses, options.get("workers"))
    )
    return Propagation(options["strain_ratio"], tuple(responses), spectra)


def resonance(profile: Profile) -> Resonance | None:
    """None for a profile with no soil, or whose layers state no damping."""
    soil = profile.layers[:-1]
    if not soil or any(layer.curve is None and layer.damping is None for layer in soil):
        return None

    def compute() -> Resonance:
        pulse = Record(np.array([0.0, 1e-6, 0.0, 0.0]), 0.01)
        [response] = propagate(profile, [pulse], linear=True)
        return Resonance(np.abs(response.transfer_function(FREQUENCIES)))

    return cached("resonance", profile, compute)
