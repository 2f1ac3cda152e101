"""Floors and beams that sag too far to be what will be built: a support or a stiffness is missing.

In a linear model such a floor hangs on whatever is near, and racks sound walls with forces that they will
never have. So it keeps its stiffness, but hands its load down as it does in statics.
"""

from collections.abc import Callable, Collection, Mapping, Sequence

import numpy as np

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import ABOUT_LINE, Body, Joint
from pieli.checks.idealisation.bodies import is_open_frame
from pieli.checks.idealisation.contacts import BeamNode, Node, SlabNode
from pieli.model.actions import Array
from pieli.model.structure import Column, Wall


def sagging(
    bodies: Mapping[Node, Sequence[Body]],
    released: Mapping[Joint, frozenset[int]],
    levels: Callable[[Body], Array],
    known: Collection[Node],
) -> list[Node]:
    """The next to be found: slabs first, as beams may only follow them. `levels` are under permanent load.

    An open frame and what bears on it count too, since the model has no true shape for it to stand by.
    One that bends a member that is designed, as a canopy or a flat slab does, always keeps its load.
    """
    fixed = (joint for joint, ways in released.items() if ABOUT_LINE not in ways)
    kept = {*known, *(node for joint in fixed if any(map(_is_designed, joint.nodes)) for node in joint.nodes)}
    frames = [node for node in bodies if is_open_frame(node)]
    framed = [
        node for node in bodies if not _is_designed(node) and not set(node.bearers()).isdisjoint(frames)
    ]
    if found := [node for node in (*frames, *framed) if node not in known and node not in kept - {*frames}]:
        return found
    found = [
        node
        for node, parts in bodies.items()
        if isinstance(node, SlabNode | BeamNode) and node not in kept
        if max(np.ptp(levels(body)) for body in parts) > tolerances.GREATEST_SAG
    ]
    return [node for node in found if isinstance(node, SlabNode)] or found


def _is_designed(node: Node) -> bool:
    member = node.member
    return isinstance(member, Wall | Column) and not (member.out_of_scope or member.blocked)
