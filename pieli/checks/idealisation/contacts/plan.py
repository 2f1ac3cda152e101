"""Finding what is near what. Walls, beams and columns are all rectangles in plan."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from msgspec import Struct
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.tolerances import PARALLEL_SINE
from pieli.model.actions import Array
from pieli.model.geometry import Point2, Region, Run, rectangle

Interval = tuple[float, float]
Bounds = tuple[float, float, float, float, float, float]
"""The least world x, y and z, then the greatest."""
Indices = NDArray[np.intp]
Shapes = NDArray[np.object_]

_BAND = 3000.0
_FEW_PAIRS = 100_000
"""Up to this many, it is quicker to try them all than to make an index."""


class AxisSegment(Struct, frozen=True, gc=False):
    """A rectangle in plan, along its member's x axis from `x0` to `x1`."""

    origin: Point2
    """Where x is zero."""
    direction: Point2
    x0: float
    x1: float
    half: float
    """Half its width."""

    @classmethod
    def along(cls, run: Run, x0: float, x1: float, width: float) -> "AxisSegment":
        return cls(run.to_world(0.0)[:2], run.direction, x0, x1, width / 2)

    def point(self, x: float, z: float = 0.0) -> Point2:
        (ox, oy), (dx, dy) = self.origin, self.direction
        return ox + x * dx + z * dy, oy + x * dy - z * dx

    def points(self, xs: Array, z: float) -> Array:
        return xs[:, None] * self.direction + self.point(0.0, z)

    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon(
            [self.point(*corner) for corner in rectangle(self.x0, -self.half, self.x1, self.half)]
        )

    def distance(self, point: Point2) -> float:
        """The distance of a point from its middle line."""
        x, z = self.local(point)
        return math.hypot(max(self.x0 - x, x - self.x1, 0.0), z)

    def extent(self, direction: Point2, size: Point2) -> Point2:
        """The size along and across it of a rectangle that lies in another direction."""
        (dx, dy), (ux, uy) = self.direction, direction
        cos, sin = abs(dx * ux + dy * uy), abs(dx * uy - dy * ux)
        return cos * size[0] + sin * size[1], sin * size[0] + cos * size[1]

    def turned_like(self, other: "AxisSegment") -> "AxisSegment":
        """A column's section, turned about its centre to the nearer of the other's two axes."""
        (dx, dy), (ux, uy), size = self.direction, other.direction, (self.x1 - self.x0, 2 * self.half)
        length, width = size if abs(dx * ux + dy * uy) >= abs(dx * uy - dy * ux) else size[::-1]
        x, y = self.point((self.x0 + self.x1) / 2)
        return AxisSegment(
            (x - ux * length / 2, y - uy * length / 2), other.direction, 0.0, length, width / 2
        )

    def local(self, point: Point2) -> Point2:
        """The member's x and z."""
        (dx, dy), x, y = self.direction, point[0] - self.origin[0], point[1] - self.origin[1]
        return x * dx + y * dy, x * dy - y * dx

    def axes(self) -> Array:
        """Turns vectors from the world into the member's x and z, and back."""
        dx, dy = self.direction
        return np.array([[dx, dy], [dy, -dx]])

    def bounds(self, bottom: float, top: float, margin: float = 0.0) -> Bounds:
        (ax, ay), (bx, by), reach = self.point(self.x0), self.point(self.x1), self.half + margin
        return min(ax, bx) - reach, min(ay, by) - reach, bottom, max(ax, bx) + reach, max(ay, by) + reach, top


class Meeting(Struct, frozen=True, gc=False):
    """Where another segment meets one, in the x of that one."""

    x0: float
    x1: float
    parallel: bool
    offset: float
    """Between the two middle planes if they are parallel, or else from this one's to the other's end."""
    gap: float
    """In plan; zero or less where they overlap."""
    at: float
    """The middle of the meeting in the other's x."""


def meeting(own: AxisSegment, other: AxisSegment, tolerance: float) -> Meeting | None:
    (xa, za), (xb, zb) = own.local(other.point(other.x0)), own.local(other.point(other.x1))
    length = other.x1 - other.x0
    sine = abs(zb - za) / length
    parallel = sine < PARALLEL_SINE
    if parallel:
        low, high = min(xa, xb), max(xa, xb)
        middle = (min(max(low, own.x0), own.x1) + max(min(high, own.x1), own.x0)) / 2
        share = min(max((middle - xa) / (xb - xa), 0.0), 1.0)
        offset = za + (zb - za) * share
        gap = abs(offset) - own.half - other.half
    else:
        share = min(max(za / (za - zb), 0.0), 1.0)
        middle, offset = xa + (xb - xa) * share, za + (zb - za) * share
        reach = other.half / max(sine, 0.5)
        low, high = middle - reach, middle + reach
        gap = abs(offset) - own.half
    gap = max(gap, low - own.x1, own.x0 - high)
    if gap > tolerance + 0.01:
        return None
    x0, x1 = min(max(low, own.x0), own.x1), max(min(high, own.x1), own.x0)
    return Meeting(x0, x1, parallel, offset, gap, other.x0 + share * length)


