"""The concrete between the loads and the piles: its bearing on them, its struts, and punching."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from pieli.checks.codes import LoadedArea, PunchedSlab, Working
from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.ground import combined
from pieli.checks.members.footing.layers import MatLayer
from pieli.checks.members.footing.loading import FootingBody, Stem
from pieli.checks.members.footing.piled.directions import INTO_PILE
from pieli.checks.members.footing.piled.group import PileGroup
from pieli.checks.members.shared import noted, worst_of
from pieli.geometry.plans import rectangle_round
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.geometry import Point2
from pieli.text.messages import say

_FLATTEST = math.atan(0.5)
"""A pile that is further from a load is reached by beam action, whose shear is checked."""
_NEAREST_PERIMETER = 0.25
"""In effective depths. A pile that is nearer to a load is under it."""


@dataclass(frozen=True, eq=False)
class CapStruts:
    basis: FootingBasis
    body: FootingBody
    plan: BaseGeometry
    group: PileGroup
    stems: Sequence[Stem]
    head: float
    """The level of the piles' heads."""

    @cached_property
    def _forces(self) -> Array:
        """Piles by cases by combinations."""
        return combined(self.group.on_heads[0], self.basis.ultimate.factors)

    def _greatest(self, pile: int) -> tuple[float, str]:
        forces, names = self._forces[pile], self.basis.ultimate.names
        return max(float(forces.max()), 0.0), names[int(forces.argmax()) % len(names)]

    def _place(self, pile: int) -> Point2:
        return float(self.group.places[pile, 0]), float(self.group.places[pile, 1])

    def _side(self, pile: int) -> float:
        """Of the square with its area."""
        scale = math.sqrt(math.pi) / 2 if self.group.bed.footing.piles[pile].round else 1.0
        return float(self.group.sizes[pile]) * scale

    def _room(self, centre: Point2, size: Point2) -> Point2:
        """The sides of the largest rectangle with this centre."""
        x0, z0, x1, z1 = rectangle_round(self.plan, centre, size)
        return 2 * min(centre[0] - x0, x1 - centre[0]), 2 * min(centre[1] - z0, z1 - centre[1])

    def over_heads(self, inset: float) -> Iterator[Check]:
        """The worst bearing on a pile, and in a cap the worst node. `inset` is the level of the ties."""
        piles = range(len(self.group.places))
        for check in (self._bearing, self._node)[: 1 + self.group.bed.is_rigid] if piles else ():
            yield max((check(pile, inset) for pile in piles), key=lambda found: found.utilisation)

    def _bearing(self, pile: int, inset: float) -> Check:
        work, side, (force, name) = Working(), self._side(pile), self._greatest(pile)
        room = self._room(self._place(pile), (side, side))
        loaded = max(min(side, room[0]), 1.0), max(min(side, room[1]), 1.0)
        spread = max(room[0], loaded[0]), max(room[1], loaded[1])
        area = LoadedArea(self.basis.materials.concrete, loaded, spread, self.body.height - self.head)
        work.note(say("Over a pile."))
        resistance = self.basis.code.concrete.bearing_resistance(area, work)
        return work.check("local_compression", work("R", force, "kN"), resistance, "kN", name)

    def _node(self, pile: int, inset: float) -> Check:
        """EN 1992-1-1 figure 6.27, with the pile's force spread at 45° up to the ties."""
        work, (force, name), side = Working(), self._greatest(pile), self._side(pile)
        ties = int((np.ptp(self.group.places, axis=0) > 0).sum())
        strength = self.basis.code.concrete.node_strength(self.basis.materials.concrete, ties, work)
        work.note(say("The pile's force spreads at 45° up to the ties."))
        z = work("z", 0.9 * work("d", self.body.height - inset, "mm"), "mm", "0.9·d")
        a = work("a", self._to_a_load(pile) + self.group.tolerance, "mm")
        theta = max(math.atan2(z, a), _FLATTEST)
        work("θ", math.degrees(theta), "°", "max(atan(z/a), 26.6°)" if a else "")
        u = work("u", 2 * max(inset - self.head, 0.0), "mm")
        b = work("b", max(min(side + u, *self._room(self._place(pile), (side, side))), 1.0), "mm")
        area = work("A", b * (b * math.sin(theta) + u * math.cos(theta)), "mm²", "b·(b·sin(θ) + u·cos(θ))")
        stress = work("σ_Ed", work("R", force, "kN") / (math.sin(theta) * area), "MPa", "R/(sin(θ)·A)")
        return work.check("pile_node", stress, strength, "MPa", name)

    def _to_a_load(self, pile: int) -> float:
        """In plan, to the nearest quarter point of the heaviest column, or to the nearest point of a wall."""
        if not self.stems:
            return float(np.hypot(*self.group.places[pile]))
        stem = max(self.stems, key=lambda stem: round((self.basis.ultimate.factors @ stem.forces[0]).max()))
        reach = np.divide(stem.size, 2 if stem.is_wall else 4)
        return float(np.hypot(*np.maximum(np.abs(self.group.places[pile] - stem.centre) - reach, 0.0)))

    def _gaps(self, stem: Stem) -> Array:
        """From its faces to each pile."""
        beyond = np.maximum(np.abs(self.group.places - stem.centre) - np.divide(stem.size, 2), 0.0)
        return np.asarray(np.hypot(*beyond.T) - INTO_PILE * self.group.sizes + self.group.tolerance)

    def punching(self, layers: Sequence[MatLayer]) -> Iterator[Check]:
        """Of the columns and of the piles. Over one row of piles a footing fails in shear instead."""
        if self.group.is_in_line:
            return
        columns = [check for stem in self.stems if not stem.is_wall for check in self._column(stem, layers)]
        piles = [check for pile in range(len(self.group.places)) for check in self._pile(pile, layers)]
        for id in ("punching", "punching_face"):
            yield from filter(None, [worst_of(check for check in columns if check.id == id)])
        if worst := worst_of(check for check in piles if check.id == "punching"):
            yield noted(worst, say("Over a pile."))

    def _column(self, stem: Stem, layers: Sequence[MatLayer]) -> Iterator[Check]:
        """On the perimeters up to each pile in turn. The piles within a perimeter relieve it."""
        depth, gaps = self.body.height - layers[0].inset, self._gaps(stem).round()
        forces = stem.forces @ self.basis.ultimate.factors.T
        moments = forces[1:3] + self.body.height * forces[3:5]
        for reach in np.unique(np.minimum(gaps[gaps > _NEAREST_PERIMETER * depth], 2 * depth)).tolist():
            axial = np.maximum(np.abs(forces[0]) - self._forces[gaps < reach].sum(axis=0).min(axis=0), 0.0)
            slab = self._slab(stem.centre, stem.size, stem.footing_loads[0].round, layers, reach)
            names = self.basis.ultimate.names
            yield from self.basis.code.concrete.punching(slab, axial, moments, 0 * axial, names)

    def _pile(self, pile: int, layers: Sequence[MatLayer]) -> Iterator[Check]:
        """Up to the nearest load. The perimeter of a pile at an edge or a corner is cut off there.

        No cone forms round a pile within one depth of a load: its strut and the shear are checked instead.
        """
        reach = min((float(self._gaps(stem)[pile]) for stem in self.stems), default=math.inf)
        if reach > self.body.height - layers[0].inset:
            (force, name), size = self._greatest(pile), float(self.group.sizes[pile])
            is_round = self.group.bed.footing.piles[pile].round
            slab = self._slab(self._place(pile), (size, size), is_round, layers, reach)
            slab = replace(slab, is_pile=True)
            axial = np.array([force])
            yield from self.basis.code.concrete.punching(slab, axial, np.zeros((2, 1)), 0 * axial, (name,))

    def _slab(
        self, centre: Point2, size: Point2, round: bool, layers: Sequence[MatLayer], reach: float
    ) -> PunchedSlab:
        x0, z0, x1, z1 = rectangle_round(self.plan, centre, size)
        materials, depths = self.basis.materials, [self.body.height - layer.inset for layer in layers]
        return PunchedSlab(
            materials.concrete,
            materials.steel,
            (x1 - x0, z1 - z0),
            size,
            sum(depths) / 2,
            (layers[0].density / depths[0], layers[1].density / depths[1]),
            (centre[0] - (x0 + x1) / 2, centre[1] - (z0 + z1) / 2),
            round,
            (depths[0], depths[1]),
            reach,
        )
