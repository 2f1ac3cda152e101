"""Curves and cross-sections as lists of points, in the file's unit."""

import math
from collections.abc import Callable, Sequence

import shapely

from pieli.geometry.areas import is_convex_quad
from pieli.io.ifc.frames import Entity, UnsupportedError, attributes, axes_of, transformation_of, triple
from pieli.model.geometry import Point2

Outline = list[Point2]
Section = list[Outline]
"""An outline, then its holes."""

_ARC_STEP = math.tau / 48


def sections_of(profile: Entity, radians: float) -> list[Section]:
    """The areas of a profile. `radians` is the size of the file's angle unit."""
    kind = profile.is_a()
    if kind in _PARAMETRIC:
        frame = axes_of(profile[2])
        return [[frame.flat_points(ring) for ring in _PARAMETRIC[kind](profile)]]
    if kind in ("IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids"):
        curves = [profile[2], *(profile[3] if kind.endswith("Voids") else ())]
        section = [outline_of(curve, radians) for curve in curves]
        if not (is_convex_quad(section) or shapely.is_valid(shapely.Polygon(section[0], section[1:]))):
            raise UnsupportedError
        return [section]
    if kind == "IfcCompositeProfileDef":
        return [section for part in profile[2] for section in sections_of(part, radians)]
    if kind == "IfcDerivedProfileDef":
        frame = transformation_of(profile[3])
        return [[frame.flat_points(ring) for ring in section] for section in sections_of(profile[2], radians)]
    raise UnsupportedError


def outline_of(curve: Entity, radians: float) -> Outline:
    """A closed curve, with no point repeated."""
    points = _curve(curve, radians)
    near = 1e-9 * max(math.dist(points[0], point) for point in points)
    outline = [
        point
        for point, after in zip(points, [*points[1:], points[0]], strict=True)
        if math.dist(point, after) > near
    ]
    if len(outline) < 3:
        raise UnsupportedError
    return outline


def _curve(curve: Entity, radians: float) -> Outline:
    match curve.is_a():
        case "IfcPolyline":
            return [point[0][:2] for point in curve[0]]
        case "IfcIndexedPolyCurve":
            return _indexed([point[:2] for point in curve[0][0]], curve[1])
        case "IfcCompositeCurve":
            return _chained([_curve(part[2], radians)[:: 1 if part[1] else -1] for part in curve[0]])
        case "IfcCircle":
            return axes_of(curve[0]).flat_points(_circle(curve[1]))
        case "IfcTrimmedCurve" if curve[0].is_a() == "IfcCircle":
            return _trimmed_circle(curve, radians)
    raise UnsupportedError


def _indexed(points: Outline, segments: Sequence[Entity] | None) -> Outline:
    if not segments:
        return points
    parts = [[points[index - 1] for index in segment[0]] for segment in segments]
    arcs = [segment.is_a() == "IfcArcIndex" for segment in segments]
    return _chained([_arc_through(*part) if arc else part for part, arc in zip(parts, arcs, strict=True)])


def _chained(parts: list[Outline]) -> Outline:
    near = 1e-3 * max(math.dist(parts[0][0], point) for part in parts for point in part)
    if any(math.dist(parts[index - 1][-1], part[0]) > near for index, part in enumerate(parts)):
        raise UnsupportedError
    return [point for part in parts for point in part[:-1]]


def _trimmed_circle(curve: Entity, radians: float) -> Outline:
    circle, first, second, forwards, master = attributes(curve, 0, 5)
    frame = axes_of(circle[0])

    def angle(trims: Sequence[Entity]) -> float:
        trim = max(trims, key=lambda given: (given.is_a() == "IfcCartesianPoint") == (master != "PARAMETER"))
        if trim.is_a() != "IfcCartesianPoint":
            return float(trim[0]) * radians
        x, y = triple(trim)[0] - frame.origin[0], triple(trim)[1] - frame.origin[1]
        return math.atan2(x * frame.y[0] + y * frame.y[1], x * frame.x[0] + y * frame.x[1])

    start, sense = angle(first), 1 if forwards else -1
    sweep = (sense * (angle(second) - start)) % math.tau
    return frame.flat_points(
        _arc((0.0, 0.0), circle[1], start, sense * (sweep if sweep > 1e-9 else math.tau))
    )


