"""Which walls need their torsion for equilibrium. In any other it may be left out (EN 1992-1-1 6.3.1)."""

import math

import numpy as np
import shapely

from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import ABOUT_LINE, Joint
from pieli.checks.idealisation.contacts import SlabNode, WallNode
from pieli.checks.idealisation.contacts.restraint import edges_held
from pieli.model.actions import Array
from pieli.model.forces import WallPart


def needs_torsion(wall: WallNode, solution: Solution) -> bool:
    """Whether a member hangs on it or no floor holds it, in this storey or the next one of the same wall.

    The moment need not enter over a span to twist it, so all the parts of such a wall keep their torsion.
    """
    joined = (node for joint in solution.joints_of(wall) for node in joint.nodes)
    storeys = {node for node in joined if isinstance(node, WallNode) and node.member is wall.member}
    return any(
        not _is_held(storey)
        or any(not _passes_to_piers(joint, storey, solution) for joint in _fixed_on(storey, solution))
        for storey in storeys
    )


def has_own_floor(wall: WallNode) -> bool:
    """Whether a floor holds its top, and it does not buckle as one with another wall."""
    is_alone = not wall.stacked and wall.free_height <= wall.top - wall.bottom + tolerances.RUNS_PAST_FLOOR
    return wall.held and is_alone


def moments_on_sill(wall: WallNode, solution: Solution, sill: WallPart) -> Array | None:
    """Members by cases: the moment per length, about the wall's line, of those that are fixed to a sill."""
    x0, y0, x1, y1 = sill.bounds
    moments = []
    for joint in _fixed_on(wall, solution):
        assert joint.second is not None
        ends = joint.second.to_local(np.array((joint.start, joint.end)))
        (x, y, _), member = ends.mean(axis=0), joint.first.node
        seat = min(y, member.bottom - wall.datum)
        if (
            ends[:, 0].min() < x1
            and ends[:, 0].max() > x0
            and y0 - wall.tolerance <= seat <= y1 + wall.tolerance
        ):
            forces = solution.joint_forces([joint], joint.second.to_world(np.array((x, y))))
            moments.append(joint.second.axes[0] @ forces[3:] / (np.ptp(ends[:, 0]) + sill.thickness))
    return np.array(moments) if moments else None


def _is_held(wall: WallNode) -> bool:
    piers = (portion for portion in wall.piece.portions if portion.upright)
    return has_own_floor(wall) and all(edges_held(wall, pier)[1] for pier in piers)


def _passes_to_piers(joint: Joint, wall: WallNode, solution: Solution) -> bool:
    """A floor that spans between supports can pass its moment to the piers that it lies on.

    They are designed for all of it, with that over the lintels beside them.
    """
    floor = joint.first.node
    if not isinstance(floor, SlabNode):
        return False
    assert joint.second is not None
    ends = [end[:2] for own in solution.bearings_of(floor) for end in (own.start, own.end)]
    between = shapely.MultiPoint(ends).convex_hull.intersection(floor.shape)
    xs = joint.second.to_local(np.array((joint.start, joint.end)))[:, 0]
    piers = (portion.box for portion in wall.piece.portions if portion.upright)
    is_on_pier = any(
        min(xs.max(), pier.x1) - max(xs.min(), pier.x0) > tolerances.BRIDGED_GAP for pier in piers
    )
    return is_on_pier and bool(between.area > tolerances.SPANNING_SHARE * floor.shape.area)


def _fixed_on(wall: WallNode, solution: Solution) -> list[Joint]:
    """The joints of other members that cannot stand on a hinge, or that pass a moment about its line."""
    return [
        joint
        for joint in solution.borne_by(wall)
        if joint.first.node.member is not wall.member
        and (joint in solution.needed or _holds_about_line(joint, solution.released[joint]))
    ]


def _holds_about_line(joint: Joint, released: frozenset[int]) -> bool:
    assert joint.second is not None
    along = np.abs(joint.axes @ joint.second.axes[0]) > math.sin(math.radians(tolerances.IN_LINE_TURN))
    return any(ABOUT_LINE + axis not in released for axis in np.flatnonzero(along).tolist())
