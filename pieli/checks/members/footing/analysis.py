"""Everything about a footing that does not depend on its bars."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from pieli.checks.members.footing.basis import FootingBasis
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
from pieli.checks.members.footing.loading import FootingBody, LoadPatches, Stem, base_of, metre_of, pad_loads
from pieli.checks.members.footing.statics import BendingDirection
from pieli.checks.members.footing.stretches import SPREADS, StripPiece, as_pads, is_point_load, stretches
from pieli.checks.members.shared import noted
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.text.messages import say


@dataclass(frozen=True, eq=False)
class FootingAnalysis:
    """The loads on a footing of one size, their effects on the ground, and what its bars must resist."""

    basis: FootingBasis
    body: FootingBody
    stems: Sequence[Stem]
    is_strip: bool
    loads: LoadPatches
    """The loads on a pad, or on the metres of a strip."""
    spread: float = SPREADS[0]
    pieces: Sequence[StripPiece] = ()
    """The pieces of a strip that carry its point loads."""

    def resized(self, body: FootingBody) -> "FootingAnalysis":
        """The analysis of another size. A strip under walls keeps its loads while its length stays."""
        same_length = body.size[0] == self.body.size[0]
        if self.is_strip and same_length and all(stem.is_wall for stem in self.stems):
            return FootingAnalysis(self.basis, body, self.stems, True, self.loads, self.spread, self.pieces)
        return analyse(self.basis, body, self.stems, self.is_strip)

    @cached_property
    def ground(self) -> Ground:
        return self.basis.ground(self.body.depth)

    @cached_property
    def base(self) -> Base:
        if self.is_strip:
            return base_of(metre_of(self.body), self.loads, self.ground, self.body.size[0])
        return base_of(self.body, self.loads, self.ground)

    def _on_the_ground(self, unchecked: list[str]) -> list[Sweep | Settlement]:
        """A moment along a strip is no force on any one metre, so its column's piece must take it."""
        found = verify_ground(self.base, self.ground, self.basis.rules, unchecked)
        turned = [pad for pad in self.pads if self.is_strip and pad.is_turned_along]
        for pad in turned:
            found += resistance_and_stability(pad.base, pad.ground, self.basis.rules)
        return found

    @property
    def is_turned_along(self) -> bool:
        return not self.stems[0].is_wall and bool(self.base.effects[1].any())

    @cached_property
    def ground_utilisation(self) -> float:
        return max(outcome.utilisation for outcome in self._on_the_ground([]))

    @cached_property
    def ground_guide(self) -> float:
        """What guides the search for a size: bearing or settlement if it fails, else the worst check."""
        for check in (bearing, settlement):
            with suppress(NotCheckedError):
                utilisation = check(self.base, self.ground, self.basis.rules).utilisation
                if utilisation > 1:
                    return utilisation
        return self.ground_utilisation

    def ground_checks(self, unchecked: list[str]) -> list[Check]:
        """For a strip, each check is on the worst metre, and also on a column's piece where that is worse."""
        first: dict[str, Sweep | Settlement] = {}
        worst: dict[str, Sweep | Settlement] = {}
        for outcome in self._on_the_ground(unchecked):
            first.setdefault(outcome.id, outcome)
            if outcome.id not in worst or outcome.utilisation > worst[outcome.id].utilisation:
                worst[outcome.id] = outcome
        piece = say("On the piece of the strip that carries a column.")
        others = [
            noted(outcome.check(), piece) for outcome in worst.values() if outcome is not first[outcome.id]
        ]
        return [*(outcome.check() for outcome in first.values()), *others]

    @cached_property
    def pads(self) -> list["FootingAnalysis"]:
        """A pad itself, or the pieces of a strip that carry its point loads."""
        if not self.is_strip:
            return [self]
        return [
            FootingAnalysis(self.basis, piece.of(self.body), [piece.stem], False, piece.loads)
            for piece in self.pieces
        ]

    @cached_property
    def directions(self) -> tuple[list[BendingDirection], list[BendingDirection]]:
        """What the bars along x, and those along z, must resist."""
        return [pad._direction(0) for pad in self.pads], [self.across]

    @cached_property
    def across(self) -> BendingDirection:
        return self._direction(1)

    @property
    def ends_loaded(self) -> bool:
        """Whether the bars along x must be anchored at an end of the footing."""
        length = self.body.size[0]
        points = [stem for stem in self.stems if is_point_load(stem, length)]
        return not self.is_strip or any(
            abs(stem.centre[0]) + self.spread / 2 > length / 2 - 1 for stem in points
        )

    def _direction(self, axis: int) -> BendingDirection:
        body = metre_of(self.body) if self.is_strip else self.body
        faces = []
        for stem in self.stems:
            middle, half = stem.centre[axis], stem.bending_size[axis] / 2
            level = body.top_at(0.0 if self.is_strip else stem.centre[0], stem.centre[1])[1]
            faces.append(((middle - half, middle + half), level))
        loads, weight = self.loads, self.base.weight if self.basis.adds_weight else 0.0
        if body.steps:
            # Only what lies evenly over the whole plan relieves the projections.
            even = min(sum(replace(body, steps=()).weights(self.ground)), weight)
            loads, weight = loads.with_weight(body.steps[0][:2], weight - even, self.basis.permanent), even
        return BendingDirection(
            axis=axis,
            body=body,
            loads=loads,
            faces=tuple(dict.fromkeys(faces)),
            breadth=body.size[0] if self.is_strip else self._working_breadth(axis),
            weight=weight,
            permanent=self.basis.permanent,
            ultimate=self.basis.ultimate,
            per_metre=self.is_strip,
        )

    def _working_breadth(self, axis: int) -> float:
        """The bars that bend along an axis work within one projection and one height beside each load."""
        body, across = self.body, 1 - axis
        half, bands = body.size[across] / 2, []
        for stem in self.stems:
            projection = (body.size[axis] - stem.size[axis]) / 2 + abs(stem.centre[axis])
            reach = stem.size[across] / 2 + max(projection, 0.0) + body.total_height
            bands.append((max(stem.centre[across] - reach, -half), min(stem.centre[across] + reach, half)))
        edges = sorted(edge for band in bands for edge in band)
        inside = [b - a for a, b in pairwise(edges) if any(low < (a + b) / 2 < high for low, high in bands)]
        if len(bands) == 1:
            return max(sum(inside), 1.0)
        # The bars are evenly spaced, so the band with the most load for its width sets them all.
        loads = [max(float((self.basis.ultimate.factors @ stem.forces[0]).max()), 1.0) for stem in self.stems]
        places = [min(max(stem.centre[across], -half), half) for stem in self.stems]
        breadths = [
            (high - low)
            * sum(loads)
            / sum(force for force, at in zip(loads, places, strict=True) if low <= at <= high)
            for low, high in bands
            if high > low
        ]
        return max(min([sum(inside), *breadths]), 1.0)


def analyse(basis: FootingBasis, body: FootingBody, stems: Sequence[Stem], is_strip: bool) -> FootingAnalysis:
    """A strip spreads its columns' loads over the least length that the ground allows."""
    if not is_strip:
        return FootingAnalysis(basis, body, stems, False, pad_loads(stems))
    tried = []
    for spread in SPREADS:
        length = body.size[0]
        loads, pieces = stretches(stems, length, spread), list(as_pads(stems, length, spread))
        tried.append(FootingAnalysis(basis, body, stems, True, loads, spread, pieces))
        if all(stem.is_wall for stem in stems) or tried[-1].ground_utilisation <= 1:
            return tried[-1]
    return min(tried, key=lambda analysis: analysis.ground_utilisation)
