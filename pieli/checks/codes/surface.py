"""The resistance of a polygonal section to axial force and bending any way, by strain compatibility.

The neutral axis is turned through a full circle. At each axial force the moments of all its
directions make a closed contour, and a moment is resisted as far as that contour.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from pieli.checks.codes.members import Axis, ColumnSection
from pieli.checks.codes.section import DEPTHS, Diagram, Law, failure_strains
from pieli.model.actions import Array
from pieli.model.geometry import Ring

_DIRECTIONS = np.linspace(0, math.tau, 72, endpoint=False)
"""Towards the compressed side, in the section scaled to a square."""
_BEARINGS = np.linspace(0, math.pi / 2, 31)
"""Of the moment from the first axis, each component being over the section's size along it."""
_LEVELS = (1 - np.cos(np.linspace(0, math.pi, 81)[1:-1])) / 2
"""Of the axial force from pure tension to the squash load, closest where the contours shrink."""
_NODES, _WEIGHTS = (np.polynomial.legendre.leggauss(4) + np.array([[1.0], [0.0]])) / 2


class InteractionSurface(Struct, frozen=True, eq=False):
    """A quarter of an N-M-M surface. It has the weakest of the four senses that two moments can have."""

    sizes: tuple[float, float]
    axial: Array
    reach: Array
    """Axial forces by bearings: how far the contour is from the origin, in moments over `sizes`."""
    key_forces: tuple[tuple[float, float, float, float], ...]
    """Those of a `Diagram`, for each axis."""

    def diagram(self, axis: Axis) -> Diagram:
        """With no moment about the other axis, and so with a neutral axis that may be askew."""
        return Diagram(self.axial, self.reach[:, -axis] * self.sizes[axis], self.key_forces[axis])

    def utilisation(self, axial: Array, towards_x: Array, towards_z: Array) -> Array:
        """The resultant of two magnitudes, over the resistance in its direction at the same axial force."""
        u, v = towards_x / self.sizes[0], towards_z / self.sizes[1]
        level, up = _between(self.axial, axial)
        bearing, on = _between(_BEARINGS, np.arctan2(v, u))
        before, after = (
            (1 - up) * self.reach[level, side] + up * self.reach[level + 1, side]
            for side in (bearing, bearing + 1)
        )
        return np.asarray(
            np.hypot(u, v) * ((1 - on) / np.maximum(before, 1e-9) + on / np.maximum(after, 1e-9))
        )


class _Planes(NamedTuple):
    """The planes of strain at failure for each direction, and what the concrete gives in each."""

    ways: Array
    """The unit vector of each direction."""
    tops: Array
    heights: Array
    """The level of the most compressed corner along each direction, and the section's whole depth."""
    top_strain: Array
    drop: Array
    """For each plane: the strain at that corner, and how much less it is at the opposite one."""
    forces: Array
    """The axial force and the moments towards x and z, by directions by planes."""


