"""Shapes are read as the schema means them, and as exporters get them wrong."""

import math
import random

import pytest

from pieli.io.ifc import read_model
from pieli.model.settings import Settings
from tests.support.ifc_builder import IfcModel
from tests.support.recognised import codes, structure_of

WHOLE = 5000 * 2800 * 200


def solids(model):
    return [
        body.solid for product in read_model([model.file], Settings()).products for body in product.bodies
    ]


def extent(solid):
    return [max(values) - min(values) for values in zip(*solid.points, strict=True)]


def for_the_kernel(model, item):
    """A union is beyond plane arithmetic."""
    return model.new("IfcBooleanResult", "UNION", item, model.box(0, 0, 0, 10, 10, 10))


@pytest.mark.parametrize(("sense", "by_kernel"), [(1, False), (-1, False), (1, True)])
def test_an_axis_along_x_with_no_reference_direction_has_its_x_along_y(sense, by_kernel):
    model = IfcModel()
    position = model.new("IfcAxis2Placement3D", model.point((0, 0, 0)), model.direction((sense, 0, 0)))
    item = model.extrusion(model.new("IfcRectangleProfileDef", "AREA", None, None, 2400, 600), 400, position)
    model.element([for_the_kernel(model, item) if by_kernel else item], ifc_class="IfcWall")
    assert extent(*solids(model)) == pytest.approx([400, 2400, 600])


def in_degrees(model):
    (assignment,) = model.file.by_type("IfcUnitAssignment")
    length, radian = assignment.Units
    factor = model.new("IfcMeasureWithUnit", model.new("IfcPlaneAngleMeasure", math.pi / 180), radian)
    exponents = model.new("IfcDimensionalExponents", *[0] * 7)
    assignment.Units = (
        length,
        model.new("IfcConversionBasedUnit", exponents, "PLANEANGLEUNIT", "DEGREE", factor),
    )


@pytest.mark.parametrize(
    ("degrees", "unit", "by_kernel"),
    [(90, "radian", False), (10, "radian", False), (90, "degree", False), (90, "radian", True)],
)
def test_an_arc_in_the_other_angle_unit(degrees, unit, by_kernel):
    """A sector of a circle of 1 m radius, 1 m high, holds π × degrees / 360 m³."""
    model, angle = IfcModel(), math.radians(degrees)
    if unit == "degree":
        in_degrees(model)
    trims = [[model.new("IfcParameterValue", end)] for end in (0.0, angle if unit == "degree" else degrees)]
    arc = model.new(
        "IfcTrimmedCurve", model.new("IfcCircle", model.axes_2d(), 1000), *trims, True, "PARAMETER"
    )
    corners = (1000 * math.cos(angle), 1000 * math.sin(angle)), (0, 0), (1000, 0)
    parts = arc, model.new("IfcPolyline", [model.point(corner) for corner in corners])
    segments = [model.new("IfcCompositeCurveSegment", "CONTINUOUS", True, part) for part in parts]
    profile = model.new(
        "IfcArbitraryClosedProfileDef", "AREA", None, model.new("IfcCompositeCurve", segments)
    )
    item = model.extrusion(profile, 1000)
    model.element([for_the_kernel(model, item) if by_kernel else item], ifc_class="IfcColumn")
    assert solids(model)[0].volume == pytest.approx(1e9 * math.pi * degrees / 360, rel=0.005)


@pytest.mark.parametrize("has_hole", [True, False])
def test_a_reference_shape_does_not_cut_but_a_wall_that_lacks_its_hole_is_doubted(has_hole):
    model = IfcModel(brep=True)
    wall = model.wall((0, 0), (5000, 0), openings=[(1000, 1000, 2000, 2000)] * has_hole)
    opening = model.opening(wall, [model.box(800, -200, 800, 2200, 200, 2200)])
    opening.Representation.Representations[0].RepresentationIdentifier = "Reference"
    structure = structure_of(model)
    assert structure.walls[0].volume == WHOLE - has_hole * 1000 * 1000 * 200
    assert bool(structure.walls[0].doubts) == ("uncut-opening" in codes(structure)) == (not has_hole)


@pytest.mark.parametrize("seed", range(4))
def test_faces_that_run_either_way_round(seed):
    """Less a window of 1 m² in the faces, and a door of 2.1 m² that is then cut."""
    model, chance = IfcModel(brep=True, rotation=20), random.Random(seed)
    wall = model.wall((0, 0), (5000, 0), openings=[(1000, 1000, 2000, 2000)])
    model.opening(wall, [model.box(3000, -200, 0, 4000, 200, 2100)])
    for bound in model.file.by_type("IfcFaceBound"):
        bound.Orientation = chance.random() < 0.5
    (solid,) = solids(model)
    assert solid.closed
    assert solid.volume == pytest.approx(WHOLE - 3.1e6 * 200)


def test_a_mesh_that_lacks_a_face_stays_open():
    model = IfcModel(brep=True)
    model.wall((0, 0), (5000, 0))
    (shell,) = model.file.by_type("IfcClosedShell")
    shell.CfsFaces = shell.CfsFaces[1:]
    assert not solids(model)[0].closed


def layered(layers, direction):
    model = IfcModel()
    wall = model.wall((0, 0), (5000, 0), material=None)
    model.assign(wall, None, layers)
    if direction:
        (link,) = model.file.by_type("IfcRelAssociatesMaterial")
        link.RelatingMaterial = model.new(
            "IfcMaterialLayerSetUsage", link.RelatingMaterial, direction, "POSITIVE", 0.0
        )
    return structure_of(model).walls[0]


@pytest.mark.parametrize("direction", ["AXIS3", None])
def test_concretes_stacked_upwards_are_a_whole_wall_of_the_weaker(direction):
    wall = layered([("Concrete C35/45", 2000), ("Concrete C25/30", 800)], direction)
    assert (wall.thickness, wall.material.strength_class, wall.doubts) == (200, "C25/30", ())


def test_brick_stacked_on_concrete_cannot_pass():
    wall = layered([("Concrete C30/37", 2000), ("Brick", 800)], "AXIS3")
    assert (wall.thickness, wall.height) == (200, 2800)
    assert "stacked" in wall.doubts[-1]


def test_layers_that_fill_the_thickness_lie_through_it_whatever_their_direction_says():
    assert layered([("Concrete C30/37", 150), ("EPS", 50)], "AXIS3").thickness == 150


def test_a_solid_of_brick_on_one_of_concrete_still_reaches_the_floor_above():
    model = IfcModel()
    items = [model.box(0, -100, 0, 5000, 100, 2000), model.box(0, -100, 2000, 5000, 100, 2800)]
    model.element(items, ifc_class="IfcWall", material=["Concrete C30/37", "Brick"])
    (wall,) = structure_of(model).walls
    assert wall.top == 2800
    assert "stacked" in wall.doubts[-1]
