"""Bars along the edges of a wall and round its openings, wherever no designed bar lies there already."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

from pieli.checks.members.shared import round_down
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.layers import Layers, each_face
from pieli.checks.members.wall.room import Interval, holding, within, without
from pieli.model.bars import BarRole, BarSet
from pieli.model.geometry import Bounds, Point2, Ring, bounds_of

_SMALLEST_OPENING = 100.0
"""A smaller one fits between the bars."""
_SHORTEST_SIDE = 300.0
_SAME_PLACE = 70.0
"""A bar this near to another does the same work."""
_DIAGONALS_FROM = 600.0
_DIAGONAL_LENGTHS = (1000.0, 700.0)
_HALF_ROOT = math.sqrt(0.5)
_ALONG_EDGES = frozenset({"bottom", "top", "trimming", "edge", "main"})


def trimming_bars(
    basis: WallBasis, layers: Layers, designed: Iterable[BarSet], thickest_chord: float
) -> list[BarSet]:
    trimmer = _Trimmer(basis, layers, designed)
    boxes = [bounds_of(ring) for ring in basis.wall.openings]
    for ring, box in zip(basis.wall.openings, boxes, strict=True):
        x0, y0, x1, y1 = box
        if max(x1 - x0, y1 - y0) > _SMALLEST_OPENING:
            # Clockwise, so that the concrete is on the left.
            for start, end in pairwise(((x0, y0), (x0, y1), (x1, y1), (x1, y0), (x0, y0))):
                trimmer.along("trimming", start, end)
        if min(x1 - x0, y1 - y0) >= _DIAGONALS_FROM:
            trimmer.diagonals(ring, box, thickest_chord)
    for start, end in _sides(basis):
        if not any(_lies_on(box, start, end) for box in boxes):
            trimmer.along("edge", start, end)
    return trimmer.bars


def _sides(basis: WallBasis) -> Iterator[tuple[Point2, Point2]]:
    """The long sides of the concrete, which is on their left."""
    for region in basis.room.regions:
        for ring in (region.outline_mm, *region.holes_mm):
            sides = list(pairwise((*ring, ring[0])))
            forwards = (sum(ax * by - bx * ay for (ax, ay), (bx, by) in sides) > 0) == (
                ring is region.outline_mm
            )
            for a, b in sides:
                if math.dist(a, b) >= _SHORTEST_SIDE:
                    yield (a, b) if forwards else (b, a)


def _lies_on(box: Bounds, a: Point2, b: Point2) -> bool:
    """Whether a side is one of an opening's, and so is trimmed already."""
    x0, y0, x1, y1 = box
    (ax, ay), (bx, by) = a, b
    inside = (
        x0 - 1 <= ax <= x1 + 1
        and x0 - 1 <= bx <= x1 + 1
        and y0 - 1 <= ay <= y1 + 1
        and y0 - 1 <= by <= y1 + 1
    )
    return inside and (abs(ax - bx) < 1 or abs(ay - by) < 1)


