"""Which ends of walls stand against a wall or column that can carry a lintel in place of a narrow pier."""

from collections import defaultdict
from collections.abc import Sequence

from pieli.checks.idealisation.contacts.column import segment_of
from pieli.checks.idealisation.contacts.plan import AxisSegment, meeting, near_pairs
from pieli.checks.idealisation.contacts.wall import segments_of
from pieli.checks.idealisation.split import Nibs, nib_width
from pieli.checks.idealisation.tolerances import BACKING_FOOT_SLACK, TOUCHING_GAP
from pieli.model.structure import Column, Wall


def backed_ends(walls: Sequence[Wall], columns: Sequence[Column]) -> dict[str, Nibs]:
    """By key, for the walls that have an opening near an end."""
    ends = [(wall, x) for wall in walls for x in (0.0, wall.length) if _is_open_near(wall, x)]
    if not ends:
        return {}
    others: list[tuple[Wall | Column, AxisSegment]] = [
        (column, segment_of(column)) for column in columns if column.carries
    ]
    others += [(wall, s) for wall in walls if wall.carries for s in segments_of(wall, 0.0, wall.length)]
    tips = []
    for wall, x in ends:
        reach = min(nib_width(wall.thickness), wall.length)
        tips.append(segments_of(wall, *((x - reach, x) if x else (0.0, reach)))[-1 if x else 0])
    boxes = [
        tip.bounds(wall.bottom, wall.top, TOUCHING_GAP) for tip, (wall, _) in zip(tips, ends, strict=True)
    ]
    found: dict[str, list[tuple[float, float, float]]] = defaultdict(list)
    for i, j in near_pairs(boxes, [segment.bounds(member.bottom, member.top) for member, segment in others]):
        (wall, x), (other, segment) = ends[i], others[j]
        is_column = isinstance(other, Column)
        met = meeting(tips[i], segment.turned_like(tips[i]) if is_column else segment, TOUCHING_GAP)
        if met is None or other is wall or not met.x0 - TOUCHING_GAP <= x <= met.x1 + TOUCHING_GAP:
            continue
        if isinstance(other, Column) or not (met.parallel or _is_open_near(other, met.at)):
            found[wall.key].append(
                (x, other.bottom - wall.bottom - BACKING_FOOT_SLACK, other.top - wall.bottom)
            )
    return {key: tuple(nibs) for key, nibs in found.items()}


def _is_open_near(wall: Wall, x: float) -> bool:
    reach = nib_width(wall.thickness)
    return any(min(ring)[0] - reach < x < max(ring)[0] + reach for ring in wall.openings)
