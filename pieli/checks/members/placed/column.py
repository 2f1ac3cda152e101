"""The verdict on a column with the model's bars, lift by lift."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from msgspec.structs import replace as changed

from pieli.checks.codes import AnchoredBar, Buckling, ColumnLoads, Working, column_utilisations
from pieli.checks.idealisation.tolerances import BAR_END_ZONE
from pieli.checks.members.column.cages import cage_for
from pieli.checks.members.column.checks import resists, rules_for
from pieli.checks.members.column.choose import ColumnChoice
from pieli.checks.members.column.cracks import service_lifts
from pieli.checks.members.column.geometry import PART, elevation
from pieli.checks.members.column.head import needs_anchorage
from pieli.checks.members.column.lifts import ColumnTask, DesignLift, design_lift
from pieli.checks.members.column.shaft import Shaft, shaft_of
from pieli.checks.members.column.verify import verify_section
from pieli.checks.members.placed.anchoring import Bond, Crossing, once, sections, to_the_ends, weakest
from pieli.checks.members.placed.cage import PlacedCage, cage_of, described, links_in, plan_of
from pieli.checks.members.placed.legs import Leg, LocalBars, Y
from pieli.checks.members.placed.verdicts import merged
from pieli.checks.members.shared import Notation, make_part, noted, noting, specify
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.results import Design, Part
from pieli.text.messages import say

_JOINT = Buckling((1.0, 1.0), 1.0, 0.0)
"""One section, which does not buckle."""
_HALVINGS = 7


def verify_column(task: ColumnTask, bars: LocalBars) -> Design:
    """Each lift has its own cage: the section where the least of its bars are anchored."""
    if not task.loads.lifts:
        raise NotCheckedError(say("No forces reached this column."))
    shaft = shaft_of(task.member, specify(task.member, task.code, task.settings))
    column, designs = _PlacedColumn(task, shaft, bars), []
    for number in range(len(task.loads.lifts)):
        unchecked: list[str] = []
        with noting(unchecked):
            designs.append(column.lift(number))
        if unchecked:
            designs.append(Design(parts=(column.part([], unchecked),)))
    whole = max(designs, key=lambda design: design.parts[0].utilisation or 0.0)
    return changed(
        whole,
        parts=(merged([design.parts[0] for design in designs]),),
        specification=shaft.materials.specification,
        assumptions=tuple(dict.fromkeys(said for design in designs for said in design.assumptions)),
    )


class _PlacedColumn:
    def __init__(self, task: ColumnTask, shaft: Shaft, bars: LocalBars) -> None:
        self.task, self.shaft, self.bars, self.plan = task, shaft, bars, plan_of(shaft)
        room = shapely.Polygon(self.plan)
        self.upright = [leg for leg in bars.legs(Y) if shapely.contains_xy(room, *leg.at[::2])]
        self.combinations = task.code.actions.combinations(task.actions, "ultimate")
        self.service = service_lifts(task, shaft)

    def part(self, checks: Sequence[Check], unchecked: Sequence[str] = ()) -> Part:
        return make_part(PART, "column", "column", elevation(self.task.member), checks, unchecked=unchecked)

    def lift(self, number: int) -> Design:
        task, forces = self.task, self.task.loads.lifts[number]
        lift = design_lift(task, self.shaft, forces, self.combinations)
        start, end = forces.y0, min(forces.y0 + forces.clear_height, forces.y1)
        legs = [to_the_ends(leg, 0.0, min(task.member.height, self._head)) for leg in self.upright]
        cover = min((self._cover(leg) for leg in legs if leg.crosses((start + end) / 2)), default=None)
        bond = Bond(self.shaft.materials, cover)
        level, crossings = weakest(sections(legs, self._floor_under(number), end, bond))
        links = links_in(self.bars, self.plan, start, end)
        if len(crossings) < 3 or links is None:
            return Design(parts=(self._without_cage(lift, crossings, level),))
        cage = cage_of(self.shaft, crossings, links)
        rules, spacing = rules_for(cage, [lift]), cage.spacing
        choice = ColumnChoice(
            cage=cage,
            spacing=spacing,
            end_spacing=spacing,
            lap_spacing=spacing,
            combinations=self.combinations,
            lifts=[lift],
            service=[self.service[number]],
            rules=rules,
            head=None,
        )
        unchecked: list[str] = []
        checks = [
            *rules_for(replace(cage, bar=float(cage.sizes.max())), [lift]).min_link.checks(cage.link),
            *cage.link_checks(self.bars, rules, start, end),
            *self._lap_links(cage, legs, start, end),
        ]
        with noting(unchecked):
            checks += self._base(cage, lift, bond) if number == 0 else ()
        with noting(unchecked):
            checks += self._top(cage, lift, bond) if forces is task.loads.lifts[-1] else ()
        summary = say(
            "{bars}, links {links}",
            bars=described(crossings),
            links=Notation(cage.link, None, round(spacing)),
        )
        own = replace(task, loads=changed(task.loads, lifts=(forces,)))
        design = verify_section(own, choice, checks, unchecked, summary)
        said = say("With the model's bars at {level:.0f} mm above its base.", level=level)
        part = design.parts[0]
        return changed(design, parts=(changed(part, checks=tuple(noted(c, said) for c in part.checks)),))

    def _floor_under(self, number: int) -> float:
        """The bars of a lift may begin anywhere in the floor that it stands on."""
        below = self.task.loads.lifts[number - 1]
        return min(below.y0 + below.clear_height, below.y1) - BAR_END_ZONE - 1 if number else 0.0

    @property
    def _head(self) -> float:
        floor = self.task.loads.floor_above
        return floor.y0 if floor else self.task.member.height

    def _cover(self, leg: Leg) -> float:
        return float(shapely.LinearRing(self.plan).distance(shapely.Point(leg.at[::2]))) - leg.bar / 2

    def _without_cage(self, lift: DesignLift, crossings: Sequence[Crossing], level: float) -> Part:
        """It fails the rule that it breaks."""
        rules = rules_for(
            cage_for(self.shaft, min((c.leg.bar for c in crossings), default=12.0), 6.0), [lift]
        )
        said = say("With the model's bars at {level:.0f} mm above its base.", level=level)
        checks = [
            *rules.min_count.checks(len(crossings)),
            *rules.min_steel.checks(sum(crossing.leg.area for crossing in crossings)),
            *(rules.max_link_spacing.checks(lift.forces.clear_height) if len(crossings) > 2 else ()),
        ]
        reason = say("The model's bars in it make no cage of main bars and closed links.")
        return self.part([noted(check, said) for check in checks], [reason])

    def _lap_links(self, cage: PlacedCage, legs: Sequence[Leg], start: float, end: float) -> Iterator[Check]:
        """Wherever a bar that comes from below ends, there is a lap under that level."""
        materials = self.shaft.materials
        for top, bar in {(round(leg.high), leg.bar) for leg in legs if start < leg.high < end - 1}:
            work, lanes = Working(), [lane for pair in cage.linked for s in pair for lane in s.outer]
            lap = materials.code.concrete.lap(
                AnchoredBar(materials.concrete, materials.steel, bar), 100.0, work
            )
            if lap.transverse_area:
                low = max(top - lap.length, start)
                spacing = work("s", max(lane.widest_gap(low, top) for lane in lanes), "mm")
                a_sw = work("A_sw", np.pi * cage.link**2 / 4, "mm²")
                area = work("ΣA_st", 2 / 3 * lap.length * a_sw / spacing, "mm²", "2/3·l_0·A_sw/s")
                yield work.check("lap_links", lap.transverse_area, area, "mm²", detailing=True)

    def _base(self, cage: PlacedCage, lift: DesignLift, bond: Bond) -> Iterator[Check]:
        """A precast column, or one with nothing modelled under it, has no bars to measure there."""
        if self.task.loads.grounded or self.shaft.materials.specification.precast:
            return
        begins = {c.leg.number: c.leg.low for c in cage.crossings}
        start = max(
            (leg.low for leg in self.upright if leg.number in begins and leg.low <= BAR_END_ZONE), default=0.0
        )
        through = once(
            Crossing(
                leg,
                min(
                    self._in_bearer(leg, leg.below(0.0), leg.before),
                    1.0 if leg.number in begins else bond.lapped(leg.bar, leg.above(max(start, 0.0))),
                ),
            )
            for leg in self.upright
            if leg.crosses(0.0)
        )
        lacking = say("The joint at its base needs bars, and none of the model's pass through it.")
        yield from self._joint("lap", cage, lift, through, lacking, at_top=False)

    def _top(self, cage: PlacedCage, lift: DesignLift, bond: Bond) -> Iterator[Check]:
        loads, level = self.task.loads, self._head
        is_cast = loads.floor_above and not self.shaft.materials.specification.precast
        if is_cast and needs_anchorage(lift) and not loads.continues_above:
            through = once(
                Crossing(
                    leg,
                    min(
                        self._in_bearer(leg, leg.above(level), leg.after),
                        bond.lapped(leg.bar, leg.below(level)),
                    ),
                )
                for leg in self.upright
                if leg.crosses(level)
            )
            lacking = say(
                "The joint at its top needs bars, and none of the model's are anchored in the floor."
            )
            yield from self._joint("anchorage", cage, lift, through, lacking, at_top=True)

    def _in_bearer(self, leg: Leg, length: float, bent: float) -> float:
        """The share that is anchored in what the column meets, whose concrete is taken as the column's."""
        return Bond(self.shaft.materials, self._cover(leg)).anchored(leg.bar, length)

    def _joint(
        self,
        id: str,
        cage: PlacedCage,
        lift: DesignLift,
        through: Sequence[Crossing],
        lacking: str,
        *,
        at_top: bool,
    ) -> Iterator[Check]:
        share = _needed_share(cage, lift, at_top=at_top)
        if not share:
            return
        if not through:
            raise NotCheckedError(lacking)
        work, materials = Working(), self.shaft.materials
        work.cite(materials.code.concrete.section_clause)
        work.note(say("The bars through the joint count as far as they are anchored on both sides."))
        a_s = work("A_s", cage.section.steel_area, "mm²")
        needed = work("A_s,req", work("k", share) * a_s, "mm²", "k·A_s")
        there = work("A_s,b", sum(crossing.area for crossing in through), "mm²")
        yield work.check(id, needed, there, "mm²", detailing=True)


def _needed_share(cage: PlacedCage, lift: DesignLift, *, at_top: bool) -> float:
    """The least share of the bars' strength with which a joint holds. A mast's needs what its lift does."""
    section, code = cage.section, cage.shaft.materials.code
    loads = lift.modes[0].loads
    moments = loads.top if at_top else loads.bottom
    at_joint = ColumnLoads(loads.axial, moments, moments, 0 * moments)
    is_braced = all(length.braced for mode in lift.modes for length in mode.lengths)

    def holds(share: float) -> bool:
        weaker = changed(section, bars=tuple((x, z, max(share, 1e-6) * area) for x, z, area in section.bars))
        if is_braced:
            return bool(column_utilisations(code, weaker, _JOINT, at_joint).max() <= 1)
        return resists(code, weaker, [lift])

    low, high = 0.0, 0.0 if holds(0.0) else 1.0
    for _ in range(_HALVINGS if high else 0):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
