"""Bars seen from the side, and their call-outs.

A row of mesh or edge bars is drawn as one bar, with a line across the row to its first and last (ISO 3766).
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import TypeVar

from pieli.drawings.paper.labels import call_out
from pieli.drawings.paper.layers import Layer
from pieli.drawings.paper.shapes import Box, Circle, Line
from pieli.drawings.paper.view import View
from pieli.model.bars import BarSet
from pieli.model.geometry import Point2, Point3

Projection = Callable[[Point3], Point2]
Item = TypeVar("Item")

_LAYERS = {
    "vertical": Layer.BARS_MESH,
    "horizontal": Layer.BARS_MESH,
    "edge": Layer.BARS_MESH,
    "link": Layer.BARS_LINKS,
    "tie": Layer.BARS_LINKS,
}
_MOST_DRAWN = {Layer.BARS_MESH: 2, Layer.BARS_LINKS: 40, Layer.BARS_MAIN: 6, Layer.NOT_FOR_CONSTRUCTION: 40}
"""A longer row is drawn as one bar."""
_TRUE_WIDTH_SCALE = 10
_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)
_END_STROKE = 1.0
_ROW_DOT = 0.55
_MOST_BUBBLES = 8
_BUBBLES_APART = 30.0
"""On paper, between the bubbles of a mark that is in more rows than that."""


def front(point: Point3) -> Point2:
    return point[0], point[1]


def side(point: Point3) -> Point2:
    """From the left end, looking along the element."""
    return point[2], point[1]


def above(point: Point3) -> Point2:
    return point[0], -point[2]


def extent(bars: BarSet) -> Box:
    """Of a whole set, in elevation."""
    dx, dy = (step * (bars.count - 1) for step in bars.step_mm[:2])
    points = [front(point) for point in bars.points_mm]
    return Box.around([*points, *((x + dx, y + dy) for x, y in points)])


def layer_of(bars: BarSet) -> Layer:
    return Layer.NOT_FOR_CONSTRUCTION if bars.finding else _LAYERS.get(bars.role, Layer.BARS_MAIN)


def is_spaced(bars: BarSet) -> bool:
    """Whether the row is specified by its spacing, not by its count alone."""
    is_row = bars.count > 2 and (bars.role in _LAYERS or bars.count > _MOST_DRAWN[Layer.BARS_MAIN])
    return is_row or bool(bars.mesh)


def designation(bars: BarSet, count: int | str = "") -> str:
    if bars.mesh:
        return bars.mesh
    spacing = f" k{bars.spacing_mm:.0f}" if is_spaced(bars) else ""
    return f"{count}T{bars.diameter_mm:g}{spacing}"


def bar_line(view: View, bars: BarSet, project: Projection, index: int = 0) -> Line | None:
    """One bar of a row, with arcs where its bends are seen square on. None where it is seen end on."""
    points = [project(point) for point in bars.points_mm]
    square_on = len(points) == 2 or all(
        math.dist(*flat) > math.dist(*leg) - 0.5
        for flat, leg in zip(pairwise(points), pairwise(bars.points_mm), strict=True)
    )
    if not square_on:
        points = _ends(points) or [project(point) for point in bars.centre_line(4).tolist()]
    if max(math.dist(points[0], point) for point in points) < bars.diameter_mm:
        return None
    dx, dy = project(bars.step_mm)
    radius = bars.bend_radius_mm / view.scale if square_on and len(points) > 2 else 0.0
    width = bars.diameter_mm / view.scale if view.scale <= _TRUE_WIDTH_SCALE else 0.0
    moved = view.on_paper((x + index * dx, y + index * dy) for x, y in points)
    return Line(layer_of(bars), moved, radius=radius, width=width)


def _ends(points: Sequence[Point2]) -> list[Point2] | None:
    """Of points that are all on one line."""
    start = max(points, key=lambda point: math.dist(point, points[0]))
    end = max(points, key=lambda point: math.dist(point, start))
    length = math.dist(start, end)
    in_line = all(math.dist(start, point) + math.dist(point, end) < length + 0.01 for point in points)
    return sorted((start, end)) if in_line else None


def anchors_on(line: Line, shares: Iterable[float] = _SHARES) -> list[Point2]:
    start, end = max(pairwise(line.points), key=lambda leg: math.dist(*leg))
    return [_between(start, end, share) for share in shares]


def _between(start: Point2, end: Point2, share: float) -> Point2:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


@dataclass
class DrawnRow:
    """Sets that are seen as one: the same bars at both faces."""

    bars: BarSet
    count: int
    anchors: list[Point2] = field(default_factory=list)


def draw_bars(view: View, sets: Iterable[BarSet], project: Projection) -> list[DrawnRow]:
    """The wires of welded mesh are left to `draw_mesh_sheets`."""
    rows: dict[object, DrawnRow] = {}
    for bars in (bars for bars in sets if not bars.sheet):
        seen = tuple((round(x), round(y)) for x, y in map(project, (*bars.points_mm, bars.step_mm)))
        key = bars.mark, bars.finding, frozenset(seen[:-1]), seen[-1], bars.count if seen[-1] != (0, 0) else 0
        rows.setdefault(key, DrawnRow(bars, 0)).count += bars.count
    for row in sorted(rows.values(), key=lambda row: _is_abridged(row.bars, project)):
        row.anchors = _draw_row(view, row.bars, project)
    return list(rows.values())


def _is_abridged(bars: BarSet, project: Projection) -> bool:
    return math.hypot(*project(bars.step_mm)) >= 1 and bars.count > _MOST_DRAWN[layer_of(bars)]


def _draw_row(view: View, bars: BarSet, project: Projection) -> list[Point2]:
    first = bar_line(view, bars, project)
    dx, dy = (step / view.scale for step in project(bars.step_mm))
    count = bars.count if math.hypot(dx, dy) * view.scale >= 1 else 1
    if first is None:
        x, y = view.at(*project(bars.points_mm[0]))
        centres = [(x + i * dx, y + i * dy) for i in range(count)]
        for centre in centres:
            view.add(bar_dot(view, bars, centre))
        return spread(centres)
    if _is_abridged(bars, project):
        return _draw_typical(view, first, (dx, dy), count)
    lines = [_moved(first, i * dx, i * dy) for i in range(count)]
    for line in lines:
        view.add(line)
    return anchors_on(first) if count == 1 else [anchors_on(line, (0.5,))[0] for line in spread(lines)]


def bar_dot(view: View, bars: BarSet, centre: Point2) -> Circle:
    return Circle(layer_of(bars), centre, max(bars.diameter_mm / 2 / view.scale, 0.38), filled=True)


def spread(items: Sequence[Item]) -> list[Item]:
    """A few from along a row."""
    return [items[i] for i in dict.fromkeys(int(share * len(items)) for share in _SHARES)]


def _moved(line: Line, dx: float, dy: float) -> Line:
    return line._replace(points=[(x + dx, y + dy) for x, y in line.points])


def _draw_typical(view: View, first: Line, step: Point2, count: int) -> list[Point2]:
    """The bar and the line across the row both go where they are clearest of other lines."""
    dx, dy = step
    candidates = [(i, _moved(first, i * dx, i * dy)) for i in spread(range(count))]
    index, bar = min(candidates, key=lambda candidate: _crowding(view, candidate[1].points))
    reach = (count - 1) * dx, (count - 1) * dy
    spans = [((x, y), (x + reach[0], y + reach[1])) for x, y in anchors_on(first)]
    start, end = min(spans, key=lambda span: _crowding(view, span))
    foot, head = anchors_on(first, (0, 1))
    sx, sy = ((b - a) / math.dist(foot, head) * _END_STROKE for a, b in zip(foot, head, strict=True))
    ends = [[(x - sx, y - sy), (x + sx, y + sy)] for x, y in (start, end)]
    crossing = _between(start, end, index / (count - 1))
    view.add(bar)
    view.add(Line(Layer.CALLOUTS, [*ends[0], start, end, *ends[1]]))
    view.add(Circle(Layer.CALLOUTS, crossing, _ROW_DOT))
    return [crossing]


def _crowding(view: View, points: Sequence[Point2]) -> int:
    """How much runs alongside a line, in steps coarse enough that the middle of a clear area wins."""
    box = Box.around(points)
    return (3 * view.ink.crowding(box.grown(1)) + view.ink.crowding(box.grown(4))) // 60


def call_out_rows(view: View, rows: Sequence[DrawnRow], concrete: Box, *, lengths: bool) -> None:
    """A mark is spelt out once for each spacing, with its whole count. Other rows get the bubble alone."""

    def kind(row: DrawnRow) -> tuple[int, str]:
        return row.bars.mark, designation(row.bars)

    def depth(row: DrawnRow) -> float:
        x, y = row.anchors[0]
        return min(x - concrete.left, concrete.right - x, y - concrete.bottom, concrete.top - y)

    groups = [sorted(group, key=depth) for _, group in groupby(sorted(rows, key=kind), kind)]
    for row in (row for group in groups for row in _far_apart(group)[1:]):
        call_out(view, row.anchors, str(row.bars.mark))
    for group in sorted(groups, key=lambda group: -depth(group[0])):
        bars = group[0].bars
        text = designation(bars, sum(row.count for row in group)) + (
            f" L={bars.length_mm}" if lengths else ""
        )
        call_out(view, group[0].anchors, str(bars.mark), text)


def _far_apart(rows: Sequence[DrawnRow]) -> Sequence[DrawnRow]:
    """A bubble on each of hundreds of short rows would bury the view, so then only some get one."""
    if len(rows) <= _MOST_BUBBLES:
        return rows
    kept: list[DrawnRow] = []
    for row in rows:
        if all(math.dist(row.anchors[0], other.anchors[0]) >= _BUBBLES_APART for other in kept):
            kept.append(row)
    return kept
