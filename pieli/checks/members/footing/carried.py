"""The columns and walls on a footing, with their designs, seen in the footing's axes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from msgspec.structs import replace as changed

from pieli.checks.idealisation.tolerances import LONGEST_WALL_END
from pieli.checks.members.column import SWAY_KEYS
from pieli.checks.members.footing.loading import Stem, gathered
from pieli.checks.members.shared.rows import singles
from pieli.geometry.sections import way_out
from pieli.model.bars import BarSet
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Point2, Run, run_at
from pieli.model.results import Design
from pieli.model.structure import Column, Member, Wall
from pieli.text.messages import say

_AT_THE_BASE = 160.0
"""A bar that starts lower than this in a wall or column starts at its base, whatever the cover."""
_PLATE_MARGIN = 75.0
"""The room that its bolts need."""
_UPRIGHT = ("main", "vertical", "edge")


class StarterRow(NamedTuple):
    """Upright bars of one size that start at the base of a wall or column, from the footing's centre."""

    bar: float
    first: Point2
    step: Point2
    number: int
    outwards: Point2
    """Towards the face that they lie at."""
    level: float
    """Where they start, above the member's base."""
    is_tie: bool = False
    """They hold down the end of a plain wall."""

    def at(self, index: int) -> Point2:
        return self.first[0] + index * self.step[0], self.first[1] + index * self.step[1]


@dataclass(frozen=True, eq=False)
class CarriedMember:
    """One column or wall. Without a `member`, the footing has the member's axes."""

    design: Design | None
    member: Member | None
    footing: Run | None
    centre: Point2
    """Of the footing, in the axes of `footing`."""

    def place(self, x: float, z: float) -> Point2:
        """A point of the member's plan, from the centre of the footing."""
        run = self._run(x)
        if self.footing and run:
            x, _, z = self.footing.to_local(*run.to_world(x, 0.0, z))
        return x - self.centre[0], z - self.centre[1]

    def turn(self, x: float, vector: Point2) -> Point2:
        """A vector of the member's plan at `x`, in the footing's axes."""
        run = self._run(x)
        if not (self.footing and run):
            return vector
        (ux, uy), (vx, vy) = run.direction, self.footing.direction
        dx, dz = uy * vx - ux * vy, ux * vx + uy * vy
        return vector[0] * dz + vector[1] * dx, vector[1] * dz - vector[0] * dx

    def _run(self, x: float) -> Run | None:
        if isinstance(self.member, Wall):
            return run_at(self.member.runs, x)
        return self.member.run if isinstance(self.member, Column) else None

    @property
    def base_level(self) -> float:
        """Above the footing's underside; zero where that is not known."""
        return self.member.bottom - self.footing.origin_mm[2] if self.member and self.footing else 0.0

    def described(self, stem: Stem, footing_loads: Sequence[FootingLoad]) -> Stem:
        """A stem of this member, with what the member tells of it. The loads are all that the footing has."""
        wall = self.member
        if not isinstance(wall, Wall):
            return replace(stem, sway=self.sway)
        here = sum(max(load.length, load.width) for load in footing_loads if load.key == stem.key)
        is_end = self.footing is not None and here < wall.length / 2 and max(stem.size) < LONGEST_WALL_END
        return replace(stem, height=wall.top - wall.bottom, is_end=is_end)

    @property
    def sway(self) -> tuple[Point2, ...]:
        forces = self.design.parts[0].design_forces if self.design and self.design.parts else {}
        if SWAY_KEYS[0] not in forces:
            return ()
        return self.turn(0.0, (forces[SWAY_KEYS[0]], 0.0)), self.turn(0.0, (0.0, forces[SWAY_KEYS[1]]))

    @cached_property
    def lowest_bars(self) -> list[BarSet]:
        """A precast member has none that reach the footing: it stands on a connection of its own."""
        design = self.design
        if design is None or design.specification is None or design.specification.precast:
            return []
        return [bar_set for bar_set in design.bars if bar_set.role in _UPRIGHT and _starts_at_base(bar_set)]

    @cached_property
    def wall_rows(self) -> list[StarterRow]:
        return list(self.rows(None))

    def rows(self, middle: float | None) -> Iterator[StarterRow]:
        """`middle` is the x of a column's centre; a wall has none."""
        linked = (
            {bar_set.part for bar_set in self.design.bars if bar_set.role == "link"} if self.design else ()
        )
        # A wall's pair of end bars has one at each face, and each has its own way out.
        sets = (singles(row) if middle is None and row.step_mm[2] else [row] for row in self.lowest_bars)
        for bar_set in chain.from_iterable(sets):
            (x, y, z), (dx, _, dz) = bar_set.points_mm[0], bar_set.step_mm
            if isinstance(self.member, Column) and self.member.section:
                along = (bar_set.count - 1) / 2
                outwards = way_out(self.member.section, (x + along * dx, z + along * dz))
            elif middle is None or dx:
                outwards = 0.0, math.copysign(1.0, z)
            elif dz:
                outwards = math.copysign(1.0, x - middle), 0.0
            else:
                radius = math.hypot(x - middle, z) or 1.0
                outwards = (x - middle) / radius, z / radius
            yield StarterRow(
                bar_set.diameter_mm,
                self.place(x, z),
                self.turn(x, (dx, dz)),
                bar_set.count,
                self.turn(x, outwards),
                y,
                bar_set.role == "main" and bar_set.part not in linked,
            )


def _starts_at_base(bars: BarSet) -> bool:
    (x0, y0, z0), (x1, y1, z1) = bars.points_mm[:2]
    return y0 < _AT_THE_BASE and math.hypot(x1 - x0, z1 - z0) < 1 and y1 > y0 and abs(bars.step_mm[1]) < 0.01


def _is_steel(member: Member | None) -> bool:
    return isinstance(member, Column) and member.material.family == "steel"


def _on_base_plate(load: FootingLoad) -> FootingLoad:
    return changed(
        load, length=load.length + 2 * _PLATE_MARGIN, width=load.width + 2 * _PLATE_MARGIN, outline=()
    )


def base_plates(footing_loads: Sequence[FootingLoad], members: Mapping[str, Member]) -> Iterator[str]:
    """The assumption, where a steel column stands on the footing."""
    if any(_is_steel(members.get(load.key)) for load in footing_loads):
        yield say(
            "A steel column has a base plate that reaches at least {margin:g} mm past it.",
            margin=_PLATE_MARGIN,
        )


def centred_on(
    centre: Point2,
    footing_loads: Sequence[FootingLoad],
    designs: Mapping[str, Design],
    members: Mapping[str, Member],
    footing: Run | None,
) -> tuple[list[Stem], dict[str, CarriedMember]]:
    """What stands on a footing whose centre is at `centre` in the axes of the loads."""
    carried = {
        load.key: CarriedMember(designs.get(load.key), members.get(load.key), footing, centre)
        for load in footing_loads
    }
    moved = [changed(load, x=load.x - centre[0], z=load.z - centre[1]) for load in footing_loads]
    moved = [_on_base_plate(load) if _is_steel(members.get(load.key)) else load for load in moved]
    return [carried[stem.key].described(stem, moved) for stem in gathered(moved)], carried
