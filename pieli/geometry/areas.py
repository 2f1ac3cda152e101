"""Plane areas, between rings of points and shapely's geometries."""

from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.model.geometry import Point2


def polygon(rings: Sequence[Sequence[Point2]]) -> BaseGeometry:
    """A valid area from an outline and its holes, however they touch or cross."""
    drawn = shapely.polygons(rings[0], [shapely.linearrings(hole) for hole in rings[1:]] or None)
    if is_convex_quad(rings) or shapely.is_valid(drawn):
        return drawn
    return shapely.make_valid(drawn, method="structure", keep_collapsed=False)


def is_convex_quad(rings: Sequence[Sequence[Point2]]) -> bool:
    """Whether the rings are one convex quadrilateral, which is a valid area."""
    if len(rings) != 1 or len(rings[0]) != 4:
        return False
    (ax, ay), (bx, by), (cx, cy), (dx, dy) = rings[0]
    px, py, qx, qy = cx - ax, cy - ay, dx - bx, dy - by
    return (px * (by - ay) - py * (bx - ax)) * (px * (dy - ay) - py * (dx - ax)) < 0 and (
        qx * (ay - by) - qy * (ax - bx)
    ) * (qx * (cy - by) - qy * (cx - bx)) < 0


def areas_only(geometry: BaseGeometry) -> BaseGeometry:
    """The geometry without the lines and points where two areas only touch."""
    if isinstance(geometry, shapely.Polygon | shapely.MultiPolygon):
        return geometry
    return shapely.MultiPolygon(
        [part for part in shapely.get_parts(geometry) if isinstance(part, shapely.Polygon)]
    )


def overlay(areas: Sequence[BaseGeometry]) -> list[tuple[BaseGeometry, Point2, list[int]]]:
    """The cells that the areas' edges enclose, each with a point in it and the areas that cover it."""
    edges = shapely.union_all(shapely.boundary(areas), grid_size=2**-10)
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(edges)))
    cells = cells[shapely.area(cells) > 0.005 * shapely.length(cells)]
    inside = shapely.point_on_surface(cells)
    covering: list[list[int]] = [[] for _ in cells]
    for area, cell in shapely.STRtree(inside).query(areas, predicate="contains").T.tolist():
        covering[cell].append(area)
    return list(zip(cells, shapely.get_coordinates(inside).tolist(), covering, strict=True))


def rings_of(geometry: BaseGeometry) -> list[list[list[Point2]]]:
    """The outline and holes of each polygon, without the repeated point."""
    if not isinstance(geometry, shapely.Polygon):
        parts = getattr(geometry, "geoms", ())
        return [rings for part in parts for rings in rings_of(part)]
    points, rings, start = shapely.get_coordinates(geometry).tolist(), [], 0
    while start < len(points):
        end = points.index(points[start], start + 3)
        rings.append([(x, y) for x, y in points[start:end]])
        start = end + 1
    return [rings] if rings else []
