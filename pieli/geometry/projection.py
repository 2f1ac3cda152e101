"""How solids look from one side."""

from collections.abc import Iterable, Sequence

from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from pieli.geometry.areas import polygon
from pieli.geometry.vectors import cross, dot, minus, unit
from pieli.model.geometry import Point2, Point3
from pieli.model.solids import Face, Solid

Plane = tuple[float, float, float]
"""The depth a·x + b·y + c of a face in a view."""

EDGE_ON = 1e-5
"""A face whose normal has less than this along the line of sight is seen edge on."""


class Projection(Struct, frozen=True, gc=False):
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
        on_plane = ((x, y, a * x + b * y + c) for x, y in points)
        return [
            (ox + x * xx + y * yx + z * zx, oy + x * xy + y * yy + z * zy, oz + x * xz + y * yz + z * zz)
            for x, y, z in on_plane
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
        """The least x, y and depth of the points, then the greatest."""
        xs, ys = zip(*self.flatten(points), strict=True)
        zs = self.depths(points)
        return (min(xs), min(ys), min(zs)), (max(xs), max(ys), max(zs))


def view_along(normal: Point3, origin: Point3) -> Projection:
    """A view against this direction, upright unless it looks up or down."""
    x = (
        unit(cross((0.0, 0.0, 1.0), normal))
        if abs(normal[2]) < 0.999
        else unit(cross((0.0, 1.0, 0.0), normal))
    )
    return Projection(origin, x, cross(normal, x), normal)
