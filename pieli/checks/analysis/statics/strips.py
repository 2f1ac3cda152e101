"""What a support takes beyond its tributary share, where the slab is continuous over it or overhangs it.

Each piece of the slab lies on a strip in each axis of its support, which is solved as a continuous beam.
The strip's spans are twice the piece's depths, and its next supports are those of the pieces beyond. A depth
that ends at the slab's edge is a cantilever.
"""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.statics.plan import Indices
from pieli.checks.analysis.statics.tributary import Division
from pieli.model.actions import Array

_CLOSE = 1500.0
"""Supports that are nearer each other than this give way too much to act as a couple."""
_ARM, _LEAST_ARM = 0.75, 400.0
"""Of a cantilever that a cross wall holds, in depths and in mm. `validation/plates.py` sets them."""
_LONGEST = 4000.0
"""A slab that reaches further past its last support spans the other way, or has one that the model lacks."""
_MOST_CONTINUOUS, MOST_SURPLUS = 0.75, 2.0
"""More would lift the far end of a short span, whatever stands on it."""
_MID_SPAN = 1.5
"""On two equal spans a load at mid-span gives the inner support 3/8 more, and an even load 1/4."""
_BEYOND = 50.0
_ROUNDS = 10
"""Each halves the error in the moments."""


class Surplus(NamedTuple):
    """As shares of what a piece hands its support."""

    ratios: Array
    """By piece, under an even load."""
    levers: Array
    """Sides by pieces by axes: what a moment on a cantilever there adds to the reaction."""
    axes: Array

    def at_least(self, least: Array, owner: Indices, areas: Array) -> "Surplus":
        """Raised evenly along each support whose mean ratio is less."""
        added, whole = (np.bincount(owner, each, len(least)) for each in (self.ratios * areas, areas))
        lacking = np.maximum(least - added / np.maximum(whole, 1.0), 0.0)
        return self._replace(ratios=self.ratios + lacking[owner])

    def of_point_loads(self, pieces: Indices, offsets: Array) -> Array:
        """Of loads that go to the supports of these pieces, from so far away."""
        local = np.einsum("nad,nd->na", self.axes[pieces], offsets)
        levers = np.where(local > 0, self.levers[1, pieces], self.levers[0, pieces])
        overhung = np.minimum((np.minimum(abs(local), _LONGEST) * levers).sum(axis=1), MOST_SURPLUS)
        return np.asarray(np.where(overhung > 0, overhung, _MID_SPAN * self.ratios[pieces]))


def surplus_of(
    shape: BaseGeometry, division: Division, directions: Array, depths: Array, continuous: bool
) -> Surplus:
    """`depths` is sides by pieces by axes: behind and ahead, and along and across the support."""
    along = directions[division.owner]
    axes = np.stack((along, along[:, ::-1] * (1, -1)), axis=1)
    beyond = _beyond(shape, division, axes, depths)
    free, overhangs = beyond < 0, (beyond < 0).any(axis=0)
    spans = np.where(free, 0.0, 2 * depths)
    cantilevers = free.copy()
    cantilevers[..., 0] &= division.lengths == 0  # Past the end of a wall, the couple is within that wall.
    moments = (cantilevers * np.minimum(depths, _LONGEST) ** 2 / 2).max(axis=0)
    for _ in range(_ROUNDS if continuous else 0):
        balance = (spans**3 / 4 - spans * moments.take(beyond)).sum(axis=0)
        moments = np.where(overhangs, moments, balance / np.maximum(2 * spans.sum(axis=0), 1.0))
    runs_on = (beyond % 2 == 0) & (division.lengths[beyond // 2] > 0) & ~free
    # Where the strip runs on along a wall or beam, a couple over a short span stays within that member,
    levers = np.where(runs_on & (spans < _CLOSE), 0.0, spans / np.maximum(spans, _CLOSE) ** 2)
    # but a cantilever needs it, and works against the near part of such a cross wall.
    held_aside = runs_on & cantilevers[::-1]
    levers = np.where(held_aside, 1 / np.maximum(_ARM * depths, _LEAST_ARM), levers)
    shears = (moments - ~held_aside * moments.take(beyond)) * levers
    gains = shears.sum(axis=0) / np.maximum(depths.sum(axis=0), 1.0)
    gains[:, 0] *= depths[..., 0].max(axis=0) > division.lengths  # Along a wall, only its ends are supports.
    gains = gains.clip(-1.0, np.where(overhangs, MOST_SURPLUS, _MOST_CONTINUOUS))
    return Surplus(((1 + gains).prod(axis=1) - 1).clip(0.0, MOST_SURPLUS), levers[::-1] * cantilevers, axes)


def _beyond(shape: BaseGeometry, division: Division, axes: Array, depths: Array) -> Indices:
    """The next piece on each strip and its axis, as an index into pieces by axes; -1 at the slab's edge."""
    reach = (depths + _BEYOND) * np.array([-1.0, 1.0])[:, None, None]
    probes = (division.points[:, None] + reach[..., None] * axes).reshape(-1, 2)
    shapely.prepare(shape)
    inside = np.flatnonzero(shapely.intersects_xy(shape, probes[:, 0], probes[:, 1]))
    asked, piece = shapely.STRtree(division.cells).query(shapely.points(probes[inside]), "intersects")
    heading = axes.reshape(-1, 2)[inside[asked] % (2 * len(axes))]
    found = np.full(len(probes), -1)
    found[inside[asked]] = 2 * piece + abs(np.einsum("nad,nd->na", axes[piece], heading)).argmax(axis=1)
    return found.reshape(depths.shape)
