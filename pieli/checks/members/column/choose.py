"""The lightest cage that a column passes with, or the one that the engineer gave."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pieli.checks.codes import ColumnRules, bar_area
from pieli.checks.idealisation.tolerances import FARTHEST_RESULTANT, MORE_FOR_HEAD, NEGLIGIBLE_PULL
from pieli.checks.members.column.cages import ColumnCage, cage_for
from pieli.checks.members.column.checks import bar_limits, clears_duct, resists, rules_for, shear_checks
from pieli.checks.members.column.cracks import ServiceLift, crack_checks, service_lifts
from pieli.checks.members.column.fire import ColumnFire, fire_of
from pieli.checks.members.column.head import HeadAnchorage, anchor_head, needs_anchorage
from pieli.checks.members.column.joint_section import joint_holds
from pieli.checks.members.column.lifts import ColumnTask, DesignLift, design_lift
from pieli.checks.members.column.shaft import Shaft, shaft_of
from pieli.checks.members.column.starters import is_anchored_in_footing, section_at_base, takes_starters
from pieli.checks.members.shared import Notation, all_hold, noting, parse_bars, round_down, specify
from pieli.checks.members.shared.fire import COVER_TRIES, added_cover, can_pass
from pieli.model.actions import Array, Combinations
from pieli.model.errors import NotCheckedError
from pieli.model.settings import Override, Settings
from pieli.text.messages import say

_WIDEST_GAP = 350.0
_THINNEST_BAR = 12.0
"""Thinner ones make a cage too limp to stand, so they are used only where the stock has no others."""
_USUAL_LAP_LINKS = 80.0
"""Where a lap would need them closer, thicker links are better."""
_USUAL_REACH = 150.0
_CLOSEST_LINKS, _WIDEST_LINKS = 50.0, 400.0
_MOST_STEEL = 0.08
"""No code allows more of the section, so the search stops here."""

_Demand = Callable[[ColumnCage], bool]
"""What a cage must do besides resisting the ultimate forces."""


@dataclass(frozen=True, kw_only=True, eq=False)
class ColumnChoice:
    """A column's cage and the spacings of its links, with the forces and rules that they were chosen for."""

    cage: ColumnCage
    spacing: float
    end_spacing: float
    """Of the links at the ends of each lift."""
    lap_spacing: float
    """Of the links at laps."""
    combinations: Combinations
    lifts: Sequence[DesignLift]
    service: Sequence[ServiceLift]
    rules: ColumnRules
    head: HeadAnchorage | None

    def opens(self, axial: Array, moments: Array) -> bool:
        """Whether concrete alone cannot hold an end: it is pulled, or has its resultant past a toe."""
        shaft, factors = self.cage.shaft, self.combinations.factors.T
        toes = FARTHEST_RESULTANT * np.array([[shaft.width], [shaft.depth]])
        ties = np.abs(moments @ factors) / toes - axial @ factors
        return bool(ties.max() > 2 * NEGLIGIBLE_PULL)

    @property
    def opens_at_base(self) -> bool:
        forces = self.lifts[0].forces
        return not forces.held_top or self.opens(forces.axial, forces.bottom_moment)


def choose(task: ColumnTask) -> ColumnChoice:
    """One cage for all the lifts: of thinner bars or more, where its floor or footing anchors no others."""
    usual = _choose(task)
    if task.settings.reinforcement.column_bars:
        return usual
    if lacks_head(task, usual):
        others = (other for other in _easier_to_anchor(task, usual.cage) if other.head)
    elif not is_anchored_in_footing(task, usual.cage, usual.lifts[0]):
        thinner = (other for other in _of_thinner_bars(task, usual.cage) if not lacks_head(task, other))
        others = (other for other in thinner if is_anchored_in_footing(task, other.cage, other.lifts[0]))
    else:
        return usual
    return next((other for other in others if _holds(task, other)), usual)


def _holds(task: ColumnTask, choice: ColumnChoice) -> bool:
    cage, lifts = choice.cage, choice.lifts
    is_strong = resists(task.code, cage.section, lifts) and all_hold(crack_checks(cage, choice.service))
    return is_strong and _is_allowed(cage, lifts)


def _of_thinner_bars(task: ColumnTask, usual: ColumnCage) -> Iterator[ColumnChoice]:
    settings = task.settings
    for bar in sorted(settings.bars.main_mm, reverse=True):
        if _THINNEST_BAR <= bar < usual.bar:
            yield _choose(replace(task, settings=settings.overridden(Override(bars={"main_mm": [bar]}))))


def _easier_to_anchor(task: ColumnTask, usual: ColumnCage) -> Iterator[ColumnChoice]:
    """Thinner bars, and then more: a bar that is worked less needs less length, and takes a tighter bend."""
    yield from _of_thinner_bars(task, usual)
    if (heavier := _choose(task, for_head=True)).cage.area <= MORE_FOR_HEAD * usual.area:
        yield heavier


