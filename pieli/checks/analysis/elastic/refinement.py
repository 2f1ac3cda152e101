"""Cells of a grid that are divided further, and the ties that join them to their whole neighbours."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.spacing import lines_through
from pieli.model.actions import Array

Indices = NDArray[np.intp]


class Grid(NamedTuple):
    """Rectangles between lines. One may reach across lines that only its neighbours need."""

    xs: Array
    ys: Array
    cells: Indices
    """The numbers of the lines at the left, bottom, right and top of each."""
    cell_at: Indices
    """By rows and columns between the lines."""


class Refinement(NamedTuple):
    """The cells that touch an area are divided, on these lines where they leave no sliver."""

    area: BaseGeometry
    xs: Sequence[float] = ()
    ys: Sequence[float] = ()


def grid_of(xs: Array, ys: Array, refinements: Sequence[Refinement] = ()) -> Grid:
    bounds = np.stack(np.broadcast_arrays(xs[:-1], ys[:-1, None], xs[1:], ys[1:, None]), axis=-1).reshape(
        -1, 4
    )
    if refinements:
        bounds = _divided(bounds, refinements)
        xs, ys = np.unique(bounds[:, ::2]), np.unique(bounds[:, 1::2])
    cells = np.column_stack(
        [np.searchsorted(lines, bounds[:, side]) for side, lines in enumerate((xs, ys) * 2)]
    )
    if not refinements:
        return Grid(xs, ys, cells, np.arange(len(cells)).reshape(len(ys) - 1, len(xs) - 1))
    cell_at = np.empty((len(ys) - 1, len(xs) - 1), dtype=np.intp)
    for index, (left, bottom, right, top) in enumerate(cells.tolist()):
        cell_at[bottom:top, left:right] = index
    return Grid(xs, ys, cells, cell_at)


def _divided(bounds: Array, refinements: Sequence[Refinement]) -> Array:
    """Rows of x0, y0, x1 and y1. A cell follows only the refinements that touch it."""
    touching: dict[int, list[Refinement]] = defaultdict(list)
    pairs = shapely.STRtree(shapely.box(bounds[:, 0], bounds[:, 1], bounds[:, 2], bounds[:, 3])).query(
        [fine.area for fine in refinements], "intersects"
    )
    for refinement, cell in pairs.T.tolist():
        touching[cell].append(refinements[refinement])
    sizes, parts = (tolerances.LEAST_GRADED_CELL, tolerances.FINE_CELL), []
    for cell, (x0, y0, x1, y1) in enumerate(bounds.tolist()):
        if cell not in touching:
            parts.append((x0, y0, x1, y1))
            continue
        xs = lines_through([x0, x1], [x for fine in touching[cell] for x in fine.xs], *sizes).tolist()
        ys = lines_through([y0, y1], [y for fine in touching[cell] for y in fine.ys], *sizes).tolist()
        parts += [(left, low, right, high) for low, high in pairwise(ys) for left, right in pairwise(xs)]
    return np.round(parts, 3)  # Or two cells could each have a node of their own at one point.


def ties_of(grid: Grid, cells: Indices, node_at: Indices) -> tuple[Indices, Array]:
    """Springs that hold each node within the edge of a larger cell to that edge: their nodes and stiffness.

    `node_at` has the node at each crossing of the lines, by rows and columns, or -1.
    """
    nodes, openings = [], []
    for left, bottom, right, top in cells[(cells[:, 2:] - cells[:, :2] > 1).any(axis=1)].tolist():
        along_x, along_y = slice(left, right + 1), slice(bottom, top + 1)
        edges = (
            *((node_at[row, along_x], grid.xs[along_x], 0) for row in (bottom, top)),
            *((node_at[along_y, column], grid.ys[along_y], 1) for column in (left, right)),
        )
        for on_edge, places, axis in edges:
            for index in (1 + np.flatnonzero(on_edge[1:-1] >= 0)).tolist():
                nodes.append(on_edge[[index, 0, -1]])
                openings.append(_opening(places[index] - places[0], places[-1] - places[0], axis))
    stiffness = tolerances.JOINT_STIFFNESS * tolerances.POINT_JOINT_LENGTH
    springs = stiffness * np.repeat((1.0, tolerances.JOINT_RADIUS**2), 3)
    opening = np.reshape(openings, (-1, 6, 18))
    return np.array(nodes, np.intp).reshape(-1, 3), opening.swapaxes(1, 2) @ (springs[:, None] * opening)


def _opening(distance: float, length: float, axis: int) -> Array:
    """From the motions of a node and of the two ends of an edge, to how far the node leaves the edge.

    The edge stays straight in the shell's plane, and bends out of it as a parabola with its ends' turning.
    """
    share = distance / length
    opening = np.kron((1.0, share - 1.0, -share), np.eye(6))
    turning, sign = (3, 1.0) if axis else (4, -1.0)
    bulge = sign * distance * (1 - share) / 2
    opening[2, 6 + turning], opening[2, 12 + turning] = -bulge, bulge
    return np.asarray(opening)
