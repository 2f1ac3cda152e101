"""Subtract solids by plane geometry.

Seen against its largest face, a solid is a set of areas, each filled between two planes. So is a cutter, and
where two such areas overlap, what is left lies between two of the four planes.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.geometry.areas import areas_only
from pieli.geometry.projection import Plane, Projection, view_along
from pieli.geometry.solids import joined
from pieli.io.ifc.frames import UnsupportedError
from pieli.io.ifc.pieces import NEAR, Piece, Sheet, depth_at, volume_of
from pieli.model.geometry import Point2, rectangle
from pieli.model.solids import Solid

Box = tuple[float, float, float, float]

_MOST_PIECES = 2000
_NOTHING = shapely.Polygon()


def subtract(solid: Solid, cutters: Sequence[Solid]) -> list[Solid]:
    """What is left of the solid: one solid, or none."""
    if not (solid.closed and all(cutter.closed for cutter in cutters)):
        raise UnsupportedError
    sheet = Sheet(main_view(solid))
    if plain := _plain_wall(sheet, solid, cutters):
        return [plain]
    depths = sheet.view.depths(solid.points)
    low, high, pieces = min(depths), max(depths), sheet.pieces(solid)
    for cutter in cutters:
        for blade in _blades(sheet, cutter, low, high):
            pieces = list(_without(pieces, blade))
        if len(pieces) > _MOST_PIECES:
            raise UnsupportedError
    left = sheet.solids(pieces, low, high)
    # Slivers are dropped, and must not add up to anything.
    if abs(sum(each.volume for each in left) - sum(map(volume_of, pieces))) > 1e-3 * solid.volume:
        raise UnsupportedError
    return [joined(left)] if left else []


def main_view(solid: Solid) -> Projection:
    """Against the largest face."""
    face = max(solid.faces, key=lambda face: face.area)
    return view_along(face.normal, face.loops[0][0])


def _plain_wall(sheet: Sheet, solid: Solid, cutters: Sequence[Solid]) -> Solid | None:
    """The usual case, a box with square doors and windows that do not touch, needs no polygon clipping."""
    found = [_block(sheet, each) for each in (solid, *cutters)]
    blocks = [each for each in found if each is not None]
    if len(blocks) < len(found):
        return None
    ((x0, y0, x1, y1), back, front), *others = blocks
    boxes = sorted(box for box, _, _ in others)
    if (
        any(low > back + NEAR or high < front - NEAR for _, low, high in others)
        or not all(x0 < a and c < x1 and y0 < d < y1 for a, _, c, d in boxes)
        or any(p[2] >= q[0] and p[3] >= q[1] and q[3] >= p[1] for p, q in combinations(boxes, 2))
    ):
        return None
    doors = [point for a, b, c, d in boxes if b <= y0 for point in ((a, y0), (a, d), (c, d), (c, y0))]
    outline = [(x0, y0), *doors, (x1, y0), (x1, y1), (x0, y1)]
    windows = [rectangle(*box) for box in boxes if box[1] > y0]
    return sheet.prism([outline, *windows], (0.0, 0.0, back), (0.0, 0.0, front))


def _block(sheet: Sheet, solid: Solid) -> tuple[Box, float, float] | None:
    """The picture and the two depths of a box that is square to the view."""
    if len(solid.points) != 8:
        return None
    front, back = sheet.view.sides(solid)
    if not len(front) == len(back) == 1:
        return None
    low, high = sheet.view.plane(back[0]), sheet.view.plane(front[0])
    ring = sheet.rings(front[0])[0]
    (x0, y0), (x1, y1) = min(ring), max(ring)
    is_square = abs(low[0]) + abs(low[1]) + abs(high[0]) + abs(high[1]) < 1e-7
    if is_square and x0 < x1 and y0 < y1 and (x0, y1) in ring and (x1, y0) in ring:
        return (x0, y0, x1, y1), low[2], high[2]
    return None


def _blades(sheet: Sheet, cutter: Solid, low: float, high: float) -> list[Piece]:
    """A cutter that passes right through these depths acts by its shadow alone."""
    front, back = sheet.view.sides(cutter)
    fronts, backs = (sheet.view.depths(p for face in side for p in face.loops[0]) for side in (front, back))
    if min(backs) > high - NEAR or max(fronts) < low + NEAR:
        return []
    if max(backs) < low + NEAR and min(fronts) > high - NEAR:
        return [Piece(sheet.shadow(front), (0.0, 0.0, low - 1e3), (0.0, 0.0, high + 1e3))]
    return sheet.pieces(cutter)


def _without(pieces: Sequence[Piece], blade: Piece) -> Iterator[Piece]:
    for piece, is_near in zip(pieces, shapely.intersects(blade.area, [p.area for p in pieces]), strict=True):
        if not is_near:
            yield piece
            continue
        area, back, front = piece
        shared = areas_only(shapely.intersection(area, blade.area))
        met = _ahead(_ahead(shared, front, blade.back), blade.front, back)
        if met.area < NEAR:
            yield piece
            continue
        left = (
            Piece(shapely.difference(area, blade.area if met is shared else met), back, front),
            Piece(_ahead(met, blade.back, back), back, blade.back),
            Piece(_ahead(met, front, blade.front), blade.front, front),
        )
        yield from (each for each in left if each.area.area > NEAR)


def _ahead(area: BaseGeometry, upper: Plane, lower: Plane) -> BaseGeometry:
    """The part of the area where the one plane is in front of the other."""
    gap = a, b, _ = upper[0] - lower[0], upper[1] - lower[1], upper[2] - lower[2]
    points: list[Point2] = shapely.get_coordinates(area).tolist()
    gaps = [depth_at(gap, x, y) for x, y in points]
    if max(gaps, default=0.0) < NEAR:
        return _NOTHING
    if min(gaps) > -NEAR:
        return area
    slope, reach = math.hypot(a, b), 2 * max(math.dist(points[0], point) for point in points)
    x, y = points[0][0] - gaps[0] * a / slope**2, points[0][1] - gaps[0] * b / slope**2
    u, v = a * reach / slope, b * reach / slope
    side = [(x - v, y + u), (x + v, y - u), (x + v + u, y - u + v), (x - v + u, y + u + v)]
    return areas_only(shapely.intersection(area, shapely.polygons(side)))
