"""The buildings of a model, and the level of the ground at each."""

from collections.abc import Sequence

import numpy as np
import shapely
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.idealisation.contacts.ground_level import datum_of, ground_of
from pieli.checks.idealisation.contacts.plan import footprint
from pieli.checks.idealisation.tolerances import BUILDING_MARGIN, GROUND_STEP
from pieli.model.checks import Input, Source
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.model.structure import Member, Storey, Structure
from pieli.text.messages import say


class BuildingExtent(Struct, frozen=True, eq=False):
    """The outline and the levels of one building."""

    corners: tuple[Point2, ...]
    """Of its convex outline."""
    lowest: float
    top: float
    ground: float
    """As the model shows it."""
    evidence: str
    """What shows it."""

    def ground_level(self, settings: Settings) -> float:
        stated = settings.soil.ground_level_mm
        return self.ground if stated is None else stated

    def is_low(self, level: float, settings: Settings) -> bool:
        """Whether something at this level may bear on the ground."""
        return level <= max(self.ground_level(settings), self.lowest) + GROUND_STEP

    def ground_input(self, settings: Settings) -> Input:
        source: Source = "model" if settings.soil.ground_level_mm is None else "settings"
        return Input(say("Ground level"), round(self.ground_level(settings)), "mm", source)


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
    uprights = {member.key for member in (*structure.walls, *structure.columns) if member.carries}
    buildings: dict[str, BuildingExtent] = {}
    for members_here in groups.values():
        standing = [member for member in members_here if member.key in uprights]
        building = _building(members_here, standing or members_here, structure.storeys)
        if not standing and structure.storeys:
            # Slabs on their own are paving only near the ground; higher up they have lost their supports.
            datum = datum_of(structure.storeys).elevation_mm
            building = replace(building, lowest=min(building.lowest, datum), ground=datum)
        buildings |= dict.fromkeys((member.key for member in members_here), building)
    return buildings


def _middle(member: Member) -> Point2:
    xs, ys = zip(*member.plan[0].outline_mm, strict=True)
    return sum(xs) / len(xs), sum(ys) / len(ys)


def _building(
    members: Sequence[Member], uprights: Sequence[Member], storeys: Sequence[Storey]
) -> BuildingExtent:
    lowest, top = min(upright.bottom for upright in uprights), max(member.top for member in members)
    corners = list(
        {corner for upright in uprights for region in upright.plan for corner in region.outline_mm}
    )
    hull = shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(corners))).tolist()
    return BuildingExtent(tuple(map(tuple, hull)), lowest, top, *ground_of(members, uprights, storeys))
