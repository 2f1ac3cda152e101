"""Bar geometry in IFC: one swept disk per distinct bar, mapped to wherever it repeats."""

from typing import Any

import ifcopenshell
import ifcopenshell.util.representation
import numpy as np

from pieli.io.ifc.frames import CoordinateFrame
from pieli.model.actions import Array
from pieli.model.bars import BarSet
from pieli.model.geometry import Run, run_at
from pieli.model.meshes import MeshSheet

Entity = Any
Vector = tuple[float, ...]


class BarSolids:
    def __init__(self, model: ifcopenshell.file, unit_mm: float, site: CoordinateFrame) -> None:
        self._model, self._into_file = model, site.inverse()
        self._new: Any = model.create_entity
        self._mm = unit_mm
        self._context: Entity = None
        self._maps: dict[object, Entity] = {}
        self._items: dict[tuple[int, Vector], Entity] = {}
        self._shifts: dict[Vector, Entity] = {}
        self._directions: dict[Vector, Entity] = {}

    def placed(self, bars: BarSet, runs: tuple[Run, ...]) -> tuple[Entity, Entity]:
        """The placement and shape of a row of bars."""
        points = np.array(bars.points_mm, dtype=float)
        axes = _own_axes(points)
        source = self._map(bars, points[0], axes)
        items = [
            self._item(source, tuple(shift)) for shift in ((bars.offsets() @ axes.T).round(2) + 0.0).tolist()
        ]
        shape = self._new(
            "IfcProductDefinitionShape", None, None, [self._body("MappedRepresentation", items)]
        )
        run = run_at(runs, float(points[:, 0].mean()) + bars.step_mm[0] * (bars.count - 1) / 2)
        dx, dy = run.direction
        member = self._into_file.nest(
            CoordinateFrame(run.to_world(*points[0].tolist()), (dx, dy, 0.0), (0.0, 0.0, 1.0), (dy, -dx, 0.0))
        )
        along, _, normal = axes @ np.array(member[1:])
        origin = self._point(member.origin)
        frame = self._new("IfcAxis2Placement3D", origin, self._direction(normal), self._direction(along))
        return self._new("IfcLocalPlacement", None, frame), shape

    def placed_sheet(self, sheet: MeshSheet, runs: tuple[Run, ...]) -> tuple[Entity, Entity]:
        """The placement and shape of a sheet of mesh, in the axes of its wall."""
        x0, y0, x1, _ = sheet.bounds
        corner, items = np.array([x0, y0, 0.0]), []
        for wires in sheet.wires:
            points = np.array(wires.points_mm, dtype=float)
            source = self._map(wires, points[0], np.eye(3))
            shifts = (wires.offsets() + points[0] - corner).round(2) + 0.0
            items += [self._item(source, tuple(shift)) for shift in shifts.tolist()]
        run = run_at(runs, (x0 + x1) / 2)
        dx, dy = run.direction
        wall = self._into_file.nest(
            CoordinateFrame(run.to_world(x0, y0), (dx, dy, 0.0), (0.0, 0.0, 1.0), (dy, -dx, 0.0))
        )
        directions = self._direction(np.array(wall.z)), self._direction(np.array(wall.x))
        frame = self._new("IfcAxis2Placement3D", self._point(wall.origin), *directions)
        shape = self._new(
            "IfcProductDefinitionShape", None, None, [self._body("MappedRepresentation", items)]
        )
        return self._new("IfcLocalPlacement", None, frame), shape

    def _map(self, bars: BarSet, start: Array, axes: Array) -> Entity:
        corners = ((np.array(bars.points_mm) - start) @ axes.T).round(1) + 0.0
        key = bars.diameter_mm, bars.mandrel_mm, corners.tobytes()
        if key not in self._maps:
            radius = bars.diameter_mm / 2 / self._mm
            if self._model.schema == "IFC2X3" or bars.shape == "O":
                line = ((bars.centre_line(6) - start) @ axes.T).round(3) + 0.0
                line = line[np.r_[True, np.abs(np.diff(line, axis=0)).max(axis=1) > 0.01]]
                path = self._new("IfcPolyline", [self._point(point) for point in line.tolist()])
                solid = self._new("IfcSweptDiskSolid", path, radius, None, 0.0, len(line) - 1.0)
            else:
                solid = self._new(
                    "IfcSweptDiskSolid", self._arcs((bars.centre_line(2) - start) @ axes.T), radius
                )
            origin = self._new("IfcAxis2Placement3D", self._point((0, 0, 0)))
            self._maps[key] = self._new(
                "IfcRepresentationMap", origin, self._body("AdvancedSweptSolid", [solid])
            )
        return self._maps[key]

    def _arcs(self, line: Array) -> Entity:
        """From the two ends of a bar and three points on each bend."""
        points, segments = [line[0]], []
        for index in range(1, len(line), 3):
            if np.abs(line[index] - points[-1]).max() > 0.01:
                points.append(line[index])
                segments.append(self._new("IfcLineIndex", (len(points) - 1, len(points))))
            if index + 2 < len(line):
                points += [line[index + 1], line[index + 2]]
                segments.append(self._new("IfcArcIndex", (len(points) - 2, len(points) - 1, len(points))))
        coordinates = self._new(
            "IfcCartesianPointList3D", ((np.array(points).round(6) + 0.0) / self._mm).tolist()
        )
        return self._new("IfcIndexedPolyCurve", coordinates, segments)

    def _item(self, source: Entity, shift: Vector) -> Entity:
        key = source.id(), shift
        if key not in self._items:
            if shift not in self._shifts:
                self._shifts[shift] = self._new(
                    "IfcCartesianTransformationOperator3D", None, None, self._point(shift)
                )
            self._items[key] = self._new("IfcMappedItem", source, self._shifts[shift])
        return self._items[key]

    def _body(self, kind: str, items: list[Entity]) -> Entity:
        self._context = self._context or self._body_context()
        return self._new("IfcShapeRepresentation", self._context, "Body", kind, items)

    def _body_context(self) -> Entity:
        find = ifcopenshell.util.representation.get_context
        contexts = self._model.by_type("IfcGeometricRepresentationContext")
        return find(self._model, "Model", "Body") or find(self._model, "Model") or contexts[0]

    def _point(self, point: Vector) -> Entity:
        return self._new("IfcCartesianPoint", tuple(coordinate / self._mm for coordinate in point))

    def _direction(self, vector: Array) -> Entity:
        key = tuple((vector.round(9) + 0.0).tolist())
        if key not in self._directions:
            self._directions[key] = self._new("IfcDirection", key)
        return self._directions[key]


def _own_axes(points: Array) -> Array:
    """Rows x, y and z: x along the first leg, and the bar in the x-y plane."""
    along = (points[1] - points[0]) / np.linalg.norm(points[1] - points[0])
    beside = points[2] - points[1] if len(points) > 2 else np.eye(3)[np.abs(along).argmin()]
    beside = beside - along * (beside @ along)
    x, y = along.tolist(), (beside / np.linalg.norm(beside)).tolist()
    return np.array([x, y, [x[i - 2] * y[i - 1] - x[i - 1] * y[i - 2] for i in range(3)]])
