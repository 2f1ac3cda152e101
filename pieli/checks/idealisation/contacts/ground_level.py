"""The level of the ground at a building, from what the model shows."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pieli.checks.idealisation.tolerances import (
    BASEMENT_HEADROOM,
    DEEPEST_COVER,
    GROUND_STEP,
    NEAR_DATUM,
)
from pieli.checks.recognition.ground_words import BASEMENT, FIRST_STOREY, FOUNDATION, GROUND, LOWER_STOREY
from pieli.model.structure import Footing, Member, Slab, Storey, Wall
from pieli.text.messages import say


class GroundLevel(NamedTuple):
    level: float
    evidence: str
    """A phrase that follows the level in a sentence."""


def datum_of(storeys: Sequence[Storey]) -> Storey:
    """The storey nearest to zero."""
    return min(storeys, key=lambda storey: (round(abs(storey.elevation_mm)), storey.elevation_mm))


def ground_of(
    members: Sequence[Member], uprights: Sequence[Member], storeys: Sequence[Storey]
) -> GroundLevel:
    """By the best evidence that there is. `members` are one building's, and `storeys` the whole model's."""
    evidence = _Evidence(members, uprights, storeys)
    return evidence.named() or evidence.zero() or evidence.unnamed()


class _Evidence:
    def __init__(
        self, members: Sequence[Member], uprights: Sequence[Member], storeys: Sequence[Storey]
    ) -> None:
        self._members, self._uprights = members, uprights
        self._foot = min(upright.bottom for upright in uprights)
        self._top = max(member.top for member in members)
        self._storeys = [storey for storey in storeys if self._reaches(storey.elevation_mm)]
        self._walls = [wall for wall in uprights if isinstance(wall, Wall)]

    def _reaches(self, level: float) -> bool:
        return self._foot - GROUND_STEP <= level <= self._top + DEEPEST_COVER

    def named(self) -> GroundLevel | None:
        """A ground floor by name, or what is over a basement by name."""
        above = [storey for storey in self._storeys if not _is_underground(storey)]
        grounds = [storey for storey in above if GROUND.search(storey.name)]
        grounds = [storey for storey in grounds if not self._stands_clear_under(storey.elevation_mm)]
        basement = self._over(BASEMENT) or self._over_named_walls()
        if grounds:
            storey = datum_of(grounds) if _is_datum(datum_of(grounds)) else grounds[0]
            if basement is None or storey.elevation_mm >= basement.level - NEAR_DATUM:
                return _at(storey)
        return basement and max(filter(None, (self.zero(), basement)), key=lambda ground: ground.level)

    def zero(self) -> GroundLevel | None:
        """The model's zero is its ground floor, unless the model is at the levels of its site."""
        if not self._storeys or not _is_datum(storey := datum_of(self._storeys)):
            return None
        if self._stands_clear_under(storey.elevation_mm):
            return None
        is_sunk = storey.elevation_mm < -GROUND_STEP and not FIRST_STOREY.search(storey.name)
        return _ZERO if is_sunk and self._reaches(0.0) else _at(storey)

    def unnamed(self) -> GroundLevel:
        """The highest of the lesser signs, or else the building's own foot."""
        low = (storey for storey in self._storeys if storey.elevation_mm < self._foot + BASEMENT_HEADROOM)
        floor = next((s for s in low if not (_is_underground(s) or LOWER_STOREY.search(s.name))), None)
        is_first = bool(floor and FIRST_STOREY.search(floor.name))
        signs = [_at(floor) if floor else None, self._over(LOWER_STOREY), self._on_the_ground()]
        signs.append(self._over_blind_storey(is_first=is_first))
        if not is_first and self._reaches(0.0) and not self._stands_clear_under(0.0):
            signs.append(_ZERO)
        foot = GroundLevel(self._foot, say("the foot of the lowest wall or column"))
        return max(filter(None, (*signs, foot)), key=lambda ground: ground.level)

    def _stands_clear_under(self, level: float) -> bool:
        """A building with windows that is wholly under this level stands lower on the site."""
        return self._top <= level + GROUND_STEP and sum(map(_windows, self._walls)) > 1

    def _over(self, names: re.Pattern[str]) -> GroundLevel | None:
        """Over the highest of the building's own storeys that has such a name."""
        own = {upright.storey for upright in self._uprights}
        lower = [storey for storey in self._storeys if storey.name in own and names.search(storey.name)]
        if not lower:
            return None
        levels = (storey.elevation_mm for storey in self._storeys if not _is_underground(storey))
        level = next((level for level in levels if level > lower[-1].elevation_mm + GROUND_STEP), self._top)
        return GroundLevel(level, say("the top of the storey {name}", name=lower[-1].name))

    def _over_named_walls(self) -> GroundLevel | None:
        """Where most of the lowest walls are named as a basement's or a pit's."""
        lowest = [wall for wall in self._walls if wall.bottom <= self._foot + GROUND_STEP]
        named = [wall for wall in lowest if BASEMENT.search(wall.name)]
        if 2 * len(named) <= len(lowest):
            return None
        top = min(wall.top for wall in named)
        near = (s.elevation_mm for s in self._storeys if abs(s.elevation_mm - top) <= GROUND_STEP)
        return GroundLevel(max(near, default=top), say("the top of the wall {name}", name=named[0].name))

    def _over_blind_storey(self, *, is_first: bool) -> GroundLevel | None:
        """Outer walls with no door or window are a basement's, unless the model has none anywhere and numbers
        their storey as the first.
        """
        over = [s.elevation_mm for s in self._storeys if s.elevation_mm >= self._foot + BASEMENT_HEADROOM]
        if not over:
            return None
        lower = [wall for wall in self._walls if wall.bottom < over[0] - BASEMENT_HEADROOM]
        upper = [wall for wall in self._walls if wall.bottom >= over[0] - GROUND_STEP]
        if not lower or not upper or any(wall.openings for wall in lower if _may_be_outer(wall, lower)):
            return None
        if is_first and not any(wall.openings for wall in upper):
            return None
        return GroundLevel(over[0], say("the top of a storey with no outer door or window"))

    def _on_the_ground(self) -> GroundLevel | None:
        """Footings and ground slabs lie in the ground, so it is no lower than the highest of them."""
        tops = [
            member.top
            for member in self._members
            if isinstance(member, Footing) or (isinstance(member, Slab) and member.on_ground)
            if member.top > self._foot + GROUND_STEP and not self._is_over_another(member)
        ]
        return GroundLevel(max(tops), say("the top of the highest footing or ground slab")) if tops else None

    def _is_over_another(self, member: Member) -> bool:
        point = member.plan[0].polygon().representative_point()
        slabs = (slab for slab in self._members if isinstance(slab, Slab) and not slab.on_ground)
        under = (slab for slab in slabs if slab.bottom < member.bottom)
        return any(region.polygon().contains(point) for slab in under for region in slab.plan)


