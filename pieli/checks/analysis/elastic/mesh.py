"""Each body meshed alone, and the way from any point to the elements that stand for it.

A shell is a grid of rectangles. A cell that its outline cuts keeps the share of the stiffness that it has of
the area, so that no outline can make a sliver or fail to mesh.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from msgspec import Struct
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.elastic.bar import bar_stiffness
from pieli.checks.analysis.elastic.grid import (
    along_walls,
    bar_stations,
    column_heads,
    slab_lines,
    wall_lines,
)
from pieli.checks.analysis.elastic.refinement import Refinement, grid_of, ties_of
from pieli.checks.analysis.elastic.shell import isotropic, one_way, shell_stiffness
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import AnalyticalModel, Bar, Body, Joint, Shell
from pieli.checks.idealisation.bodies import POISSON
from pieli.checks.idealisation.contacts import Node, WallNode
from pieli.model.actions import Array

Indices = NDArray[np.intp]
_ROUNDING = 0.01
"""mm. What reaches no further than this into a cell does so only by rounding."""


class Located(Struct, frozen=True, eq=False):
    """For each of some points, the nearest point of a mesh."""

    elements: Indices
    weights: Array
    """Of the element's nodes."""
    points: Array


class Mesh:
    """That of a rigid block, which is one node. Shells and bars have elements in place of it."""

    def __init__(self, body: Body) -> None:
        self.body = body
        self.points = body.origin[None]
        self.elements: Indices = np.zeros((1, 1), dtype=np.intp)
        """The nodes of each, numbered within this mesh."""

    def locate(self, points: Array) -> Located:
        count = len(points)
        return Located(np.zeros(count, dtype=np.intp), np.ones((count, 1)), self.points.repeat(count, axis=0))

    def stiffness(self) -> Array:
        """Of each element, in the body's axes."""
        return np.zeros((1, 6, 6))

    def springs(self) -> list[tuple[Indices, Array]]:
        """All that joins its nodes, in groups: the nodes of each, and its stiffness."""
        return [(self.elements, self.stiffness())]

    def fixed_end_moments(self, forces: Array) -> Array:
        """Elements by nodes by three by cases: what goes with the total force that is spread on each."""
        return np.zeros((*self.elements.shape, *forces.shape[1:]))


class BarMesh(Mesh):
    body: Bar

    def __init__(self, bar: Bar, stations: Array) -> None:
        self.body, self.stations = bar, stations
        self.points = bar.to_world(stations[:, None])
        self.elements = np.arange(len(stations) - 1)[:, None] + np.arange(2)

    def locate(self, points: Array) -> Located:
        elements, shares = _interval(self.stations, self.body.to_local(points)[:, 0])
        weights = np.column_stack((1 - shares, shares))
        return Located(
            elements, weights, np.einsum("pn,pnx->px", weights, self.points[self.elements[elements]])
        )

    def stiffness(self) -> Array:
        lengths, section = np.diff(self.stations), self.body.rigidities
        rigidities = (getattr(section, name) for name in section.__struct_fields__)
        return bar_stiffness(lengths, *(np.full(len(lengths), value) for value in rigidities))

    def fixed_end_moments(self, forces: Array) -> Array:
        arms = np.outer(np.diff(self.stations), (1 / 12, -1 / 12))[..., None]
        moments = super().fixed_end_moments(forces)
        moments[:, :, 1] = -arms * forces[:, None, 2]
        moments[:, :, 2] = arms * forces[:, None, 1]
        return moments


