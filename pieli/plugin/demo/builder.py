"""Build a small IFC4 model from boxes, in mm. The same calls give the same file."""

import math
import uuid
from collections.abc import Sequence
from itertools import count
from typing import Any, NamedTuple

import ifcopenshell
import ifcopenshell.guid

from pieli.model.geometry import Point2, Point3, Ring, rectangle

ORIGINATING_SYSTEM = "Pieli demo"

Entity = Any
Layers = tuple[tuple[str, float], ...]
"""Material names and thicknesses. The first is the core, and the rest lie to its right."""


class WallOpening(NamedTuple):
    """An opening, by its left edge along the wall and its sill."""

    x: float
    sill: float
    width: float
    height: float


class Builder:
    def __init__(self, name: str) -> None:
        self._file = ifcopenshell.file(schema="IFC4")
        header: Entity = self._file.header
        header.file_name.time_stamp = "2026-01-01T00:00:00"
        header.file_name.originating_system = ORIGINATING_SYSTEM
        self._new: Any = self._file.create_entity
        self._serial = count()
        self._materials: dict[str | Layers, tuple[Entity, list[Entity]]] = {}
        self._storeys: list[tuple[Entity, list[Entity]]] = []
        self._up = self._new("IfcDirection", (0.0, 0.0, 1.0))
        self._origin = self._new("IfcAxis2Placement3D", self._point((0, 0, 0)))
        model = self._new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._origin)
        self._body = self._new(
            "IfcGeometricRepresentationSubContext",
            "Body",
            "Model",
            ParentContext=model,
            TargetView="MODEL_VIEW",
        )
        units = [
            ("LENGTHUNIT", "MILLI", "METRE"),
            ("AREAUNIT", None, "SQUARE_METRE"),
            ("PLANEANGLEUNIT", None, "RADIAN"),
        ]
        assignment = self._new(
            "IfcUnitAssignment", [self._new("IfcSIUnit", UnitType=t, Prefix=p, Name=n) for t, p, n in units]
        )
        project = self._root(
            "IfcProject", Name=name, RepresentationContexts=[model], UnitsInContext=assignment
        )
        site = self._root("IfcSite", Name="Site", ObjectPlacement=self._placement((0, 0, 0)))
        self._building = self._root("IfcBuilding", Name=name, ObjectPlacement=self._placement((0, 0, 0)))
        self._root("IfcRelAggregates", RelatingObject=project, RelatedObjects=[site])
        self._root("IfcRelAggregates", RelatingObject=site, RelatedObjects=[self._building])

    def storey(self, name: str, elevation: float) -> None:
        """What is added from now on belongs to this storey, with its levels measured from it."""
        placement = self._placement((0, 0, elevation))
        self._storeys.append(
            (
                self._root(
                    "IfcBuildingStorey", Name=name, ObjectPlacement=placement, Elevation=float(elevation)
                ),
                [],
            )
        )

    def wall(
        self,
        name: str,
        start: Point2,
        end: Point2,
        levels: Point2,
        layers: Layers,
        voids: Sequence[WallOpening] = (),
        external: bool = False,
    ) -> None:
        """`start` and `end` are on the middle plane of the core."""
        length, left, thickness = math.dist(start, end), layers[0][1] / 2, sum(size for _, size in layers)
        direction = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        plan = rectangle(0, left - thickness, length, left)
        wall = self._element(
            "IfcWall", name, (*start, levels[0]), direction, self._polygon(plan), levels[1] - levels[0]
        )
        self._made_of(wall, layers)
        self._flag(wall, external)
        for void in voids:
            hole = self._polygon(rectangle(0, left - thickness - 50, void.width, left + 50))
            placement = self._placement((void.x, 0, void.sill), wall.ObjectPlacement)
            opening = self._root(
                "IfcOpeningElement",
                Name="Window" if void.sill else "Door",
                ObjectPlacement=placement,
                Representation=self._extrusion(hole, void.height),
            )
            self._root("IfcRelVoidsElement", RelatingBuildingElement=wall, RelatedOpeningElement=opening)

    def prism(self, ifc_class: str, kind: str, name: str, plan: Ring, levels: Point2, material: str) -> None:
        """A slab, beam, column or footing, with its predefined type."""
        x, y = plan[0]
        profile = self._polygon(tuple((px - x, py - y) for px, py in plan))
        element = self._element(ifc_class, name, (x, y, levels[0]), (1, 0), profile, levels[1] - levels[0])
        element.PredefinedType = kind
        self._made_of(element, material)
        self._flag(element, None)

    def finish(self) -> ifcopenshell.file:
        self._root(
            "IfcRelAggregates", RelatingObject=self._building, RelatedObjects=[s for s, _ in self._storeys]
        )
        for storey, elements in self._storeys:
            if elements:
                self._root(
                    "IfcRelContainedInSpatialStructure", RelatedElements=elements, RelatingStructure=storey
                )
        for material, elements in self._materials.values():
            self._root("IfcRelAssociatesMaterial", RelatedObjects=elements, RelatingMaterial=material)
        return self._file

    def _root(self, ifc_class: str, **attributes: object) -> Entity:
        identity = uuid.uuid5(uuid.NAMESPACE_OID, f"pieli-demo-{next(self._serial)}")
        return self._new(ifc_class, ifcopenshell.guid.compress(identity.hex), **attributes)

    def _element(
        self, ifc_class: str, name: str, at: Point3, direction: Point2, profile: Entity, height: float
    ) -> Entity:
        storey, elements = self._storeys[-1]
        placement = self._placement(at, storey.ObjectPlacement, direction)
        shape = self._extrusion(profile, height)
        elements.append(self._root(ifc_class, Name=name, ObjectPlacement=placement, Representation=shape))
        return elements[-1]

    def _point(self, point: Sequence[float]) -> Entity:
        return self._new("IfcCartesianPoint", tuple(map(float, point)))

    def _placement(self, at: Point3, within: Entity = None, direction: Point2 = (1, 0)) -> Entity:
        along = self._new("IfcDirection", (*map(float, direction), 0.0))
        return self._new(
            "IfcLocalPlacement", within, self._new("IfcAxis2Placement3D", self._point(at), self._up, along)
        )

    def _polygon(self, ring: Ring) -> Entity:
        points = [self._point(point) for point in ring]
        return self._new(
            "IfcArbitraryClosedProfileDef", "AREA", None, self._new("IfcPolyline", [*points, points[0]])
        )

    def _extrusion(self, profile: Entity, height: float) -> Entity:
        solid = self._new("IfcExtrudedAreaSolid", profile, self._origin, self._up, float(height))
        body = self._new("IfcShapeRepresentation", self._body, "Body", "SweptSolid", [solid])
        return self._new("IfcProductDefinitionShape", None, None, [body])

    def _made_of(self, element: Entity, material: str | Layers) -> None:
        if material not in self._materials:
            if isinstance(material, str):
                definition = self._new("IfcMaterial", material)
            else:
                layers = [
                    self._new("IfcMaterialLayer", self._new("IfcMaterial", n), float(t)) for n, t in material
                ]
                layer_set = self._new("IfcMaterialLayerSet", layers)
                definition = self._new(
                    "IfcMaterialLayerSetUsage", layer_set, "AXIS2", "NEGATIVE", material[0][1] / 2
                )
            self._materials[material] = definition, []
        self._materials[material][1].append(element)

    def _flag(self, element: Entity, external: bool | None) -> None:
        flags = {"LoadBearing": True} | ({} if external is None else {"IsExternal": external})
        values = [
            self._new("IfcPropertySingleValue", key, None, self._new("IfcBoolean", flag))
            for key, flag in flags.items()
        ]
        properties = self._root(
            "IfcPropertySet", Name=f"Pset_{element.is_a()[3:]}Common", HasProperties=values
        )
        self._root(
            "IfcRelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=properties
        )
