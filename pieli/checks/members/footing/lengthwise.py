"""What the bars along a strip on springs must resist, and on which sections."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pieli.checks.codes import Working
from pieli.checks.members.footing.beams import BeamDirection
from pieli.checks.members.footing.loading import Stem
from pieli.checks.members.footing.pieces import is_point_load
from pieli.checks.members.footing.sprung import SprungBeam, SprungMetres
from pieli.checks.members.footing.statics import (
    Interval,
    PeakForce,
)
from pieli.model.actions import Array, Combinations
from pieli.text.messages import say

_BESIDE_A_COLUMN = 3.0
"""In heights of the strip. This near to a column it bends, even under a wall."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Lengthwise(BeamDirection):
    """A wall is far stiffer than its strip, which so bends only where no wall stands, and at its joints."""

    metres: SprungMetres
    stems: Sequence[Stem]

    def forces(self, combinations: Combinations) -> SprungBeam:
        return self.metres.beam(combinations)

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
    def needs_top_bars(self) -> bool:
        """Hogging between columns depends too much on the ground to be left to plain concrete."""
        return self.hogging[0].value > 0 and not all(stem.is_wall for stem in self.stems)

    def record_place(self, work: Working, found: PeakForce) -> None:
        super().record_place(work, found)
        work("2/λ", self.metres.strip.bedding.bearing_length, "mm")

    @property
    def label(self) -> str:
        return say("Along the footing, as a beam on the ground's springs.")


def _faces(stem: Stem) -> Interval:
    return stem.centre[0] - stem.bending_size[0] / 2, stem.centre[0] + stem.bending_size[0] / 2


def _within(places: Array, ranges: Sequence[Interval], margin: float) -> np.typing.NDArray[np.bool_]:
    lows, highs = np.array(ranges).reshape(-1, 2).T
    inside = (places[:, None] > lows - margin + 0.5) & (places[:, None] < highs + margin - 0.5)
    return np.asarray(inside.any(axis=1))
