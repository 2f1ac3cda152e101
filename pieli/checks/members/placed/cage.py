"""The cage of a column or pier, as it is measured between two floors."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from msgspec.structs import replace

from pieli.checks.codes import BeamSection, ColumnRules, ColumnSection, Limit
from pieli.checks.codes.members import Axis
from pieli.checks.idealisation.tolerances import BUNDLED_GAP, DRAWN_TOLERANCE, SAME_LANE
from pieli.checks.members.column.cages import BarRow, ColumnCage, Web
from pieli.checks.members.column.cages.cage import RING_EFFICIENCY
from pieli.checks.members.column.cages.polygonal import PolygonalCage
from pieli.checks.members.column.sections import plan_of, section_with
from pieli.checks.members.column.shaft import Shaft
from pieli.checks.members.placed.anchoring import Crossing
from pieli.checks.members.placed.legs import Leg, LocalBars, X, Y, Z
from pieli.checks.members.placed.links import LinkSet, link_set
from pieli.checks.members.shared import Bender, Notation, noted
from pieli.geometry.enclosure import Mask
from pieli.geometry.sections import limbs_of
from pieli.model.actions import Array
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.geometry import Ring
from pieli.model.structure import Member
from pieli.text.messages import joined, say


def links_in(bars: LocalBars, plan: Ring, start: float, end: float) -> list[tuple[LinkSet, LinkSet]] | None:
    """For each limb of the plan, its links towards x and z. None unless they go all round every limb."""
    found = []
    for limb in limbs_of(plan):
        room, centre = shapely.Polygon(limb), shapely.Polygon(limb).centroid

        def is_inside(points: Array, room: shapely.Polygon = room) -> Mask:
            return np.asarray(shapely.contains_xy(room, points[:, ::2]))

        x, z = (
            link_set(bars.lanes(axis, level, Y, (start, end), is_inside), start, end)
            for axis, level in ((X, centre.x), (Z, centre.y))
        )
        if not (x and z and x.outer[0].at < centre.y < x.outer[1].at):
            return None
        if not z.outer[0].at < centre.x < z.outer[1].at:
            return None
        found.append((x, z))
    return found


def main_bars(legs: Sequence[Leg], bars: LocalBars, member: Member, middle: float) -> list[Leg]:
    """Without those that are no part of its cage: a wall's thinner bars, and starters that stand in it."""
    height = member.top - member.bottom
    caged = [
        leg for leg in legs if not (0 < leg.low < middle and 0 < leg.before < math.inf and height < leg.high)
    ]
    legs = caged if sum(leg.crosses(middle) for leg in caged) >= PlacedCage.fewest_bars else legs
    own = set(member.model_bars.own if member.model_bars else ())
    sizes = (leg.bar for leg in legs if leg.crosses(middle) and bars.bars[leg.number] in own)
    thinnest = min(sizes, default=0.0)
    return [leg for leg in legs if leg.bar >= thinnest or not leg.crosses(middle)]


def checks_without_cage(
    rules: ColumnRules, bars: Sequence[Crossing], height: float
) -> tuple[list[Check], str]:
    """The rules that too few bars, or bars without links, break; and the reason if they break none."""
    checks = [
        *rules.min_count.checks(len(bars)),
        *rules.min_steel.checks(sum(bar.leg.area for bar in bars)),
        *(rules.max_link_spacing.checks(height) if len(bars) > 2 else ()),
    ]
    return checks, say("Its bars make no cage of main bars and closed links.")


def described(crossings: Sequence[Crossing]) -> str:
    sizes, counts = np.unique([crossing.leg.bar for crossing in crossings], return_counts=True)
    return joined(
        " + ", [str(Notation(*pair)) for pair in zip(sizes.tolist(), counts.tolist(), strict=True)][::-1]
    )


