"""From a loaded column to its verdict and its bars."""

from collections.abc import Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import (
    AnchoredBar,
    ColumnRules,
    ColumnVerdict,
    DesignCode,
    Working,
    bar_area,
    check_column,
)
from pieli.checks.codes.working import given
from pieli.checks.members.column.bars import Detail
from pieli.checks.members.column.cage import LAP_ENDS, Cage, Shaft
from pieli.checks.members.column.choose import CLOSEST_LINKS, choose_cage
from pieli.checks.members.column.verify import (
    AXES,
    DesignLift,
    bar_limits,
    check_contact,
    design_lift,
    noted,
    rules_for,
    shear_checks,
)
from pieli.checks.members.shared import Notation, make_part, noting, round_down, specify, worst_of
from pieli.model.actions import Action
from pieli.model.checks import Check, Input, Source
from pieli.model.errors import NotCheckedError
from pieli.model.forces import LoadedColumn
from pieli.model.geometry import rectangle
from pieli.model.results import Design
from pieli.model.settings import Settings
from pieli.model.structure import Column
from pieli.text.messages import say

PART = "C1"
SWAY_KEYS = ("e_sway_x_mm", "e_sway_z_mm")
"""The design forces that tell a footing what imperfection and second order add under a fixed column."""

_ENDS = {
    "pinned": say("pinned at both ends"),
    "fixed": say("fixed at both ends"),
    "fixed_pinned": say("fixed at one end and pinned at the other"),
    "cantilever": say("fixed at the base and free at the top"),
    "sway": say("fixed at both ends and free to sway"),
}


def design_column(
    column: Column, loads: LoadedColumn, actions: tuple[Action, ...], code: DesignCode, settings: Settings
) -> Design:
    """One part with the checks of every lift."""
    outline = rectangle(0.0, 0.0, round(column.width, 1), round(column.height, 1))
    try:
        return _design(column, loads, actions, code, settings)
    except NotCheckedError as error:
        return Design(parts=(make_part(PART, "column", "column", outline, (), unchecked=[str(error)]),))


def _design(
    column: Column, loads: LoadedColumn, actions: tuple[Action, ...], code: DesignCode, settings: Settings
) -> Design:
    if not loads.lifts:
        raise NotCheckedError(say("No forces reached this column."))
    materials = specify(column, code, settings)
    width, height = round(column.width, 1), round(column.height, 1)
    shaft = Shaft(materials, width, width if column.round else round(column.depth, 1), column.round)
    combinations = code.actions.combinations(actions, "ultimate")
    lifts = [design_lift(lift, combinations, code, settings) for lift in loads.lifts]
    cage, spacing = choose_cage(shaft, lifts, settings)
    rules, precast = rules_for(cage, lifts), materials.specification.precast
    detail = Detail(
        cage=cage,
        bender=materials.bender(PART),
        height=height,
        lifts=loads.lifts,
        spacing=spacing,
        end_spacing=_end_spacing(rules, spacing),
        lap_spacing=min(
            _end_spacing(rules, spacing), max(round_down(min(cage.lap_link_spacing, spacing)), CLOSEST_LINKS)
        ),
        tie_reach=rules.max_unheld_distance.value,
        stock=settings.bars.stock_length_mm,
        precast=precast,
        next_base=height + loads.gap_above if loads.continues_above and not precast else None,
    )
    verdicts = [check_column(code, cage.section, each.buckling, each.loads, each.names) for each in lifts]
    checks: list[Check] = []
    unchecked: list[str] = []
    with noting(unchecked):
        checks.extend(_checks(detail, lifts, verdicts, rules))
    for contact in (each for lift in loads.lifts for each in lift.contacts):
        with noting(unchecked):
            checks.append(check_contact(materials, contact, combinations))
    fits = cage.least_side <= min(shaft.width, shaft.depth) and height > 2 * cage.cover + 3 * cage.link
    if not fits:
        unchecked.append(say("The column is too small to hold bars and links."))
    worst = max(range(len(lifts)), key=lambda i: max(check.utilisation for check in verdicts[i].checks))
    part = make_part(
        PART,
        "column",
        "column",
        rectangle(0.0, 0.0, width, height),
        checks,
        unchecked=unchecked,
        advice=_advice(checks, cage, rules, settings),
        reinforcement=_summary(detail),
        design_forces=_forces(lifts[worst], verdicts[worst]) | _sway(cage, lifts[0]),
        charts=verdicts[worst].charts,
    )
    cover = (
        each if each.name != "Nominal cover" else replace(each, value=cage.cover) for each in materials.inputs
    )
    return Design(
        parts=(part,),
        specification=replace(materials.specification, cover_mm=float(cage.cover)),
        bars=detail.bars() if fits else (),
        inputs=(*cover, *_inputs(lifts[worst], settings)),
        assumptions=(*materials.assumptions, *_assumptions(lifts, settings)),
    )


