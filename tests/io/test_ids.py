import ifcopenshell
import pytest

from pieli.io.ids import write_ids
from tests.support.ifc_builder import IfcModel
from tests.support.property_sets import on_material, on_type, state
from tests.support.recognised import structure_of

ids = pytest.importorskip("ifctester.ids")


@pytest.fixture(scope="module")
def unmet(tmp_path_factory):
    """The names of the requirements that a model does not meet. The file is first held to the IDS schema."""
    path = tmp_path_factory.mktemp("ids") / "pieli.ids"
    write_ids(path)

    def run(model):
        requirements = ids.open(str(path), validate=True)
        requirements.validate(model)
        return [
            specification.name for specification in requirements.specifications if not specification.status
        ]

    return run


def one_wall(schema="IFC4", storey=True, **options):
    model = IfcModel(schema=schema)
    if storey:
        model.storey("Ground floor", 0)
    model.wall((0, 0), (4000, 0), openings=[(1000, 900, 2000, 2100)], **{"external": True} | options)
    return model.file


def test_the_demo_meets_it(unmet, demo_model):
    assert unmet(ifcopenshell.open(demo_model)) == []


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_a_model_without_materials_fails_for_that_alone(unmet, schema):
    assert unmet(one_wall(schema)) == []
    assert unmet(one_wall(schema, material=None)) == ["Members have a material"]


GENERAL = "Pset_ConcreteElementGeneral"
WAYS = {
    "property": lambda model, wall: state(model, wall, GENERAL, StrengthClass="C30/37"),
    "enumerated": lambda model, wall: state(model, wall, GENERAL, StrengthClass=["30/37"]),
    "type": lambda model, wall: on_type(model, wall, GENERAL, StrengthClass="K40", ExposureClass=["xc4"]),
    "own set": lambda model, wall: state(model, wall, "Office", ConcreteGrade="4000 psi"),
    "type name": lambda model, wall: setattr(wall, "ObjectType", "Wall C30/37"),
    "material": lambda model, wall: on_material(model, "Concrete", 30e6),
    **{
        name: lambda model, wall, name=name: setattr(model.material("Concrete"), "Name", name)
        for name in ("C30", "K40", "Бетон М300", "Concrete 4000 psi", "Hormigón HA-25")
    },
}


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4X3_ADD2"])
def test_it_accepts_each_way_in_which_the_reader_finds_a_class(unmet, schema):
    for way, put in WAYS.items():
        model = IfcModel(schema=schema)
        model.storey("Ground floor", 0)
        wall = model.wall((0, 0), (4000, 0), material="Concrete", load_bearing=None)
        state(model, wall, "Pset_WallCommon", LoadBearing="Yes", IsExternal=["TRUE"])
        put(model, wall)
        (read,) = structure_of(model).walls
        assert (read.load_bearing_flag, read.external, bool(read.material.strength_class)) == (True,) * 3, way
        assert unmet(model.file) == [], way


@pytest.mark.parametrize(
    "text", ["XC4, XF1", "xd-3", "X0", "XC3,4", "n/a", "NOTKNOWN", "Exposure Class", "-", "Severe", "Y1"]
)
def test_it_refuses_the_exposure_classes_that_the_reader_doubts(unmet, text):
    model = IfcModel()
    model.storey("Ground floor", 0)
    state(model, model.wall((0, 0), (4000, 0), external=True), GENERAL, ExposureClass=text)
    assert bool(unmet(model.file)) == bool(structure_of(model).walls[0].doubts) == (text in ("Severe", "Y1"))


def test_a_wall_may_lie_in_a_storey_through_its_assembly(unmet):
    model = IfcModel()
    wall, unit = model.wall((0, 0), (4000, 0), external=True), model.rooted("IfcElementAssembly")
    model.aggregate(unit, [wall])
    storey = model.storey("Ground floor", 0)
    model.rooted("IfcRelContainedInSpatialStructure", RelatedElements=[unit], RelatingStructure=storey)
    assert (structure_of(model).walls[0].storey, unmet(model.file)) == ("Ground floor", [])


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"material": "<Unnamed>"}, "Members have a material"),
        ({"external": None}, "Walls say whether they bear load and whether they are external"),
        ({"storey": False}, "The model has named storeys"),
    ],
)
def test_each_lack_is_named(unmet, options, name):
    assert name in unmet(one_wall(**options))


def test_an_opening_without_a_shape_fails(unmet):
    model = one_wall()
    model.by_type("IfcOpeningElement")[0].Representation = None
    assert unmet(model) == ["Openings have a shape"]