@dataclass(frozen=True)
class PlacedCage(ColumnCage):
    """`bar` is the thinnest of its main bars, and `link` the thinnest link."""

    crossings: tuple[Crossing, ...]
    linked: tuple[tuple[LinkSet, LinkSet], ...]

    @cached_property
    def centres(self) -> Array:
        return np.array([crossing.leg.at[::2] for crossing in self.crossings])

    @cached_property
    def sizes(self) -> Array:
        return np.array([crossing.leg.bar for crossing in self.crossings])

    @cached_property
    def _outline(self) -> shapely.LinearRing:
        return shapely.LinearRing(plan_of(self.shaft))

    @cached_property
    def _insets(self) -> Array:
        if self.shaft.round:
            return np.asarray(self.shaft.width / 2 - np.hypot(*(self.centres - self.shaft.centroid).T))
        return np.asarray(shapely.distance(self._outline, shapely.points(self.centres)))

    @property
    def spacing(self) -> float:
        return max(links.spacing for pair in self.linked for links in pair)

    @property
    def area(self) -> float:
        return sum(crossing.leg.area for crossing in self.crossings)

    @cached_property
    def inset(self) -> float:
        return round(float(self._insets.min()), 1)

    @cached_property
    def cover(self) -> float:
        """What the code asks. The cover that each bar has is measured apart."""
        least = self.shaft.materials.least_cover
        return max(least(self.link).value, least(self.bar).value - self.link)

    @property
    def least_side(self) -> float:
        """Its links are there, so they fit."""
        return 0.0

    @property
    def widest_spacing(self) -> float:
        """Between bars that follow each other round the outline."""
        outer = self.centres[self._insets < self._insets.min() + self.shaft.least_side / 4]
        ring = outer[np.argsort(shapely.line_locate_point(self._outline, shapely.points(outer)))]
        return float(np.linalg.norm(ring - np.roll(ring, 1, axis=0), axis=1).max())

    @property
    def clear_gap(self) -> float:
        """Bars that touch are a bundle or a lap."""
        apart = np.linalg.norm(self.centres[:, None] - self.centres, axis=2)
        gaps = apart - (self.sizes[:, None] + self.sizes) / 2
        return float(gaps[gaps > BUNDLED_GAP].min(initial=self.shaft.least_side))

    def gap_limits(self) -> Iterator[tuple[Limit, float]]:
        """Its gaps are measured apart, where laps and bundles are known."""
        return iter(())

    @cached_property
    def section(self) -> ColumnSection:
        return section_with(self.shaft, self.centres, [crossing.area for crossing in self.crossings])

    def web(self, axis: Axis, reach: float) -> Web:
        """With the bars of the lighter face in tension."""
        shaft, links = self.shaft, min((pair[axis] for pair in self.linked), key=lambda links: links.legs)
        inset = float(np.sort(self._insets)[: max(self.count // 2, 1)].max())
        if shaft.round:
            depth = shaft.width / 2 + (shaft.width - 2 * inset) / math.pi
            section = self._beam(shaft.width * math.pi / 4, shaft.width, depth, self.count // 3)
            return Web(section, links.legs * RING_EFFICIENCY)
        if shaft.outline:
            usual = PolygonalCage(shaft, self.bar, self.count, self.link)
            usual.__dict__["inset"] = inset
            return usual.web(axis, reach)
        sides, along = (shaft.width, shaft.depth), (self.centres - shaft.centroid)[:, axis]
        areas, materials = np.array([crossing.area for crossing in self.crossings]), shaft.materials
        faces = [(way * along).max() for way in (-1, 1)]
        area = min(
            areas[way * along > face - SAME_LANE].sum() for way, face in zip((-1, 1), faces, strict=True)
        )
        size = sides[1 - axis], sides[axis], sides[axis] / 2 + max(float(min(faces)), 0.0)
        return Web(BeamSection(materials.concrete, materials.steel, *size, float(area), self.bar), links.legs)

    def link_checks(
        self, bars: LocalBars, rules: ColumnRules, start: float, end: float, x: float = 0.0
    ) -> Iterator[Check]:
        """What a design meets by how it is drawn: closer links at the ends, and bars that are held.

        `x` is where its section begins among the bars.
        """
        side, limit = max(self.shaft.width, self.shaft.depth), rules.max_link_spacing
        if rules.end_spacing_factor < 1 and end - start > 2 * side:
            lanes = [lane for pair in self.linked for links in pair for lane in links.outer]
            zones = (start + self.cover, start + side), (end - side, end - self.cover)
            widest = max(lane.widest_gap(*zone) for lane in lanes for zone in zones)
            for check in replace(limit, value=rules.end_spacing_factor * limit.value, formula="").checks(
                widest
            ):
                yield noted(check, say("Next to a floor."))
        if not self.shaft.round:
            yield from rules.max_unheld_distance.checks(self._unheld(bars, start, end, x))

    def _unheld(self, bars: LocalBars, start: float, end: float, x: float) -> float:
        """The greatest distance from a bar to one that lies in the bend of a link or tie."""
        low, high = bars.boxes[:, :, Y].T
        level = map(bars.line, np.flatnonzero((start < low) & (high < end) & bars.is_bent).tolist())
        bends = np.concatenate([np.empty((0, 3)), *(line[1:-1] for line in level)])[:, ::2]
        bends = np.unique(bends.round(), axis=0) - (x, 0.0)
        to_bend = np.linalg.norm(self.centres[:, None] - bends, axis=2).min(axis=1, initial=math.inf)
        # Where the links of two limbs cross, they hold a bar as a bend does.
        legs = ([lane.at for pair in self.linked for lane in pair[way].outer] for way in (1, 0))
        to_legs = [
            np.abs(at[:, None] - own).min(axis=1)
            for at, own in zip((np.add(self.centres, (x, 0.0))).T, legs, strict=True)
        ]
        held = self.centres[np.minimum(to_bend, 2 * np.max(to_legs, axis=0)) <= self.sizes + 3 * self.link]
        to_held = np.linalg.norm(self.centres[:, None] - held, axis=2).min(
            axis=1, initial=self._outline.length
        )
        return max(float(to_held.max()) - DRAWN_TOLERANCE, 0.0)

    # It is measured, and never laid out.

    fewest_bars = 4
    sharpest_corner = math.pi / 2

    def objection(self) -> str | None:
        return None

    def rows(self) -> Iterator[BarRow]:
        return iter(())

    def links(self, bender: Bender, y: float, reach: float) -> Iterator[BarSet]:
        return iter(())

    def link_length(self, reach: float) -> float:
        return 0.0


def cage_of(
    shaft: Shaft, crossings: Sequence[Crossing], links: Sequence[tuple[LinkSet, LinkSet]]
) -> PlacedCage:
    bar, link = min(crossing.leg.bar for crossing in crossings), min(s.bar for pair in links for s in pair)
    return PlacedCage(shaft, bar, len(crossings), link, tuple(crossings), tuple(links))
