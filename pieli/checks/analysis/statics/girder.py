"""A wall that spans or overhangs a gap across its own windows, as a Vierendeel girder.

Its lintels and sills are the chords. Every upright section over the gap belongs to a span, whose bars are
anchored past both of its ends, and so the bars run through. The elastic analysis finds how the chords and
posts bend. Statics gives each section the whole girder's moment and shear, which the floors take no part of.
"""

import numpy as np
from msgspec.structs import replace

from pieli.checks.analysis.statics.lintels import Lintels, Supports, is_sill_of
from pieli.checks.analysis.statics.spanning import Gap
from pieli.checks.idealisation.split import Crossing, Portion
from pieli.checks.idealisation.tolerances import SHORTEST_POST
from pieli.model.actions import Array
from pieli.model.forces import Span


def span_as_girder(lintels: Lintels, gap: Gap, soffit: float, supports: Supports, loads: Array) -> bool:
    """False where an opening over the gap lacks a lintel, a sill or a pier at each side."""
    piece = lintels.node.piece
    windows = [
        crossing
        for crossing in piece.crossings
        if crossing.significant and crossing.opening.x0 < gap.x1 - 1 and crossing.opening.x1 > gap.x0 + 1
    ]
    chords = [found for window in windows if (found := _chords(lintels, window))]
    if gap.hanging or not windows or len(chords) < len(windows):
        return False
    edges = [x for portion in piece.portions for x in (portion.box.x0, portion.box.x1)]
    whole = lintels.span_over(gap.cells, (soffit, piece.top_over(gap.x0, gap.x1)), supports, loads, edges)
    for window, (head, sill) in zip(windows, chords, strict=True):
        _load_chords(lintels, whole, window, head, sill)
    for portion in piece.portions:
        x0, x1 = max(portion.box.x0, gap.x0), min(portion.box.x1, gap.x1)
        if portion.upright and x1 - x0 >= SHORTEST_POST:
            lintels.spans[portion].append(_post(lintels, whole, x0, x1))
    return True


def _chords(lintels: Lintels, window: Crossing) -> tuple[Portion, Portion] | None:
    """The lintel and the sill."""
    opening, head = window.opening, window.portion
    sills = [portion for portion in lintels.node.piece.portions if is_sill_of(portion, opening)]
    spans = lintels.spans.get(head, []) if head else []
    if not (head and sills and spans and spans[0].left_support and spans[0].right_support):
        return None
    return head, sills[0]


def _load_chords(lintels: Lintels, whole: Span, window: Crossing, head: Portion, sill: Portion) -> None:
    """The moment is a couple between the chords, and they share the shear by their stiffness."""
    top = lintels.spans[head][0]
    if not any(span.in_girder for span in lintels.spans[sill]):
        supports, ys = (top.left_support, top.right_support), (sill.box.y0, window.opening.y0)
        lintels.spans[sill].insert(0, lintels.unloaded(top.x0, top.x1, ys, supports))
    bottom = lintels.spans[sill][0]
    arm = (top.y0 + top.y1 - bottom.y0 - bottom.y1) / 2
    left, right = _at(whole, whole.moment, np.array([top.x0, top.x1]))
    middle, shear = (left + right) / 2, (right - left) / (top.x1 - top.x0)
    cubes = (top.y1 - top.y0) ** 3, (bottom.y1 - bottom.y0) ** 3
    for portion, chord, cube, sign in ((head, top, cubes[0], 1), (sill, bottom, cubes[1], -1)):
        offsets, share = chord.stations - (top.x0 + top.x1) / 2, shear * cube / sum(cubes)
        moment, shears = np.outer(offsets, share), np.tile(share, (len(offsets), 1))
        if portion is sill:
            # The load over the window has gone to its piers, so what varies along it stands on the sill.
            moment += _at(whole, whole.moment, chord.stations) - middle - np.outer(offsets, shear)
            shears += _at(whole, whole.shear, chord.stations) - shear
        lintels.spans[portion][0] = replace(
            chord,
            moment=chord.moment + moment,
            shear=chord.shear + shears,
            axial=np.tile(sign * middle / arm, (len(offsets), 1))
            + (0 if chord.axial is None else chord.axial),
            in_girder=True,
        )


def _post(lintels: Lintels, whole: Span, x0: float, x1: float) -> Span:
    """A pier or panel between two values of x, as a stretch of the whole girder."""
    supports = x0 - whole.x0 + whole.left_support, whole.x1 - x1 + whole.right_support
    span = lintels.unloaded(x0, x1, (whole.y0, lintels.node.piece.top_over(x0, x1)), supports)
    at_supports = np.array([[x0 <= whole.x0 + 1], [x1 >= whole.x1 - 1]])
    return replace(
        span,
        length=whole.length,
        moment=_at(whole, whole.moment, span.stations),
        shear=_at(whole, whole.shear, span.stations),
        reactions=whole.reactions * at_supports,
        in_girder=True,
    )


def _at(whole: Span, forces: Array, xs: Array) -> Array:
    """The girder's forces at other stations. Over its supports they are those at the faces."""
    return np.array([np.interp(xs, whole.stations, column) for column in forces.T]).T
