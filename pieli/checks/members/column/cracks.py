"""The width of the cracks that service loads open in a column."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import bar_area
from pieli.checks.codes.members import Axis
from pieli.checks.members.column.cages import ColumnCage
from pieli.checks.members.column.lifts import AXES, ColumnTask, DesignLift, design_lift
from pieli.checks.members.column.shaft import Shaft
from pieli.checks.members.shared import noted
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.text.messages import say


class ServiceLift(NamedTuple):
    """A lift under the quasi-permanent and the characteristic combinations."""

    lasting: DesignLift
    total: DesignLift


def service_lifts(task: ColumnTask, shaft: Shaft) -> list[ServiceLift]:
    lasting = task.code.actions.combinations(task.actions, "quasi_permanent")
    total = task.code.actions.combinations(task.actions, "characteristic")
    return [
        ServiceLift(design_lift(task, shaft, lift, lasting), design_lift(task, shaft, lift, total))
        for lift in task.loads.lifts
    ]


def crack_checks(cage: ColumnCage, lifts: Sequence[ServiceLift]) -> list[Check]:
    """The worst of each kind, from both axes of every lift. A column that stays compressed has none."""
    checks = [check for lift in lifts for axis in AXES for check in _towards(cage, lift, axis)]
    return [*{check.id: check for check in sorted(checks, key=lambda check: check.utilisation)}.values()]


def _towards(cage: ColumnCage, lift: ServiceLift, axis: Axis) -> Iterator[Check]:
    """A circle or a polygon counts as the rectangle that resists its shear."""
    web, materials = cage.web(axis, np.inf).section, cage.shaft.materials
    share = min(web.width * web.height / cage.section.concrete_area, 1.0)
    (axial, moment), (total_axial, total) = (_forces(state, cage, axis) for state in lift)
    axial, total_axial = np.minimum(axial, share * axial), np.minimum(total_axial, share * total_axial)
    openings = total - total_axial * web.height / 6
    opening, fullest = float(openings.max()), lift.total.combinations.names[int(openings.argmax())]
    if opening <= 0:
        return
    row = int((moment - axial * web.height / 3).argmax())
    force, bars = axial.item(row), round(web.area / bar_area(cage.bar))
    spacing = min(cage.widest_spacing, web.width / max(bars - 1, 1))
    section = replace(web, cover=cage.inset - cage.bar / 2, spacing=spacing)
    # With the lasting axial force, this moment stresses the face as the worst characteristic forces do.
    greatest = max(opening + force * web.height / 6, moment.item(row))
    name = lift.lasting.combinations.names[row]
    for check in materials.code.concrete.crack_checks(
        section, materials.exposure, moment.item(row), greatest, name, force
    ):
        named = replace(check, combination=check.combination or fullest)
        yield noted(named, say("In the direction of {axis}.", axis="xz"[axis]))


def _forces(lift: DesignLift, cage: ColumnCage, axis: Axis) -> tuple[Array, Array]:
    """The axial force at the top and the greatest moment, by combinations."""
    loads, count = lift.modes[0].loads, len(lift.combinations.names)
    moments = [
        np.maximum(np.maximum(abs(loads.top[way]), abs(loads.bottom[way])), loads.greatest_between(way))
        for way in AXES
    ]
    resultant = cage.shaft.round or cage.shaft.turn
    return lift.least_axial, (np.hypot(*moments) if resultant else moments[axis])[:count]
