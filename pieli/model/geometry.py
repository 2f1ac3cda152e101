"""Plain geometry, in mm.

World axes are the model's: x and y in plan, z up. Every wall, column and footing also has its own
axes: x along it from its left end, y up from its underside, and z through it from its middle plane,
towards whoever looks at the elevation.
"""

from collections.abc import Iterable

import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

Point2 = tuple[float, float]
Point3 = tuple[float, float, float]
Ring = tuple[Point2, ...]
"""A closed outline. The first point is not repeated."""
Bounds = tuple[float, float, float, float]
"""The least x and y, then the greatest."""


class Region(Struct, frozen=True, omit_defaults=True, gc=False):
    """A connected plane area."""

    outline_mm: Ring
    holes_mm: tuple[Ring, ...] = ()

    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline_mm, self.holes_mm)


class Run(Struct, frozen=True, gc=False):
    """Where a straight stretch of an element stands. A wall bent in plan has several, end to end."""

    origin_mm: Point3
    """The world position of the element's point (`start_mm`, 0, 0)."""
    direction: Point2
    """The element's x axis in plan, as a unit vector."""
    start_mm: float
    end_mm: float

    def to_world(self, x: float, y: float = 0.0, z: float = 0.0) -> Point3:
        (ox, oy, oz), (dx, dy), along = self.origin_mm, self.direction, x - self.start_mm
        return ox + along * dx + z * dy, oy + along * dy - z * dx, oz + y

    def to_local(self, x: float, y: float, z: float) -> Point3:
        (ox, oy, oz), (dx, dy) = self.origin_mm, self.direction
        return self.start_mm + (x - ox) * dx + (y - oy) * dy, z - oz, (x - ox) * dy - (y - oy) * dx


def run_at(runs: tuple[Run, ...], x: float) -> Run:
    """The run that holds x, or the nearest one."""
    for run in runs:
        if x < run.end_mm:
            return run
    return runs[-1]


def rectangle(x0: float, y0: float, x1: float, y1: float) -> Ring:
    return (x0, y0), (x1, y0), (x1, y1), (x0, y1)


def bounds_of(ring: Ring) -> Bounds:
    xs, ys = zip(*ring, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def regions_of(geometry: BaseGeometry) -> tuple[Region, ...]:
    """The polygons in any shapely geometry, to 0.1 mm."""
    return tuple(
        Region(_ring(part.exterior), tuple(_ring(hole) for hole in part.interiors))
        for part in shapely.get_parts(geometry)
        if isinstance(part, shapely.Polygon) and not part.is_empty
    )


def area_of(regions: Iterable[Region]) -> shapely.Polygon | shapely.MultiPolygon:
    """Regions that do not overlap, as one shapely geometry."""
    polygons = [region.polygon() for region in regions]
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)


def _ring(ring: shapely.LinearRing) -> Ring:
    return tuple(map(tuple, (shapely.get_coordinates(ring)[:-1].round(1) + 0.0).tolist()))
