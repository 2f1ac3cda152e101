"""A wall that is raised from lying flat: its loops lift its top edge, and it turns about its foot."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pieli.checks.members.precast.panel import Panel
from pieli.checks.members.precast.young import Verified, YoungUnit, on_supports, shares_of
from pieli.model.actions import Array
from pieli.model.geometry import Point2
from pieli.text.messages import say

TABLE_SLOPE_DEG = 80.0


class _Strips(NamedTuple):
    """The sections of one direction."""

    moments: Array
    moduli: Array
    by_bars: Array
    places: Sequence[Point2]


class LyingWall:
    """It spans from its foot to its top edge, and the upper half of it spans between the loops."""

    def __init__(self, panel: Panel, young: YoungUnit, loops: Sequence[float]) -> None:
        self.panel, self.young, self._loops = panel, young, loops
        choices = young.choices
        self._top = min(panel.chords[panel.column_at(x)][-1].top for x in loops)
        self._upper = np.where(panel.y > (panel.y_edges[0] + self._top) / 2, panel.thickness, 0.0).astype(
            np.float64
        )
        self._resistances = (
            self._by_bars(1, panel.thickness.T.astype(np.float64)),
            self._by_bars(0, self._upper),
        )
        self._stuck = panel.weight + panel.area * choices.adhesion_kPa / 1000
        self._swung = panel.weight * choices.dynamic_factor

    @property
    def top_force(self) -> float:
        """The most that the loops take together."""
        return max(float(self._on_top(loads).sum()) for loads in (self._stuck, self._swung))

    @property
    def cracks(self) -> bool:
        """Whether it would, if its loops raised it from flat."""
        strips = (strips for loads in (self._stuck, self._swung) for strips in self._strips(loads))
        return any((one.moments > self.young.cracking_stress * one.moduli + 1).any() for one in strips)

    def verify(self, on_table: bool) -> list[Verified]:
        """A tilting table carries it nearly upright, and it comes off the mould with the mould behind it."""
        if not on_table:
            return [
                self._verified("demoulding", self._stuck, False),
                self._verified("tilting", self._swung, False),
            ]
        share = math.cos(math.radians(TABLE_SLOPE_DEG))
        return [
            self._verified("demoulding", self._stuck * share, True),
            self._verified("tilting", self._swung * share, True),
        ]

    def _on_top(self, loads: Array) -> Array:
        """What each column puts on the top edge."""
        return np.asarray(
            loads @ (self.panel.y - self.panel.y_edges[0]) / (self._top - self.panel.y_edges[0])
        )

    def _strips(self, loads: Array) -> tuple[_Strips, _Strips]:
        panel, on_top = self.panel, self._on_top(loads)
        total, foot = float(on_top.sum()), float(panel.y_edges[0])
        _, up = on_supports(
            panel.y_edges, loads.sum(axis=0), (foot, self._top), (float(loads.sum()) - total, total)
        )
        shares = shares_of(self._loops, float(on_top @ panel.x) / total)
        if len(shares) != 2:
            on_top = panel.weight.sum(axis=1) * total / panel.wall.weight
        _, along = on_supports(panel.x_edges, on_top, self._loops, [share * total for share in shares])
        middles = panel.x[panel.thickness.argmax(axis=0)]
        is_high = self._upper.any(axis=1)
        return (
            _Strips(
                np.abs(up).max(axis=1),
                np.diff(panel.x_edges) @ panel.thickness**2 / 6,
                self._resistances[0],
                list(zip(middles.tolist(), panel.y.tolist(), strict=True)),
            ),
            _Strips(
                np.abs(along).max(axis=1),
                np.where(
                    is_high,
                    self._upper**2 @ np.diff(panel.y_edges),
                    panel.thickness**2 @ np.diff(panel.y_edges),
                )
                / 6,
                self._resistances[1],
                [(x, self._top - 1) for x in panel.x.tolist()],
            ),
        )

    def _by_bars(self, axis: int, thickness: Array) -> Array:
        """In each strip across x or y, whichever face is in tension. `thickness` is by strip and by cell."""
        panel, full = self.panel, self.panel.wall.thickness
        bars = self.young.crossing(axis, panel.y if axis else panel.x)
        edges = panel.x_edges if axis else panel.y_edges
        cells = np.clip(np.searchsorted(edges, bars.places[:, 1 - axis]) - 1, 0, len(edges) - 2)
        resistances, across = [], bars.places[:, 1 - axis]
        within = (edges[0] < across) & (across < edges[-1])
        for forces, solid in zip(bars.forces * within, thickness, strict=True):
            width, own = float(np.diff(edges) @ (solid > 0)), forces * (solid[cells] > 0)
            lost = full - solid[cells]
            depths = (full / 2 + sign * bars.places[:, 2] for sign in (-1, 1))
            resistances.append(
                min(self.young.bars_resist(own * (1 - lost / full), d, full, width) for d in depths)
            )
        return np.array(resistances)

    def _verified(self, id: str, loads: Array, on_table: bool) -> Verified:
        young, worst = self.young, []
        for strips in self._strips(loads):
            resistances = np.maximum(strips.moduli * young.plain_strength, strips.by_bars)
            usages = strips.moments / np.maximum(resistances, 1.0) * (strips.moduli > 0)
            worst.append((float(usages.max()), int(usages.argmax()), strips))
        _, i, strips = max(worst, key=lambda found: found[0])
        work = young.working(self.panel.wall.weight)
        if id == "demoulding":
            work("q", young.choices.adhesion_kPa / 1000, "kPa")
        else:
            work("ψ_dyn", young.choices.dynamic_factor)
        if on_table:
            work.note(say("A tilting table has raised it to {slope:g}°.", slope=TABLE_SLOPE_DEG))
        is_upwards = strips is worst[0][2]
        work.note(
            say("It spans from its foot to its top.")
            if is_upwards
            else say("Its upper half spans between the loops.")
        )
        values = (float(array[i]) for array in strips[:3])
        return Verified(young.bending_check(id, work, *values), strips.places[i])