_ZERO = GroundLevel(0.0, say("the model's zero"))


def _at(storey: Storey) -> GroundLevel:
    return GroundLevel(storey.elevation_mm, say("the level of the storey {name}", name=storey.name))


def _is_datum(storey: Storey) -> bool:
    return abs(storey.elevation_mm) <= NEAR_DATUM


def _is_underground(storey: Storey) -> bool:
    return any(words.search(storey.name) for words in (BASEMENT, FOUNDATION))


def _windows(wall: Wall) -> int:
    """Its openings that are off the floor, and larger than a pipe needs."""
    heights = ([y for _, y in ring] for ring in wall.openings)
    return sum(min(ys) > GROUND_STEP and max(ys) - min(ys) > GROUND_STEP for ys in heights)


def _may_be_outer(wall: Wall, storey: Sequence[Wall]) -> bool:
    """As the model flags it, or else unless other walls stand on both sides of it."""
    if wall.external is not None:
        return wall.external
    (x, y, _), (dx, dy) = wall.runs[0].origin_mm, wall.runs[0].direction
    middles = (other.runs[0].to_world(other.runs[0].end_mm / 2) for other in storey)
    offsets = [(middle[0] - x) * dy - (middle[1] - y) * dx for middle in middles]
    return min(offsets) > -GROUND_STEP or max(offsets) < GROUND_STEP