def _end_spacing(rules: ColumnRules, spacing: float) -> float:
    closer = rules.end_spacing_factor * rules.max_link_spacing.value
    return spacing if spacing <= closer or rules.end_spacing_factor >= 1 else max(round_down(closer), 10.0)


def _checks(
    detail: Detail, lifts: Sequence[DesignLift], verdicts: Sequence[ColumnVerdict], rules: ColumnRules
) -> Iterator[Check]:
    cage, materials = detail.cage, detail.cage.shaft.materials

    def in_lift(check: Check, number: int) -> Check:
        return noted(check, say("Lift {number} from the bottom.", number=number)) if len(lifts) > 1 else check

    for number, verdict in enumerate(verdicts, 1):
        yield from (in_lift(check, number) for check in verdict.checks)
    for number, lift in enumerate(lifts, 1):
        yield from (in_lift(check, number) for check in shear_checks(cage, lift, detail.spacing, rules))
    for rule, provided in [*bar_limits(cage, rules), (rules.max_link_spacing, detail.spacing)]:
        yield from rule.checks(provided)
    if detail.is_lapped:
        work = Working()
        needed = materials.code.concrete.lap(
            AnchoredBar(materials.concrete, materials.steel, cage.bar), 100.0, work
        )
        yield work.check("lap", needed.length, cage.lap, "mm", detailing=True)
        if needed.transverse_area:
            links = given(
                l_0=(cage.lap, "mm"), A_sw=(bar_area(cage.link), "mm²"), s=(detail.lap_spacing, "mm")
            )
            links.cite(work.clause)
            there = links(
                "ΣA_st",
                LAP_ENDS * cage.lap * bar_area(cage.link) / detail.lap_spacing,
                "mm²",
                "2/3·l_0·A_sw/s",
            )
            yield links.check("lap_links", needed.transverse_area, there, "mm²", detailing=True)


def _forces(lift: DesignLift, verdict: ColumnVerdict) -> dict[str, float]:
    return {
        "N_Ed_kN": float(lift.loads.axial[verdict.governing]) / 1e3,
        "M_Ed_x_kNm": verdict.design_moments[0] / 1e6,
        "M_Ed_z_kNm": verdict.design_moments[1] / 1e6,
    }


def _sway(cage: Cage, lift: DesignLift) -> dict[str, float]:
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


def _summary(detail: Detail) -> str:
    cage = detail.cage
    bars, links = Notation(cage.bar, cage.count), Notation(cage.link, spacing=detail.spacing)
    ends, laps = detail.end_spacing, detail.lap_spacing if detail.is_lapped else detail.spacing
    if laps < ends < detail.spacing:
        return say(
            "{bars}, links {links} (k{ends:g} at ends, k{laps:g} at laps)",
            bars=bars,
            links=links,
            ends=ends,
            laps=laps,
        )
    if laps < ends:
        return say("{bars}, links {links} (k{laps:g} at laps)", bars=bars, links=links, laps=laps)
    if ends < detail.spacing:
        return say("{bars}, links {links} (k{ends:g} at ends and laps)", bars=bars, links=links, ends=ends)
    return say("{bars}, links {links}", bars=bars, links=links)


def _advice(checks: Sequence[Check], cage: Cage, rules: ColumnRules, settings: Settings) -> str:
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
    unheld = lift.ends != settings.method.column_ends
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
    if any(lift.ends != settings.method.column_ends for lift in lifts):
        yield say("A column that nothing holds at the top is taken as a cantilever.")
