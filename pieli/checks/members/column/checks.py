"""The checks of a column with a given cage."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pieli.checks.codes import (
    BeamSection,
    Buckling,
    ColumnLoads,
    ColumnRules,
    DesignCode,
    Limit,
    Links,
    LoadedArea,
    ShearOptions,
    bar_area,
    check_bearing,
    check_shear,
    column_utilisations,
)
from pieli.checks.codes.members import Axis, Ends
from pieli.checks.codes.working import at_least
from pieli.checks.members.column.cage import ColumnCage
from pieli.checks.members.shared import Materials, noted
from pieli.model.actions import Array, Combinations
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.forces import Contact, Lift
from pieli.model.settings import Settings
from pieli.text.messages import say

AXES: tuple[Axis, Axis] = (0, 1)
_RING_EFFICIENCY = math.pi / 4
"""A ring crosses a shear crack at a slant, and this is the mean share of its force that helps."""


@dataclass(frozen=True, eq=False)
class DesignLift:
    """One storey of a column under every ultimate combination."""

    ends: Ends
    buckling: Buckling
    buckling_length: float
    loads: ColumnLoads
    shear: Array
    names: tuple[str, ...]


def design_lift(lift: Lift, combinations: Combinations, code: DesignCode, settings: Settings) -> DesignLift:
    ends: Ends = settings.method.stated_ends if lift.held_top else "cantilever"
    factor, factors = settings.method.buckling_factor, combinations.factors.T
    length = (
        factor * lift.clear_height
        if factor
        else code.concrete.column_buckling_length(lift.clear_height, ends)
    )
    braced = ends not in ("cantilever", "sway")
    effects = (lift.axial, lift.top_moment, lift.bottom_moment, lift.span_moment)
    return DesignLift(
        ends,
        Buckling((length, length), lift.clear_height, settings.concrete.creep_ratio, braced),
        length,
        ColumnLoads(*(effect @ factors for effect in effects)),
        np.abs(lift.shear @ factors),
        combinations.names,
    )


def rules_for(cage: ColumnCage, lifts: Sequence[DesignLift]) -> ColumnRules:
    longest = max(lift.buckling_length for lift in lifts)
    heaviest = max(max(float(lift.loads.axial.max()) for lift in lifts), 0.0)
    return cage.shaft.materials.code.concrete.column_rules(cage.section, cage.bar, longest, heaviest)


def resists(cage: ColumnCage, lifts: Sequence[DesignLift]) -> bool:
    code = cage.shaft.materials.code
    return all(
        column_utilisations(code, cage.section, lift.buckling, lift.loads).max() <= 1 for lift in lifts
    )


def bar_limits(cage: ColumnCage, rules: ColumnRules) -> Iterator[tuple[Limit, float]]:
    """Each rule for the main bars and the size of the links, with what the cage provides."""
    materials = cage.shaft.materials
    yield rules.min_steel, cage.area
    yield rules.max_steel, cage.area
    yield rules.min_bar, cage.bar
    yield rules.min_count, cage.count
    yield rules.max_spacing, max(cage.spacings)
    yield materials.clear_spacing(cage.bar, "vertical"), max(cage.clear_gap, 0.0)
    yield rules.min_link, cage.link
    yield materials.least_cover(cage.link), cage.cover
    if materials.least_cover(cage.bar).value - cage.link > materials.least_cover(cage.link).value:
        yield materials.least_cover(cage.bar), cage.cover + cage.link
    if cage.least_side > (side := min(cage.shaft.width, cage.shaft.depth)):
        yield (
            at_least(
                "size",
                cage.least_side,
                "mm",
                materials.code.concrete.mandrel(materials.steel, cage.link).clause,
            ),
            side,
        )


def shear_checks(cage: ColumnCage, lift: DesignLift, spacing: float, rules: ColumnRules) -> Iterator[Check]:
    """The greatest shear with the least compression of any combination. Links count where they are needed."""
    code = cage.shaft.materials.code
    shears = np.hypot(*lift.shear)[None] if cage.shaft.round else lift.shear
    for axis, shear in zip(AXES, shears, strict=False):
        worst = int(shear.argmax())
        if shear[worst] < 1.0:
            continue
        section = _shear_section(cage, axis)
        legs = 2 + len(cage.tied(1 - axis, rules.max_unheld_distance.value))
        links = Links(cage.link, legs, spacing / _RING_EFFICIENCY if cage.shaft.round else spacing)
        force, name = float(shear[worst]), lift.names[worst]
        options = ShearOptions(axial=float(lift.loads.axial.min()))
        check = check_shear(code, section, None, force, name, options)
        if not check.holds:
            check = min(
                check,
                check_shear(code, section, links, force, name, options),
                key=lambda option: option.utilisation,
            )
        direction = say("The section is taken as a rectangle.") if cage.shaft.round else _direction(axis)
        yield noted(check, direction)


def _shear_section(cage: ColumnCage, axis: Axis) -> BeamSection:
    shaft = cage.shaft
    if shaft.round:
        width, height, bars = shaft.width * math.pi / 4, shaft.width, cage.count // 3
        depth = shaft.width / 2 + cage.core[0] / math.pi
    else:
        width, height, bars = cage.section.size(AXES[1 - axis]), cage.section.size(axis), cage.rows[1 - axis]
        depth = max(height - cage.inset, height / 2)
    concrete, steel = shaft.materials.concrete, shaft.materials.steel
    return BeamSection(concrete, steel, width, height, depth, bars * bar_area(cage.bar), cage.bar)


def check_contact(materials: Materials, contact: Contact, combinations: Combinations) -> Check:
    """On concrete alone, since the bars of two offset columns do not meet."""
    forces, size = combinations.factors @ contact.axial, (math.sqrt(contact.area),) * 2
    worst, area = int(forces.argmax()), LoadedArea(materials.concrete, size, size)
    check = check_bearing(materials.code, area, max(forces.item(worst), 0.0), combinations.names[worst])
    if contact.at_top:
        note = say("On the area that it shares with the column above.")
        reason = say("Too little of the column above stands on it, so their joint needs a design of its own.")
    else:
        note = say("On the area that it shares with the column below.")
        reason = say("Too little of it stands on the column below, so their joint needs a design of its own.")
    if not check.holds:
        raise NotCheckedError(reason)
    return noted(check, note)


def _direction(axis: int) -> str:
    return say("In the direction of {axis}.", axis="xz"[axis])
