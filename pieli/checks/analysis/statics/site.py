"""The buildings of a model, and the level of the ground at each."""

from collections.abc import Sequence

import numpy as np
import shapely
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.analysis.statics.plan import footprint
from pieli.model.checks import Input
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.model.structure import Member, Structure
from pieli.text.messages import say

_APART = 1000.0
"""Slabs that are twice this far apart belong to different buildings."""
_STEP = 600.0
"""How far above the ground a floor or the foot of a wall may be and still be at ground level."""


class Block(Struct, frozen=True, eq=False):
    """One building."""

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
        return level <= max(self.ground_level(settings), self.lowest) + _STEP

    def ground_input(self, settings: Settings) -> Input:
        level = round(self.ground_level(settings))
        return Input(say("Ground level"), level, "mm", settings.source("soil.ground_level_mm"))


def blocks_of(structure: Structure) -> dict[str, Block]:
    """The building of each member that has a plan, by key."""
    members = [member for member in structure.members if member.plan]
    if not members:
        return {}
    decks = [footprint(slab.plan) for slab in structure.slabs if slab.plan and not slab.on_ground]
    group = np.zeros(len(members), dtype=np.intp)
    if decks:
        hulls = shapely.buffer(shapely.convex_hull(decks), _APART, quad_segs=2)
        outlines = shapely.get_parts(shapely.union_all(hulls))
        if len(outlines) > 1:
            group = shapely.STRtree(outlines).nearest(shapely.points([_middle(each) for each in members]))
    groups: dict[int, list[Member]] = {}
    for member, index in zip(members, group.tolist(), strict=True):
        groups.setdefault(index, []).append(member)
    levels = [storey.elevation_mm for storey in structure.storeys]
    uprights = {each.key for each in (*structure.walls, *structure.columns) if each.carries}
    blocks: dict[str, Block] = {}
    for each in groups.values():
        standing = [member for member in each if member.key in uprights]
        block = _block(each, standing or each, levels)
        if not standing and levels:
            # Slabs on their own are paving only near the ground; higher up they have lost their supports.
            block = replace(block, lowest=min(block.lowest, _datum(levels)), ground=_datum(levels))
        blocks |= dict.fromkeys((member.key for member in each), block)
    return blocks


def _middle(member: Member) -> Point2:
    xs, ys = zip(*member.plan[0].outline_mm, strict=True)
    return sum(xs) / len(xs), sum(ys) / len(ys)


def _datum(levels: Sequence[float]) -> float:
    return min(levels or [0.0], key=lambda level: (round(abs(level)), level))


def _block(members: Sequence[Member], uprights: Sequence[Member], levels: Sequence[float]) -> Block:
    """The ground is at the storey nearest to zero, or at the building's own foot if that is higher."""
    lowest, top = min(each.bottom for each in uprights), max(each.top for each in members)
    ground = _datum(levels)
    highest_foot = max(each.bottom for each in uprights)
    if ground < lowest - _STEP or ground > max(highest_foot + _STEP, top - 2000):
        ground = lowest
    corners = list({corner for each in uprights for region in each.plan for corner in region.outline_mm})
    hull = shapely.convex_hull(shapely.linestrings(corners))
    return Block(tuple(map(tuple, shapely.get_coordinates(hull).tolist())), lowest, top, ground)
