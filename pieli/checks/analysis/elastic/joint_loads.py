"""What a line joint adds to the sections of a wall that cross it, beyond the sums of nodal forces.

Those sums have the joint's load on the lines of the grid, where it really lies between them. They also lack
the shear in the concrete that a rigid offset stands for: the floor over a lintel, or the corner of two walls.

    slab ━━━━━━━┿━━━━━━  the joint, with its flow of force
         offset ┊        its shear is the flow times its depth
    wall ┌──────┼──────
         │      │ section
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from pieli.checks.analysis.elastic.mesh import Indices, ShellMesh
from pieli.checks.analysis.elastic.shell import FX, FY, FZ, MZ
from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import Joint
from pieli.model.actions import Array


class JointLoad(NamedTuple):
    """For the cells of a wall that lie along a joint: those by six by cases, as `WallCuts` has its forces."""

    cells: tuple[Indices, Indices]
    """Their rows and columns."""
    near: Array
    """On the left or lower side of each."""
    far: Array


def joint_load(solution: Solution, joint: Joint, mesh: ShellMesh, first_order: bool) -> JointLoad | None:
    """`mesh` is that of a wall. The joint is upright on it or bears along it, or else it adds nothing."""
    wall, is_upright = mesh.body, joint.role == "side"
    along, across, turn = (FY, FX, 1) if is_upright else (FX, FY, -1)
    lines, other_lines = (mesh.ys, mesh.xs) if is_upright else (mesh.xs, mesh.ys)
    start, end = sorted(wall.to_local(np.array((joint.start, joint.end)))[:, along].tolist())
    middles = (lines[1:] + lines[:-1]) / 2
    beside = np.flatnonzero((start < middles) & (middles < end))
    if not len(beside):
        return None
    lines, middles = lines[beside[0] : beside[-1] + 2], middles[beside]
    points, forces = solution.spread_forces(joint, first_order)
    forces = wall.axes[:2] @ forces[:, :3] * (1 if joint.second is wall else -1)
    found = mesh.locate(points)
    on_wall = wall.to_local(found.points)
    nearest = abs(on_wall[:, along] - middles[:, None]).argmin(axis=1)
    others = (mesh.columns if is_upright else mesh.rows)[found.elements[nearest]]
    arms = on_wall[nearest, across] - (other_lines[others] + other_lines[others + 1]) / 2

    # For each line or cell, these have the share of each point's force that lies beyond it, or its lever.
    levers = np.maximum(on_wall[:, along] - lines[:, None], 0.0)
    lumped = -np.diff(levers, axis=0) / np.diff(lines)[:, None]
    whole = np.ones(len(points))
    beyond = make_interp_spline([start, *middles, end], [whole, *lumped, 0 * whole], k=1)
    sections = lines.clip(start, end)
    at_start, at_end = _corner_zones(solution, joint) if is_upright else (0.0, 0.0)
    shares, shifts = _evened(beyond, sections, start + at_start, end - at_end)

    couples = (wall.to_local(points) - on_wall)[:, across, None] * forces[:, along]
    pairs = _as_pairs_of_forces(couples, on_wall[:, along].reshape(joint.pieces, -1))
    moments = beyond(sections) @ couples - levers @ pairs - shifts @ forces[:, across]
    sides = np.zeros((2, len(middles), 6, forces.shape[-1]))
    for side, own in zip(sides, (slice(-1), slice(1, None)), strict=True):
        side[:, :FZ] = np.tensordot(shares[own] - lumped, forces, 1)
        side[:, MZ] = turn * (arms[:, None] * side[:, along] + moments[own])
        side[:, across] += lumped @ pairs
    return JointLoad((beside, others) if is_upright else (others, beside), *sides)


def _as_pairs_of_forces(couples: Array, stations: Array) -> Array:
    """The forces, square to the joint, by which each piece puts the couple of its offset on the wall.

    `couples` are points by cases, and `stations` are pieces by their points.
    """
    arms = stations - stations.mean(axis=1, keepdims=True)
    inertias = np.maximum((arms**2).sum(axis=1, keepdims=True), 1.0)
    of_pieces = couples.reshape(*arms.shape, -1).sum(axis=1, keepdims=True)
    return np.asarray((arms / inertias)[..., None] * of_pieces).reshape(couples.shape)


def _corner_zones(solution: Solution, joint: Joint) -> tuple[float, float]:
    """The lengths, at the foot and the top of an upright joint, in which its flow is not its own.

    Where both walls have a bearing at the corner, its force enters either and passes to the other at once.
    That peak grows with each finer mesh, and the concrete that takes it belongs to both.
    """
    zone = min(tolerances.CORNER_ZONE, joint.length / 4)
    at_foot = all(_reach(solution.bearings_of(wall), joint.start) for wall in joint.nodes)
    at_top = all(_reach(solution.borne_by(wall), joint.end) for wall in joint.nodes)
    return zone * at_foot, zone * at_top


def _reach(bearings: Iterable[Joint], corner: Array) -> bool:
    for joint in (joint for joint in bearings if joint.length):
        run = joint.end - joint.start
        nearest = joint.start + run * np.clip((corner - joint.start) @ run / (run @ run), 0.0, 1.0)
        if np.linalg.norm(nearest - corner) <= tolerances.CORNER_ZONE:
            return True
    return False


def _evened(beyond: BSpline, sections: Array, low: float, high: float) -> tuple[Array, Array]:
    """The shares beyond each section, if the flow outside `low` and `high` is the mean of that between.

    With them comes what this adds to their levers about the section.
    """
    inner = sections.clip(low, high)
    mean, reach = (beyond(low) - beyond(high)) / (high - low), (inner - sections)[:, None]
    area = beyond.antiderivative()
    shifts = reach * beyond(inner) + reach**2 / 2 * mean - (area(inner) - area(sections))
    return beyond(inner) + reach * mean, shifts
