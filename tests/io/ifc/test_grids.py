"""Grid lines, and what is placed on them."""

import math
import re

import pytest

from tests.support.ifc_builder import IfcModel
from tests.support.recognised import structure_of


def straight(model, tag, start, end, sense=True):
    return model.new(
        "IfcGridAxis", tag, model.new("IfcPolyline", [model.point(start), model.point(end)]), sense
    )


def curved(model, tag, radius):
    """A quarter of a circle, anticlockwise from x."""
    trims = [[model.new("IfcParameterValue", angle)] for angle in (0.0, math.pi / 2)]
    circle = model.new("IfcCircle", model.axes_2d(), radius)
    return model.new(
        "IfcGridAxis", tag, model.new("IfcTrimmedCurve", circle, *trims, True, "PARAMETER"), True
    )


def grid(model, us, vs, at=(10_000, 20_000, 3000)):
    model.rooted("IfcGrid", Name="Grid", ObjectPlacement=model.placement(at), UAxes=us, VAxes=vs)


def column_at(model, axes, offsets=(0.0, 0.0), towards=None):
    """Its middle and its direction. It is 600 mm along its own x."""
    crossing = model.new("IfcVirtualGridIntersection", axes, offsets)
    model.column((0, 0), width=600).ObjectPlacement = model.new(
        "IfcGridPlacement", PlacementLocation=crossing, PlacementRefDirection=towards
    )
    (column,) = structure_of(model).columns
    return column.run.to_world(300), column.run.direction


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
@pytest.mark.parametrize("sense", [True, False])
def test_a_column_is_offset_to_the_left_of_each_axis_and_turned_along_the_first(schema, sense):
    """The axes stop short of each other. Left of +y is -x, and left of +x is +y."""
    model = IfcModel(schema=schema)
    u, v = straight(model, "1", (6000, 0), (6000, 1000), sense), straight(model, "A", (0, 4000), (1000, 4000))
    grid(model, [u], [v])
    middle, direction = column_at(model, [u, v], (100.0, 200.0, 50.0))
    assert middle == pytest.approx((15_900 if sense else 16_100, 24_200, 3050))
    assert direction == pytest.approx((0, 1 if sense else -1))


@pytest.mark.parametrize("by", ["direction", "crossing"])
def test_a_column_is_turned_towards_its_reference(by):
    model = IfcModel()
    u, v = straight(model, "1", (0, 0), (0, 1000)), straight(model, "A", (0, 0), (1000, 0))
    grid(model, [u], [v])
    crossing = model.new("IfcVirtualGridIntersection", [u, v], (-3000.0, 4000.0))
    towards = crossing if by == "crossing" else model.direction((3, 4, 0))
    assert column_at(model, [u, v], towards=towards)[1] == pytest.approx((0.6, 0.8))


def test_a_column_on_a_radial_grid():
    """500 mm inside a circle of 20 m, on the ray of a 3-4-5 triangle."""
    model = IfcModel()
    u, v = curved(model, "A", 20_000), straight(model, "1", (3000, 4000), (15_000, 20_000))
    grid(model, [u], [v], at=(0, 0, 0))
    middle, direction = column_at(model, [u, v], (500.0, 0.0))
    assert middle == pytest.approx((0.6 * 19_500, 0.8 * 19_500, 0), abs=0.1)
    assert direction == pytest.approx((-0.8, 0.6), abs=1e-4)


def test_the_lines_are_in_world_coordinates_and_once_each():
    model = IfcModel(rotation=90)
    for length in (5000, 9000):
        grid(
            model, [curved(model, "A", 8000)], [straight(model, "1", (0, 0), (length, 0))], (1000, 0, length)
        )
    grids = structure_of(model).grids
    lines = sorted((line.tag, line.points_mm) for found in grids for line in found.lines)
    assert not any(found.made for found in grids)
    assert [tag for tag, _ in lines] == ["1", "A"]
    assert lines[0][1] == ((0, 1000), (0, 10_000))
    assert (lines[1][1][0], lines[1][1][-1]) == ((0, 9000), (-8000, 1000))
    assert all(math.dist(point, (0, 1000)) == pytest.approx(8000, abs=0.1) for point in lines[1][1])


def test_a_column_on_a_grid_that_has_lost_its_place_has_none(tmp_path):
    model = IfcModel()
    u, v = straight(model, "1", (0, 0), (0, 1000)), straight(model, "A", (0, 0), (1000, 0))
    grid(model, [u], [v])
    column_at(model, [u, v])
    site = model.file.by_type("IfcGrid")[0].ObjectPlacement.PlacementRelTo
    (tmp_path / "a.ifc").write_text(re.sub(rf"(?m)^#{site.id()}=.*\n", "", model.file.to_string()))
    assert structure_of(tmp_path / "a.ifc").members[0].blocked == "The file has lost its placement."
