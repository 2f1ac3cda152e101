"""Every way of writing one bar gives the same centre line."""

import math

import numpy as np
import pytest

from pieli.geometry.bends import corners_of
from pieli.io.ifc import read_model
from pieli.model.settings import Settings
from tests.support.bars import bar, polyline, product, ring, row, swept, tube_faces
from tests.support.ifc_builder import IfcModel

# A 12 mm L: 1000 along x and 500 up, bent on a radius of 50. It is 950 + 450 + 25π = 1478.5 long.
LENGTH = 1400 + 25 * math.pi
ON_THE_BEND = 950 + 50 * math.sqrt(0.5), 0, 50 - 50 * math.sqrt(0.5)


def indexed(model):
    points = [(0, 0, 0), (950, 0, 0), ON_THE_BEND, (1000, 0, 50), (1000, 0, 500)]
    listed = model.new("IfcCartesianPointList3D", [model.point(point).Coordinates for point in points])
    parts = [("IfcLineIndex", (1, 2)), ("IfcArcIndex", (2, 3, 4)), ("IfcLineIndex", (4, 5))]
    curve = model.new("IfcIndexedPolyCurve", listed, [model.new(*part) for part in parts])
    return [swept(model, curve, 12, 0.0, 92.0)]  # Revit adds up degrees and segments.


def composite(model, quarter=math.pi / 2):
    circle = model.new(
        "IfcCircle", model.axes((950, 0, 50), (0, 0, -1), (0, -1, 0)), model.point((50, 0))[0][0]
    )
    trims = ([model.new("IfcParameterValue", angle)] for angle in (0.0, quarter))
    parts = [
        (True, polyline(model, [(0, 0, 0), (950, 0, 0)])),
        (True, model.new("IfcTrimmedCurve", circle, *trims, True, "PARAMETER")),
        (False, polyline(model, [(1000, 0, 500), (1000, 0, 50)])),
    ]
    segments = [model.new("IfcCompositeCurveSegment", "CONTINUOUS", *part) for part in parts]
    return [swept(model, model.new("IfcCompositeCurve", segments, False), 12)]


def in_degrees(model):
    return composite(model, 90.0)


def mapped(model):
    return [model.mapped([model.mapped(indexed(model), to=(-300, 0, 0))], to=(300, 0, 0))]


def rings():
    turns = [math.radians(angle) for angle in range(0, 91, 15)]
    bend = [
        ((950 + 50 * math.sin(t), 0, 50 - 50 * math.cos(t)), (-6 * math.sin(t), 0, 6 * math.cos(t)))
        for t in turns
    ]
    places = [((0, 0, 0), (0, 0, 6)), *bend, ((1000, 0, 500), (-6, 0, 0))]
    return [ring(centre, (0, 6, 0), outward) for centre, outward in places]


def brep(model):
    return [model.brep(tube_faces(rings()))]


def triangles(model):
    loops = [face[0] for face in tube_faces(rings())]
    fans = [(loop[0], loop[i], loop[i + 1]) for loop in loops for i in range(1, len(loop) - 1)]
    points = model.new("IfcCartesianPointList3D", [model.point(p).Coordinates for fan in fans for p in fan])
    indices = [(i + 1, i + 2, i + 3) for i in range(0, 3 * len(fans), 3)]
    return [model.new("IfcTriangulatedFaceSet", points, CoordIndex=indices)]


def pieces(model):
    disk = model.new("IfcCircleProfileDef", "AREA", None, model.axes_2d(), model.point((6, 0))[0][0])
    axis = model.new("IfcAxis1Placement", model.point((0, 50, 0)), model.direction((-1, 0, 0)))
    return [
        model.extrusion(disk, 950, model.axes((0, 0, 0), (0, 1, 0), (1, 0, 0))),
        model.new(
            "IfcRevolvedAreaSolid", disk, model.axes((950, 0, 0), (0, 1, 0), (1, 0, 0)), axis, math.pi / 2
        ),
        model.extrusion(disk, 450, model.axes((1000, 0, 50))),
    ]


def read(model):
    return read_model([model.file], Settings())


@pytest.mark.parametrize("unit", ["mm", "m"])
@pytest.mark.parametrize("form", [indexed, composite, in_degrees, mapped, brep, triangles, pieces])
def test_each_form_gives_the_same_bar(form, unit):
    model = IfcModel(unit=unit, offset=(5000, 0, 0))
    product(model, form(model))
    (found,) = read(model).bars
    line = found.line if found.line[0, 0] < found.line[-1, 0] else found.line[::-1]
    assert found.diameter == 12
    assert np.linalg.norm(np.diff(line, axis=0), axis=1).sum() == pytest.approx(LENGTH, abs=1)
    corners = corners_of(line, 12)
    assert corners.points == pytest.approx(np.array([(5000, 0, 0), (6000, 0, 0), (6000, 0, 500)]), abs=0.2)
    assert corners.radius == pytest.approx(50, abs=0.2)


def test_a_mesh_is_its_bars_and_a_plate_is_unread():
    model = IfcModel()
    wires = [swept(model, polyline(model, [(x, 0, 0), (x, 900, 0)]), 8) for x in (0, 150, 300)]
    product(model, wires, "IfcReinforcingMesh")
    plate = product(model, [model.box(0, 0, 0, 2000, 1000, 16)], "IfcReinforcingMesh")
    bodiless = product(model, [])
    building = read(model)
    assert [found.line[0, 0] for found in building.bars] == [0, 150, 300]
    unread = {found.global_id: bool(found.whereabouts) for found in building.unread_bars}
    assert unread == {plate.GlobalId: True, bodiless.GlobalId: False}


def test_the_geometry_counts_and_not_the_stated_diameter():
    model = IfcModel()
    bar(model, 16, (0, 0, 0), (900, 0, 0), NominalDiameter=20.0)
    (found,) = read(model).bars
    assert (found.diameter, found.stated_diameter) == (16, 20)


def test_bars_in_two_files_are_read_once():
    first, second = IfcModel(), IfcModel()
    for model in (first, second):
        row(model, 10, [(0, 0, 0), (900, 0, 0)], 3, (0, 200, 0))
    assert len(read_model([first.file, second.file], Settings()).bars) == 3
