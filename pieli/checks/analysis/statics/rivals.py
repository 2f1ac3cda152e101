"""Supports that stand so close, without touching, that their stiffness decides which takes a slab's load.

Two of them clamp the plate, and either may take most of what both bear there. So each is designed for both.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from pieli.checks.analysis.statics.tributary import Division
from pieli.checks.idealisation.tolerances import TOUCHING_GAP
from pieli.model.actions import Array

_CLOSE = 730.0
"""Just under a cell of the plate's grid, which cannot tell nearer supports apart."""
_CONTESTED = 2000.0
"""From the place where they come close to where half of the pressure is. `validation/plates.py` sets it."""
_PARALLEL = 0.2
"""The tangent of the angle."""


def most_with_rivals(
    reactions: Array, division: Division, starts: Array, ends: Array, halves: Array
) -> dict[int, float]:
    """For each support with rivals, its reaction and what it may take of theirs. `reactions` is by piece."""
    shares: dict[int, Array] = {}
    for tip, pair in _rivals(starts, ends, halves):
        nearness = (1.5 - np.hypot(*(division.points - tip).T) / _CONTESTED).clip(0.0, 1.0)
        for taker, giver in (pair, pair[::-1]):
            shares[taker] = np.maximum(shares.get(taker, 0.0), nearness * (division.owner == giver))
    pressures = np.maximum(reactions, 0.0)
    return {
        i: float(reactions[division.owner == i].sum() + pressures.dot(share)) for i, share in shares.items()
    }


def _rivals(starts: Array, ends: Array, halves: Array) -> Iterator[tuple[Array, tuple[int, int]]]:
    """A column with a line, or two lines that lap, at the column or at the end that touches no support."""
    is_column = (starts == ends).all(axis=1)
    tips, tails = np.concatenate((starts, ends)), np.concatenate((ends, starts))
    owners, points = np.tile(np.arange(len(starts)), 2), np.asarray(shapely.points(tips))
    lines = np.asarray(shapely.linestrings(np.stack((starts, ends), axis=1)))
    shapes = np.where(is_column, points[: len(starts)], lines)
    near = shapely.STRtree(shapes).query(points, "dwithin", _CLOSE)
    tip, other = near[:, owners[near[0]] != near[1]]
    apart = halves[owners[tip]] + halves[other] + TOUCHING_GAP
    free = ~np.isin(tip, tip[shapely.distance(points[tip], shapes[other]) <= apart])
    for i, j, least in zip(tip[free], other[free], apart[free], strict=True):
        own = owners[i]
        if is_column[own] != is_column[j] or (
            not is_column[j] and _laps(tips[i] - tails[i], np.array((starts[j], ends[j])) - tips[i], least)
        ):
            yield tips[i], (own, j)


def _laps(run: Array, ends: Array, least: float) -> bool:
    """Whether a line with these ends, seen from the tip of a run, lies beside it and goes on past it."""
    dx, dy = run / np.hypot(*run)
    along, across = ends.dot((dx, dy)), ends.dot((dy, -dx))
    is_parallel = np.ptp(across) < _PARALLEL * np.ptp(along)
    return bool(is_parallel and abs(across).min() > least and along.max() > least)
