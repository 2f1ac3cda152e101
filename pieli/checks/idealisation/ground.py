"""The springs of the ground: under footings, under members that have none, and beside basement floors."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import ACROSS, ALONG, Bar, Body, Joint, Shell, level_axes
from pieli.checks.idealisation.bearings import (
    Bodies,
    hinge_of,
    is_point_support,
    nearest_body,
    support_line,
)
from pieli.checks.idealisation.bodies import is_concrete, main_direction
from pieli.checks.idealisation.contacts import BaseNode, LineMember, Node, SlabNode, WallNode
from pieli.checks.idealisation.contacts.plan import footprint
from pieli.checks.idealisation.fixity import Fixity, bearing_fixity
from pieli.checks.idealisation.grillage import footing_of
from pieli.checks.idealisation.piles import axial_stiffness
from pieli.checks.idealisation.springs import pieces_of
from pieli.checks.idealisation.subgrade import subgrade_modulus
from pieli.geometry.plans import chords
from pieli.model.actions import Array
from pieli.model.structure import Footing, Pile

_FIXED = Fixity(True, "cast")


def ground_joints(node: Node, bodies: Bodies, permanent_load: float) -> Iterator[Joint]:
    """`permanent_load` is all that the member carries, by which a footing that it lacks is sized."""
    area = max(permanent_load, 0.0) / tolerances.NOTIONAL_PRESSURE
    if isinstance(node, LineMember):
        yield from _without_footing(node, bodies, area)
    elif isinstance(node, SlabNode):
        return
    elif isinstance(node.member, Footing) and (node.member.piles or node.member.form == "ground_beam"):
        yield from (_on_pile(bodies[node][0], pile) for pile in node.member.piles)
    elif isinstance(body := bodies[node][0], Shell):
        yield from _under_raft(body)
    elif not any(bearer in bodies for bearer in node.bearers()):
        yield _under_footing(node, bodies[node][0], area)


def is_on_ground(bearer: Node | None, bodies: Bodies) -> bool:
    """A slab that lies on the ground is no part of the model, and stands for the ground itself."""
    return bearer is None or (bearer not in bodies and bearer.grounded)


def _without_footing(node: LineMember, bodies: Bodies, area: float) -> Iterator[Joint]:
    supported = sum(support.x1 - support.x0 for support in node.supports)
    for support in (support for support in node.supports if is_on_ground(support.bearer, bodies)):
        start, end = support_line(node, support)
        body, length = nearest_body(bodies[node], (start + end) / 2), support.x1 - support.x0
        own_area = area * length / supported
        if is_point_support(node, support) or length < tolerances.SHORTEST_LINE_JOINT:
            side = max(math.sqrt(own_area), tolerances.LEAST_NOTIONAL_WIDTH)
            size, pieces = (side, side), 1
        else:
            size = length, max(own_area / length, tolerances.LEAST_NOTIONAL_WIDTH)
            pieces = pieces_of(length, body)
        axes, fixity = level_axes(support.segment.direction), bearing_fixity(node, None)
        yield _springs(body, (start, end), axes, size, pieces, fixity, notional=True)


def _under_footing(node: Node, body: Body, area: float) -> Joint:
    """What is neither a pad nor a strip may be piles, or part of a larger base, and is not let sink."""
    member = node.member
    if isinstance(member, Footing) and member.form in ("pad", "strip") and not member.blocks:
        start, end = (np.array(member.run.to_world(x)) for x in (0.0, member.length))
        pieces = pieces_of(member.length, body) if isinstance(body, Bar) else 1
        axes, size = level_axes(member.run.direction), (member.length, member.width)
        return _springs(body, (start, end), axes, size, pieces, _FIXED, notional=False)
    plan = footprint(member.plan)
    axes, centre = level_axes(main_direction(plan)), np.array((*plan.centroid.coords[0], node.bottom))
    extent = np.maximum(np.ptp(shapely.get_coordinates(plan) @ axes[::2, :2].T, axis=0), 1.0)
    area = 0.0 if isinstance(member, Footing) and member.blocks else area
    growth = math.sqrt(max(area, plan.area, tolerances.LEAST_NOTIONAL_WIDTH**2) / extent.prod())
    length, width = (extent * growth).tolist()
    ends = centre - axes[0] * length / 2, centre + axes[0] * length / 2
    is_modelled = isinstance(node, BaseNode) and plan.area >= area
    return _springs(body, ends, axes, (length, width), 1, _FIXED, notional=not is_modelled)


def _under_raft(raft: Shell) -> Iterator[Joint]:
    """As strips side by side."""
    _, low, _, high = raft.shape.bounds
    count = math.ceil((high - low) / raft.cell - tolerances.PIECE_COUNT_SLACK)
    width, axes = (high - low) / count, level_axes(raft.axes[0, :2])
    middles = low + width * (np.arange(count) + 0.5)
    for y, line in zip(middles.tolist(), chords(raft.shape, 0, middles), strict=True):
        for x0, x1 in line:
            start, end = raft.to_world(np.array(((x0, y, -raft.thickness / 2), (x1, y, -raft.thickness / 2))))
            yield _springs(
                raft, (start, end), axes, (x1 - x0, width), pieces_of(x1 - x0, raft), _FIXED, notional=False
            )


def _on_pile(body: Body, pile: Pile) -> Joint:
    head, axial = np.array((*pile.at, body.node.bottom)), axial_stiffness(pile)
    lateral, turning = (
        tolerances.LATERAL_PILE_SHARE * axial,
        axial * (tolerances.PILE_HEAD_RADIUS * pile.size) ** 2,
    )
    return Joint(
        role="ground",
        first=body,
        second=None,
        start=head,
        end=head,
        axes=level_axes(footing_of(body.node).run.direction),
        pieces=1,
        stiffness=np.array((lateral, axial, lateral, turning, turning, turning)),
        width=pile.size,
        notional=True,
        is_pile=True,
    )


def _springs(
    body: Body,
    ends: tuple[Array, Array],
    axes: Array,
    size: tuple[float, float],
    pieces: int,
    fixity: Fixity,
    *,
    notional: bool,
) -> Joint:
    """Winkler springs under a rigid rectangle, or under each piece of a strip."""
    length, width = size
    vertical = subgrade_modulus(body.node.settings) * 1e-3 * length * width
    horizontal = tolerances.HORIZONTAL_GROUND_SHARE * vertical
    twisting, rocking = horizontal * (length**2 + width**2) / 12, vertical * length**2 / 12
    turning = (twisting, rocking) if pieces == 1 else (0.0, 0.0)
    stiffness = np.array((horizontal, vertical, horizontal, vertical * width**2 / 12, *turning))
    return Joint(
        role="ground",
        first=body,
        second=None,
        start=ends[0],
        end=ends[1],
        axes=axes,
        pieces=pieces,
        stiffness=stiffness,
        released=frozenset(() if fixity.fixed else (way for way in hinge_of(body.node) if stiffness[way])),
        construction=fixity.construction,
        needed=fixity.needed,
        width=width,
        notional=notional,
    )


def floor_props(wall: WallNode, bodies: Bodies, ground_level: float) -> Iterator[Joint]:
    """A concrete floor on the ground props the walls of its basement."""
    if ground_level - wall.bottom <= tolerances.LEAST_RETAINED_HEIGHT:
        return
    for touch in wall.touches:
        slab, (x0, x1) = touch.slab, (max(touch.x0, wall.x0), min(touch.x1, wall.x1))
        level = touch.level((x0 + x1) / 2) + slab.depth / 2
        is_beside = wall.bottom - slab.depth / 2 + 1 < level < (wall.bottom + wall.top) / 2
        is_long = x1 - x0 >= tolerances.SHORTEST_LINE_JOINT
        if is_beside and is_long and is_concrete(slab) and slab.grounded and slab.suspended.is_empty:
            start, end = (np.array((*touch.segment.point(x), max(level, wall.bottom))) for x in (x0, x1))
            body, stiffness = nearest_body(bodies[wall], (start + end) / 2), np.zeros(6)
            stiffness[ACROSS] = tolerances.FLOOR_PROP_STIFFNESS * (x1 - x0)
            yield _prop(body, (start, end), level_axes(touch.segment.direction), stiffness)


def outside_bracing(slab: SlabNode, bodies: Bodies) -> Iterator[Joint]:
    """Where something outside the model braces a floor, it is held sideways at its corners."""
    stiffness = np.zeros(6)
    stiffness[[ALONG, ACROSS]] = tolerances.JOINT_STIFFNESS * tolerances.POINT_JOINT_LENGTH
    for body in bodies[slab]:
        assert isinstance(body, Shell)
        for corner in shapely.get_coordinates(body.shape.convex_hull.simplify(tolerances.SLAB_CELL))[1:]:
            point = body.to_world(corner)
            yield _prop(body, (point, point), level_axes((1.0, 0.0)), stiffness)


def _prop(body: Body, ends: tuple[Array, Array], axes: Array, stiffness: Array) -> Joint:
    pieces = pieces_of(float(np.linalg.norm(ends[1] - ends[0])), body)
    return Joint(
        role="prop",
        first=body,
        second=None,
        start=ends[0],
        end=ends[1],
        axes=axes,
        pieces=pieces,
        stiffness=stiffness,
    )
