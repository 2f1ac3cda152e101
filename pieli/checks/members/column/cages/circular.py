"""The cage of a round column: bars on a circle, in rings."""

import math
from collections.abc import Iterator
from functools import cached_property

from msgspec.structs import replace

from pieli.checks.codes import AnchoredBar, ColumnSection, ring_bars
from pieli.checks.codes.members import Axis
from pieli.checks.members.column.cages.cage import HOOKS, RING_EFFICIENCY, BarRow, ColumnCage, Web
from pieli.checks.members.shared import Bender, round_up
from pieli.model.bars import BarSet
from pieli.text.messages import say


class CircularCage(ColumnCage):
    fewest_bars = 6
    sharpest_corner = math.pi

    def objection(self) -> str | None:
        return say("at least four") if self.count < 4 else None

    @property
    def core(self) -> float:
        """The diameter through the bars' centres."""
        return max(self.shaft.width - 2 * self.inset, 1.0)

    @property
    def widest_spacing(self) -> float:
        return self.core * math.sin(math.pi / self.count)

    @property
    def clear_gap(self) -> float:
        return (self.core - 2 * self.bar) * math.sin(math.pi / self.count) - self.bar

    @property
    def narrowest_link(self) -> float:
        return 2 * self.shaft.materials.bender().radius(self.link)

    @cached_property
    def section(self) -> ColumnSection:
        size, materials = self.shaft.width, self.shaft.materials
        bars = ring_bars(size, min(self.inset, size / 2 - 0.5), self.bar, self.count)
        return ColumnSection(materials.concrete, materials.steel, size, size, bars, round=True)

    def web(self, axis: Axis, reach: float) -> Web:
        size = self.shaft.width
        section = self._beam(size * math.pi / 4, size, size / 2 + self.core / math.pi, self.count // 3)
        return Web(section, 2 * RING_EFFICIENCY)

    def rows(self) -> Iterator[BarRow]:
        for x, z, _ in self.section.bars:
            radius = math.hypot(x, z)
            yield BarRow((self.shaft.width / 2 + x, z), (-x / radius, -z / radius))

    def links(self, bender: Bender, y: float, reach: float) -> Iterator[BarSet]:
        materials, middle = self.shaft.materials, self.shaft.width / 2
        lap = materials.code.concrete.lap(AnchoredBar(materials.concrete, materials.steel, self.link))
        ring = bender.ring(self.link, y, middle - self.link_inset, round_up(lap.length))
        yield replace(ring, points_mm=tuple((x + middle, y, z) for x, y, z in ring.points_mm))

    def link_length(self, reach: float) -> float:
        return math.pi * self.core + 2 * HOOKS
