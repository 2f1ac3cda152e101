"""Roughly where a product is, for those whose exact shape is not needed or not to be had."""

import contextlib
import itertools
from typing import Any

from pieli.io.ifc.frames import NOT_PLANE, CoordinateFrame, Entity, triple
from pieli.io.ifc.items import leaves, solids_of
from pieli.io.ifc.placements import Placements
from pieli.model.geometry import Point3

_FARTHEST_MM = 1e11


class Extents:
    def __init__(self, model: Any, placements: Placements, radians: float) -> None:
        self._model, self._placements, self._radians = model, placements, radians
        self._corners: dict[int, list[Point3]] = {}

    def of(self, product: Entity, items: list[Entity]) -> tuple[Point3, ...]:
        """The corners of the boxes round these items, or else the product's origin, or nothing."""
        try:
            frame = self._placements.frame(product[5])
        except NOT_PLANE:
            return ()
        points: list[Point3] = []
        for root in items:
            with contextlib.suppress(*NOT_PLANE):
                for item, placed in leaves([root], frame):
                    if item.id() not in self._corners:
                        self._corners[item.id()] = _box(self._points(item))
                    points += placed.points(self._corners[item.id()])
        return tuple(point for point in points or [frame.origin] if max(map(abs, point)) < _FARTHEST_MM)

    def _points(self, item: Entity) -> list[Point3]:
        if item.is_a() == "IfcBoundingBox":
            x, y, z = triple(item[0])
            return [(x, y, z), (x + item[1], y + item[2], z + item[3])]
        with contextlib.suppress(*NOT_PLANE):
            if points := [
                p for solid in solids_of(item, CoordinateFrame(), self._radians) for p in solid.points
            ]:
                return points
        # These lack the placements inside the item, so they are only a guess.
        found = self._model.traverse(item)
        listed = [
            point
            for record in found
            if record.is_a().startswith("IfcCartesianPointList")
            for point in record[0]
        ]
        single = [record[0] for record in found if record.is_a() == "IfcCartesianPoint"]
        return [(x, y, rest[0] if rest else 0.0) for x, y, *rest in (*listed, *single)]


def _box(points: list[Point3]) -> list[Point3]:
    if not points:
        return []
    xs, ys, zs = ((min(values), max(values)) for values in zip(*points, strict=True))
    return list(itertools.product(xs, ys, zs))
