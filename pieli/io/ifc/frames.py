"""Units, axes and transformations.

Geometry is read by attribute position, which is the same in every schema and several times faster than by
name.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from shapely.errors import ShapelyError

from pieli.geometry.vectors import cross, dot, minus, plus, unit
from pieli.model.geometry import Point2, Point3

Entity = Any
"""An instance in an `ifcopenshell.file`. Its attributes depend on its class."""

_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_PREFIXES = {
    "KILO": 1e3,
    "HECTO": 1e2,
    "DECA": 10.0,
    "DECI": 0.1,
    "CENTI": 0.01,
    "MILLI": 1e-3,
    "MICRO": 1e-6,
}


class UnsupportedError(Exception):
    """The geometry is beyond plane arithmetic, and needs the kernel."""


MALFORMED = (ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)
"""What missing, mistyped, degenerate or circular attributes raise when they are used."""
NOT_PLANE = (UnsupportedError, ShapelyError, *MALFORMED)


class CoordinateFrame(NamedTuple):
    """An affine map. Its axes carry any scale."""

    origin: Point3 = (0.0, 0.0, 0.0)
    x: Point3 = _X
    y: Point3 = _Y
    z: Point3 = _Z

    def vector(self, vector: Point3) -> Point3:
        _, (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = self
        x, y, z = vector
        return x * xx + y * yx + z * zx, x * xy + y * yy + z * zy, x * xz + y * yz + z * zz

    def points(self, points: Iterable[Sequence[float]]) -> list[Point3]:
        (ox, oy, oz), (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = self
        return [
            (ox + x * xx + y * yx + z * zx, oy + x * xy + y * yy + z * zy, oz + x * xz + y * yz + z * zz)
            for x, y, z in points
        ]

    def plane_points(self, points: Iterable[Point2]) -> list[Point3]:
        (ox, oy, oz), (xx, xy, xz), (yx, yy, yz), _ = self
        return [(ox + x * xx + y * yx, oy + x * xy + y * yy, oz + x * xz + y * yz) for x, y in points]

    def flat_points(self, points: Iterable[Point2]) -> list[Point2]:
        return [(x, y) for x, y, _ in self.plane_points(points)]

    def nest(self, inner: "CoordinateFrame") -> "CoordinateFrame":
        origin = plus(self.origin, self.vector(inner.origin))
        if inner.x is _X and inner.z is _Z:
            return CoordinateFrame(origin, self.x, self.y, self.z)
        return CoordinateFrame(origin, self.vector(inner.x), self.vector(inner.y), self.vector(inner.z))

    def inverse(self) -> "CoordinateFrame":
        """Of a frame that neither scales nor shears."""
        turned = CoordinateFrame((0.0, 0.0, 0.0), *zip(self.x, self.y, self.z, strict=True))
        return turned._replace(origin=minus(turned.origin, turned.vector(self.origin)))


def attributes(entity: Entity, start: int, stop: int) -> list[Any]:
    return [entity[index] for index in range(start, stop)]


def triple(entity: Entity) -> Point3:
    """The x, y and z of a point or direction in two or three dimensions."""
    values: Point3 = entity[0]
    return values if len(values) == 3 else (values[0], values[1], 0.0)


def axes_of(placement: Entity) -> CoordinateFrame:
    """The frame of an IfcAxis2Placement2D or 3D, which may be absent."""
    if placement is None:
        return CoordinateFrame()
    axis, reference = (
        (None, placement[1]) if placement.is_a() == "IfcAxis2Placement2D" else (placement[1], placement[2])
    )
    return _orthogonal(triple(placement[0]), axis, reference)


def transformation_of(operator: Entity) -> CoordinateFrame:
    """The frame of an IfcCartesianTransformationOperator, which may mirror and stretch."""
    first, second, origin, scale = attributes(operator, 0, 4)
    frame = _orthogonal(triple(origin), getattr(operator, "Axis3", None), first)
    scale = scale or 1.0
    mirror = -1.0 if second is not None and dot(triple(second), frame.y) < 0 else 1.0
    scales = (
        scale,
        mirror * (getattr(operator, "Scale2", None) or scale),
        getattr(operator, "Scale3", None) or scale,
    )
    return CoordinateFrame(
        frame.origin, *(plus((0.0, 0.0, 0.0), axis, k) for axis, k in zip(frame[1:], scales, strict=True))
    )


def _orthogonal(origin: Point3, axis: Entity, reference: Entity) -> CoordinateFrame:
    z = _Z if axis is None else triple(axis)
    x = _X if reference is None else triple(reference)
    if z == _Z and x == _X:
        return CoordinateFrame(origin)
    z = unit(z)
    if reference is None and abs(z[0]) > 1 - 1e-9:
        x = _Y  # As the schema's IfcFirstProjAxis has it.
    x = unit(plus(x, z, -dot(x, z)))
    return CoordinateFrame(origin, x, cross(z, x), z)


def unit_size(project: Entity, unit_type: str) -> float | None:
    """The project's unit of this type in metres or radians, or None where it states none."""
    try:
        units = project.UnitsInContext.Units
        size = in_si(next((named for named in units if getattr(named, "UnitType", None) == unit_type), None))
    except MALFORMED:
        return None
    return size if math.isfinite(size) and size > 0 else None


def in_si(named: Entity) -> float:
    if named.is_a("IfcSIUnit"):
        return _PREFIXES[named.Prefix] if named.Prefix else 1.0
    factor = named.ConversionFactor
    return float(factor.ValueComponent.wrappedValue) * in_si(factor.UnitComponent)
