"""Everything about a footing that does not depend on its bars."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, ClassVar

from pieli.checks.analysis.bedding import Bedding
from pieli.checks.idealisation.contacts.plan import joined
from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.beams import BeamDirection
from pieli.checks.members.footing.ground import (
    Base,
    Ground,
    JoinedBase,
    RigidBase,
    Settlement,
    Sweep,
    bearing,
    resistance_and_stability,
    settlement,
    sliding,
)
from pieli.checks.members.footing.layers import MatLayer
from pieli.checks.members.footing.lengthwise import Lengthwise
from pieli.checks.members.footing.loading import METRE, FootingBody, LoadPatches, Stem, base_of, pad_loads
from pieli.checks.members.footing.pieces import as_pads, needs_springs, piece_of
from pieli.checks.members.footing.sprung import SprungLoads, SprungMetres
from pieli.checks.members.footing.statics import BendingDirection
from pieli.checks.members.footing.stretches import WallLoads, WallMetres
from pieli.checks.members.footing.strip_ground import strip_resistance_and_stability
from pieli.checks.members.footing.toes import soil_on_toes
from pieli.checks.members.shared import noting
from pieli.model.actions import Combinations
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.forces import FootingJoint, FootingLoad
from pieli.text.messages import say


@dataclass(frozen=True, eq=False)
class FootingAnalysis:
    """The loads on a footing of one size, their effects on the ground, and what its bars must resist."""

    is_piled: ClassVar[bool] = False
    """It always has bars, and as a beam always links."""
    basis: FootingBasis
    body: FootingBody
    stems: Sequence[Stem]
    is_strip: bool = False
    joints: Sequence[FootingJoint] = ()
    ceded: Sequence[tuple[float, float, float]] = ()
    known: WallLoads | None = None
    """The loads along a strip of the same length, which need not be found again."""

    def resized(self, basis: FootingBasis, body: FootingBody) -> "FootingAnalysis":
        """The analysis of another size. A strip under walls keeps its loads while its length stays."""
        is_alike = body.size[0] == self.body.size[0] and not any(
            load.backfill for stem in self.stems for load in stem.footing_loads
        )
        known = self.strip if is_alike and isinstance(self.strip, WallLoads) else None
        return FootingAnalysis(basis, body, self.stems, self.is_strip, known=known)

    @cached_property
    def strip(self) -> WallLoads | SprungLoads | None:
        """How the loads lie along a strip. A pad has none."""
        if self.known or not self.is_strip:
            return self.known
        basis, body, length = self.basis, self.body, self.body.size[0]
        if not (self.joints or self.ceded or needs_springs(self.stems, length, basis.bends_between_walls)):
            return WallLoads(self.stems, self.toes, length, basis.actions)
        modulus = basis.materials.concrete.modulus
        bedding = Bedding((*body.size, body.height), modulus, basis.settings, self.ceded)
        return SprungLoads(self.stems, self.toes, self.passed, bedding)

    @cached_property
    def toes(self) -> list[FootingLoad]:
        return list(soil_on_toes(self.basis, self.body, self.stems))

    @property
    def passed(self) -> list[FootingLoad]:
        """By the footings that it meets."""
        return [joint.load for joint in self.joints]

    @cached_property
    def ground(self) -> Ground:
        return self.basis.ground(self.body.depth)

    @cached_property
    def checked_body(self) -> FootingBody:
        """A pad, or one metre of a strip."""
        return piece_of(self.body, METRE) if self.is_strip else self.body

    @cached_property
    def characteristic_loads(self) -> LoadPatches:
        return pad_loads(self.stems, [*self.toes, *self.passed])

    def loads(self, combinations: Combinations) -> LoadPatches:
        """The combined loads on a pad, or on the metres of a strip."""
        return (
            self._metres.loads(combinations)
            if self._metres
            else self.characteristic_loads.under(combinations)
        )

    @property
    def base(self) -> Base:
        """That of a pad, or the metres of a strip."""
        return self._metres or self.whole_base

    @cached_property
    def whole_base(self) -> RigidBase:
        return base_of(self.body, self.characteristic_loads, self.ground)

    @cached_property
    def own_base(self) -> RigidBase:
        """Without what comes from neighbours that pass no horizontal force: they keep their own friction."""
        pushing = [load for load in self.passed if load.torsion is not None]
        if len(pushing) == len(self.joints):
            return self.whole_base
        return base_of(self.body, pad_loads(self.stems, [*self.toes, *pushing]), self.ground)

    @cached_property
    def sliding_base(self) -> Base:
        whole = self.whole_base
        if not self.joints:
            return whole
        common = {field.name: getattr(whole, field.name) for field in fields(Base)}
        ways = self.own_base, JoinedBase(own=self.own_base, whole=whole, **common)
        return min(ways, key=lambda base: sliding(base, self.ground, self.basis.rules).utilisation)

    @cached_property
    def _metres(self) -> WallMetres | SprungMetres | None:
        if self.strip is None:
            return None
        footing_weight, soil_weight = self.checked_body.weights(self.ground, METRE * self.strip.covered_width)
        metre: dict[str, Any] = {
            "length": METRE,
            "width": self.body.size[1],
            "depth": self.body.depth,
            "strip_length": self.body.size[0],
            "footing_weight": footing_weight,
            "soil_weight": soil_weight,
            "height": self.body.total_height,
            "permanent": self.basis.permanent,
        }
        if isinstance(self.strip, SprungLoads):
            return SprungMetres(strip=self.strip, **metre)
        return WallMetres(strip=self.strip, **metre)

    @cached_property
    def resistance_and_stability(self) -> list[Sweep]:
        ground, rules = self.ground, self.basis.rules
        if self._metres is None:
            return resistance_and_stability(self.whole_base, ground, rules, self.sliding_base)
        wholes = [self.own_base, self.whole_base] if self.joints else [self.whole_base]
        found = strip_resistance_and_stability(
            self.body, wholes, self.sliding_base, self._metres, ground, rules
        )
        is_held = any(joint.holds for joint in self.joints)
        return [sweep for sweep in found if not (is_held and sweep.id in ("overturning", "uplift"))]

    def _on_the_ground(self, unchecked: list[str]) -> list[Sweep | Settlement]:
        found: list[Sweep | Settlement] = [*self.resistance_and_stability]
        with noting(unchecked):
            found += [settlement(self.base, self.ground, self.basis.rules)] if self.ground.settles else []
        if self._lift > 1:
            unchecked.append(
                say(
                    "The strip lifts off the ground over a greater length than the wall on it is known "
                    "to hold up. The wall and the strip need a design as a beam."
                )
            )
        return found

    @property
    def _lift(self) -> float:
        return self._metres.lift(self.basis.rules.ultimate) if self._metres else 0.0

    @cached_property
    def ground_utilisation(self) -> float:
        """Over one, too, where a strip lifts further than its wall can hold up."""
        worst = max(outcome.utilisation for outcome in self._on_the_ground([]))
        return max(worst, self._lift) if self._lift > 1 else worst

    @cached_property
    def ground_guide(self) -> float:
        """What guides the search for a size: bearing or settlement if it fails, else the worst check."""
        for check in (bearing, settlement) if self.ground.settles else (bearing,):
            with suppress(NotCheckedError):
                utilisation = check(self.base, self.ground, self.basis.rules).utilisation
                if utilisation > 1:
                    return utilisation
        return self.ground_utilisation

    def ground_checks(self, unchecked: list[str]) -> list[Check]:
        """The worst of each kind. A strip shows its worst metre too, where a longer piece is worse."""
        outcomes = self._on_the_ground(unchecked)
        worst: dict[str, Sweep | Settlement] = {}
        for outcome in outcomes:
            if outcome.id not in worst or outcome.utilisation > worst[outcome.id].utilisation:
                worst[outcome.id] = outcome
        shown = [*worst.values()] if worst["bearing"] is outcomes[0] else [outcomes[0], *worst.values()]
        return [outcome.check() for outcome in shown]

    @cached_property
    def pads(self) -> list["FootingAnalysis"]:
        """What can punch: a pad itself, or the pieces of a strip round its columns."""
        if not isinstance(self.strip, SprungLoads):
            return [] if self.is_strip else [self]
        pieces = as_pads(self.body, self.stems, self.strip.bedding.bearing_length)
        return [FootingAnalysis(self.basis, body, stems) for body, stems in pieces]

    def over_piles(self, layers: Sequence[MatLayer]) -> list[Check]:
        """The checks of its piles' struts and punching, with the bottom layers along x and z."""
        return []

    @cached_property
    def directions(self) -> tuple[list[BendingDirection], list[BendingDirection]]:
        """What the bars along x, and those along z, must resist."""
        if not self.is_strip:
            return [self._direction(0)], [self.across]
        return [self.lengthwise] if self.lengthwise else [], [self.across]

    @cached_property
    def lengthwise(self) -> BeamDirection | None:
        if not isinstance(self._metres, SprungMetres):
            return None
        return Lengthwise(
            axis=0,
            body=self.body,
            loads=self.loads,
            faces=(),
            breadth=self.body.size[1],
            weight=0.0,
            permanent=self.basis.permanent,
            ultimate=self.basis.ultimate,
            metres=self._metres,
            stems=self.stems,
            joints=self.joints,
        )

    @cached_property
    def across(self) -> BendingDirection:
        return self._direction(1)

    def _direction(self, axis: int) -> BendingDirection:
        body, faces = self.checked_body, []
        for stem in self.stems:
            middle, half = stem.centre[axis], stem.bending_size[axis] / 2
            level = body.top_at(0.0 if self.is_strip else stem.centre[0], stem.centre[1])[1]
            faces.append(((middle - half, middle + half), level))
        if self.joints and not self.is_strip and self._is_under_a_wall(axis):
            faces = [((-body.size[axis] / 2, body.size[axis] / 2), level) for _, level in faces]
        weight = self.base.weight if self.basis.adds_weight else 0.0
        # Only what lies evenly over the whole plan relieves the projections.
        even = min(sum(replace(body, steps=()).weights(self.ground)), weight) if body.steps else weight

        def loads(combinations: Combinations) -> LoadPatches:
            if not body.steps:
                return self.loads(combinations)
            steps = (weight - even) * combinations.factors[:, self.basis.permanent]
            return self.loads(combinations).with_weight(body.steps[0][:2], steps)

        return BendingDirection(
            axis=axis,
            body=body,
            loads=loads,
            faces=tuple(dict.fromkeys(faces)),
            breadth=body.size[0] if self.is_strip else self._working_breadth(axis),
            weight=even,
            permanent=self.basis.permanent,
            ultimate=self.basis.ultimate,
            per_metre=self.is_strip,
            joined=0 if self.is_strip else len(self.joints),
        )

    def _is_under_a_wall(self, axis: int) -> bool:
        """From end to end along an axis. The wall is far stiffer, and takes what its strips pass that way."""
        along = [stem for stem in self.stems if not stem.is_wall or stem.height > 2 * self.body.height]
        covered = joined(
            (s.centre[axis] - s.size[axis] / 2 - 10, s.centre[axis] + s.size[axis] / 2 + 10) for s in along
        )
        half = self.body.size[axis] / 2
        return any(low <= -half and half <= high for low, high in covered)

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
            if high > low and not any(a <= low and high <= b and b - a > high - low for a, b in bands)
        ]
        return max(min([sum(inside), *breadths]), 1.0)
