"""The resistance of a section to axial force and bending, by strain compatibility."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from pieli.checks.codes.members import Axis, ColumnSection
from pieli.model.actions import Array


class Law(Struct, frozen=True, cache_hash=True):
    """Design stress against strain, compression positive.

    Concrete follows f·(1 − (1 − ε/ε_peak)ⁿ) and then stays at f, so n = 1 is bilinear. Steel is elastic
    and then plastic.
    """

    strength: float
    peak_strain: float
    ultimate_strain: float
    exponent: float
    centric_strain: float
    """The limit in uniform compression. Wholly compressed sections pivot about it."""
    steel_tension: float
    steel_compression: float
    steel_modulus: float = 200_000.0

    def concrete_stress(self, strains: Array) -> Array:
        return self.strength * (1 - np.clip(1 - strains / self.peak_strain, 0.0, 1.0) ** self.exponent)


class Diagram(Struct, frozen=True, eq=False):
    """Half of an N-M diagram, from pure tension to the squash load."""

    axial: Array
    moment: Array
    key_forces: tuple[float, float, float, float]
    """At centric compression, zero strain at one face, balanced failure and pure bending."""

    @property
    def key_points(self) -> tuple[tuple[float, float], ...]:
        """(M, N) at each of the key forces."""
        moments = self.moment_resistance(np.array(self.key_forces))
        return tuple(zip(moments.tolist(), self.key_forces, strict=True))

    def moment_resistance(self, axial: Array) -> Array:
        """The moment resistance at each axial force. It is zero beyond either end of the diagram."""
        return np.asarray(np.interp(axial, self.axial, self.moment, left=0.0, right=0.0))

    def utilisation(self, axial: Array, moment: Array) -> Array:
        """The moment over the resistance at the same force, inside the diagram.

        Outside it, where that resistance runs out, it is the factor by which both forces are too large.
        """
        ratio = moment / np.maximum(self.moment_resistance(axial), 1e-9)
        if ratio.max() <= 1 and self.axial[0] <= axial.min() and axial.max() <= self.axial[-1]:
            return ratio
        outside = (ratio > 1) | (axial > self.axial[-1]) | (axial < self.axial[0])
        bearings = np.arctan2(self.axial, self.moment)
        after = np.clip(np.searchsorted(bearings, np.arctan2(axial, moment)), 1, len(bearings) - 1)
        n, m = self.axial[after - 1], self.moment[after - 1]
        dn, dm = self.axial[after] - n, self.moment[after] - m
        excess = (moment * dn - axial * dm) / np.maximum(m * dn - n * dm, 1e-9)
        return np.where(outside, np.maximum(excess, 1.001), ratio)


_NODES, _WEIGHTS = (np.polynomial.legendre.leggauss(8) + np.array([[1.0], [0.0]])) / 2
DEPTHS = np.concatenate([np.geomspace(1e-5, 0.02, 6, endpoint=False), np.linspace(0.02, 1, 99)])
"""Of the neutral axis, over the height."""
_TURNS = np.linspace(0, 1, 25)[1:]
"""From zero strain at one face to uniform strain."""


class _Planes(NamedTuple):
    """The planes of strain at failure, and what the concrete gives in each, in a section of unit size."""

    centre_strain: Array
    curvature: Array
    axial: Array
    moment: Array
    balanced: int
    """The plane in which the deepest bar just yields."""


@lru_cache(maxsize=4096)
def diagram(section: ColumnSection, axis: Axis, law: Law) -> Diagram:
    """The concrete area is gross. A round section takes the weaker of a bar and a gap at its top."""
    bars = np.array(section.bars).reshape(-1, 3)
    if not section.round or len(bars) < 2:
        return _diagram(section, axis, law, bars[:, axis], bars[:, 2])
    radii, angles = np.hypot(bars[:, 0], bars[:, 1]), np.arctan2(bars[:, 1], bars[:, 0])
    first, second = (
        _diagram(section, axis, law, radii * np.cos(angles - angles[0] + turn), bars[:, 2])
        for turn in (0, np.pi / len(bars))
    )
    axial = np.union1d(first.axial, second.axial)
    weaker = np.minimum(first.moment_resistance(axial), second.moment_resistance(axial))
    return Diagram(axial, weaker, first.key_forces)


def _diagram(section: ColumnSection, axis: Axis, law: Law, levels: Array, areas: Array) -> Diagram:
    height, box = section.size(axis), section.width * section.depth
    planes = _planes(law, section.round, round(0.5 - min(levels.tolist(), default=0.0) / height, 9))
    strains = planes.centre_strain + planes.curvature * (levels / height)
    stresses = np.minimum(np.maximum(strains * law.steel_modulus, -law.steel_tension), law.steel_compression)
    axial = planes.axial * box + stresses @ areas
    moment = np.maximum(planes.moment * (box * height) + stresses @ (areas * levels), 0.0)
    moment[0] = moment[-1] = 0.0
    key_forces = float(axial[-1]), float(axial[-len(_TURNS) - 1]), float(axial[planes.balanced]), 0.0
    # Bars that yield before the pivot strain can lift a turned plane above the squash load.
    kept = axial < axial[-1]
    kept[-1] = True
    return Diagram(axial[kept], moment[kept], key_forces)


def failure_strains(law: Law, neutral: Array) -> tuple[Array, Array]:
    """The strain at the top and the curvature of a section of unit height, for these depths of neutral axis.

    Figure 6.1 of EN 1992-1-1: uniform tension, then turning about the top, then about the pivot.
    """
    yields = law.steel_tension / law.steel_modulus
    turned = law.ultimate_strain + _TURNS * (law.centric_strain - law.ultimate_strain)
    top = np.concatenate([[-2 * yields], np.full(len(neutral), law.ultimate_strain), turned])
    curvature = np.concatenate([[0.0], law.ultimate_strain / neutral, turned - _TURNS * law.centric_strain])
    return top, curvature


@lru_cache(maxsize=1024)
def _planes(law: Law, round: bool, deepest_bar: float) -> _Planes:
    yields = law.steel_tension / law.steel_modulus
    balanced = deepest_bar * law.ultimate_strain / (law.ultimate_strain + yields)
    neutral = np.sort(np.append(DEPTHS, balanced))
    top, curvature = failure_strains(law, neutral)
    axial, moment = _concrete(law, round, top, np.maximum(curvature, 1e-15))
    centre = top - curvature / 2
    return _Planes(
        centre[:, None], curvature[:, None], axial, moment, int(neutral.searchsorted(balanced)) + 1
    )


def _concrete(law: Law, round: bool, top: Array, curvature: Array) -> tuple[Array, Array]:
    """Force and moment about the centre, by Gauss's rule over the level and the curved part of the law."""
    ends = np.stack([np.zeros_like(top), (top - law.peak_strain) / curvature, top / curvature], axis=1)
    ends = np.clip(ends, 0.0, 1.0)
    if round:
        # In the angle from the top, the width has no infinite slope.
        ends = np.arccos(1 - 2 * ends)
    lengths = np.diff(ends, axis=1)[:, :, None]
    depths, areas = ends[:, :2, None] + lengths * _NODES, lengths * _WEIGHTS
    if round:
        depths, areas = (1 - np.cos(depths)) / 2, areas * np.sin(depths) ** 2 / 2
    strains = top[:, None, None] - curvature[:, None, None] * depths
    forces = areas * law.concrete_stress(strains)
    return forces.sum(axis=(1, 2)), (forces * (0.5 - depths)).sum(axis=(1, 2))
