"""Dimensions that a fixer needs and call-outs do not give: laps, projections and the ends of lone bars."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from pieli.drawings.paper.dimensions import dimension_inside
from pieli.drawings.paper.shapes import Box
from pieli.drawings.paper.view import View
from pieli.drawings.sheets.bars import Projection, is_spaced
from pieli.model.bars import BarSet

_AT_EDGE_MM = 120.0
"""A bar that ends this near to an edge of the concrete is placed by its cover."""
_SIDE_BY_SIDE = 3.0
"""In diameters. Parallel bars that are closer than this are lapped."""
_LEAST_LAP_MM = 150.0


class _Leg(NamedTuple):
    """The longest leg of a set's middle bar, where that runs along x or y of the view."""

    bars: BarSet
    axis: int
    start: float
    end: float
    across: float


def dimension_bars(
    view: View,
    sets: Sequence[BarSet],
    project: Projection,
    body: Box,
    openings: Sequence[Box] = (),
    window: Box | None = None,
) -> None:
    """Each mark is dimensioned once for each length that it has to keep."""
    legs = [leg for bars in sets if bars.role not in ("link", "tie") and (leg := _leg(bars, project))]
    measures: dict[tuple[int, int, int], tuple[int, float, float, float]] = {}
    for leg, start, end in (*_laps(legs), *_projections(legs, body), *_lone_ends(legs, body, openings)):
        if window and not window[leg.axis] + 1 < start < end < window[leg.axis + 2] - 1:
            continue
        measures.setdefault((leg.bars.mark, leg.axis, round(end - start)), (leg.axis, start, end, leg.across))
    for measure in dict.fromkeys(measures.values()):
        dimension_inside(view, *measure)


def _leg(bars: BarSet, project: Projection) -> _Leg | None:
    points, shift = [project(point) for point in bars.points_mm], project(bars.step_mm)
    boxes = [Box.around(pair) for pair in pairwise(points)]
    box = max(boxes, key=lambda box: box.width + box.height)
    if min(box.width, box.height) > 1 or max(box.width, box.height) < _LEAST_LAP_MM:
        return None
    axis, middle = int(box.height > box.width), bars.count // 2
    start, end = (edge + shift[axis] * middle for edge in box[axis::2])
    return _Leg(bars, axis, start, end, box[1 - axis] + shift[1 - axis] * middle)


def _laps(legs: Sequence[_Leg]) -> Iterator[tuple[_Leg, float, float]]:
    by_kind: dict[tuple[str, int], list[_Leg]] = {}
    for leg in legs:
        by_kind.setdefault((leg.bars.role, leg.axis), []).append(leg)
    for alike in by_kind.values():
        for first, second in combinations(sorted(alike, key=lambda leg: leg.start), 2):
            is_beside = abs(first.across - second.across) <= _SIDE_BY_SIDE * first.bars.diameter_mm
            if is_beside and first.start + 1 < second.start < first.end - _LEAST_LAP_MM < second.end:
                yield first, second.start, first.end


def _projections(legs: Sequence[_Leg], body: Box) -> Iterator[tuple[_Leg, float, float]]:
    for leg in legs:
        low, high = body[leg.axis :: 2]
        if leg.start < high < leg.end - 1:
            yield leg, high, leg.end
        if leg.start + 1 < low < leg.end:
            yield leg, leg.start, low


def _lone_ends(
    legs: Sequence[_Leg], body: Box, openings: Sequence[Box]
) -> Iterator[tuple[_Leg, float, float]]:
    """From the nearest edge to one end of each bar that neither a spacing nor the cover places."""
    for leg in legs:
        axis, (low, high) = leg.axis, body[leg.axis :: 2]
        if is_spaced(leg.bars) or leg.bars.role in ("edge", "horizontal", "vertical"):
            continue
        if leg.start < low + _AT_EDGE_MM or leg.end > high - _AT_EDGE_MM:
            continue
        beside = [box for box in openings if box[axis] < leg.end and leg.start < box[axis + 2]]
        nearest = min(
            beside, key=lambda box: min(abs(edge - leg.across) for edge in box[1 - axis :: 2]), default=body
        )
        if beside and abs(nearest[axis] - leg.start) > 1:
            yield leg, min(nearest[axis], leg.start), max(nearest[axis], leg.start)