def _arc_through(start: Point2, middle: Point2, end: Point2) -> Outline:
    a, b = complex(*middle) - complex(*start), complex(*end) - complex(*start)
    turn = (a.conjugate() * b).imag
    if abs(turn) < 1e-9 * abs(a) * abs(b):
        return [start, end]
    offset = (abs(a) ** 2 * b - abs(b) ** 2 * a) / (2j * turn)
    first, last = math.atan2(-offset.imag, -offset.real), math.atan2((b - offset).imag, (b - offset).real)
    sweep = (last - first) % math.tau if turn > 0 else -((first - last) % math.tau)
    return _arc((start[0] + offset.real, start[1] + offset.imag), abs(offset), first, sweep)


def _arc(centre: Point2, radius: float, start: float, sweep: float) -> Outline:
    count = max(math.ceil(abs(sweep) / _ARC_STEP - 1e-6), 2)
    angles = [start + sweep * step / count for step in range(count + 1)]
    return [(centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)) for angle in angles]


def _circle(radius: float) -> Outline:
    return _arc((0.0, 0.0), radius, 0.0, math.tau)[:-1]


def _filleted(corners: Sequence[tuple[float, float, float | None]]) -> Outline:
    """An outline of right angles, each given as x, y and a radius."""
    outline: Outline = []
    for index, (x, y, radius) in enumerate(corners):
        if not radius:
            outline.append((x, y))
            continue
        corner = complex(x, y)
        before, after = (complex(*corners[(index + step) % len(corners)][:2]) - corner for step in (-1, 1))
        before, after = before / abs(before), after / abs(after)
        centre, sweep = corner + radius * (before + after), math.copysign(math.pi / 2, (before / after).imag)
        outline += _arc((centre.real, centre.imag), radius, math.atan2(-after.imag, -after.real), sweep)
    return outline


def _box(width: float, depth: float, radius: float | None = None) -> Outline:
    x, y = width / 2, depth / 2
    if min(x, y) <= 0:
        raise UnsupportedError
    return _filleted([(-x, -y, radius), (x, -y, radius), (x, y, radius), (-x, y, radius)])


def _hollow_box(profile: Entity) -> Section:
    width, depth, wall, inner, outer = attributes(profile, 3, 8)
    return [_box(width, depth, outer), _box(width - 2 * wall, depth - 2 * wall, inner)]


def _i_shape(profile: Entity) -> Section:
    width, depth, web, flange, root = attributes(profile, 3, 8)
    if getattr(profile, "FlangeSlope", None):
        raise UnsupportedError
    x, y = width / 2, depth / 2
    half = [(x, -y, None), (x, flange - y, None), (web / 2, flange - y, root)]
    half += [(a, -b, radius) for a, b, radius in reversed(half)]
    return [_filleted([*half, *((-a, -b, radius) for a, b, radius in half)])]


def _l_shape(profile: Entity) -> Section:
    depth, width, leg, root, edge, slope = attributes(profile, 3, 9)
    if slope:
        raise UnsupportedError
    x, y = (width or depth) / 2, depth / 2
    corners = [
        (-x, -y, None),
        (x, -y, None),
        (x, leg - y, edge),
        (leg - x, leg - y, root),
        (leg - x, y, edge),
    ]
    return [_filleted([*corners, (-x, y, None)])]


def _u_shape(profile: Entity) -> Section:
    depth, width, web, flange, root, edge, slope = attributes(profile, 3, 10)
    if slope:
        raise UnsupportedError
    x, y = width / 2, depth / 2
    half = [(-x, -y, None), (x, -y, None), (x, flange - y, edge), (web - x, flange - y, root)]
    return [_filleted([*half, *((a, -b, radius) for a, b, radius in reversed(half))])]


_PARAMETRIC: dict[str, Callable[[Entity], Section]] = {
    "IfcRectangleProfileDef": lambda profile: [_box(profile[3], profile[4])],
    "IfcRoundedRectangleProfileDef": lambda profile: [_box(*attributes(profile, 3, 6))],
    "IfcRectangleHollowProfileDef": _hollow_box,
    "IfcCircleProfileDef": lambda profile: [_circle(profile[3])],
    "IfcCircleHollowProfileDef": lambda profile: [_circle(profile[3]), _circle(profile[3] - profile[4])],
    "IfcIShapeProfileDef": _i_shape,
    "IfcLShapeProfileDef": _l_shape,
    "IfcUShapeProfileDef": _u_shape,
}
