"""The forces of a span on the section that carries it, action by action and combined."""

from typing import NamedTuple

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pieli.model.actions import Action, Array, Combinations
from pieli.model.forces import Span

_SIDEWAYS = ("wind", "earth", "imperfection")
"""Statics takes these from the elastic analysis."""


class PeakForce(NamedTuple):
    """The greatest value of a force, and the combination that gives it."""

    value: float
    combination: str


def peak_of(values: Array, combinations: Combinations) -> PeakForce:
    """The first axis follows the combinations. Of equal values, the first combination's counts."""
    index, names = int(values.argmax()), combinations.names
    value = values.item(index)
    return PeakForce(value if value >= 0.0 else 0.0, names[index * len(names) // values.size])


class Bending(Struct, frozen=True, eq=False):
    """Moments about mid-depth and the axial forces that go with them: combinations by sections."""

    moment: Array
    axial: Array
    combinations: Combinations


class SpanForces(Struct, frozen=True, eq=False, kw_only=True):
    """Arrays are stations by actions. Compression and sagging are positive."""

    stations: Array
    moment: Array
    axial: Array
    shear: Array
    reactions: Array
    restrained: Array
    """By action: whether the supports hold its ends against turning, as they do in the elastic analysis."""

    def with_slab(self, depth: float, slab: float) -> "SpanForces":
        """With a slab on this depth of wall. The slab takes the opposite axial force."""
        flow = np.gradient(self.axial, self.stations, axis=0)
        return replace(
            self,
            moment=self.moment - self.axial * (depth + slab) / 2,
            shear=self.shear - flow * slab / 2,
            axial=np.zeros_like(self.axial),
        )

    def about(self, lower: float) -> "SpanForces":
        """With the moments taken about an axis that is this much lower."""
        return replace(self, moment=self.moment + self.axial * lower)

    @property
    def end_moments(self) -> Array:
        """Left and right: what the supports take. At a simple support, only a hogging moment is theirs."""
        faces = self.moment[[0, -1]]
        return np.where(self.restrained, faces, np.minimum(faces, 0.0))

    @property
    def coupling_shear(self) -> Array:
        """By action: the shear that passes from one support to the other, because the end moments differ."""
        left, right = self.end_moments
        return np.asarray((right - left) / (self.stations[-1] - self.stations[0]))

    @property
    def spanning_moment(self) -> Array:
        """The moment without that of the coupling shear, which is zero at midspan."""
        middle = (self.stations[0] + self.stations[-1]) / 2
        return np.asarray(self.moment - np.outer(self.stations - middle, self.coupling_shear))

    def on_ties(self, arm: float) -> tuple[Array, Array]:
        """The moments and axial forces that the ties of a deep beam answer to: sections by actions.

        A strut from corner to corner carries the coupling shear. Its thrust pulls on both ties all along the
        span, as hard as its end moment does at a face. In a span shorter than the lever arm it lies at 45°.
        """
        spanning = self.spanning_moment
        coupling = self.coupling_shear * max(self.stations[-1] - self.stations[0], arm) / 2
        return np.concatenate((spanning + coupling, spanning - coupling)), np.tile(self.axial, (2, 1))


def forces_of(span: Span, actions: tuple[Action, ...]) -> SpanForces:
    return SpanForces(
        stations=span.stations,
        moment=span.moment,
        axial=np.zeros_like(span.moment) if span.axial is None else span.axial,
        shear=span.shear,
        reactions=span.reactions,
        restrained=np.array([span.in_girder or _is_elastic(action) for action in actions]),
    )


def _is_elastic(action: Action) -> bool:
    return action.analysis == "elastic" or action.type in _SIDEWAYS


def bending_of(moment: Array, axial: Array, combinations: Combinations) -> Bending:
    """`moment` and `axial` are sections by actions."""
    return Bending(combinations.factors @ moment.T, combinations.factors @ axial.T, combinations)


def enlarged(forces: SpanForces, span: Span, length: float, weight: Array) -> SpanForces:
    """On a longer effective span, and with more weight: a load per length, by action."""
    share = (forces.stations - span.x0) / (span.x1 - span.x0)
    if span.left_support and span.right_support:
        moment, shear = np.full_like(share, length**2 / 8), length * (0.5 - share)
    else:
        from_tip = length * (1 - share if span.left_support else -share)
        moment, shear = -(from_tip**2) / 2, from_tip
    return replace(
        forces,
        moment=forces.moment * np.where(forces.restrained, 1.0, length / span.length) ** 2
        + np.outer(moment, weight),
        shear=forces.shear + np.outer(shear, weight),
        reactions=forces.reactions + np.outer(np.abs(shear[[0, -1]]), weight),
    )
