"""Where the lines of a shell's grid, and the nodes of a bar, lie."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.elastic.refinement import Refinement
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import Bar, Joint, Shell
from pieli.checks.idealisation.contacts import ColumnNode, WallNode
from pieli.checks.idealisation.grading import lintel_lines, steps_inside
from pieli.checks.idealisation.spacing import lines_through, spaced
from pieli.model.actions import Array


def wall_lines(wall: WallNode, shells: Sequence[Shell], joints: Sequence[Joint]) -> tuple[Array, Array]:
    """Through the edges of its openings and parts, and the levels of its loads. Its runs share them."""
    box, shell = wall.piece.box, shells[0]
    edges_x, edges_y = _straight_edges(shapely.geometrycollections([shell.shape for shell in shells]))
    piers = [portion.box for portion in wall.piece.portions if portion.upright]
    xs = [*(x for pier in piers for x in (pier.x0, pier.x1)), *edges_x]
    ys = [*(y for lintel in shell.lintels for y in (lintel.y0, lintel.y1)), *edges_y]
    if wall.is_designed:
        levels = (joint.start[2] - wall.datum for joint in joints if joint.role != "side")
        inside = tolerances.RUNS_PAST_FLOOR
        ys += [wall.clear_top - wall.datum, *(y for y in levels if box.y0 + inside < y < box.y1 - inside)]
        xs += lintel_lines(shell)
        ys += [box.y0 + share * box.height for box in shell.lintels for share in tolerances.LINTEL_LINES]
        # A narrow pier that is one cell wide cannot follow what its corner and its lintel do to it.
        xs += [(pier.x0 + pier.x1) / 2 for pier in piers if shell.lintels and pier.width < 2 * shell.cell]
        xs += [x for support in wall.supports for x in (support.x0, support.x1)]
        for x, y in brackets_on(wall, joints):
            xs, ys = [*xs, x], [*ys, y]
    least = tolerances.LEAST_WALL_CELL if wall.is_designed else tolerances.LEAST_SLAB_CELL / 2
    bounds = shapely.bounds([shell.shape for shell in shells])
    ends_x = np.unique(bounds[:, ::2].round(3)).tolist()
    ends_y = [bounds[:, 1].min(), bounds[:, 3].max()]
    near_xs, near_ys = _near_corners(wall, joints, ends_y[0])
    sizes = tolerances.LEAST_GRADED_CELL, shell.cell
    return (
        lines_through(spaced(ends_x, xs, least), near_xs, *sizes),
        lines_through(spaced(ends_y, ys, least), near_ys, *sizes),
    )


def _near_corners(wall: WallNode, joints: Sequence[Joint], foot: float) -> tuple[list[float], list[float]]:
    """The x beside its cast corners, and the y near the floors and sills, where their flow of force turns."""
    box, steps = wall.piece.box, tolerances.END_STEPS
    corners = [min(max(x, box.x0), box.x1) for x, _ in _middles(wall, filter(_is_corner, joints))]
    if not (corners and wall.is_designed):
        return [], []
    sills = [opening.y0 for opening in wall.openings if opening.y0 > foot + steps[-1]]
    return (
        [x + side * step for step in steps for x in corners for side in (-1, 1)],
        [
            *steps_inside(foot, wall.clear_top - wall.datum),
            *(y + side * steps[0] for y in sills for side in (-1, 1)),
        ],
    )


def brackets_on(wall: WallNode, joints: Iterable[Joint]) -> list[tuple[float, float]]:
    """The x and y of the middle of each joint that fixes a wall to this one over under half of its height.

    One that another continues upward or downward is part of a longer corner.
    """
    corners = list(filter(_is_corner, joints))

    def is_continued(joint: Joint) -> bool:
        gaps = (gap for other in corners for gap in (other.start - joint.end, other.end - joint.start))
        return any(np.linalg.norm(gap) <= tolerances.JUNCTION_SIZE for gap in gaps)

    short = (joint for joint in corners if joint.length < (wall.top - wall.bottom) / 2)
    return _middles(wall, (joint for joint in short if not is_continued(joint)))


def _is_corner(joint: Joint) -> bool:
    return joint.role == "side" and not joint.released


def _middles(wall: WallNode, joints: Iterable[Joint]) -> list[tuple[float, float]]:
    found = []
    for joint in joints:
        own = joint.first if joint.first.node is wall else joint.second
        assert own is not None
        x, y, _ = own.to_local((joint.start + joint.end) / 2).tolist()
        found.append((x, y))
    return found


def column_heads(shell: Shell, joints: Sequence[Joint]) -> Array:
    """Rows of x0, y0, x1 and y1: a slab over each column that is fixed to it, as a rectangle of its grid."""
    heads = []
    for joint in joints:
        column = joint.second.node if joint.second else None
        if joint.first is shell and isinstance(column, ColumnNode) and not joint.released:
            turn = column.segments[0].axes() @ shell.axes[:2, :2].T
            size = np.sqrt(np.square((column.member.width, column.member.depth)) @ turn**2)
            centre = shell.to_local((joint.start + joint.end) / 2)[:2]
            heads.append((*(centre - size / 2), *(centre + size / 2)))
    return np.reshape(heads, (-1, 4))


def slab_lines(shell: Shell, joints: Sequence[Joint], heads: Array) -> tuple[Array, Array]:
    """Round the heads of its columns first, then through other points and along its supports and edges."""
    bearings = sorted(
        (joint for joint in joints if joint.role == "bearing"),
        key=lambda joint: (joint.length > 0, -round(joint.length)),
    )
    xs, ys = [], []
    for joint in bearings:
        (x0, y0, _), (x1, y1, _) = shell.to_local(np.array((joint.start, joint.end))).tolist()
        xs += [(x0 + x1) / 2] * (abs(x1 - x0) < tolerances.LEAST_SLAB_CELL)
        ys += [(y0 + y1) / 2] * (abs(y1 - y0) < tolerances.LEAST_SLAB_CELL)
    edges_x, edges_y = _straight_edges(shell.shape)
    x0, y0, x1, y1 = shell.shape.bounds
    faces_x = spaced([x0, x1], heads[:, ::2].ravel().tolist(), tolerances.LEAST_HEAD_CELL)
    faces_y = spaced([y0, y1], heads[:, 1::2].ravel().tolist(), tolerances.LEAST_HEAD_CELL)
    return (
        lines_through(faces_x, [*xs, *edges_x], tolerances.LEAST_SLAB_CELL, shell.cell),
        lines_through(faces_y, [*ys, *edges_y], tolerances.LEAST_SLAB_CELL, shell.cell),
    )


def along_walls(shell: Shell, joints: Sequence[Joint]) -> list[Refinement]:
    """The bands of a slab where its walls' joints have short pieces.

    Along a wall they are divided as its joint is, and across it on the slab's edges and close to the joint.
    """
    bands, edges, step = [], _straight_edges(shell.shape), tolerances.END_STEPS[0]
    for joint in (joint for joint in joints if shell in (joint.first, joint.second) and joint.breaks):
        places = shell.to_local(joint.break_points)[:, :2]
        is_short = np.diff(joint.piece_ends) * joint.length < tolerances.END_STEPS[-1] + 1
        pieces = shapely.MultiLineString([places[at : at + 2] for at in np.flatnonzero(is_short)])
        lines = places.T.tolist()
        across = 1 - int(abs(places[-1] - places[0]).round().argmax())
        lines[across] = [*edges[across], *(places[:, across].mean() + side * step for side in (0, -1, 1))]
        bands.append(Refinement(pieces.buffer(tolerances.FINE_CELL / 2, cap_style="flat"), *lines))
    return bands


def bar_stations(bar: Bar, joints: Sequence[Joint]) -> Array:
    """At its joints and between their graded pieces, and under the floor that holds a column."""
    wanted = [bar.node.clear_top - bar.node.bottom] if isinstance(bar.node, ColumnNode) else []
    wanted += [float(bar.to_local((joint.start + joint.end) / 2)[0]) for joint in joints if joint.pieces == 1]
    wanted += [x for joint in joints if joint.breaks for x in bar.to_local(joint.break_points)[:, 0].tolist()]
    return lines_through([0.0, bar.length], wanted, tolerances.LEAST_BAR_LENGTH, bar.cell)


def raft_lines(shell: Shell, loads: Array, cell: float) -> tuple[Array, Array]:
    """Along its edges, and then the faces of what stands on it: rows of x0, y0, x1 and y1."""
    edges, bounds = _straight_edges(shell.shape), shell.shape.bounds
    xs, ys = (
        lines_through([*bounds[axis::2]], [*edges[axis], *loads[:, axis::2].ravel().tolist()], cell / 2, cell)
        for axis in (0, 1)
    )
    return xs, ys


def _straight_edges(shape: BaseGeometry) -> tuple[list[float], list[float]]:
    """The x of the edges that run along y, and the y of those along x, the longest first."""
    corners, ring = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(shape)), return_index=True)
    within = np.diff(ring) == 0
    starts, runs = corners[:-1][within], abs(np.diff(corners, axis=0)[within])
    order = np.lexsort((*starts.round().T, -runs.max(axis=1).round()))
    starts, runs = starts[order], runs[order]
    long = runs.max(axis=1) >= tolerances.LEAST_WALL_CELL
    return starts[long & (runs[:, 0] < 1), 0].tolist(), starts[long & (runs[:, 1] < 1), 1].tolist()
