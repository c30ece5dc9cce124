import numpy as np
import pytest

from rslkit.response.acceleration import Anderson


def iterate(slopes, steps):
    """The distance from the fixed point of x = slopes·x, which is zero."""
    x, mixer = np.array([0.05, -0.02, 0.03]), Anderson(3)
    for _ in range(steps):
        x = mixer.step(x, slopes @ x)
    return np.abs(x).max()


def test_a_slow_linear_iteration_ends_in_a_few_steps():
    slopes = np.array([[0.9, 0.05, 0.0], [0.0, 0.7, 0.1], [0.02, 0.0, 0.4]])
    assert iterate(slopes, 10) < 1e-6  # the plain iteration is still at about 1e-2


def test_a_repelling_fixed_point_is_left_as_the_plain_iteration_leaves_it():
    assert iterate(1.2 * np.eye(3), 6) == pytest.approx(0.05 * 1.2**6)
