"""The lightest cage that a column passes with, or the one that the engineer gave."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pieli.checks.codes import ColumnRules, bar_area
from pieli.checks.members.column.cage import ColumnCage, Shaft
from pieli.checks.members.column.checks import (
    DesignLift,
    bar_limits,
    design_lift,
    resists,
    rules_for,
    shear_checks,
)
from pieli.checks.members.shared import Notation, all_hold, parse_bars, round_down, specify
from pieli.checks.members.task import DesignTask
from pieli.model.actions import Combinations
from pieli.model.errors import NotCheckedError
from pieli.model.forces import LoadedColumn
from pieli.model.settings import Settings
from pieli.model.structure import Column
from pieli.text.messages import say

_WIDEST_GAP = 350.0
_THINNEST_BAR = 12.0
"""Thinner ones make a cage too limp to stand, so they are used only where the stock has no others."""
_USUAL_LAP_LINKS = 80.0
"""Where a lap would need them closer, thicker links are better."""
_USUAL_REACH = 150.0
_FEWEST_IN_A_RING = 6
_CLOSEST_LINKS, _WIDEST_LINKS = 50.0, 400.0
_MOST_STEEL = 0.08
"""No code allows more of the section, so the search stops here."""


ColumnTask = DesignTask[Column, LoadedColumn]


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
    rules: ColumnRules


def choose(task: ColumnTask) -> ColumnChoice:
    """One cage for all the lifts."""
    column, code, settings = task.member, task.code, task.settings
    if not task.loads.lifts:
        raise NotCheckedError(say("No forces reached this column."))
    width = round(column.width, 1)
    depth = width if column.round else round(column.depth, 1)
    shaft = Shaft(specify(column, code, settings), width, depth, column.round)
    combinations = code.actions.combinations(task.actions, "ultimate")
    lifts = [design_lift(lift, combinations, code, settings) for lift in task.loads.lifts]
    cage, spacing = _cage_and_spacing(shaft, lifts, settings)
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
        rules=rules,
    )


def _cage_and_spacing(
    shaft: Shaft, lifts: Sequence[DesignLift], settings: Settings
) -> tuple[ColumnCage, float]:
    """The cage and the spacing of its links. Where nothing passes, the strongest that the rules allow."""
    given = settings.reinforcement
    links = parse_bars(given.column_links, needs="spacing") if given.column_links else None
    bars = _given_bars(shaft, given.column_bars) if given.column_bars else None
    tried = []
    for link in [links.diameter] if links else sorted(settings.bars.link_mm):
        cage = _lightest(shaft, lifts, settings, bars, link)
        spacing = links.spacing if links and links.spacing else _link_spacing(cage, lifts)
        tried.append((cage, spacing))
        if _holds_shear(cage, lifts, spacing):
            return cage, spacing
    return tried[-1]


def _given_bars(shaft: Shaft, text: str) -> Notation:
    bars = parse_bars(text, needs="count")
    count = bars.count_over(0.0)
    if count < 4 or (count % 2 and not shaft.round):
        raise NotCheckedError(
            say(
                "The given bars {bars} cannot be laid out: give at least four, and an even number in a "
                "rectangle.",
                bars=bars,
            )
        )
    return bars


def _lightest(
    shaft: Shaft, lifts: Sequence[DesignLift], settings: Settings, given: Notation | None, least_link: float
) -> ColumnCage:
    sizes = [least_link] if settings.reinforcement.column_links else sorted(settings.bars.link_mm)

    def link_for(bar: float) -> float:
        rule = rules_for(ColumnCage(shaft, bar, 4, least_link), lifts).min_link
        allowed = (size for size in sizes if size >= least_link and rule.allows(size))
        roomy = (
            size for size in allowed if ColumnCage(shaft, bar, 4, size).lap_link_spacing >= _USUAL_LAP_LINKS
        )
        return next(roomy, sizes[-1])

    if given:
        return ColumnCage(shaft, given.diameter, given.count_over(0.0), link_for(given.diameter))
    stock = sorted(settings.bars.main_mm)
    stiff = [bar for bar in stock if bar >= _THINNEST_BAR] or stock
    every = [cage for bar in stiff for cage in _cages(shaft, bar, link_for(bar))]
    every.sort(key=lambda cage: cage.area)
    by_mass = sorted(every, key=_mass)
    first = next((cage for cage in by_mass if _is_allowed(cage, lifts)), None)
    if first is None:
        return min(every, key=lambda cage: (len(_broken(cage, lifts)), cage.area))
    if resists(first, lifts):
        return first
    allowed = [cage for cage in every if _is_allowed(cage, lifts)]
    enough = bisect_left(allowed, True, key=lambda cage: resists(cage, lifts))
    return next((cage for cage in sorted(allowed[enough:], key=_mass) if resists(cage, lifts)), allowed[-1])


def _cages(shaft: Shaft, bar: float, link: float) -> Iterator[ColumnCage]:
    """With bars close enough to make a stiff cage, from the fewest to the most that could fit."""
    count = _FEWEST_IN_A_RING if shaft.round else 4
    while max(ColumnCage(shaft, bar, count, link).spacings) > _WIDEST_GAP:
        count += 2 + count // 40 * 2
    yield ColumnCage(shaft, bar, count, link)
    while True:
        count += 2 + count // 20 * 2
        cage = ColumnCage(shaft, bar, count, link)
        if cage.clear_gap < bar or cage.area > _MOST_STEEL * shaft.width * shaft.depth:
            return
        yield cage


def _mass(cage: ColumnCage) -> float:
    """As an area of steel: the bars, their links at about 15 diameters, and a little for each bar to fix."""
    (width, depth), spacing = cage.core, min(15 * cage.bar, cage.shaft.width, cage.shaft.depth, _WIDEST_LINKS)
    ties = len(cage.tied(0, _USUAL_REACH)) * (depth + 300) + len(cage.tied(1, _USUAL_REACH)) * (width + 300)
    return cage.area + 40 * cage.count + bar_area(cage.link) * (2 * (width + depth) + 300 + ties) / spacing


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
