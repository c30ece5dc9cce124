"""The shipped outlines, inflated a block at a time: naming a site's comune reads a few thousand vertices."""

from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from rslkit.units import Array

DATA = Path(__file__).with_name("data")

Kind = Literal["comune", "region"]
Bounds = tuple[float, float, float, float]  # west, south, east, north


class Shapes:
    """One archive written by tools/build_hazard_data.py. The comuni are in the order of comuni.csv."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with np.load(path) as archive:
            self.names: list[str] = archive["names"].tobytes().decode().split("\n")
            self._unit, self._block_size = float(archive["unit"]), int(archive["block"])
            self._bounds = archive["bounds"] * self._unit
            self._first_ring = np.append(0, archive["ring_counts"].cumsum())
            self._first_vertex = np.append(0, archive["ring_sizes"].cumsum())
        self._blocks: dict[int, Array] = {}

    def meeting(self, bounds: Bounds) -> list[int]:
        """The shapes whose bounding box meets this one."""
        overlap = (self._bounds[:, :2] <= bounds[2:]) & (self._bounds[:, 2:] >= bounds[:2])
        return np.flatnonzero(overlap.all(axis=1)).tolist()

    def rings(self, index: int) -> list[Array]:
        block = index // self._block_size
        offset = self._first_vertex[self._first_ring[block * self._block_size]]
        limits = self._first_vertex[self._first_ring[index] : self._first_ring[index + 1] + 1] - offset
        return np.split(self._vertices(block), limits)[1:-1]

    def _vertices(self, block: int) -> Array:
        if block not in self._blocks:
            with np.load(self._path) as archive:
                steps = np.ascontiguousarray(archive[f"steps{block}"].T).view("<i4")
            vertices = steps.cumsum(axis=0) * self._unit
            vertices.flags.writeable = False
            self._blocks[block] = vertices
        return self._blocks[block]


@cache
def shapes(kind: Kind) -> Shapes:
    return Shapes(DATA / f"{kind}.npz")
