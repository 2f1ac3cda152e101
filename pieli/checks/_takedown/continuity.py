"""What the continuous edge of a two-way panel draws from its other edges.

A continuous edge draws load from √3 times as far as a simple one: the dividing line at a corner is at 60°
rather than 45°. That gives 1.27 on two equal spans, where beam theory gives 1.25.
"""

import math

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from pieli.model._actions import Array

_PULL = math.sqrt(3)
_UNEVEN = 0.03
"""On every inner support, for unequal spans. `validation/plates.py` sets it."""
_TILE = 16
_IN_LINE = 500.0
_LEAST_SPAN = 700.0
"""A slab that runs on less than this past a support is not continuous over it."""


def drawn_ratios(shape: BaseGeometry, starts: Array, ends: Array, directions: Array) -> Array:
    """For each support, the load that continuity adds over that of its tributary area."""
    pulls = _pulls(shape, starts, ends, directions)
    uneven: Array = _UNEVEN * (pulls[:, 1] - 1) / (_PULL - 1)
    if (pulls == pulls[0, 0]).all():
        return uneven
    x0, y0, x1, y1 = shape.bounds
    step = min(max(math.sqrt(shape.area / len(starts)) / 6, 200.0), 1000.0)
    xs, ys = (_centres(low, high, step) for low, high in ((x0, x1), (y0, y1)))
    plain, drawn = np.zeros(len(starts)), np.zeros(len(starts))
    lengths = np.hypot(*(ends - starts).T)
    tile = _TILE if len(starts) > 40 else max(len(xs), len(ys))
    for i in range(0, len(xs), tile):
        for j in range(0, len(ys), tile):
            x, y = (each.ravel() for each in np.meshgrid(xs[i : i + tile], ys[j : j + tile]))
            inside = shapely.contains_xy(shape, x, y)
            if not inside.any():
                continue
            points = np.column_stack((x[inside], y[inside]))
            near = _within_reach(points, starts, directions, lengths, step)
            along, across = _offsets(points, starts[near], directions[near], lengths[near])
            plain[near] += _nearest(np.hypot(along, across), step)
            drawn[near] += _nearest(np.hypot(along / pulls[near, 0], across / pulls[near, 1]), step * 0.8)
    ratios: Array = np.maximum(drawn - plain, 0.0) / np.maximum(plain, 1.0)
    return ratios + uneven


def _centres(low: float, high: float, step: float) -> Array:
    count = math.ceil((high - low) / step - 0.013) or 1
    return low + (high - low) * (np.arange(count) + 0.5) / count


def _pulls(shape: BaseGeometry, starts: Array, ends: Array, directions: Array) -> Array:
    """How far each support draws load, along it and across it, by where the slab lies on both sides."""
    shapely.prepare(shape)
    points = starts + np.array([0.1, 0.3, 0.5, 0.7, 0.9])[:, None, None] * (ends - starts)
    normals = directions[:, ::-1] * (1, -1)
    probes = points + _LEAST_SPAN * np.array((directions, -directions, normals, -normals))[:, None]
    is_column = (starts == ends).all(axis=1)
    inside = shapely.intersects_xy(shape, probes[..., 0], probes[..., 1])
    if is_column.any():
        aside = 200 * np.array((normals, normals, directions, directions))[:, None]
        for moved in (probes + aside, probes - aside):
            inside |= is_column & shapely.intersects_xy(shape, moved[..., 0], moved[..., 1])
    along, across = (inside[0] & inside[1]).mean(axis=0), (inside[2] & inside[3]).mean(axis=0)
    pulls = 1 + (_PULL - 1) * np.column_stack((np.where(is_column, along, across), across))
    if is_column.any() and not is_column.all():
        # A column in a line of beams or walls is part of that line: the beams give it their own continuity.
        columns, lines = np.flatnonzero(is_column), np.flatnonzero(~is_column)
        lengths = np.hypot(*(ends - starts)[lines].T)
        distances = np.hypot(*_offsets(starts[columns], starts[lines], directions[lines], lengths))
        near = distances <= _IN_LINE
        in_line = near.any(axis=1)
        pulls[columns[in_line]] = (near * pulls[lines, 1]).max(axis=1)[in_line, None]
    return np.asarray(pulls)


def _offsets(points: Array, starts: Array, directions: Array, lengths: Array) -> tuple[Array, Array]:
    """Points by supports: how far past the support's ends, and how far to its side."""
    normals = directions[:, ::-1] * (1, -1)
    along = points @ directions.T - (starts * directions).sum(axis=1) - lengths / 2
    return np.maximum(abs(along) - lengths / 2, 0.0), points @ normals.T - (starts * normals).sum(axis=1)


def _within_reach(
    points: Array, starts: Array, directions: Array, lengths: Array, step: float
) -> NDArray[np.intp]:
    centre = points.mean(axis=0, keepdims=True)
    radius = float(np.hypot(*(points - centre).T).max())
    distance = np.hypot(*_offsets(centre, starts, directions, lengths))[0]
    return np.flatnonzero(distance <= _PULL * (distance.min() + radius + 2 * step) + radius)


def _nearest(distance: Array, blend: float) -> Array:
    """How many points each support is nearest to. A point near a dividing line is shared."""
    weights = np.maximum(1 - (distance - distance.min(axis=1, keepdims=True)) / (1.4 * blend), 0.0)
    counts: Array = (1 / weights.sum(axis=1)) @ weights
    return counts
