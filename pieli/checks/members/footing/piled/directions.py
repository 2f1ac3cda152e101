"""What the bars over piles must resist: as the ties of a cap, or along a ground beam."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy.ndimage import minimum_filter1d
from shapely.geometry.base import BaseGeometry

from pieli.checks.codes import Working
from pieli.checks.idealisation.contacts.plan import joined
from pieli.checks.members.footing.beams import BeamDirection
from pieli.checks.members.footing.piled.group import PiledSections, PileGroup
from pieli.checks.members.footing.statics import BendingDirection, PeakForce, StepSection, Tie, peak_of
from pieli.geometry.plans import chords, rectangle_round
from pieli.model.actions import Array, Combinations
from pieli.text.messages import say

_BAND = 1.5
"""In sizes of a pile. Bars this near to its centre are in the stress zone of EN 1992-1-1 9.8.1(3)."""
INTO_PILE = 0.3
"""In sizes of a pile, from its centre. A shear span ends here, a fifth of the pile inside its face."""
_STATIONS = 80
_SHEAR_SPANS = np.linspace(0.5, 2.0, 13)[1::2]
"""In effective depths: the middles of six equal steps over which β of 6.2.2(6) rises from 0.25 to 1."""


def working_breadth(group: PileGroup, plan: BaseGeometry, axis: int, ultimate: Combinations) -> float:
    """The bars are evenly spaced, so the band of piles with the most moment for its width sets them all."""
    places, whole = group.places, group.bed.size[1 - axis]
    sections, count = group.sections(axis, ultimate), len(group.places)
    carried = np.abs(sections.axial[:-count]).max(axis=(1, 2))
    arms = places[:, axis] - float(np.average(sections.places[:-count], weights=carried + 1e-9))
    bands = [
        (max(across - _BAND * size, low), min(across + _BAND * size, high))
        for across, size, line in zip(
            places[:, 1 - axis], group.sizes, chords(plan, 1 - axis, places[:, axis]), strict=True
        )
        for low, high in [(line[0][0], line[-1][1]) if line else (-whole / 2, whole / 2)]
    ]
    breadths = [sum(high - low for low, high in joined(bands))]
    for side in (arms < -group.sizes / 2, arms > group.sizes / 2):
        moments = np.abs(sections.axial[-count:] * (arms * side)[:, None, None])
        for low, high in joined(band for band, counts in zip(bands, side, strict=True) if counts):
            inside = (low <= places[:, 1 - axis]) & (places[:, 1 - axis] <= high)
            share = moments[inside].sum(axis=0).max() / max(moments.sum(axis=0).max(), 1.0)
            breadths.append((high - low) / max(share, 1e-3))
    return max(float(min(breadths)), 1.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class CapDirection(BendingDirection):
    """Struts run from the piles to the loads. The ties between the piles take the greatest moment."""

    is_tie: ClassVar[bool] = True
    group: PileGroup
    plan: BaseGeometry
    hung: float = 0.0
    """The greatest load from a ground beam, which enters at its side and makes no direct strut."""

    @cached_property
    def tiers(self) -> list[StepSection]:
        return [self.lowest]

    @cached_property
    def _stations(self) -> list[float]:
        return list(np.linspace(-self.length / 2, self.length / 2, _STATIONS + 1).tolist())

    def moments(self, combinations: Combinations, sections: Sequence[float]) -> Array:
        """A pile that misses its place lengthens its arm."""
        forces = self.group.sections(self.axis, combinations)
        greatest = np.abs(forces.shears(self._stations)).max(axis=0)
        return np.asarray(forces.moments(sections) + self.group.tolerance * greatest)

    def peak_moments(self, combinations: Combinations, tier: StepSection) -> tuple[PeakForce, PeakForce]:
        sections = self._stations[1:-1]
        exact = self.group.sections(self.axis, combinations).moments(sections)
        return peak_of(self.moments(combinations, sections), sections), peak_of(exact, sections, sign=-1)

    def shear(self, tier: StepSection, distance: float) -> PeakForce:
        """With β of EN 1992-1-1 6.2.2(6). Each part of the shear has the span over which it lasts."""
        step, group = self.length / _STATIONS, self.group
        credit = INTO_PILE * float(group.sizes.min()) - group.tolerance
        spans = tuple(max(round((span * distance + credit) / step), 1) for span in _SHEAR_SPANS.tolist())
        if spans not in self._reduced:
            shears = self._between_faces
            lasting = [minimum_filter1d(shears, span, axis=0, mode="constant").max(axis=0) for span in spans]
            whole, piles = shears.max(axis=0), self._design.axial[-len(group.sizes) :]
            reduced = np.where((piles < 0).all(axis=0), 0.25 * whole + 0.75 * np.mean(lasting, axis=0), whole)
            worst = peak_of(np.maximum(reduced, np.minimum(whole, self.hung))[None], [0.0])
            at = self._stations[int(shears[:, worst.case, worst.combination].argmax())]
            self._reduced[spans] = worst._replace(section=at)
        return self._reduced[spans]

    @cached_property
    def _reduced(self) -> dict[tuple[int, ...], PeakForce]:
        return {}

    @property
    def _design(self) -> PiledSections:
        return self.group.sections(self.axis, self.ultimate)

    @cached_property
    def _between_faces(self) -> Array:
        """The size of the shear, with each pile at its centre and each short load at its two faces."""
        forces, count = self._design, len(self.group.sizes)
        beyond = np.array(self._stations)[:, None] + self.length / _STATIONS / 2 - forces.places
        halves = np.concatenate([forces.lengths[:-count] / 2, np.zeros(count)])
        at_faces = ((beyond > -halves) * 1.0 + (beyond > halves)) / 2
        spread = np.clip(beyond / forces.lengths + 0.5, 0.0, 1.0)
        shears = np.abs(forces.shears_of(np.where(halves > self.length / 4, spread, at_faces)))
        if not np.ptp(forces.places[-count:]):  # Over its one row of piles the load goes straight down.
            shears[np.abs(beyond[:, -1]) < forces.lengths[-1] / 2] = 0.0
        return shears

    def ties(self, top: bool) -> list[Tie]:
        """The whole force of a tie is anchored from the inner face of the outermost piles."""
        peak, group, axis = (self.hogging if top else self.sagging)[0], self.group, self.axis
        along, rooms = group.places[:, axis], []
        for (x, z), size, at in zip(group.places.tolist(), group.sizes.tolist(), along.tolist(), strict=True):
            edges = rectangle_round(self.plan, (x, z), (size, size))[axis::2]
            rooms += [at - edges[0] + size / 2] if at < along.min() + size / 2 else []
            rooms += [edges[1] - at + size / 2] if at > along.max() - size / 2 else []
        return [Tie(min(rooms) - group.tolerance, peak.value, peak.combination)] if peak.value else []

    def record(self, work: Working, found: PeakForce, symbol: str, unit: str) -> None:
        work("s", found.section + self.length / 2 if found.value else 0.0, "mm")
        work("b_ef", self.breadth, "mm")
        work("e", self.group.tolerance, "mm")
        source = say("from the piles and the loads on one side of the section, with the piles e out of place")
        reduced = say("from the piles and the loads, each part times a_v/(2·d) but at least 0.25")
        work(symbol, found.value, unit, reduced if unit == "kN" else source)
        work.note(self.label)


@dataclass(frozen=True, kw_only=True, eq=False)
class GroundBeamDirection(BeamDirection):
    """No help is taken from a wall on it, beyond what the elastic analysis shows."""

    group: PileGroup

    def forces(self, combinations: Combinations) -> PiledSections:
        return self.group.sections(0, combinations)

    def sections(self, distance: float) -> list[float]:
        return self._sections

    @cached_property
    def _sections(self) -> list[float]:
        forces = self.forces(self.ultimate)
        faces = forces.places + np.outer((-0.5, 0.0, 0.5), forces.lengths)
        return self.lowest.within(np.concatenate([self.group.bed.edges, *faces]).round().tolist())

    @property
    def label(self) -> str:
        return say("Along the footing, as a beam on its piles and caps.")
