"""Walls whose layers lie one above or after another, and not through their thickness."""

from msgspec.structs import replace

from pieli.geometry.vectors import dot
from pieli.io.ifc.frames import Entity
from pieli.model.building import Product

_TOO_THICK = 2.0
"""Layers that add up to more than this many times a wall's thickness do not lie through it."""
_FIT = 10.0
"""mm. Layers that add up to within this of a wall's height are taken to fill it."""


def with_stacked_layers(product: Product, assigned: Entity) -> Product:
    """The wall without its layers if stacked. Exporters misstate the direction, so it takes two signs."""
    materials = product.materials
    if product.category != "wall" or len(materials.layers) < 2 or materials.shares or not product.bodies:
        return product
    points = [point for body in product.bodies for point in body.solid.points]
    length, width, height = (
        max(dot(point, axis) for point in points) - min(dot(point, axis) for point in points)
        for axis in (product.x_axis, product.y_axis, (0.0, 0.0, 1.0))
    )
    total = sum(layer.thickness for layer in materials.layers)
    is_stated = getattr(assigned, "LayerSetDirection", None) in ("AXIS1", "AXIS3")
    fills_height = abs(total - height) < _FIT < abs(total - min(length, width))
    is_too_thick = total > _TOO_THICK * min(length, width)
    if is_stated + fills_height + is_too_thick >= 2:
        return replace(product, materials=replace(materials, layers=(), stacked=True))
    return product
