"""The floors and roofs that a model lacks. They are assumed, or else what would carry them does not pass."""

from collections.abc import Iterator, Sequence

import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts import buildings_of
from pieli.checks.idealisation.contacts.plan import filled, footprint, grown
from pieli.checks.idealisation.rooms import Deck, Decks, Frame, Room, share_under
from pieli.checks.idealisation.tolerances import (
    GROUND_STEP,
    LARGEST_SHAFT_AREA,
    LEAST_FLOORED_SHARE,
    LEAST_ROOM_AREA,
    LEVEL_PLAY,
    LOWEST_STOREY,
    WIDEST_GAP_IN_ROOM,
)
from pieli.checks.recognition.space_names import BALCONY, VOID, meanings
from pieli.model.geometry import regions_of
from pieli.model.settings import Settings
from pieli.model.structure import Beam, Evidence, Finding, Material, Member, Slab, Structure, Wall
from pieli.text.messages import arranged, say

_MISSING = say(
    "A storey has no floor or roof over it: model that, or set slabs.assumed_thickness_mm to add it, "
    "or to 0 if there is none."
)
_CONCRETE = 25e-6
"""Its unit weight, in N/mm³."""


def with_missing_floors(structure: Structure, settings: Settings) -> Structure:
    slabs: list[Member] = []
    findings, carriers, count = [], set(), 0
    for level, area, members in _Search(structure, settings).missing():
        stated = [settings.for_member(member).slabs.assumed_thickness_mm for member in members]
        thickness = max((thickness for thickness in stated if thickness is not None), default=None)
        if thickness:
            count += 1
            slabs.append(_assumed(f"assumed-floor-{count}", level, area, members, thickness))
        elif thickness is None:
            carrying = [member for member in members if member.carries]
            carriers |= {member.key for member in carrying}
            detail = arranged(
                "{storey}: {level:+.3f} m, {area:.0f} m²",
                storey=_storey(members),
                level=level / 1000,
                area=area.area / 1e6,
            )
            ids = tuple(sorted({member.global_id for member in carrying}))
            findings += [Finding("missing-floor", "error", _MISSING, ids, (detail,))] if ids else []
    sentences = (
        [say("Floors that the model lacks are assumed, of concrete: {count}.", count=count)] if slabs else []
    )
    return replace(
        structure.with_members((*structure.members, *slabs)) if slabs else structure,
        findings=(*structure.findings, *findings),
        assumptions=(*structure.assumptions, *sentences),
        under_missing_floors=frozenset(carriers),
    )


