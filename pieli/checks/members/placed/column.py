"""The verdict on a column with the model's bars, lift by lift."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
import shapely
from msgspec.structs import replace as changed

from pieli.checks.codes import AnchoredBar, Working
from pieli.checks.idealisation.tolerances import BAR_END_ZONE, DRAWN_TOLERANCE
from pieli.checks.members.column.cages import LAP_ENDS, cage_for
from pieli.checks.members.column.checks import rules_for
from pieli.checks.members.column.choose import ColumnChoice, lacks_head
from pieli.checks.members.column.cracks import service_lifts
from pieli.checks.members.column.forces import SWAY_KEYS
from pieli.checks.members.column.geometry import PART, elevation
from pieli.checks.members.column.head import HeadAnchorage, anchor_head, needs_anchorage
from pieli.checks.members.column.joint_section import check_base, joint_holds
from pieli.checks.members.column.joints import core_of, joints_of
from pieli.checks.members.column.lifts import ColumnTask, DesignLift, design_lift
from pieli.checks.members.column.sections import plan_of, section_with
from pieli.checks.members.column.shaft import Shaft, shaft_of
from pieli.checks.members.column.verify import verify_section
from pieli.checks.members.placed.anchoring import (
    Bond,
    Crossing,
    is_modelled_under,
    is_stand_in,
    once,
    sections,
    to_the_ends,
    weakest,
)
from pieli.checks.members.placed.cage import (
    PlacedCage,
    cage_of,
    checks_without_cage,
    described,
    links_in,
    main_bars,
)
from pieli.checks.members.placed.legs import Leg, LocalBars, X, Y, Z
from pieli.checks.members.placed.ties import FloorTie, tie_trial
from pieli.checks.members.placed.verdicts import merged
from pieli.checks.members.shared import Notation, all_hold, make_part, noted, noting, round_up, specify
from pieli.checks.members.shared.starters import is_concrete
from pieli.checks.members.wall.trial import Trial
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.results import Design, Part
from pieli.model.structure import Column, Wall
from pieli.text.messages import say

_HALVINGS = 9
_MOST_NEEDED = 4.0
"""Times the column's own steel: where the search for what a joint needs stops."""
_UNANCHORED = 0.01
"""mm². The area of a bar that is not anchored at all."""
_BESIDE_A_BAR = 3.0
"""In diameters. A bar that lies further inside the main bars does not take over their pull in a joint."""
_MASSIVE_COVER = 5.0
"""In diameters: the concrete round a starter in a footing or slab, as far as it helps."""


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
    part, lowest = merged([design.parts[0] for design in designs]), designs[0].parts[0].design_forces
    # Its footing takes the second order of the lowest lift.
    forces = {key: value for key, value in part.design_forces.items() if key not in SWAY_KEYS}
    forces |= {key: lowest[key] for key in SWAY_KEYS if key in lowest}
    return changed(
        whole,
        parts=(changed(part, design_forces=forces),),
        specification=shaft.materials.specification,
        assumptions=tuple(dict.fromkeys(said for design in designs for said in design.assumptions)),
    )


