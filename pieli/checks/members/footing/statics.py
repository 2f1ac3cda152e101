"""A rigid footing as a beam, one direction at a time, on even pressure over its effective length."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise, product
from typing import ClassVar, NamedTuple, TypeVar

import numpy as np

from pieli.checks.codes import Working
from pieli.checks.members.footing.loading import FootingBody, LoadPatches
from pieli.model.actions import Array, Combinations
from pieli.text.messages import say

Item = TypeVar("Item")
Interval = tuple[float, float]
_IN_A_GAP = np.linspace(0, 1, 11)[1:-1].tolist()
_AT_A_TIME = 20_000
"""Sections by cases by combinations."""
_TOUCHING = 50.0
"""A load with another beyond it, further off than this, sends no strut to the edge."""
_INSIDE_FACE = 0.15
"""Where the strut starts under the column, as a share of its side: EN 1992-1-1 9.8.2.2(3)."""
_FEWEST = 6
"""Sections at a time, since each batch reads all the loads."""


class PeakForce(NamedTuple):
    """The worst of something over all sections, cases and combinations."""

    value: float
    section: float = 0.0
    case: int = 0
    combination: int = 0


class Tie(NamedTuple):
    """The moment that the bars must anchor within some distance of their end."""

    distance: float
    moment: float
    combination: int


class FootingBeam:
    """A footing as a rigid beam, with sagging positive.

    Its results are over the whole breadth, in arrays of sections by cases by combinations.
    """

    def __init__(self, length: float, loads: LoadPatches, axis: int, height: float, weight: Array) -> None:
        """The loads are combined, and act `height` above the underside. `weight` is spread evenly."""
        self.length, self._weight = length, weight
        self._loads, self._axis, self._height = loads, axis, height
        self._rectangles, totals = loads.rectangles[axis], loads.at_underside(height)
        self.vertical, self.turning = totals[0] + weight, totals[1 + axis]
        shift = 2 * self.turning / np.maximum(self.vertical, 1e-3)
        # A resultant outside the footing fails on the ground. Here it acts at the edge.
        self._unpressed = np.minimum(np.maximum(np.array((shift, -shift)), 0.0), 0.99 * length)
        """The length without pressure at each end."""
        self.effective = length - self._unpressed[0] - self._unpressed[1]
        self.pressure = np.maximum(self.vertical, 0.0) / self.effective

    def batches(self, items: Sequence[Item]) -> list[Sequence[Item]]:
        """Sections, a few at a time. On a long strip, all at once would not fit in the processor's caches."""
        step = max(_AT_A_TIME // self.pressure.size, _FEWEST)
        return [items[first : first + step] for first in range(0, len(items) or 1, step)]

    def peak_moments(self, sections: Sequence[float]) -> tuple[PeakForce, PeakForce]:
        """Sagging and hogging."""
        sagging, hogging = [], []
        for some in self.batches(sections):
            moments = self.moments(some)
            sagging.append(peak_of(moments, some))
            hogging.append(peak_of(moments, some, sign=-1))
        return max(sagging, key=lambda peak: peak.value), max(hogging, key=lambda peak: peak.value)

    def peak_shear(self, sections: Sequence[float]) -> PeakForce:
        return max(
            [peak_of(np.abs(self._shears(some)), some) for some in self.batches(sections)],
            key=lambda peak: peak.value,
        )

    def _shears(self, sections: Sequence[float]) -> Array:
        """The shear at each section, summed from the nearer end, whose own weight relieves it."""
        if not sections:
            return np.zeros(0)
        overhangs, _, pressed = self._pressed(sections)
        shares = np.array([[share for share, _ in self._covered(section)] for section in sections])
        above = self._loads.shared(0, shares) + overhangs / self.length * self._weight
        shears: Array = pressed * self.pressure - above
        return shears

    def moments(
        self, sections: Sequence[float], inwards: Sequence[float] = (0.0,), left_out: int = 0
    ) -> Array:
        """The moment of the forces between each section and the nearer end, about a point `inwards` of it.

        The last few loads may be `left_out`.
        """
        if not sections:
            return np.zeros(0)
        overhangs, to_pressure_end, pressed = self._pressed(sections)
        arms = np.array(inwards)[:, None]
        lever = to_pressure_end + arms[..., None] - 0.5 * pressed
        turning = overhangs * (overhangs / 2 + arms[..., None]) / -self.length * self._weight
        covered = np.array([self._covered(section) for section in sections])
        covered[:, covered.shape[1] - left_out :] = 0.0
        if covered.any():
            shares = covered[..., 0] * [[-1.0 if section > 0 else 1.0] for section in sections]
            shared, axis = self._loads.shared, self._axis
            turning = turning + shared(1 + axis, shares) + shared(3 + axis, self._height * shares)
            turning -= shared(0, covered[..., 1] + arms * covered[..., 0])
        moments: Array = lever * pressed * self.pressure + turning
        return moments

    def _pressed(self, sections: Sequence[float]) -> tuple[Array, Array, Array]:
        """From each section: to the end, to where the pressure ends, and the length under pressure."""
        overhangs = np.array([self.length / 2 - abs(section) for section in sections])[:, None, None]
        to_pressure_end = overhangs - self._unpressed[[int(section > 0) for section in sections]]
        return overhangs, to_pressure_end, np.minimum(np.maximum(to_pressure_end, 0.0), self.effective)

    def _covered(self, section: float) -> list[tuple[float, float]]:
        """The share of each rectangle that is on the shorter end, and that times its distance."""
        found = []
        for start, size in self._rectangles:
            beyond = size - (section - start) if section > 0 else section - start
            covered = min(beyond, size) if beyond > 0 else 0.0
            found.append((covered / size, covered / size * (beyond - covered / 2)))
        return found


def peak_of(values: Array, sections: Sequence[float], sign: int = 1) -> PeakForce:
    if not values.size:
        return PeakForce(0.0)
    index, (_, cases, combinations) = int(values.argmax() if sign > 0 else values.argmin()), values.shape
    section, rest = divmod(index, cases * combinations)
    return PeakForce(max(sign * values.item(index), 0.0), sections[section], *divmod(rest, combinations))


@dataclass(frozen=True)
class StepSection:
    """The footing up to the top of one step, which bends at the faces of what stands on that."""

    height: float
    extent: float
    breadth: float
    """Of its top: along the beam and across it."""
    faces: tuple[Interval, ...]
    places: tuple[float, ...] = ()
    """More sections, for loads that come from elsewhere than those faces."""

    @cached_property
    def sections(self) -> list[float]:
        """The faces, and points in the gaps between them."""
        ordered = sorted(self.faces)
        reached = accumulate((high for _, high in ordered), max)
        gaps = [(end, after[0]) for end, (_, after) in zip(reached, pairwise(ordered), strict=False)]
        between = [low + share * (high - low) for low, high in gaps if high > low for share in _IN_A_GAP]
        return self.within([*(edge for face in ordered for edge in face), *between, *self._clear(0.0)])

    def at_distance(self, distance: float) -> list[float]:
        edges = [edge for low, high in self.faces for edge in (low - distance, high + distance)]
        return self.within([*edges, *self._clear(distance)])

    def _clear(self, distance: float) -> list[float]:
        return [at for at in self.places if not any(a - distance < at < b + distance for a, b in self.faces)]

    def within(self, sections: Sequence[float]) -> list[float]:
        return sorted({section for section in sections if abs(section) < self.extent / 2 - 0.5})


@dataclass(frozen=True, kw_only=True, eq=False)
class BendingDirection:
    """All that the bars along one axis must resist."""

    is_beam: ClassVar[bool] = False
    """Its shear is checked with its torsion, and may be given links."""
    is_tie: ClassVar[bool] = False
    """Its bars are the ties between piles."""
    axis: int
    body: FootingBody
    loads: Callable[[Combinations], LoadPatches]
    faces: tuple[tuple[Interval, float], ...]
    """Of each column and wall along the axis, with the level that it stands on."""
    breadth: float
    """The breadth that works: the whole, unless columns stand far apart."""
    weight: float
    permanent: int
    ultimate: Combinations
    per_metre: bool = False
    joined: int = 0
    """How many of its loads, the last ones, come from strips that end at its edges."""

    @property
    def length(self) -> float:
        return self.body.size[self.axis]

    def beam(self, combinations: Combinations) -> FootingBeam:
        weight = self.weight * combinations.factors[:, self.permanent]
        return FootingBeam(self.length, self.loads(combinations), self.axis, self.body.total_height, weight)

    def moments(self, combinations: Combinations, sections: Sequence[float]) -> Array:
        return self.beam(combinations).moments(sections)

    def peak_moments(self, combinations: Combinations, tier: StepSection) -> tuple[PeakForce, PeakForce]:
        """Sagging and hogging."""
        beam = self.design if combinations is self.ultimate else self.beam(combinations)
        return beam.peak_moments(tier.sections)

    @cached_property
    def design(self) -> FootingBeam:
        return self.beam(self.ultimate)

    @cached_property
    def tiers(self) -> list[StepSection]:
        body, axis, level, found = self.body, self.axis, 0.0, []
        tops = [(*body.size, body.height), *body.steps]
        for top, upper in zip(tops, [*body.steps, None], strict=True):
            level += top[2]
            faces = [face for face, stands_on in self.faces if abs(stands_on - level) < 1e-6]
            faces += [(-upper[axis] / 2, upper[axis] / 2)] if upper else []
            if faces:
                places = tuple((at - 0.5) * top[axis] for at in _IN_A_GAP) if self.joined else ()
                breadth = min(top[1 - axis], self.breadth)
                found.append(StepSection(level, top[axis], breadth, tuple(faces), places))
        return found

    @cached_property
    def lowest(self) -> StepSection:
        """The lowest step as a section."""
        return StepSection(self.body.height, self.length, self.breadth, ())

    @cached_property
    def _moments(self) -> list[tuple[PeakForce, PeakForce]]:
        return [self.peak_moments(self.ultimate, tier) for tier in self.tiers]

    @property
    def sagging(self) -> list[PeakForce]:
        """For each tier."""
        return [sagging for sagging, _ in self._moments]

    @property
    def hogging(self) -> list[PeakForce]:
        return [hogging for _, hogging in self._moments]

    def shear(self, tier: StepSection, distance: float) -> PeakForce:
        if (tier, distance) not in self._shears:
            self._shears[tier, distance] = self.design.peak_shear(tier.at_distance(distance))
        return self._shears[tier, distance]

    @cached_property
    def _shears(self) -> dict[tuple[StepSection, float], PeakForce]:
        return {}

    @property
    def run_on(self) -> Interval:
        """How far its bars go on into another footing, at each end."""
        return 0.0, 0.0

    def ties(self, top: bool) -> list[Tie]:
        """EN 1992-1-1 9.8.2.2: from the crack at half the height from the end, and from any further in.

        What a strip passes is anchored by that strip's own bars, which run on into the pad.
        """
        half = self.length / 2
        if not self.tiers:
            return []
        if top:
            peak = max(self.hogging)
            return [Tie(half - abs(peak.section), peak.value, peak.combination)] if peak.value else []
        faces, nearest, places = self.tiers[0].faces, self.body.height / 2, []
        for side, (low, high) in product((-1, 1), faces):
            projection = half - (high if side > 0 else -low)
            gaps = (other[0] - high if side > 0 else low - other[1] for other in faces)
            if projection < 1 or max(gaps) > _TOUCHING:
                continue
            for x in sorted({nearest + share * max(projection - nearest, 0) for share in (0, 0.25, 0.5, 1)}):
                loaded = min(x, projection)
                places.append((x, side * (half - loaded), projection - loaded + _INSIDE_FACE * (high - low)))
        found = []
        for some in self.design.batches(places) if places else ():
            distances, sections, to_strut = zip(*some, strict=True)
            for x, moments in zip(
                distances, self.design.moments(sections, to_strut, self.joined), strict=True
            ):
                worst = int(moments.argmax())
                found.append(Tie(x, max(moments.item(worst), 0.0), worst % moments.shape[1]))
        return found

    def record(self, work: Working, found: PeakForce, symbol: str, unit: str) -> None:
        """Show where a design force comes from."""
        beam, where = self.design, (found.case, found.combination)
        work("V_d", float(beam.vertical[where]), "kN")
        work("M_d", abs(float(beam.turning[where])), "kNm")
        work("L", self.length, "mm")
        work("B", self.body.size[1 - self.axis], "mm")
        work("a", self.length / 2 - abs(found.section) if found.value else 0.0, "mm")
        work("L′", float(beam.effective[where]), "mm", "L − 2·M_d/V_d")
        work("p_d", float(beam.pressure[where]) / self.body.size[1 - self.axis], "kPa", "V_d/(B·L′)")
        work(
            symbol, found.value, unit, say("from the pressure and the loads between the section and the edge")
        )
        work.note(self.label)

    @property
    def label(self) -> str:
        if self.per_metre:
            return say("Across the strip, on its worst metre.")
        return say("Along the footing.") if self.axis == 0 else say("Across the footing.")
