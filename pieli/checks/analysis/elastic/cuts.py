"""Section forces, as sums of the elements' nodal forces. Such sums balance, and do not grow with the mesh."""

import numpy as np

from pieli.checks.analysis.elastic.grid import brackets_on
from pieli.checks.analysis.elastic.joint_loads import joint_load
from pieli.checks.analysis.elastic.mesh import BarMesh, ShellMesh
from pieli.checks.analysis.elastic.shell import FX, FY, FZ, MX, MY, MZ
from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.idealisation.contacts import BeamNode, ColumnNode, WallNode
from pieli.model.actions import Array


class WallCuts:
    """The forces on the sides of each cell of one storey of a wall, in the wall's own axes.

    Each array is rows by columns by six by cases, about the middle of that side. On a level side they are
    what is above puts on what is below, and on an upright one what is to the right puts on the left.
    """

    def __init__(self, solution: Solution, wall: WallNode, first_order: bool = False) -> None:
        meshes = [solution.meshes.of[body] for body in solution.bodies[wall]]
        assert isinstance(meshes[0], ShellMesh)
        self.xs, self.ys = meshes[0].xs, meshes[0].ys
        self.widths, self.heights = np.diff(self.xs), np.diff(self.ys)
        self.x, self.y = self.xs[:-1] + self.widths / 2, self.ys[:-1] + self.heights / 2
        corners = np.zeros((len(self.y), len(self.x), 4, 6, len(solution.cases)))
        for mesh in meshes:
            assert isinstance(mesh, ShellMesh)
            corners[mesh.rows, mesh.columns] += solution.edge_forces(mesh.body, first_order)
        lower_left, lower_right, upper_right, upper_left = np.moveaxis(corners, 2, 0)
        half_width, half_height = self.widths[:, None] / 2, self.heights[:, None, None] / 2
        self.bottom = -_level_side(lower_left, lower_right, half_width)
        self.top = _level_side(upper_left, upper_right, half_width)
        self.left = -_upright_side(lower_left, upper_left, half_height)
        self.right = _upright_side(lower_right, upper_right, half_height)
        self.twisting = _twisting(corners, self.widths, self.heights)
        """Rows by columns by cases: the twisting moment on a unit of length."""
        self.brackets = brackets_on(wall, solution.joints_of(wall))
        for mesh in meshes:
            assert isinstance(mesh, ShellMesh)
            self._add_joints(solution, mesh, first_order)

    def _add_joints(self, solution: Solution, mesh: ShellMesh, first_order: bool) -> None:
        for joint in solution.joints_of(mesh.body.node):
            is_upright = joint.role == "side" and mesh.body in (joint.first, joint.second)
            is_borne = joint.role == "bearing" and joint.second is mesh.body
            crosses_cells = joint.pieces > 1 and (is_upright or is_borne)
            if crosses_cells and (load := joint_load(solution, joint, mesh, first_order)):
                near, far = (self.bottom, self.top) if is_upright else (self.left, self.right)
                near[load.cells] += load.near
                far[load.cells] += load.far

    def line_at(self, y: float) -> int:
        return int(abs(self.ys - y).argmin())

    def columns_in(self, x0: float, x1: float) -> slice:
        return _between(self.x, x0, x1)

    def level(self, cells: Array, columns: slice, about: float) -> Array:
        """Six by cases: the resultant over some columns of one row of `bottom` or `top`."""
        forces, arms = cells[columns], self.x[columns] - about
        total: Array = forces.sum(axis=0)
        total[MZ] += arms @ forces[:, FY]
        total[MY] -= arms @ forces[:, FZ]
        return total

    def upright(self, x0: float, x1: float, y0: float, y1: float) -> tuple[Array, Array]:
        """The x of the sections through a rectangle, and on each six by cases about its mid-height."""
        rows, columns = _between(self.y, y0, y1), self.columns_in(x0, x1)
        last = columns.stop - 1
        sides = np.concatenate((self.left[rows, columns], self.right[rows, last : last + 1]), axis=1)
        arms = self.y[rows] - (y0 + y1) / 2
        totals = sides.sum(axis=0)
        totals[:, MZ] -= np.tensordot(arms, sides[:, :, FX], 1)
        totals[:, MX] += np.tensordot(arms, sides[:, :, FZ], 1)
        return self.xs[columns.start : columns.stop + 1], totals


def column_cuts(solution: Solution, column: ColumnNode, first_order: bool = False) -> tuple[Array, Array]:
    """The heights of sections up to the floor that holds it, and on each six by cases, in world axes.

    They are what is above puts on what is below, just inside both ends of each element.
    """
    (bar,) = solution.bodies[column]
    mesh = solution.meshes.of[bar]
    assert isinstance(mesh, BarMesh)
    count = max(int(abs(mesh.stations - (_head_of(solution, column) - column.bottom)).argmin()), 1)
    forces = solution.edge_forces(bar, first_order)[:count] * np.array((-1.0, 1.0))[:, None, None]
    heights = mesh.stations[mesh.elements[:count]].ravel()
    return heights, np.kron(np.eye(2), bar.axes.T) @ forces.reshape(2 * count, 6, -1)


def _head_of(solution: Solution, column: ColumnNode) -> float:
    """Under its floor, or at the axis of a beam that is fixed to it there: above that it is all joint."""
    beams = [
        float(joint.start[2])
        for joint in solution.borne_by(column)
        if isinstance(joint.first.node, BeamNode)
        and joint.first.node.top > column.clear_top - column.tolerance
        and not solution.released[joint]
    ]
    return min([column.clear_top, *beams])


def bulge(heights: Array, moments: Array) -> Array:
    """How far a moment departs from the straight line between its ends, at the height where that is most.

    `moments` are heights by anything by cases.
    """
    shares = ((heights - heights[0]) / (heights[-1] - heights[0]))[:, None, None]
    departures = moments - moments[0] - shares * (moments[-1] - moments[0])
    worst = abs(departures).sum(axis=2).round(-1).argmax(axis=0)
    return np.asarray(departures[worst, np.arange(moments.shape[1])])


def _between(middles: Array, low: float, high: float) -> slice:
    """The cells whose middles lie in a range, or else the nearest one."""
    start, stop = np.searchsorted(middles, (low, high)).tolist()
    nearest = int(abs(middles - (low + high) / 2).argmin())
    return slice(start, stop) if start < stop else slice(nearest, nearest + 1)


def _twisting(corners: Array, widths: Array, heights: Array) -> Array:
    """From the work that a cell's nodal forces do in the unit twist w = x·y about its middle."""
    x = (widths[:, None] * (-0.5, 0.5, 0.5, -0.5))[None, :, :, None]
    y = (heights[:, None] * (-0.5, -0.5, 0.5, 0.5))[:, None, :, None]
    work = corners[:, :, :, FZ] * x * y + corners[:, :, :, MX] * x - corners[:, :, :, MY] * y
    return np.asarray(work.sum(axis=2) / (2 * np.outer(heights, widths)[..., None]))


def _level_side(left: Array, right: Array, half: Array) -> Array:
    total: Array = left + right
    total[:, :, MZ] += half * (right - left)[:, :, FY]
    total[:, :, MY] -= half * (right - left)[:, :, FZ]
    return total


def _upright_side(lower: Array, upper: Array, half: Array) -> Array:
    total: Array = lower + upper
    total[:, :, MZ] -= half * (upper - lower)[:, :, FX]
    total[:, :, MX] += half * (upper - lower)[:, :, FZ]
    return total
