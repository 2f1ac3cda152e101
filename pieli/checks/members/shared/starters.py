"""Starters: bars that are set in what a wall or column stands on, and lap with its own."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.tolerances import LAP_GAP, LAP_GAP_DIAMETERS
from pieli.checks.members.shared.materials import bond_cover
from pieli.checks.members.shared.notation import round_down, round_up
from pieli.checks.members.shared.shapes import Bender
from pieli.model.bars import BarSet
from pieli.model.geometry import Point2, Point3, Run, area_of, run_at
from pieli.model.structure import Column, Member, Slab, Wall

END_COVER = 50.0
"""To the end of a bar in a member whose own cover is not known."""
_SIDE_COVER = 20.0
"""The least that such a member has at its faces."""
_ROUNDING = 0.5
"""What a model's rounding may take of a cover."""
_SEAT_STEP = 2.0
_THINNEST_FLOOR = 100.0
"""A smaller gap over the bearer is a bed of grout, and holds no bar."""


class Anchorage(NamedTuple):
    """The concrete under one bar, as depths below the joint."""

    begins: float
    """Where a lap with the bearer's own bars can begin, past any floor between."""
    ends: float


class Lengths(NamedTuple):
    """What one size of bar needs at its full strength."""

    lap: float
    anchorage: float


