"""A raft as a plate on the ground's springs, or on piles.

Points are in the footing's x and z. A node settles, and turns about x and about z. Sagging is positive.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely
from msgspec.structs import replace
from scipy import sparse
from scipy.sparse.linalg import splu
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.bedding import overlaps
from pieli.checks.analysis.elastic.grid import raft_lines
from pieli.checks.analysis.elastic.mesh import ShellMesh
from pieli.checks.analysis.elastic.shell import isotropic, plate_stiffness
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.bodies import POISSON, raft_shell
from pieli.checks.idealisation.contacts import BaseNode
from pieli.checks.idealisation.grillage import in_axes_of
from pieli.checks.idealisation.piles import axial_stiffness
from pieli.checks.idealisation.subgrade import subgrade_modulus
from pieli.geometry.plans import chords
from pieli.model.actions import Array
from pieli.model.geometry import area_of
from pieli.model.settings import Settings
from pieli.model.structure import Footing

_SLACK = 1e-6
"""The stiffness of ground that has been left, as a share of its own. It keeps the equations solvable."""
_ROUNDS = 15
_SETTLED = 0.003
"""Of the load: what may still be wrong in the springs when the search for the lifted ones ends."""


class Plate:
    """`footprints` are the bounds of what stands on it, which the mesh follows."""

    def __init__(self, raft: Footing, modulus: float, settings: Settings, footprints: Array) -> None:
        self.raft, self.plan = raft, shapely.set_precision(in_axes_of(raft, area_of(raft.plan)), 0.1)
        self.cell = max(raft.height, float(np.sqrt(self.plan.area / tolerances.RAFT_CELLS)))
        shell = raft_shell(BaseNode(raft, settings), raft, modulus)
        shell = replace(shell, origin=np.zeros(3), axes=np.eye(3), shape=self.plan)
        self.mesh = ShellMesh(shell, *raft_lines(shell, footprints, self.cell))
        self._section = isotropic(modulus, POISSON, raft.height, 1.0, shell.bending_share)
        self._subgrade = 1e-3 * subgrade_modulus(settings)
        self._unknowns = (3 * self.mesh.elements[:, :, None] + np.arange(3)).reshape(-1, 12)
        self.fill = self.mesh.areas / self.mesh.sizes.prod(axis=1)
        """The share of each cell that is concrete."""

    @property
    def stiffness_radius(self) -> float:
        return float((self._section.bending[0, 0] / self._subgrade) ** 0.25)

    def to_edges(self, axis: int) -> Array:
        """From each cell's centre to the edge along an axis: backwards and forwards, by cells."""
        centres, found = self.mesh.centres, np.zeros((2, len(self.fill)))
        lines, line_of = np.unique(centres[:, 1 - axis].round(1), return_inverse=True)
        for number, line in enumerate(chords(self.plan, axis, lines)):
            for low, high in line:
                own = (line_of == number) & (low <= centres[:, axis]) & (centres[:, axis] <= high)
                found[:, own] = centres[own, axis] - low, high - centres[own, axis]
        return found

    @cached_property
    def _elements(self) -> Array:
        return plate_stiffness(self.mesh.sizes[:, 0], self.mesh.sizes[:, 1], self._section)

    def _by_cell(self, rows: Array) -> sparse.csr_array:
        """What gives a value in each cell, from its factors on that cell's twelve unknowns."""
        cells = np.arange(len(rows)).repeat(12)
        shape = len(rows), 3 * len(self.mesh.points)
        return sparse.csr_array((rows.ravel(), (cells, self._unknowns.ravel())), shape=shape)

    @cached_property
    def _settlement(self) -> sparse.csr_array:
        """Of each cell."""
        return self._by_cell(np.tile((0.25, 0.0, 0.0), (len(self.fill), 4)))

    def _at(self, points: Array, unknown: int = 0) -> sparse.csr_array:
        """What gives one of the three motions at each point."""
        found = self.mesh.locate(np.column_stack([points, np.zeros(len(points))]))
        places = np.arange(len(points)).repeat(4), 3 * self.mesh.elements[found.elements].ravel() + unknown
        return sparse.csr_array(
            (found.weights.ravel(), places), shape=(len(points), 3 * len(self.mesh.points))
        )

    @cached_property
    def pile_places(self) -> Array:
        return np.reshape([self.raft.run.to_local(*pile.at, 0.0)[::2] for pile in self.raft.piles], (-1, 2))

    @cached_property
    def on_piles(self) -> sparse.csr_array:
        """What gives the force on each pile."""
        springs = np.array([axial_stiffness(pile) for pile in self.raft.piles])
        return sparse.csr_array(self._at(self.pile_places).multiply(springs[:, None]))

    @cached_property
    def springs(self) -> Array:
        """On each unknown."""
        return np.asarray(
            self.mesh.areas @ self._settlement * self._subgrade * (_SLACK if self.raft.piles else 1.0)
        )

    @cached_property
    def _stiffness(self) -> sparse.csc_matrix:
        values = self._elements * np.maximum(self.fill, tolerances.LEAST_CELL_FILL)[:, None, None]
        rows, columns = np.broadcast_arrays(self._unknowns[:, :, None], self._unknowns[:, None])
        plate = sparse.csc_matrix((values.ravel(), (rows.ravel(), columns.ravel())))
        return plate + self._at(self.pile_places).T @ self.on_piles if self.raft.piles else plate

    def solved(self, loads: Array, springs: Array | None = None) -> Array:
        matrix = sparse.csc_matrix(
            self._stiffness + sparse.diags(self.springs if springs is None else springs)
        )
        options = {"SymmetricMode": True}
        return np.asarray(splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options=options).solve(loads))

    def lifted(self, loads: Array, linear: Array) -> Array:
        """The motion under one set of loads on ground that takes no tension, from its linear motion."""
        motion, pressing = linear, np.ones(len(linear), dtype=bool)
        for _ in range(_ROUNDS):
            wrong = (motion > 0) != pressing
            if self.springs[wrong] @ np.abs(motion[wrong]) <= _SETTLED * np.abs(loads[::3]).sum():
                break
            pressing = motion > 0
            motion = self.solved(loads, self.springs * np.where(pressing, 1.0, _SLACK))
        return motion

    def pressed_by(self, area: BaseGeometry) -> Array:
        """The loads on the unknowns from a unit pressure."""
        centres, areas = self.mesh.pieces(area)
        return np.asarray(areas @ self._at(centres))

    def loaded_by(self, centres: Array, sizes: Array, forces: Array) -> Array:
        """Unknowns by cases, from a force and two moments by rectangles by cases."""
        spreads = [centre + self._spread(size) for centre, size in zip(centres, sizes, strict=True)]
        points, counts = np.vstack(spreads), np.array([len(spread) for spread in spreads])
        axial, along, across = (forces / counts[:, None]).repeat(counts, axis=1)
        # What stands off the edge acts on the edge, with the moment of that move.
        x, z = (points - self.mesh.locate(np.column_stack([points, np.zeros(len(points))])).points[:, :2]).T
        turning = self._at(points, 1).T @ (across + z[:, None] * axial) - self._at(points, 2).T @ (
            along + x[:, None] * axial
        )
        return np.asarray(self._at(points).T @ axial + turning)

    def _spread(self, size: Array) -> Array:
        """Points that stand for a rectangle about the origin, at least two to a cell each way."""
        counts = np.ceil(2 * size / self.cell).clip(2, None).astype(int)
        xs, zs = (
            side * ((np.arange(count) + 0.5) / count - 0.5) for side, count in zip(size, counts, strict=True)
        )
        return np.stack(np.meshgrid(xs, zs), axis=-1).reshape(-1, 2)

    def averaging(
        self, axis: int, width: float, counted: Array | None = None, *, is_whole: bool = False
    ) -> sparse.csr_array:
        """What gives each cell the mean over a width along an axis, of the cells that are `counted`.

        A width that `is_whole` moves in from the outermost edges, and is not cut off there.
        """
        mesh, edges = self.mesh, (self.mesh.xs, self.mesh.ys)[axis]
        middles = (edges[:-1] + edges[1:]) / 2
        margin = is_whole * min(width, edges[-1] - edges[0]) / 2
        middles = middles.clip(edges[0] + margin, edges[-1] - margin)
        along = sparse.csr_array(overlaps(middles[:, None] + np.array((-width, width)) / 2, edges))
        pair = (sparse.eye(len(mesh.ys) - 1), along) if axis == 0 else (along, sparse.eye(len(mesh.xs) - 1))
        cells = mesh.rows * (len(mesh.xs) - 1) + mesh.columns
        weights = sparse.csr_array(sparse.kron(*pair))[cells][:, cells]
        weights = sparse.csr_array(weights.multiply(mesh.areas * (1.0 if counted is None else counted)))
        return sparse.csr_array(weights.multiply(1 / np.maximum(weights.sum(axis=1), 1e-9)[:, None]))

    def _on_edge(self, corners: Sequence[int], unknown: int, axis: int) -> sparse.csr_array:
        """The force of each cell on two of its corners, per width. It so is in equilibrium with the loads."""
        rows = self._elements[:, [3 * corner + unknown for corner in corners]].sum(axis=1)
        return self._by_cell(rows / self.mesh.sizes[:, 1 - axis, None])

    def moments(self, axis: int) -> tuple[sparse.csr_array, sparse.csr_array]:
        """What gives the moment for the bars along an axis, at the two ends of each cell."""
        if axis:
            return self._on_edge((0, 1), 1, 1), -self._on_edge((2, 3), 1, 1)
        return -self._on_edge((0, 3), 2, 0), self._on_edge((1, 2), 2, 0)

    def shear(self, axis: int) -> sparse.csr_array:
        return self._on_edge((2, 3) if axis else (1, 2), 0, axis)

    def twist(self) -> sparse.csr_array:
        rows, (a, b) = np.zeros((len(self.fill), 4, 3)), self.mesh.sizes.T
        rows[:, :, 1], rows[:, :, 2] = np.outer(0.5 / a, (1, -1, -1, 1)), np.outer(0.5 / b, (-1, -1, 1, 1))
        return self._by_cell(self._section.bending[2, 2] * rows.reshape(-1, 12))

    def pressure(self) -> sparse.csr_array:
        """Negative where the plate has lifted."""
        return self._settlement * (0.0 if self.raft.piles else self._subgrade)
