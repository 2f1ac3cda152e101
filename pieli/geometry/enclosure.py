"""Which points lie in a solid, and how deep under its faces."""

from collections.abc import Iterator
from functools import cache, cached_property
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


class _Outline:
    """A face, drawn in the two world axes that it is least foreshortened in."""

    def __init__(self, face: Face) -> None:
        upright = max(range(3), key=lambda axis: abs(face.normal[axis]))
        self._axes = [axis for axis in range(3) if axis != upright]
        outline, *holes = (np.array(loop)[:, self._axes] for loop in face.loops)
        self._polygon = shapely.Polygon(outline, holes)
        shapely.prepare(self._polygon)

    def holds(self, points: Array) -> Mask:
        """Of points in its plane."""
        return np.asarray(shapely.intersects_xy(self._polygon, points[:, self._axes]))


class _Planes(NamedTuple):
    """By faces."""

    normals: Array
    offsets: Array
    low: Array
    high: Array


class Enclosure:
    def __init__(self, solid: Solid) -> None:
        self._solid = solid
        corners = np.array(solid.points)
        self.low, self.high = corners.min(axis=0), corners.max(axis=0)
        self._outline = cache(lambda face: _Outline(solid.faces[face]))

    @cached_property
    def _planes(self) -> _Planes:
        faces = self._solid.faces
        corners = np.array([corner for face in faces for corner in face.loops[0]]).reshape(-1, 3)
        firsts = np.cumsum([0, *(len(face.loops[0]) for face in faces)])[:-1]
        normals = np.array([face.normal for face in faces]).reshape(-1, 3)
        low, high = (end.reduceat(corners, firsts) for end in (np.minimum, np.maximum))
        return _Planes(normals, (corners[firsts] * normals).sum(axis=1), low, high)

    def _beside(self, points: Array, faces: Indices, reach: float) -> Iterator[tuple[int, Indices]]:
        """Each face, with the points that are within reach of it in plan."""
        (_, _, low, high), axis = self._planes, int((self.high - self.low)[:2].argmax())
        order = np.argsort(points[:, axis], kind="stable")
        along, across = points[order, axis], points[order, 1 - axis]
        starts = np.searchsorted(along, low[faces, axis] - reach).tolist()
        ends = np.searchsorted(along, high[faces, axis] + reach, "right").tolist()
        for face, start, end in zip(faces.tolist(), starts, ends, strict=True):
            side = across[start:end]
            near = order[start:end][
                (low[face, 1 - axis] - reach <= side) & (side <= high[face, 1 - axis] + reach)
            ]
            if len(near):
                yield face, near

    def contains(self, points: Array) -> Mask:
        """A point is inside if an odd number of faces lie straight above it."""
        inside = np.zeros(len(points), dtype=bool)
        if not len(near := within(points, self.low - 0.1, self.high + 0.1)):
            return inside
        moved, (normals, offsets, _, _) = points[near] + _OFF_THE_EDGES, self._planes
        for face, under in self._beside(moved, np.flatnonzero(np.abs(normals[:, 2]) > 1e-6), 0.0):
            hits = moved[under]
            rise = (offsets[face] - hits @ normals[face]) / normals[face, 2]
            if (is_below := rise > 0).any():
                hits[:, 2] += rise
                inside[near[under[is_below][self._outline(face).holds(hits[is_below])]]] ^= True
        return inside

    def depths(self, points: Array, reach: Array) -> Iterator[Depths]:
        """For each face, those of these inner points that lie square behind it, within their own `reach`."""
        normals, offsets, _, _ = self._planes
        for face, near in self._beside(points, np.arange(len(normals)), float(reach.max(initial=0.0))):
            depths = offsets[face] - points[near] @ normals[face]
            if (is_near := (depths >= -0.1) & (depths <= reach[near])).any():
                near, depths = near[is_near], depths[is_near]
                if (
                    is_behind := self._outline(face).holds(points[near] + depths[:, None] * normals[face])
                ).any():
                    yield Depths(near[is_behind], depths[is_behind], normals[face])


def within(points: Array, low: Array, high: Array) -> Indices:
    """The points in a box."""
    return np.flatnonzero(((points >= low) & (points <= high)).all(axis=1))
