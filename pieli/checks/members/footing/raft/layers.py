"""One of the four layers of a raft: a mesh over all of it, and extra bars where it needs more."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from pieli.checks.codes import AnchoredBar, BeamSection, Working, bar_area
from pieli.checks.members.footing.loading import METRE
from pieli.checks.members.footing.placing import FIXING
from pieli.checks.members.footing.raft.analysis import RaftAnalysis
from pieli.checks.members.shared import Notation, all_hold, noted, round_up
from pieli.model.actions import Array, LimitState
from pieli.model.checks import Check
from pieli.model.geometry import Bounds
from pieli.text.messages import say, sentences

_SPACINGS = (250.0, 200.0, 150.0, 125.0)
_STATES: tuple[LimitState, ...] = ("ultimate", "quasi_permanent", "characteristic")
_NEAR = 1000.0
_EXTRA_COST = 1.3
_ZONE_COST = 6e6
"""Extra bars are dearer to place than a mesh, and each zone of them costs as this many mm³ of steel."""


class Zone(NamedTuple):
    """Extra bars at the spacing of the mesh. The bounds include their anchorage."""

    bar: float
    bounds: Bounds


class LayerBars(NamedTuple):
    mesh: Notation
    zones: tuple[Zone, ...]
    extra: Array
    """The size of the extra bars that count in each cell, or zero."""

    @property
    def spacing(self) -> float:
        return self.mesh.spacing or _SPACINGS[0]

    @property
    def thickest(self) -> float:
        return max(self.mesh.diameter, float(self.extra.max()))

    @property
    def densities(self) -> Array:
        return np.asarray((bar_area(self.mesh.diameter) + np.pi * self.extra**2 / 4) / self.spacing)


@dataclass(frozen=True, eq=False)
class RaftLayer:
    analysis: RaftAnalysis
    kind: int
    """Its row in an envelope."""
    outside: float
    """The thickness of the layer between it and the face."""
    least: Array
    """The area per width that shear asks for in each cell."""

    @property
    def axis(self) -> int:
        return self.kind % 2

    @property
    def top(self) -> bool:
        return self.kind >= 2

    def cover(self, bar: float) -> float:
        return self.analysis.basis.cover(max(bar, self.outside), underside=not self.top) + self.outside

    def section(self, mesh: Notation, extra: float = 0.0) -> BeamSection:
        """One metre. Two sizes crack as their equivalent size does, EN 1992-1-1 (7.12)."""
        materials, height, bar = self.analysis.basis.materials, self.analysis.raft.height, mesh.diameter
        spacing, cover = mesh.spacing or _SPACINGS[0], self.cover(max(bar, extra))
        area = (bar_area(bar) + bar_area(extra)) * METRE / spacing
        size, depth = (bar**2 + extra**2) / (bar + extra), height - cover - max(bar, extra) / 2
        return BeamSection(
            materials.concrete,
            materials.steel,
            METRE,
            height,
            depth,
            area,
            size,
            cover,
            spacing / (1 + bool(extra)),
        )

    @cached_property
    def moments(self) -> Array:
        """On one metre: by limit states by cells."""
        analysis = self.analysis
        return np.array(
            [
                METRE * analysis.envelope(analysis.basis.combinations(state)).values[self.kind]
                for state in _STATES
            ]
        )

    def _cracks(
        self, section: BeamSection, lasting: float, total: float, name: str = ""
    ) -> tuple[Check, ...]:
        materials = self.analysis.basis.materials
        return materials.code.concrete.crack_checks(section, materials.exposure, lasting, total, name)

    def _shortfall(self, section: BeamSection) -> Array:
        """Above one in the cells where this section is not enough."""
        resistance = self.analysis.basis.code.concrete.bending_resistance(section)
        lasting, total = self.moments[1:].max(axis=1).tolist()
        low, high = (1.0, 1.0) if all_hold(self._cracks(section, lasting, total)) else (0.0, 1.0)
        while high - low > 0.01:
            share = (low + high) / 2
            low, high = (
                (share, high)
                if all_hold(self._cracks(section, share * lasting, share * total))
                else (low, share)
            )
        limits = np.maximum((resistance, low * lasting, low * total), 1.0)
        return np.asarray(
            np.maximum((self.moments / limits[:, None]).max(axis=0), self.least * METRE / section.area)
        )

    def choose(self, given: Notation | None) -> LayerBars:
        """The lightest that holds, or else the one that comes nearest. A given mesh gets no extra bars."""
        if given:
            across = (self.analysis.raft.width, self.analysis.raft.length)[self.axis]
            spacing = given.spacing or across / (given.count or 1)
            return LayerBars(Notation(given.diameter, spacing=spacing), (), np.zeros(len(self.least)))
        sizes = sorted(self.analysis.basis.settings.bars.main_mm)
        meshes = [Notation(bar, spacing=spacing) for bar, spacing in product(sizes, _SPACINGS)]
        allowed = [mesh for mesh in meshes if all_hold(self._detailing(mesh, 0.0))] or meshes[-1:]
        best: tuple[float, float, LayerBars] | None = None
        for mesh in sorted(allowed, key=self._mesh_cost):
            if best and best[0] <= 1 and self._mesh_cost(mesh) >= best[1]:
                break
            option = self._with_extra_bars(mesh, sizes)
            best = min(best, option, key=lambda own: own[:2]) if best else option
        assert best is not None
        return best[2]

    def _mesh_cost(self, mesh: Notation) -> float:
        return float(
            (bar_area(mesh.diameter) + FIXING) / (mesh.spacing or 1.0) * self.analysis.plate.plan.area
        )

    def _with_extra_bars(self, mesh: Notation, sizes: list[float]) -> tuple[float, float, LayerBars]:
        """With how far it falls short, at least one, and its cost."""
        cells, shortfall = self.analysis.plate.mesh, self._shortfall(self.section(mesh))
        grid = np.zeros((len(cells.ys), len(cells.xs)), dtype=bool)
        grid[cells.rows, cells.columns] = shortfall > 1
        labels, count = ndimage.label(grid, np.ones((3, 3)))
        fitting = (
            [bar for bar in sizes if bar <= 2.1 * mesh.diameter and all_hold(self._detailing(mesh, bar))]
            if count
            else []
        )
        with_extra = {bar: self._shortfall(self.section(mesh, bar)) for bar in fitting}
        zones, extra = [], np.zeros(len(shortfall))
        for label in range(1, count + 1) if fitting else ():
            own = labels[cells.rows, cells.columns] == label
            bar = min(fitting, key=lambda size: max(round(float(with_extra[size][own].max()), 6), 1.0))
            extra[own], shortfall[own] = bar, with_extra[bar][own]
            reach = np.roll((round_up(self.anchorage(bar) + self.analysis.depth, 50), 0.0), self.axis)
            low, high = cells.bounds[own, :2].min(axis=0) - reach, cells.bounds[own, 2:].max(axis=0) + reach
            zones.append(Zone(bar, (low[0], low[1], high[0], high[1])))
        merged = _merged(zones, self.axis)
        steel = sum(bar_area(bar) * (x1 - x0) * (z1 - z0) for bar, (x0, z0, x1, z1) in merged) / (
            mesh.spacing or 1.0
        )
        cost = self._mesh_cost(mesh) + _EXTRA_COST * steel + _ZONE_COST * len(merged)
        return max(round(float(shortfall.max()), 6), 1.0), cost, LayerBars(mesh, merged, extra)

    def anchored_bar(self, bar: float) -> AnchoredBar:
        basis, height, cover = self.analysis.basis, self.analysis.raft.height, self.cover(bar)
        bonds = basis.code.concrete.has_good_bond(height - cover if self.top else cover, height)
        return AnchoredBar(
            basis.materials.concrete,
            basis.materials.steel,
            bar,
            cover=cover,
            clear_spacing=_SPACINGS[-1] / 2 - bar,
            good_bond=bonds,
            in_slab=True,
        )

    def anchorage(self, bar: float) -> float:
        return self.analysis.basis.code.concrete.anchorage(self.anchored_bar(bar)).design

    def _detailing(self, mesh: Notation, extra: float) -> Iterator[Check]:
        materials, section = self.analysis.basis.materials, self.section(mesh, extra)
        rules, bar = materials.code.concrete.footing_rules(section), max(mesh.diameter, extra)
        yield from rules.min_steel.checks(section.area)
        yield from rules.max_steel.checks(section.area)
        yield from rules.min_bar.checks(mesh.diameter)
        yield from rules.max_spacing.checks(section.spacing)
        gap = max(section.spacing - (mesh.diameter + (extra or mesh.diameter)) / 2, 0.0)
        yield from materials.clear_spacing(bar, "top" if self.top else "bottom").checks(gap)

    def checks(self, bars: LayerBars) -> list[Check]:
        """The worst of each kind, over the mesh alone and each size of extra bars."""
        found = [check for extra in np.unique(bars.extra).tolist() for check in self._checks(bars, extra)]
        return list(
            {check.id: check for check in sorted(found, key=lambda check: check.utilisation)}.values()
        )

    def _checks(self, bars: LayerBars, extra: float) -> Iterator[Check]:
        label = self.label(bars.mesh, extra)
        yield from self.strength_checks(self.section(bars.mesh, extra), bars.extra == extra, label)
        yield from (noted(check, label) for check in self._detailing(bars.mesh, extra))

    def strength_checks(self, section: BeamSection, cells: NDArray[np.bool_], label: str) -> Iterator[Check]:
        """Bending and cracks, in the worst of the cells that have this section."""
        basis, work = self.analysis.basis, Working()
        worst = (self.moments * cells + cells).argmax(axis=1).tolist()
        for symbol, value in zip("xz", self.analysis.plate.mesh.centres[worst[0]].tolist(), strict=True):
            work(symbol, value, "mm")
        work.note(label)
        moment = work(
            "M_Ed", float(self.moments[0, worst[0]]), "kNm", say("on one metre, with the twisting moment")
        )
        resistance, name = (
            basis.code.concrete.bending_resistance(section, work),
            self._name("ultimate", worst[0]),
        )
        yield work.check("bending", moment, resistance, "kNm", name)
        for cell in set(worst[1:]):
            lasting, total = self.moments[1:, cell].tolist()
            cracks = self._cracks(section, lasting, total, self._name("quasi_permanent", cell))
            yield from (noted(check, label) for check in cracks)

    def _name(self, state: LimitState, cell: int) -> str:
        return self.analysis.envelope(self.analysis.basis.combinations(state)).name(self.kind, cell)

    def label(self, mesh: Notation, extra: float = 0.0) -> str:
        text = f"{mesh} + {Notation(extra, spacing=mesh.spacing)}" if extra else str(mesh)
        face = say("Top bars {layer}.", layer=text) if self.top else say("Bottom bars {layer}.", layer=text)
        return sentences(face, say("Across the footing.") if self.axis else say("Along the footing."))


def _merged(zones: list[Zone], axis: int) -> tuple[Zone, ...]:
    """Zones that overlap, or lie close side by side, become one, with the thicker bars."""
    apart: list[Zone] = []
    dx, dz = (_NEAR, 0.0) if axis else (0.0, _NEAR)
    while zones:
        bar, (x0, z0, x1, z1) = zone = zones.pop()
        other = next(
            (
                own
                for own in apart
                if own.bounds[0] < x1 + dx
                and x0 - dx < own.bounds[2]
                and own.bounds[1] < z1 + dz
                and z0 - dz < own.bounds[3]
            ),
            None,
        )
        if other is None:
            apart.append(zone)
            continue
        apart.remove(other)
        a0, b0, a1, b1 = other.bounds
        zones.append(Zone(max(bar, other.bar), (min(x0, a0), min(z0, b0), max(x1, a1), max(z1, b1))))
    return tuple(sorted(apart, key=lambda zone: zone.bounds))
