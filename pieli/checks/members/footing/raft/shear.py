"""The shear and punching of a raft, and the steel that each asks for. A raft has no links."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pieli.checks.codes import BeamSection, PunchedSlab, Working, punching_method
from pieli.checks.members.footing.ground import combined
from pieli.checks.members.footing.loading import METRE, pad_loads
from pieli.checks.members.footing.raft.analysis import SHEAR, RaftAnalysis
from pieli.checks.members.footing.raft.ground import RaftPiles
from pieli.checks.members.shared import all_hold, noted
from pieli.geometry.plans import rectangle_round
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.geometry import Point2
from pieli.text.messages import say

_RATIOS = (0.0015, 0.002, 0.003, 0.004, 0.005, 0.0065, 0.008, 0.01, 0.0125)
"""Of steel, which are tried in turn. Beyond the last, a thicker raft is better."""
_STEEL_REACH = 3.0
"""In effective depths from its faces: the bars that count against punching, EN 1992-1-1 6.4.4(1)."""
_IN_TENSION = 0.3
"""Of the greater moment. A face whose own moment is less than this is not the one that shear cracks open."""


@dataclass(frozen=True, eq=False)
class Punch:
    """A column or a pile. Its forces are by cases and combinations in one row."""

    analysis: RaftAnalysis
    centre: Point2
    size: Point2
    round: bool
    is_pile: bool
    axial: Array
    moments: Array
    pressure: Array

    @property
    def layers(self) -> slice:
        return slice(2, 4) if self.is_pile else slice(0, 2)

    @property
    def cells(self) -> NDArray[np.intp]:
        reach = np.divide(self.size, 2) + _STEEL_REACH * self.analysis.depth
        return np.flatnonzero((np.abs(self.analysis.plate.mesh.centres - self.centre) <= reach).all(axis=1))

    def checks(self, depths: Array, densities: Array) -> tuple[Check, ...]:
        """Both are along x and z."""
        basis, (x, z) = self.analysis.basis, self.centre
        x0, z0, x1, z1 = rectangle_round(self.analysis.plate.plan, self.centre, self.size)
        (d_x, d_z), (ratio_x, ratio_z) = depths.tolist(), (densities / depths).tolist()
        slab = PunchedSlab(
            basis.materials.concrete,
            basis.materials.steel,
            (x1 - x0, z1 - z0),
            self.size,
            (d_x + d_z) / 2,
            (ratio_x, ratio_z),
            (x - (x0 + x1) / 2, z - (z0 + z1) / 2),
            self.round,
            (d_x, d_z),
            is_pile=self.is_pile,
        )
        names = basis.ultimate.names * (len(self.axial) // len(basis.ultimate.names))
        found = punching_method(basis.code, basis.settings).checks(
            slab, self.axial, self.moments, self.pressure, names
        )
        return tuple(noted(check, say("At x = {x:.0f} mm, z = {z:.0f} mm.", x=x, z=z)) for check in found)


def punches(analysis: RaftAnalysis) -> Iterator[Punch]:
    """A column that stands over a pile punches with the difference, and so does that pile."""
    ultimate, raft = analysis.basis.ultimate, analysis.raft
    places = analysis.plate.pile_places
    on_piles = (
        combined(RaftPiles.of(analysis).on_heads[0], ultimate.factors) if raft.piles else np.zeros((0, 1, 1))
    )
    relief = np.zeros((len(places), len(ultimate.names)))
    for stem in analysis.columns:
        forces = combined(pad_loads([stem], origin=stem.centre).at_underside(0.0), ultimate.factors)
        under = (np.abs(places - stem.centre) <= np.divide(stem.size, 2) + analysis.depth / 2).all(axis=1)
        relief[under] += np.maximum(forces[0, 0], 0.0) / max(under.sum(), 1)
        forces[0] -= np.minimum(on_piles[under].min(axis=1).sum(axis=0), np.maximum(forces[0], 0.0))
        pressure = np.tile(analysis.net_pressure(stem, ultimate), forces.shape[1])
        flat = forces.reshape(6, -1)
        moments, is_round = flat[1:3] + raft.height / 2 * flat[3:5], stem.footing_loads[0].round
        yield Punch(
            analysis,
            stem.centre,
            stem.size,
            is_round,
            False,
            np.abs(flat[0]),
            moments,
            pressure * (flat[0] > 0),
        )
    for pile, (x, z), force, over in zip(raft.piles, places.tolist(), on_piles, relief, strict=True):
        axial, size = np.maximum(force.max(axis=0) - over, 0.0), (pile.size, pile.size)
        yield Punch(analysis, (x, z), size, pile.round, True, axial, np.zeros((2, len(axial))), 0 * axial)


def steel_for_shear(analysis: RaftAnalysis, found: list[Punch]) -> Array:
    """The least area per width in each layer and cell."""
    depth, values = analysis.depth, analysis.envelope(analysis.basis.ultimate).values
    densities = depth * np.array(_RATIOS)
    resistances = np.maximum.accumulate([_resistance(analysis, depth, density) for density in densities])
    levels = np.searchsorted(resistances, METRE * values[SHEAR])
    least = np.array((0.0, *densities[1:], densities[-1]))[levels] * _in_tension(values)
    for punch in found:
        enough = _against_punching(punch, densities)
        least[punch.layers, punch.cells] = np.maximum(least[punch.layers, punch.cells], enough)
    return np.asarray(least)


def _against_punching(punch: Punch, densities: Array) -> float:
    def holds(density: float) -> bool:
        return all_hold(punch.checks(np.full(2, punch.analysis.depth), np.full(2, density)))

    if holds(densities[0]):
        return 0.0
    return float(next((density for density in densities[1:] if holds(density)), densities[-1]))


def _in_tension(values: Array) -> Array:
    return np.asarray(values[:SHEAR] >= _IN_TENSION * values[:SHEAR].max(axis=0))


def _resistance(analysis: RaftAnalysis, depth: float, density: float, work: Working | None = None) -> float:
    """On one metre."""
    materials = analysis.basis.materials
    section = BeamSection(
        materials.concrete, materials.steel, METRE, analysis.raft.height, depth, METRE * density
    )
    return materials.code.concrete.shear_resistance(section, work=work or Working()).total


def shear_checks(
    analysis: RaftAnalysis, found: list[Punch], depths: Array, densities: Array
) -> Iterator[Check]:
    """`depths` are those of the four layers, and `densities` their steel in each cell."""
    envelope, depth = (
        analysis.envelope(analysis.basis.ultimate),
        float(min(depths[:2].mean(), depths[2:].mean())),
    )
    weakest = np.where(_in_tension(envelope.values), densities, np.inf).min(axis=0)
    steels, steel_of = np.unique(weakest, return_inverse=True)
    resistances = np.array([_resistance(analysis, depth, density) for density in steels.tolist()])
    cell, work = int((envelope.values[SHEAR] / resistances[steel_of]).argmax()), Working()
    for symbol, value in zip("xz", analysis.plate.mesh.centres[cell].tolist(), strict=True):
        work(symbol, value, "mm")
    work.note(say("On one metre, in the direction of the greatest shear."))
    force = work("V_Ed", METRE * float(envelope.values[SHEAR, cell]), "kN")
    resistance = _resistance(analysis, depth, float(weakest[cell]), work)
    yield work.check("shear", force, resistance, "kN", envelope.name(SHEAR, cell))
    checks = [
        check
        for punch in found
        if len(punch.cells)
        for check in punch.checks(depths[punch.layers], densities[punch.layers, punch.cells].mean(axis=1))
    ]
    yield from {check.id: check for check in sorted(checks, key=lambda check: check.utilisation)}.values()
