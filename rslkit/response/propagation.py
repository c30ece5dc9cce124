"""Records through a soil column: the public entry to the site response."""

import math
import os
from collections.abc import Callable, Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from numbers import Integral, Real
from typing import TypeVar

from rslkit.errors import InputError
from rslkit.motions.record import Record
from rslkit.response.result import Response, Sublayers, check_depth, motion_like
from rslkit.response.waves import COMPLEX_MODULI
from rslkit.soil.profile import Profile

MOTION_KINDS = ("outcrop", "within")

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def propagate(
    profile: Profile,
    records: Iterable[Record],
    *,
    strain_ratio: float = 0.65,
    tolerance: float = 1e-4,
    max_iterations: int = 500,
    complex_modulus: str = "shake91",
    subdivide: bool = True,
    linear: bool = False,
    input_motion: str = "outcrop",
    output_depth: float = 0.0,
    output_motion: str = "outcrop",
    workers: int | None = None,
) -> list[Response]:
    """The equivalent-linear response of `profile` to each record, applied at the top of the half-space.

    G and D follow the curves at `strain_ratio` times the peak strain, until they change by less than `tolerance`
    (a fraction). `linear` keeps the small-strain properties. `subdivide` cuts the layers to a fifth of the
    wavelength at 25 Hz. Records run on `workers` threads, by default one a core, which never changes the results.
    Check `reliable` on each response: a run that does not converge, or strains the soil past 1 %, raises no error.
    """
    if not isinstance(profile, Profile):
        raise InputError("profile deve essere una stratigrafia: leggerla con read_profile.")
    records = list(records) if isinstance(records, Iterable) else [None]
    if not all(isinstance(record, Record) for record in records):
        raise InputError("records deve essere un elenco di accelerogrammi: per esempio [read_record(file)].")
    _check_fraction("strain_ratio", strain_ratio, "0.65")
    _check_fraction("tolerance", tolerance, "1e-4 per lo 0,01 %")
    _check_count("max_iterations", max_iterations)
    _check_count("workers", 1 if workers is None else workers)
    _check_choice("complex_modulus", complex_modulus, COMPLEX_MODULI)
    _check_choice("input_motion", input_motion, MOTION_KINDS)
    _check_choice("output_motion", output_motion, MOTION_KINDS)
    check_depth(output_depth if isinstance(output_depth, Real) else math.nan, float(profile.tops[-1]))

    from rslkit.response.column import Column
    from rslkit.response.iteration import Iteration

    column = Column(profile, subdivide, linear, complex_modulus, input_motion == "outcrop")
    outcrop = output_motion == "outcrop"

    def respond(record: Record) -> Response:
        iteration = Iteration(column, record, strain_ratio, tolerance, max_iterations)
        state, shaking = iteration.solve()
        surface = motion_like(record, shaking.motion(state.guide, 0.0, outcrop=True))
        output = motion_like(record, shaking.motion(state.guide, output_depth, outcrop)) if output_depth else surface
        sublayers = Sublayers(
            top=column.top,
            thickness=column.thickness,
            layer=column.layer,
            max_strain=state.max_strain,
            modulus_ratio=state.modulus_ratio[:-1],
            damping=state.damping[:-1],
            vs=column.vs(state.modulus_ratio)[:-1],
            beyond_curve=strain_ratio * state.max_strain > column.last_strain,
        )
        converged = bool(state.error <= tolerance and state.at_rest)
        outcome = converged, iteration.count, state.error
        return Response(*outcome, surface, output, sublayers, record, state.guide, float(output_depth), outcrop)

    return on_threads(respond, records, workers)


def on_threads(function: Callable[[_Item], _Result], items: Sequence[_Item], workers: int | None) -> list[_Result]:
    """The result for each item, in order, from `workers` threads or else one a core."""
    threads = min(workers or available_cores(), len(items))
    if threads <= 1:
        return [function(item) for item in items]
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(function, items))


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _check_fraction(name: str, value: object, example: str) -> None:
    if not (isinstance(value, Real) and 0 < float(value) <= 1):
        raise InputError(f"{name} = {value!r}: serve una frazione maggiore di 0 e fino a 1, per esempio {example}.")


def _check_count(name: str, value: object) -> None:
    if not (isinstance(value, Integral) and int(value) >= 1):
        raise InputError(f"{name} = {value!r}: serve un numero intero, almeno 1.")


def _check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not (isinstance(value, str) and value in choices):
        raise InputError(f"{name} = {value!r}: scegliere tra {', '.join(f'«{choice}»' for choice in choices)}.")
