"""The verdict on a column with the chosen cage."""

from collections.abc import Iterator, Sequence

import numpy as np

from pieli.checks.codes import (
    AnchoredBar,
    ColumnRules,
    ColumnVerdict,
    Working,
    bar_area,
    check_column,
)
from pieli.checks.codes.working import given
from pieli.checks.members.column.cage import LAP_ENDS, ColumnCage
from pieli.checks.members.column.checks import AXES, DesignLift, bar_limits, check_contact, shear_checks
from pieli.checks.members.column.choose import ColumnChoice, ColumnTask
from pieli.checks.members.column.detail import layout_of
from pieli.checks.members.column.geometry import PART, elevation
from pieli.checks.members.shared import Notation, make_part, noted, noting, worst_of
from pieli.model.bars import BarSet
from pieli.model.checks import Check, Input, Source
from pieli.model.results import Design
from pieli.model.settings import Settings
from pieli.model.structure import Column
from pieli.text.messages import say

SWAY_KEYS = ("e_sway_x_mm", "e_sway_z_mm")
"""The design forces that tell a footing what imperfection and second order add under a fixed column."""

_ENDS = {
    "pinned": say("pinned at both ends"),
    "fixed": say("fixed at both ends"),
    "fixed_pinned": say("fixed at one end and pinned at the other"),
    "cantilever": say("fixed at the base and free at the top"),
    "sway": say("fixed at both ends and free to sway"),
}


def verify(task: ColumnTask, choice: ColumnChoice, bars: tuple[BarSet, ...]) -> Design:
    """One part with the checks of every lift."""
    cage, lifts, settings = choice.cage, choice.lifts, task.settings
    layout, materials = layout_of(task, choice), cage.shaft.materials
    verdicts = [
        check_column(task.code, cage.section, lift.buckling, lift.loads, lift.names) for lift in lifts
    ]
    checks: list[Check] = []
    unchecked: list[str] = []
    with noting(unchecked):
        checks.extend(_checks(choice, verdicts))
        checks.extend(_lap_checks(choice) if layout.is_lapped else ())
    for lift in task.loads.lifts:
        for contact in lift.contacts:
            with noting(unchecked):
                checks.append(check_contact(materials, contact, choice.combinations))
    if not layout.fits:
        unchecked.append(say("The column is too small to hold bars and links."))
    worst = max(range(len(lifts)), key=lambda i: max(check.utilisation for check in verdicts[i].checks))
    part = make_part(
        PART,
        "column",
        "column",
        elevation(task.member),
        checks,
        unchecked=unchecked,
        advice=_advice(checks, cage, choice.rules, settings),
        reinforcement=_summary(choice, layout.is_lapped),
        design_forces=_forces(lifts[worst], verdicts[worst]) | _sway(cage, lifts[0]),
        charts=verdicts[worst].charts,
    )
    built = materials.with_cover(cage.cover)
    return Design(
        parts=(part,),
        specification=built.specification,
        bars=bars,
        inputs=(*built.inputs, *_inputs(lifts[worst], settings)),
        assumptions=(*built.assumptions, *_assumptions(lifts, settings)),
    )


def unchecked_design(column: Column, reason: str) -> Design:
    """A column keeps its one part even where it cannot be designed."""
    return Design(parts=(make_part(PART, "column", "column", elevation(column), (), unchecked=[reason]),))


def _checks(choice: ColumnChoice, verdicts: Sequence[ColumnVerdict]) -> Iterator[Check]:
    cage, lifts, rules = choice.cage, choice.lifts, choice.rules

    def in_lift(check: Check, number: int) -> Check:
        return noted(check, say("Lift {number} from the bottom.", number=number)) if len(lifts) > 1 else check

    for number, verdict in enumerate(verdicts, 1):
        yield from (in_lift(check, number) for check in verdict.checks)
    for number, lift in enumerate(lifts, 1):
        yield from (in_lift(check, number) for check in shear_checks(cage, lift, choice.spacing, rules))
    for rule, provided in [*bar_limits(cage, rules), (rules.max_link_spacing, choice.spacing)]:
        yield from rule.checks(provided)


def _lap_checks(choice: ColumnChoice) -> Iterator[Check]:
    cage, materials, work = choice.cage, choice.cage.shaft.materials, Working()
    needed = materials.code.concrete.lap(
        AnchoredBar(materials.concrete, materials.steel, cage.bar), 100.0, work
    )
    yield work.check("lap", needed.length, cage.lap, "mm", detailing=True)
    if needed.transverse_area:
        l_0, a_sw, s = cage.lap, bar_area(cage.link), choice.lap_spacing
        links = given(l_0=(l_0, "mm"), A_sw=(a_sw, "mm²"), s=(s, "mm"))
        links.cite(work.clause)
        provided = links("ΣA_st", LAP_ENDS * l_0 * a_sw / s, "mm²", "2/3·l_0·A_sw/s")
        yield links.check("lap_links", needed.transverse_area, provided, "mm²", detailing=True)