class _Search:
    """Goes up level by level. A floor that is found missing counts as there for the levels above."""

    def __init__(self, structure: Structure, settings: Settings) -> None:
        self._settings, self._buildings = settings, buildings_of(structure)
        self._frame, self._decks = Frame(structure), Decks(structure)
        self._storeys = sorted({storey.elevation_mm for storey in structure.storeys})
        self._spaces = [
            (space, footprint(space.plan))
            for space in structure.spaces
            if space.plan and not any(meanings(label) & {VOID, BALCONY} for label in space.labels)
        ]

    def missing(self) -> Iterator[tuple[float, BaseGeometry, list[Member]]]:
        """The top, the outline and the bearers of each floor."""
        for level in self._levels():
            for group in self._frame.groups(self._frame.under(level)):
                rooms = self._bare_rooms(group, level)
                members = list({member.key: member for room in rooms for member in room.members}.values())
                for area in _outlines(rooms, members):
                    self._decks.all.append(Deck(area, level - 1, level, "missing"))
                    yield level, area, [m for m in members if area.dwithin(footprint(m.plan), LEVEL_PLAY / 2)]

    def _levels(self) -> list[float]:
        """The storeys, and between them the levels at which walls and columns end."""
        levels: list[float] = []
        tops = sorted(self._frame.tops[~self._frame.is_beam].tolist(), reverse=True)
        for level in (*reversed(self._storeys), *tops):
            if all(abs(level - other) > LEVEL_PLAY for other in levels):
                levels.append(level)
        return sorted(levels)

    def _bare_rooms(self, group: list[int], level: float) -> list[Room]:
        frame = self._frame
        extent = shapely.GeometryCollection(list(frame.plans[group])).envelope
        decks = [deck for deck in self._decks.near(extent) if _is_at(deck, level)]
        if (
            all(deck.use == "stair" for deck in decks)
            and share_under(extent, decks) < LEAST_FLOORED_SHARE / 2
        ):
            decks = []
        tree = shapely.STRtree([deck.outline for deck in decks])
        held = tree.query(frame.plans[group], "dwithin", LEVEL_PLAY)[0].tolist()
        bare = sorted(set(group) - {group[index] for index in held})
        if not bare and not any(abs(space.bottom - level) <= LEVEL_PLAY for space, _ in self._spaces):
            return []
        rooms = frame.rooms(group)
        enclosing = {member.key for room in rooms for member in room.members}
        loose = [i for i in bare if frame.members[i].carries and frame.members[i].key not in enclosing]
        if len(loose) > len(bare) / 10:
            carrying = [index for index in bare if frame.members[index].carries]
            rooms += [room for some in frame.groups(carrying) for room in frame.outline(some)]
        return [room for room in rooms if self._lacks_floor(room, level, is_bare_level=not held)]

    def _lacks_floor(self, room: Room, level: float, *, is_bare_level: bool) -> bool:
        decks, first = self._decks.near(room.area), room.members[0]
        if share_under(room.area, [deck for deck in decks if _is_at(deck, level)]) > LEAST_FLOORED_SHARE:
            return False
        below = _floor_below(room.area, decks, level)
        foot = self._foot(room, level) if below is None else below.top
        if level - foot < LOWEST_STOREY:
            return False
        ground = self._buildings[first.key].ground_level(self._settings.for_member(first))
        above = [deck for deck in decks if deck.top > level]
        if share_under(room.area, above) > 0.5:
            is_high = min(deck.top for deck in above) >= level + LOWEST_STOREY
            return is_high and self._lacks_storey(room, level, is_bare_level=is_bare_level)
        is_storey = level in self._storeys and self._goes_on(room, level)
        if not (level in self._storeys or _mostly(room, level - LEVEL_PLAY, level + LEVEL_PLAY)):
            return False
        is_yard = self._is_yard(room, level)
        if self._has_space(room, foot, named=is_yard) and level > ground - LEVEL_PLAY:
            return is_storey or not self._goes_on(room, level)
        if is_yard or (below is not None and below.use in ("roof", "balcony")):
            return False
        if room.is_enclosed:
            return is_storey or level > ground + GROUND_STEP
        stands_on_floor = below is not None and (below.use == "missing" or below.top > ground + LOWEST_STOREY)
        return stands_on_floor or (is_storey and is_bare_level and level > ground + GROUND_STEP)

    def _lacks_storey(self, room: Room, level: float, *, is_bare_level: bool) -> bool:
        """Under a higher floor or roof it is a tall room, unless spaces or a storey of walls begin here."""
        if level not in self._storeys:
            return False
        if self._has_space(room, level):
            return bool(room.area.area > LARGEST_SHAFT_AREA or is_bare_level)
        spaces = (
            plan for space, plan in self._spaces if space.bottom < level < space.top - LOWEST_STOREY / 2
        )
        if not is_bare_level or _covers(spaces, room.area):
            return False
        return _mostly(room, level - LEVEL_PLAY, level + LEVEL_PLAY) and self._goes_on(room, level)

    def _goes_on(self, room: Room, level: float) -> bool:
        """Whether most of its walls and columns go on for another storey, as gables and parapets do not."""
        frame, head = self._frame, level + LOWEST_STOREY
        plans = frame.plans[(frame.bottoms < head) & (frame.tops >= head) & ~frame.is_beam]
        own = [footprint(member.plan) for member in room.members if not isinstance(member, Beam)]
        continued = set(
            shapely.STRtree(plans).query(shapely.centroid(own), "dwithin", LEVEL_PLAY)[0].tolist()
        )
        return sum(own[index].length for index in continued) > 0.7 * sum(plan.length for plan in own)

    def _foot(self, room: Room, level: float) -> float:
        """Where it has no floor: the foot of the lowest wall or column round it."""
        frame = self._frame
        lower = (frame.bottoms < level) & ~frame.is_beam
        near = shapely.dwithin(room.area, frame.plans[lower], LEVEL_PLAY / 2)
        return float(frame.bottoms[lower][near].min(initial=level))

    def _has_space(self, room: Room, floor: float, *, named: bool = False) -> bool:
        """`named` leaves out those whose names tell no use, as a yard's does not."""
        plans = (
            plan
            for space, plan in self._spaces
            if abs(space.bottom - floor) <= LEVEL_PLAY and (not named or any(map(meanings, space.labels)))
        )
        return _covers(plans, room.area)

    def _is_yard(self, room: Room, level: float) -> bool:
        """A courtyard or a light well has floors or roofs behind most of its walls."""
        around = grown(room.area, WIDEST_GAP_IN_ROOM).difference(grown(room.area, LEVEL_PLAY))
        decks = [deck for deck in self._decks.near(around) if deck.top > level - LOWEST_STOREY]
        return share_under(around, decks) > 0.6


