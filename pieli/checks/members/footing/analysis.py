"""Everything about a footing that does not depend on its bars."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from pieli.checks.members.footing.context import Context
from pieli.checks.members.footing.ground import (
    Base,
    Ground,
    Settlement,
    Sweep,
    bearing,
    resistance_and_stability,
    verify_ground,
)
from pieli.checks.members.footing.ground.settlement import settlement
from pieli.checks.members.footing.loading import Block, Loads, Standing, base_of, metre_of, pad_loads
from pieli.checks.members.footing.statics import Direction
from pieli.checks.members.footing.stretches import SPREADS, Piece, as_pads, is_point_load, stretches
from pieli.checks.members.shared import noted
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.text.messages import say


@dataclass(frozen=True, eq=False)
class Analysis:
    context: Context
    block: Block
    standing: Sequence[Standing]
    is_strip: bool
    loads: Loads
    """Of a pad, or of the metres of a strip."""
    spread: float = SPREADS[0]
    pieces: Sequence[Piece] = ()
    """Of a strip: those that carry its point loads."""

    def resized(self, block: Block) -> "Analysis":
        """Of another size. A strip under walls alone keeps the loads on its metres while its length stays."""
        same_length = block.size[0] == self.block.size[0]
        if self.is_strip and same_length and all(each.is_wall for each in self.standing):
            return Analysis(self.context, block, self.standing, True, self.loads, self.spread, self.pieces)
        return analyse(self.context, block, self.standing, self.is_strip)

    @cached_property
    def ground(self) -> Ground:
        return self.context.ground(self.block.depth)

    @cached_property
    def base(self) -> Base:
        if self.is_strip:
            return base_of(metre_of(self.block), self.loads, self.ground, self.block.size[0])
        return base_of(self.block, self.loads, self.ground)

    def _on_the_ground(self, unchecked: list[str]) -> list[Sweep | Settlement]:
        """A moment along a strip is no force on any one metre, so its column's piece must take it."""
        found = verify_ground(self.base, self.ground, self.context.rules, unchecked)
        turned = [pad for pad in self.pads if self.is_strip and pad.is_turned_along]
        for pad in turned:
            found += resistance_and_stability(pad.base, pad.ground, self.context.rules)
        return found

    @property
    def is_turned_along(self) -> bool:
        return not self.standing[0].is_wall and bool(self.base.effects[1].any())

    @cached_property
    def ground_utilisation(self) -> float:
        return max(each.utilisation for each in self._on_the_ground([]))

    @cached_property
    def ground_guide(self) -> float:
        """For a search: that in bearing or settlement where it fails, as the rest then cannot save it."""
        for check in (bearing, settlement):
            with suppress(NotCheckedError):
                if (found := check(self.base, self.ground, self.context.rules).utilisation) > 1:
                    return found
        return self.ground_utilisation

    def ground_checks(self, unchecked: list[str]) -> list[Check]:
        """Of a strip: each check on the worst metre, and on a column's piece where that is worse."""
        first: dict[str, Sweep | Settlement] = {}
        worst: dict[str, Sweep | Settlement] = {}
        for each in self._on_the_ground(unchecked):
            first.setdefault(each.id, each)
            if each.utilisation > worst.setdefault(each.id, each).utilisation:
                worst[each.id] = each
        piece = say("On the piece of the strip that carries a column.")
        others = [noted(each.check(), piece) for each in worst.values() if each is not first[each.id]]
        return [*(each.check() for each in first.values()), *others]

    @cached_property
    def pads(self) -> list["Analysis"]:
        """A pad itself, or the pieces of a strip that carry its point loads."""
        if not self.is_strip:
            return [self]
        return [Analysis(self.context, p.of(self.block), [p.standing], False, p.loads) for p in self.pieces]

    @cached_property
    def directions(self) -> tuple[list[Direction], list[Direction]]:
        """What the bars along x, and those along z, must resist."""
        return [pad._direction(0) for pad in self.pads], [self.across]

    @cached_property
    def across(self) -> Direction:
        return self._direction(1)

    @property
    def ends_loaded(self) -> bool:
        """Whether the bars along x must be anchored at an end of the footing."""
        length = self.block.size[0]
        points = [each for each in self.standing if is_point_load(each, length)]
        return not self.is_strip or any(
            abs(each.centre[0]) + self.spread / 2 > length / 2 - 1 for each in points
        )

    def _direction(self, axis: int) -> Direction:
        block = metre_of(self.block) if self.is_strip else self.block
        faces = []
        for each in self.standing:
            middle, half = each.centre[axis], each.bending_size[axis] / 2
            level = block.top_at(0.0 if self.is_strip else each.centre[0], each.centre[1])[1]
            faces.append(((middle - half, middle + half), level))
        loads, weight = self.loads, self.base.weight if self.context.adds_weight else 0.0
        if block.steps:
            # Only what lies evenly over the whole plan relieves the projections.
            even = min(sum(replace(block, steps=()).weights(self.ground)), weight)
            loads, weight = loads.with_weight(block.steps[0][:2], weight - even, self.context.permanent), even
        return Direction(
            axis=axis,
            block=block,
            loads=loads,
            faces=tuple(dict.fromkeys(faces)),
            breadth=block.size[0] if self.is_strip else self._working_breadth(axis),
            weight=weight,
            permanent=self.context.permanent,
            ultimate=self.context.ultimate,
            per_metre=self.is_strip,
        )

    def _working_breadth(self, axis: int) -> float:
        """The bars that bend along an axis work within one projection and one height beside each load."""
        block, across = self.block, 1 - axis
        half, bands = block.size[across] / 2, []
        for each in self.standing:
            projection = (block.size[axis] - each.size[axis]) / 2 + abs(each.centre[axis])
            reach = each.size[across] / 2 + max(projection, 0.0) + block.total_height
            bands.append((max(each.centre[across] - reach, -half), min(each.centre[across] + reach, half)))
        edges = sorted(edge for band in bands for edge in band)
        inside = [b - a for a, b in pairwise(edges) if any(low < (a + b) / 2 < high for low, high in bands)]
        if len(bands) == 1:
            return max(sum(inside), 1.0)
        # The bars are evenly spaced, so the band with the most load for its width sets them all.
        loads = [max(float((self.context.ultimate.factors @ e.forces[0]).max()), 1.0) for e in self.standing]
        places = [min(max(each.centre[across], -half), half) for each in self.standing]
        breadths = [
            (high - low)
            * sum(loads)
            / sum(n for n, at in zip(loads, places, strict=True) if low <= at <= high)
            for low, high in bands
            if high > low
        ]
        return max(min([sum(inside), *breadths]), 1.0)


def analyse(context: Context, block: Block, standing: Sequence[Standing], is_strip: bool) -> Analysis:
    """A strip spreads its columns' loads over the least length that the ground allows."""
    if not is_strip:
        return Analysis(context, block, standing, False, pad_loads(standing))
    tried = []
    for spread in SPREADS:
        length = block.size[0]
        loads, pieces = stretches(standing, length, spread), list(as_pads(standing, length, spread))
        tried.append(Analysis(context, block, standing, True, loads, spread, pieces))
        if all(each.is_wall for each in standing) or tried[-1].ground_utilisation <= 1:
            return tried[-1]
    return min(tried, key=lambda each: each.ground_utilisation)
