"""Solids bounded by plane faces, in world mm, and how they look from one side."""

import math
from collections.abc import Iterable, Sequence

import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from pieli.model.geometry import Point2, Point3

Loop = Sequence[Point3]
Plane = tuple[float, float, float]
"""The depth a·x + b·y + c of a face in a view."""

EDGE_ON = 1e-5
"""A face whose normal has less than this along the line of sight is seen edge on."""


class Face(Struct, frozen=True, gc=False):
    normal: Point3
    """Outwards, of unit length."""
    area: float
    loops: Sequence[Loop]
    """The outline, then the holes."""


class Solid(Struct, frozen=True, gc=False):
    faces: Sequence[Face]
    points: Sequence[Point3]
    volume: float
    closed: bool = True
    """False where faces are missing or turned inside out. Its volume and normals are then void."""


class View(Struct, frozen=True, gc=False):
    """Right-handed unit axes: x to the right, y up and z towards the viewer."""

    origin: Point3
    x: Point3
    y: Point3
    z: Point3

    def flatten(self, points: Iterable[Point3]) -> list[Point2]:
        (ox, oy, oz), (a, b, c), (d, e, f) = self.origin, self.x, self.y
        return [
            ((x - ox) * a + (y - oy) * b + (z - oz) * c, (x - ox) * d + (y - oy) * e + (z - oz) * f)
            for x, y, z in points
        ]

    def depths(self, points: Iterable[Point3]) -> list[float]:
        (ox, oy, oz), (a, b, c) = self.origin, self.z
        return [(x - ox) * a + (y - oy) * b + (z - oz) * c for x, y, z in points]

    def lift(self, points: Iterable[Sequence[float]], plane: Plane) -> list[Point3]:
        """The world points that lie on a plane behind these points of the picture."""
        (ox, oy, oz), (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = self.origin, self.x, self.y, self.z
        a, b, c = plane
        return [
            (
                ox + x * xx + y * yx + (z := a * x + b * y + c) * zx,
                oy + x * xy + y * yy + z * zy,
                oz + x * xz + y * yz + z * zz,
            )
            for x, y in points
        ]

    def plane(self, face: Face) -> Plane:
        towards = dot(face.normal, self.z)
        offset = dot(face.normal, minus(face.loops[0][0], self.origin))
        return -dot(face.normal, self.x) / towards, -dot(face.normal, self.y) / towards, offset / towards

    def sides(self, solid: Solid) -> tuple[list[Face], list[Face]]:
        """The faces turned towards the viewer, and those turned away."""
        (a, b, c), front, back = self.z, [], []
        for face in solid.faces:
            x, y, z = face.normal
            towards = a * x + b * y + c * z
            if towards > EDGE_ON:
                front.append(face)
            elif towards < -EDGE_ON:
                back.append(face)
        return front, back

    def picture(self, face: Face) -> BaseGeometry:
        return polygon([self.flatten(loop) for loop in face.loops])

    def bounds(self, points: Sequence[Point3]) -> tuple[Point3, Point3]:
        (ox, oy, oz), (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = self.origin, self.x, self.y, self.z
        xs, ys, zs = [], [], []
        for x, y, z in points:
            x, y, z = x - ox, y - oy, z - oz
            xs.append(x * xx + y * xy + z * xz)
            ys.append(x * yx + y * yy + z * yz)
            zs.append(x * zx + y * zy + z * zz)
        for each in (xs, ys, zs):
            each.sort()  # Several times quicker than `min` and `max`.
        return (xs[0], ys[0], zs[0]), (xs[-1], ys[-1], zs[-1])


def view_along(normal: Point3, origin: Point3) -> View:
    """A view against this direction, upright unless it looks up or down."""
    x = (
        unit(cross((0.0, 0.0, 1.0), normal))
        if abs(normal[2]) < 0.999
        else unit(cross((0.0, 1.0, 0.0), normal))
    )
    return View(origin, x, cross(normal, x), normal)


def polygon(rings: Sequence[Sequence[Point2]]) -> BaseGeometry:
    """A valid area from an outline and its holes, however they touch or cross."""
    drawn = shapely.polygons(rings[0], [shapely.linearrings(hole) for hole in rings[1:]] or None)
    if is_convex_quad(rings) or shapely.is_valid(drawn):
        return drawn
    return shapely.make_valid(drawn, method="structure", keep_collapsed=False)


def is_convex_quad(rings: Sequence[Sequence[Point2]]) -> bool:
    """Most areas are, and that is much quicker to tell than whether any polygon is valid."""
    if len(rings) != 1 or len(rings[0]) != 4:
        return False
    (ax, ay), (bx, by), (cx, cy), (dx, dy) = rings[0]
    px, py, qx, qy = cx - ax, cy - ay, dx - bx, dy - by
    return (px * (by - ay) - py * (bx - ax)) * (px * (dy - ay) - py * (dx - ax)) < 0 and (
        qx * (ay - by) - qy * (ax - bx)
    ) * (qx * (cy - by) - qy * (cx - bx)) < 0


def areas_only(geometry: BaseGeometry) -> BaseGeometry:
    """Without the lines and points where two areas only touch."""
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


def prism(lower: Sequence[Loop], upper: Sequence[Loop], direction: Point3) -> Solid:
    """The solid between two plane ends whose points are joined along a unit direction."""
    wx, wy, wz = direction
    faces, lower_vector, upper_vector = [], (0.0, 0.0, 0.0), (0.0, 0.0, 0.0)
    for number, (below, above) in enumerate(zip(lower, upper, strict=True)):
        vector = area_vector(below)
        sense = 1.0 if (dot(vector, direction) > 0) == (number == 0) else -1.0
        lower_vector = plus(lower_vector, vector, -sense)
        upper_vector = plus(upper_vector, area_vector(above), sense)
        p0, q0 = below[-1], above[-1]
        h0 = math.dist(p0, q0)
        for p1, q1 in zip(below, above, strict=True):
            ex, ey, ez = p1[0] - p0[0], p1[1] - p0[1], p1[2] - p0[2]
            nx, ny, nz = ey * wz - ez * wy, ez * wx - ex * wz, ex * wy - ey * wx
            width, h1 = math.hypot(nx, ny, nz), math.dist(p1, q1)
            if width > 1e-4 and h0 + h1 > 1e-4:
                k = sense / width
                faces.append(Face((nx * k, ny * k, nz * k), width * (h0 + h1) / 2, ((p0, p1, q1, q0),)))
            p0, q0, h0 = p1, q1, h1
    faces.append(Face(unit(lower_vector), math.hypot(*lower_vector), lower))
    faces.append(Face(unit(upper_vector), math.hypot(*upper_vector), upper))
    return Solid(faces, [point for loop in (*lower, *upper) for point in loop], _volume(faces))


def shell(polygons: Iterable[Sequence[Loop]]) -> Solid:
    """The solid inside these faces, each an outline and its holes.

    The divergence theorem gives the volume once for each axis. The three agree only if the shell is closed.
    """
    faces: list[Face] = []
    points: set[Point3] = set()
    origin, moments, total = None, (0.0, 0.0, 0.0), (0.0, 0.0, 0.0)
    for loops in polygons:
        origin = origin or plus(loops[0][0], (317.0, 563.0, 911.0))
        vector, moment = _flux(loops[0], origin)
        for hole in loops[1:]:
            hole_vector, hole_moment = _flux(hole, origin)
            sense = -1.0 if dot(hole_vector, vector) > 0 else 1.0
            vector, moment = plus(vector, hole_vector, sense), plus(moment, hole_moment, sense)
        if (area := math.hypot(*vector)) > 1e-4:
            faces.append(Face((vector[0] / area, vector[1] / area, vector[2] / area), area, loops))
            points.update(loops[0])
            moments, total = plus(moments, moment), plus(total, vector)
    volume = sum(moments) / 3
    leak = math.hypot(*total) / sum(face.area for face in faces) if faces else 1.0
    if volume < 0:
        faces = [Face(plus((0.0, 0.0, 0.0), face.normal, -1.0), face.area, face.loops) for face in faces]
    closed = leak < 1e-3 and max(moments) - min(moments) < 0.01 * abs(volume)
    return Solid(faces, sorted(points), abs(volume), closed)


def joined(solids: Sequence[Solid]) -> Solid:
    """Solids that do not overlap, as one."""
    if len(solids) == 1:
        return solids[0]
    return Solid(
        [face for solid in solids for face in solid.faces],
        [point for solid in solids for point in solid.points],
        sum(solid.volume for solid in solids),
        all(solid.closed for solid in solids),
    )


def area_vector(loop: Loop) -> Point3:
    ox, oy, oz = loop[0]
    sx = sy = sz = ax = ay = az = 0.0
    for x, y, z in loop:
        bx, by, bz = x - ox, y - oy, z - oz
        sx, sy, sz = sx + ay * bz - az * by, sy + az * bx - ax * bz, sz + ax * by - ay * bx
        ax, ay, az = bx, by, bz
    return sx / 2, sy / 2, sz / 2


def _flux(loop: Loop, origin: Point3) -> tuple[Point3, Point3]:
    """A loop's area vector, and the integrals of x·n_x, y·n_y and z·n_z over it."""
    ox, oy, oz = loop[0]
    sx = sy = sz = mx = my = mz = ax = ay = az = 0.0
    for x, y, z in loop:
        bx, by, bz = x - ox, y - oy, z - oz
        nx, ny, nz = ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx
        sx, sy, sz = sx + nx, sy + ny, sz + nz
        mx, my, mz = mx + nx * (ax + bx), my + ny * (ay + by), mz + nz * (az + bz)
        ax, ay, az = bx, by, bz
    dx, dy, dz = ox - origin[0], oy - origin[1], oz - origin[2]
    return (sx / 2, sy / 2, sz / 2), (mx / 6 + sx * dx / 2, my / 6 + sy * dy / 2, mz / 6 + sz * dz / 2)


def _volume(faces: Sequence[Face]) -> float:
    ox, oy, oz = faces[0].loops[0][0]
    volume = 0.0
    for face in faces:
        (a, b, c), (x, y, z) = face.normal, face.loops[0][0]
        volume += face.area * (a * (x - ox) + b * (y - oy) + c * (z - oz))
    return volume / 3


def dot(a: Point3, b: Point3) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Point3, b: Point3) -> Point3:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def plus(a: Point3, b: Point3, times: float = 1.0) -> Point3:
    return a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times


def minus(a: Point3, b: Point3) -> Point3:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def unit(a: Point3) -> Point3:
    length = math.hypot(*a)
    return a[0] / length, a[1] / length, a[2] / length
