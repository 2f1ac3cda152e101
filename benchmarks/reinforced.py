"""The estate with a mesh at both faces of its walls. Every bar is a product of its own, as in Revit."""

import uuid
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.guid

from benchmarks.estate import write_estate
from pieli.checks.members.wall.room import Room
from pieli.checks.recognition import recognise
from pieli.io.ifc import read_model
from pieli.model.geometry import Point3
from pieli.model.settings import Settings
from pieli.model.structure import Wall

_BARS_PER_WALL = 100
_BAR, _SPACING, _COVER, _LEG = 10.0, 200, 40.0, 100.0


def write_reinforced_estate(path: Path, bars: int) -> Path:
    write_estate(path, bars // _BARS_PER_WALL)
    walls = recognise(read_model([path], Settings()), Settings()).walls
    model: Any = ifcopenshell.open(path)
    new, context = model.create_entity, model.by_type("IfcGeometricRepresentationContext")[0]
    origin = new("IfcAxis2Placement3D", new("IfcCartesianPoint", (0.0, 0.0, 0.0)))
    for number, line in enumerate(islice((line for wall in walls for line in _mesh(wall)), bars)):
        solid = new(
            "IfcSweptDiskSolid", new("IfcIndexedPolyCurve", new("IfcCartesianPointList3D", line)), _BAR / 2
        )
        body = new("IfcShapeRepresentation", context, "Body", "AdvancedSweptSolid", [solid])
        new(
            "IfcReinforcingBar",
            ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"bar {number}").hex),
            ObjectPlacement=new("IfcLocalPlacement", None, origin),
            Representation=new("IfcProductDefinitionShape", None, None, [body]),
        )
    model.write(str(path))
    return path


def _mesh(wall: Wall) -> Iterator[list[Point3]]:
    """The level bars turn in at both ends."""
    room, place = Room(wall.face), wall.runs[0].to_world
    for side in (-1, 1):
        outer = side * (wall.thickness / 2 - _COVER - _BAR / 2)
        inner, turned = outer - side * _BAR, outer - side * _LEG / 2
        for x in range(60, int(wall.length), _SPACING):
            for low, high in room.upright(x, _COVER + _BAR, _COVER):
                yield [place(x, low, inner), place(x, high, inner)]
        for y in range(60, int(wall.height), _SPACING):
            for left, right in room.level(y, _COVER + _BAR, _COVER + _BAR / 2):
                yield [
                    place(x, y, z)
                    for x, z in ((left, turned), (left, outer), (right, outer), (right, turned))
                ]
