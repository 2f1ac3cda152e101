"""Bars that pass through the joint at a wall's base, or from its head into the floor that it holds."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from pieli.checks.idealisation.tolerances import MISSING_FLOOR_DEPTH
from pieli.checks.members.shared import Notation, bar_area, centred, round_down, round_up
from pieli.checks.members.shared.rows import gathered, singles
from pieli.checks.members.shared.starters import END_COVER, Bearers, Lengths
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.room import Interval, holding
from pieli.model.bars import BarSet
from pieli.model.forces import BaseJoint, WallCut, WallPart
from pieli.model.geometry import Point2, Point3

UPRIGHT = ("main", "vertical", "edge")
SIDEWAYS = 0.6
"""A bar through a wall's face holds the wall down by friction alone, as in a smooth joint."""


class Crossing(NamedTuple):
    """One bar through a joint, with the share of its area that is anchored on both sides."""

    x: float
    z: float
    area: float


def ending_at(basis: WallBasis, bars: Sequence[BarSet], xs: Interval, level: float, end: int) -> list[BarSet]:
    """The wall's upright bars between two x, whose lower (0) or upper (-1) end is at this level."""
    found = []
    for row in bars:
        if row.role in UPRIGHT and row.shape == "A" and row.points_mm[0][0] == row.points_mm[-1][0]:
            places = [
                index
                for index, (x, y, _) in enumerate(_places(row, row.points_mm[end]))
                if xs[0] < x < xs[1] and abs(y - level) <= 2 * basis.cover + END_COVER
            ]
            if places:
                first = tuple(list(_places(row, point))[places[0]] for point in row.points_mm)
                found.append(replace(row, points_mm=first, count=len(places)))
    return found


def _places(row: BarSet, point: Point3) -> Iterator[Point3]:
    (x, y, z), (dx, dy, dz) = point, row.step_mm
    return ((x + index * dx, y + index * dy, z + index * dz) for index in range(row.count))


def starters_for(basis: WallBasis, rows: Sequence[BarSet], joint: WallCut, below: Bearers) -> list[BarSet]:
    """A starter beside each of these bars that is long enough to lap with it."""
    bars = ((bar, row.step_mm[0]) for row in rows for bar in singles(row))
    return _in_faces(
        _starter(
            basis, bar.part, bar.diameter_mm, _behind(basis, bar, pitch) or _beside(basis, bar), joint, below
        )
        for bar, pitch in bars
        if bar.points_mm[-1][1] >= joint.y + basis.cover + basis.lap(bar.diameter_mm)
    )


def _behind(basis: WallBasis, bar: BarSet, pitch: float) -> Point2 | None:
    """Further into the wall, where two starters between bars at this pitch would leave too narrow a gap."""
    (x, _, z), size = bar.points_mm[0], bar.diameter_mm
    least = 3 * size + basis.materials.clear_spacing(size, "vertical").value
    return (x, z - math.copysign(size, z)) if 0 < pitch < least <= 2 * abs(z) else None


def _beside(basis: WallBasis, bar: BarSet) -> Point2:
    """In the bar's own layer. Those of the two faces keep to opposite sides, so that their feet pass."""
    (x, low, z), high, size = bar.points_mm[0], min(bar.points_mm[-1][1], basis.wall.height), bar.diameter_mm
    for shift in (math.copysign(size, z), -math.copysign(size, z)):
        free = holding(
            basis.room.upright(x + shift, basis.end_inset(size) - 1, basis.cover - 0.5), (low + high) / 2
        )
        if free and free[0] <= low and high - basis.cover <= free[1]:
            return x + shift, z
    return x, z


def _in_faces(bars: Iterable[BarSet | None]) -> list[BarSet]:
    return gathered(sorted(filter(None, bars), key=lambda bar: bar.points_mm[1][::-2]))


def dowels(
    basis: WallBasis, layers: Layers, bars: Notation, joint: BaseJoint, below: Bearers
) -> list[BarSet]:
    """Starters at each face along a joint, wherever the wall has room. Within a wall they lap both ways.

    Those under a precast wall lie in its middle.
    """
    size, spacing = bars.diameter, bars.spacing or 1.0
    clear = basis.end_inset(size) + 3 * max(size, layers.vertical_bar)
    if joint.x1 - joint.x0 < 2 * clear:
        return []
    first, count = centred(joint.x0 + clear, joint.x1 - clear, spacing)
    # In a low wall they are as long as it allows, and count as far as they are anchored.
    top = joint.y + min(
        basis.cover + basis.lap(size), round_down(basis.wall.height - joint.y - basis.cover - 1)
    )
    if top < joint.y + 10 * size:
        return []
    lowest = joint.y - basis.lap(size) if joint.monolithic else joint.y + 2 * basis.cover
    places = [
        x
        for x in (first + index * spacing for index in range(count))
        if (free := holding(basis.room.upright(x, basis.end_inset(size), basis.cover), top))
        and free[0] <= lowest
    ]
    is_grouted = basis.materials.specification.precast and not joint.monolithic
    depths = (0.0,) if is_grouted else layers.vertical(size)
    if joint.monolithic:
        bender = basis.materials.bender()
        return _in_faces(
            bender.straight("starter", size, (x, lowest, z), (x, top, z)) for z in depths for x in places
        )
    return _in_faces(_starter(basis, "", size, (x, z), joint, below, top) for z in depths for x in places)