class ShellMesh(Mesh):
    body: Shell

    def __init__(
        self,
        shell: Shell,
        xs: Array,
        ys: Array,
        heads: Iterable[Array] = (),
        fine: Sequence[Refinement] = (),
    ) -> None:
        """`heads` are the bounds of the columns that are fixed under it, over which it does not bend.

        The cells that `fine` names are divided.
        """
        self._grid = xs, ys, cells, cell_at = grid_of(xs, ys, fine)
        self.body, self.xs, self.ys, self._heads = shell, xs, ys, heads
        columns, rows, rights, tops = cells.T
        bounds = np.column_stack((xs[columns], ys[rows], xs[rights], ys[tops]))
        centres, areas = _covered(bounds, shell.shape)
        sizes = bounds[:, 2:] - bounds[:, :2]
        solid = (areas > _ROUNDING * sizes.sum(axis=1)) | (areas == areas.max())
        self.rows, self.columns, self.bounds, self.sizes = (
            values[solid] for values in (rows, columns, bounds, sizes)
        )
        self.centres, self.areas = centres[solid], areas[solid]
        """Of the concrete in each cell."""
        self._element_at = np.where(solid, solid.cumsum() - 1, -1)[cell_at]
        self._cells = cells[solid]
        corners = self._cells[:, [1, 1, 3, 3]] * len(xs) + self._cells[:, [0, 2, 2, 0]]
        used, numbers = np.unique(corners, return_inverse=True)
        self.elements = numbers.reshape(corners.shape)
        self.points = shell.to_world(np.column_stack((xs[used % len(xs)], ys[used // len(xs)])))
        self._node_at = np.full((len(ys), len(xs)), -1)
        self._node_at.flat[used] = np.arange(len(used))
        self._pieces: dict[BaseGeometry, tuple[Array, Array]] = {}

    def springs(self) -> list[tuple[Indices, Array]]:
        return [*super().springs(), ties_of(self._grid, self._cells, self._node_at)]

    def pieces(self, area: BaseGeometry) -> tuple[Array, Array]:
        """The centre and the size of each cell's part of an area within the shell."""
        if area is self.body.shape:
            return self.centres, self.areas
        if area not in self._pieces:  # A floor's load comes again with its lean along each axis.
            x0, y0, x1, y1 = area.bounds
            near = (self.bounds[:, :2] < (x1, y1)).all(axis=1) & (self.bounds[:, 2:] > (x0, y0)).all(axis=1)
            centres, areas = _covered(self.bounds[near], area)
            self._pieces[area] = centres[areas > 0], areas[areas > 0]
        return self._pieces[area]

    def locate(self, points: Array) -> Located:
        local = self.body.to_local(points)[:, :2]
        elements = self._element_at[_interval(self.ys, local[:, 1])[0], _interval(self.xs, local[:, 0])[0]]
        if (lost := elements < 0).any():
            there = local[lost, None]
            gaps = np.maximum(np.maximum(self.bounds[:, :2] - there, there - self.bounds[:, 2:]), 0.0)
            elements[lost] = np.hypot(gaps[..., 0], gaps[..., 1]).round(1).argmin(axis=1)
        corners, sizes = self.bounds[elements, :2], self.sizes[elements]
        shares = ((local - corners) / sizes).clip(0.0, 1.0)
        xi, eta = shares.T
        weights = np.column_stack(((1 - xi) * (1 - eta), xi * (1 - eta), xi * eta, (1 - xi) * eta))
        return Located(elements, weights, self.body.to_world(corners + shares * sizes))

    def stiffness(self) -> Array:
        shell = self.body
        in_lintel, in_head = np.zeros((2, len(self.areas)), dtype=bool)
        x, y = (self.bounds[:, :2] + self.sizes / 2).T
        for lintel in shell.lintels:
            in_lintel |= (lintel.x0 < x) & (x < lintel.x1) & (lintel.y0 < y)
        for x0, y0, x1, y1 in self._heads:
            in_head |= (x0 < x) & (x < x1) & (y0 < y) & (y < y1)
        stiffness = np.empty((len(x), 24, 24))
        for cells, membrane_share, bending_share in (
            (~in_lintel & ~in_head, shell.membrane_share, shell.bending_share),
            (in_lintel, shell.lintel_share, shell.bending_share),
            (in_head, shell.membrane_share, tolerances.HEAD_STIFFENING * shell.bending_share),
        ):
            if cells.any():
                section = isotropic(shell.modulus, POISSON, shell.thickness, membrane_share, bending_share)
                section = one_way(section, 0, tolerances.ONE_WAY_SHARE) if shell.spans_along_x else section
                stiffness[cells] = shell_stiffness(self.sizes[cells, 0], self.sizes[cells, 1], section)
        stiffness *= np.maximum(self.areas / self.sizes.prod(axis=1), tolerances.LEAST_CELL_FILL)[
            :, None, None
        ]
        return stiffness

    def fixed_end_moments(self, forces: Array) -> Array:
        moments = super().fixed_end_moments(forces)
        normal = forces[:, None, 2] / 24
        moments[:, :, 0] = np.outer(self.sizes[:, 1], (1, 1, -1, -1))[..., None] * normal
        moments[:, :, 1] = np.outer(self.sizes[:, 0], (-1, 1, 1, -1))[..., None] * normal
        return moments


class Meshes:
    """Those of one building, with its nodes numbered through."""

    def __init__(self, meshes: Sequence[Mesh]) -> None:
        self.of = {mesh.body: mesh for mesh in meshes}
        ends = np.cumsum([len(mesh.points) for mesh in meshes]).tolist()
        self.nodes = {
            mesh.body: slice(end - len(mesh.points), end) for mesh, end in zip(meshes, ends, strict=True)
        }
        self.points = np.concatenate([mesh.points for mesh in meshes])

    def body_at(self, node: int) -> Body:
        return next(body for body, nodes in self.nodes.items() if nodes.start <= node < nodes.stop)


def least_unknowns(model: AnalyticalModel) -> int:
    """A quick lower bound, by which a model that is far too large is refused before it is meshed."""
    return 6 * round(sum(body.shape.area / body.cell**2 for body in model.bodies if isinstance(body, Shell)))


def mesh_of(model: AnalyticalModel) -> Meshes:
    joints: dict[Node, list[Joint]] = defaultdict(list)
    for joint in model.joints:
        for node in dict.fromkeys(joint.nodes):
            joints[node].append(joint)
    shells: dict[Node, list[Shell]] = defaultdict(list)
    for body in model.bodies:
        if isinstance(body, Shell):
            shells[body.node].append(body)
    grids: dict[Node, tuple[Array, Array]] = {
        node: wall_lines(node, runs, joints[node])
        for node, runs in shells.items()
        if isinstance(node, WallNode)
    }

    def mesh(body: Body) -> Mesh:
        if isinstance(body, Shell) and body.node in grids:
            return ShellMesh(body, *grids[body.node])
        if isinstance(body, Shell):
            heads = column_heads(body, joints[body.node])
            return ShellMesh(
                body,
                *slab_lines(body, joints[body.node], heads),
                heads,
                along_walls(body, joints[body.node]),
            )
        return BarMesh(body, bar_stations(body, joints[body.node])) if isinstance(body, Bar) else Mesh(body)

    return Meshes([mesh(body) for body in model.bodies])


def _interval(lines: Array, values: Array) -> tuple[Indices, Array]:
    """The nearest interval to each value, and how far along it the value is."""
    index = (np.searchsorted(lines, values - _ROUNDING) - 1).clip(0, len(lines) - 2)
    return index, ((values - lines[index]) / (lines[index + 1] - lines[index])).clip(0.0, 1.0)


def _covered(bounds: Array, shape: BaseGeometry) -> tuple[Array, Array]:
    """The centre and the area of a shape's part of each rectangle."""
    cells = shapely.box(bounds[:, 0], bounds[:, 1], bounds[:, 2], bounds[:, 3])
    shapely.prepare(shape)
    whole = shapely.covers(shape, cells)
    centres, areas = (bounds[:, :2] + bounds[:, 2:]) / 2, (bounds[:, 2:] - bounds[:, :2]).prod(axis=1) * whole
    cut = np.flatnonzero(~whole)
    cut = cut[shapely.intersects(shape, cells[cut])]
    parts = shapely.intersection(shape, cells[cut])
    areas[cut] = shapely.area(parts)
    centres[cut[areas[cut] > 0]] = shapely.get_coordinates(shapely.centroid(parts[areas[cut] > 0]))
    return centres, areas
