"""Lengths at which Fourier transforms are quick."""

from bisect import bisect_left

_FAST_LENGTHS = sorted(2**i * 3**j * 5**k for i in range(3, 40) for j in range(3) for k in range(3))


def fast_length(least: float) -> int:
    """The first multiple of 8 from `least` up that has only small factors (importing scipy's would take 0.2 s)."""
    return _FAST_LENGTHS[bisect_left(_FAST_LENGTHS, least)]
