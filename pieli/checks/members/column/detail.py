"""The real bars of a column, in its own axes: x from its left face, y up, z from its middle."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

from msgspec.structs import replace

from pieli.checks.idealisation.tolerances import STARTER_STEP
from pieli.checks.members.column.cages import BarRow, ColumnCage
from pieli.checks.members.column.choose import ColumnChoice
from pieli.checks.members.column.geometry import PART
from pieli.checks.members.column.joints import joints_of
from pieli.checks.members.column.lifts import ColumnTask
from pieli.checks.members.column.starters import stands_in_socket
from pieli.checks.members.shared import Bender, in_row, spaces_in
from pieli.checks.members.shared.shapes import CRANK
from pieli.model.bars import BarSet
from pieli.model.forces import Lift


def detail(task: ColumnTask, choice: ColumnChoice) -> tuple[BarSet, ...]:
    """The main bars, links, cross ties and starters. A column that is too small to hold them gets none."""
    layout = layout_of(task, choice)
    return (*layout.bars(), *joints_of(task, choice).bars) if layout.fits else ()


def layout_of(task: ColumnTask, choice: ColumnChoice) -> "ColumnLayout":
    loads, height, materials = task.loads, round(task.member.height, 1), choice.cage.shaft.materials
    precast = materials.specification.precast
    return ColumnLayout(
        choice=choice,
        bender=materials.bender(PART),
        height=height,
        head_cut=task.member.head_cut,
        lifts=loads.lifts,
        stock=task.settings.bars.stock_length_mm,
        precast=precast,
        in_socket=precast and stands_in_socket(task),
        next_base=height + loads.gap_above if loads.continues_above and not precast else None,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class ColumnLayout:
    """The chosen cage set out up the column's height: its laps, and its zones of closer links."""

    choice: ColumnChoice
    bender: Bender
    height: float
    head_cut: float
    lifts: Sequence[Lift]
    stock: float
    precast: bool
    in_socket: bool
    """No starters lap with its bars."""
    next_base: float | None
    """The level where the column that carries on from this one starts."""

    @property
    def cage(self) -> ColumnCage:
        return self.choice.cage

    @property
    def reach(self) -> float:
        """How far a bar may be from one that a link or tie holds."""
        return self.choice.rules.max_unheld_distance.value

    @property
    def fits(self) -> bool:
        cage = self.cage
        return cage.holds_links(self.reach) and self.height > 2 * cage.cover + cage.link_layers * cage.link

    @cached_property
    def laps(self) -> list[float]:
        """The levels where new bars start: at each floor that leaves room, and where stock lengths end."""
        lap, top = self.cage.lap, self.next_base or self.height - self.cage.cover
        top = max(top, self.choice.head.level) if self.choice.head else top
        room = lap + (CRANK + 5) * self.cage.bar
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
        return not self.in_socket or len(self.laps) > 1

    def bars(self) -> tuple[BarSet, ...]:
        return *self._main_bars(), *self._links()

    def _main_bars(self) -> Iterator[BarSet]:
        # The next column's bars start one cover above its base.
        last = None if self.next_base is None else self.next_base + self.cage.cover
        for start, upper in zip(self.laps, [*self.laps[1:], last], strict=True):
            for number, row in enumerate(self.cage.rows()):
                bar = (
                    self._top_bar(row, start, number)
                    if upper is None
                    else self._lapped_bar(row, start, upper)
                )
                yield in_row(
                    replace(bar, projects=True) if last and upper == last else bar, row.number, row.step
                )

    def _lapped_bar(self, row: BarRow, start: float, upper: float) -> BarSet:
        """It is cranked inside the bar that starts at `upper`, where it has the length for that."""
        (x, z), (dx, dz), bar, end = row.first, row.inwards, self.cage.bar, upper + self.cage.lap
        if upper - start <= 2 * CRANK * bar:
            return self.bender.straight("main", bar, (x, start, z), (x, end, z))
        u, w = x + dx * bar, z + dz * bar
        return self.bender.bent(
            "main", bar, [(x, start, z), (x, upper - CRANK * bar, z), (u, upper, w), (u, end, w)]
        )

    def _top_bar(self, row: BarRow, start: float, number: int) -> BarSet:
        """It ends under the column's top, or is anchored in the floor there."""
        (x, z), bar, head, end = row.first, self.cage.bar, self.choice.head, self.height - self.cage.cover
        if head and head.legs:
            leg = head.legs[number]
            y = head.level_of(leg)
            bent = self.bender.bent("main", bar, [(x, start, z), (x, y, z), (x + leg[0], y, z + leg[1])])
            return replace(bent, mandrel_mm=head.mandrel, projects=True)
        level = max(head.level, end) if head else end
        return replace(self.bender.straight("main", bar, (x, start, z), (x, level, z)), projects=level > end)

    def _links(self) -> Iterator[BarSet]:
        rows = list(self._link_rows())
        if len(rows) > 1 and math.isclose(rows[-2][0] + rows[-2][1] * rows[-2][2], rows[-1][0]):
            rows[-2:] = [(rows[-2][0], rows[-2][1] + 1, rows[-2][2])]
        for y, count, step in rows:
            for link in self.cage.links(self.bender, y, self.reach):
                yield in_row(link, count, (0.0, step, 0.0))

    def _link_rows(self) -> Iterator[tuple[float, int, float]]:
        """Level, count and step of each row. The last link takes up what the round steps leave."""
        link, layers, zones = self.cage.link, self.cage.link_layers, list(self._close_zones())
        y, last = self.cage.cover + link / 2, self.height - self.cage.cover - (layers - 0.5) * link
        levels = []
        while y < last - (layers + 1) * link:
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
            yield min(lift.free_top, self.height - self.head_cut) - side, lift.y1, self.choice.end_spacing
        for level in self.laps[self.in_socket :]:
            top = level + self.cage.lap + STARTER_STEP * (level == self.laps[0])
            yield level - CRANK * self.cage.bar, top, self.choice.lap_spacing
