"""Add to the design of a precast member its unit, and the checks of its handling."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import shapely
from msgspec.structs import replace

from pieli.checks.members.precast.columns import column_unit, handle_column
from pieli.checks.members.precast.footings import footing_unit, handle_footing
from pieli.checks.members.precast.handled import Handled
from pieli.checks.members.precast.walls import handle_wall, wall_unit
from pieli.checks.members.precast.young import YoungUnit
from pieli.checks.members.shared.verdict import failure_of
from pieli.checks.members.task import DesignTask
from pieli.model.checks import Check, Input
from pieli.model.errors import NotCheckedError
from pieli.model.forces import Loaded
from pieli.model.precast import PrecastUnit
from pieli.model.results import Design, Part
from pieli.model.settings import Settings
from pieli.model.structure import Column, Footing, Member, Wall
from pieli.text.messages import message_of, say, sentences

_NEWTONS_PER_KG = 10.0
"""So that concrete of 25 kN/m³ has the 2500 kg/m³ that factories reckon with."""
_ADVICE = say("A higher precast.early_strength_class, or more bars, would help.")
_LOOP_ADVICE = say("It needs stronger loops.")


class _Form(NamedTuple):
    unit: Callable[[Any, Loaded], PrecastUnit]
    handle: Callable[[Any, YoungUnit], Handled]


_FORMS: dict[type[Member], _Form] = {
    Wall: _Form(wall_unit, handle_wall),
    Column: _Form(column_unit, handle_column),
    Footing: _Form(footing_unit, handle_footing),
}


def with_handling(design: Design, task: DesignTask[Member, Loaded]) -> Design:
    """Each check goes to the part that holds its section."""
    member, specification = task.member, design.specification
    if not (specification and specification.precast and design.parts and member.weight > 0):
        return design
    form = _FORMS[type(member)]
    unit = _rounded(form.unit(member, task.loads), member)
    try:
        handled = form.handle(member, YoungUnit(specification, design.bars, task.code, task.settings.precast))
    except NotCheckedError as error:
        return replace(
            design, unit=unit, parts=tuple(_unchecked(part, message_of(error)) for part in design.parts)
        )
    checks: dict[str, list[Check]] = {}
    for check, at in handled.verified:
        point = shapely.Point(at)
        part = min(design.parts, key=lambda part: shapely.Polygon(part.outline_mm).distance(point))
        checks.setdefault(part.id, []).append(check)
    unrated = [
        say("The lifting loops are not checked: choose them by force, or set precast.loop_capacity_kN.")
    ]
    return replace(
        design,
        unit=replace(unit, handling=handled.handling),
        parts=tuple(_with_checks(part, checks.get(part.id, ())) for part in design.parts),
        inputs=(*design.inputs, *_inputs(task.settings)),
        assumptions=(
            *design.assumptions,
            *handled.notes,
            *(() if handled.handling.loop_capacity_kN else unrated),
        ),
    )


def _rounded(unit: PrecastUnit, member: Member) -> PrecastUnit:
    x, y, z = (float(round(mm)) for mm in unit.centre_of_gravity_mm)
    return replace(
        unit,
        mark=member.unit_mark,
        mass_kg=float(round(member.weight / _NEWTONS_PER_KG)),
        centre_of_gravity_mm=(x, y, z),
        gross_area_m2=round(unit.gross_area_m2, 2),
        net_area_m2=round(unit.net_area_m2, 2),
    )


def _inputs(settings: Settings) -> list[Input]:
    named = {
        "early_strength_class": (say("Concrete when it is lifted"), ""),
        "dynamic_factor": (say("Dynamic factor in lifting"), ""),
        "adhesion_kPa": (say("Adhesion to the mould"), "kPa"),
        "sling_angle_deg": (say("Angle of the slings"), "°"),
        "loop_capacity_kN": (say("Capacity of a lifting loop"), "kN"),
    }
    return [
        Input(name, value, unit, settings.source(f"precast.{key}"))
        for key, (name, unit) in named.items()
        if (value := getattr(settings.precast, key)) is not None
    ]


def _with_checks(part: Part, checks: Sequence[Check]) -> Part:
    if not checks:
        return part
    worst = max(checks, key=lambda check: check.utilisation)
    part = replace(
        part, checks=(*part.checks, *checks), utilisation=max(part.utilisation or 0.0, worst.utilisation)
    )
    if worst.holds:
        return part
    advice = _LOOP_ADVICE if worst.id == "lifting_loop" else _ADVICE
    return replace(part, status="fail", reason=sentences(part.reason, failure_of(worst), advice))


def _unchecked(part: Part, reason: str) -> Part:
    status = "not_checked" if part.status == "pass" else part.status
    return replace(part, status=status, reason=sentences(part.reason, reason))
