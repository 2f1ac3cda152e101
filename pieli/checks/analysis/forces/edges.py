"""How much of the top and the bottom of a span no floor holds sideways."""

from pieli.checks.idealisation.contacts import WallNode
from pieli.checks.idealisation.contacts.plan import Interval, joined, without
from pieli.checks.idealisation.tolerances import BRIDGED_GAP
from pieli.model.forces import Span


def unheld_edges(wall: WallNode, span: Span) -> tuple[float, float]:
    """The longest free stretch of each, as a share of the clear span."""
    middle = wall.datum + (span.y0 + span.y1) / 2
    is_under_opening = any(
        opening.x0 < span.x1 - 1 and opening.x1 > span.x0 + 1 and opening.y1 > span.y1 + 1
        for opening in wall.openings
    )
    at_top = [(x0, x1) for x0, x1, level in wall.holds if level >= middle and not is_under_opening]
    at_bottom = [
        (touch.x0, touch.x1)
        for touch in wall.touches
        if touch.slab in wall.borne and max(touch.levels) < middle
        if min(touch.levels) + touch.slab.depth >= wall.datum + span.y0 - wall.tolerance
    ]
    return _free_share(span, at_top), _free_share(span, at_bottom)


def _free_share(span: Span, holds: list[Interval]) -> float:
    """What reaches neither support may itself hang from the span, as a canopy does, and holds nothing."""
    faces = [x for x, length in ((span.x0, span.left_support), (span.x1, span.right_support)) if length]
    free = [(span.x0, span.x1)]
    for x0, x1 in joined(holds, BRIDGED_GAP):
        if any(x0 <= face <= x1 for face in faces):
            free = without(free, x0, x1)
    return max((x1 - x0 for x0, x1 in free), default=0.0) / (span.x1 - span.x0)
