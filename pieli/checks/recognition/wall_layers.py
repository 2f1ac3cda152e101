"""Through a wall's thickness: the layers on each side of its core, and the face that each recess is in."""

from collections.abc import Sequence
from itertools import accumulate

import shapely
from msgspec.structs import replace

from pieli.checks.recognition.core import Share
from pieli.checks.recognition.makeup import Makeup
from pieli.checks.recognition.outlines import tenth
from pieli.checks.recognition.wall_shape import WallShape
from pieli.model.building import Product
from pieli.model.structure import Recess, WallLayer

_SAME = 2.0
"""mm."""
Sides = tuple[tuple[WallLayer, ...], tuple[WallLayer, ...]]
"""Behind the core and in front of it, each from the core outwards."""


def layers_beside(product: Product, makeup: Makeup, shape: WallShape) -> Sides:
    if shape.overall_thickness < shape.thickness + _SAME:
        return (), ()
    if makeup.layers is not None:
        return _listed(product, makeup, shape)
    if len(shape.runs) == 1 and len(makeup.shares) == len(product.bodies) > 1:
        return _modelled(product, makeup, shape)
    return (), ()


def _layer(share: Share, thickness: float) -> WallLayer:
    substance = share.substance
    return WallLayer(share.name, substance.family, tenth(thickness), float(substance.unit_weight))


def _listed(product: Product, makeup: Makeup, shape: WallShape) -> Sides:
    """From the model's list, which runs along the product's own y."""
    assert makeup.layers is not None
    before, core, _ = makeup.layers
    scale = shape.overall_thickness / sum(makeup.layers) if product.materials.shares else 1.0
    ends = accumulate(share.amount for share in makeup.shares)
    placed = [(end - share.amount / 2, share) for end, share in zip(ends, makeup.shares, strict=True)]
    first = [_layer(share, share.amount * scale) for at, share in placed if at < before and share.amount]
    last = [
        _layer(share, share.amount * scale) for at, share in placed if at > before + core and share.amount
    ]
    dx, dy = shape.runs[0].direction
    sides = tuple(reversed(first)), tuple(last)
    return sides if product.y_axis[0] * dy - product.y_axis[1] * dx > 0 else (sides[1], sides[0])


def _modelled(product: Product, makeup: Makeup, shape: WallShape) -> Sides:
    """From its solids. A gap between two is a layer with no name."""
    run, sides = shape.runs[0], []
    depths = [[run.to_local(*point)[2] for point in body.solid.points] for body in product.bodies]
    for sign in (-1, 1):
        spans = [(min(sign * z for z in zs), max(sign * z for z in zs)) for zs in depths]
        layers, reached = [], shape.thickness / 2
        for (near, far), share in sorted(zip(spans, makeup.shares, strict=True), key=lambda pair: pair[0]):
            if near > reached + _SAME:
                layers.append(WallLayer("", "other", tenth(near - reached), 0.0))
            if far > reached + _SAME and near > shape.thickness / 2 - _SAME:
                layers.append(_layer(share, far - max(near, reached)))
                reached = far
        sides.append(tuple(layers))
    return sides[0], sides[1]


def with_sides(shape: WallShape, makeup: Makeup) -> Sequence[Recess]:
    """Each recess, with its face where the floor of it shows that."""
    if len(shape.runs) > 1 or not shape.recesses:
        return shape.recesses
    run, floors = shape.runs[0], []
    for face in (face for solid in makeup.core for face in solid.faces):
        facing = face.normal[0] * run.direction[1] - face.normal[1] * run.direction[0]
        points = [run.to_local(*point) for point in face.loops[0]] if abs(facing) > 0.999 else []
        if points and round(facing) * points[0][2] < shape.thickness / 2 - _SAME:
            floors.append((round(facing), shapely.make_valid(shapely.Polygon([p[:2] for p in points]))))
    sided = []
    for recess in shape.recesses:
        area = shapely.make_valid(shapely.Polygon(recess.outline_mm)).buffer(-_SAME)
        sides = {side for side, floor in floors if floor.intersects(area)}
        sided.append(replace(recess, side=sides.pop() if len(sides) == 1 else 0))
    return sided
