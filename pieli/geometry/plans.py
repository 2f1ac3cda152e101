"""Measuring within a plan of any shape."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.model.actions import Array
from pieli.model.geometry import Bounds, Point2

_FAR = 1e6


def chords(plan: BaseGeometry, axis: int, across: Array) -> list[list[Point2]]:
    """For each line along an axis, at these places across it: the ranges over which it is in the plan."""
    ends = np.stack(np.broadcast_arrays(np.array((-_FAR, _FAR)), across[:, None]), axis=-1)
    cuts = shapely.intersection(shapely.linestrings(ends[..., ::-1] if axis else ends), plan)
    pieces = (shapely.get_parts(shapely.line_merge(cut)) for cut in np.asarray(cuts))
    return [sorted((part.bounds[axis], part.bounds[axis + 2]) for part in parts) for parts in pieces]


def rectangle_round(plan: BaseGeometry, centre: Point2, size: Point2) -> Bounds:
    """How far the plan reaches each way from a rectangle, where it is nearest. Outside it, as its bounds."""
    bounds = list(plan.bounds)
    for axis in (0, 1):
        lines = centre[1 - axis] + size[1 - axis] * np.array((-0.35, 0.0, 0.35))
        for low, high in (chord for line in chords(plan, axis, lines) for chord in line):
            if low <= centre[axis] <= high:
                bounds[axis], bounds[axis + 2] = max(bounds[axis], low), min(bounds[axis + 2], high)
    return bounds[0], bounds[1], bounds[2], bounds[3]
