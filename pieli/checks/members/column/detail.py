"""The real bars of a column, in its own axes: x from its left face, y up, z from its middle."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from msgspec.structs import replace

from pieli.checks.codes import AnchoredBar
from pieli.checks.members.column.cage import ColumnCage
from pieli.checks.members.column.choose import ColumnChoice, ColumnTask
from pieli.checks.members.column.geometry import PART
from pieli.checks.members.shared import Bender, in_row, round_up, spaces_in
from pieli.model.bars import BarSet
from pieli.model.forces import Lift
from pieli.model.geometry import Point2, Point3

_CRANK = 10
"""A bar steps in by one diameter over this many, to pass inside the bar that it laps."""


def detail(task: ColumnTask, choice: ColumnChoice) -> tuple[BarSet, ...]:
    """The main bars, links and cross ties. A column that is too small to hold them gets none."""
    layout = layout_of(task, choice)
    return layout.bars() if layout.fits else ()


def layout_of(task: ColumnTask, choice: ColumnChoice) -> "ColumnLayout":
    loads, height, materials = task.loads, round(task.member.height, 1), choice.cage.shaft.materials
    precast = materials.specification.precast
    return ColumnLayout(
        choice=choice,
        bender=materials.bender(PART),
        height=height,
        lifts=loads.lifts,
        stock=task.settings.bars.stock_length_mm,
        precast=precast,
        next_base=height + loads.gap_above if loads.continues_above and not precast else None,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class ColumnLayout:
    """The chosen cage set out up the column's height: its laps, and its zones of closer links."""

    choice: ColumnChoice
    bender: Bender
    height: float
    lifts: Sequence[Lift]
    stock: float
    precast: bool
    next_base: float | None
    """The level where the column that carries on from this one starts."""

    @property
    def cage(self) -> ColumnCage:
        return self.choice.cage

    @property
    def fits(self) -> bool:
        cage, shaft = self.cage, self.cage.shaft
        return (
            cage.least_side <= min(shaft.width, shaft.depth) and self.height > 2 * cage.cover + 3 * cage.link
        )

    @cached_property
    def laps(self) -> list[float]:
        """The levels where new bars start: at each floor that leaves room, and where stock lengths end."""
        lap, top = self.cage.lap, self.next_base or self.height - self.cage.cover
        room = lap + (_CRANK + 5) * self.cage.bar
        levels = [self.cage.cover]
        for floor in [] if self.precast else [lift.y0 for lift in self.lifts[1:]]:
            if floor - levels[-1] >= room and top - floor >= room:
                levels.append(floor)
        longest = max(self.stock - lap - self.cage.cover - self.cage.bar, room)
        starts = []
        for start, end in pairwise([*levels, top]):
            pieces = max(spaces_in(end - start, longest), 1)
            starts += [start + i * (end - start) / pieces for i in range(pieces)]
        return starts

    @property
    def is_lapped(self) -> bool:
        return not self.precast or len(self.laps) > 1

    def bars(self) -> tuple[BarSet, ...]:
        return *self._main_bars(), *self._links()

    def _main_bars(self) -> Iterator[BarSet]:
        bar, lap = self.cage.bar, self.cage.lap
        # The next column's bars start one cover above its base.
        last = None if self.next_base is None else self.next_base + self.cage.cover
        for start, upper in zip(self.laps, [*self.laps[1:], last], strict=True):
            for (x, z), (dx, dz), count, step in self._rows():
                if upper is None:
                    points = [(x, start, z), (x, self.height - self.cage.cover, z)]
                else:
                    inside = x + dx * bar, z + dz * bar
                    crank = [(x, upper - _CRANK * bar, z), (inside[0], upper, inside[1])]
                    points = [(x, start, z), *crank, (inside[0], upper + lap, inside[1])]
                    points = points if upper - start > 2 * _CRANK * bar else [points[0], (x, upper + lap, z)]
                row = in_row(self.bender.bent("main", bar, points), count, step)
                yield replace(row, projects=upper is not None and upper == last)

    def _rows(self) -> Iterator[tuple[Point2, Point2, int, Point3]]:
        """The first bar of each row in plan, the way into the column from it, the count and the step."""
        cage, middle = self.cage, self.cage.shaft.width / 2
        if cage.shaft.round:
            for x, z, _ in cage.section.bars:
                radius = math.hypot(x, z)
                yield (middle + x, z), (-x / radius, -z / radius), 1, (0.0, 0.0, 0.0)
            return
        (width, depth), (along_x, along_z), (step_x, step_z) = cage.core, cage.rows, cage.spacings
        for side in (-1.0, 1.0):
            yield (middle - width / 2, side * depth / 2), (0.0, -side), along_x, (step_x, 0.0, 0.0)
        for side in (-1.0, 1.0) if along_z > 2 else ():
            yield (
                (middle + side * width / 2, step_z - depth / 2),
                (-side, 0.0),
                along_z - 2,
                (0.0, 0.0, step_z),
            )

    def _links(self) -> Iterator[BarSet]:
        rows = list(self._link_rows())
        if len(rows) > 1 and math.isclose(rows[-2][0] + rows[-2][1] * rows[-2][2], rows[-1][0]):
            rows[-2:] = [(rows[-2][0], rows[-2][1] + 1, rows[-2][2])]
        for y, count, step in rows:
            for link in self._link_set(y):
                yield in_row(link, count, (0.0, step, 0.0))

    def _link_rows(self) -> Iterator[tuple[float, int, float]]:
        """Level, count and step of each row. The last link takes up what the round steps leave."""
        link, zones = self.cage.link, list(self._close_zones())
        y, last = self.cage.cover + link / 2, self.height - self.cage.cover - 2.5 * link
        levels = []
        while y < last - 4 * link:
            near = (step for start, end, step in zones if start < y + self.choice.spacing and y < end)
            levels.append((y, min(near, default=self.choice.spacing)))
            y += levels[-1][1]
        for step, row in groupby(levels, key=lambda level: level[1]):
            first, *rest = row
            yield first[0], 1 + len(rest), step
        yield min(y, last), 1, 0.0

    def _close_zones(self) -> Iterator[tuple[float, float, float]]:
        side = max(self.cage.shaft.width, self.cage.shaft.depth)
        for lift in self.lifts:
            yield lift.y0, lift.y0 + side, self.choice.end_spacing
            yield min(lift.y0 + lift.clear_height, lift.y1) - side, lift.y1, self.choice.end_spacing
        for level in self.laps[self.precast :]:
            yield level - _CRANK * self.cage.bar, level + self.cage.lap, self.choice.lap_spacing

    def _link_set(self, y: float) -> Iterator[BarSet]:
        """The link at one level, and the cross ties that lie on it."""
        cage, bender, link = self.cage, self.bender, self.cage.link
        shaft, edge = cage.shaft, cage.cover + cage.link / 2
        if shaft.round:
            materials = shaft.materials
            lap = round_up(
                materials.code.concrete.lap(AnchoredBar(materials.concrete, materials.steel, link)).length
            )
            ring = bender.ring(link, y, shaft.width / 2 - edge, lap)
            yield replace(ring, points_mm=tuple((x + shaft.width / 2, y, z) for x, y, z in ring.points_mm))
            return
        x0, z0 = edge, edge - shaft.depth / 2
        x1, z1 = shaft.width - edge, shaft.depth / 2 - edge
        yield bender.link(link, "xz", y, (x0, z0), (x1, z1))
        beside, reach = (cage.bar + link) / 2, self.choice.rules.max_unheld_distance.value
        # Each tie runs so that its hooks turn round the bar towards the middle of the column.
        for i in cage.tied(0, reach):
            x = cage.inset + i * cage.spacings[0]
            ends = (
                ((x + beside, z0), (x + beside, z1))
                if x > shaft.width / 2
                else ((x - beside, z1), (x - beside, z0))
            )
            yield bender.cross_tie(link, "xz", y + link, *ends)
        for i in cage.tied(1, reach):
            z = i * cage.spacings[1] - cage.core[1] / 2
            ends = ((x1, z + beside), (x0, z + beside)) if z > 0 else ((x0, z - beside), (x1, z - beside))
            yield bender.cross_tie(link, "xz", y + 2 * link, *ends)
