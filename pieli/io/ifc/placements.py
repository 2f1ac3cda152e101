"""Where a file's objects are: each is placed in another's axes, or at a crossing of two grid lines."""

import math
from functools import cache

import numpy as np
import shapely

from pieli.geometry.vectors import unit
from pieli.io.ifc.curves import path_of
from pieli.io.ifc.frames import MALFORMED, CoordinateFrame, Entity, UnsupportedError, axes_of, triple
from pieli.model.geometry import Point3

_FINE_STEP = math.tau / 7200
"""Chords of this angle are within 0.01 mm of an axis whose radius is 100 m."""
_TANGENT_SHARE = 0.002
"""A tangent is the chord over this share of a curve's length, to each side of the point."""


class Placements:
    """The frames of a file's object placements. `world` takes its coordinates into ours, in mm."""

    def __init__(self, world: CoordinateFrame, radians: float) -> None:
        self.world, self._radians = world, radians
        self._frames: dict[int, CoordinateFrame] = {}
        self._offset_axis = cache(self._offset)

    def frame(self, placement: Entity) -> CoordinateFrame:
        return self.world.nest(self.in_file(placement))

    def in_file(self, placement: Entity) -> CoordinateFrame:
        """The frame in the file's own coordinates and unit."""
        if placement is None:
            return CoordinateFrame()
        number = placement.id()
        if number not in self._frames:
            self._frames[number] = self._resolved(placement)
        return self._frames[number]

    def is_broken(self, placement: Entity) -> bool:
        """Whether it, or one that it is relative to, lacks something without which it means nothing."""
        try:
            return not all(map(math.isfinite, self.in_file(placement).origin))
        except UnsupportedError:
            return False
        except MALFORMED:
            return True

    def _resolved(self, placement: Entity) -> CoordinateFrame:
        match placement.is_a():
            case "IfcLocalPlacement" if placement[1] is not None:
                return self.in_file(placement[0]).nest(axes_of(placement[1]))
            case "IfcGridPlacement":
                return self._on_grid(placement)
            case "IfcLinearPlacement":
                raise UnsupportedError
        raise ValueError("The record places nothing.")

    def _on_grid(self, placement: Entity) -> CoordinateFrame:
        location, reference = placement.PlacementLocation, placement.PlacementRefDirection
        origin, along = self._crossing(location)
        if reference is not None and reference.is_a("IfcDirection"):
            along = triple(reference)
        elif reference is not None:
            x, y, _ = self._crossing(reference)[0]
            along = x - origin[0], y - origin[1], 0.0
        dx, dy, _ = unit((along[0], along[1], 0.0))
        grid = grid_of(location.IntersectingAxes[0])
        if grid.ObjectPlacement is None:
            raise ValueError("The grid has no place.")
        return self.in_file(grid.ObjectPlacement).nest(CoordinateFrame(origin, (dx, dy, 0.0), (-dy, dx, 0.0)))

    def _crossing(self, intersection: Entity) -> tuple[Point3, Point3]:
        """Where the two axes cross once they are offset, and the direction of the first one there."""
        offsets = (*(intersection.OffsetDistances or ()), 0.0, 0.0, 0.0)
        first, second = map(self._offset_axis, intersection.IntersectingAxes, offsets)
        crossings = shapely.get_parts(shapely.intersection(_extended(first), _extended(second)))
        point = min(crossings, key=lambda point: point.distance(first) + point.distance(second))
        reach, step = first.project(point), _TANGENT_SHARE * first.length
        ends = np.array([reach - step, reach + step])
        ends = ends % first.length if first.is_closed else ends.clip(0.0, first.length)
        before, after = shapely.line_interpolate_point(first, ends)
        return (point.x, point.y, offsets[2]), (after.x - before.x, after.y - before.y, 0.0)

    def _offset(self, axis: Entity, distance: float) -> shapely.LineString:
        """The axis in its own sense, moved to its left."""
        path = path_of(axis.AxisCurve, self._radians, _FINE_STEP)[:: -1 if axis.SameSense is False else 1]
        points = shapely.get_coordinates(shapely.remove_repeated_points(shapely.LineString(path)))
        legs = np.diff(points, axis=0)
        normals = legs[:, ::-1] * (-1.0, 1.0) / np.linalg.norm(legs, axis=1, keepdims=True)
        is_ring = math.dist(path[0], path[-1]) < 1e-9 * math.dist(path[0], path[1])
        before = np.vstack([normals[-1 if is_ring else 0], normals])
        after = np.vstack([normals, normals[0 if is_ring else -1]])
        moved = points + distance * (before + after) / (1 + (before * after).sum(axis=1, keepdims=True))
        return shapely.LineString(np.vstack([moved[:-1], moved[0]]) if is_ring else moved)


def grid_of(axis: Entity) -> Entity:
    return (axis.PartOfU or axis.PartOfV or axis.PartOfW)[0]


def _extended(line: shapely.LineString) -> shapely.LineString:
    """Axes are often drawn too short to cross, so each is taken on along its end tangents."""
    if line.is_closed:
        return line
    points = shapely.get_coordinates(line)
    ends = points[[0, -1]]
    outwards = ends - points[[1, -2]]
    start, end = ends + outwards * (1000 * line.length / np.linalg.norm(outwards, axis=1, keepdims=True))
    return shapely.LineString(np.vstack([start, points, end]))
