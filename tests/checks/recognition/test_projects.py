"""Storeys, repeated GlobalIds and projects of several files."""

import pytest

from tests.support.ifc_builder import CONCRETE, IfcModel, rectangle
from tests.support.recognised import codes, structure_of


def test_a_model_without_storeys():
    model = IfcModel()
    for bottom in (0, 3000):
        model.wall((0, 0), (5000, 0), bottom=bottom)
    structure = structure_of(model)
    assert [storey.elevation_mm for storey in structure.storeys] == [0, 3000]
    assert [wall.storey for wall in structure.walls] == ["Level 1", "Level 2"]
    assert "no-storeys" in codes(structure)


def test_a_storey_is_at_its_placement_whatever_its_elevation_says():
    model = IfcModel(unit="m")
    model.storey("First", 0).Elevation = 2540.0
    model.storey("Second", 3000).Elevation = 2543.0
    assert [storey.elevation_mm for storey in structure_of(model).storeys] == [0, 3000]


def test_elements_that_share_a_global_id_are_all_kept():
    model = IfcModel()
    first = model.wall((0, 0), (5000, 0), openings=[(1000, 0, 2000, 2100)])
    model.wall((0, 3000), (4000, 3000), global_id=first.GlobalId)
    structure = structure_of(model)
    assert sorted((wall.length, len(wall.openings)) for wall in structure.walls) == [(4000, 0), (5000, 1)]
    assert len({wall.key for wall in structure.walls}) == 2
    assert "duplicate-global-id" in codes(structure)


def test_members_modelled_twice_weigh_once():
    model = IfcModel()
    for _ in range(2):
        model.wall((0, 0), (5000, 0))
        model.slab(rectangle(0, 0, 5000, 4000))
    structure = structure_of(model)
    assert sum(member.weight for member in structure.members) == 70_000 + 100_000
    assert [bool(wall.out_of_scope) for wall in structure.walls] == [False, True]
    assert "duplicate-member" in codes(structure)


@pytest.mark.parametrize("order", [1, -1])
def test_the_engineers_wall_takes_the_architects_layers_and_is_doubted_for_a_missing_door(tmp_path, order):
    architect, engineer = IfcModel(unit="m"), IfcModel(seed=1)
    architect.wall(
        (0, 50), (5000, 50), layers=[("Concrete", 200), ("Brick", 100)], openings=[(1000, 0, 2000, 2000)]
    )
    engineer.wall((0, 0), (5000, 0), material=CONCRETE)
    paths = [architect.write(tmp_path / "a.ifc"), engineer.write(tmp_path / "s.ifc")]
    (kept,) = [wall for wall in structure_of(*paths[::order]).walls if not wall.out_of_scope]
    assert kept.file == "s.ifc"
    assert kept.weight == pytest.approx(70_000 + 12 * 0.1 * 19_000)
    assert "an opening that it lacks" in kept.doubts[0]


def test_blocks_are_placed_by_their_georeferences(tmp_path):
    paths = []
    for seed, east in enumerate((25_000_000.0, 25_000_020.0)):
        model = IfcModel(seed=seed)
        model.wall((0, 0), (5000, 0))
        metre = model.new("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")
        grid = model.new("IfcProjectedCRS", "EPSG:3879", MapUnit=metre)
        model.new("IfcMapConversion", model.context, grid, east, 6_670_000.0, 0.0)
        paths.append(model.write(tmp_path / f"{seed}.ifc"))
    assert [wall.runs[0].origin_mm for wall in structure_of(*paths).walls] == [(0, 0, 0), (20_000, 0, 0)]