def _is_at(deck: Deck, level: float) -> bool:
    return deck.bottom < level + LEVEL_PLAY and deck.top > level - LEVEL_PLAY


def _floor_below(area: BaseGeometry, decks: Sequence[Deck], level: float) -> Deck | None:
    """The highest that, with those at its level, is under half of the area."""
    lower = sorted((deck for deck in decks if deck.top < level), key=lambda deck: -deck.top)
    for deck in (deck for deck in lower if deck.outline.intersects(area)):
        if share_under(area, [other for other in lower if other.top >= deck.top - LEVEL_PLAY]) > 0.5:
            return deck
    return None


def _mostly(room: Room, low: float, high: float) -> bool:
    """Whether most of its members end between these levels."""
    return 2 * sum(low <= member.top <= high for member in room.members) >= len(room.members)


def _covers(plans: Iterator[BaseGeometry], area: BaseGeometry) -> bool:
    return bool(sum(plan.intersection(area).area for plan in plans if plan.intersects(area)) > area.area / 2)


def _outlines(rooms: Sequence[Room], members: Sequence[Member]) -> list[BaseGeometry]:
    """The rooms as slabs that reach over the members round them."""
    if not rooms:
        return []
    inside = shapely.union_all([room.area for room in rooms])
    edges = shapely.union_all([footprint(member.plan) for member in members]).intersection(
        grown(inside, LEVEL_PLAY)
    )
    reach = WIDEST_GAP_IN_ROOM / 2
    whole = filled(grown(grown(inside.union(edges), reach), -reach), LEAST_ROOM_AREA)
    return [part for part in shapely.get_parts(whole.simplify(1.0)) if part.area >= LEAST_ROOM_AREA]


def _storey(members: Sequence[Member]) -> str:
    return max(members, key=lambda member: (isinstance(member, Wall), member.top - member.bottom)).storey


def _assumed(key: str, level: float, area: BaseGeometry, members: Sequence[Member], thickness: float) -> Slab:
    """Its top is at the level, unless what carries it stops further down."""
    tops = sorted(member.top for member in members)
    bottom = min(level - thickness, tops[len(tops) // 2])
    return Slab(
        key=key,
        global_id=key,
        name=say("Assumed floor"),
        ifc_class="IfcSlab",
        storey=_storey(members),
        material=Material("concrete", source="settings"),
        weight=area.area * thickness * _CONCRETE,
        volume=area.area * thickness,
        plan=regions_of(area),
        bottom=bottom,
        top=bottom + thickness,
        thickness=thickness,
        evidence=(Evidence(say("Assumed floor"), say("The settings say so.")),),
    )
