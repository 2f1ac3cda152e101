"""The imposed load on floors, terraces and roofs."""

from collections.abc import Sequence

from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts import SlabNode
from pieli.checks.loads.load import Patch
from pieli.checks.loads.schedule import Schedule
from pieli.checks.loads.uses import Zone, areas_of
from pieli.checks.recognition.space_names import BALCONY
from pieli.model.actions import Action, Array
from pieli.model.checks import Input
from pieli.text.messages import say


def follows_spaces(slab: SlabNode) -> bool:
    """The settings overrule the model."""
    return all(slab.settings.source(f"loads.{key}") == "default" for key in ("use_category", "imposed_kPa"))


def load_floor(
    slab: SlabNode, area: BaseGeometry, zones: Sequence[Zone], schedule: Schedule, *, place: str = ""
) -> None:
    """`place` is `BALCONY` for a terrace, and "outdoors" for a deck at ground level."""
    for zone in zones:
        if zone.use != BALCONY and not follows_spaces(slab):
            schedule.overruled.add(zone.use)
        elif not (part := areas_of(area.intersection(zone.area))).is_empty:
            told = None if zone.use == BALCONY else zone.use
            schedule.patches[slab].append(
                Patch(part, _imposed(slab, told, place if told else BALCONY, schedule))
            )
            area = areas_of(area.difference(zone.area))
    if not area.is_empty:
        schedule.patches[slab].append(Patch(area, _imposed(slab, None, place, schedule)))


def load_roof(slab: SlabNode, area: BaseGeometry, schedule: Schedule) -> None:
    pressure = schedule.code.actions.imposed_load("H", schedule.work)
    schedule.noted(slab, say("Maintenance load on the roof"), pressure)
    schedule.patches[slab].append(Patch(area, schedule.vector(Action("roof"), pressure)))


def _imposed(slab: SlabNode, told: str | None, place: str, schedule: Schedule) -> Array:
    """`told` is the category of the spaces there."""
    loads = slab.settings.loads
    category = told or loads.use_category
    places = {place, slab.member.use} & {BALCONY, "stair"}
    if loads.imposed_kPa is not None:
        pressure = loads.imposed_kPa / 1000
    elif "stair" in places:
        pressure = schedule.code.actions.stair_load(category, schedule.work)
    else:
        pressure = max(schedule.code.actions.imposed_load(use, schedule.work) for use in (category, *places))
    name = say("Imposed load, category {use_category}", use_category=category)
    if told:
        schedule.inputs[slab].append(Input(name, round(pressure * 1000, 3), "kPa", "model"))
        schedule.told.add(told)
    else:
        schedule.noted(slab, name, pressure, "imposed_kPa", "use_category")
    if not (place or places):
        schedule.use(slab, "partitions_kPa")
        if loads.partitions_kPa:
            pressure += schedule.noted(
                slab, say("Movable partitions"), loads.partitions_kPa / 1000, "partitions_kPa"
            )
    return schedule.vector(Action("imposed", category), pressure)
