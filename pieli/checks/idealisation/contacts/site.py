"""The buildings of a model, and the level of the ground at each."""

from collections.abc import Sequence

import numpy as np
import shapely
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.idealisation.contacts.plan import footprint
from pieli.checks.idealisation.tolerances import BUILDING_MARGIN, GROUND_STEP
from pieli.model.checks import Input
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.model.structure import Member, Structure
from pieli.text.messages import say


class BuildingExtent(Struct, frozen=True, eq=False):
    """The outline and the levels of one building."""

    corners: tuple[Point2, ...]
    """Of its convex outline."""
    lowest: float
    top: float
    ground: float
    """By the storeys."""

    def ground_level(self, settings: Settings) -> float:
        stated = settings.soil.ground_level_mm
        return self.ground if stated is None else stated

    def is_low(self, level: float, settings: Settings) -> bool:
        """Whether something at this level may bear on the ground."""
        return level <= max(self.ground_level(settings), self.lowest) + GROUND_STEP

    def ground_input(self, settings: Settings) -> Input:
        level = round(self.ground_level(settings))
        return Input(say("Ground level"), level, "mm", settings.source("soil.ground_level_mm"))


def buildings_of(structure: Structure) -> dict[str, BuildingExtent]:
    """The building of each member that has a plan, by key."""
    members = [member for member in structure.members if member.plan]
    if not members:
        return {}
    decks = [footprint(slab.plan) for slab in structure.slabs if slab.plan and not slab.on_ground]
    group = np.zeros(len(members), dtype=np.intp)
    if decks:
        hulls = shapely.buffer(shapely.convex_hull(decks), BUILDING_MARGIN, quad_segs=2)
        outlines = shapely.get_parts(shapely.union_all(hulls))
        if len(outlines) > 1:
            group = shapely.STRtree(outlines).nearest(shapely.points([_middle(member) for member in members]))
    groups: dict[int, list[Member]] = {}
    for member, index in zip(members, group.tolist(), strict=True):
        groups.setdefault(index, []).append(member)
    levels = [storey.elevation_mm for storey in structure.storeys]
    uprights = {member.key for member in (*structure.walls, *structure.columns) if member.carries}
    buildings: dict[str, BuildingExtent] = {}
    for members_here in groups.values():
        standing = [member for member in members_here if member.key in uprights]
        building = _building(members_here, standing or members_here, levels)
        if not standing and levels:
            # Slabs on their own are paving only near the ground; higher up they have lost their supports.
            building = replace(building, lowest=min(building.lowest, _datum(levels)), ground=_datum(levels))
        buildings |= dict.fromkeys((member.key for member in members_here), building)
    return buildings


def _middle(member: Member) -> Point2:
    xs, ys = zip(*member.plan[0].outline_mm, strict=True)
    return sum(xs) / len(xs), sum(ys) / len(ys)


def _datum(levels: Sequence[float]) -> float:
    return min(levels or [0.0], key=lambda level: (round(abs(level)), level))


def _building(
    members: Sequence[Member], uprights: Sequence[Member], levels: Sequence[float]
) -> BuildingExtent:
    """The ground is at the storey nearest to zero, or at the building's own foot if that is higher."""
    lowest, top = min(upright.bottom for upright in uprights), max(member.top for member in members)
    ground = _datum(levels)
    highest_foot = max(upright.bottom for upright in uprights)
    if ground < lowest - GROUND_STEP or ground > max(highest_foot + GROUND_STEP, top - 2000):
        ground = lowest
    corners = list(
        {corner for upright in uprights for region in upright.plan for corner in region.outline_mm}
    )
    hull = shapely.convex_hull(shapely.linestrings(corners))
    return BuildingExtent(tuple(map(tuple, shapely.get_coordinates(hull).tolist())), lowest, top, ground)
