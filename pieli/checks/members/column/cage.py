"""The bars and links of a column's section, and where they lie."""

import math
from dataclasses import dataclass
from functools import cached_property

from pieli.checks.codes import (
    AnchoredBar,
    ColumnSection,
    Concrete,
    DesignCode,
    Steel,
    bar_area,
    rectangle_bars,
    ring_bars,
)
from pieli.checks.members.shared import Materials, round_up

LAP_ENDS = 2 / 3


def lap_length(code: DesignCode, concrete: Concrete, steel: Steel, bar: float) -> float:
    """For bars at yield in tension, all lapped at one level: it holds whatever the column's forces."""
    return round_up(code.concrete.lap(AnchoredBar(concrete, steel, bar)).length)


@dataclass(frozen=True)
class Shaft:
    """The concrete of a column."""

    materials: Materials
    width: float
    depth: float
    round: bool


@dataclass(frozen=True)
class ColumnCage:
    """The same bars run the whole height. A rectangle has an even number of them, at least four."""

    shaft: Shaft
    bar: float
    count: int
    link: float

    @property
    def area(self) -> float:
        return self.count * bar_area(self.bar)

    @cached_property
    def cover(self) -> float:
        """To the links. It grows where thick bars need more, unless the engineer has set it."""
        materials = self.shaft.materials
        if materials.choices.cover_mm:
            return materials.cover
        needed = max(
            materials.least_cover(self.bar).value - self.link, materials.least_cover(self.link).value
        )
        return max(materials.cover, round_up(needed, 5))

    @cached_property
    def inset(self) -> float:
        """From the face to the bars' centres. A bar thinner than the link's mandrel sits further in."""
        loose = 0.0 if self.shaft.round else max(self.shaft.materials.mandrel(self.link) - self.bar, 0.0) / 2
        return self.cover + self.link + self.bar / 2 + math.ceil(loose * (1 - math.sqrt(0.5)))

    @property
    def core(self) -> tuple[float, float]:
        """Between the centres of the outer bars, along x and z."""
        return max(self.shaft.width - 2 * self.inset, 1.0), max(self.shaft.depth - 2 * self.inset, 1.0)

    @cached_property
    def rows(self) -> tuple[int, int]:
        """The bars along each side of a rectangle, corners included. Each pair goes to the widest gaps."""
        (width, depth), along_x, along_z = self.core, 2, 2
        for _ in range(self.count // 2 - 2):
            if width / (along_x - 1) >= depth / (along_z - 1) - 1e-6:
                along_x += 1
            else:
                along_z += 1
        return along_x, along_z

    @property
    def spacings(self) -> tuple[float, float]:
        if self.shaft.round:
            chord = self.core[0] * math.sin(math.pi / self.count)
            return chord, chord
        return self.core[0] / (self.rows[0] - 1), self.core[1] / (self.rows[1] - 1)

    @property
    def clear_gap(self) -> float:
        """The least between bars at a lap, where each has its partner one diameter further in."""
        if self.shaft.round:
            return (self.core[0] - 2 * self.bar) * math.sin(math.pi / self.count) - self.bar
        (along_x, along_z), (width, depth), sides = self.spacings, self.core, self.rows[1] > 2
        gaps = [along_x - self.bar, along_z - 2 * self.bar, depth - 3 * self.bar]
        return min([*gaps, width - 3 * self.bar] if sides else gaps)

    @cached_property
    def section(self) -> ColumnSection:
        shaft = self.shaft
        inset = min(self.inset, min(shaft.width, shaft.depth) / 2 - 0.5)
        bars = (
            ring_bars(shaft.width, inset, self.bar, self.count)
            if shaft.round
            else rectangle_bars(shaft.width, shaft.depth, inset, self.bar, *self.rows)
        )
        materials = shaft.materials
        return ColumnSection(materials.concrete, materials.steel, shaft.width, shaft.depth, bars, shaft.round)

    @property
    def least_side(self) -> float:
        """Of a column that these links can be bent to fit."""
        bender = self.shaft.materials.bender()
        link = 2 * bender.radius(self.link) if self.shaft.round else bender.narrowest_link(self.link)
        return link + self.link + 2 * self.cover

    @property
    def lap(self) -> float:
        materials = self.shaft.materials
        return lap_length(materials.code, materials.concrete, materials.steel, self.bar)

    @property
    def lap_links(self) -> float:
        """The area of links that a lap needs in its outer thirds."""
        materials = self.shaft.materials
        return materials.code.concrete.lap(
            AnchoredBar(materials.concrete, materials.steel, self.bar)
        ).transverse_area

    @property
    def lap_link_spacing(self) -> float:
        """The widest that gives that area."""
        return LAP_ENDS * self.lap * bar_area(self.link) / self.lap_links if self.lap_links else math.inf

    def tied(self, axis: int, reach: float) -> list[int]:
        """Which bars along a side need a cross tie, so that none is further than `reach` from a held one."""
        if self.shaft.round or math.isinf(reach):
            return []
        gaps = self.rows[axis] - 1
        stretches = math.ceil(gaps / (2 * math.floor(reach / self.spacings[axis] + 1e-9) + 1))
        return [round(i * gaps / stretches) for i in range(1, stretches)]
