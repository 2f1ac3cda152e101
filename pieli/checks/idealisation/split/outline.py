"""Plane arithmetic on a wall's elevation. Rectangles, which most walls are made of, need no shapely."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from pieli.model.geometry import Region, Ring, bounds_of, rectangle, regions_of

HAIR = 1.0
"""Coordinates that are closer than this are the same."""


class ElevationBox(Struct, frozen=True, order=True):
    x0: float
    y0: float
    x1: float
    y1: float

    @property
    def width(self) -> float:
        return self.x1 - self.x0

    @property
    def height(self) -> float:
        return self.y1 - self.y0

    @property
    def area(self) -> float:
        return (self.x1 - self.x0) * (self.y1 - self.y0)

    def gaps(self, other: "ElevationBox") -> tuple[float, float]:
        """The clear distances in x and y, negative where the boxes overlap."""
        return (
            max(self.x0, other.x0) - min(self.x1, other.x1),
            max(self.y0, other.y0) - min(self.y1, other.y1),
        )

    def overlaps(self, other: "ElevationBox") -> bool:
        return max(self.gaps(other)) < -HAIR

    def within(self, other: "ElevationBox") -> "ElevationBox":
        return ElevationBox(
            max(self.x0, other.x0), max(self.y0, other.y0), min(self.x1, other.x1), min(self.y1, other.y1)
        )


class OutlineSlice(Struct, frozen=True):
    """A stretch of an outline over which its bottom and top are straight: their y at each end."""

    x0: float
    x1: float
    bottom: tuple[float, float]
    top: tuple[float, float]

    def at(self, ends: tuple[float, float], x: float) -> float:
        return ends[0] + (ends[1] - ends[0]) * (x - self.x0) / (self.x1 - self.x0)


def box_of(ring: Ring) -> ElevationBox:
    return ElevationBox(*bounds_of(ring))


def box_around(boxes: Iterable[ElevationBox]) -> ElevationBox:
    return box_of(tuple(corner for box in boxes for corner in ((box.x0, box.y0), (box.x1, box.y1))))


def ring_area(ring: Ring) -> float:
    return abs(sum(ax * by - bx * ay for (ax, ay), (bx, by) in pairwise((*ring, ring[0])))) / 2


def region_area(region: Region) -> float:
    return ring_area(region.outline_mm) - sum(map(ring_area, region.holes_mm))


def fills(area: float, box: ElevationBox) -> bool:
    """Whether an area is that of the box, to within the rounding of coordinates."""
    return abs(area - box.area) <= 0.2 * (box.width + box.height)


def clip(shape: BaseGeometry, box: ElevationBox) -> list[Region]:
    pieces = shapely.get_parts(shapely.intersection(shape, shapely.box(box.x0, box.y0, box.x1, box.y1)))
    return [region for piece in pieces if piece.area > 100 * HAIR**2 for region in regions_of(piece)]


def solid(region: Region) -> BaseGeometry:
    polygon = region.polygon()
    return polygon if polygon.is_valid else shapely.make_valid(polygon, method="structure")


class WallCutter:
    """Cuts boxes out of one connected area of wall."""

    def __init__(self, region: Region, bounds: ElevationBox, openings: Sequence[ElevationBox]) -> None:
        self._region, self._openings = region, openings
        self._is_rectangle = fills(region_area(region) + sum(opening.area for opening in openings), bounds)
        self._shape: BaseGeometry | None = None

    def cut(self, box: ElevationBox) -> list[tuple[Region, ElevationBox, float]]:
        """Each area in the box, with its bounds and size."""
        if box.width <= 0 or box.height <= 0:
            return []
        if self._is_rectangle and not any(box.overlaps(opening) for opening in self._openings):
            thick = min(box.width, box.height) > HAIR
            return [(Region(rectangle(box.x0, box.y0, box.x1, box.y1)), box, box.area)] if thick else []
        if self._shape is None:
            self._shape = solid(self._region)
        return [(region, box_of(region.outline_mm), region_area(region)) for region in clip(self._shape, box)]


def undercuts_of(ring: Ring, known: Sequence[ElevationBox]) -> list[tuple[ElevationBox, float]]:
    """The bounds and area of each notch with wall both over and under it, less the boxes that are known."""
    rightwards = [ax < bx for (ax, _), (bx, _) in pairwise((*ring, ring[0])) if ax != bx]
    if sum(a != b for a, b in pairwise(rightwards)) <= 2:
        return []
    columns = [
        shapely.Polygon(
            zip(
                (stretch.x0, stretch.x1, stretch.x1, stretch.x0),
                (*stretch.bottom, *reversed(stretch.top)),
                strict=True,
            )
        )
        for stretch in slices_of(ring)
    ]
    others = [solid(Region(ring)), *(shapely.box(box.x0, box.y0, box.x1, box.y1) for box in known)]
    gaps = shapely.difference(shapely.union_all(shapely.make_valid(columns)), shapely.union_all(others))
    return [
        (ElevationBox(*gap.bounds), gap.area)
        for gap in shapely.get_parts(gaps)
        if gap.area > HAIR * gap.length
    ]


def slices_of(ring: Ring) -> list[OutlineSlice]:
    edges = [(*a, *b) if a < b else (*b, *a) for a, b in pairwise((*ring, ring[0])) if a[0] != b[0]]
    slices = []
    for x0, x1 in pairwise(sorted({x for x, _ in ring})):
        if x1 - x0 < HAIR:
            continue
        crossing = [
            (ay + (by - ay) * (x0 - ax) / (bx - ax), ay + (by - ay) * (x1 - ax) / (bx - ax))
            for ax, ay, bx, by in edges
            if ax <= x0 and x1 <= bx
        ]
        slices.append(OutlineSlice(x0, x1, min(crossing, key=sum), max(crossing, key=sum)))
    return slices
