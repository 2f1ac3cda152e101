"""Walls in the forms that exporters give them."""

import math

import pytest
import shapely

from tests.support.ifc_builder import CONCRETE, IfcModel, rectangle
from tests.support.recognised import decisions, structure_of

SANDWICH = [(CONCRETE, 150), ("Mineral wool", 200), (CONCRETE, 70)]
SANDWICH_KPA = 0.22 * 25 + 0.2 * 1


def only_wall(model):
    structure = structure_of(model)
    assert structure.members == structure.walls
    (wall,) = structure.walls
    return wall


def size(wall):
    return wall.length, wall.height, wall.thickness


@pytest.mark.parametrize("ifc_class", ["IfcBeam", "IfcSlab", "IfcColumn", "IfcBuildingElementProxy"])
@pytest.mark.parametrize("name", ["WAND", "P-101"])
def test_a_wall_under_another_class(ifc_class, name):
    model = IfcModel()
    model.wall((0, 0), (5000, 0), ifc_class=ifc_class, name=name, openings=[(1000, 0, 2000, 2100)])
    wall = only_wall(model)
    assert (size(wall), len(wall.openings)) == ((5000, 2800, 200), 1)
    assert "Taken as a wall" in decisions(wall)


def test_the_core_of_a_sandwich_carries_and_the_rest_weighs():
    model = IfcModel()
    model.wall((0, 0), (5000, 0), layers=SANDWICH)
    wall = only_wall(model)
    assert (wall.thickness, wall.overall_thickness) == (150, 420)
    assert wall.weight == pytest.approx(14_000 * SANDWICH_KPA)
    assert wall.runs[0].origin_mm == pytest.approx((0, -210 + 75, 0))


def test_layers_that_run_the_other_way_and_one_marked_as_bearing():
    model = IfcModel()
    model.wall((0, 0), (5000, 0), layers=[(CONCRETE, 150), ("EPS", 100), (CONCRETE, 120)])
    (relation,) = model.file.by_type("IfcRelAssociatesMaterial")
    layers = relation.RelatingMaterial
    layers.MaterialLayers[2].Category = "LoadBearing"
    relation.RelatingMaterial = model.new("IfcMaterialLayerSetUsage", layers, "AXIS2", "NEGATIVE", 185.0)
    wall = only_wall(model)
    assert (wall.thickness, wall.runs[0].origin_mm[1]) == pytest.approx((120, -185 + 60))


def test_a_wall_that_has_only_parts():
    model = IfcModel()
    parts = [
        model.element([model.box(0, y, 0, 5000, y + t, 2800)], ifc_class="IfcBuildingElementPart", material=m)
        for (m, t), y in zip(SANDWICH, (0, 150, 350), strict=True)
    ]
    whole = model.element([], ifc_class="IfcWall", material=None)
    model.aggregate(whole, parts)
    model.opening(whole, [model.box(1000, -100, 0, 2000, 500, 2000)])
    wall = only_wall(model)
    assert (size(wall), len(wall.openings), wall.doubts) == ((5000, 2800, 150), 1, ())
    assert wall.weight == pytest.approx(12_000 * SANDWICH_KPA)


def test_a_part_with_no_body_keeps_the_wall_from_passing():
    model = IfcModel()
    parts = [
        model.element(items, ifc_class="IfcBuildingElementPart")
        for items in ([model.box(0, 0, 0, 5000, 200, 2800)], [])
    ]
    model.aggregate(model.element([], ifc_class="IfcWall", material=None), parts)
    assert only_wall(model).doubts


@pytest.mark.parametrize(
    ("boxes", "thickness"),
    [
        ([(0, 0, 0, 2000, 200, 2800), (2000, 0, 0, 5000, 200, 2800)], 200),
        ([(0, 0, 0, 5000, 200, 1000), (0, 0, 1000, 5000, 200, 2800)], 200),
        ([(0, 0, 0, 5000, 150, 2800), (0, 350, 0, 5000, 420, 2800)], 150),
    ],
    ids=["side by side", "stacked", "two leaves"],
)
def test_a_wall_of_several_solids(boxes, thickness):
    model = IfcModel()
    model.element([model.box(*box) for box in boxes], ifc_class="IfcWall")
    wall = only_wall(model)
    assert (size(wall), wall.openings, wall.recesses) == ((5000, 2800, thickness), (), ())


def test_an_open_mesh():
    model = IfcModel()
    mesh = model.faceted(shapely.box(0, 0, 5000, 2800), 200)
    mesh.Outer.CfsFaces = mesh.Outer.CfsFaces[:-1]
    model.element([mesh], ifc_class="IfcWall")
    wall = only_wall(model)
    assert size(wall) == (5000, 2800, 200)
    assert wall.weight == pytest.approx(70_000)


def test_a_sloping_top_is_no_opening():
    model = IfcModel()
    model.element(
        [model.clipped(model.box(0, 0, 0, 5000, 200, 6000), (0, 0, 2500), (-1, 0, 5))], ifc_class="IfcWall"
    )
    wall = only_wall(model)
    assert (size(wall), wall.openings, wall.volume) == ((5000, 3500, 200), (), 5000 * 3000 * 200)


def test_a_leaning_wall_is_not_designed():
    model = IfcModel()
    body = model.box(0, 0, 0, 5000, 200, 2800)
    body.ExtrudedDirection = model.direction((0, 1, 10))
    model.element([body], ifc_class="IfcWall")
    assert "leans" in only_wall(model).blocked


def test_a_curved_wall_is_straight_runs():
    model = IfcModel()
    angles = [math.pi / 48 * step for step in range(25)]
    outer, inner = ([(r * math.cos(a), r * math.sin(a)) for a in angles] for r in (5100, 4900))
    model.element([model.upright(outer + inner[::-1], 0, 2800)], ifc_class="IfcWall")
    wall = only_wall(model)
    assert len(wall.runs) > 4
    assert size(wall) == pytest.approx((math.pi / 2 * 5000, 2800, 200), rel=0.005)
    assert (wall.openings, wall.doubts) == ((), ())


def test_a_wall_and_a_column_through_two_storeys_stay_whole():
    model = IfcModel()
    model.storey("First", 0)
    model.storey("Second", 3000)
    model.wall((0, 0), (5000, 0), height=5800)
    model.column((2500, 4000), height=5800)
    model.slab(rectangle(0, 100, 5000, 4200))
    structure = structure_of(model)
    assert [(member.storey, member.height) for member in structure.walls + structure.columns] == [
        ("First", 5800)
    ] * 2
