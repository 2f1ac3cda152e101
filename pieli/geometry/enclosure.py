"""Which points lie in a solid, and how deep under its faces."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from pieli.model.actions import Array
from pieli.model.solids import Face, Solid

_OFF_THE_EDGES = np.array([0.0137, 0.0291, 0.0173])
"""Points are tested this far aside, since those of a model tend to lie exactly on its planes."""

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


class Depths(NamedTuple):
    """The points that lie behind one face."""

    points: Indices
    depths: Array
    normal: Array


class _Plane:
    """A face, drawn in the two world axes that it is least foreshortened in."""

    def __init__(self, face: Face) -> None:
        self._face, self.normal = face, np.array(face.normal)
        corners = np.array(face.loops[0])
        self.offset, self.low, self.high = float(corners[0] @ self.normal), corners.min(0), corners.max(0)
        self._axes = np.delete(np.arange(3), np.abs(self.normal).argmax())

    @cached_property
    def _polygon(self) -> shapely.Polygon:
        outline, *holes = (np.array(loop)[:, self._axes] for loop in self._face.loops)
        polygon = shapely.Polygon(outline, holes)
        shapely.prepare(polygon)
        return polygon

    def holds(self, points: Array) -> Mask:
        """Of points in its plane."""
        return np.asarray(shapely.intersects_xy(self._polygon, points[:, self._axes]))


class Enclosure:
    def __init__(self, solid: Solid) -> None:
        self._solid = solid
        corners = np.array(solid.points)
        self.low, self.high = corners.min(axis=0), corners.max(axis=0)

    @cached_property
    def _planes(self) -> list[_Plane]:
        return [_Plane(face) for face in self._solid.faces]

    def contains(self, points: Array) -> Mask:
        """A point is inside if an odd number of faces lie straight above it."""
        inside = np.zeros(len(points), dtype=bool)
        near = within(points, self.low - 0.1, self.high + 0.1)
        moved = points[near] + _OFF_THE_EDGES
        for plane in self._planes if len(near) else ():
            if abs(plane.normal[2]) > 1e-6:
                under = within(moved[:, :2], plane.low[:2], plane.high[:2])
                hits = moved[under]
                rise = (plane.offset - hits @ plane.normal) / plane.normal[2]
                hits[:, 2] += rise
                inside[near[under[rise > 0][plane.holds(hits[rise > 0])]]] ^= True
        return inside

    def depths(self, points: Array, reach: float) -> Iterator[Depths]:
        """For each face, those of these inner points that lie square behind it, no deeper than `reach`."""
        for plane in self._planes:
            depths = plane.offset - points @ plane.normal
            near = np.flatnonzero((depths >= -0.1) & (depths <= reach))
            near = near[within(points[near], plane.low - reach, plane.high + reach)]
            if len(near):
                near = near[plane.holds(points[near] + depths[near, None] * plane.normal)]
                yield Depths(near, depths[near], plane.normal)


def within(points: Array, low: Array, high: Array) -> Indices:
    """The points in a box."""
    return np.flatnonzero(((points >= low) & (points <= high)).all(axis=1))
