"""The factor of safety of a row of slices that slides towards -x. Compiled.

With k = 1/Fs and the interslice shear X = λ f(x) E, the forces on a slice carry E from its left side to its right:

    E_right (a + λ f_right b) = E_left (a + λ f_left b) + k R - T
    a = cos α + k tan φ sin α        R = c l + (V cos α - H sin α - u l) tan φ       V = W (1 + kv) + Q
    b = sin α - k tan φ cos α        T = V sin α + H cos α                           H = kh W - P

Spencer (f = 1) and Morgenstern-Price (f a half sine) ask that the last E and the moment of the whole mass vanish.
Bishop has λ = 0 and asks only for the moment about the circle's centre. Newton's method solves all three.
"""

import math

from rslkit.slope.compiled import kernel
from rslkit.slope.slicing import (
    COHESION,
    COSINE,
    FRICTION,
    LEVER,
    LOAD,
    PILE,
    PILE_LEVER,
    SHAPE,
    SINE,
    UPLIFT,
    WEIGHT,
    WIDTH,
    X,
    Y,
)
from rslkit.slope.surfaces import BISHOP, INADMISSIBLE, LEAST_M_ALPHA, MORGENSTERN_PRICE, SOLVED, UNCONVERGED
from rslkit.units import Array

_ITERATIONS = 30
_RESIDUAL = 1e-8  # of the vertical load, and of its moment over the surface's width
_LARGEST_FS = 1000.0  # beyond it nothing drives the mass
_LARGEST_LAMBDA = 3.0
_NEGATIVE_WORK = 0.01  # of the work done along the base


@kernel
def set_shape(slices: Array, count: int, method: int) -> None:
    start = slices[0, X] - slices[0, WIDTH] / 2
    span = slices[count - 1, X] + slices[count - 1, WIDTH] / 2 - start
    for i in range(count):
        slices[i, SHAPE] = 1.0
        if method == MORGENSTERN_PRICE:
            slices[i, SHAPE] = math.sin(math.pi * (slices[i, X] + slices[i, WIDTH] / 2 - start) / span)


@kernel
def solve(
    slices: Array, count: int, method: int, circular: bool, kh: float, kv: float, pole_x: float, pole_y: float
) -> tuple[int, float, float]:
    """The outcome, Fs and λ. `kv` is positive downwards. Moments are taken about the pole: for Bishop, the centre."""
    driving = resisting = load = 0.0
    for i in range(count):
        push, hold, _ = _forces(slices, i, kh, kv)
        driving += push
        resisting += max(hold, 0.0)
        load += slices[i, WEIGHT] + slices[i, LOAD]
    if driving * _LARGEST_FS <= resisting or load <= 0:
        return INADMISSIBLE, 0.0, 0.0
    span = slices[count - 1, X] - slices[0, X]
    chord = (slices[count - 1, Y] - slices[0, Y]) / span
    outcome = UNCONVERGED
    for attempt in range(1 if method == BISHOP else 3):
        k = driving / max(resisting, driving / 20)
        scale = 0.0 if method == BISHOP or attempt == 1 else min(chord, 1.5) * (0.7 + 0.3 * attempt) + kh
        last_k, last_scale = 0.0, 0.0
        for iteration in range(_ITERATIONS):
            regular, force, force_k, force_scale, moment, moment_k, moment_scale = _march(
                slices, count, kh, kv, k, scale, pole_x, pole_y
            )
            if not regular:  # past a pole of the equations: go back half way
                k, scale = (k + last_k) / 2, (scale + last_scale) / 2
                continue
            if abs(moment) < _RESIDUAL * load * span and (method == BISHOP or abs(force) < _RESIDUAL * load):
                if k * _LARGEST_FS > 1 and _is_admissible(slices, count, circular, kh, kv, k, scale):
                    return SOLVED, 1 / k, scale
                outcome = INADMISSIBLE
                break
            determinant = force_k * moment_scale - force_scale * moment_k
            if method == BISHOP:
                step_k, step_scale = -moment / _nonzero(moment_k), 0.0
            elif iteration == 0 or abs(determinant) < 1e-12 * load * load * span:
                step_k, step_scale = -force / _nonzero(force_k), 0.0
            else:
                step_k = (force_scale * moment - force * moment_scale) / determinant
                step_scale = (force * moment_k - force_k * moment) / determinant
            damping = 1 / max(1.0, abs(step_scale) / 0.3, abs(step_k) / (0.6 * k))
            last_k, last_scale = k, scale
            k, scale = k + damping * step_k, scale + damping * step_scale
            if abs(scale) > _LARGEST_LAMBDA:
                break
    return outcome, 0.0, 0.0


