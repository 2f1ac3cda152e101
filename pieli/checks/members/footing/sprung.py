"""A strip on the ground's springs: the pressure under it, and the forces on its sections."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pieli.checks.analysis.bedding import Bedding, overlaps
from pieli.checks.idealisation.tolerances import STIFF_WALL_REACH, STRIP_TWIST_REACH
from pieli.checks.members.footing.contact import following
from pieli.checks.members.footing.ground import combined
from pieli.checks.members.footing.loading import METRE, Stem
from pieli.checks.members.footing.stretches import Settled, StripLoads, StripMetres
from pieli.model.actions import Array, Combinations
from pieli.model.forces import FootingLoad


class SprungLoads(StripLoads):
    """The loads on a strip that bends between them. `passed` are those from the footings that it meets."""

    def __init__(
        self,
        stems: Sequence[Stem],
        toes: Sequence[FootingLoad],
        passed: Sequence[FootingLoad],
        bedding: Bedding,
    ) -> None:
        self.bedding = bedding
        loads = [*(load for stem in stems for load in stem.footing_loads), *toes, *passed]
        self.places, lengths = np.array([(load.x, load.length) for load in loads]).T
        self.spans = bedding.spans(self.places, lengths)
        self.shares, self.arms = bedding.lumping(self.places, lengths)
        self.held = np.sign(self.shares[:, len(loads) - len(passed) :].sum(axis=1))
        window = min(METRE, bedding.size[0])
        starts = np.unique(np.minimum(bedding.edges, bedding.edges[-1] - window).round(3))
        metres = np.column_stack([starts, starts + window])
        super().__init__(stems, toes, passed, bedding.edges, self.shares.T, metres, bedding.own_shares)
        heights = np.array([stem.height for stem in stems for _ in stem.footing_loads])
        self.heights = ((self.shares[:, : len(heights)] > 0) * heights).max(axis=1)
        """Of the wall over each cell."""


class SprungBeam:
    """The strip under some combinations. Its results are sections or cells by cases by combinations.

    Sagging is positive. Each section force is the sum of all that lies to the left of the section.
    """

    def __init__(self, strip: SprungLoads, height: float, weight: Array, factors: Array) -> None:
        """`weight` is that of each cell in each combination."""
        self._strip, self.weight = strip, weight[:, None]
        axial, moment, twist, along, across = np.moveaxis(combined(strip.forces[:5], factors), 2, 1)
        self._axial, self._moment, self._twist = axial, moment + height * along, twist + height * across
        on_nodes = (
            _summed(strip.shares, axial) + self.weight,
            _summed(strip.shares, self._moment) + _summed(strip.arms, axial),
        )
        shape = on_nodes[0].shape
        loads = np.stack(on_nodes, axis=1).reshape(2 * shape[0], -1)
        on_springs, holding = strip.bedding.settled(loads, strip.held)
        self._upward = (on_springs + holding[::2]).reshape(shape) - self.weight
        self._held_moment = holding[1::2].reshape(shape)
        self.pressed = np.maximum(on_springs, 0.0).reshape(shape)
        reach = np.maximum(STIFF_WALL_REACH * (strip.heights + height), STRIP_TWIST_REACH)
        windows = strip.windows(np.arange(shape[0]), reach)
        hanging = np.broadcast_to((windows @ weight)[:, None], shape).reshape(shape[0], -1)
        pressed = self.pressed.reshape(shape[0], -1)
        self.turning, self.across = (
            following(_summed(strip.shares, forces).reshape(shape[0], -1), pressed, windows, hanging).reshape(
                shape
            )
            for forces in (self._twist, across)
        )
        """What the ground takes of the moment about the strip's axis, and of the force across it."""
        self.along = self.pressed * along.sum(axis=0) / np.maximum(self.pressed.sum(axis=0), 1.0)

    def moments(self, sections: Sequence[float]) -> Array:
        strip, (loads, cells) = self._strip, self._to_the_left(sections)
        (starts, ends), at = strip.spans.T, np.array(sections)[:, None]
        load_arms = at - strip.places + (1 - loads) * (ends - starts) / 2
        cell_arms = at - strip.middles + (1 - cells) * strip.lengths / 2
        from_loads = _summed(loads, self._moment) - _summed(loads * load_arms, self._axial)
        return from_loads + _summed(cells * cell_arms, self._upward) - _summed(cells, self._held_moment)

    def shears(self, sections: Sequence[float]) -> Array:
        loads, cells = self._to_the_left(sections)
        return _summed(cells, self._upward) - _summed(loads, self._axial)

    def torques(self, sections: Sequence[float]) -> Array:
        """Where nothing presses on the ground there is no balance, and the strip fails by uplift."""
        loads, cells = self._to_the_left(sections)
        return _summed(loads, self._twist) - _summed(cells, self.turning)

    def _to_the_left(self, sections: Sequence[float]) -> tuple[Array, Array]:
        """Of each section: the share of each load, and of each cell."""
        at, (starts, ends), edges = np.array(sections)[:, None], self._strip.spans.T, self._strip.edges
        lengths = np.column_stack([np.full(len(at), edges[0]), at])
        return np.clip((at - starts) / (ends - starts), 0.0, 1.0), overlaps(lengths, edges)


def _summed(shares: Array, forces: Array) -> Array:
    return np.asarray(np.tensordot(shares, forces, 1))


@dataclass(frozen=True, kw_only=True, eq=False)
class SprungMetres(StripMetres):
    """The metres of a strip on springs, as the cases of a base."""

    strip: SprungLoads
    _beams: dict[Combinations, SprungBeam] = field(default_factory=dict)

    def beam(self, combinations: Combinations) -> SprungBeam:
        if combinations not in self._beams:
            weight = np.outer(self._cell_weights, combinations.factors[:, self.permanent])
            self._beams[combinations] = SprungBeam(self.strip, self.height, weight, combinations.factors)
        return self._beams[combinations]

    @cached_property
    def _cell_weights(self) -> Array:
        return self.weight / METRE * self.strip.lengths * self.strip.bedding.own_shares

    def _settle(self, combinations: Combinations) -> Settled:
        beam = self.beam(combinations)
        on_top = beam.pressed - beam.weight, beam.turning - self.height * beam.across, beam.along, beam.across
        totals = self.strip.to_metres @ np.swapaxes(on_top, 1, 2)
        return Settled(self.strip.lines.patches(combinations.factors, totals), 0.0)
