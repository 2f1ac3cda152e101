"""Storeys for a model that has none, and a storey for each product that is in none."""

from collections.abc import Sequence

from msgspec.structs import replace

from pieli.checks.recognition.outlines import heights, tenth
from pieli.model.building import Building, Product
from pieli.model.structure import Storey

_LOWEST_STOREY = 2000.0
_BELOW_FLOOR = 600.0
"""A member may start this far below the level of its storey."""


def with_storeys(building: Building) -> tuple[tuple[Storey, ...], list[Product]]:
    storeys = building.storeys or _inferred(building.products)
    return storeys, [
        product if product.storey or not product.bodies else _housed(product, storeys)
        for product in building.products
    ]


def _levels(product: Product) -> tuple[float, float]:
    return heights([body.solid for body in product.bodies])


def _inferred(products: Sequence[Product]) -> tuple[Storey, ...]:
    """A storey at each level where walls or columns start, at least a storey's height apart."""
    shaped = [product for product in products if product.bodies]
    uprights = [product for product in shaped if product.category in ("wall", "column")]
    levels: list[float] = []
    for level in sorted(_levels(product)[0] for product in uprights or shaped):
        if not levels or level > levels[-1] + _LOWEST_STOREY:
            levels.append(level)
    return tuple(Storey(f"Level {number}", tenth(level)) for number, level in enumerate(levels, 1))


def _housed(product: Product, storeys: Sequence[Storey]) -> Product:
    bottom = _levels(product)[0]
    reached = [storey for storey in storeys if storey.elevation_mm <= bottom + _BELOW_FLOOR]
    return replace(product, storey=(reached[-1] if reached else storeys[0]).name)
