"""The rectangle of a pier that its cage stands in."""

from pieli.checks.members.wall.recesses import END_ZONE
from pieli.checks.members.wall.room import Interval, Room, longest, within
from pieli.model.errors import NotCheckedError
from pieli.model.forces import WallPart
from pieli.text.messages import say

_BESIDE = 20.0


def solid_strip(wall: Room, own: Room, part: WallPart) -> tuple[float, float, float]:
    """The widest strip that no hole, recess, step or bend in plan cuts, and a height that is on it.

    An end that slopes, or of which a step takes most, shortens the strip instead, by up to its width.
    """
    x0, y0, x1, y1 = part.bounds
    solid = _between(wall, (x0, x1), y0, y1)
    kept = (solid[1] - solid[0]) / (x1 - x0) if solid else 0.0
    if kept < 0.5 or (kept < 0.99 and own.slopes(100.0)):
        inset, most = min(_BESIDE, (x1 - x0) / 4), min(x1 - x0, (y1 - y0) / 2)
        sides = [found for x in (x0 + inset, x1 - inset) if (found := own.upright(x))]
        y0 = min(max([y0, *(stretches[0][0] for stretches in sides)]), y0 + most)
        y1 = max(min([y1, *(stretches[-1][1] for stretches in sides)]), y1 - most)
        solid = _between(wall, (x0, x1), y0, y1)
    if solid is None:
        raise NotCheckedError(say("A hole or recess cuts across the whole pier, so no bar can pass."))
    return *solid, (y0 + y1) / 2


def _between(wall: Room, xs: Interval, y0: float, y1: float) -> Interval | None:
    side = max((y1 - y0) / 2 - END_ZONE, (y1 - y0) / 4, 0.0)
    return longest(within(wall.level((y0 + y1) / 2, side), *xs))
