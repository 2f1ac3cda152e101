"""The parts of a structure that are too far apart to affect each other, as in an estate."""

from collections import defaultdict

import shapely

from pieli.checks.idealisation.contacts.site import BuildingExtent
from pieli.checks.idealisation.tolerances import ISLAND_REACH
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.model.structure import Member, Structure

_FEWEST_MEMBERS = 50
"""Smaller parts are put together, since each has a cost of its own."""


def islands_of(
    structure: Structure, buildings: dict[str, BuildingExtent], settings: Settings
) -> list[Structure]:
    """Every member is in one of them, and a building is whole. Members with no plan are in the first."""
    islands: list[list[Member]] = [[member for member in structure.members if not member.plan]]
    for members in _apart([member for member in structure.members if member.plan], buildings, settings):
        if len(islands[-1]) >= _FEWEST_MEMBERS:
            islands.append([])
        islands[-1] += members
    return [structure.with_members(members) for members in islands]


def _apart(
    members: list[Member], buildings: dict[str, BuildingExtent], settings: Settings
) -> list[list[Member]]:
    """Buildings that are near each other come as one."""
    if len(set(buildings.values())) < 2:
        return [members]
    corners: dict[BuildingExtent, list[Point2]] = defaultdict(list)
    for member in members:
        corners[buildings[member.key]] += [corner for region in member.plan for corner in region.outline_mm]
    hulls = shapely.convex_hull([shapely.LineString(points) for points in corners.values()])
    tolerance = max(settings.for_member(member).slabs.support_tolerance_mm for member in members)
    outlines = shapely.get_parts(shapely.union_all(shapely.buffer(hulls, ISLAND_REACH / 2 + tolerance)))
    places = dict(zip(corners, shapely.STRtree(outlines).nearest(hulls).tolist(), strict=True))
    groups = defaultdict(list)
    for member in members:
        groups[places[buildings[member.key]]].append(member)
    return list(groups.values())
