"""Piles that were exported as columns. Position tells them, as some real columns are named "Pile"."""

from collections.abc import Sequence
from math import inf

from pieli.checks.recognition.members import Recognised, Recogniser
from pieli.checks.recognition.roles import taken_as
from pieli.checks.recognition.site import Site
from pieli.model.structure import Column, Evidence, Footing, Member, Slab, Storey, Unshaped, Wall
from pieli.text.messages import say

_SAME_LEVEL = 500.0
"""mm. A foot or a head this near to a level is at it."""
_LOOK_DOWN = 2000.0
"""mm. How far under a column its support may be, where the stub between them is not modelled."""
_LEAST_DEPTH = 2000.0
"""mm under the lowest storey. A column that goes less deep reaches for a footing that is not modelled."""
_TALLEST_STOREY = 6000.0
"""mm. A longer "pile" from a storey's level is a pile whose toe has a storey of its own."""


def with_piles(
    recognised: dict[str, Recognised], recogniser: Recogniser, storeys: Sequence[Storey], tolerance: float
) -> dict[str, Recognised]:
    """The same products, where each column that is placed as a pile is one."""
    columns = {
        key: found.members[0]
        for key, found in recognised.items()
        if found.members and _is_column(found.members[0])
    }
    if not columns:
        return recognised
    members = [member for found in recognised.values() for member in found.members if member.carries]
    named = {key for key in columns if "pile" in recogniser.meanings(recognised[key].product)}
    ground = _Ground(members, named, storeys, tolerance)
    recognised = dict(recognised)
    for key, column in sorted(columns.items(), key=lambda pair: pair[1].bottom):
        if because := ground.why_pile(column):
            evidence = Evidence(taken_as("pile"), because)
            recognised[key] = recogniser.recognise(key, recognised[key].product, ("pile", evidence))
            ground.piles.add(key)
    return recognised


def _is_column(member: Member) -> bool:
    is_column = isinstance(member, Column) or (isinstance(member, Unshaped) and member.kind == "column")
    return is_column and member.carries and bool(member.plan)


def _is_footing(member: Member) -> bool:
    return isinstance(member, Footing) or (isinstance(member, Unshaped) and member.kind == "footing")


class _Ground:
    def __init__(
        self, members: Sequence[Member], named: set[str], storeys: Sequence[Storey], tolerance: float
    ) -> None:
        self._site, self._named = Site(members, tolerance), named
        self.piles: set[str] = set()
        """The columns that have proved to be piles, from the bottom up."""
        self._highest_footing = max(
            (member.bottom for member in members if _is_footing(member)), default=-inf
        )
        self._levels = [storey.elevation_mm for storey in storeys]
        self._feet = {
            member.bottom
            for member in members
            if isinstance(member, Wall | Column) and member.key not in named
        }
        self._lowest_floor = min(
            (*self._levels, *(member.bottom for member in members if isinstance(member, Wall))), default=0.0
        )

    def why_pile(self, column: Member) -> str | None:
        is_named = column.key in self._named
        if not is_named and column.bottom > max(self._lowest_floor, self._highest_footing):
            return None
        over = self._site.at_level(column, column.top - _SAME_LEVEL, column.top + _SAME_LEVEL)
        is_capped = any(_is_footing(other) and other.bottom > column.bottom for other in over)
        if is_capped and (is_named or not self._is_supported(column)):
            return say("It is an {ifc_class}, but it lies under a footing.", ifc_class=column.ifc_class)
        if not (is_named or self._is_buried(column)) or self._is_supported(column):
            return None
        if not is_named:
            return say(
                "It is an {ifc_class}, but it goes deep under the lowest storey and stands on nothing.",
                ifc_class=column.ifc_class,
            )
        if self._starts_on_a_floor(column):
            return None
        return say("It is named as a pile, and it stands in the ground on nothing.")

    def _is_supported(self, column: Member) -> bool:
        """Whether it stands on something, other than the lower length of a pile."""
        under = self._site.at_level(column, column.bottom - _LOOK_DOWN, column.bottom + _SAME_LEVEL / 5)
        return any(
            other.key not in self.piles and (isinstance(other, Slab) or other.bottom < column.bottom)
            for other in under
        )

    def _is_buried(self, column: Member) -> bool:
        return (
            column.bottom < self._lowest_floor - _LEAST_DEPTH
            and column.top < self._lowest_floor + _SAME_LEVEL
        )

    def _starts_on_a_floor(self, column: Member) -> bool:
        """Whether other walls or columns start at its foot, or it rises from a storey to above the ground."""
        if any(abs(foot - column.bottom) < _SAME_LEVEL for foot in self._feet):
            return True
        return (
            any(abs(level - column.bottom) < _SAME_LEVEL for level in self._levels)
            and column.top > _SAME_LEVEL
            and column.top - column.bottom <= _TALLEST_STOREY
        )
