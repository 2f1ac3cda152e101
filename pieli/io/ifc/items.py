"""Representation items as solids, by plane arithmetic. What is beyond it raises `UnsupportedError`."""

import math
from collections.abc import Iterator, Sequence

from pieli.geometry.solids import prism
from pieli.geometry.vectors import cross, dot, minus, plus, unit
from pieli.io.ifc.curves import outline_of
from pieli.io.ifc.cutting import main_view, subtract
from pieli.io.ifc.frames import (
    CoordinateFrame,
    Entity,
    UnsupportedError,
    attributes,
    axes_of,
    transformation_of,
    triple,
)
from pieli.io.ifc.profiles import sections_of
from pieli.io.ifc.winding import solid_of
from pieli.model.geometry import Point3
from pieli.model.solids import Loop, Solid

_HALF_SPACES = ("IfcHalfSpaceSolid", "IfcBoxedHalfSpace", "IfcPolygonalBoundedHalfSpace")
_WITHOUT_VOLUME = ("IfcCurve", "IfcPoint", "IfcGeometricSet", "IfcTextLiteral", "IfcAnnotationFillArea")
_MOST_CUTS = 2000


def leaves(items: Sequence[Entity], frame: CoordinateFrame) -> Iterator[tuple[Entity, CoordinateFrame]]:
    """The items with their frames, mapped items replaced by what they show."""
    for item in items:
        if item.is_a() == "IfcMappedItem":
            source = item[0]
            yield from leaves(source[1][3], frame.nest(transformation_of(item[1])).nest(axes_of(source[0])))
        else:
            yield item, frame


def solids_of(item: Entity, frame: CoordinateFrame, radians: float) -> list[Solid]:
    """`radians` is the size of the file's angle unit."""
    match item.is_a():
        case "IfcExtrudedAreaSolid":
            return _extruded(item, frame, radians)
        case "IfcBooleanClippingResult" | "IfcBooleanResult":
            return _cut(item, frame, radians)
        case "IfcFacetedBrep" | "IfcAdvancedBrep":
            return [_face_set([item[0]], frame)]
        case "IfcShellBasedSurfaceModel" | "IfcFaceBasedSurfaceModel":
            apart = [_face_set([surface], frame) for surface in item[0]]
            return apart if all(solid.closed for solid in apart) else [_face_set(item[0], frame)]
        case "IfcTriangulatedFaceSet" | "IfcPolygonalFaceSet":
            return [_tessellated(item, frame)]
        case "IfcCsgSolid":
            return solids_of(item[0], frame, radians)
    if any(item.is_a(name) for name in _WITHOUT_VOLUME):
        return []
    raise UnsupportedError


def _extruded(item: Entity, frame: CoordinateFrame, radians: float) -> list[Solid]:
    profile, position, direction, depth = attributes(item, 0, 4)
    if not depth > 0:
        raise UnsupportedError
    frame, along = frame.nest(axes_of(position)), unit(triple(direction))
    if abs(along[2]) < 1e-6:
        raise UnsupportedError
    sweep = dx, dy, dz = frame.vector((along[0] * depth, along[1] * depth, along[2] * depth))
    solids = []
    for section in sections_of(profile, radians):
        lower = [frame.plane_points(ring) for ring in section]
        upper = [[(x + dx, y + dy, z + dz) for x, y, z in loop] for loop in lower]
        solids.append(prism(lower, upper, unit(sweep)))
    return solids


def _cut(item: Entity, frame: CoordinateFrame, radians: float) -> list[Solid]:
    operands: list[Entity] = []
    while item.is_a("IfcBooleanResult"):
        operator, item, operand = attributes(item, 0, 3)
        if operator != "DIFFERENCE" or len(operands) > _MOST_CUTS:
            raise UnsupportedError
        operands.append(operand)
    half_spaces = [operand for operand in operands if operand.is_a() in _HALF_SPACES]
    cutters = [
        s
        for operand in operands
        if operand.is_a() not in _HALF_SPACES
        for s in solids_of(operand, frame, radians)
    ]
    return [
        left
        for solid in solids_of(item, frame, radians)
        for left in subtract(
            solid,
            [
                *cutters,
                *(c for half_space in half_spaces for c in _half_space(half_space, frame, radians, solid)),
            ],
        )
    ]


