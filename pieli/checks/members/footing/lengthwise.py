"""What the bars along a strip on springs must resist, and on which sections."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from pieli.checks.codes import Working
from pieli.checks.members.footing.loading import Stem
from pieli.checks.members.footing.pieces import is_point_load
from pieli.checks.members.footing.sprung import SprungBeam, SprungMetres
from pieli.checks.members.footing.statics import (
    BendingDirection,
    Interval,
    PeakForce,
    StepSection,
    Tie,
    peak_of,
)
from pieli.model.actions import Array, Combinations
from pieli.model.forces import FootingJoint
from pieli.text.messages import say

_BESIDE_A_COLUMN = 3.0
"""In heights of the strip. This near to a column it bends, even under a wall."""
_LONGEST_RUN_ON = 1000.0
"""Into the footing that a strip ends on: enough to anchor any bar."""
_LEVER = 0.8
"""Of the height."""
_FLATTEST_STRUT = 2.5
"""cot θ, which asks most of the bars along a twisted beam."""


class Tube(NamedTuple):
    """The thin-walled section that carries torsion, EN 1992-1-1 6.3.2(1)."""

    wall: float
    area: float
    perimeter: float

    @classmethod
    def of(cls, width: float, height: float) -> "Tube":
        wall = width * height / (2 * (width + height))
        return cls(wall, (width - wall) * (height - wall), 2 * (width + height - 2 * wall))


@dataclass(frozen=True, kw_only=True, eq=False)
class Lengthwise(BendingDirection):
    """A wall is far stiffer than its strip, which so bends only where no wall stands, and at its joints."""

    is_beam: ClassVar[bool] = True
    metres: SprungMetres
    stems: Sequence[Stem]
    joints: Sequence[FootingJoint]
    is_twisted: bool = False
    """Its bars also take the pull of the struts that carry torsion."""

    def moments(self, combinations: Combinations, sections: Sequence[float]) -> Array:
        return self.metres.beam(combinations).moments(sections)

    def peak_moments(self, combinations: Combinations, tier: StepSection) -> tuple[PeakForce, PeakForce]:
        sections = self.sections(0.0)
        if not sections:
            return PeakForce(0.0), PeakForce(0.0)
        moments = self.moments(combinations, sections)
        pull = self._in_plan(combinations)[0] * self.body.height / self.breadth
        if self.is_twisted and combinations is self.ultimate:
            # (6.28), with half of the steel at each face.
            share = self.tube.perimeter * _FLATTEST_STRUT / (4 * self.tube.area) * _LEVER * self.body.height
            pull = pull + share * np.abs(self.sprung.torques(sections))
        return peak_of(pull + moments, sections), peak_of(pull - moments, sections)

    def _in_plan(self, combinations: Combinations) -> Array:
        """The moment and the shear in plan that its joints pass. They count on every section."""
        total = np.zeros((2, len(combinations.names)))
        for load in (joint.load for joint in self.joints):
            if load.torsion is not None:
                total += np.abs(np.array((load.torsion, load.horizontal[1])) @ combinations.factors.T)
        return total

    @property
    def sprung(self) -> SprungBeam:
        return self.metres.beam(self.ultimate)

    @property
    def tube(self) -> Tube:
        return Tube.of(self.breadth, self.body.height)

    @cached_property
    def tiers(self) -> list[StepSection]:
        return [self.lowest]

    def shear(self, tier: StepSection, distance: float) -> PeakForce:
        """In plain concrete, with the shear that gives the same stress as the torsion does."""
        per_torque = self.breadth * self.body.height / 1.5 / (2 * self.tube.area * self.tube.wall)
        return self.shear_with_torsion(distance, per_torque)

    def shear_with_torsion(self, distance: float, per_torque: float) -> PeakForce:
        """No nearer than `distance` to a wall or column."""
        sections, shears, torques = self.on_sections(distance)
        return peak_of(shears + per_torque * torques, sections)

    def on_sections(self, distance: float) -> tuple[list[float], Array, Array]:
        """The sections, with the size of the shear and of the torque on each."""
        if distance not in self._swept:
            sections, beam = self.sections(distance), self.sprung
            shears = np.hypot(beam.shears(sections), self._in_plan(self.ultimate)[1])
            self._swept[distance] = sections, shears, np.abs(beam.torques(sections))
        return self._swept[distance]

    @cached_property
    def _swept(self) -> dict[float, tuple[list[float], Array, Array]]:
        return {}

    def sections(self, distance: float) -> list[float]:
        """Those that are at least `distance` from what stands on it, and the faces of its joints."""
        points = [_faces(stem) for stem in self.stems if is_point_load(stem, self.length)]
        walls = [_faces(stem) for stem in self.stems if not is_point_load(stem, self.length)]
        columns = [_faces(stem) for stem in self.stems if not stem.is_wall]
        faces = [edge for low, high in (*points, *walls) for edge in (low - distance, high + distance)]
        places = np.array([*self.metres.strip.edges, *faces])
        bends = _within(places, columns, _BESIDE_A_COLUMN * self.body.height) | ~_within(
            places, walls, distance
        )
        at_joints = self.metres.strip.spans[len(self.metres.strip.spans) - len(self.joints) :].ravel()
        found = [
            *places[bends & ~_within(places, points, distance)],
            *at_joints[~_within(at_joints, columns, 0.0)],
        ]
        return self.lowest.within([float(place) for place in found])

    @property
    def hogs_between_columns(self) -> bool:
        """That moment depends too much on the ground to be left to plain concrete."""
        return self.hogging[0].value > 0 and not all(stem.is_wall for stem in self.stems)

    @cached_property
    def run_on(self) -> Interval:
        """How far its bars go on into another footing, at each end."""
        left, right = (
            max((joint.room for joint in self.joints if (joint.load.x > 0) == is_right), default=0.0)
            for is_right in (False, True)
        )
        return min(left, _LONGEST_RUN_ON), min(right, _LONGEST_RUN_ON)

    def ties(self, top: bool) -> list[Tie]:
        """Near each end, with the moment shifted by the shear as in EN 1992-1-1 9.2.1.3."""
        peak, height = (self.hogging if top else self.sagging)[0].value, self.body.height
        to_end = {at: self.length / 2 - abs(at) + self.run_on[at > 0] for at in self.sections(0.0)}
        near = [
            at for at, distance in to_end.items() if height / 2 <= distance <= height + 2 * _LONGEST_RUN_ON
        ]
        if not (peak and near):
            return []
        moments = self.sprung.moments(near) * (-1.0 if top else 1.0)
        shifted = np.minimum(moments + _LEVER * height * np.abs(self.sprung.shears(near)), peak)
        worst = [peak_of(row[None], [at]) for at, row in zip(near, shifted, strict=True)]
        return [Tie(to_end[found.section], found.value, found.combination) for found in worst if found.value]

    def record(self, work: Working, found: PeakForce, symbol: str, unit: str) -> None:
        self.record_place(work, found)
        is_twisted = self.is_twisted or unit == "kN"
        source = say("from the springs and the loads to its left")
        work(
            symbol,
            found.value,
            unit,
            say("{source}, with the torsion", source=source) if is_twisted else source,
        )

    def record_place(self, work: Working, found: PeakForce) -> None:
        work("x", found.section + self.length / 2 if found.value else 0.0, "mm")
        work("2/λ", self.metres.strip.bedding.bearing_length, "mm")
        work.note(self.label)

    @property
    def label(self) -> str:
        return say("Along the footing, as a beam on the ground's springs.")


def _faces(stem: Stem) -> Interval:
    return stem.centre[0] - stem.bending_size[0] / 2, stem.centre[0] + stem.bending_size[0] / 2


def _within(places: Array, ranges: Sequence[Interval], margin: float) -> np.typing.NDArray[np.bool_]:
    lows, highs = np.array(ranges).reshape(-1, 2).T
    inside = (places[:, None] > lows - margin + 0.5) & (places[:, None] < highs + margin - 0.5)
    return np.asarray(inside.any(axis=1))
