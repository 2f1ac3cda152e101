"""A solid as one view sees it: areas that are each filled between a back and a front plane."""

import math
from bisect import bisect, insort
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.geometry.areas import overlay, polygon, rings_of
from pieli.geometry.projection import Plane, Projection
from pieli.geometry.solids import prism
from pieli.io.ifc.frames import UnsupportedError
from pieli.model.geometry import Point2
from pieli.model.solids import Face, Solid

NEAR = 0.02
"""Faces closer than this, in mm, are taken to meet."""
_MOST_PLANES = 1500


class SolidPiece(NamedTuple):
    area: BaseGeometry
    back: Plane
    front: Plane


class _Snap:
    """Gives a coordinate the value of an earlier one that is near it, so that no slivers are left."""

    def __init__(self) -> None:
        self._values: list[float] = []

    def __call__(self, value: float) -> float:
        index = bisect(self._values, value - NEAR)
        if index < len(self._values) and self._values[index] < value + NEAR:
            return self._values[index]
        insort(self._values, value)
        return value


class Slicer:
    """Takes solids apart into pieces, and puts pieces together again."""

    def __init__(self, view: Projection) -> None:
        self.view, self._snap_x, self._snap_y = view, _Snap(), _Snap()

    def rings(self, face: Face) -> list[list[Point2]]:
        snap_x, snap_y, flatten = self._snap_x, self._snap_y, self.view.flatten
        return [[(snap_x(x), snap_y(y)) for x, y in flatten(loop)] for loop in face.loops]

    def shadow(self, faces: Sequence[Face]) -> BaseGeometry:
        areas = [polygon(self.rings(face)) for face in faces]
        return areas[0] if len(areas) == 1 else shapely.union_all(areas)

    def pieces(self, solid: Solid) -> list[SolidPiece]:
        fronts, backs = (self._by_plane(faces) for faces in self.view.sides(solid))
        if len(fronts) == len(backs) == 1:
            return [
                SolidPiece(self.shadow(fronts[0]), *(self.view.plane(side[0][0]) for side in (backs, fronts)))
            ]
        if not 0 < len(fronts) + len(backs) <= _MOST_PLANES:
            raise UnsupportedError
        planes = [self.view.plane(faces[0]) for faces in (*fronts, *backs)]
        cells: dict[tuple[int, int], list[BaseGeometry]] = {}
        for cell, (x, y), covering in overlay([self.shadow(faces) for faces in (*fronts, *backs)]):
            met = sorted((round(depth_at(planes[index], x, y), 3), index) for index in covering)
            for ends in _stretches([index for _, index in met], len(fronts)):
                cells.setdefault(ends, []).append(cell)
        found = [
            SolidPiece(shapely.union_all(areas), planes[back], planes[front])
            for (back, front), areas in cells.items()
        ]
        if abs(sum(map(volume_of, found)) - solid.volume) > 1e-3 * solid.volume:
            raise UnsupportedError
        return found

    def solids(self, pieces: Sequence[SolidPiece], low: float, high: float) -> list[Solid]:
        """`low` and `high` bound the depths, which rounding could carry far out on a steep plane."""
        found = []
        for area, back, front in pieces:
            for outline, *holes in rings_of(area):
                rings = [_without_spikes(outline), *holes]
                depths = [depth_at(plane, x, y) for plane in (back, front) for x, y in rings[0]]
                if _is_more_than_a_sliver(rings[0]) and low - 1 < min(depths) and max(depths) < high + 1:
                    found.append(self.prism(rings, back, front))
        return found

    def prism(self, rings: Sequence[Sequence[Point2]], back: Plane, front: Plane) -> Solid:
        lift = self.view.lift
        return prism([lift(ring, back) for ring in rings], [lift(ring, front) for ring in rings], self.view.z)

    def _by_plane(self, faces: Sequence[Face]) -> list[list[Face]]:
        groups: dict[Plane, list[Face]] = {}
        for face in faces:
            a, b, c = self.view.plane(face)
            groups.setdefault((round(a, 6), round(b, 6), round(c, 2)), []).append(face)
        return list(groups.values())


def depth_at(plane: Plane, x: float, y: float) -> float:
    return plane[0] * x + plane[1] * y + plane[2]


def _stretches(met: Sequence[int], first_back: int) -> Iterator[tuple[int, int]]:
    """The planes where a line of sight enters and leaves, of those that it meets from behind."""
    inside = entered = 0
    for index in met:
        if index >= first_back:
            entered, inside = index if inside == 0 else entered, inside + 1
        elif (inside := inside - 1) == 0:
            yield entered, index


def volume_of(piece: SolidPiece) -> float:
    ((x, y),) = shapely.get_coordinates(shapely.centroid(piece.area)).tolist()
    return piece.area.area * (depth_at(piece.front, x, y) - depth_at(piece.back, x, y))


def _without_spikes(ring: list[Point2]) -> list[Point2]:
    """A cut that ends on an edge can leave a tail with no width, which would still stretch the bounds."""
    ring, index, kept = list(ring), 0, 0
    while len(ring) > 3 and kept < len(ring):
        index %= len(ring)
        (ax, ay), (x, y), (bx, by) = ring[index - 2], ring[index - 1], ring[index]
        ax, ay, bx, by = ax - x, ay - y, bx - x, by - y
        shorter, longer = sorted((math.hypot(ax, ay), math.hypot(bx, by)))
        if shorter < NEAR or (ax * bx + ay * by > 0 and abs(ax * by - ay * bx) < NEAR * longer):
            del ring[index - 1]
            kept = 0
        else:
            index, kept = index + 1, kept + 1
    return ring


def _is_more_than_a_sliver(ring: Sequence[Point2]) -> bool:
    (x0, y0), twice_area, reach = ring[0], 0.0, 0.0
    ax = ay = 0.0
    for x, y in ring:
        bx, by = x - x0, y - y0
        twice_area += ax * by - ay * bx
        reach = max(reach, abs(bx), abs(by))
        ax, ay = bx, by
    return abs(twice_area) > 2 * NEAR * reach
