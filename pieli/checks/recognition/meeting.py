"""Files that are checked together but touch nowhere: separate buildings, or one building out of place."""

from collections.abc import Sequence

import numpy as np
import shapely
from msgspec.structs import replace
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from pieli.checks.recognition.outlines import plans_of
from pieli.model.structure import Column, Finding, Footing, Member, Wall
from pieli.text.messages import joined, say

_REACH = 500.0
"""mm. Members that are this near, as across a floor that is in neither file, meet."""
_STOREY = 2000.0
"""mm. What starts this far above another file's base, on no footings, is the upper part of something."""
_ADVICE = say(
    "The members of these files touch nowhere: unless they are separate buildings, export them in the same "
    "coordinates."
)


def with_files_apart(members: Sequence[Member]) -> tuple[list[Member], list[Finding]]:
    """Report files that do not meet. If one cannot be a building alone, doubt what should be carrying it."""
    groups = _groups([member for member in members if member.plan and member.carries])
    if len(groups) < 2:
        return list(members), []
    names = [joined(", ", sorted({member.file for member in group})) for group in groups]
    bases = [min(member.bottom for member in group) for group in groups]
    doubts: dict[str, str] = {}
    for index, group in enumerate(groups):
        doubt = say(
            "The members of {files} do not meet those of the other files, so a load on it may be missing.",
            files=names[index],
        )
        has_uprights = any(isinstance(member, Wall | Column) for member in group)
        has_footings = any(isinstance(member, Footing) for member in group)
        if has_footings and not has_uprights:
            doubts |= dict.fromkeys((member.key for member in group), doubt)
        for other, base in zip(groups, bases, strict=True):
            if (
                other is not group
                and not has_footings
                and (not has_uprights or bases[index] > base + _STOREY)
            ):
                doubts |= dict.fromkeys((member.key for member in other), doubt)
    examples = tuple(min(member.global_id for member in group) for group in groups)
    return [
        replace(member, doubts=(*member.doubts, doubts[member.key]))
        if member.key in doubts and isinstance(member, Wall | Column | Footing) and not member.out_of_scope
        else member
        for member in members
    ], [Finding("files-do-not-meet", "error" if doubts else "warning", _ADVICE, examples, tuple(names))]


def _groups(members: Sequence[Member]) -> list[list[Member]]:
    """The members, by the sets of files that meet."""
    names, files = np.unique([member.file for member in members], return_inverse=True)
    if len(names) < 2:
        return []
    plans = plans_of(members)
    a, b = shapely.STRtree(plans).query(plans, "dwithin", _REACH)
    bottoms, tops = np.array([(member.bottom, member.top) for member in members]).T
    meet = np.maximum(bottoms[a], bottoms[b]) < np.minimum(tops[a], tops[b]) + _REACH
    links = coo_array((meet[meet], (files[a[meet]], files[b[meet]])), shape=(len(names),) * 2)
    count, labels = connected_components(links)
    return [
        [members[index] for index in np.flatnonzero(labels[files] == label).tolist()]
        for label in range(count)
    ]
