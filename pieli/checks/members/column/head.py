"""The anchorage of a column's bars in the slab or beam that is cast on its top."""

import math
from dataclasses import dataclass

import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from pieli.checks.codes import AnchoredBar, Working
from pieli.checks.idealisation.tolerances import FLOOR_TOP_BARS
from pieli.checks.members.column.cages import BarRow, ColumnCage
from pieli.checks.members.column.checks import resists
from pieli.checks.members.column.lifts import DesignLift
from pieli.checks.members.shared import noted, round_up
from pieli.model.checks import Check
from pieli.model.forces import CastFloor
from pieli.model.geometry import Point2, area_of
from pieli.text.messages import say

_SHARES = (0.25, 0.5, 0.75)


@dataclass(frozen=True, kw_only=True, eq=False)
class HeadAnchorage:
    """The bars rise into the floor. Where it is too thin for that alone, they turn level near its top."""

    bar: AnchoredBar
    level: float
    """Where they end or turn."""
    length: float
    """The least that any has beyond the floor's underside, round its bend."""
    mandrel: float = 0.0
    legs: tuple[Point2, ...] = ()
    """The level leg of each row of bars, in plan."""

    def level_of(self, leg: Point2) -> float:
        """Legs along x pass under those along z."""
        return self.level - self.bar.diameter * (abs(leg[0]) > abs(leg[1]) + 1)


def needs_anchorage(lift: DesignLift) -> bool:
    """Whether the joint at its top passes a moment or a pull."""
    return lift.is_fixed_at_top or lift.is_pulled


def anchor_head(cage: ColumnCage, lift: DesignLift, floor: CastFloor) -> HeadAnchorage | None:
    """None where the floor has no room for all the bars."""
    materials, phi, rows = cage.shaft.materials, cage.bar, list(cage.rows())
    rules, top = materials.code.concrete, floor.y1 - cage.cover
    room = area_of(floor.plan).buffer(0.1 - cage.cover - phi / 2)
    if not all(room.covers(_swept(row, (0.0, 0.0))) for row in rows):
        return None
    bar = _stressed_bar(cage, lift)
    if rules.anchorage(bar).design <= top - floor.y0:
        return HeadAnchorage(bar=bar, level=top, length=top - floor.y0)

    level, rise = _turn(cage, floor)
    bar = replace(bar, good_bond=rules.has_good_bond(level - floor.y0, floor.y1 - floor.y0))
    usual, needed = materials.mandrel(phi), rules.bend_mandrel(bar).value
    mandrel = usual if needed <= usual else round_up(needed, 20)
    radius = (mandrel + phi) / 2
    cut_corner = radius * (2 - math.pi / 2)
    leg = round_up(max(rules.anchorage(bar).design - rise + cut_corner, radius + 5 * phi), 50)
    legs = tuple(way for row in rows if (way := _leg(row, leg, room)))
    if radius > rise or len(legs) < len(rows):
        return None
    return HeadAnchorage(bar=bar, level=level, length=rise + leg - cut_corner, mandrel=mandrel, legs=legs)


def check_bend(cage: ColumnCage, lift: DesignLift, floor: CastFloor) -> tuple[Check, ...]:
    """Where straight bars are too short: the mandrel that spares the concrete, against the floor's room."""
    rules, bar = cage.shaft.materials.code.concrete, _stressed_bar(cage, lift)
    if rules.anchorage(bar).design <= floor.y1 - cage.cover - floor.y0:
        return ()
    checks = rules.bend_mandrel(bar).checks(max(2 * _turn(cage, floor)[1] - cage.bar, 0.0))
    return tuple(noted(check, say("In the slab or beam on its top.")) for check in checks)


def _stressed_bar(cage: ColumnCage, lift: DesignLift) -> AnchoredBar:
    materials, phi = cage.shaft.materials, cage.bar
    stress = _used_share(cage, lift) * materials.steel.design_strength
    return AnchoredBar(materials.concrete, materials.steel, phi, stress, cage.inset - phi / 2, cage.clear_gap)


def _turn(cage: ColumnCage, floor: CastFloor) -> tuple[float, float]:
    """The level of the bars' legs, and how far the lower layer of them is above the floor's underside."""
    level = floor.y1 - cage.cover - FLOOR_TOP_BARS - cage.bar / 2
    return level, level - cage.bar - floor.y0


def check_head(cage: ColumnCage, anchorage: HeadAnchorage) -> Check:
    work = Working()
    needed = cage.shaft.materials.code.concrete.anchorage(anchorage.bar, work).design
    check = work.check("anchorage", needed, anchorage.length, "mm", detailing=True)
    return noted(check, say("In the slab or beam on its top."))


def _used_share(cage: ColumnCage, lift: DesignLift) -> float:
    """Of the bars' strength: the least with which the lift still resists."""
    section, code = cage.section, cage.shaft.materials.code
    for share in _SHARES:
        weaker = replace(section, bars=tuple((x, z, share * area) for x, z, area in section.bars))
        if resists(code, weaker, [lift]):
            return share
    return 1.0


def _leg(row: BarRow, length: float, room: BaseGeometry) -> Point2 | None:
    """Away from the column where the floor allows, and otherwise across its top."""
    (dx, dz), ways = row.inwards, (-length, length)
    return next(
        ((way * dx, way * dz) for way in ways if room.covers(_swept(row, (way * dx, way * dz)))), None
    )


def _swept(row: BarRow, leg: Point2) -> BaseGeometry:
    """The plan of a row of bars with this leg."""
    (x, z), (dx, _, dz) = row.first, row.step
    bars = [(x + i * dx, z + i * dz) for i in (0, row.number - 1)]
    return shapely.MultiPoint([*bars, *((u + leg[0], w + leg[1]) for u, w in bars)]).convex_hull