def _half_space(item: Entity, frame: CoordinateFrame, radians: float, solid: Solid) -> list[Solid]:
    """As much of a half space as can reach the solid."""
    if item[0].is_a() != "IfcPlane":
        raise UnsupportedError
    plane = frame.nest(axes_of(item[0][0]))
    inwards = plus((0.0, 0.0, 0.0), unit(plane.z), -1.0 if item[1] else 1.0)
    reach = max(dot(minus(point, plane.origin), inwards) for point in solid.points)
    if reach < 0.01:
        return []
    outline: Sequence[Point3]
    if item.is_a() == "IfcPolygonalBoundedHalfSpace":
        bounds = frame.nest(axes_of(item[2]))
        outline, along = bounds.plane_points(outline_of(item[3], radians)), unit(bounds.z)
    else:
        outline, along = _square_around(solid, inwards), inwards
    rise = dot(along, inwards)
    if abs(rise) < 1e-3:
        raise UnsupportedError
    lower = [plus(point, along, dot(minus(plane.origin, point), inwards) / rise) for point in outline]
    upper = [plus(point, along, (reach + 10) / rise) for point in lower]
    return [prism([lower], [upper], plus((0.0, 0.0, 0.0), along, math.copysign(1.0, rise)))]


def _square_around(solid: Solid, normal: Point3) -> Loop:
    """Two of its sides run through the solid's thickness, so that it can be cut in the plane."""
    view, centre = main_view(solid), solid.points[0]
    u = unit(cross(normal, view.z if abs(dot(normal, view.z)) < 0.9 else view.x))
    v, size = cross(normal, u), 10 + max(math.dist(centre, point) for point in solid.points)
    return [plus(plus(centre, u, a * size), v, b * size) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def _face_set(shells: Sequence[Entity], frame: CoordinateFrame) -> Solid:
    placed: dict[int, Point3] = {}

    def loop_of(bound: Entity) -> Loop:
        points = []
        for point in _corners(bound[0]):
            if (number := point.id()) not in placed:
                placed[number] = frame.points([point[0]])[0]
            points.append(placed[number])
        return points if bound[1] else points[::-1]

    polygons = []
    for face in (face for surface in shells for face in surface[0]):
        if face.is_a() != "IfcFace" and face[1].is_a() != "IfcPlane":
            raise UnsupportedError
        loops = [loop for bound in face[0] if len(loop := loop_of(bound)) > 2]
        if loops:
            polygons.append(sorted(loops, key=_size, reverse=True) if len(loops) > 1 else loops)
    return solid_of(polygons)


def _size(loop: Loop) -> float:
    return sum(max(values) - min(values) for values in zip(*loop, strict=True))


def _corners(loop: Entity) -> Sequence[Entity]:
    if loop.is_a() == "IfcPolyLoop":
        points: Sequence[Entity] = loop[0]
        return points
    edges = [(oriented[2], oriented[3]) for oriented in loop[0]]
    if not all(_is_straight(edge[2]) for edge, _ in edges):
        raise UnsupportedError
    return [edge[0 if forwards else 1][0] for edge, forwards in edges]


def _is_straight(curve: Entity) -> bool:
    kind = curve.is_a()
    if kind == "IfcTrimmedCurve":
        return _is_straight(curve[0])
    return bool(kind == "IfcLine" or (kind == "IfcPolyline" and len(curve[0]) == 2))


def _tessellated(item: Entity, frame: CoordinateFrame) -> Solid:
    points = frame.points(item.Coordinates.CoordList)
    if item.PnIndex:
        points = [points[index - 1] for index in item.PnIndex]
    if item.is_a() == "IfcTriangulatedFaceSet":
        faces = [[triangle] for triangle in item.CoordIndex]
    else:
        faces = [[face[0], *(face[1] if len(face) > 1 else ())] for face in item.Faces]
    return solid_of([[[points[index - 1] for index in loop] for loop in face] for face in faces])
