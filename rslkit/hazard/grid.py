"""The national hazard grid (D.M. 14/01/2008, Allegato B, Tabella 1) and interpolation within its cells (Allegato A).

The nodes are 0.05° apart about a rotated pole and are numbered by rows, so a site's cell is calculated, not searched.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from rslkit.hazard.coordinates import Point, distance_km
from rslkit.hazard.parameters import RETURN_PERIODS, Hazard
from rslkit.hazard.shapes import DATA
from rslkit.units import Array

INTERPOLATIONS = ("weighted", "ruled")
ON_NODE = 1.0  # m: the nodes' coordinates are published to about this

# Fitted to the published node numbers, which they give without exception.
_ORIGIN = Point(42.31322, 13.5)
_ORIGIN_ROW, _ORIGIN_COLUMN = 119.43475, 110.14533
_NODES_PER_DEGREE = 20
_COLUMNS = 222

_CORNERS = ((0, 0), (0, 1), (1, 0), (1, 1))  # row and column within a cell
_METRES_PER_KM = 1000.0


@dataclass(frozen=True)
class Node:
    """A node in ED50, its distance from the site in m, and its share of the site's values."""

    id: int
    latitude: float
    longitude: float
    distance: float
    weight: float

    @property
    def table(self) -> tuple[Hazard, ...]:
        """The decree's values at the node."""
        return _hazards(_values(self.id))


def cell_nodes(ed50: Point, interpolation: str) -> tuple[Node, ...]:
    """The four nodes around the point, three at the rim of the grid, one if it is on a node; none if off the grid."""
    row, column = map(float, _position(ed50.latitude, ed50.longitude))
    if not 0 <= column < _COLUMNS - 1:
        return ()
    corner = _number(math.floor(row), math.floor(column))
    present = {(down, right): id for down, right in _CORNERS if (id := corner + _COLUMNS * down + right) in _rows()}
    points = [Point(*map(float, _rows()[id][1::-1])) for id in present.values()]
    distances = [_METRES_PER_KM * distance_km(ed50, point) for point in points]
    found = list(zip(present.values(), points, distances, strict=True))
    if on_node := [node for node in found if node[2] <= ON_NODE]:
        found, weights = on_node, [1.0]
    elif len(found) < 3:
        return ()
    elif interpolation == "weighted":
        weights = [1 / distance / sum(1 / other for other in distances) for distance in distances]
    else:
        weights = _ruled_weights(list(present), row % 1, column % 1)
    return tuple(
        Node(id, point.latitude, point.longitude, distance, weight)
        for (id, point, distance), weight in zip(found, weights, strict=True)
    )


def interpolate(nodes: Sequence[Node]) -> tuple[Hazard, ...]:
    """The weighted sum of the nodes' values, at each of the nine return periods."""
    return _hazards(np.sum([node.weight * _values(node.id) for node in nodes], axis=0))


def _ruled_weights(corners: list[tuple[int, int]], row: float, column: float) -> list[float]:
    """Of the bilinear surface through four corners, or of the plane through three."""
    terms = np.array([(1, down, right, down * right) for down, right in [*corners, (row, column)]], dtype=float)
    terms = terms[:, : len(corners)]
    return np.linalg.solve(terms[:-1].T, terms[-1]).tolist()


def _position(latitude: ArrayLike, longitude: ArrayLike) -> tuple[Array, Array]:
    """Fractional row and column."""
    north, east = np.radians(latitude), np.radians(np.subtract(longitude, _ORIGIN.longitude))
    sine, cosine = math.sin(math.radians(_ORIGIN.latitude)), math.cos(math.radians(_ORIGIN.latitude))
    y = np.arcsin((cosine * np.sin(north) - sine * np.cos(north) * np.cos(east)).clip(-1, 1))
    x = np.arctan2(np.cos(north) * np.sin(east), sine * np.sin(north) + cosine * np.cos(north) * np.cos(east))
    return _ORIGIN_ROW - _NODES_PER_DEGREE * np.degrees(y), _ORIGIN_COLUMN + _NODES_PER_DEGREE * np.degrees(x)


def _number(row: int, column: int) -> int:
    return _COLUMNS * row + column + 1


@cache
def _rows() -> dict[int, Array]:
    """By node number: longitude, latitude, then ag, F0 and Tc* at each return period."""
    with np.load(DATA / "grid.npz") as archive:
        table = archive["table"] / round(1 / float(archive["unit"]))
    rows, columns = np.rint(_position(table[:, 1], table[:, 0])).astype(int).tolist()
    return dict(zip(map(_number, rows, columns), table, strict=True))


def _values(id: int) -> Array:
    return _rows()[id][2:].reshape(len(RETURN_PERIODS), 3)


def _hazards(values: Array) -> tuple[Hazard, ...]:
    return tuple(Hazard(tr, *row) for tr, row in zip(RETURN_PERIODS, values.tolist(), strict=True))
