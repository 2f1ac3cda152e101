"""Floors and beams that sag too far to be what will be built: a support or a stiffness is missing.

In a linear model such a floor hangs on whatever is near, and racks sound walls with forces that they will
never have. So it keeps its stiffness, but hands its load down as it does in statics.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np
import shapely

from pieli.checks.analysis.elastic.mesh import Meshes
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import ABOUT_LINE, Joint
from pieli.checks.idealisation.bodies import is_open_frame
from pieli.checks.idealisation.contacts import BeamNode, Node, SlabNode
from pieli.model.actions import Array
from pieli.model.structure import Column, Wall


def sagging(
    meshes: Meshes, released: Mapping[Joint, frozenset[int]], rises: Array, known: Collection[Node]
) -> list[Node]:
    """The next to be found. `rises` are those of the mesh's nodes under the permanent load.

    Open frames come first, with what they carry, since the model has no true shape for them. Then come slabs,
    and last beams, which may only have followed those. One that bends a designed member keeps its load.
    """
    bearings: dict[Node, list[Joint]] = defaultdict(list)
    for joint in (joint for joint in released if joint.role == "bearing"):
        bearings[joint.first.node].append(joint)
    fixed = (joint for joint, ways in released.items() if ABOUT_LINE not in ways)
    bending = {node for joint in fixed if any(map(_is_designed, joint.nodes)) for node in joint.nodes}
    new = {body: nodes for body, nodes in meshes.nodes.items() if body.node not in known}
    spanning = [
        body for body in new if isinstance(body.node, SlabNode | BeamNode) and body.node not in bending
    ]
    framed = [body.node for body in new if is_open_frame(body.node)]
    framed += [body.node for body in spanning if any(map(is_open_frame, body.node.bearers()))]
    found = [
        body.node
        for body in spanning
        if _sags(meshes.points[new[body]], rises[new[body]], bearings[body.node])
    ]
    return framed or [node for node in found if isinstance(node, SlabNode)] or found


def _sags(points: Array, rises: Array, bearings: Sequence[Joint]) -> bool:
    """On a designed member only the spans count: an overhang levers on its supports, however it sags."""
    if np.ptp(rises) <= tolerances.GREATEST_SAG:
        return False
    if any(_is_designed(joint.nodes[-1]) for joint in bearings):
        ends = shapely.MultiPoint([end[:2] for joint in bearings for end in (joint.start, joint.end)])
        spans = ends.convex_hull.buffer(tolerances.BRIDGED_GAP)
        rises = rises[shapely.intersects_xy(spans, points[:, 0], points[:, 1])]
    return bool(rises.size and np.ptp(rises) > tolerances.GREATEST_SAG)


def _is_designed(node: Node) -> bool:
    member = node.member
    return isinstance(member, Wall | Column) and not (member.out_of_scope or member.blocked)
