"""Which parts of the slabs under the open sky are walked on."""

from collections.abc import Iterator, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts import SlabNode
from pieli.checks.idealisation.contacts.plan import footprint
from pieli.checks.idealisation.tolerances import (
    EXPOSURE_PROBE,
    FINISH_GAP,
    LEAST_DOOR_SIZE,
    LEVEL_FLOOR_SLOPE,
)
from pieli.checks.loads.uses import Zone, areas_of
from pieli.checks.recognition.space_names import BALCONY, meanings
from pieli.model.settings import Settings
from pieli.model.structure import Structure, Wall

_NOTHING = shapely.Polygon()


class Terraces:
    def __init__(self, structure: Structure, settings: Settings) -> None:
        self._structure, self._settings = structure, settings
        self._doors = [door for wall in structure.walls for door in _doors(wall)]
        self._railings = [
            (footprint(fitting.plan), fitting.bottom)
            for fitting in structure.fittings
            if fitting.kind == "railing"
        ]

    def within(self, slab: SlabNode, roof: BaseGeometry, zones: Sequence[Zone]) -> BaseGeometry:
        """The part of its open part `roof` that is a terrace or a balcony."""
        member, stated = slab.member, slab.settings.loads.terrace
        if stated is not None:
            return roof if stated else _NOTHING
        is_named = any(BALCONY in meanings(name) for name in (member.name, member.type_name))
        if is_named or self.is_aimed_at(slab, "imposed_kPa", "use_category"):
            return roof
        told = areas_of(
            roof.intersection(shapely.union_all([zone.area for zone in zones if zone.use == BALCONY]))
        )
        if not told.is_empty or slab.slope > LEVEL_FLOOR_SLOPE:
            return _NOTHING if told.is_empty else told
        low, high = slab.top - slab.tolerance, slab.top + slab.build_up + FINISH_GAP
        signs = [*self._doors, *(self._railings if member.use != "roof" else ())]
        places = [place for place, level in signs if low <= level <= high]
        parts = [
            part for part in shapely.get_parts(roof) if shapely.dwithin(part, places, EXPOSURE_PROBE).any()
        ]
        used = [roof.intersection(zone.area) for zone in zones]
        return areas_of(shapely.union_all([*parts, *(area for area in used if area.area > roof.area / 10)]))

    def is_aimed_at(self, slab: SlabNode, *keys: str) -> bool:
        """Whether an override of a floor's load is meant for this roof: it names it, or matches no floor."""
        member = slab.member
        return any(
            override.element is not None
            or not any(
                other.bottom < member.bottom - FINISH_GAP
                and override.applies(other.global_id, other.name, other.storey)
                for other in self._structure.slabs
                if other.carries and other.use == "floor"
            )
            for override in self._settings.overrides
            if override.loads.keys() & set(keys)
            and override.applies(member.global_id, member.name, member.storey)
        )


def _doors(wall: Wall) -> Iterator[tuple[BaseGeometry, float]]:
    """The middle of each in plan, and the world z of its threshold."""
    for opening in wall.openings:
        (x0, *_, x1), (y0, *_, y1) = map(sorted, zip(*opening, strict=True))
        if x1 - x0 >= LEAST_DOOR_SIZE[0] and y1 - y0 >= LEAST_DOOR_SIZE[1]:
            run = next((run for run in wall.runs if (x0 + x1) / 2 <= run.end_mm), wall.runs[-1])
            x, y, z = run.to_world((x0 + x1) / 2, y0)
            yield shapely.Point(x, y), z
