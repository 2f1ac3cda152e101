"""The piles under one footing: what each carries, and the forces on the footing's sections."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pieli.checks.analysis.piling import PileBed
from pieli.checks.members.footing.ground import combined
from pieli.checks.members.footing.loading import LoadPatches, about
from pieli.model.actions import Array, Combinations

_WAYS = np.array([(math.cos(eighth * math.pi / 4), math.sin(eighth * math.pi / 4)) for eighth in range(8)])
_UNBALANCED = 0.02
"""Of all that it carries. More than this is left over only if nothing holds it."""


@dataclass(frozen=True, eq=False)
class PileGroup:
    """The cases are the ways in which the columns lean, for each way in which the piles miss their place."""

    bed: PileBed
    loads: LoadPatches
    """From the footing's centre, with its weight. In its first case no column leans."""
    tolerance: float

    @property
    def places(self) -> Array:
        return self.bed.places

    @cached_property
    def sizes(self) -> Array:
        return np.array([float(pile.size) for pile in self.bed.footing.piles])

    @property
    def shift(self) -> float:
        """Of the group's centre. Each pile strays on its own, so their errors partly cancel."""
        return self.tolerance / math.sqrt(len(self.places)) if len(self.places) else 0.0

    @cached_property
    def is_in_line(self) -> bool:
        """Whether some moment can be taken only by the piles' heads."""
        return len(self.places) < 3 or bool(
            np.linalg.svd(self.places - self.places.mean(axis=0), compute_uv=False)[1] < self.sizes.min() / 4
        )

    @cached_property
    def applied(self) -> Array:
        """A force and two moments at the underside, by loads by cases by actions. Exact cases come first."""
        forces = self.loads.forces.swapaxes(1, 2)
        exact = np.concatenate([forces[:1], forces[1:3] + self.bed.size[2] * forces[3:5]])
        ways = _WAYS if self.bed.is_rigid else _WAYS[::2]
        shifts = [np.array((0.0, *way))[:, None, None, None] * self.shift * exact[0] for way in ways]
        return np.concatenate([exact, *(exact + shift for shift in shifts if self.shift)], axis=2)

    @cached_property
    def on_heads(self) -> Array:
        """The same by piles."""
        applied, centres = self.applied, self.loads.centres
        if not len(self.places):
            return applied[:, :0]
        on_nodes = self.bed.on_nodes(centres, self.loads.sizes[:, 0], applied.reshape(3, len(centres), -1))
        return self.bed.on_piles(on_nodes).reshape(3, -1, *applied.shape[2:])

    @property
    def exact_cases(self) -> int:
        return int(self.loads.forces.shape[1])

    @cached_property
    def horizontal(self) -> Array:
        """Along x and z, by piles by cases by actions. They share it evenly, and torsion by their arms."""
        centre = self.places.mean(axis=0)
        totals = about((centre[0], centre[1]), self.loads.centres, self.loads.forces)
        x, z = (self.places - centre).T
        turning = np.array((z, -x)) / max(float(x @ x + z @ z), self.sizes[0] ** 2)
        return np.asarray(totals[3:5, None] / len(x) + turning[..., None, None] * totals[5])

    def is_balanced(self, combinations: Combinations) -> bool:
        """Whether its piles and its neighbours hold it."""
        along, across = (self.sections(axis, combinations) for axis in (0, 1))
        scale = _UNBALANCED * np.abs(along.axial).sum(axis=0).max()
        beyond = [self.bed.size[0] + self.bed.size[1]]
        left_over = along.shears(beyond), *(side.moments(beyond) / beyond[0] for side in (along, across))
        return all(np.abs(force[:, 0]).max() <= scale for force in left_over)

    def sections(self, axis: int, combinations: Combinations) -> "PiledSections":
        if (axis, combinations) not in self._sections:
            self._sections[axis, combinations] = PiledSections(self, axis, combinations)
        return self._sections[axis, combinations]

    @cached_property
    def _sections(self) -> dict[tuple[int, Combinations], "PiledSections"]:
        return {}


class PiledSections:
    """The forces across one axis, over the whole breadth: each is the sum of all that lies to the left.

    Results are sections by cases by combinations, and sagging is positive.
    """

    def __init__(self, group: PileGroup, axis: int, combinations: Combinations) -> None:
        self._forces = np.concatenate([group.applied, -group.on_heads], axis=1)
        self._factors, self._axis = combinations.factors, axis
        centres = np.vstack([group.loads.centres, group.places])
        self.places, self._across = centres[:, axis], centres[:, 1 - axis]
        self.lengths = np.maximum(np.concatenate([group.loads.sizes[:, axis], group.sizes]), 1.0)

    @cached_property
    def axial(self) -> Array:
        """Of each load, and then of each pile."""
        return combined(self._forces[0], self._factors)

    def _left(self, sections: Sequence[float]) -> Array:
        return np.asarray(np.clip((np.array(sections)[:, None] - self.places) / self.lengths + 0.5, 0.0, 1.0))

    def _summed(self, *terms: tuple[Array, int]) -> Array:
        total = np.sum([np.tensordot(shares, self._forces[force], 1) for shares, force in terms], axis=0)
        return combined(total, self._factors)

    def moments(self, sections: Sequence[float]) -> Array:
        left = self._left(sections)
        arms = np.array(sections)[:, None] - self.places + (1 - left) * self.lengths / 2
        return self._summed((left, 1 + self._axis), (-left * arms, 0))

    def shears(self, sections: Sequence[float]) -> Array:
        return self.shears_of(self._left(sections))

    def shears_of(self, left: Array) -> Array:
        """From the share of each load and pile that counts as left of each section."""
        return self._summed((-left, 0))

    def torques(self, sections: Sequence[float]) -> Array:
        left = self._left(sections)
        return self._summed((left, 2 - self._axis), (left * self._across, 0))
