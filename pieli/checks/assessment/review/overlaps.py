"""Members of one kind that take up the same space."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.members.registry import KINDS
from pieli.model.geometry import area_of
from pieli.model.structure import Finding, Member, Structure, Wall
from pieli.text.messages import say

_LEAST_SHARE = 0.2
"""Of the smaller member's volume. Less is an ordinary joint."""


def overlapping_members(structure: Structure) -> Iterator[Finding]:
    message = say("Two members take up the same space, so their weight counts twice: trim or delete one.")
    level_slabs = [slab for slab in structure.slabs if slab.gradient == (0.0, 0.0) and slab.use != "stair"]
    for members in (*(kind.members(structure) for kind in KINDS.values()), level_slabs):
        solid = [
            member for member in members if member.carries and member.plan and member.top > member.bottom
        ]
        for first, second in _overlaps(solid):
            detail = f"{first.name} / {second.name} ({first.storey})"
            yield Finding(
                "overlapping-members", "warning", message, (first.global_id, second.global_id), (detail,)
            )


def _overlaps(members: Sequence[Member]) -> Iterator[tuple[Member, Member]]:
    if len(members) < 2:
        return
    plans = shapely.make_valid(np.array([area_of(member.plan) for member in members], dtype=object))
    bottoms, tops = np.array([(member.bottom, member.top) for member in members]).T
    volumes = shapely.area(plans) * (tops - bottoms)
    first, second = shapely.STRtree(plans).query(plans)
    heights = np.minimum(tops[first], tops[second]) - np.maximum(bottoms[first], bottoms[second])
    least = _LEAST_SHARE * np.minimum(volumes[first], volumes[second])
    boxes = shapely.bounds(plans)
    sides = np.minimum(boxes[first, 2:], boxes[second, 2:]) - np.maximum(boxes[first, :2], boxes[second, :2])
    for pair in np.flatnonzero((first < second) & (sides.prod(axis=1) * heights > least)):
        one, other = members[first[pair]], members[second[pair]]
        shared = shapely.intersection(plans[first[pair]], plans[second[pair]])
        if shared.area * heights[pair] > least[pair] and _faces_overlap(one, other, shared):
            yield one, other


def _faces_overlap(one: Member, other: Member, shared: BaseGeometry) -> bool:
    """Whether they overlap in elevation too. Walls may meet at a corner, or one fill another's opening."""
    if not (isinstance(one, Wall) and isinstance(other, Wall)):
        return True
    along = [one.runs[0].to_local(x, y, 0.0)[0] for x, y in shapely.get_coordinates(shared).tolist()]
    if max(along) - min(along) <= 1.5 * max(one.thickness, other.thickness):
        return False
    if len(one.runs) > 1 or len(other.runs) > 1:
        return True
    face = shapely.make_valid(area_of(one.face))
    moved = shapely.transform(
        area_of(other.face),
        lambda points: np.array([one.runs[0].to_local(*other.runs[0].to_world(x, y))[:2] for x, y in points]),
    )
    return bool(
        shapely.intersection(face, shapely.make_valid(moved)).area > _LEAST_SHARE * min(face.area, moved.area)
    )
