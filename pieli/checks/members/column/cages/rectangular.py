"""The cage of a rectangular column: an even number of bars in one link, with cross ties."""

import math
from collections.abc import Iterator
from functools import cached_property

from pieli.checks.codes import ColumnSection, rectangle_bars
from pieli.checks.codes.members import Axis
from pieli.checks.members.column.cages.cage import HOOKS, BarRow, ColumnCage, Web, tied_bars
from pieli.checks.members.shared import Bender
from pieli.model.bars import BarSet
from pieli.text.messages import say


class RectangularCage(ColumnCage):
    fewest_bars = 4
    sharpest_corner = math.pi / 2

    def objection(self) -> str | None:
        return say("an even number, and at least four") if self.count < 4 or self.count % 2 else None

    @property
    def core(self) -> tuple[float, float]:
        """Between the centres of the outer bars, along x and z."""
        return max(self.shaft.width - 2 * self.inset, 1.0), max(self.shaft.depth - 2 * self.inset, 1.0)

    @cached_property
    def counts(self) -> tuple[int, int]:
        """The bars along each side, corners included. Each pair goes to the widest gaps."""
        (width, depth), along_x, along_z = self.core, 2, 2
        for _ in range(self.count // 2 - 2):
            if width / (along_x - 1) >= depth / (along_z - 1) - 1e-6:
                along_x += 1
            else:
                along_z += 1
        return along_x, along_z

    @property
    def spacings(self) -> tuple[float, float]:
        return self.core[0] / (self.counts[0] - 1), self.core[1] / (self.counts[1] - 1)

    @property
    def widest_spacing(self) -> float:
        return max(self.spacings)

    @property
    def clear_gap(self) -> float:
        (along_x, along_z), (width, depth), sides = self.spacings, self.core, self.counts[1] > 2
        gaps = [along_x - self.bar, along_z - 2 * self.bar, depth - 3 * self.bar]
        return min([*gaps, width - 3 * self.bar] if sides else gaps)

    @cached_property
    def section(self) -> ColumnSection:
        shaft, materials = self.shaft, self.shaft.materials
        inset = min(self.inset, shaft.least_side / 2 - 0.5)
        bars = rectangle_bars(shaft.width, shaft.depth, inset, self.bar, *self.counts)
        return ColumnSection(materials.concrete, materials.steel, shaft.width, shaft.depth, bars)

    def web(self, axis: Axis, reach: float) -> Web:
        sides = self.shaft.width, self.shaft.depth
        section = self._beam(sides[1 - axis], sides[axis], sides[axis] - self.inset, self.counts[1 - axis])
        return Web(section, 2 + len(self._tied(1 - axis, reach)))

    def rows(self) -> Iterator[BarRow]:
        (width, depth), (along_x, along_z), (step_x, step_z) = self.core, self.counts, self.spacings
        middle = self.shaft.width / 2
        for side in (-1.0, 1.0):
            yield BarRow((middle - width / 2, side * depth / 2), (0.0, -side), along_x, (step_x, 0.0, 0.0))
        for side in (-1.0, 1.0) if along_z > 2 else ():
            first = middle + side * width / 2, step_z - depth / 2
            yield BarRow(first, (-side, 0.0), along_z - 2, (0.0, 0.0, step_z))

    def links(self, bender: Bender, y: float, reach: float) -> Iterator[BarSet]:
        shaft, link, edge = self.shaft, self.link, self.link_inset
        x0, z0 = edge, edge - shaft.depth / 2
        x1, z1 = shaft.width - edge, shaft.depth / 2 - edge
        yield bender.link(link, "xz", y, (x0, z0), (x1, z1))
        beside = (self.bar + link) / 2
        # Each tie runs so that its hooks turn round the bar towards the middle of the column.
        for i in self._tied(0, reach):
            x = self.inset + i * self.spacings[0]
            ends = (
                ((x + beside, z0), (x + beside, z1))
                if x > shaft.width / 2
                else ((x - beside, z1), (x - beside, z0))
            )
            yield bender.cross_tie(link, "xz", y + link, *ends)
        for i in self._tied(1, reach):
            z = i * self.spacings[1] - self.core[1] / 2
            ends = ((x1, z + beside), (x0, z + beside)) if z > 0 else ((x0, z - beside), (x1, z - beside))
            yield bender.cross_tie(link, "xz", y + 2 * link, *ends)

    def link_length(self, reach: float) -> float:
        width, depth = self.core
        ties = len(self._tied(0, reach)) * (depth + HOOKS) + len(self._tied(1, reach)) * (width + HOOKS)
        return 2 * (width + depth) + HOOKS + ties

    def _tied(self, axis: int, reach: float) -> list[int]:
        return tied_bars(self.counts[axis] - 1, self.spacings[axis], reach)
