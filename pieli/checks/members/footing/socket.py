"""A smooth socket round one column, EN 1992-1-1 10.9.6.3.

The column presses on it a sixth of its depth from the top. Level links take that force into the side walls,
which are corbels on the base, with upright hairpins at their corners.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from pieli.checks.codes import AnchoredBar, Working, bar_area
from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.ground import combined
from pieli.checks.members.footing.loading import Stem, swaying
from pieli.checks.members.shared import Notation, all_hold, in_row, noted, spread
from pieli.model.actions import Array
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.structure import Footing, FootingBlock
from pieli.text.messages import say

_LEAST_DEPTH = 1.2
"""In sides of the column."""
_CLOSEST = 50.0
_WIDEST = 200.0
_SIZES = (8.0, 16.0)
"""Of the bars that its walls have room for."""
_MOST_HAIRPINS = 4


@dataclass(frozen=True, eq=False)
class Socket:
    basis: FootingBasis
    block: FootingBlock
    wall: float
    column: Stem
    """With its moments at the socket's floor."""
    mat: float
    """The level of the top of the bottom bars."""

    @classmethod
    def of(cls, basis: FootingBasis, footing: Footing, stems: Sequence[Stem], mat: float) -> "Socket | None":
        """Where the footing has one upstand, which is a socket with one column in it and room for bars."""
        if len(footing.upstands) != 1 or not (wall := footing.upstands[0].wall):
            return None
        block, middle = footing.upstands[0].block, footing.length / 2
        on_it = [
            s
            for s in stems
            if block.x0 < s.centre[0] + middle < block.x1 and block.z0 < s.centre[1] < block.z1
        ]
        if len(on_it) != 1 or on_it[0].is_wall:
            return None
        socket = cls(basis, block, wall, on_it[0], mat)
        return socket if socket._sizes and socket.hairpins else None

    @property
    def _depth(self) -> float:
        return self.block.top - self.block.bottom

    @property
    def _sides(self) -> Array:
        return np.array((self.block.x1 - self.block.x0, self.block.z1 - self.block.z0))

    @property
    def _sizes(self) -> list[float]:
        bars = self.basis.settings.bars
        return sorted({size for size in (*bars.link_mm, *bars.main_mm) if _SIZES[0] <= size <= _SIZES[1]})

    @property
    def _cover(self) -> float:
        return self.basis.cover(_SIZES[1])

    @cached_property
    def _thrusts(self) -> Array:
        """Along x and z, by combinations."""
        moments = combined(swaying([self.column]).sum(axis=2)[1:3], self.basis.ultimate.factors)
        return np.asarray(1.5 * np.abs(moments).max(axis=1) / self._depth)

    def _worst(self, work: Working, factors: Array) -> tuple[float, str]:
        """Of the two thrusts, each times its factor."""
        demands = factors @ self._thrusts
        row = int(demands.argmax())
        work.cite("EN 1992-1-1 10.9.6.3")
        work("l", self._depth, "mm")
        for axis, name in enumerate("xz"):
            work(
                f"F_{name}",
                float(self._thrusts[axis, row]),
                "kN",
                say("1.5 times the moment at its floor, over l"),
            )
            work(f"k_{name}", float(factors[axis]))
        return work("E_d", float(demands[row]), "kN", "k_x·F_x + k_z·F_z"), self.basis.ultimate.names[row]

    def _tie(self, factors: Array, area: float, note: str) -> Check:
        work, materials = Working(), self.basis.materials
        force, name = self._worst(work, factors)
        strength = materials.code.concrete.tie_strength(materials.steel, work)
        resistance = work("F_Rd", work("A_s", area, "mm²") * strength, "kN", "A_s·f_yd")
        return noted(work.check("tie", force, resistance, "kN", name), note)

    def _link_checks(self, links: Notation) -> Iterator[Check]:
        """A wall spans the thrust that meets it, and is pulled by half of the other."""
        arms = (self._sides - self.wall) / 2 - np.divide(self.column.size, 4)
        spanning = arms[::-1] / (2 * 0.9 * (self.wall - self._cover - links.diameter / 2))
        for factors in ((spanning[0], 0.5), (0.5, spanning[1])):
            yield self._tie(
                np.array(factors),
                (links.count or 0) * bar_area(links.diameter),
                say("The links of the socket."),
            )

    @cached_property
    def links(self) -> Notation:
        """In its top third: the lightest that hold, or else the most that fit."""
        counts = range(2, max(math.floor((self._depth / 3) / _CLOSEST), 2) + 1)
        options = sorted((Notation(*pair) for pair in product(self._sizes, counts)), key=_area)
        return next((links for links in options if all_hold(self._link_checks(links))), options[-1])

    def _hairpin_checks(self, bars: Notation) -> Iterator[Check]:
        """A corner takes its share of both thrusts."""
        count, materials, work = bars.count or 1, self.basis.materials, Working()
        levers = 0.9 * (self._sides - self.wall / 2 - np.array(((count - 1) * _CLOSEST / 2, 0.0)))
        area = 2 * _area(bars)
        tie = self._tie(
            5 / 6 * self._depth / (2 * levers), area, say("The hairpins at a corner of the socket.")
        )
        stress = min(max(1e3 * tie.demand / area, 1.0), materials.steel.design_strength)
        bar = AnchoredBar(materials.concrete, materials.steel, bars.diameter, stress=stress)
        needed = materials.code.concrete.anchorage(bar, work).design
        yield from (tie, work.check("anchorage", needed, self.block.bottom - self.mat, "mm", detailing=True))

    @cached_property
    def hairpins(self) -> Notation | None:
        """At each corner. None where none can be bent within the wall."""
        room, radius = self.wall - 2 * self._cover - self.links.diameter, self.basis.materials.bender().radius
        sizes = [size for size in self._sizes if room - size >= 2 * radius(size)]
        options = sorted(
            (Notation(*pair) for pair in product(sizes, range(1, _MOST_HAIRPINS + 1))), key=_area
        )
        return next(
            (bars for bars in options if all_hold(self._hairpin_checks(bars))),
            options[-1] if options else None,
        )

    def checks(self) -> Iterator[Check]:
        assert self.hairpins is not None
        yield max(self._link_checks(self.links), key=lambda check: check.utilisation)
        yield from self._hairpin_checks(self.hairpins)
        yield max(map(self._strut, (0, 1)), key=lambda check: check.utilisation)
        work = Working()
        work.cite("EN 1992-1-1 10.9.6.3(1)")
        least = work("l_min", _LEAST_DEPTH * work("h", max(self.column.size), "mm"), "mm", "1.2·h")
        yield work.check("socket_depth", least, self._depth, "mm", detailing=True)

    def _strut(self, axis: int) -> Check:
        """Down a side wall, as wide as a third of the depth. That also bounds the bearing on the column."""
        slope = 5 / 6 * self._depth / (0.9 * (self._sides[axis] - self.wall / 2))
        breadth = min(2 * self.wall / (1 + slope**2), self.column.size[1 - axis])
        work, materials = Working(), self.basis.materials
        force, name = self._worst(work, np.eye(2)[axis])
        stress = work("σ_Ed", force / (work("b", breadth, "mm") * self._depth / 3), "MPa", "3·E_d/(b·l)")
        strength = materials.code.concrete.node_strength(materials.concrete, 1, work)
        return noted(
            work.check("compression", stress, strength, "MPa", name), say("The walls of the socket.")
        )

    @property
    def summary(self) -> str:
        return say(
            "socket: links {links}, hairpins {hairpins} at each corner",
            links=self.links,
            hairpins=self.hairpins,
        )

    def bars(self, part: str) -> Iterator[BarSet]:
        """Below its top third the links go on at a wide spacing."""
        assert self.hairpins is not None
        block, bender, link, bar = (
            self.block,
            self.basis.materials.bender(part),
            self.links.diameter,
            self.hairpins.diameter,
        )
        edge, count = self._cover + link / 2, self.links.count or 2
        corners = (block.x0 + edge, block.z0 + edge), (block.x1 - edge, block.z1 - edge)
        lowest = block.top - edge - (count - 1) * _CLOSEST
        yield in_row(bender.link(link, "xz", lowest, *corners), count, (0.0, _CLOSEST, 0.0))
        start, number, step = spread(block.bottom + _CLOSEST, max(lowest, block.bottom + _CLOSEST), _WIDEST)
        if number > 1:
            yield in_row(bender.link(link, "xz", start, *corners), number - 1, (0.0, step, 0.0))
        outer, inner, top = (
            self._cover + link + bar / 2,
            self.wall - self._cover - bar / 2,
            block.top - self._cover - bar / 2,
        )
        for (x, along), (z, across) in product(
            ((block.x0, 1), (block.x1, -1)), ((block.z0, 1), (block.z1, -1))
        ):
            path = (self.mat, outer), (top, outer), (top, inner), (self.mat, inner)
            points = [(x + along * (outer + bender.radius(link)), y, z + across * inset) for y, inset in path]
            yield in_row(
                bender.bent("vertical", bar, points), self.hairpins.count or 1, (along * _CLOSEST, 0.0, 0.0)
            )


def _area(bars: Notation) -> float:
    return (bars.count or 0) * bar_area(bars.diameter)
