"""The areas that the walls, columns and beams of a structure enclose at a level, and the slabs over them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts.plan import filled, footprint, grown
from pieli.checks.idealisation.tolerances import (
    LARGEST_SHAFT_AREA,
    LEAST_ROOM_AREA,
    LEVEL_PLAY,
    LONGEST_FLOOR_SPAN,
    WIDEST_GAP_IN_ROOM,
)
from pieli.model.structure import Beam, Member, Slab, Structure, Wall


class Room(NamedTuple):
    area: BaseGeometry
    members: list[Member]
    """Those round it and in it."""
    is_enclosed: bool
    """Otherwise it is the outline of a group of walls and columns."""


class Deck(NamedTuple):
    outline: BaseGeometry
    bottom: float
    top: float
    use: str
    """That of its slab, or "missing"."""


class Frame:
    """The walls, the columns and the beams that carry."""

    def __init__(self, structure: Structure) -> None:
        members = (*structure.walls, *structure.columns, *structure.beams)
        self.members = [m for m in members if m.plan and m.weight and (m.carries or isinstance(m, Wall))]
        self.plans = np.array([footprint(member.plan) for member in self.members], dtype=object)
        self.bottoms, self.tops = np.reshape([(m.bottom, m.top) for m in self.members], (-1, 2)).T
        self.is_beam = np.array([isinstance(member, Beam) for member in self.members], dtype=bool)

    def under(self, level: float) -> list[int]:
        """Those that reach up to a level."""
        foot = np.where(self.is_beam, level, level - LEVEL_PLAY)
        return np.flatnonzero((self.bottoms < foot) & (self.tops >= level - LEVEL_PLAY)).tolist()

    def groups(self, indices: Sequence[int]) -> Iterator[list[int]]:
        """Those that are near enough to each other to carry one floor."""
        reaches = shapely.buffer(
            shapely.envelope(self.plans[indices]), LONGEST_FLOOR_SPAN / 2, join_style="mitre"
        )
        for outline in shapely.get_parts(shapely.union_all(reaches)):
            inside = shapely.intersects(outline, self.plans[indices])
            yield [index for index, is_inside in zip(indices, inside, strict=True) if is_inside]

    def rooms(self, group: Sequence[int]) -> list[Room]:
        reach = WIDEST_GAP_IN_ROOM / 2
        solid = shapely.union_all(shapely.buffer(self.plans[group], reach, join_style="mitre", mitre_limit=2))
        holes = (shapely.Polygon(ring) for part in shapely.get_parts(solid) for ring in part.interiors)
        return self._rooms([grown(hole, reach) for hole in holes], group, is_enclosed=True)

    def outline(self, group: Sequence[int]) -> list[Room]:
        """Nothing for members that stand in a line."""
        hull = shapely.GeometryCollection(list(self.plans[group])).convex_hull
        is_wide = not grown(hull, -WIDEST_GAP_IN_ROOM / 2).is_empty
        return self._rooms([hull] if is_wide else [], group, is_enclosed=False)

    def _rooms(self, areas: list[BaseGeometry], group: Sequence[int], *, is_enclosed: bool) -> list[Room]:
        rooms = []
        for area in (area for area in areas if area.area >= LEAST_ROOM_AREA):
            near = shapely.dwithin(area, self.plans[group], LEVEL_PLAY / 2)
            members = [self.members[index] for index, is_near in zip(group, near, strict=True) if is_near]
            rooms += [Room(area, members, is_enclosed)] if members else []
        return rooms


class Decks:
    """The slabs, with their stair wells and shafts filled in."""

    def __init__(self, structure: Structure) -> None:
        slabs = [*structure.slabs, *(member for member in structure.unshaped if member.kind == "slab")]
        self.all = [
            Deck(
                filled(footprint(slab.plan), LARGEST_SHAFT_AREA),
                slab.bottom,
                slab.top,
                slab.use if isinstance(slab, Slab) else "floor",
            )
            for slab in slabs
            if slab.plan
        ]
        self._tree, self._count = shapely.STRtree([deck.outline for deck in self.all]), len(self.all)

    def near(self, area: BaseGeometry) -> list[Deck]:
        """Those whose boxes meet its box, and all that were added."""
        return [*(self.all[i] for i in sorted(self._tree.query(area))), *self.all[self._count :]]


def share_under(area: BaseGeometry, decks: Sequence[Deck]) -> float:
    if any(deck.outline.covers(area) for deck in decks):
        return 1.0
    return float(shapely.union_all([deck.outline for deck in decks]).intersection(area).area / area.area)
