"""Spaces, curtain walls, coverings and railings, from the file to their place and weight."""

import pytest

from pieli.model.geometry import area_of
from tests.support.ifc_builder import IfcModel
from tests.support.recognised import structure_of


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_a_space_has_its_names_its_stated_use_and_its_plan(schema):
    model = IfcModel(schema=schema, rotation=30)
    plan = [(0, 0), (6000, 0), (6000, 2000), (2000, 2000), (2000, 5000), (0, 5000)]
    room = model.element([model.upright(plan, 3000, 5600)], ifc_class="IfcSpace", name="101", material=None)
    room.LongName = "Arkisto"
    model.properties(room, OccupancyType="E1")
    (space,) = structure_of(model).spaces
    assert (space.labels, space.stated_uses) == (("E1", "Arkisto", "101"), ("E1",))
    assert (space.bottom, space.top) == (3000, 5600)
    assert area_of(space.plan).area == pytest.approx(18e6, rel=1e-4)


@pytest.mark.parametrize(
    ("ifc_class", "box", "material", "kind", "kN"),
    [
        ("IfcCurtainWall", (0, 0, 0, 8000, 20, 3000), "Glass", "curtain_wall", 0.75 * 8 * 3),
        ("IfcRailing", (0, 0, 0, 8000, 20, 1100), "Steel", "railing", 0.5 * 8),
        ("IfcRailing", (0, 0, 0, 8000, 120, 1000), "Concrete", "railing", 25 * 8 * 0.12),
        ("IfcCovering", (0, 0, 0, 4000, 5000, 80), "Screed", "flooring", 22 * 20 * 0.08),
        ("IfcCovering", (0, 0, 0, 8000, 85, 3000), "Brick", "cladding", 19 * 24 * 0.085),
    ],
)
def test_what_a_fitting_weighs(ifc_class, box, material, kind, kN):
    model = IfcModel(rotation=30)
    model.element([model.box(*box)], ifc_class=ifc_class, material=material)
    (fitting,) = structure_of(model).fittings
    assert (fitting.kind, fitting.weight / 1000) == (kind, pytest.approx(kN, rel=0.005))


def test_a_curtain_wall_of_parts_weighs_once():
    """Two double panes of 2 × 3 m, with a mullion of 50 mm between them: 0.75·4.05·3 = 9.1 kN."""
    model = IfcModel()
    panes = [
        model.element([model.box(x, y, 0, x + 2000, y + 6, 3000)], ifc_class="IfcPlate", material="Glass")
        for x in (0, 2050)
        for y in (0, 20)
    ]
    mullion = model.element(
        [model.box(2000, 0, 0, 2050, 150, 3000)], ifc_class="IfcMember", material="Aluminium"
    )
    model.aggregate(model.rooted("IfcCurtainWall"), [*panes, mullion])
    structure = structure_of(model)
    assert [fitting.weight for fitting in structure.fittings] == pytest.approx([9112], rel=0.01)
    assert not structure.members
