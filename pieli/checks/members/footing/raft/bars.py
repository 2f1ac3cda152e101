"""The real bars of a raft along one axis: two layers, and the U-bars that join them at its edges."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from pieli.checks.codes import Working
from pieli.checks.members.column import lap_length
from pieli.checks.members.footing.fitting import fitted
from pieli.checks.members.footing.geometry import PART
from pieli.checks.members.footing.raft.layers import LayerBars, RaftLayer
from pieli.checks.members.shared import centred, in_row, lapped, round_up
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.geometry import Point3
from pieli.text.messages import say

_POOR_BOND = 0.7
_AT_THE_EDGE = 30.0


@dataclass(frozen=True, eq=False)
class RaftBars:
    """Each pair is the bottom layer and the top one."""

    layers: tuple[RaftLayer, RaftLayer]
    chosen: tuple[LayerBars, LayerBars]

    @property
    def _axis(self) -> int:
        return self.layers[0].axis

    @cached_property
    def _edge(self) -> float:
        """From the edge to the centre of the bars."""
        bar = max(bars.thickest for bars in self.chosen)
        return self.layers[0].analysis.basis.cover(bar) + bar / 2

    @cached_property
    def _inside(self) -> BaseGeometry:
        return self.layers[0].analysis.plate.plan.buffer(-self._edge, join_style="mitre")

    def _level(self, face: int, bar: float) -> float:
        inset = self.layers[face].cover(bar) + bar / 2
        return self.layers[0].analysis.raft.height - inset if face else inset

    def _point(self, along: float, y: float, across: float) -> Point3:
        return (across, y, along) if self._axis else (along, y, across)

    def _lap(self, bar: float, face: int) -> float:
        materials = self.layers[0].analysis.basis.materials
        length = lap_length(materials.code, materials.concrete, materials.steel, bar)
        return round_up(length / (1.0 if self.layers[face].anchored_bar(bar).good_bond else _POOR_BOND), 50)

    def _rows(self, face: int) -> Iterator[tuple[BarSet, bool]]:
        """Before they are lapped, each with whether it is of the mesh."""
        bars, axis, whole = self.chosen[face], self._axis, self._inside.bounds
        first, count = centred(whole[1 - axis], whole[3 - axis], bars.spacing)
        yield from ((row, True) for row in self._row(face, bars.mesh.diameter, whole[axis::2], first, count))
        between = first + bars.spacing / 2
        for bar, bounds in bars.zones:
            low, high = ((edge - between) / bars.spacing for edge in bounds[1 - axis :: 2])
            start, stop = max(math.floor(low + 0.5), 0), min(math.ceil(high - 0.5), count - 2)
            ends = (50.0 * math.floor(bounds[axis] / 50), 50.0 * math.ceil(bounds[axis + 2] / 50))
            rows = self._row(face, bar, ends, between + start * bars.spacing, max(stop - start + 1, 1))
            yield from ((row, False) for row in rows)

    def _row(
        self, face: int, bar: float, ends: tuple[float, ...], first: float, count: int
    ) -> Iterator[BarSet]:
        points = [self._point(end, self._level(face, bar), first) for end in ends]
        one = (
            self.layers[0]
            .analysis.basis.materials.bender(PART)
            .bent("top" if face else "bottom", bar, points)
        )
        row = replace(one, count=count, step_mm=self._point(0.0, 0.0, self.chosen[face].spacing))
        return fitted(row, self._axis, self._inside)

    def bars(self) -> Iterator[BarSet]:
        """The heavier mesh has the U-bars of both. Extra bars that reach an edge have their own."""
        stock = self.layers[0].analysis.basis.settings.bars.stock_length_mm
        heavier = max(
            (0, 1), key=lambda face: self.chosen[face].mesh.diameter ** 2 / self.chosen[face].spacing
        )
        for face in (0, 1):
            for row, is_mesh in self._rows(face):
                yield from lapped(row, stock, self._lap(row.diameter_mm, face))
                yield from self._u_bars(row, face) if face == heavier or not is_mesh else ()

    def _u_size(self, bar: float) -> float:
        """The largest, up to the bar's own, that can be bent within the thickness. Zero if none can."""
        basis = self.layers[0].analysis.basis
        sizes, radius = (bar, *basis.settings.bars.main_mm), basis.materials.bender().radius
        fitting = (size for size in sizes if self._level(1, size) - self._level(0, size) >= 2 * radius(size))
        return max((size for size in fitting if size <= bar), default=0.0)

    def _u_bars(self, row: BarSet, face: int) -> Iterator[BarSet]:
        """They share the centre lines of the bars that they lap with."""
        bar, across, bender = (
            self._u_size(row.diameter_mm),
            2 - 2 * self._axis,
            self.layers[0].analysis.basis.materials.bender(PART),
        )
        for end, other in (row.points_mm, row.points_mm[::-1]) if bar else ():
            if self._inside.boundary.distance(shapely.Point(end[::2])) > _AT_THE_EDGE:
                continue
            at, span = end[2 * self._axis], other[2 * self._axis] - end[2 * self._axis]
            tip = at + math.copysign(min(self._lap(bar, face), abs(span)), span)
            corners = (tip, 0), (at, 0), (at, 1), (tip, 1)
            points = [self._point(along, self._level(level, bar), end[across]) for along, level in corners]
            yield in_row(bender.bent("edge", bar, points), row.count, row.step_mm)

    def anchorage_check(self, face: int) -> Check:
        """In the cell whose bars need most of the length that there is to the edge, and round a U-bar."""
        layer, bars, axis = self.layers[face], self.chosen[face], self._axis
        plate, concrete = layer.analysis.plate, layer.analysis.basis.code.concrete
        # A cell has the greater moment of its two ends, which near an edge is the inner one.
        room = plate.to_edges(axis).min(axis=0) + plate.mesh.sizes[:, axis] / 2 - self._edge
        needed, used = np.zeros((2, len(room)))
        for extra in np.unique(bars.extra).tolist():
            own, bar = bars.extra == extra, max(extra, bars.mesh.diameter)
            used[own] = np.minimum(
                layer.moments[0, own] / concrete.bending_resistance(layer.section(bars.mesh, extra)), 1.0
            )
            needed[own] = layer.anchorage(bar) * used[own]
            room[own] += (self._level(1, bar) - self._level(0, bar) + self._lap(bar, face) / 2) * (
                self._u_size(bar) / bar
            ) ** 2
        cell, work = int((needed / np.maximum(room, 1.0)).argmax()), Working()
        work.note(layer.label(bars.mesh, float(bars.extra[cell])))
        concrete.anchorage(layer.anchored_bar(max(float(bars.extra[cell]), bars.mesh.diameter)), work)
        work("η_M", float(used[cell]), "", say("the share of the bending resistance that is used"))
        work("l_full", float(needed[cell] / (used[cell] or 1.0)), "mm", say("the length for a bar at yield"))
        length = work("l_req", float(needed[cell]), "mm", "l_full·η_M")
        there = work(
            "l_prov", max(float(room[cell]), 1.0), "mm", say("to the edge, and round the U-bar there")
        )
        return work.check("anchorage", length, there, "mm", detailing=True)