@kernel
def _nonzero(value: float) -> float:
    return value if abs(value) > 1e-30 else 1e-30


@kernel
def _forces(slices: Array, i: int, kh: float, kv: float) -> tuple[float, float, float]:
    """T, R, and the effective normal force that the slice's own loads give."""
    vertical = slices[i, WEIGHT] * (1 + kv) + slices[i, LOAD]
    horizontal = kh * slices[i, WEIGHT] - slices[i, PILE]
    normal = vertical * slices[i, COSINE] - horizontal * slices[i, SINE] - slices[i, UPLIFT]
    push = vertical * slices[i, SINE] + horizontal * slices[i, COSINE]
    return push, slices[i, COHESION] + normal * slices[i, FRICTION], normal


@kernel
def _march(
    slices: Array, count: int, kh: float, kv: float, k: float, scale: float, pole_x: float, pole_y: float
) -> tuple[bool, float, float, float, float, float, float]:
    """The last E and the moment, each with its derivatives by k and by λ; False if a divisor is not positive."""
    e = e_k = e_scale = moment = moment_k = moment_scale = f_left = 0.0
    for i in range(count):
        push, hold, _ = _forces(slices, i, kh, kv)
        f_right = slices[i, SHAPE]
        a_k, b_k = slices[i, FRICTION] * slices[i, SINE], -slices[i, FRICTION] * slices[i, COSINE]
        a, b = slices[i, COSINE] + k * a_k, slices[i, SINE] + k * b_k
        left, right = a + scale * f_left * b, a + scale * f_right * b
        if right < 1e-3:
            return False, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
        inverse = 1 / right
        new = (e * left + k * hold - push) * inverse
        new_k = (e_k * left + e * (a_k + scale * f_left * b_k) + hold - new * (a_k + scale * f_right * b_k)) * inverse
        new_scale = (e_scale * left + (e * f_left - new * f_right) * b) * inverse
        x, y = slices[i, X] - pole_x, slices[i, Y] - pole_y
        arm_left, arm_right = y - x * scale * f_left, y - x * scale * f_right
        moment += kh * slices[i, LEVER] - slices[i, PILE_LEVER] + e * arm_left - new * arm_right
        moment_k += e_k * arm_left - new_k * arm_right
        moment_scale += e_scale * arm_left - new_scale * arm_right - x * (e * f_left - new * f_right)
        e, e_k, e_scale, f_left = new, new_k, new_scale, f_right
    return True, e, e_k, e_scale, moment, moment_k, moment_scale


@kernel
def _is_admissible(slices: Array, count: int, circular: bool, kh: float, kv: float, k: float, scale: float) -> bool:
    """No m_α is small where the base rises against the slide, and at most half the width is in tension.

    At the bends of a polyline the slices must slip past one another, and the shear between them has to resist that.
    The equations also have roots in which it helps the slide, with a much lower Fs: a search would find them.
    """
    e = f_left = pulled = span = inner_work = base_work = 0.0
    incline = slices[0, SINE] / slices[0, COSINE]
    for i in range(count):
        push, hold, normal = _forces(slices, i, kh, kv)
        sine, cosine, friction, f_right = slices[i, SINE], slices[i, COSINE], k * slices[i, FRICTION], slices[i, SHAPE]
        a, b = cosine + friction * sine, sine - friction * cosine
        right = a + scale * f_right * b
        if sine < scale * f_right * cosine and right < LEAST_M_ALPHA * math.sqrt(1 + (scale * f_right) ** 2):
            return False
        new = (e * (a + scale * f_left * b) + k * hold - push) / right
        normal += (e - new) * sine - scale * (e * f_left - new * f_right) * cosine
        span += slices[i, WIDTH]
        if normal < 0 and friction > 0:
            pulled += slices[i, WIDTH]
        shear = scale * f_left * (e if scale > 0 else abs(e))  # a negative λ is not redeemed by tension
        inner_work += shear * max(sine / cosine - incline, 0.0)
        base_work += abs(k * slices[i, COHESION] + friction * normal) / cosine
        e, f_left, incline = new, f_right, sine / cosine
    return pulled <= span / 2 and (circular or inner_work >= -_NEGATIVE_WORK * base_work)