def _starter(
    basis: WallBasis,
    part: str,
    size: float,
    at: Point2,
    joint: WallCut,
    below: Bearers,
    top: float | None = None,
) -> BarSet | None:
    """Its foot, if it needs one, points out of its face, or else through the wall or along it."""
    out, along = math.copysign(1.0, at[1]), math.copysign(1.0, (joint.x0 + joint.x1) / 2 - at[0])
    ways = (0.0, out), (0.0, -out), (along, 0.0), (-along, 0.0)
    top = joint.y + basis.cover + basis.lap(size) if top is None else top
    lengths = Lengths(basis.lap(size), basis.anchorage(size))
    bender, half = basis.materials.bender(part), basis.wall.thickness / 2
    at = at[0], math.copysign(min(abs(at[1]), _deepest(basis, at[0], size)), at[1])
    seat = below.seat(at, size, ((joint.x0 + joint.x1) / 2, math.copysign(min(abs(at[1]), size), at[1])))
    downwards = below.starter(bender, size, seat, top, lengths, ways)
    return downwards or below.sideways(bender, size, at, top, lengths.anchorage, half)


def _deepest(basis: WallBasis, x: float, size: float) -> float:
    """The furthest from the middle that a bar may be. In a junction it has the cover of both walls."""
    near = (one for one in basis.loads.side_joints if abs(one.x - x) <= one.other_thickness)
    cover = max(map(basis.cover_through, near), default=0.0)
    return max(basis.wall.thickness / 2 - cover - size / 2, 0.0)


def bent_into_floor(basis: WallBasis, rows: Sequence[BarSet], part: WallPart, side: float) -> list[BarSet]:
    """Bars that lap with these at a part's head, and turn along the floor's top towards `side` in z."""
    level, bars = part.bounds[3], []
    datum = basis.wall.runs[0].origin_mm[2]
    floors = basis.loads.tying.floors if basis.loads.tying else ()
    tops = [floor.top - datum for floor in floors if floor.plan and floor.top - datum > level - 1]
    top = min(tops, default=level + basis.wall.thickness)
    for bar in (bar for row in rows for bar in singles(row)):
        (x, z), size, bender = _beside(basis, bar), bar.diameter_mm, basis.materials.bender(bar.part)
        low = max(bar.points_mm[-1][1] - basis.lap(size), bar.points_mm[0][1])
        high = low + round_down(top - basis.cover - size / 2 - low, 10)
        reach = side * round_up(basis.wall.thickness + basis.lap(size, False), 50)
        bent = bender.bent("starter", size, [(x, low, z), (x, high, z), (x, high, z + reach)])
        bars.append(replace(bent, projects=True))
    return _in_faces(bars)


def _leaves_a_face(basis: WallBasis, row: BarSet, joint: WallCut) -> bool:
    """Whether it is a starter whose foot runs into a slab or beam beside this joint."""
    (_, y, z), is_bent = row.points_mm[0], row.role == "starter" and row.shape == "B"
    return is_bent and abs(z) > basis.wall.thickness / 2 and 0 <= y - joint.y < MISSING_FLOOR_DEPTH


def crossings(basis: WallBasis, bars: Sequence[BarSet], joint: WallCut) -> list[Crossing]:
    """The upright bars that pass through a joint."""
    found = []
    for row in bars:
        if row.role not in (*UPRIGHT, "starter"):
            continue
        legs = list(pairwise(row.points_mm))
        lengths = [math.dist(*leg) for leg in legs]
        for index, ((x, low, z), (other_x, high, _)) in enumerate(legs):
            if index and x == other_x and _leaves_a_face(basis, row, joint):
                beyond = abs(row.points_mm[0][2]) - basis.wall.thickness / 2
                anchored = min(min(beyond, lengths[index]) / basis.anchorage(row.diameter_mm), 1.0)
                area = SIDEWAYS * anchored * bar_area(row.diameter_mm)
                found += [Crossing(at[0], at[2], area) for at in _places(row, (x, low, z))]
            elif x == other_x and low < joint.y < high:
                below = sum(lengths[:index]) + joint.y - low
                anchored = min(min(below, sum(lengths) - below) / basis.anchorage(row.diameter_mm), 1.0)
                area = anchored * bar_area(row.diameter_mm)
                found += [Crossing(at[0], at[2], area) for at in _places(row, (x, low, z))]
    return [bar for bar in found if joint.x0 < bar.x < joint.x1]
