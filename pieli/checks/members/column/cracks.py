"""The width of the cracks that service loads open in a column."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import BeamSection, ColumnSection, bar_area
from pieli.checks.codes.members import Axis
from pieli.checks.members.column.cages import ColumnCage
from pieli.checks.members.column.lifts import AXES, ColumnTask, DesignLift, design_lift
from pieli.checks.members.column.shaft import Shaft
from pieli.checks.members.shared import noted
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.text.messages import say

_COMPRESSED_SHARE = 0.45
"""Of the effective depth. A cracked section has less, and so more bars in tension."""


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
    """Of a circle or a polygon, the rectangle that resists its shear is checked for its share."""
    stresses = _face_stresses(lift.total, cage, axis)
    if stresses.max() <= 0:
        return
    web, materials = cage.web(axis, np.inf).section, cage.shaft.materials
    area, shares = web.width * web.height, [_moment_share(cage, web, way) for way in AXES]
    share = min(area / cage.section.concrete_area, *shares, 1.0)
    axial = np.minimum(lift.lasting.least_axial, share * lift.lasting.least_axial)
    moments, totals = (_moments(state, cage, axis, shares) for state in lift)
    row, worst = int((moments - axial * web.height / 3).argmax()), int(stresses.argmax())
    force, bars = axial.item(row), round(web.area / bar_area(cage.bar))
    spacing = min(cage.widest_spacing, web.width / max(bars - 1, 1))
    section = replace(web, cover=cage.inset - cage.bar / 2, spacing=spacing)
    # With the lasting axial force, this moment stresses the web's face as the whole section's is stressed.
    total = max((stresses.item(worst) * area + force) * web.height / 6, totals.item(worst))
    name = lift.lasting.combinations.names[row]
    for check in materials.code.concrete.crack_checks(
        section, materials.exposure, moments.item(row), total, name, force
    ):
        named = replace(check, combination=check.combination or lift.total.combinations.names[worst])
        yield noted(named, say("In the direction of {axis}.", axis="xz"[axis]))


def _face_stresses(lift: DesignLift, cage: ColumnCage, axis: Axis) -> Array:
    """The greatest tension in the uncracked concrete, by combinations."""
    section = cage.section
    over_kern = [max(map(abs, _faces(section, way))) / section.gyration_radius(way) ** 2 for way in AXES]
    return (_moments(lift, cage, axis, over_kern) - lift.least_axial) / section.concrete_area


def _faces(section: ColumnSection, axis: Axis) -> tuple[float, float]:
    """From the centroid."""
    corners = [corner[axis] for corner in section.outline]
    return (min(corners), max(corners)) if corners else (-section.size(axis) / 2, section.size(axis) / 2)


def _moment_share(cage: ColumnCage, web: BeamSection, axis: Axis) -> float:
    """The share of a moment that stresses the web's bars as the whole does the section's outermost.

    The section is bent in its weaker sense, with a deep neutral axis.
    """
    section = cage.section
    if not (section.round or section.outline):
        return 1.0
    bars, (low, high), moduli = np.array(section.bars), _faces(section, axis), []
    for depths in (bars[:, axis] - low, high - bars[:, axis]):
        x = _COMPRESSED_SHARE * depths.max()
        stresses = np.maximum(depths - x, 0.0) / (depths.max() - x)
        moduli.append(float((bars[:, 2] * stresses) @ (depths - x / 3)))
    return web.area * web.effective_depth * (1 - _COMPRESSED_SHARE / 3) / min(moduli)


def _moments(lift: DesignLift, cage: ColumnCage, axis: Axis, factors: Sequence[float]) -> Array:
    """The greatest by combinations, with a factor for each axis. In a circle or a skew section both count."""
    loads, count = lift.modes[0].loads, len(lift.combinations.names)
    moments = [factors[way] * loads.greatest(way)[:count] for way in AXES]
    return np.hypot(*moments) if cage.shaft.round or cage.shaft.turn else moments[axis]
