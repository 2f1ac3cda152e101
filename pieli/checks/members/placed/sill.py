"""A sill under wind and earth, with the model's bars."""

import math

import numpy as np

from pieli.checks.idealisation.tolerances import BAR_END_ZONE, DRAWN_TOLERANCE, TRIMMING_DISTANCE
from pieli.checks.members.placed.anchoring import Crossing, sections, weakest
from pieli.checks.members.placed.legs import Leg, Y, Z
from pieli.checks.members.placed.mesh import PlacedMesh
from pieli.checks.members.placed.wall_bars import WallBars
from pieli.checks.members.shared import Notation
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.kerbs import verify_kerb
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.room import holding
from pieli.checks.members.wall.sills import LEAST_PIER, Sill, SillMaker
from pieli.checks.members.wall.trial import Trial
from pieli.model.actions import Array
from pieli.model.forces import PierForces, WallPart
from pieli.text.messages import say

_NO_BAR = 1e-3


class PlacedSill(Sill):
    wall: WallBars

    @classmethod
    def of(cls, wall: WallBars) -> SillMaker:
        def made(basis: WallBasis, layers: Layers, part: WallPart, pressure: Array) -> Sill:
            sill = cls(basis, layers, part, pressure)
            sill.wall = wall
            return sill

        return made

    def between_piers(self, mesh: Notation | None) -> Trial:
        """On the bars along its top, or else on all the level bars that reach its piers."""
        assert self.band
        low, high = self.band
        legs = [
            leg
            for leg in self.wall.level
            if low < leg.at[Y] < high and leg.low < self.x1 and self.x0 < leg.high
        ]
        bars = weakest(sections([*map(self._on_its_piers, legs)], *self._reach, self.wall.poor_bond))[1]
        along_top = [bar for bar in bars if bar.leg.at[Y] > high - TRIMMING_DISTANCE]
        for counted in (along_top, bars):
            if (trial := self._with(counted)).holds:
                break
        return trial

    @property
    def _reach(self) -> tuple[float, float]:
        """The sections lie between the faces of its piers, and on those."""
        return self.x0 - BAR_END_ZONE - 1, self.x1 + BAR_END_ZONE + 1

    def _on_its_piers(self, leg: Leg) -> Leg:
        """A span needs only that a bar reaches into each pier. A cantilever needs its anchorage."""
        room = holding(self.basis.room.level(leg.at[Y]), (self.x0 + self.x1) / 2) or (self.x0, self.x1)
        for face, way, end in ((self.x0, -1, room[0]), (self.x1, 1, room[1])):
            beyond = leg.below(face) if way < 0 else leg.above(face)
            is_free = abs(end - face) < LEAST_PIER + self.basis.cover
            needed = LEAST_PIER if self.piers == 2 else self.wall.poor_bond.anchorage(leg.bar)
            if beyond >= (-BAR_END_ZONE if is_free else needed) - DRAWN_TOLERANCE:
                leg = leg._replace(low=-np.inf) if way < 0 else leg._replace(high=np.inf)
            elif beyond > 0 and self.piers == 1:
                # It counts as the thinner bar whose force its length anchors.
                thinner = leg.bar * math.sqrt(beyond / needed)
                leg = (
                    leg._replace(bar=thinner, low=-np.inf)
                    if way < 0
                    else leg._replace(bar=thinner, high=np.inf)
                )
        return leg

    def _with(self, bars: list[Crossing]) -> Trial:
        """The lighter face is in tension. Bars in one layer are as far from it as they can be."""
        faces = [[bar for bar in bars if side * bar.leg.at[Z] > 0] for side in (-1, 1)]
        tension = min(faces, key=lambda face: sum(bar.area for bar in face)) if all(faces) else bars
        sense = 1 if all(faces) else -1
        steel = [(bar.leg.bar, bar.area, sense * abs(bar.leg.at[Z])) for bar in tension]
        levels = sorted(bar.leg.at[Y] for bar in tension)
        spacing = float(np.median(np.diff(levels))) if len(levels) > 2 else None
        trial = Trial(summary=say("the model's level bars"))
        self.check_across(trial, steel or [(self.basis.edge_bar, _NO_BAR, 0.0)], 1.0, spacing)
        return trial

    def _standing(self, forces: PierForces, horizontal: Notation | None) -> Trial:
        found = PlacedMesh(self.wall, self.part, forces).verified()
        return found[0] if found else verify_kerb(self.basis, self.part, forces)
