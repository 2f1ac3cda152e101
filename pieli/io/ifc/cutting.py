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
from pieli.io.ifc.pieces import NEAR, Slicer, SolidPiece, depth_at, volume_of
from pieli.model.geometry import Bounds, Point2, rectangle
from pieli.model.solids import Solid

_MOST_PIECES = 2000
_NOTHING = shapely.Polygon()


def subtract(solid: Solid, cutters: Sequence[Solid]) -> list[Solid]:
    """What is left of the solid: one solid, or none."""
    if not (solid.closed and all(cutter.closed for cutter in cutters)):
        raise UnsupportedError
    slicer = Slicer(main_view(solid))
    if plain := _plain_wall(slicer, solid, cutters):
        return [plain]
    depths = slicer.view.depths(solid.points)
    low, high, pieces = min(depths), max(depths), slicer.pieces(solid)
    for cutter in cutters:
        for blade in _blades(slicer, cutter, low, high):
            pieces = list(_without(pieces, blade))
        if len(pieces) > _MOST_PIECES:
            raise UnsupportedError
    left = slicer.solids(pieces, low, high)
    # Slivers are dropped, and must not add up to anything.
    if abs(sum(remainder.volume for remainder in left) - sum(map(volume_of, pieces))) > 1e-3 * solid.volume:
        raise UnsupportedError
    return [joined(left)] if left else []


def main_view(solid: Solid) -> Projection:
    """The view that looks straight at the largest face."""
    face = max(solid.faces, key=lambda face: face.area)
    return view_along(face.normal, face.loops[0][0])


def _plain_wall(slicer: Slicer, solid: Solid, cutters: Sequence[Solid]) -> Solid | None:
    """The cut solid, if it is a box with square doors and windows that do not touch, or else None."""
    found = [_block(slicer, body) for body in (solid, *cutters)]
    blocks = [block for block in found if block is not None]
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
    return slicer.prism([outline, *windows], (0.0, 0.0, back), (0.0, 0.0, front))


def _block(slicer: Slicer, solid: Solid) -> tuple[Bounds, float, float] | None:
    """The picture and the two depths of a box that is square to the view."""
    if len(solid.points) != 8:
        return None
    front, back = slicer.view.sides(solid)
    if not len(front) == len(back) == 1:
        return None
    low, high = slicer.view.plane(back[0]), slicer.view.plane(front[0])
    ring = slicer.rings(front[0])[0]
    (x0, y0), (x1, y1) = min(ring), max(ring)
    is_square = abs(low[0]) + abs(low[1]) + abs(high[0]) + abs(high[1]) < 1e-7
    if is_square and x0 < x1 and y0 < y1 and (x0, y1) in ring and (x1, y0) in ring:
        return (x0, y0, x1, y1), low[2], high[2]
    return None


def _blades(slicer: Slicer, cutter: Solid, low: float, high: float) -> list[SolidPiece]:
    """The cutter's pieces. One that passes right through these depths acts by its shadow alone."""
    front, back = slicer.view.sides(cutter)
    fronts, backs = (slicer.view.depths(p for face in side for p in face.loops[0]) for side in (front, back))
    if min(backs) > high - NEAR or max(fronts) < low + NEAR:
        return []
    if max(backs) < low + NEAR and min(fronts) > high - NEAR:
        return [SolidPiece(slicer.shadow(front), (0.0, 0.0, low - 1e3), (0.0, 0.0, high + 1e3))]
    return slicer.pieces(cutter)


def _without(pieces: Sequence[SolidPiece], blade: SolidPiece) -> Iterator[SolidPiece]:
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
            SolidPiece(shapely.difference(area, blade.area if met is shared else met), back, front),
            SolidPiece(_ahead(met, blade.back, back), back, blade.back),
            SolidPiece(_ahead(met, front, blade.front), blade.front, front),
        )
        yield from (remainder for remainder in left if remainder.area.area > NEAR)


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