class _Trimmer:
    def __init__(self, basis: WallBasis, layers: Layers, designed: Iterable[BarSet]) -> None:
        self.basis, self.layers, self.bender, self.bar = (
            basis,
            layers,
            basis.materials.bender(),
            basis.edge_bar,
        )
        self.offset, self.reach = basis.edge_distance + self.bar / 2, basis.anchorage(self.bar, False)
        self.lap, self.depths = (
            basis.lap(self.bar, False),
            (layers.inner(self.bar), layers.vertical(self.bar)),
        )
        """The depths of level or sloping bars, and those of upright ones."""
        self.side = basis.materials.cover_beside(self.bar) + self.bar / 2
        self.bars: list[BarSet] = []
        self.taken: tuple[list[tuple[float, float, float]], ...] = ([], [])
        """Level bars and upright ones: where each lies, and its two ends."""
        for row in designed:
            if row.role in _ALONG_EDGES:
                self._take(row)

    def _take(self, bar: BarSet) -> None:
        for (ax, ay, _), (bx, by, _) in pairwise(bar.points_mm):
            if ay == by and ax != bx:
                self.taken[0].append((ay, ax, bx) if ax < bx else (ay, bx, ax))
            elif ax == bx and len(bar.points_mm) == 2:
                for x in {ax, ax + (bar.count - 1) * bar.step_mm[0]}:
                    self.taken[1].append((x, ay, by) if ay < by else (x, by, ay))

    def along(self, role: BarRole, start: Point2, end: Point2) -> None:
        """Bars inside a side, which run an anchorage length past its ends where the concrete goes on."""
        length = math.dist(start, end)
        if length < 1:
            return
        dx, dy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        if abs(dx) * length < 0.5 or abs(dy) * length < 0.5:
            dx, dy = float(round(dx)), float(round(dy))
        x, y = start[0] - dy * self.offset, start[1] + dx * self.offset
        depths, left = self.depths[dx == 0], self._not_taken((x, y), (dx, dy), length)
        if role == "edge" and dy == 0 and left[1:]:
            # One bar past the chords of the lintels, in place of a piece between each two.
            left = [(left[0][0], left[-1][1])]
        if not (depths and left):
            return
        free = self.basis.room.slanted((x, y), (dx, dy), self.side, self.basis.cover)
        for stretch in within(free, -self.reach, length + self.reach):
            for first, last in self._lapped(left, stretch, length):
                cut = round_down(last - first, 50 if last - first > 1000 else 10)
                first += (last - first - cut) / 2
                ends = sorted([(x + dx * at, y + dy * at, 0.0) for at in (first, first + cut)])
                bar = self.bender.straight(role, self.bar, ends[0], ends[1])
                self.bars += each_face(bar, depths)
                self._take(bar)

    def _not_taken(self, origin: Point2, direction: Point2, length: float) -> list[Interval]:
        """What other bars leave of a side."""
        cuts = []
        if direction[0] == 0 or direction[1] == 0:
            axis = int(direction[0] == 0)
            sign, zero, across = direction[axis], origin[axis], origin[1 - axis]
            for at, low, high in self.taken[axis]:
                if -_SAME_PLACE <= at - across <= _SAME_PLACE:
                    cuts.append((low - zero, high - zero) if sign > 0 else (zero - high, zero - low))
        return [(low, high) for low, high in without([(0.0, length)], cuts) if high - low > _SAME_PLACE]

    def _lapped(self, left: list[Interval], stretch: Interval, length: float) -> list[Interval]:
        """What is left beside the side within a stretch of concrete, with laps onto the other bars."""
        beside = max(stretch[0], 0.0), min(stretch[1], length)
        found: list[Interval] = []
        for low, high in within(left, *beside):
            if high - low > _SAME_PLACE:
                first = stretch[0] if low == beside[0] else max(low - self.lap, stretch[0])
                last = stretch[1] if high == beside[1] else min(high + self.lap, stretch[1])
                if found and first <= found[-1][1]:
                    first = found.pop()[0]
                found.append((first, last))
        return [(first, last) for first, last in found if last - first >= _SHORTEST_SIDE]

    def diagonals(self, ring: Ring, box: Bounds, thickest_chord: float) -> None:
        """Diagonal bars across each square corner, where the concrete round it leaves room."""
        basis, (x0, y0, x1, y1) = self.basis, box
        depths = self.layers.inner(self.bar, max(thickest_chord, self.bar))
        corners = [(x, y) for x, y in ring if x in (x0, x1) and y in (y0, y1)] if depths else []
        for x, y in corners:
            sx, sy = 1.0 if x == x1 else -1.0, 1.0 if y == y1 else -1.0
            x, y = x + sx * self.offset, y + sy * self.offset
            if not (0 < x < basis.wall.length and 0 < y < basis.wall.height):
                continue
            dx, dy = _HALF_ROOT, -sx * sy * _HALF_ROOT
            free = basis.room.slanted((x, y), (dx, dy), self.side, basis.cover + self.bar)
            low, high = holding(free, 0.0) or (0.0, 0.0)
            for length in _DIAGONAL_LENGTHS:
                if low <= -(half := length / 2) and half <= high:
                    ends = (x - dx * half, y - dy * half, 0.0), (x + dx * half, y + dy * half, 0.0)
                    self.bars += each_face(self.bender.straight("diagonal", self.bar, *ends), depths)
                    break
