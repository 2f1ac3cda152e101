"""The collapse load of a wall in its own plane, by rigid-plastic elements and the cone solver Clarabel.

Each cell of a grid is four triangles of constant stress, and bars are smeared over the cells that they cross.
Such elements err on the strong side, so a factor under one shows a mechanism.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import clarabel
import numpy as np
import shapely
from scipy import sparse

CONCRETE, STEEL = 17.0, 435.0
"""Design strengths of C30/37 and B500."""
_TENSION = 0.2
"""Of the concrete: about a quarter of its plain design strength, which keeps the cover from falling off."""
_BOND = 20
"""Diameters, over which a bar's end takes up its full force."""
_STEP, _EDGE = 250.0, 90.0
"""Cells are smaller at the edges, so that their middles are where the bars lie."""
_ALONG = np.array([[1, 0, 0], [0.5, 0.5, 0.5], [0, 1, 0], [0.5, 0.5, -0.5]])
"""The stresses from a unit stress at 0°, 45°, 90° and 135°."""


class Stretch(NamedTuple):
    x0: float
    x1: float
    y: float


class Wall(NamedTuple):
    face: shapely.Geometry
    thickness: float
    recesses: list
    """Each area, and its depth."""
    bars: list
    """Each `BarSet`, and the y of its origin."""
    supports: list[Stretch]
    """They take compression alone."""
    floors: list[float]
    """The y of each level that is braced. The longest support is too."""
    loads: list[tuple[Stretch, float]]
    """Downwards per length, on the first concrete at or under a level."""


def collapse_factor(wall):
    """On the loads."""
    grid = _Grid(wall)
    stress, (bars, strengths) = grid.equilibrium(), grid.bars()
    pushes, braces, load = grid.reactions()
    forces = sparse.hstack([stress, stress @ bars, pushes, braces, load]).tocsr()
    forces = forces[np.flatnonzero(abs(stress).sum(axis=1))] / (_STEP * wall.thickness)
    count, first, unknowns = stress.shape[1] // 3, stress.shape[1], sparse.eye(forces.shape[1], format="csr")
    steel = unknowns[first : first + len(strengths)]
    pressed = unknowns[first + len(strengths) :][: pushes.shape[1]]
    circles = [
        sparse.kron(sparse.eye(count), [[sign / 2, sign / 2, 0], [-0.5, 0.5, 0], [0, 0, -1]])
        @ unknowns[:first]
        for sign in (1, -1)
    ]
    limits = np.concatenate(
        [
            np.zeros(forces.shape[0]),
            *(strengths, strengths, np.zeros(pressed.shape[0])),
            *(np.tile([strength, 0, 0], count) for strength in (_TENSION, CONCRETE)),
        ]
    )
    cones = [
        clarabel.ZeroConeT(forces.shape[0]),
        clarabel.NonnegativeConeT(2 * len(strengths) + pressed.shape[0]),
        *[clarabel.SecondOrderConeT(3)] * (2 * count),
    ]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.tol_gap_abs, settings.tol_gap_rel, settings.tol_feas = False, 1e-3, 1e-3, 1e-5
    rows = sparse.vstack([forces, steel, -steel, -pressed, *circles]).tocsc()
    least = -unknowns[-1].toarray().ravel()
    solver = clarabel.DefaultSolver(sparse.csc_matrix(unknowns.shape), least, rows, limits, cones, settings)
    solution = solver.solve()
    if "Solved" not in str(solution.status):
        raise ArithmeticError(f"The solver stopped: {solution.status}")
    return solution.x[-1]


def _lines(edges, end):
    fixed = [0.0]
    for edge in sorted(edges):
        if fixed[-1] + 15 < edge < end - 15:
            fixed.append(edge)
    lines = [0.0]
    for a, b in pairwise([*fixed, end]):
        if b - a > 3 * _EDGE:
            lines += list(np.linspace(a + _EDGE, b - _EDGE, math.ceil((b - a - 2 * _EDGE) / _STEP) + 1))
        elif b - a > 120:
            lines.append((a + b) / 2)
        lines.append(b)
    return np.array(lines)