class _PlacedColumn:
    def __init__(self, task: ColumnTask, shaft: Shaft, bars: LocalBars) -> None:
        self.task, self.shaft, self.bars, self.plan = task, shaft, bars, plan_of(shaft)
        self.upright = self._in_plan(bars)
        self.combinations = task.code.actions.combinations(task.actions, "ultimate")
        self.service = service_lifts(task, shaft)

    def _in_plan(self, bars: LocalBars) -> list[Leg]:
        room = shapely.Polygon(self.plan)
        return [leg for leg in bars.legs(Y) if shapely.contains_xy(room, *leg.at[::2])]

    def part(self, checks: Sequence[Check], unchecked: Sequence[str] = ()) -> Part:
        return make_part(PART, "column", "column", elevation(self.task.member), checks, unchecked=unchecked)

    def lift(self, number: int) -> Design:
        """With all its bars, or else without those deep inside it, such as the starters of a column on it."""
        design = self._lift_with(self.upright, number)
        if design.parts[0].status == "pass" or not self.upright:
            return design
        ring = min(self.upright, key=self._cover)
        outer = [
            leg for leg in self.upright if self._cover(leg) <= self._cover(ring) + _BESIDE_A_BAR * ring.bar
        ]
        if len(outer) == len(self.upright):
            return design
        lighter = self._lift_with(outer, number)
        return lighter if lighter.parts[0].status == "pass" else design

    def _lift_with(self, upright: Sequence[Leg], number: int) -> Design:
        task, forces = self.task, self.task.loads.lifts[number]
        lift = design_lift(task, self.shaft, forces, self.combinations)
        whole = task.member.height - task.member.head_cut
        start, end = forces.y0, min(forces.free_top, whole)
        legs = main_bars(upright, self.bars, task.member, (start + end) / 2)
        legs = [to_the_ends(leg, 0.0, min(whole, self._head)) for leg in legs]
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
        goes_on = task.loads.continues_above or forces is not task.loads.lifts[-1]
        own = replace(task, loads=changed(task.loads, lifts=(forces,), continues_above=goes_on))
        through = self._through_base(bond) if number == 0 else None
        ties = self._ties(choice, through, own)
        unchecked = [reason for trial in ties for reason in trial.unchecked]
        checks = [
            *(check for trial in ties for check in trial.checks),
            *rules_for(replace(cage, bar=float(cage.sizes.max())), [lift]).min_link.checks(cage.link),
            *cage.link_checks(self.bars, rules, start, end),
            *self._lap_links(cage, legs, start, end),
        ]
        with noting(unchecked):
            checks += self._base(choice, cage, through) if through is not None else ()
        with noting(unchecked):
            at_top, head = self._top(cage, lift, bond) if forces is task.loads.lifts[-1] else ([], None)
            checks, choice = checks + at_top, replace(choice, head=head)
            if lacks_head(own, choice):
                raise NotCheckedError(
                    say("The joint at its top needs its bars, and has no room to anchor them.")
                )
        summary = say(
            "{bars}, links {links}",
            bars=described(crossings),
            links=Notation(cage.link, None, round(spacing)),
        )
        design = verify_section(own, choice, checks, unchecked, summary)
        said = say("With the bars at {level:.0f} mm above its base.", level=level)
        part = design.parts[0]
        return changed(design, parts=(changed(part, checks=tuple(noted(c, said) for c in part.checks)),))

    def _floor_under(self, number: int) -> float:
        """The bars of a lift may begin anywhere in the floor that it stands on."""
        below = self.task.loads.lifts[number - 1]
        return below.free_top - BAR_END_ZONE - 1 if number else 0.0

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
        said = say("With the bars at {level:.0f} mm above its base.", level=level)
        checks, reason = checks_without_cage(rules, crossings, lift.forces.clear_height)
        return self.part([noted(check, said) for check in checks], [reason])

    def _lap_links(self, cage: PlacedCage, legs: Sequence[Leg], start: float, end: float) -> Iterator[Check]:
        """Wherever a bar that comes from below ends, there is a lap under that level."""
        materials = self.shaft.materials
        thickest = float(cage.sizes.max())
        laps = {(round(leg.high), min(leg.bar, thickest)) for leg in legs if start < leg.high < end - 1}
        for top, bar in sorted(laps):
            work, lanes = Working(), [lane for pair in cage.linked for s in pair for lane in s.outer]
            lap = materials.code.concrete.lap(
                AnchoredBar(materials.concrete, materials.steel, bar), 100.0, work
            )
            if lap.transverse_area:
                length = work("l_lap", round_up(lap.length), "mm")
                low = max(top - length, start)
                thirds = (low, low + length / 3), (top - length / 3, top)
                spacing = work("s", max(lane.mean_gap(*third) for lane in lanes for third in thirds), "mm")
                a_sw = work("A_sw", np.pi * cage.link**2 / 4, "mm²")
                area = work("ΣA_st", LAP_ENDS * length * a_sw / spacing, "mm²", "2/3·l_lap·A_sw/s")
                yield work.check("lap_links", lap.transverse_area, area, "mm²", detailing=True)

    def _through_base(self, bond: Bond) -> list[Crossing] | None:
        """None for a precast column, or one on steel or timber, whose connection is not its bars."""
        key = self.task.loads.bearer
        bearer = self.task.bearers.get(key or "")
        if key is None or self.shaft.materials.specification.precast or (bearer and not is_concrete(bearer)):
            return None
        if is_stand_in(bearer):
            return None
        # On a foundation that the model lacks, the bars count as far as they stand out of the column.
        is_modelled = is_modelled_under(bearer, self.task.member.bottom)
        legs = self.upright if is_modelled else self._in_plan(self.bars.whole)
        start = max((leg.low for leg in legs if 0 < leg.low <= BAR_END_ZONE), default=0.0)
        is_massive = not isinstance(bearer, Wall | Column)

        def share(leg: Leg) -> float:
            below = self._anchored(leg, leg.below(0.0), leg.before, is_massive=is_massive)
            goes_on = leg.high >= self._head - BAR_END_ZONE
            return min(below, 1.0 if goes_on else bond.lapped(leg.bar, leg.above(start)))

        return once(Crossing(leg, share(leg)) for leg in legs if leg.crosses(0.0))

    def _ties(
        self, choice: ColumnChoice, through: Sequence[Crossing] | None, task: ColumnTask
    ) -> list[Trial]:
        """Those that a design of the lift has, with the model's bars in their place."""
        column, materials, designed = task.member, self.shaft.materials, joints_of(task, choice)
        area = min(
            choice.cage.section.steel_area,
            sum(bar.area for bar in through) if through is not None else np.inf,
        )
        trials = [
            tie_trial(check, area, materials) for check in designed.checks if check.id == "vertical_tie"
        ]
        x0, z0, x1, z1 = core_of(task)
        for floor, (dx, dz), check in (
            designed.ties if task.loads.lifts[0] is self.task.loads.lifts[0] else ()
        ):
            axis, faces, breadth = (X, (x0, x1), (z0, z1)) if dx else (Z, (z0, z1), (x0, x1))
            tie = FloorTie(floor, column.run, axis, faces[dx + dz > 0])
            trials.append(tie_trial(check, tie.area(self.bars, materials, breadth, column.height), materials))
        return trials

    def _base(self, choice: ColumnChoice, cage: PlacedCage, through: Sequence[Crossing]) -> Iterator[Check]:
        """A bar in compression needs no other to lap with, so it may lie anywhere."""
        through = self._beside_bars(cage, through) if choice.opens_at_base else through
        lacking = say("The joint at its base needs bars, and none pass through it.")
        yield from self._joint("lap", cage, choice.lifts[0], through, lacking, at_top=False)

    def _top(
        self, cage: PlacedCage, lift: DesignLift, bond: Bond
    ) -> tuple[list[Check], HeadAnchorage | None]:
        """A floor with no room for such bars leaves the joint to a design of its own."""
        floor, materials = self.task.loads.floor_above, self.shaft.materials
        if (
            not floor
            or materials.specification.precast
            or self.task.loads.continues_above
            or not needs_anchorage(lift)
        ):
            return [], None

        def share(leg: Leg) -> float:
            above = self._anchored(leg, leg.above(floor.y0), leg.after, is_massive=False)
            return min(above, self._spared(leg, floor.y0), bond.lapped(leg.bar, leg.below(floor.y0)))

        through = once(Crossing(leg, share(leg)) for leg in self.upright if leg.crosses(floor.y0))
        through = self._beside_bars(cage, through)
        lacking = say("The joint at its top needs bars, and none are anchored in the floor.")
        with suppress(NotCheckedError):
            if all_hold(checks := [*self._joint("anchorage", cage, lift, through, lacking, at_top=True)]):
                bar = AnchoredBar(materials.concrete, materials.steel, cage.bar)
                return checks, HeadAnchorage(bar=bar, level=floor.y1, length=floor.y1 - floor.y0)
        # In a short column the starters reach its top too, but they are not what is anchored there.
        own = sum(crossing.leg.low >= 0 for crossing in cage.crossings)
        like = cage_for(self.shaft, cage.bar, cage.link, own if own >= cage.fewest_bars else cage.count)
        head = anchor_head(
            cage_for(self.shaft, cage.bar, cage.link) if like.objection() else like, lift, floor
        )
        return [*self._joint("anchorage", cage, lift, through, lacking, at_top=True)] if head else [], head

    def _spared(self, leg: Leg, soffit: float) -> float:
        """The share that a bar can anchor in a floor before the concrete inside its bend is crushed."""
        materials, cover = self.shaft.materials, self._cover(leg)
        if not (leg.after and (mandrel := self.bars.mandrel(leg))):
            return 1.0
        bar = AnchoredBar(materials.concrete, materials.steel, leg.bar, cover=cover)
        straight = (leg.high - soffit) / Bond(materials, cover).anchorage(leg.bar)
        return straight + (mandrel + DRAWN_TOLERANCE) / materials.code.concrete.bend_mandrel(bar).value

    def _anchored(self, leg: Leg, length: float, bent: float, *, is_massive: bool) -> float:
        """The share that is anchored in what the column meets, whose concrete is taken as the column's."""
        cover = _MASSIVE_COVER * leg.bar if is_massive else self._cover(leg)
        # As in a design, a bent bar may count as a straight one of the length of its centre line.
        bonds = (Bond(self.shaft.materials, cover, bent=end) for end in {False, bent >= 5 * leg.bar})
        return max(bond.anchored(leg.bar, length) for bond in bonds)

    def _beside_bars(self, cage: PlacedCage, through: Sequence[Crossing]) -> list[Crossing]:
        deepest = cage.inset + _BESIDE_A_BAR * float(cage.sizes.max())
        return [bar for bar in through if self._cover(bar.leg) + bar.leg.bar / 2 <= deepest]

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
        holds = partial(joint_holds, self.task.code, lift=lift, at_top=at_top)
        if holds(cage.section, share=0.0):
            return
        if not through:
            raise NotCheckedError(lacking)
        work, materials = Working(), self.shaft.materials
        work.cite(materials.code.concrete.section_clause)
        work.note(say("The bars through the joint count as far as they are anchored on both sides."))
        there = work("A_s,b", sum(round(crossing.area, 2) for crossing in through), "mm²")
        areas = [max(crossing.area, _UNANCHORED) for crossing in through]
        section = section_with(self.shaft, np.array([crossing.leg.at[::2] for crossing in through]), areas)
        # A joint need not outdo a column that fails there itself.
        needed, whole = cage.section.steel_area, sum(areas)
        if holds(section):
            needed = there * _least_share(lambda share: holds(section, share=share), 0.0, 1.0)
        elif holds(cage.section):
            most = _MOST_NEEDED * max(needed / whole, 1.0)
            needed = whole * _least_share(lambda share: holds(section, share=share), 1.0, most)
        work("A_s,req", needed, "mm²", say("by strain compatibility, with the bars where they lie"))
        yield work.check(id, needed, there, "mm²", detailing=True)
        if not at_top and holds(section):
            yield check_base(self.task.code, section, lift)


def _least_share(holds: Callable[[float], bool], low: float, high: float) -> float:
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
