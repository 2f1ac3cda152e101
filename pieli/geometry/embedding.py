"""Where bars lie in the solids of many members, and how much concrete covers them."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from pieli.geometry.enclosure import Enclosure, Indices
from pieli.model.actions import Array
from pieli.model.solids import Solid

_JOINT = 2.0
"""mm. A face with concrete this near is not free, though that may be of its own solid."""


class Boxes:
    def __init__(self, low: Array, high: Array) -> None:
        self.low, self.high = low.reshape(-1, 3), high.reshape(-1, 3)
        self._tree = shapely.STRtree(np.asarray(shapely.box(*self.low.T[:2], *self.high.T[:2])))

    def meeting(self, low: Array, high: Array) -> Indices:
        found = np.sort(self._tree.query(shapely.box(*low[:2], *high[:2])))
        return np.asarray(found[(self.low[found, 2] <= high[2]) & (self.high[found, 2] >= low[2])])


class Concrete:
    """The solids of all the members that may hold bars."""

    def __init__(self, by_member: Sequence[Sequence[Solid]]) -> None:
        self.by_member = [[Enclosure(solid) for solid in solids] for solids in by_member]
        self._solids = [(number, solid) for number, own in enumerate(self.by_member) for solid in own]
        lows, highs = ([getattr(solid, end) for _, solid in self._solids] for end in ("low", "high"))
        self._boxes = Boxes(np.array(lows), np.array(highs))

    def contains(self, points: Array) -> Indices:
        inside = np.zeros(len(points), dtype=bool)
        for number in self._boxes.meeting(points.min(axis=0), points.max(axis=0)) if len(points) else ():
            inside |= self._solids[number][1].contains(points)
        return np.flatnonzero(inside)

    def holding(self, points: Array) -> Iterator[tuple[int, Enclosure, Indices]]:
        """Each solid that has any of these points: the number of its member, itself, and those points."""
        for index in self._boxes.meeting(points.min(axis=0), points.max(axis=0)):
            number, solid = self._solids[index]
            if len(inside := np.flatnonzero(solid.contains(points))):
                yield number, solid, inside

    def near(self, points: Sequence[Sequence[float]], reach: float) -> list[int]:
        low, high = np.min(points, axis=0) - reach, np.max(points, axis=0) + reach
        return sorted({self._solids[number][0] for number in self._boxes.meeting(low, high)})

    def covers(self, solid: Enclosure, samples: "Samples", inside: Indices, ample: Array) -> Array:
        """Two rows for the points `inside` a solid: the cover beside the bar, and that beyond it at its ends.

        `ample` has a cover for each bar. A greater one is not measured, and is given as infinite.
        """
        covers, points, bars = np.full((2, len(inside)), np.inf), samples.points[inside], samples.bar[inside]
        is_end = (inside == samples.first[bars]) | (inside == samples.first[bars + 1] - 1)
        radii, ample = samples.radii[bars], ample[bars]
        for near, depths, normal in solid.depths(points, ample + radii):
            rise = np.abs(samples.ways[inside[near]] @ normal)
            cover, is_beside = depths - radii[near] * np.sqrt(np.maximum(1 - rise**2, 0.0)), rise < 0.5
            counts = (is_beside | is_end[near]) & (cover <= ample[near])
            near, depths, cover, is_beside = near[counts], depths[counts], cover[counts], is_beside[counts]
            cover[self.contains(points[near] + (depths[:, None] + _JOINT) * normal)] = np.inf
            place = (~is_beside).astype(int), near
            covers[place] = np.minimum(covers[place], cover)
        return covers


class Samples:
    """Points along all the bars: each corner, and others between. Those of one bar are in a row."""

    def __init__(self, lines: Sequence[Array], diameters: Sequence[float], step: float) -> None:
        self.radii = np.array(diameters, dtype=float) / 2
        corners = np.concatenate([np.empty((0, 3)), *lines])
        ends = np.cumsum([len(line) for line in lines], dtype=int)
        along = np.diff(corners, axis=0, append=corners[-1:])
        lengths = np.maximum(np.linalg.norm(along, axis=1), 1e-9)
        along[ends - 1], lengths[ends - 1] = along[ends - 2] / lengths[ends - 2, None] * 1e-6, 1e-6
        counts = np.ceil(lengths / step).astype(int)
        starts = np.cumsum(counts) - counts
        leg = np.repeat(np.arange(len(corners)), counts)
        self.points = corners[leg] + ((np.arange(len(leg)) - starts[leg]) / counts[leg])[:, None] * along[leg]
        self.ways = (along / lengths[:, None]).astype(np.float32)[leg]
        self.lengths = (lengths / counts)[leg]
        """From each point to the next."""
        self.is_corner = np.zeros(len(leg), dtype=bool)
        self.is_corner[starts] = True
        self.first = np.concatenate([[0], starts[ends - 1] + 1]).astype(int)
        """The first point of each bar, and the number of points."""
        self.bar = np.repeat(np.arange(len(lines)), np.diff(self.first))

    def of(self, bars: Indices) -> Indices:
        counts = self.first[bars + 1] - self.first[bars]
        shifts = np.repeat(self.first[bars] - np.cumsum(counts) + counts, counts)
        return np.asarray(np.arange(counts.sum()) + shifts)