class _Grid:
    def __init__(self, wall):
        self.wall = wall
        rings = shapely.get_rings(shapely.get_parts([wall.face, *(area for area, _ in wall.recesses)]))
        sides = [side for ring in rings for side in pairwise(ring.coords)]
        ends = [x for stretch in (*wall.supports, *(where for where, _ in wall.loads)) for x in stretch[:2]]
        self.xs = xs = _lines([a[0] for a, b in sides if a[0] == b[0]] + ends, wall.face.bounds[2])
        self.ys = ys = _lines([a[1] for a, b in sides if a[1] == b[1]] + wall.floors, wall.face.bounds[3])
        boxes = shapely.box(xs[:-1, None], ys[:-1], xs[1:, None], ys[1:])
        self.filled = shapely.area(shapely.intersection(boxes, wall.face)) / shapely.area(boxes)
        cut = sum(depth * shapely.area(shapely.intersection(boxes, area)) for area, depth in wall.recesses)
        thickness = wall.thickness * self.filled - cut / shapely.area(boxes)
        i, j = np.nonzero(thickness > 0.15 * wall.thickness)
        self.thickness, self.volumes = thickness[i, j], (thickness * shapely.area(boxes))[i, j]
        self.cells = np.full(boxes.shape, -1)
        self.cells[i, j] = range(len(i))
        nodes = np.arange(len(xs) * len(ys)).reshape(len(xs), -1)
        self.nodes, corners = nodes, [nodes[i, j], nodes[i + 1, j], nodes[i + 1, j + 1], nodes[i, j + 1]]
        middles = np.c_[xs[i] + xs[i + 1], ys[j] + ys[j + 1]] / 2
        self.points = np.r_[[(x, y) for x in xs for y in ys], middles]
        centres = nodes.size + np.arange(len(i))
        self.triangles = np.concatenate([np.c_[corners[k - 1], corners[k], centres] for k in range(4)])

    def equilibrium(self):
        """The forces on the nodes, from the three stresses of each triangle."""
        x, y = self.points[self.triangles].transpose(2, 0, 1)
        half = np.tile(self.thickness, 4)[:, None] / 2
        by_x = (half * (np.roll(y, -1, 1) - np.roll(y, -2, 1))).ravel()
        by_y = (half * (np.roll(x, -2, 1) - np.roll(x, -1, 1))).ravel()
        rows, columns = 2 * self.triangles.ravel(), np.arange(len(x)).repeat(3) * 3
        places = np.r_[rows, rows, rows + 1, rows + 1], np.r_[columns, columns + 2, columns + 1, columns + 2]
        shape = 2 * len(self.points), 3 * len(x)
        return sparse.csr_array((np.r_[by_x, by_y, by_y, by_x], places), shape=shape)

    def bars(self):
        """The stresses from each direction of steel in each triangle, and the most that it takes."""
        sums = np.zeros((len(self.volumes), 4))
        for bar, base in self.wall.bars:
            for points, direction, weights in _pieces(bar):
                x, y = (points + bar.offsets()[:, None, :2] + (0, base)).transpose(2, 0, 1)
                i, j = self.xs.searchsorted(x) - 1, self.ys.searchsorted(y) - 1
                inside = (i >= 0) & (i < len(self.xs) - 1) & (j >= 0) & (j < len(self.ys) - 1)
                cells, weights = self.cells[i[inside], j[inside]], np.broadcast_to(weights, x.shape)[inside]
                np.add.at(sums[:, direction], cells[cells >= 0], weights[cells >= 0])
        strengths = np.tile(sums / self.volumes[:, None], (4, 1))
        triangles, directions = np.nonzero(strengths > 1e-3)
        places = (3 * triangles[:, None] + np.arange(3)).ravel(), np.arange(len(triangles)).repeat(3)
        shape = 3 * len(strengths), len(triangles)
        return sparse.csr_array((_ALONG[directions].ravel(), places), shape=shape), strengths[
            triangles, directions
        ]

    def reactions(self):
        """As columns: what each supported node pushes up with, what each brace gives, and the loads."""
        wall, size, unit = self.wall, 2 * len(self.points), _STEP * self.wall.thickness
        seats = [
            self._nodes_on(support)
            for support in sorted(wall.supports, key=lambda support: support.x1 - support.x0)
        ]
        pushes = -unit * sparse.eye(size, format="csc")[:, 2 * np.unique(np.concatenate(seats)) + 1]
        used, braces = np.unique(self.triangles), np.zeros((size, len(wall.floors) + 1))
        levels = [used[abs(self.points[used, 1] - (y - 75)) < 90] for y in wall.floors]
        for column, nodes in enumerate([*levels, seats[-1]]):
            braces[2 * nodes, column] = unit / max(len(nodes), 1)
        load = np.zeros((size, 1))
        for (x0, x1, y), per_length in wall.loads:
            for i, length in enumerate(np.minimum(x1, self.xs[1:]) - np.maximum(x0, self.xs[:-1])):
                whole = np.flatnonzero((self.filled[i] > 0.9) & (self.cells[i] >= 0) & (self.ys[1:] < y + 16))
                if length > 0 and len(whole):
                    load[2 * self.nodes[i : i + 2, whole[-1] + 1] + 1] += per_length * length / 2
        return pushes, sparse.csc_matrix(braces), sparse.csc_matrix(load)

    def _nodes_on(self, support):
        middles, j = (self.xs[1:] + self.xs[:-1]) / 2, abs(self.ys[:-1] - support.y).argmin()
        i = np.flatnonzero((support.x0 < middles) & (middles < support.x1) & (self.cells[:, j] >= 0))
        return np.unique(self.nodes[np.r_[i, i + 1], j])


def _pieces(bars):
    """Of each leg in elevation: points on it, its direction, and the force times the length at each."""
    corners, reached = np.array(bars.points_mm)[:, :2], 0.0
    lengths = np.hypot(*np.diff(corners, axis=0).T)
    for start, step, length in zip(corners, np.diff(corners, axis=0), lengths, strict=False):
        if length >= 30:
            count = math.ceil(length / 20)
            shares = (np.arange(count) + 0.5) / count
            to_end = np.minimum(reached + shares * length, lengths.sum() - reached - shares * length)
            at_end = {"A": 0.0, "C": 0.0, "B": 0.7, "D": 0.7}.get(bars.shape, 1.0)
            anchored = np.clip(to_end / (_BOND * bars.diameter_mm), at_end, 1.0)
            force = STEEL * math.pi * bars.diameter_mm**2 / 4
            direction = round(math.degrees(math.atan2(step[1], step[0])) / 45) % 4
            yield start + shares[:, None] * step, direction, anchored * force * length / count
        reached += length