class Bearers:
    """The concrete under a joint at the height `y` of a member that stands on these `runs`.

    With no `members`, it is a foundation that the model lacks, taken to be `notional` deep.
    """

    def __init__(self, members: Sequence[Member], runs: tuple[Run, ...], y: float, notional: float) -> None:
        self.runs, self.y, self.notional = runs, y, notional
        self.level = runs[0].origin_mm[2] + y
        self.members = sorted(members, key=lambda member: (isinstance(member, Slab), -member.top))
        """A bar passes through a floor into what is under it, where it can."""
        self._plans: dict[float, list[BaseGeometry]] = {}
        faces = {wall.key: area_of(wall.face) for wall in members if isinstance(wall, Wall)}
        self._faces = {key: face for key, face in faces.items() if face.area < face.envelope.area - 1}
        """Of the walls that are not solid rectangles."""

    def seat(self, at: Point2, size: float, towards: Point2) -> Point2:
        """`at`, or the nearest place on the way `towards` another that has cover in what is under it.

        That is near enough to lap with a bar at `at`.
        """
        run, reach = run_at(self.runs, at[0]), min(LAP_GAP_DIAMETERS * size, LAP_GAP) - size
        world = run.to_world(at[0], 0.0, at[1])[:2]
        for member, plan in zip(self.members, self._inner_plans(size), strict=True):
            if shapely.contains_xy(plan, *world):
                break
            if isinstance(member, Slab) or not shapely.dwithin(plan, shapely.Point(world), reach):
                continue
            x, z = (
                start + np.sign(end - start) * np.arange(0.0, min(abs(end - start), reach) + 1, _SEAT_STEP)
                for start, end in zip(at, towards, strict=True)
            )
            places = sorted(product(x.tolist(), z.tolist()), key=partial(math.dist, at))
            for place in (place for place in places if math.dist(at, place) <= reach):
                if shapely.contains_xy(plan, *run.to_world(place[0], 0.0, place[1])[:2]):
                    return place[0], place[1]
        return at

    def starter(
        self, bender: Bender, size: float, at: Point2, top: float, lengths: Lengths, ways: Sequence[Point2]
    ) -> BarSet | None:
        """Straight where the concrete is deep enough, and else with a foot the first of the `ways` that fits.

        `at` and the ways are in the member's x and z. None where there is no concrete to hold it.
        """
        x, z = at
        for below, holds in self._anchorages(at, size):
            lapped = round_up(below.begins + lengths.lap, 10)
            depth = round_down(below.ends - END_COVER - size / 2, 10)
            if depth >= min(lapped, max(lengths.anchorage, below.begins + lengths.anchorage / 2)):
                return _projecting(bender, size, [(x, self.y - min(lapped, depth), z), (x, top, z)])
            if depth < bender.radius(size):
                continue
            low = self.y - depth
            foot = max(lengths.anchorage - depth + bender.radius(size), bender.shortest_leg(size))
            foot = round_up(foot, 50)
            for dx, dz in ways:
                if holds(toe := (x + dx * foot, z + dz * foot)):
                    return _projecting(bender, size, [(toe[0], low, toe[1]), (x, low, z), (x, top, z)])
        return None

    def sideways(
        self, bender: Bender, size: float, at: Point2, top: float, anchorage: float, half: float
    ) -> BarSet | None:
        """Bent into the bottom of a slab or beam that is cast against a wall, whose faces are at ±`half`."""
        (x, z), run = at, run_at(self.runs, at[0])
        for member, plan in zip(self.members, self._inner_plans(size), strict=True):
            low = self.y + round_up(max(member.bottom - self.level, 0.0) + END_COVER + size / 2, 5)
            has_depth = member.top - self.level + self.y - low >= END_COVER and top - low >= 10 * size
            for side in (-1.0, 1.0) if has_depth and not isinstance(member, Wall | Column) else ():
                toe = z + side * round_up(half - side * z + anchorage, 50)
                leg = (run.to_world(x, 0.0, depth)[:2] for depth in (side * (half + END_COVER), toe))
                if all(shapely.contains_xy(plan, *point) for point in leg):
                    return _projecting(bender, size, [(x, low, toe), (x, low, z), (x, top, z)])
        return None

    def _anchorages(self, at: Point2, size: float) -> list[tuple[Anchorage, Callable[[Point2], bool]]]:
        """Those that a bar has, the best first, each with the test of where its foot may end."""
        if not self.members:
            return [(Anchorage(0.0, self.notional), lambda _: True)]
        run = run_at(self.runs, at[0])
        found: list[tuple[Anchorage, Callable[[Point2], bool]]] = []
        for member, plan in zip(self.members, self._inner_plans(size), strict=True):

            def holds(point: Point2, plan: BaseGeometry = plan) -> bool:
                return bool(shapely.contains_xy(plan, *run.to_world(point[0], 0.0, point[1])[:2]))

            if holds(at) and (levels := self._levels(member, run.to_world(at[0], self.y, at[1]), size)):
                begins = max(self.level - levels[1], 0.0) if isinstance(member, Wall | Column) else 0.0
                deeper = max((member.cover or 0.0) - END_COVER, 0.0)
                found.append((Anchorage(begins, self.level - levels[0] - deeper), holds))
        if (floor := self.level - max(member.top for member in self.members)) >= _THINNEST_FLOOR:
            half = max(abs(at[1]), 1.0)
            found.append((Anchorage(0.0, floor), lambda point: abs(point[1]) <= half))
        return found

    def _inner_plans(self, size: float) -> list[BaseGeometry]:
        if size not in self._plans:
            plans: list[BaseGeometry] = [
                area_of(member.plan).buffer(-_inset(member, size), join_style="mitre")
                for member in self.members
            ]
            shapely.prepare(plans)
            self._plans[size] = plans
        return self._plans[size]

    def _levels(self, member: Member, point: Point3, size: float) -> tuple[float, float] | None:
        """The world z between which it is solid under a point. In a wall that ends at an opening."""
        if member.key not in self._faces or not isinstance(member, Wall):
            return member.bottom, member.top
        places = (run.to_local(*point) for run in member.runs)
        x = min(zip(places, member.runs, strict=True), key=lambda pair: _off_run(*pair))[0][0]
        side, datum = _inset(member, size), member.runs[0].origin_mm[2]
        band = shapely.box(x - side, 0.0, x + side, min(self.level - datum, member.height))
        voids = shapely.get_parts(band.difference(self._faces[member.key]))
        floor = max((void.bounds[3] for void in voids if void.area > 1.0), default=0.0)
        return (datum + floor, member.top) if floor < band.bounds[3] - 2 * END_COVER else None


def _inset(member: Member, size: float) -> float:
    """From a member's face to the centre of a bar in it."""
    return bond_cover(member.cover or _SIDE_COVER, size) + size / 2 - _ROUNDING


def _off_run(place: Point3, run: Run) -> float:
    return abs(place[2]) + max(run.start_mm - place[0], place[0] - run.end_mm, 0.0)


def _projecting(bender: Bender, size: float, points: Sequence[Point3]) -> BarSet:
    return replace(bender.bent("starter", size, points), projects=True)


def is_concrete(member: Member) -> bool:
    """Whether bars can be set in it. One of no known material is taken as concrete."""
    return member.material.family in ("concrete", "unknown")