@lru_cache(maxsize=512)
def surface(section: ColumnSection, law: Law) -> InteractionSurface:
    """The concrete area is gross. The surface ends where a force at the origin is no longer resisted."""
    planes, bars = _planes(section.outline, law), np.array(section.bars).reshape(-1, 3)
    depths = (planes.tops[:, None] - planes.ways @ bars[:, :2].T) / planes.heights[:, None]
    strains = planes.top_strain[:, None] - planes.drop[:, None] * depths[:, None]
    pushes = np.clip(strains * law.steel_modulus, -law.steel_tension, law.steel_compression) * bars[:, 2]
    levers = np.column_stack([np.ones(len(bars)), bars[:, :2]])
    axial, *moments = planes.forces + np.moveaxis(pushes @ levers, -1, 0)

    sizes = section.width, section.depth
    levels = axial[0, 0] + _LEVELS * (axial[0, -1] - axial[0, 0])
    rising = np.maximum.accumulate(axial, axis=1)
    scaled = moments[0] / sizes[0] + 1j * moments[1] / sizes[1]
    reach = _reach(np.array([np.interp(levels, *curve) for curve in zip(rising, scaled, strict=True)]).T)
    resisted = reach.min(axis=1) > 0
    levels, reach = levels[resisted], reach[resisted]
    reach[0] = reach[-1] = 0.0

    yields = law.steel_tension / law.steel_modulus
    key_forces = []
    for way in (0, len(_DIRECTIONS) // 4):
        balanced = depths[way].max(initial=0.0) * law.ultimate_strain / (law.ultimate_strain + yields)
        full, even = np.interp((1.0, balanced), DEPTHS, axial[way, 1 : len(DEPTHS) + 1]).tolist()
        key_forces.append((levels.item(-1), min(full, levels.item(-1)), even, 0.0))
    return InteractionSurface(sizes, levels, reach, tuple(key_forces))


def _reach(contours: NDArray[np.complex128]) -> Array:
    """Levels by bearings, from contours of complex points. Zero where a contour misses the origin."""
    reach = np.zeros((len(contours), len(_BEARINGS)))
    rays = np.concatenate([_BEARINGS, -_BEARINGS, math.pi - _BEARINGS, math.pi + _BEARINGS])
    for level, contour in enumerate(contours):
        turns = np.angle(np.roll(contour, -1) * contour.conj())
        if turns.sum() < math.pi:
            continue
        points = contour[np.argsort(np.angle(contour))]
        after = np.searchsorted(np.angle(points), np.angle(np.exp(1j * rays))) % len(points)
        start, end = points[after - 1], points[after]
        across = (np.exp(-1j * rays) * (end - start)).imag
        reach[level] = ((start.conj() * end).imag / np.maximum(across, 1e-12)).reshape(4, -1).min(axis=0)
    return reach


@lru_cache(maxsize=64)
def _planes(outline: Ring, law: Law) -> _Planes:
    corners = np.array(outline)
    ways = np.column_stack([np.cos(_DIRECTIONS), np.sin(_DIRECTIONS)]) / np.ptp(corners, axis=0)
    ways /= np.hypot(*ways.T)[:, None]
    top_strain, drop = failure_strains(law, DEPTHS)
    levels = ways @ corners.T
    forces = np.stack([_concrete(corners, way, law, top_strain, drop) for way in ways], axis=1)
    return _Planes(ways, levels.max(axis=1), np.ptp(levels, axis=1), top_strain, drop, forces)


def _concrete(corners: Array, way: Array, law: Law, top_strain: Array, drop: Array) -> Array:
    """The force and two moments in each plane: by Green's theorem, with Gauss's rule along each side.

    t runs along `way` and s across it. Each side is cut where the law changes, into zones that are smooth.
    """
    across = np.array((way[1], -way[0]))
    s_0, t_0 = corners @ across, corners @ way
    s_1, t_1 = np.roll(s_0, -1), np.roll(t_0, -1)
    top, curvature = t_0.max(), np.maximum(drop, 1e-15) / np.ptp(t_0)
    limits = (
        top
        - np.stack([top_strain, top_strain - law.peak_strain, 0 * top_strain], axis=1) / curvature[:, None]
    )
    low, high = limits[:, :2, None], limits[:, 1:, None]
    start, end = np.clip(t_0, low, np.maximum(low, high)), np.clip(t_1, low, np.maximum(low, high))
    t = start[..., None] + (end - start)[..., None] * _NODES
    slope = np.divide(s_1 - s_0, t_1 - t_0, out=np.zeros(len(t_0)), where=np.abs(t_1 - t_0) > 1e-9)
    s = s_0[:, None] + slope[:, None] * (t - t_0[:, None])
    strains = top_strain[:, None, None, None] - curvature[:, None, None, None] * (top - t)
    forces = law.concrete_stress(strains) * s * (end - start)[..., None] * _WEIGHTS
    axial, along, sideways = (part.sum(axis=(1, 2, 3)) for part in (forces, forces * t, forces * s / 2))
    return np.array([axial, *(np.outer(way, along) + np.outer(across, sideways))])


def _between(stations: Array, values: Array) -> tuple[NDArray[np.intp], Array]:
    """The interval that each value lies in, and how far along it. Values outside are taken at the ends."""
    place = np.interp(values, stations, np.arange(len(stations)))
    index = np.minimum(place.astype(np.intp), len(stations) - 2)
    return index, place - index
