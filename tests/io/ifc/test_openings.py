"""The cut solid is trusted, and a wall that may be less than it looks cannot pass."""

import pytest

import pieli
from tests.support.ifc_builder import IfcModel, rectangle
from tests.support.recognised import codes, structure_of

WINDOW = (1000, 900, 2000, 2100)


@pytest.mark.parametrize("brep", [False, True], ids=["opening elements", "holes only"])
@pytest.mark.parametrize(
    ("openings", "square_metres", "count"),
    [
        ([WINDOW], 1.2, 1),
        ([WINDOW, (1500, 900, 2500, 2100)], 1.8, 1),
        ([(1000, -500, 2000, 2100)], 2.1, 1),
        ([(4500, 900, 5500, 2100), WINDOW], 1.8, 2),
    ],
    ids=["plain", "overlapping", "through the base", "past the end"],
)
def test_openings_are_what_is_cut(brep, openings, square_metres, count):
    model = IfcModel(brep=brep)
    model.wall((0, 0), (5000, 0), openings=openings)
    (wall,) = structure_of(model).walls
    assert wall.volume == pytest.approx((14 - square_metres) * 200e6)
    assert (len(wall.openings), wall.length, wall.height, wall.doubts) == (count, 5000, 2800, ())


def test_an_opening_of_several_solids():
    model = IfcModel()
    halves = [model.box(1000, y, 900, 2000, y + 100, 2100) for y in (-100, 0)]
    model.opening(model.wall((0, 0), (5000, 0)), halves)
    (wall,) = structure_of(model).walls
    assert (wall.openings, wall.recesses) == ((tuple(rectangle(*WINDOW)),), ())


def test_an_opening_with_a_star_for_its_name(tmp_path):
    model = IfcModel(schema="IFC2X3")
    model.wall((0, 0), (5000, 0), openings=[WINDOW])
    model.file.by_type("IfcOpeningElement")[0].Name = "STAR"
    (tmp_path / "a.ifc").write_text(model.file.to_string().replace("'STAR'", "*"))
    assert structure_of(tmp_path / "a.ifc").walls[0].openings == (tuple(rectangle(*WINDOW)),)


def test_an_opening_that_misses_its_wall_is_a_finding():
    model = IfcModel()
    model.wall((0, 0), (5000, 0), openings=[(6000, 900, 7000, 2100)])
    structure = structure_of(model)
    assert (structure.walls[0].openings, structure.walls[0].doubts) == ((), ())
    assert "opening-outside-wall" in codes(structure)


@pytest.mark.parametrize(("depth", "left", "openings"), [(80, [120], 0), (190, [], 1)])
def test_a_recess_thins_the_wall_or_opens_it(depth, left, openings):
    model = IfcModel()
    model.opening(model.wall((0, 0), (5000, 0)), [model.box(1000, 100 - depth, 900, 2000, 200, 2100)])
    (wall,) = structure_of(model).walls
    assert [recess.remaining_mm for recess in wall.recesses] == left
    assert (wall.thickness, len(wall.openings)) == (200, openings)


@pytest.mark.parametrize("fault", [None, "no representation", "no context", "only a curve", "no depth"])
def test_an_opening_that_cannot_be_read_keeps_its_wall_from_passing(fault):
    model = IfcModel()
    model.wall((0, 0), (5000, 0), openings=[WINDOW])
    (opening,) = model.file.by_type("IfcOpeningElement")
    (body,) = opening.Representation.Representations
    match fault:
        case "no representation":
            opening.Representation = None
        case "no context":
            model.file.remove(model.context)
        case "only a curve":
            body.Items = [body.Items[0].SweptArea.OuterCurve]
        case "no depth":
            body.Items[0].Depth = 0.0
    results = pieli.check(model.file)
    assert results.elements[0].status == ("not_checked" if fault else "pass")
    assert ("unreadable-opening" in {finding.code for finding in results.findings}) == bool(fault)


@pytest.mark.parametrize("ifc_class", ["IfcWindow", "IfcDoor", "IfcOpeningElement"])
def test_a_window_in_a_solid_wall_keeps_it_from_passing_even_if_waived(ifc_class):
    model = IfcModel()
    model.wall((0, 0), (5000, 0))
    model.element([model.box(1000, -50, 900, 2000, 50, 2100)], ifc_class=ifc_class, material=None)
    waivers = [{"code": "uncut-opening", "reason": "Known"}]
    results = pieli.check(model.file, settings={"review": {"waivers": waivers}})
    assert results.elements[0].status == "not_checked"
    assert [finding.code for finding in results.findings if finding.waived] == ["uncut-opening"]


def test_a_window_that_is_cut_only_through_the_facing():
    model = IfcModel()
    model.wall((0, 0), (5000, 0), name="Core")
    model.wall((0, 200), (5000, 200), thickness=100, material="Brick", openings=[WINDOW])
    model.rooted(
        "IfcRelFillsElement",
        RelatingOpeningElement=model.file.by_type("IfcOpeningElement")[0],
        RelatedBuildingElement=model.rooted("IfcWindow"),
    )
    assert [wall.name for wall in structure_of(model).walls if wall.doubts] == ["Core"]


def test_an_element_with_no_body_is_listed_and_what_may_carry_it_cannot_pass():
    model = IfcModel()
    model.wall((0, 0), (5000, 0), name="Below")
    model.wall((0, 9000), (5000, 9000), name="Elsewhere")
    model.element([], ifc_class="IfcWall", name="Above", at=(1000, 0, 2800))
    statuses = {element.name: element.status for element in pieli.check(model.file).elements}
    assert statuses == {"Below": "not_checked", "Elsewhere": "pass", "Above": "not_checked"}


def test_a_recess_that_leaves_a_skin_along_the_whole_top_lowers_the_wall():
    model = IfcModel()
    model.opening(model.wall((0, 0), (5000, 0)), [model.box(-100, -90, 2500, 5100, 190, 3000)])
    (wall,) = pieli.check(model.file).elements
    assert (wall.geometry.height_mm, wall.geometry.recesses, wall.status) == (2500, (), "pass")


def test_such_a_recess_cannot_pass_where_it_may_cut_the_insulation_instead():
    model = IfcModel()
    layered = model.wall((0, 0), (5000, 0), layers=[("Concrete", 200), ("Wool", 200)])
    model.opening(layered, [model.box(-100, 0, 2500, 5100, 300, 3000)])
    (wall,) = pieli.check(model.file).elements
    assert wall.status == "not_checked"
    assert "only a skin" in wall.reason
