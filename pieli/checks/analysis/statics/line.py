"""Statics of a wall or beam, with its load held in cells along its length."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from pieli.model.actions import Array

_CELL = 400.0
_STATIONS = np.linspace(0.0, 1.0, 9)


class Cells:
    """Arrays of load have one row per cell, and each cell's load is uniform."""

    def __init__(self, x0: float, x1: float, breaks: Iterable[float]) -> None:
        fixed = [x0]
        for x in sorted(breaks):
            if fixed[-1] + 1 < x < x1 - 1:
                fixed.append(x)
        self.xs = [x0]
        for left, right in pairwise((*fixed, x1)):
            count = math.ceil((right - left) / _CELL - 0.01) or 1
            self.xs += [left + (right - left) * i / count for i in range(1, count + 1)]
        self.count, self.edges = len(self.xs) - 1, np.array(self.xs)
        self.widths = self.edges[1:] - self.edges[:-1]
        self.centres = self.edges[:-1] + self.widths / 2

    def between(self, x0: float, x1: float) -> slice:
        return slice(bisect_left(self.xs, x0 - 1.01), bisect_left(self.xs, x1 - 1.01, hi=self.count))

    def covering(self, x0: float, x1: float) -> slice:
        """As `between`, but never empty."""
        span = self.between(x0, x1)
        start = min(span.start, self.count - 1)
        return slice(start, max(span.stop, start + 1))

    def shares(self, starts: Array, lengths: Array, cells: slice | None = None) -> Array:
        """Cells by loads: how much of each line load is in each cell. Load past an end goes to that end."""
        edges = self.edges if cells is None else self.edges[cells.start : cells.stop + 1]
        covered = (edges[:, None] - starts) / lengths
        np.minimum(np.maximum(covered, 0.0, out=covered), 1.0, out=covered)
        covered[0], covered[-1] = 0.0, 1.0
        return np.asarray(covered[1:] - covered[:-1])

    def lever(self, loads: Array, cells: slice, left: float, right: float) -> tuple[Array, Array]:
        """The reactions of the load in these cells at two points."""
        to_right = (self.centres[cells] - left) / (right - left)
        return (1 - to_right).dot(loads[cells]), to_right.dot(loads[cells])

    def spread(self, zones: Iterable[tuple[slice, float]], targets: Array) -> Array:
        """Cells by cells: where load is after it has fanned out, within each zone, by a standard deviation.

        The ends of a zone reflect, so a uniform load stays uniform. `targets` is the width of each cell that
        can take load.
        """
        matrix = np.eye(self.count)
        for cells, deviation in zones:
            x0, x1, width = self.xs[cells.start], self.xs[cells.stop], targets[cells]
            if x1 - x0 < 2 * deviation:
                matrix[cells, cells] = (width / sum(width.tolist()))[:, None]
                continue
            x = self.centres[cells] / deviation
            images = np.array((x, 2 * x0 / deviation - x, 2 * x1 / deviation - x))
            reach = np.exp(-0.5 * (x[:, None] - images[:, None, :]) ** 2).sum(axis=0) + 1e-12
            reach *= width[:, None]
            matrix[cells, cells] = reach / reach.sum(axis=0)
        return matrix


def span_forces(
    cells: Cells, loads: Array, clear: slice, reach: tuple[float | None, float | None], points: list[float]
) -> tuple[Array, Array, Array, Array]:
    """Stations, moments, shears and reactions of a simple span or a cantilever under the load in `clear`.

    `reach` is how far past each face the support acts, or None at a free end. Over that length the span takes
    no more load per metre than just inside the face, as the rest goes straight down.
    """
    x0, x1 = cells.xs[clear.start], cells.xs[clear.stop]
    stations = x0 + (x1 - x0) * _STATIONS
    if points:
        stations = np.unique(np.concatenate((stations, points)).round(1).clip(x0, x1))
    load, widths = loads[clear], cells.widths[clear]
    past = stations[:, None] - cells.edges[clear]
    covered = np.minimum(np.maximum(past, 0.0), widths)
    fraction = covered / widths
    passed, turning = fraction.dot(load), (fraction * (past - covered / 2)).dot(load)
    total, (left, right) = passed[-1], reach
    if left is None or right is None:
        nothing = np.zeros_like(total)
        if left is None:
            moment = -turning
            moment[-1] -= total * (right or 0.0)
            return stations, moment, -passed, np.array((nothing, total))
        moment = turning[-1] - total * (x1 - stations)[:, None] - turning
        moment[0] -= total * left
        return stations, moment, total - passed, np.array((total, nothing))
    over_left = _least_intensity(cells, loads, clear.start, clear.start - 1, left)
    over_right = _least_intensity(cells, loads, clear.stop - 1, clear.stop, right)
    length = x1 - x0 + left + right
    shear = (turning[-1] + total * right - over_left * (left / 2) + over_right * (right / 2)) / length
    moment = (stations - (x0 - left))[:, None] * shear + (over_left * (left / 2) - turning)
    return stations, moment, shear - passed, np.array((shear + over_left, total + over_right - shear))


def _least_intensity(cells: Cells, loads: Array, inner: int, outer: int, length: float) -> Array:
    """The load on this length at the lesser intensity of the cells inside and outside a face."""
    inside: Array = loads[inner] * (length / cells.widths.item(inner))
    if not 0 <= outer < cells.count:
        return inside
    return np.asarray(np.minimum(inside, np.maximum(loads[outer] * (length / cells.widths.item(outer)), 0.0)))