def _forces(lift: DesignLift, verdict: ColumnVerdict) -> dict[str, float]:
    return {
        "N_Ed_kN": float(lift.loads.axial[verdict.governing]) / 1e3,
        "M_Ed_x_kNm": verdict.design_moments[0] / 1e6,
        "M_Ed_z_kNm": verdict.design_moments[1] / 1e6,
    }


def _sway(cage: ColumnCage, lift: DesignLift) -> dict[str, float]:
    """The eccentricities that a column with a fixed base adds there, under its greatest force."""
    loads = lift.loads
    heavy = np.flatnonzero(loads.axial >= 0.5 * loads.axial.max())
    if lift.ends == "pinned" or loads.axial.max() <= 0:
        return {}
    added = {}
    for axis, key in zip(AXES, SWAY_KEYS, strict=True):
        design = cage.shaft.materials.code.concrete.column_moments(
            cage.section, lift.buckling, loads, axis
        ).design
        first = np.maximum(np.abs(loads.top[axis]), np.abs(loads.bottom[axis])) + np.abs(loads.span[axis])
        lever = float(((design - first)[heavy] / loads.axial[heavy]).max())
        added[key] = min(max(lever, 0.0), lift.buckling_length)
    return added


def _summary(choice: ColumnChoice, is_lapped: bool) -> str:
    cage = choice.cage
    bars, links = Notation(cage.bar, cage.count), Notation(cage.link, spacing=choice.spacing)
    ends, laps = choice.end_spacing, choice.lap_spacing if is_lapped else choice.spacing
    if laps < ends < choice.spacing:
        return say(
            "{bars}, links {links} (k{ends:g} at ends, k{laps:g} at laps)",
            bars=bars,
            links=links,
            ends=ends,
            laps=laps,
        )
    if laps < ends:
        return say("{bars}, links {links} (k{laps:g} at laps)", bars=bars, links=links, laps=laps)
    if ends < choice.spacing:
        return say("{bars}, links {links} (k{ends:g} at ends and laps)", bars=bars, links=links, ends=ends)
    return say("{bars}, links {links}", bars=bars, links=links)


def _advice(checks: Sequence[Check], cage: ColumnCage, rules: ColumnRules, settings: Settings) -> str:
    worst, stated = worst_of(checks), settings.reinforcement
    if worst is None:
        return ""
    if worst.id == "cover":
        return say("More cover would help.")
    if worst.id in ("shear", "lap_links", rules.max_link_spacing.id, rules.min_link.id):
        if stated.column_links:
            return say("Closer or thicker links than those given would help.")
        return say("A larger section or a higher strength class would help.")
    if stated.column_bars:
        return say("Other bars than those given, a larger section or a higher strength class would help.")
    if worst.detailing:
        return say("A larger section or other stock sizes of bars would help.")
    return say(
        "No bars are enough, not even {bars}: a larger section, a higher strength class or a "
        "shorter buckling length would help.",
        bars=Notation(cage.bar, cage.count),
    )


def _inputs(lift: DesignLift, settings: Settings) -> tuple[Input, ...]:
    unheld = lift.ends != settings.method.stated_ends
    ends = "model" if unheld else settings.source("method.column_ends")
    length: Source = "settings" if settings.method.buckling_factor else "model"
    return (
        Input(say("Ends of the column"), _ENDS[lift.ends], "", ends),
        Input(say("Buckling length"), round(lift.buckling_length), "mm", length),
        Input(
            say("Effective creep ratio"),
            lift.buckling.creep_ratio,
            "",
            settings.source("concrete.creep_ratio"),
        ),
    )


def _assumptions(lifts: Sequence[DesignLift], settings: Settings) -> Iterator[str]:
    stated = settings.method.buckling_factor or settings.source("method.column_ends") == "settings"
    if not stated and any(lift.buckling.braced for lift in lifts):
        yield say("Columns are taken as pinned at both ends and braced by the rest of the building.")
    if any(lift.ends in ("fixed", "sway") for lift in lifts):
        yield say("The joint that fixes a column's top is not designed, and its bars are not drawn.")
    if any(lift.ends != settings.method.stated_ends for lift in lifts):
        yield say("A column that nothing holds at the top is taken as a cantilever.")
