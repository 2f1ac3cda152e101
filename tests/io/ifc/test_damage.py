"""Nothing passes under what a file has lost, and a file that holds no credible building is refused."""

import re

import pytest

from pieli.model.errors import InputError
from tests.support.ifc_builder import IfcModel, rectangle
from tests.support.recognised import codes, structure_of


def two_storeys(**options):
    model, made = IfcModel(**options), {}
    for name, level in (("lower", 0), ("upper", 3000)):
        made[f"{name} storey"] = model.storey(name, level)
        made[f"{name} wall"] = model.wall((9000, 0), (14_000, 0), bottom=level, name=name)
        model.wall((9000, 4000), (14_000, 4000), bottom=level)
    made["slab"] = model.slab(rectangle(9000, -100, 14_000, 4100))
    return model, made


def without(model, record, folder):
    (folder / "a.ifc").write_text(re.sub(rf"(?m)^#{record.id()}=.*\n", "", model.file.to_string()))
    return structure_of(folder / "a.ifc")


def lower_doubts(structure):
    return next(wall.doubts for wall in structure.walls if wall.name == "lower")


@pytest.mark.parametrize("owner", ["slab", "upper storey"])
@pytest.mark.parametrize("depth", range(4), ids=["record", "placement", "axes", "point"])
def test_a_missing_record(tmp_path, owner, depth):
    model, made = two_storeys()
    placement = made[owner].ObjectPlacement
    record = (made[owner], placement, placement.RelativePlacement, placement.RelativePlacement.Location)[
        depth
    ]
    structure = without(model, record, tmp_path)
    assert "record or placement is missing" in lower_doubts(structure)[0]
    assert "unreadable-geometry" in codes(structure)


@pytest.mark.parametrize("owner", ["slab", "upper storey", "upper wall"])
@pytest.mark.parametrize("depth", range(3), ids=["placement", "axes", "point"])
def test_a_null_placement(tmp_path, owner, depth):
    model, made = two_storeys()
    placement = made[owner].ObjectPlacement
    chain = made[owner], placement, placement.RelativePlacement, placement.RelativePlacement.Location
    text = model.file.to_string()
    text = re.sub(rf"(?m)^(#{chain[depth].id()}=.*)#{chain[depth + 1].id()}\b", r"\1$", text)
    (tmp_path / "a.ifc").write_text(text)
    assert "record or placement is missing" in lower_doubts(structure_of(tmp_path / "a.ifc"))[0]


def test_a_slab_that_has_lost_a_corner(tmp_path):
    model, made = two_storeys()
    outline = made["slab"].Representation.Representations[0].Items[0].SweptArea.OuterCurve
    assert lower_doubts(without(model, outline.Points[1], tmp_path))


def test_a_null_point_in_a_shape_is_not_taken_as_the_origin(tmp_path):
    model = IfcModel()
    item = model.box(0, 0, 0, 5000, 4000, 200)
    model.element([item], ifc_class="IfcSlab")
    centre = f"(#{item.SweptArea.Position.Location.id()},"
    (tmp_path / "a.ifc").write_text(model.file.to_string().replace(centre, "($,"))
    assert [slab.plan for slab in structure_of(tmp_path / "a.ifc").unshaped] == [()]


def test_a_slab_that_is_lost_from_a_roof(tmp_path):
    model, _ = two_storeys()
    slabs = [model.rooted("IfcSlab") for _ in range(2)]
    model.aggregate(model.rooted("IfcRoof"), slabs)
    assert "record or placement is missing" in " ".join(lower_doubts(without(model, slabs[0], tmp_path)))


def test_lost_furniture_casts_no_doubt(tmp_path):
    model, _ = two_storeys()
    chair = model.element([], ifc_class="IfcFurniture", material=None, load_bearing=None)
    model.rooted("IfcRelDefinesByType", RelatedObjects=[chair], RelatingType=model.rooted("IfcFurnitureType"))
    assert not lower_doubts(without(model, chair, tmp_path))


def test_a_file_that_places_nothing_is_in_world_coordinates():
    model = IfcModel()
    model.element([model.box(1000, 0, 0, 6000, 200, 2800)], ifc_class="IfcWall").ObjectPlacement = None
    (wall,) = structure_of(model).walls
    assert (wall.runs[0].origin_mm, wall.doubts) == ((1000, 100, 0), ())


@pytest.mark.parametrize(
    ("unit", "prefix", "message"),
    [
        ("mm", None, "as metres, .* probably in millimetres"),
        ("cm", None, "as metres, .* probably in centimetres"),
        ("mm", "CENTI", "as centimetres, .* probably in millimetres"),
        ("m", "MILLI", "as millimetres, .* probably in metres"),
        ("cm", "MILLI", "as millimetres, .* probably in centimetres"),
    ],
)
def test_a_wrong_length_unit_is_named(unit, prefix, message):
    model, _ = two_storeys(unit=unit)
    model.file.by_type("IfcUnitAssignment")[0].Units[0].Prefix = prefix
    with pytest.raises(InputError, match=f"length unit {message}"):
        structure_of(model)


def test_a_massive_wall_and_a_tall_one_are_credible():
    for thickness, height in ((2500, 12_000), (400, 40_000)):
        model = IfcModel()
        model.wall((0, 0), (60_000, 0), thickness=thickness, height=height)
        assert structure_of(model).walls[0].height == height


def test_an_analysis_model_is_refused_only_where_it_is_alone():
    model = IfcModel()
    model.rooted("IfcStructuralSurfaceMember")
    with pytest.raises(InputError, match="only a structural analysis model"):
        structure_of(model)
    model.wall((0, 0), (5000, 0))
    assert structure_of(model).walls