def lacks_head(task: ColumnTask, choice: ColumnChoice) -> bool:
    """Whether the joint at its top needs bars that are not anchored there."""
    top, precast = choice.lifts[-1], choice.cage.shaft.materials.specification.precast
    if choice.head or task.loads.continues_above or task.loads.floor_above is None or precast:
        return False
    return needs_anchorage(top) and choice.opens(top.top_axial, top.forces.top_moment)


def _choose(task: ColumnTask, *, for_head: bool = False) -> ColumnChoice:
    column, code, settings = task.member, task.code, task.settings
    if not task.loads.lifts:
        raise NotCheckedError(say("No forces reached this column."))
    shaft = shaft_of(column, specify(column, code, settings))
    combinations = code.actions.combinations(task.actions, "ultimate")
    lifts = [design_lift(task, shaft, lift, combinations) for lift in task.loads.lifts]
    service, tying = service_lifts(task, shaft), task.loads.tying
    tie = code.actions.vertical_tie(tying.building, tying.storey_load) if tying else 0.0
    tie /= shaft.materials.steel.strength
    has_starters = takes_starters(task, shaft.materials)

    def serves(cage: ColumnCage) -> bool:
        if for_head and _head(task, cage, lifts[-1]) is None:
            return False
        if has_starters and not joint_holds(code, section_at_base(cage), lifts[0]):
            return False
        return cage.area >= tie and all_hold(crack_checks(cage, service))

    def stays_under_cap(cage: ColumnCage) -> bool:
        return serves(cage) and resists(code, cage.section, lifts, settings.method.max_utilisation)

    demand = stays_under_cap if settings.method.max_utilisation < 1 else serves
    cage, spacing = _cage_and_spacing(shaft, lifts, settings, demand)
    if demand is stays_under_cap and not demand(cage):
        cage, spacing = _cage_and_spacing(shaft, lifts, settings, demand := serves)
    with noting([]):
        if (fire := fire_of(task, shaft)) and resists(code, cage.section, lifts):
            cage, spacing = _for_fire(cage, lifts, settings, demand, fire) or (cage, spacing)
    rules = rules_for(cage, lifts)
    end_spacing = _end_spacing(rules, spacing)
    for_laps = max(round_down(min(cage.lap_link_spacing, spacing)), _CLOSEST_LINKS)
    return ColumnChoice(
        cage=cage,
        spacing=spacing,
        end_spacing=end_spacing,
        lap_spacing=min(end_spacing, for_laps),
        combinations=combinations,
        lifts=lifts,
        service=service,
        rules=rules,
        head=_head(task, cage, lifts[-1]),
    )


def _for_fire(
    usual: ColumnCage, lifts: Sequence[DesignLift], settings: Settings, demand: _Demand, fire: ColumnFire
) -> tuple[ColumnCage, float] | None:
    """More cover first, and more bars only where cover is not enough. None if neither is."""

    def stands_fire(cage: ColumnCage) -> bool:
        return demand(cage) and all(can_pass(found, cage.shaft.materials) for found in fire.verdicts(cage))

    for wanted in (demand, stands_fire) if fire.bars_may_help(usual) else ():
        shaft = usual.shaft
        for _ in range(COVER_TRIES + 1):
            cage, spacing = _cage_and_spacing(shaft, lifts, settings, wanted)
            verdicts = fire.verdicts(cage)
            if all(found.passes for found in verdicts) and resists(shaft.materials.code, cage.section, lifts):
                return cage, spacing
            if not (added := added_cover(verdicts, shaft.materials)):
                break
            shaft = replace(shaft, materials=shaft.materials.with_cover(cage.cover + added))
    return None


def _cage_and_spacing(
    shaft: Shaft, lifts: Sequence[DesignLift], settings: Settings, demand: _Demand
) -> tuple[ColumnCage, float]:
    """The cage and the spacing of its links. Where nothing passes, the strongest that the rules allow."""
    given = settings.reinforcement
    links = parse_bars(given.column_links, needs="spacing") if given.column_links else None
    bars = parse_bars(given.column_bars, needs="count") if given.column_bars else None
    tried = []
    for link in [links.diameter] if links else sorted(settings.bars.link_mm):
        cage = _lightest(shaft, lifts, settings, bars, link, demand)
        spacing = links.spacing if links and links.spacing else _link_spacing(cage, lifts)
        tried.append((cage, spacing))
        if _holds_shear(cage, lifts, spacing):
            return cage, spacing
    return tried[-1]


