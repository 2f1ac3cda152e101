"""The slab that is cast on a lintel, and so bends with it."""

from typing import NamedTuple

from pieli.checks.idealisation.contacts import WallNode
from pieli.checks.idealisation.contacts.floors import covered_at
from pieli.checks.idealisation.contacts.line_member import Touch
from pieli.checks.idealisation.contacts.plan import Interval, joined
from pieli.checks.idealisation.fixity import construction_of
from pieli.checks.idealisation.tolerances import CAST_SLAB_PLAY, LEVEL_FLOOR_SLOPE


class CastSlab(NamedTuple):
    depth: float
    """Above the wall's top."""
    ends: Interval | None = None
    """The x between which it covers the wall, where the model tells."""


NO_SLAB = CastSlab(0.0)


def slab_cast_on(wall: WallNode, x0: float, x1: float, top: float) -> CastSlab:
    """The slab on the wall's top between two values of x, if that top is at this y.

    It must cover the whole thickness, so that links can stand in it. The settings overrule the model.
    """
    if top < wall.piece.top_over(x0, x1) - 1:
        return NO_SLAB
    if wall.settings.source("method.lintel_slab_depth_mm") == "settings":
        return CastSlab(wall.settings.method.lintel_slab_depth_mm)
    level = wall.datum + top
    touches = [touch for touch in wall.touches if touch.x0 < x1 and touch.x1 > x0]
    touches = [touch for touch in touches if _is_cast_on(wall, touch, level)]
    half, covered = wall.member.thickness / 2 - CAST_SLAB_PLAY, []
    for z in (-half, half):
        stretches = joined([stretch for touch in touches for stretch in covered_at(touch, z)], CAST_SLAB_PLAY)
        covered += [(start, end) for start, end in stretches if start <= x0 + 1 and x1 - 1 <= end]
    if len(covered) < 2:
        return NO_SLAB
    depth = min(min(touch.levels) + touch.slab.depth for touch in touches) - level
    starts, ends = zip(*covered, strict=True)
    return CastSlab(round(depth, 1), (max(starts), min(ends)))


def _is_cast_on(wall: WallNode, touch: Touch, level: float) -> bool:
    slab = touch.slab
    if slab not in wall.borne or slab.one_way or construction_of(slab, wall) != "cast":
        return False
    rises = min(touch.levels) + slab.depth > level + CAST_SLAB_PLAY
    return slab.slope < LEVEL_FLOOR_SLOPE and max(touch.levels) <= level + CAST_SLAB_PLAY and rises
