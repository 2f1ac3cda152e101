"""Which ends of walls stand against a wall or column that can carry a lintel in place of a narrow pier."""

from collections import defaultdict
from collections.abc import Sequence

from pieli.checks.analysis.statics.column import stick_of
from pieli.checks.analysis.statics.plan import AxisSegment, meeting, near_pairs
from pieli.checks.analysis.statics.wall import sticks_of
from pieli.checks.idealisation.split import Nibs, nib_width
from pieli.model.structure import Column, Wall

_JOINT = 10.0
_SLACK = 500.0


def backed_ends(walls: Sequence[Wall], columns: Sequence[Column]) -> dict[str, Nibs]:
    """By key, for the walls that have an opening near an end."""
    ends = [(wall, x) for wall in walls for x in (0.0, wall.length) if _is_open_near(wall, x)]
    if not ends:
        return {}
    others: list[tuple[Wall | Column, AxisSegment]] = [
        (each, stick_of(each)) for each in columns if each.carries
    ]
    others += [(each, s) for each in walls if each.carries for s in sticks_of(each, 0.0, each.length)]
    tips = []
    for wall, x in ends:
        reach = min(nib_width(wall.thickness), wall.length)
        tips.append(sticks_of(wall, *((x - reach, x) if x else (0.0, reach)))[-1 if x else 0])
    boxes = [tip.bounds(wall.bottom, wall.top, _JOINT) for tip, (wall, _) in zip(tips, ends, strict=True)]
    found: dict[str, list[tuple[float, float, float]]] = defaultdict(list)
    for i, j in near_pairs(boxes, [stick.bounds(each.bottom, each.top) for each, stick in others]):
        (wall, x), (other, stick) = ends[i], others[j]
        is_column = isinstance(other, Column)
        met = meeting(tips[i], stick.turned_like(tips[i]) if is_column else stick, _JOINT)
        if met is None or other is wall or not met.x0 - _JOINT <= x <= met.x1 + _JOINT:
            continue
        if isinstance(other, Column) or not (met.parallel or _is_open_near(other, met.at)):
            found[wall.key].append((x, other.bottom - wall.bottom - _SLACK, other.top - wall.bottom))
    return {key: tuple(each) for key, each in found.items()}


def _is_open_near(wall: Wall, x: float) -> bool:
    reach = nib_width(wall.thickness)
    return any(min(ring)[0] - reach < x < max(ring)[0] + reach for ring in wall.openings)
