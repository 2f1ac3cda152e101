"""The joints by which members bear on each other, from the contacts that statics uses too."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import (
    ABOUT_ACROSS,
    ABOUT_LINE,
    ABOUT_UPWARD,
    ALONG,
    Body,
    Joint,
    Shell,
    level_axes,
)
from pieli.checks.idealisation.contacts import (
    BaseNode,
    BeamNode,
    ColumnNode,
    LineMember,
    LumpNode,
    Node,
    SlabNode,
    SlabSupport,
    Support,
    WallNode,
)
from pieli.checks.idealisation.fixity import Fixity, bearing_fixity, construction_of
from pieli.checks.idealisation.springs import joint_between
from pieli.model.actions import Array

Bodies = Mapping[Node, Sequence[Body]]
_TURNS = (ABOUT_LINE, ABOUT_UPWARD, ABOUT_ACROSS)


def bearing_joints(node: Node, bodies: Bodies) -> Iterator[Joint]:
    """Those under one member, but for the ones on the ground."""
    if isinstance(node, SlabNode):
        yield from (_under_slab(node, support, bodies) for support in node.supports if support.node in bodies)
    elif isinstance(node, LineMember):
        backings = node.backings.values() if isinstance(node, WallNode) else ()
        for support in (*node.supports, *(backing.support for backing in backings)):
            if support.bearer is not None and support.bearer in bodies:
                yield _under_line_member(node, support, support.bearer, bodies)
    elif isinstance(node, BaseNode | LumpNode):
        yield from (_under_block(node, bearer, bodies) for bearer in node.bearers() if bearer in bodies)


def nearest_body(bodies: Sequence[Body], point: Array) -> Body:
    def distance(body: Body) -> float:
        x, y, z = body.to_local(point)
        return (
            float(np.hypot(body.shape.distance(shapely.Point(x, y)), z)) if isinstance(body, Shell) else 0.0
        )

    return bodies[0] if len(bodies) == 1 else min(bodies, key=distance)


def support_line(node: LineMember, support: Support) -> tuple[Array, Array]:
    """Under a wall or column, and on the axis of a beam, where its turning moves nothing sideways."""
    segment, xs = support.segment, (support.x0, support.x1)
    levels = [support.level] * 2
    for foot in node.feet:
        is_under = foot.x0 - 1 <= xs[0] and xs[1] <= foot.x1 + 1
        if isinstance(node, BeamNode) or (is_under and abs(foot.level(sum(xs) / 2) - support.level) < 1):
            levels = [
                foot.level(x) + (node.member.depth / 2 if isinstance(node, BeamNode) else 0) for x in xs
            ]
    start, end = (np.array((*segment.point(x, support.shift), z)) for x, z in zip(xs, levels, strict=True))
    return start, end


def is_point_support(node: LineMember, support: Support) -> bool:
    is_seat = isinstance(node, BeamNode) and support.x1 - support.x0 <= tolerances.LONGEST_BEAM_SEAT
    return support.crosswise or is_seat or isinstance(node, ColumnNode)


def hinge_of(node: Node) -> tuple[int, ...]:
    """The ways in which a hinge under it turns. No column spins, and no beam rolls over."""
    if isinstance(node, ColumnNode):
        return ABOUT_LINE, ABOUT_ACROSS
    is_beam = isinstance(node, BeamNode) or (isinstance(node, WallNode) and node.is_lintel)
    return (ABOUT_UPWARD, ABOUT_ACROSS) if is_beam else _TURNS


def _under_line_member(node: LineMember, support: Support, bearer: Node, bodies: Bodies) -> Joint:
    start, end = support_line(node, support)
    fixity = bearing_fixity(node, bearer)
    released = [] if fixity.fixed else [*hinge_of(node)]
    if isinstance(node, WallNode) and fixity.fixed and is_point_support(node, support):
        released = [ABOUT_UPWARD, ABOUT_ACROSS]
    if isinstance(node, BeamNode) and _slides_on(bearer) and not support.crosswise:
        released.append(ALONG)
    pair = nearest_body(bodies[node], (start + end) / 2), nearest_body(bodies[bearer], (start + end) / 2)
    axes, shortest = level_axes(support.segment.direction), _shortest_line(node, support)
    return joint_between("bearing", pair, (start, end), axes, fixity, released, shortest=shortest)


def _shortest_line(node: LineMember, support: Support) -> float:
    """A short contact is a point, unless it continues the line of another, as where two strips meet."""
    if is_point_support(node, support):
        return math.inf
    is_continued = isinstance(node, WallNode) and any(
        min(abs(other.x0 - support.x1), abs(other.x1 - support.x0)) <= tolerances.TOUCHING_GAP
        for other in node.supports
        if other.x1 - other.x0 >= tolerances.SHORTEST_LINE_JOINT and not other.crosswise
    )
    return 2 * tolerances.LEAST_GRADED_CELL if is_continued else tolerances.SHORTEST_LINE_JOINT


def _under_slab(slab: SlabNode, support: SlabSupport, bodies: Bodies) -> Joint:
    """In the slab's middle plane, where its turning moves nothing sideways."""
    bearer, axes = support.node, level_axes(support.direction)
    shift = _eccentricity(slab, support) * axes[2, :2]
    start, end = (
        np.append(point, slab.underside(point.tolist()) + slab.depth / 2)
        for point in (support.start + shift, support.end + shift)
    )
    fixity = bearing_fixity(slab, bearer)
    released = [] if fixity.fixed else [*hinge_of(bearer if isinstance(bearer, ColumnNode) else slab)]
    if _slides_on(bearer):
        fixity, released = fixity._replace(construction="stated"), [*released, ALONG]
    pair = nearest_body(bodies[slab], (start + end) / 2), nearest_body(bodies[bearer], (start + end) / 2)
    return joint_between("bearing", pair, (start, end), axes, fixity, released)


def _slides_on(bearer: Node) -> bool:
    return isinstance(bearer, WallNode) and not bearer.settings.analysis.braces


def _eccentricity(slab: SlabNode, support: SlabSupport) -> float:
    """A slab that ends on a wall presses it as a triangle, over the width that it covers."""
    if not isinstance(support.node, WallNode):
        return 0.0
    half, (dx, dy) = support.half[1], support.direction
    across, middle = np.array((dy, -dx)), (np.array(support.start) + support.end) / 2
    reach = half + slab.tolerance + tolerances.BRIDGED_GAP
    inside = [shapely.intersects_xy(slab.shape, *(middle + side * reach * across)) for side in (1, -1)]
    if inside[0] == inside[1]:
        return 0.0
    covered = shapely.LineString([middle - half * across, middle + half * across]).intersection(slab.shape)
    return (1.0 if inside[0] else -1.0) * (half - covered.length / 3)


def _under_block(node: Node, bearer: Node, bodies: Bodies) -> Joint:
    point = np.array((*bearer.nearest(node.centre()), node.bottom))
    if isinstance(bearer, BaseNode):
        point[:2] = node.centre()
    pair = bodies[node][0], nearest_body(bodies[bearer], point)
    fixity = Fixity(node.is_footing, construction_of(node, bearer))
    released = () if fixity.fixed else _TURNS
    return joint_between("bearing", pair, (point, point), level_axes((1.0, 0.0)), fixity, released)
