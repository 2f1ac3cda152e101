"""Cross-sections as lists of points, in the file's unit."""

import math
from collections.abc import Callable, Sequence

import shapely

from pieli.geometry.areas import is_convex_quad
from pieli.io.ifc.curves import Outline, arc, outline_of
from pieli.io.ifc.frames import Entity, UnsupportedError, attributes, axes_of, transformation_of

Section = list[Outline]
"""An outline, then its holes."""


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


def _circle(radius: float) -> Outline:
    return arc((0.0, 0.0), radius, 0.0, math.tau)[:-1]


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
        outline += arc((centre.real, centre.imag), radius, math.atan2(-after.imag, -after.real), sweep)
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
