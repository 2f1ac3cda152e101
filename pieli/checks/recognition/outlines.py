"""The outlines of solids, tidied so that equal shapes have equal numbers however they were modelled."""

import math
from collections.abc import Iterable, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.geometry.areas import areas_only, polygon, rings_of
from pieli.geometry.projection import Projection
from pieli.model.geometry import Point2, Point3, Region, Ring
from pieli.model.solids import Face, Solid
from pieli.model.structure import Member

UP = (0.0, 0.0, 1.0)
_SLIVER = 1.0
"""A gap or a fin narrower than this, in mm, is an accident of modelling."""
_STRAIGHT = 0.15


def tenth(value: float) -> float:
    """Round to 0.1 mm. Inches often give exact halves, so the dividing line is a little below the half."""
    return math.floor(value * 10 + 0.5037) / 10


def elevation_view(origin: Point3, direction: Point2) -> Projection:
    dx, dy = direction
    return Projection(origin, (dx, dy, 0.0), UP, (dy, -dx, 0.0))


def plan_view(origin: Point3, direction: Point2 = (1.0, 0.0)) -> Projection:
    dx, dy = direction
    return Projection(origin, (dx, dy, 0.0), (-dy, dx, 0.0), UP)


def points_of(solids: Sequence[Solid]) -> Sequence[Point3]:
    return solids[0].points if len(solids) == 1 else [point for solid in solids for point in solid.points]


def heights(solids: Sequence[Solid]) -> tuple[float, float]:
    levels = [point[2] for point in points_of(solids)]
    return min(levels), max(levels)


def volume_of(solids: Sequence[Solid]) -> float:
    """The total volume. An open shell counts as the box around it, which errs on the heavy side."""
    volume = 0.0
    for solid in solids:
        if solid.closed:
            volume += solid.volume
        else:
            view = plan_view(solid.points[0], main_direction([solid], (1.0, 0.0, 0.0)))
            volume += math.prod(high - low for low, high in zip(*view.bounds(solid.points), strict=True))
    return volume


def visible(solids: Iterable[Solid], view: Projection) -> list[Face]:
    """Faces that together cover all that is seen of the solids."""
    faces = []
    for solid in solids:
        front, back = view.sides(solid)
        faces += (front if len(front) <= len(back) else back) if solid.closed else front + back
    return faces


def shadow(faces: Sequence[Face], view: Projection) -> BaseGeometry:
    """The area that the faces cover, without slivers."""
    if len(faces) == 1:
        area = view.picture(faces[0])
        if len(faces[0].loops) == 1 and len(faces[0].loops[0]) <= 4:
            return area
    else:
        area = shapely.union_all([view.picture(face) for face in faces], grid_size=2**-10)
    return without_slivers(area)


def without_slivers(area: BaseGeometry) -> BaseGeometry:
    area = areas_only(area)
    if shapely.minimum_clearance(area) >= _SLIVER:
        return area
    for distance in (_SLIVER / 2, -_SLIVER, _SLIVER / 2):
        area = shapely.buffer(area, distance, join_style="mitre", mitre_limit=50)
    return area


def footprint(solids: Sequence[Solid]) -> tuple[Region, ...]:
    """The plan of the solids, in world x and y."""
    x, y, _ = origin = solids[0].points[0]
    view = plan_view(origin)
    return regions(shadow(visible(solids, view), view), -x, -y)


def regions(area: BaseGeometry, x: float = 0.0, y: float = 0.0) -> tuple[Region, ...]:
    """The polygons of an area in their canonical form, measured from this point."""
    return canonical(
        [[[(a - x, b - y) for a, b in _corners(ring)] for ring in rings] for rings in rings_of(area)]
    )


def canonical(polygons: Iterable[Sequence[Sequence[Point2]]]) -> tuple[Region, ...]:
    """The polygons as regions, rounded and sorted, with each ring anticlockwise from its leftmost point."""
    found = [[ring_of(ring) for ring in rings] for rings in polygons]
    kept = sorted((outline, tuple(sorted(filter(None, holes)))) for outline, *holes in found if outline)
    return tuple(Region(*rings) for rings in kept)


def ring_of(points: Sequence[Point2]) -> Ring:
    ring = list(dict.fromkeys([(tenth(x), tenth(y)) for x, y in points]))
    if len(ring) < 3:
        return ()
    start = ring.index(min(ring))
    ring = ring[start:] + ring[:start]
    return tuple(ring if signed_area(ring) > 0 else ring[:1] + ring[:0:-1])


def signed_area(ring: Sequence[Point2]) -> float:
    (x0, y0), twice, ax, ay = ring[0], 0.0, 0.0, 0.0
    for x, y in ring:
        bx, by = x - x0, y - y0
        twice += ax * by - ay * bx
        ax, ay = bx, by
    return twice / 2


def net_area(areas: Iterable[Region]) -> float:
    """The area of canonical regions, less their holes."""
    return sum(signed_area(region.outline_mm) - sum(map(signed_area, region.holes_mm)) for region in areas)


def union_of(areas: Sequence[Region]) -> BaseGeometry:
    parts = [polygon([region.outline_mm, *region.holes_mm]) for region in areas]
    return parts[0] if len(parts) == 1 else shapely.union_all(parts)


def plans_of(members: Sequence[Member]) -> list[BaseGeometry]:
    return [union_of(member.plan) for member in members]


def _corners(ring: Sequence[Point2]) -> list[Point2]:
    """The ring without the points that lie on a straight edge."""
    kept: list[Point2] = []
    start = ring.index(max(ring, key=lambda point: point[0] + 0.618 * point[1]))
    for index in range(start, start + len(ring)):
        (x, y), (nx, ny) = ring[index % len(ring)], ring[(index + 1) % len(ring)]
        px, py = kept[-1] if kept else ring[start - 1]
        if not kept or abs((x - px) * (ny - py) - (y - py) * (nx - px)) > _STRAIGHT * math.hypot(
            nx - px, ny - py
        ):
            kept.append((x, y))
    return kept


def main_direction(solids: Sequence[Solid], hint: Point3) -> Point2:
    """The direction in plan of the upright faces that have most area, turned the way of `hint`."""
    groups: dict[int, float] = {}
    largest: dict[int, Face] = {}
    for solid in solids:
        for face in solid.faces:
            x, y, z = face.normal
            if -0.7 < z < 0.7:
                key = (
                    round(math.atan2(x * hint[1] - y * hint[0], x * hint[0] + y * hint[1]) / math.pi * 1800)
                    % 1800
                )
                groups[key] = groups.get(key, 0.0) + face.area
                if key not in largest or face.area > largest[key].area:
                    largest[key] = face
    x, y = hint[:2] if math.hypot(*hint[:2]) > 0.1 else (1.0, 0.0)
    if groups:
        most = max(groups.values())
        best = min(
            (key for key, area in groups.items() if area > 0.999 * most),
            key=lambda key: (abs(key - 900), key),
        )
        ny, nx = largest[best].normal[:2]
        x, y = (-nx, ny) if (ny * y - nx * x) + 1e-3 * (ny * x + nx * y) > 0 else (nx, -ny)
    length = math.hypot(x, y)
    return x / length, y / length
