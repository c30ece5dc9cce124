"""One-dimensional site response, linear and equivalent-linear."""

from rslkit.response.propagation import propagate
from rslkit.response.result import Response

__all__ = ["Response", "propagate"]
