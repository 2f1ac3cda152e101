import ifcopenshell
import pytest

from pieli.io.ids import write_ids
from tests.support.ifc_builder import IfcModel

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


@pytest.mark.parametrize(
    "material", ["Betoni C30/37", "Stahlbeton C45_55", "Бетон B25", "Porenbeton", "Pine"]
)
def test_materials_that_say_enough(unmet, material):
    assert unmet(one_wall(material=material)) == []


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"material": "<Unnamed>"}, "Members have a material"),
        ({"material": "Concrete, cast in place"}, "Concrete names its strength class"),
        ({"layers": [("Betoni", 200), ("Mineral wool", 150)]}, "Concrete names its strength class"),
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
