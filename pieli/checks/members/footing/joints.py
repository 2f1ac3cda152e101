"""Where a column or wall meets the footing: what its starters must anchor, and the concrete under it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import (
    AnchoredBar,
    Buckling,
    ColumnLoads,
    ColumnSection,
    Concrete,
    LoadedArea,
    Working,
    bar_area,
    column_utilisations,
)
from pieli.checks.idealisation.contacts.column import axis_of
from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.carried import CarriedMember, StarterRow
from pieli.checks.members.footing.loading import FootingBody, Stem, swaying
from pieli.checks.members.footing.wall_starters import starter_tension
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.geometry import Point2
from pieli.model.structure import Column
from pieli.text.messages import say

OVERHANGS = say("Part of the wall or column stands off the footing.")

_MOSTLY = 0.9
_SHARES = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_SHORT = Buckling((1.0, 1.0), 1.0, 0.0)
"""The joint is one section. What an unbraced column's second order adds there comes with its forces."""


@dataclass(frozen=True, eq=False)
class StemJoint:
    """Where one column, or one stretch of wall, meets the footing."""

    basis: FootingBasis
    stem: Stem
    carried: CarriedMember

    @cached_property
    def _column(self) -> tuple[float, float]:
        member = self.carried.member
        return (member.width, member.depth) if isinstance(member, Column) else self.stem.size

    @cached_property
    def rows(self) -> list[StarterRow]:
        """The bars above that need a starter here. Of a wall, those that stand on this stretch."""
        if not self.stem.is_wall:
            return list(self.carried.rows(self._column[0] / 2))
        (x, z), (length, width), found = self.stem.centre, self.stem.size, []
        for row in self.carried.wall_rows:
            points = map(row.at, range(row.number))
            on = [i for i, (u, v) in enumerate(points) if abs(u - x) < length / 2 and abs(v - z) < width / 2]
            found += [row._replace(first=row.at(on[0]), number=len(on))] if on else []
        return found

    @property
    def concrete_above(self) -> Concrete:
        above = self.carried.design and self.carried.design.specification
        return (
            self.basis.code.concrete.map_concrete(above.concrete)[0]
            if above
            else self.basis.materials.concrete
        )

    @property
    def area(self) -> float:
        return sum(row.number * bar_area(row.bar) for row in self.rows)

    @cached_property
    def stresses(self) -> tuple[float, float]:
        """The compression and the tension that the starters must anchor. Concrete carries what it can."""
        strength = self.basis.materials.steel.design_strength
        if not self.rows:
            return 0.0, 0.0
        if self.stem.is_wall:
            return 0.0, min(self.wall_tension(self.rows), strength)
        loads, section = self._column_loads(), self._section()
        share = self._least_share(section, loads)
        kern = np.array(self._column)[:, None] / (12 if section.outline else 8 if section.round else 6)
        opens = ((np.abs(loads.top) / kern).sum(axis=0) > loads.axial).any()
        crushes = loads.axial.max() > 0.4 * section.concrete_area * section.concrete.design_strength
        return share * strength * (crushes or not opens), share * strength * bool(opens)

    def wall_tension(self, rows: Sequence[StarterRow]) -> float:
        """The stress in these starters of a wall, if they were all that it had."""
        basis = self.basis
        concrete = min(self.concrete_above, basis.materials.concrete, key=lambda concrete: concrete.strength)
        return starter_tension(
            self.stem, rows, basis.ultimate.factors, basis.code, concrete, basis.materials.steel
        )

    def _least_share(self, section: ColumnSection, loads: ColumnLoads) -> float:
        """Of the bars' strength, for the joint to hold. Loads that a share carries are not tried again."""
        axial, moments = loads.axial, loads.top
        for share in _SHARES:
            bars = tuple((x, z, area * max(share, 1e-6)) for x, z, area in section.bars)
            left = ColumnLoads(axial, moments, moments, np.zeros_like(moments))
            holds = column_utilisations(self.basis.code, replace(section, bars=bars), _SHORT, left) <= 1
            if holds.all():
                return share
            axial, moments = axial[~holds], moments[:, ~holds]
        return 1.0

    def _section(self) -> ColumnSection:
        """The joint as a section in the column's axes, with the starters one diameter inside its bars."""
        (width, depth), bars = self._column, []
        for bar_set in self.carried.lowest_bars:
            for x, _, z in (bar_set.offsets() + bar_set.points_mm[0]).tolist():
                inside = max(1 - bar_set.diameter_mm / max(abs(x - width / 2), abs(z), 1.0), 0.0)
                bars.append(
                    (round((x - width / 2) * inside, 1), round(z * inside, 1), bar_area(bar_set.diameter_mm))
                )
        materials, member = (self.concrete_above, self.basis.materials.steel), self.carried.member
        if isinstance(member, Column) and member.section:
            # One section does not buckle, so any axes through the point that its load is at will do.
            x_0, z_0 = axis_of(member)
            moved = tuple((x + width / 2 - x_0, z - z_0, area) for x, z, area in bars)
            outline = tuple((x - x_0, z - z_0) for x, z in member.section)
            return ColumnSection(*materials, width, depth, moved, outline=outline)
        return ColumnSection(*materials, width, depth, tuple(bars), self.stem.footing_loads[0].round)

    def _column_loads(self) -> ColumnLoads:
        forces = (swaying([self.stem]).sum(axis=2) @ self.basis.ultimate.factors.T).reshape(6, -1)
        axes = np.array([self.carried.turn(0.0, (1.0, 0.0)), self.carried.turn(0.0, (0.0, 1.0))])
        moments = axes @ forces[1:3]
        return ColumnLoads(forces[0], moments, moments, np.zeros_like(moments))

    @cached_property
    def _places(self) -> Array:
        return np.array([row.at(i) for row in self.rows for i in range(row.number)])

    @cached_property
    def _least_spacing(self) -> float:
        """Between the centres of two starters. A lone one has the whole footing."""
        distances = np.linalg.norm(self._places[:, None] - self._places, axis=2)
        return float(np.where(np.eye(len(distances)), 1e4, distances).min())

    def anchored(self, body: FootingBody, bar: float, stress: float, compression: bool) -> AnchoredBar:
        materials, top = self.basis.materials, np.array(body.top_at(*self.stem.centre)[0])
        # A starter lies one diameter from the bar that it laps with.
        to_side = float((top / 2 - np.abs(self._places)).min()) - 1.5 * bar
        return AnchoredBar(
            materials.concrete,
            materials.steel,
            bar,
            stress=stress,
            cover=max(to_side, materials.cover),
            clear_spacing=max(self._least_spacing - bar, 1.0),
            compression=compression,
            end="straight" if compression else "bend",
        )

    def depth_checks(
        self, body: FootingBody, mat: float, stresses: tuple[float, float] | None = None
    ) -> Iterator[Check]:
        """`mat` is the level of the top of the bottom bars, and `stresses` replace the joint's own.

        A bend does not help a bar in compression. In tension it counts with five diameters beyond it,
        since more would need a wider mandrel.
        """
        room = body.top_at(*self.stem.centre)[1] - mat
        for stress, compression in zip(stresses or self.stresses, (True, False), strict=True):
            if stress:
                bar = max(row.bar for row in self.rows)
                work, radius = Working(), self.basis.materials.bender().radius(bar)
                work.note(say("The starters anchor what the concrete of the joint cannot carry."))
                needed = self.basis.code.concrete.anchorage(
                    self.anchored(body, bar, stress, compression), work
                ).design
                there = room + (0.0 if compression else (math.pi / 2 - 1) * radius + 4.5 * bar)
                yield work.check("starter_anchorage", needed, max(there, 0.0), "mm", detailing=True)


