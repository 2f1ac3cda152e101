"""Supports where the settings say that a floor or a wall holds a member sideways."""

from collections.abc import Iterator

import numpy as np

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import ACROSS, ALONG, Joint, level_axes
from pieli.checks.idealisation.bearings import Bodies, nearest_body
from pieli.checks.idealisation.contacts import AxisSegment, UprightNode, WallNode
from pieli.checks.idealisation.springs import pieces_of
from pieli.model.actions import Array


def stated_props(node: UprightNode, bodies: Bodies) -> Iterator[Joint]:
    """A wall is held across its thickness alone, so that it still takes its share of the bracing."""
    is_wall = isinstance(node, WallNode)
    for segment in node.segments if node.is_said_held else ():
        xs = (segment.x0, segment.x1) if is_wall else (segment.x1 / 2,) * 2
        start, end = (np.array((*segment.point(x), node.top)) for x in xs)
        yield _prop(node, bodies, segment, (start, end), [ACROSS] if is_wall else [ALONG, ACROSS])
    for x in node.said_held_at if isinstance(node, WallNode) else ():
        segment = next((segment for segment in node.segments if x <= segment.x1), node.segments[-1])
        start, end = (np.array((*segment.point(x), level)) for level in (node.bottom, node.top))
        yield _prop(node, bodies, segment, (start, end), [ACROSS])


def _prop(
    node: UprightNode, bodies: Bodies, segment: AxisSegment, ends: tuple[Array, Array], ways: list[int]
) -> Joint:
    start, end = ends
    body, length = nearest_body(bodies[node], (start + end) / 2), float(np.linalg.norm(end - start))
    stiffness = np.zeros(6)
    stiffness[ways] = tolerances.JOINT_STIFFNESS * max(length, tolerances.POINT_JOINT_LENGTH)
    return Joint(
        role="prop",
        first=body,
        second=None,
        start=start,
        end=end,
        axes=level_axes(segment.direction),
        pieces=pieces_of(length, body),
        stiffness=stiffness,
    )
