"""On which side of a wall the soil is, and how high."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.contacts import WallNode
from pieli.checks.loads.surroundings import Place, Station, Surroundings
from pieli.checks.recognition.ground_words import RETAINING
from pieli.text.messages import say

UNKNOWN_SIDE = say(
    "It may retain soil, and the model does not show on which side: "
    "set soil.side and soil.ground_level_mm for it in an override."
)
_ALONG_THE_WALL = say("The direction that soil.side gives runs along it, and so names neither of its faces.")
_DIRECTIONS = {"+X": (1, 0), "-X": (-1, 0), "+Y": (0, 1), "-Y": (0, -1)}


class Backfill(Struct, frozen=True):
    """Against one face of a stretch of wall."""

    side: int
    """1 for the +z face, -1 for the other."""
    level: float
    x0: float
    x1: float
    low_level: float
    """Of the soil against the other face, or else of the wall's foot."""


class Retained(NamedTuple):
    backfills: tuple[Backfill, ...] = ()
    doubt: str | None = None
    """Why the soil that it may hold back is not among them."""


def retained_by(wall: WallNode, ground: float, surroundings: Surroundings) -> Retained:
    """As the settings say, or else as its surroundings show."""
    if not wall.member.carries:
        return Retained()
    if wall.settings.soil.side != "auto":
        return _as_stated(wall, ground)
    is_named = bool(RETAINING.search(f"{wall.member.name} {wall.member.type_name}"))
    is_buried = ground - wall.bottom > tolerances.LEAST_RETAINED_HEIGHT
    if not (is_buried or is_named):
        return Retained()
    level = (wall.bottom + (min(ground, wall.top) if is_buried else wall.top)) / 2
    stations = surroundings.stations(wall, level)
    if is_buried and (backfills := tuple(_backfills(wall, ground, stations, surroundings, level))):
        return Retained(backfills)
    is_free = 2 * sum(all(map(_is_in_the_open, station.sides)) for station in stations) > len(stations)
    may_retain = is_free and (is_named or _ends_a_slope(wall, ground))
    return Retained(doubt=UNKNOWN_SIDE if may_retain else None)


def facing(wall: WallNode, side: int) -> str:
    """The direction of the model that this face looks most nearly towards."""
    return max(_DIRECTIONS, key=lambda name: round(side * _towards(wall, name), 6))


def _towards(wall: WallNode, direction: str) -> float:
    """The cosine between it and the normal of the +z face."""
    segment = max(wall.segments, key=lambda segment: round(segment.x1 - segment.x0))
    return float(segment.axes()[1] @ np.array(_DIRECTIONS[direction]))


def _as_stated(wall: WallNode, ground: float) -> Retained:
    """Where the ground is not known to be above its foot, the soil reaches its top."""
    soil = wall.settings.soil
    if soil.side == "none":
        return Retained()
    cosine = _towards(wall, soil.side)
    if abs(cosine) < tolerances.PARALLEL_SINE:
        return Retained(doubt=_ALONG_THE_WALL)
    is_known = ground - wall.bottom > tolerances.LEAST_RETAINED_HEIGHT
    level = ground if is_known or wall.bottom > wall.member.bottom + tolerances.GROUND_STEP else wall.top
    if level <= wall.bottom:
        return Retained()
    return Retained((Backfill(1 if cosine > 0 else -1, level, wall.x0, wall.x1, wall.bottom),))


def _is_in_the_open(place: Place) -> bool:
    return not (place.enclosed or place.roof or place.lid)


def _ends_a_slope(wall: WallNode, ground: float) -> bool:
    """It goes deeper than a plinth or a garden wall needs to."""
    depth, rise = min(ground, wall.top) - wall.bottom, wall.top - ground
    is_bare = not (wall.above or wall.borne) and rise <= tolerances.GUARD_HEIGHT
    return depth >= tolerances.BASEMENT_DEPTH or (is_bare and depth > tolerances.USUAL_EMBEDMENT)


def _backfills(
    wall: WallNode, ground: float, stations: Sequence[Station], surroundings: Surroundings, level: float
) -> Iterator[Backfill]:
    """A lone station that differs from those beside it has met a cross wall or a duct, and is passed over."""
    is_closed = surroundings.around(wall, level).is_closed
    further = surroundings.stations(wall, level, tolerances.WIDEST_HEEL)
    is_wide = [2 * sum(bool(station.sides[i].floor) for station in further) > len(further) for i in (0, 1)]
    found = []
    for station in stations:
        rooms = [
            _is_room(wall, station.sides[i], station.sides[1 - i], is_closed, is_wide[i]) for i in (0, 1)
        ]
        levels = [
            wall.bottom if is_room else _soil_level(wall, place, ground)
            for is_room, place in zip(rooms, station.sides, strict=True)
        ]
        least = tolerances.LEAST_RETAINED_HEIGHT if any(rooms) else tolerances.GROUND_STEP
        retains = min(max(levels), wall.top) - min(levels) > least
        found.append((1 if levels[1] > levels[0] else -1, max(levels), min(levels)) if retains else None)
    for side, group in groupby(zip(found, stations, strict=True), key=lambda pair: pair[0] and pair[0][0]):
        soils, run = zip(*group, strict=True)
        if side and (len(run) > 1 or len(stations) <= 2):
            _, highs, lows = zip(*soils, strict=True)
            yield Backfill(side, max(highs), run[0].x0, run[-1].x1, min(lows))


def _is_room(wall: WallNode, place: Place, other: Place, is_closed: bool, is_wide: bool) -> bool:
    """Whether there is air, not soil, down to the wall's foot. `is_wide` is a floor wider than any heel."""
    if place.floor and place.enclosed:
        return True
    if place.floor:
        # A base that juts out from a closed ring of walls has soil on it, and so has a buried deck.
        is_yard = is_wide and place.floor.grounded and not (is_closed and place.floor is other.floor)
        is_indoors = bool(place.roof) and (is_wide or not other.enclosed)
        return is_yard or (place.within_hull and (is_indoors or not is_closed))
    is_filled = place.lid is not None and place.lid.is_bedded_at(place.point)
    if is_filled or wall.top - wall.bottom < tolerances.BASEMENT_DEPTH:
        return False
    if place.enclosed:
        return bool(place.roof or not other.roof)
    is_covered = place.roof is not None and place.roof.member.use != "balcony"
    return is_covered and place.within_hull and not is_closed and not other.floor


def _soil_level(wall: WallNode, place: Place, ground: float) -> float:
    """Fill reaches the ground, or a floor that is lower. It rises above it only under a ground slab."""
    lid = place.lid
    if lid is None:
        return ground
    top = lid.underside(place.point) + lid.depth
    is_raised = lid.member.on_ground and lid.is_bedded_at(place.point) and lid.bottom <= wall.top
    return top if is_raised else min(top, ground)