def local_compression(
    basis: FootingBasis, body: FootingBody, joints: Sequence[StemJoint]
) -> tuple[list[Check], bool]:
    """The check under the load that presses hardest for its resistance, and whether that load overhangs.

    There is no check under a steel member, whose base plate is not known.
    """
    found = []
    for joint in joints:
        member, stem = joint.carried.member, joint.stem
        if member is not None and member.material.family == "steel":
            continue
        axial: Array = (stem.by_load[0] * basis.without_peaks(stem.is_end)).dot(basis.ultimate.factors.T)
        areas = np.array([[max(load.length * load.width, 1.0)] for load in stem.footing_loads])
        index, combination = divmod(int((axial / areas).argmax()), axial.shape[1])
        load, work = stem.footing_loads[index], Working()
        size = stem.bending_size if load.round else (load.length, load.width)
        force = work("N_Ed", float(axial[index, combination]), "kN")
        compression = 0.0 if stem.is_wall else joint.stresses[0]
        if compression:
            a_s = work("A_s", joint.area, "mm²")
            sigma_s = work("σ_s", min(compression, 400.0), "MPa")
            force = work("F_Ed", force - a_s * sigma_s, "kN", "N_Ed − A_s·σ_s")
        area = _loaded_area(basis, body, (load.x, load.z), size, stem)
        overhangs = area.loaded[0] * area.loaded[1] < _MOSTLY * size[0] * size[1]
        if overhangs:
            work.note(OVERHANGS)
        resistance = basis.code.concrete.bearing_resistance(area, work)
        name = basis.ultimate.names[combination]
        found.append((work.check("local_compression", max(force, 0.0), resistance, "kN", name), overhangs))
    if not found:
        return [], False
    worst, overhangs = max(reversed(found), key=lambda pair: pair[0].utilisation)
    return [worst], overhangs


def _loaded_area(
    basis: FootingBasis, body: FootingBody, centre: Point2, size: Point2, stem: Stem
) -> LoadedArea:
    """The part of a load that lies on the footing, and the area it spreads to. None spreads along a wall."""
    top, level = body.top_at(*centre)
    loaded, spread = [], []
    for axis in (0, 1):
        low, high = (
            max(centre[axis] - size[axis] / 2, -top[axis] / 2),
            min(centre[axis] + size[axis] / 2, top[axis] / 2),
        )
        loaded.append(max(high - low, 1.0))
        along_wall = stem.is_wall and axis == stem.is_cross_wall
        spread.append(loaded[-1] if along_wall else max(top[axis] - abs(low + high), loaded[-1]))
    return LoadedArea(basis.materials.concrete, (loaded[0], loaded[1]), (spread[0], spread[1]), level)
