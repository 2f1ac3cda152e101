"""Bars that pass through the joint at a wall's base, or from its head into the floor that it holds."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from msgspec.structs import replace

from pieli.checks.members.shared import Notation, bar_area, centred, in_row, round_down, round_up
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.layers import Layers, each_face
from pieli.checks.members.wall.room import Interval, holding
from pieli.model.bars import BarSet
from pieli.model.forces import BaseJoint, WallCut
from pieli.model.geometry import Point3

_UPRIGHT = ("main", "vertical", "edge")
_CAST_COVER = 50.0
"""To the end of a bar in a member whose own cover is not known."""


class Anchorage(NamedTuple):
    """The concrete under a joint, as depths below it."""

    begins: float
    """Where a lap with the bearer's own bars can begin, past any floor between."""
    ends: float


class Crossing(NamedTuple):
    """One bar through a joint, with the share of its area that is anchored on both sides."""

    x: float
    z: float
    area: float


def ending_at(basis: WallBasis, bars: Sequence[BarSet], xs: Interval, level: float, end: int) -> list[BarSet]:
    """The wall's upright bars between two x, whose lower (0) or upper (-1) end is at this level."""
    found = []
    for row in bars:
        if row.role in _UPRIGHT and row.shape == "A" and row.points_mm[0][0] == row.points_mm[-1][0]:
            places = [
                index
                for index, (x, y, _) in enumerate(_places(row, row.points_mm[end]))
                if xs[0] < x < xs[1] and abs(y - level) <= 2 * basis.cover + _CAST_COVER
            ]
            if places:
                first = tuple(list(_places(row, point))[places[0]] for point in row.points_mm)
                found.append(replace(row, points_mm=first, count=len(places)))
    return found


def _places(row: BarSet, point: Point3) -> Iterator[Point3]:
    (x, y, z), (dx, dy, dz) = point, row.step_mm
    return ((x + index * dx, y + index * dy, z + index * dz) for index in range(row.count))


def starters_for(basis: WallBasis, rows: Sequence[BarSet], joint: WallCut, below: Anchorage) -> list[BarSet]:
    """A starter for each of these bars, on its centre line."""
    starters = []
    for row in rows:
        x, _, z = row.points_mm[0]
        starter = _starter(basis, row.part, row.diameter_mm, (x, joint.y, z), joint, below)
        starters.append(in_row(starter, row.count, (row.step_mm[0], 0.0, row.step_mm[2])))
    return starters


def dowels(
    basis: WallBasis, layers: Layers, bars: Notation, joint: BaseJoint, below: Anchorage
) -> list[BarSet]:
    """Starters at each face along a joint, wherever the wall has room. Within a wall they lap both ways.

    Those under a precast wall lie in its middle.
    """
    size, spacing = bars.diameter, bars.spacing or 1.0
    clear = basis.end_inset(size) + 3 * max(size, layers.vertical_bar)
    if joint.x1 - joint.x0 < 2 * clear:
        return []
    first, count = centred(joint.x0 + clear, joint.x1 - clear, spacing)
    top = joint.y + basis.cover + basis.lap(size)
    lowest = joint.y - basis.lap(size) if joint.monolithic else joint.y + 2 * basis.cover
    runs: list[list[float]] = [[]]
    for x in (first + index * spacing for index in range(count)):
        free = holding(basis.room.upright(x, basis.end_inset(size), basis.cover), top)
        if free and free[0] <= lowest:
            runs[-1].append(x)
        else:
            runs.append([])
    rows = (
        in_row(_starter(basis, "", size, (run[0], joint.y, 0.0), joint, below), len(run), (spacing, 0.0, 0.0))
        for run in filter(None, runs)
    )
    is_grouted = basis.materials.specification.precast and not joint.monolithic
    faces = (face for row in rows for face in each_face(row, (0.0,) if is_grouted else layers.vertical(size)))
    return [replace(face, projects=not joint.monolithic) for face in faces]


def _starter(
    basis: WallBasis, part: str, size: float, at: Point3, joint: WallCut, below: Anchorage
) -> BarSet:
    """Straight where the bearer is deep enough, and else with a foot along the joint."""
    (x, y, z), bender = at, basis.materials.bender(part)
    top, lapped = (x, y + basis.cover + basis.lap(size), z), round_up(below.begins + basis.lap(size), 10)
    depth = max(round_down(below.ends - _CAST_COVER - size / 2, 10), bender.radius(size))
    points = [(x, y - lapped, z), top]
    if depth < lapped:
        foot = max(basis.anchorage(size) - depth + bender.radius(size), bender.shortest_leg(size))
        toe = x + math.copysign(round_up(foot, 50), (joint.x0 + joint.x1) / 2 - x)
        points = [(toe, y - depth, z), (x, y - depth, z), top]
    return replace(bender.bent("starter", size, points), projects=True)


def bent_into_floor(basis: WallBasis, rows: Sequence[BarSet], level: float, side: float) -> list[BarSet]:
    """Bars that lap with these at the wall's head, and turn along the floor's top towards `side` in z."""
    bars = []
    for row in rows:
        (x, _, z), size, bender = row.points_mm[-1], row.diameter_mm, basis.materials.bender(row.part)
        low = max(row.points_mm[-1][1] - basis.lap(size), row.points_mm[0][1])
        high = level + round_down(basis.wall.thickness - basis.cover - size / 2, 10)
        reach = side * round_up(basis.wall.thickness + basis.lap(size, False), 50)
        bar = bender.bent("starter", size, [(x, low, z), (x, high, z), (x, high, z + reach)])
        bars.append(in_row(replace(bar, projects=True), row.count, (row.step_mm[0], 0.0, row.step_mm[2])))
    return bars


def crossings(basis: WallBasis, bars: Sequence[BarSet], joint: WallCut) -> list[Crossing]:
    """The upright bars that pass through a joint."""
    found = []
    for row in bars:
        if row.role not in (*_UPRIGHT, "starter"):
            continue
        legs = list(pairwise(row.points_mm))
        lengths = [math.dist(*leg) for leg in legs]
        for index, ((x, low, z), (other_x, high, _)) in enumerate(legs):
            if x == other_x and low < joint.y < high:
                below = sum(lengths[:index]) + joint.y - low
                anchored = min(min(below, sum(lengths) - below) / basis.anchorage(row.diameter_mm), 1.0)
                area = anchored * bar_area(row.diameter_mm)
                found += [Crossing(at[0], at[2], area) for at in _places(row, (x, low, z))]
    return [bar for bar in found if joint.x0 < bar.x < joint.x1]


def continued(rows: Sequence[BarSet]) -> list[Crossing]:
    """These bars, where a footing gives each a starter."""
    return [
        Crossing(x, z, bar_area(row.diameter_mm))
        for row in rows
        for x, _, z in _places(row, row.points_mm[0])
    ]
