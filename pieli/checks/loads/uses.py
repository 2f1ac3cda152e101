"""What the spaces of a model tell of the use of its floors."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, get_args

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.contacts import SlabNode
from pieli.checks.idealisation.contacts.plan import footprint, grown
from pieli.checks.idealisation.tolerances import FINISH_GAP, LARGEST_CUPBOARD, ROOF_SLIVER
from pieli.checks.recognition.space_names import BALCONY, VOID, meanings
from pieli.model.actions import UseCategory
from pieli.model.structure import Space

_CATEGORY = re.compile(
    r"(?:(?:use |load )?(?:category|cat\.?|class|luokka|kategori\w*) +)?([A-G][1-5]?)", re.I
)
_HEAVIEST_OF = {"C": "C5", "D": "D2", "E": "E1"}
_SPREADING = ("A", "B", "C1", "C2", "C3", "D1", "D2", "F")
"""The uses that go on into the corridors and other rooms between them."""


class Zone(NamedTuple):
    """Part of a slab, and the use category or `BALCONY` that the spaces on it tell."""

    use: str
    area: BaseGeometry


def use_of(space: Space, code: DesignCode) -> str | None:
    """The category that a property states, or else the heaviest that any of its names tells."""
    for stated in filter(None, map(_CATEGORY.fullmatch, space.stated_uses)):
        category = _HEAVIEST_OF.get(stated[1].upper(), stated[1].upper())
        if category in get_args(UseCategory):
            return category
    uses = {use for label in space.labels for use in meanings(label)} - {VOID}
    if space.plan and footprint(space.plan).area < LARGEST_CUPBOARD:
        uses.discard("E1")
    return max(sorted(uses), key=code.actions.imposed_load, default=None)


def zones_of(
    slabs: Sequence[SlabNode], spaces: Sequence[Space], code: DesignCode
) -> dict[SlabNode, list[Zone]]:
    """For the suspended slabs whose use is told. Zones do not overlap: the heavier use counts."""
    found = {}
    uses = [use_of(space, code) for space in spaces]
    plans = [footprint(space.plan) if space.plan else None for space in spaces]
    for slab in slabs if any(uses) else ():
        low, high = slab.bottom - slab.tolerance, slab.top + slab.build_up + FINISH_GAP
        on_it = [
            (use, slab.shape if plan is None else plan)
            for space, use, plan in zip(spaces, uses, plans, strict=True)
            if low <= space.bottom <= high and (plan is None or slab.outline.intersects(plan))
            if plan is not None or use not in (None, BALCONY)
        ]
        if not slab.suspended.is_empty and (zones := _zones(slab, on_it, code)):
            found[slab] = zones
    return found


def _zones(slab: SlabNode, spaces: list[tuple[str | None, BaseGeometry]], code: DesignCode) -> list[Zone]:
    plans: dict[str | None, list[BaseGeometry]] = defaultdict(list)
    for use, plan in spaces:
        plans[use].append(plan)
    areas, free = {}, slab.shape
    for use in sorted(sorted(filter(None, plans)), key=code.actions.imposed_load, reverse=True):
        rooms = grown(grown(shapely.union_all(plans[use]), ROOF_SLIVER), -ROOF_SLIVER)
        if (area := areas_of(free.intersection(rooms))).area:
            areas[use], free = area, areas_of(free.difference(rooms))
    if usual := max((use for use in areas if use in _SPREADING), key=lambda use: areas[use].area, default=""):
        unspaced = free.difference(shapely.union_all(plans[None]))
        unspaced = grown(grown(unspaced, -ROOF_SLIVER), ROOF_SLIVER)
        areas[usual] = areas_of(areas[usual].union(free.difference(unspaced)))
    return [Zone(use, area) for use, area in areas.items()]


def areas_of(shape: BaseGeometry) -> BaseGeometry:
    """Without the lines, points and slivers that an overlay leaves."""
    return shapely.union_all([part for part in shapely.get_parts(shape) if part.area > 1000])