def near_pairs(first: Sequence[Bounds], second: Sequence[Bounds]) -> list[tuple[int, int]]:
    """The pairs of boxes that meet, in order. Levels are indexed apart, so a storey's cost is constant."""
    if not first or not second:
        return []
    a, b = np.array(first), np.array(second)
    if len(a) * len(b) <= _FEW_PAIRS:
        meet = np.ones((len(a), len(b)), dtype=bool)
        for axis in range(3):
            meet &= (a[:, axis, None] <= b[:, axis + 3]) & (b[:, axis] <= a[:, axis + 3, None])
        return list(zip(*(indices.tolist() for indices in meet.nonzero()), strict=True))
    pitch = max(a[:, 3].max(), b[:, 3].max()) - min(a[:, 0].min(), b[:, 0].min()) + 1
    band = max(_BAND, (max(a[:, 5].max(), b[:, 5].max()) - min(a[:, 2].min(), b[:, 2].min())) / 500)
    (boxes_a, owner_a), (boxes_b, owner_b) = _by_level(a, band, pitch), _by_level(b, band, pitch)
    found_a, found_b = shapely.STRtree(boxes_b).query(boxes_a)
    i, j = np.divmod(np.unique(owner_a[found_a] * len(b) + owner_b[found_b]), len(b))
    level = (a[i, 2] <= b[j, 5]) & (b[j, 2] <= a[i, 5])
    return list(zip(i[level].tolist(), j[level].tolist(), strict=True))


def _by_level(bounds: Array, band: float, pitch: float) -> tuple[Shapes, Indices]:
    low, high = (bounds[:, 2] // band).astype(np.intp), (bounds[:, 5] // band).astype(np.intp)
    counts = np.maximum(high - low + 1, 1)
    owner = np.repeat(np.arange(len(bounds)), counts)
    shift = (low[owner] + rank_within(counts)) * pitch
    x0, y0, _, x1, y1, _ = bounds[owner].T
    return shapely.box(x0 + shift, y0, x1 + shift, y1), owner


def rank_within(counts: Indices) -> Indices:
    """0, 1, 2 … for each of the groups that have these sizes."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


def footprint(regions: Iterable[Region]) -> BaseGeometry:
    polygons = [region.polygon() for region in regions]
    if len(polygons) == 1 and polygons[0].is_valid:
        return polygons[0]
    return shapely.union_all(shapely.make_valid(polygons, method="structure", keep_collapsed=False))


def filled(shape: BaseGeometry, largest: float) -> BaseGeometry:
    """The shape without its holes up to this area."""
    parts = shapely.get_parts(shape)
    if not shapely.get_num_interior_rings(parts).any():
        return shape
    holes = [shapely.Polygon(ring) for part in parts for ring in part.interiors]
    return shapely.union_all([shape, *(hole for hole in holes if hole.area <= largest)])


def grown(shape: BaseGeometry, distance: float) -> BaseGeometry:
    return shapely.buffer(shape, distance, join_style="mitre", mitre_limit=2)


def joined(intervals: Iterable[Interval], gap: float = 1.0) -> list[Interval]:
    """The intervals in order, with those that overlap or nearly meet as one."""
    result: list[Interval] = []
    for x0, x1 in sorted(intervals):
        if result and x0 <= result[-1][1] + gap:
            result[-1] = result[-1][0], max(result[-1][1], x1)
        else:
            result.append((x0, x1))
    return result


def where_positive(x0: float, x1: float, *lines: tuple[float, float]) -> list[Interval]:
    """The range in which none of these straight lines, given by their values at the ends, is negative."""
    low, high = x0, x1
    for a, b in lines:
        if a < 0 and b < 0:
            return []
        if a < 0:
            low = max(low, x0 + (x1 - x0) * a / (a - b))
        elif b < 0:
            high = min(high, x0 + (x1 - x0) * a / (a - b))
    return [(low, high)] if low < high else []


def without(intervals: Iterable[Interval], x0: float, x1: float) -> list[Interval]:
    return [
        (a, b)
        for low, high in intervals
        for a, b in ((low, min(high, x0)), (max(low, x1), high))
        if b - a > 1
    ]


def stretches_in(segments: Sequence[AxisSegment], shapes: Sequence[BaseGeometry]) -> list[list[Interval]]:
    """For each segment and its shape, the values of x at which its middle line is in the shape."""
    if not segments:
        return []
    lines = shapely.linestrings(
        [(segment.point(segment.x0), segment.point(segment.x1)) for segment in segments]
    )
    areas = np.array(shapes, dtype=object)
    shapely.prepare(areas)
    whole = shapely.covers(areas, lines)
    result = [
        [(segment.x0, segment.x1)] if inside else [] for segment, inside in zip(segments, whole, strict=True)
    ]
    partly = np.flatnonzero(~whole)
    partly = partly[shapely.intersects(areas[partly], lines[partly])]
    pieces, owner = shapely.get_parts(shapely.intersection(areas[partly], lines[partly]), return_index=True)
    straight = shapely.length(pieces) > 0
    ends = [shapely.get_coordinates(shapely.get_point(pieces[straight], end)).tolist() for end in (0, -1)]
    for index, a, b in zip(partly[owner[straight]].tolist(), *ends, strict=True):
        xa, xb = segments[index].local(a)[0], segments[index].local(b)[0]
        result[index] = joined([*result[index], (min(xa, xb), max(xa, xb))])
    return result
