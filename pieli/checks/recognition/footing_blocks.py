"""A footing of any plan and underside, as rectangular blocks that are cast together."""

from collections.abc import Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.recognition.blocks import SolidTier, rectangle_in
from pieli.checks.recognition.outlines import without_slivers
from pieli.model.geometry import Bounds

_NARROWEST = 250.0
"""A narrower or thinner piece, in mm, could not hold bars of its own."""
_THINNEST = 150.0
_MOST_BLOCKS = 24
_SAME_LEVEL = 50.0


class SolidBlock(NamedTuple):
    bounds: Bounds
    bottom: float
    top: float


def blocks_in(tiers: Sequence[SolidTier]) -> list[SolidBlock]:
    """The largest first. What is left between them and a slanting edge is in none."""
    found: list[SolidBlock] = []
    for underside, bottom in _undersides(tiers):
        left = underside
        while len(found) < _MOST_BLOCKS and (rectangle := rectangle_in(_wide_parts(left), 0.0)):
            x0, y0, x1, y1 = rectangle.bounds
            if min(x1 - x0, y1 - y0) >= _NARROWEST:
                top = _top_of(rectangle, bottom, tiers)
                found += [SolidBlock(rectangle.bounds, bottom, top)] if top - bottom >= _THINNEST else []
            left = left.difference(rectangle)
    return sorted(found, key=lambda block: -round(shapely.box(*block.bounds).area, -3))


def _undersides(tiers: Sequence[SolidTier]) -> list[tuple[BaseGeometry, float]]:
    """The parts of the plan that face down, by their level. Of two near levels the higher counts."""
    found: list[tuple[BaseGeometry, float]] = []
    below: BaseGeometry = shapely.Polygon()
    for tier in tiers:
        new, below = without_slivers(tier.section.difference(below)), below.union(tier.section)
        if found and not new.is_empty and tier.bottom - found[-1][1] <= _SAME_LEVEL:
            new = new.union(found.pop()[0])
        found += [] if new.is_empty else [(new, tier.bottom)]
    return found


def _wide_parts(plan: BaseGeometry) -> BaseGeometry:
    radius = _NARROWEST / 2 - 1
    return plan.buffer(-radius, join_style="mitre").buffer(radius, join_style="mitre").intersection(plan)


def _top_of(rectangle: BaseGeometry, bottom: float, tiers: Sequence[SolidTier]) -> float:
    """The level up to which the concrete fills all of it."""
    top = bottom
    for tier in (tier for tier in tiers if tier.top > bottom):
        if tier.section.intersection(rectangle).area < 0.99 * rectangle.area:
            break
        top = tier.top
    return top
