"""What the wind meets first and last, in each cell of a building's silhouette.

The space under a floor is taken as enclosed, whether or not the model has its façade.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from msgspec import Struct
from numpy.typing import NDArray

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.contacts import AxisSegment, SlabNode, WallNode
from pieli.model.actions import Array

Indices = NDArray[np.intp]


class Hits(Struct, frozen=True, eq=False):
    """For each cell of one row: which obstacle it is, or -1, and how far along the wind."""

    index: Indices
    depth: Array


class Silhouette:
    """Seen along a direction in plan. Depths run along it, and places across it."""

    def __init__(
        self,
        direction: Array,
        faces: Sequence[tuple[WallNode, AxisSegment]],
        floors: Sequence[SlabNode],
        ground: float,
    ) -> None:
        self.direction, self.across = direction, np.array((-direction[1], direction[0]))
        self.faces, self.floors = faces, floors
        axes = np.array((self.across, direction)).T
        ends = np.array([(s.point(s.x0), s.point(s.x1)) for _, s in faces]).reshape(-1, 2, 2) @ axes
        plans = [shapely.transform(floor.suspended, lambda points: points @ axes) for floor in floors]
        corners = np.concatenate((ends.reshape(-1, 2), shapely.get_coordinates(plans)))
        (left, front), (right, back) = corners.min(axis=0), corners.max(axis=0)
        top = max(node.top for node in (*(wall for wall, _ in faces), *floors))
        self.breadth, self.depth, self.height = right - left, back - front, top - ground
        self.places, width = _cells(left, right)
        self.levels, rise = _cells(ground, top)
        self.cell_area = width * rise
        self._wall_levels = np.array([(wall.bottom, wall.top) for wall, _ in faces]).reshape(-1, 2)
        self._wall_depths = _crossings(ends, self.places)
        self.floor_tops = np.array([floor.top for floor in floors])
        rays = shapely.linestrings([((place, front - 1), (place, back + 1)) for place in self.places])
        chords = [shapely.bounds(shapely.intersection(shapely.make_valid(plan), rays)) for plan in plans]
        self.floor_depths = np.array(chords).reshape(len(floors), len(rays), 4)[..., 1::2]
        """Floors by places: where each begins and ends, or NaN."""

    def points(self, places: Array, depths: Array) -> Array:
        return np.asarray(places[:, None] * self.across + depths[:, None] * self.direction)

    def wall_hits(self, level: float, among: NDArray[np.bool_], last: bool = False) -> Hits:
        """Of the chosen faces."""
        bottoms, tops = self._wall_levels.T
        there = among & (bottoms <= level) & (level < tops)
        return _nearest(np.where(there[:, None], self._wall_depths, np.nan), last)

    def each_hit(self, level: float, among: NDArray[np.bool_]) -> Iterator[Hits]:
        """Of the chosen faces, from front to back. Those close behind each other are leaves of one wall."""
        bottoms, tops = self._wall_levels.T
        chosen = np.flatnonzero(among & (bottoms <= level) & (level < tops))
        depths = self._wall_depths[chosen]
        while not np.isnan(depths).all():
            first = _nearest(depths, last=False)
            yield Hits(np.where(first.index >= 0, chosen[first.index], -1), first.depth)
            depths = np.where(depths > first.depth + tolerances.FACADE_DEPTH, depths, np.nan)

    def room_hits(self, level: float, last: bool = False) -> Hits:
        """Of the rooms at this level, each by the lowest floor over it that reaches about as far."""
        depths = np.where((self.floor_tops > level)[:, None], self.floor_depths[..., int(last)], np.nan)
        outermost = _nearest(depths, last)
        near = abs(depths - outermost.depth) <= tolerances.FACADE_DEPTH
        index = _nearest(np.where(near, self.floor_tops[:, None], np.nan), last=False).index
        if not len(depths):
            return outermost
        return Hits(index, depths[index, np.arange(len(index))])

    def floors_under(self, level: float, depths: Array) -> Indices:
        """The highest floor below this level that reaches each point of a row, or -1."""
        reach = tolerances.FACADE_DEPTH
        there = (self.floor_depths[..., 0] - reach <= depths) & (depths <= self.floor_depths[..., 1] + reach)
        there &= (self.floor_tops <= level)[:, None]
        return _nearest(np.where(there, self.floor_tops[:, None], np.nan), last=True).index


def _cells(low: float, high: float) -> tuple[Array, float]:
    """Their middles, and their size."""
    count = math.ceil((high - low) / tolerances.WIND_CELL - tolerances.PIECE_COUNT_SLACK)
    count = min(max(count, 1), tolerances.MOST_WIND_CELLS)
    size = max(high - low, 0.0) / count
    return low + size * (np.arange(count) + 0.5), size


def _crossings(ends: Array, places: Array) -> Array:
    """Lines by places: the depth at which each line crosses each place, or NaN."""
    start, run = ends[:, 0], ends[:, 1] - ends[:, 0]
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = (places + tolerances.PIECE_COUNT_SLACK - start[:, :1]) / run[:, :1]
        return np.where((shares >= 0) & (shares < 1), start[:, 1:] + shares * run[:, 1:], np.nan)


def _nearest(depths: Array, last: bool) -> Hits:
    """From obstacles by places."""
    nothing = np.full((1, depths.shape[1]), np.nan)
    padded = np.concatenate((nothing, depths))
    index = np.nan_to_num((-padded if last else padded).round(), nan=np.inf).argmin(axis=0)
    return Hits(index - 1, padded[index, np.arange(padded.shape[1])])
