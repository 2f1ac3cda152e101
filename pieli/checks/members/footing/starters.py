"""The starter bars that stand on a footing's mat and lap with the bars above."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from pieli.checks.idealisation.tolerances import STARTER_STEP
from pieli.checks.members.column import lap_length
from pieli.checks.members.footing.carried import StarterRow
from pieli.checks.members.footing.joints import StemJoint
from pieli.checks.members.footing.loading import FootingBody
from pieli.checks.members.shared import in_row, round_down, round_up, spread
from pieli.model.bars import BarSet
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Point2, Point3

_FOOT = (300.0, 200.0)
"""Long enough to tie to the mat, under a column and under a wall."""


@dataclass(frozen=True, eq=False)
class Starters:
    """The starter bars of one joint, and the links that hold them."""

    joint: StemJoint
    body: FootingBody
    mat: float
    """The level of the top of the bottom bars."""
    part: str
    neighbours: Sequence[FootingLoad] = ()
    """Where other footings are cast to its edges, and give the cover there."""

    @cached_property
    def top(self) -> float:
        return self.body.top_at(*self.joint.stem.centre)[1]

    @cached_property
    def _rows(self) -> list[StarterRow]:
        """Beside a wall's bars, and inside a column's. Those that would lack cover are left out."""
        found = []
        for row in self.joint.rows:
            (x, z), (dx, dz) = row.first, row.outwards
            shift = (-dz, dx) if self.joint.stem.is_wall else (-dx, -dz)
            moved = row._replace(first=(x + shift[0] * row.bar, z + shift[1] * row.bar))
            inside = [i for i in range(row.number) if self._is_covered(moved.at(i), row.bar)]
            found += [moved._replace(first=moved.at(inside[0]), number=len(inside))] if inside else []
        return found

    def _is_covered(self, point: Point2, bar: float) -> bool:
        """In every step that it passes."""
        size, edge = self.body.top_at(*point)[0], self.joint.basis.materials.cover + bar / 2 - 0.01
        bare = [axis for axis in (0, 1) if abs(point[axis]) + edge > size[axis] / 2]
        return not bare or (len(bare) == 1 and self._is_at_a_joint(point, bare[0], edge))

    def _is_at_a_joint(self, point: Point2, axis: int, edge: float) -> bool:
        for joint in self.neighbours:
            beyond = (
                np.abs(np.subtract(point, (joint.x, joint.z))) - np.array((joint.length, joint.width)) / 2
            )
            if beyond[axis] <= edge and beyond[1 - axis] <= -edge:
                return True
        return False

    @property
    def complete(self) -> bool:
        return sum(row.number for row, _ in self._placed) == sum(row.number for row in self.joint.rows)

    @property
    def stresses(self) -> tuple[float, float] | None:
        """The compression and tension in the starters that fit, or None if they are too few."""
        joint = self.joint
        if self.complete or not any(joint.stresses):
            return joint.stresses
        if not (joint.stem.is_wall and self._placed):
            return None
        tension = max(joint.wall_tension([row for row, _ in self._placed]), joint.stresses[1])
        return (0.0, tension) if tension < joint.basis.materials.steel.design_strength else None

    @cached_property
    def _placed(self) -> list[tuple[StarterRow, BarSet]]:
        return [(row, bars) for row in self._rows if (bars := self._starter(row))]

    def bars(self) -> Iterator[BarSet]:
        yield from (bars for _, bars in self._placed)
        if self._placed and self.complete and not self.joint.stem.is_wall:
            yield from self._links()

    def _starter(self, row: StarterRow) -> BarSet | None:
        basis, above = self.joint.basis, self.joint.concrete_above
        materials, bender = basis.materials, basis.materials.bender(self.part)
        foot = self._foot(row)
        level = self.mat + row.bar / 2
        if foot is None or self.body.height - level - row.bar / 2 < materials.cover:
            return None
        lapped_from = max(self.joint.carried.base_level + row.level, self.top)
        head = level + round_up(
            lapped_from + lap_length(basis.code, above, materials.steel, row.bar) - level, STARTER_STEP
        )
        x, z = row.first
        points = [
            self._point(x + foot[0], level, z + foot[1]),
            self._point(x, level, z),
            self._point(x, head, z),
        ]
        bar = in_row(
            bender.bent("starter", row.bar, points), row.number, (_fine(row.step[0]), 0.0, _fine(row.step[1]))
        )
        return replace(bar, projects=True)

    def _foot(self, row: StarterRow) -> Point2 | None:
        """Outwards where there is room, and otherwise inwards."""
        shortest = round_up(self.joint.basis.materials.bender().shortest_leg(row.bar))
        wanted = max(shortest, _FOOT[self.joint.stem.is_wall])
        ways = [row.outwards, (-row.outwards[0], -row.outwards[1])]
        lengths = [round_down(min(self._room(row, way), wanted)) for way in ways]
        length, (dx, dz) = max(zip(lengths, ways, strict=True), key=lambda foot: foot[0])
        return (dx * length, dz * length) if length >= shortest else None

    def _room(self, row: StarterRow, way: Point2) -> float:
        edge = self.joint.basis.cover(row.bar) + row.bar / 2
        return min(
            (self.body.size[axis] / 2 - edge - math.copysign(1.0, way[axis]) * point[axis]) / abs(way[axis])
            for point in (row.first, row.at(row.number - 1))
            for axis in (0, 1)
            if abs(way[axis]) > 1e-6
        )

    def _point(self, x: float, y: float, z: float) -> Point3:
        return _fine(x + self.body.size[0] / 2), y, _fine(z)

    def _links(self) -> Iterator[BarSet]:
        """The column's own links hold the starters in place, and tie a pedestal."""
        design = self.joint.carried.design
        links = [bar_set for bar_set in (design.bars if design else ()) if bar_set.role == "link"]
        by_plan = {tuple(point[::2] for point in link.points_mm): link for link in links}
        for layer, link in enumerate(by_plan.values()):
            yield from self._link_row(link, layer * link.diameter_mm, (len(by_plan) - 1) * link.diameter_mm)

    def _link_row(self, link: BarSet, raised: float, stack: float) -> Iterator[BarSet]:
        """It lies `raised` above the lowest of a stack of links, whose highest is `stack` above that."""
        carried, cover = self.joint.carried, self.joint.basis.materials.cover
        plan = [carried.place(x, z) for x, _, z in link.points_mm]
        bend = self.joint.basis.materials.bender().radius(self._rows[0].bar) + self._rows[0].bar
        low, high = self.mat + bend + raised, self.top - cover - link.diameter_mm / 2 - stack + raised
        real = [carried.place(x, z) for x, _, z in link.centre_line().tolist()]
        if low > high or not all(self._is_covered(point, link.diameter_mm) for point in real):
            return
        spacing = min(15 * self._rows[0].bar, *self.joint.stem.size, 300.0)
        start, count, step = spread(low, high, spacing)
        points = tuple(self._point(x, start, z) for x, z in plan)
        yield in_row(replace(link, part=self.part, points_mm=points), count, (0.0, step, 0.0))


def _fine(value: float) -> float:
    """Rounded, so that the noise of turning between members' axes does not give equal footings two marks."""
    return round(value, 2) + 0.0
