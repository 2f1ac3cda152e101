"""The axes of a slab, and the way that a one-way slab spans."""

import itertools
import math
from collections import defaultdict
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.tolerances import LEAST_CROSSING_SINE, PIECE_COUNT_SLACK, WIDEST_PLANK
from pieli.model.actions import Array
from pieli.model.geometry import Point2

_STRIP_WIDTH = 500.0


class SlabAxes:
    """Axes that turn with the slab: about its centroid, along the span or else its longest edge."""

    def __init__(self, shape: BaseGeometry, direction: Point2 | None) -> None:
        self.origin = shapely.get_coordinates(shape.centroid)[0]
        if direction is None:
            corners, ring = shapely.get_coordinates(
                shapely.get_rings(shapely.get_parts(shape)), return_index=True
            )
            edges = np.diff(corners, axis=0)[np.diff(ring) == 0]
            edge = edges[np.hypot(*edges.T).argmax()]
            direction = tuple(edge / np.hypot(*edge))
        self.axes = np.array([[direction[0], -direction[1]], [direction[1], direction[0]]])
        self._world = shape

    @cached_property
    def shape(self) -> BaseGeometry:
        return self.shape_into(self._world)

    def into(self, points: Array) -> Array:
        return np.asarray((points - self.origin) @ self.axes)

    def out_of(self, points: Array) -> Array:
        return np.asarray(points @ self.axes.T + self.origin)

    def shape_into(self, shape: BaseGeometry) -> BaseGeometry:
        turned = shapely.transform(shape, self.into)
        return (
            turned
            if turned.is_valid
            else shapely.make_valid(turned, method="structure", keep_collapsed=False)
        )


def likely_span(shape: BaseGeometry, starts: Array, ends: Array) -> Point2:
    """The way in which more of the slab lies between these supports, or else the shorter way."""
    dx, dy = SlabAxes(shape, None).axes[:, 0].tolist()
    options = []
    for direction in ((dx, dy), (-dy, dx)):
        frame = SlabAxes(shape, direction)
        share, span = _spanning_merit(frame.shape, frame.into(starts), frame.into(ends))
        is_plank = frame.shape.bounds[3] - frame.shape.bounds[1] <= WIDEST_PLANK
        options.append((share, (not is_plank, round(span)), direction))
    best = max(share for share, _, _ in options)
    return min((option for option in options if option[0] >= 0.8 * best), key=lambda option: option[1])[2]


def strips_of(
    shape: BaseGeometry, starts: Array, ends: Array
) -> tuple[list[tuple[float, float]], list[dict[float, list[tuple[int, float]]]]]:
    """Each strip's range of y, and at each x the supports that it crosses there, with their length in it."""
    _, y0, _, y1 = shape.bounds
    lines = []
    for owner, ((ax, ay), (bx, by)) in enumerate(zip(starts.tolist(), ends.tolist(), strict=True)):
        length = math.hypot(bx - ax, by - ay)
        if length == 0:
            y = min(max(ay, y0), y1)
            lines.append((owner, y - _STRIP_WIDTH / 2, y + _STRIP_WIDTH / 2, ax, ay, 0.0, 0.0))
        elif abs(by - ay) >= LEAST_CROSSING_SINE * length:
            lines.append(
                (owner, min(ay, by), max(ay, by), ax, ay, (bx - ax) / (by - ay), length / abs(by - ay))
            )
    breaks = sorted({y0, y1, *(round(y) for line in lines for y in line[1:3] if y0 + 1 < y < y1 - 1)})
    strips = []
    for low, high in itertools.pairwise(breaks):
        count = math.ceil((high - low) / _STRIP_WIDTH - PIECE_COUNT_SLACK) or 1
        strips += [
            (low + (high - low) * i / count, low + (high - low) * (i + 1) / count) for i in range(count)
        ]
    middles = np.array(strips).mean(axis=1)
    crossings: list[dict[float, list[tuple[int, float]]]] = [defaultdict(list) for _ in strips]
    for owner, low, high, ax, ay, slope, stretch in lines:
        for i in range(*np.searchsorted(middles, (low, high))):
            x = round(ax + slope * (float(middles[i]) - ay), 1)
            crossings[i][x].append((owner, stretch * (strips[i][1] - strips[i][0])))
    return strips, crossings


def _spanning_merit(shape: BaseGeometry, starts: Array, ends: Array) -> tuple[float, float]:
    """For a span along x: the share of the slab that lies between two supports, and its mean span."""
    x0, y0, x1, y1 = shape.bounds
    between = squares = 0.0
    for (low, high), found in zip(*strips_of(shape, starts, ends), strict=True):
        spans = np.diff(sorted(found))
        between += float(spans.sum()) * (high - low)
        squares += float(spans @ spans) * (high - low)
    return min(between / ((x1 - x0) * (y1 - y0)), 1.0), squares / max(between, 1.0)