def _head(task: ColumnTask, cage: ColumnCage, lift: DesignLift) -> HeadAnchorage | None:
    """The bars of a column that carries on lap with the next one's instead."""
    floor, precast = task.loads.floor_above, cage.shaft.materials.specification.precast
    if floor is None or precast or task.loads.continues_above or not needs_anchorage(lift):
        return None
    return anchor_head(cage, lift, floor)


def _given_cage(shaft: Shaft, bars: Notation, link: float) -> ColumnCage:
    cage = cage_for(shaft, bars.diameter, link, bars.count_over(0.0))
    if wanted := cage.objection():
        raise NotCheckedError(
            say("The given bars {bars} cannot be laid out: give {wanted}.", bars=bars, wanted=wanted)
        )
    return cage


def _lightest(
    shaft: Shaft,
    lifts: Sequence[DesignLift],
    settings: Settings,
    given: Notation | None,
    least_link: float,
    demand: _Demand,
) -> ColumnCage:
    sizes = [least_link] if settings.reinforcement.column_links else sorted(settings.bars.link_mm)

    def link_for(bar: float) -> float:
        rule = rules_for(cage_for(shaft, bar, least_link), lifts).min_link
        allowed = (size for size in sizes if size >= least_link and rule.allows(size))
        roomy = (size for size in allowed if cage_for(shaft, bar, size).lap_link_spacing >= _USUAL_LAP_LINKS)
        return next(roomy, sizes[-1])

    def is_enough(cage: ColumnCage) -> bool:
        return resists(shaft.materials.code, cage.section, lifts) and demand(cage)

    if given:
        return _given_cage(shaft, given, link_for(given.diameter))
    stock = sorted(settings.bars.main_mm)
    stiff = [bar for bar in stock if bar >= _THINNEST_BAR] or stock
    every = [cage for bar in stiff for cage in _cages(shaft, bar, link_for(bar))]
    if shaft.duct:
        every = [cage for cage in every if clears_duct(cage, rules_for(cage, lifts))] or every
    every.sort(key=lambda cage: cage.area)
    by_mass = sorted(every, key=_mass)
    first = next((cage for cage in by_mass if _is_allowed(cage, lifts)), None)
    if first is None:
        return min(every, key=lambda cage: (len(_broken(cage, lifts)), cage.area))
    if is_enough(first):
        return first
    allowed = [cage for cage in every if _is_allowed(cage, lifts)]
    enough = bisect_left(allowed, True, key=lambda cage: resists(shaft.materials.code, cage.section, lifts))
    return next((cage for cage in sorted(allowed[enough:], key=_mass) if is_enough(cage)), allowed[-1])


def _cages(shaft: Shaft, bar: float, link: float) -> Iterator[ColumnCage]:
    """With bars close enough to make a stiff cage, from the fewest to the most that could fit."""
    cage = cage_for(shaft, bar, link)
    while cage.widest_spacing > _WIDEST_GAP:
        cage = cage.denser()
    yield cage
    most = _MOST_STEEL * cage.section.concrete_area
    while (cage := cage.denser()).clear_gap >= bar and cage.area <= most:
        yield cage


def _mass(cage: ColumnCage) -> float:
    """As an area of steel: the bars, their links at about 15 diameters, and a little for each bar to fix."""
    spacing = min(15 * cage.bar, cage.shaft.least_side, _WIDEST_LINKS)
    return cage.area + 40 * cage.count + bar_area(cage.link) * cage.link_length(_USUAL_REACH) / spacing


def _broken(cage: ColumnCage, lifts: Sequence[DesignLift]) -> list[str]:
    return [rule.id for rule, there in bar_limits(cage, rules_for(cage, lifts)) if not rule.allows(there)]


def _is_allowed(cage: ColumnCage, lifts: Sequence[DesignLift]) -> bool:
    return not _broken(cage, lifts)


def _link_spacing(cage: ColumnCage, lifts: Sequence[DesignLift]) -> float:
    widest = max(
        round_down(min(rules_for(cage, lifts).max_link_spacing.value, _WIDEST_LINKS)), _CLOSEST_LINKS
    )
    closer = range(math.ceil(widest / 25 - 1) * 25, int(_CLOSEST_LINKS) - 1, -25)
    options = [widest, *map(float, closer)]
    return next((spacing for spacing in options if _holds_shear(cage, lifts, spacing)), options[-1])


def _end_spacing(rules: ColumnRules, spacing: float) -> float:
    closer = rules.end_spacing_factor * rules.max_link_spacing.value
    return spacing if spacing <= closer or rules.end_spacing_factor >= 1 else max(round_down(closer), 10.0)


def _holds_shear(cage: ColumnCage, lifts: Sequence[DesignLift], spacing: float) -> bool:
    rules = rules_for(cage, lifts)
    return all(all_hold(shear_checks(cage, lift, spacing, rules)) for lift in lifts)
