"""Several files are put together by what each says of its place."""

import ifcopenshell
import ifcopenshell.util.placement
import pytest

import pieli
from pieli.io.reinforced import write_reinforced
from tests.support.ifc_builder import IfcModel, rectangle
from tests.support.recognised import codes, structure_of


def walls_and_slab(folder, slab_from, world=None):
    walls, floor = IfcModel(), IfcModel(seed=1, unit="m")
    for y in (0, 4000):
        walls.wall((0, y), (5000, y))
    floor.slab(rectangle(slab_from, -100, slab_from + 5000, 4100))
    if world:
        floor.context.WorldCoordinateSystem = floor.axes(world)
    return structure_of(walls.write(folder / "a.ifc"), floor.write(folder / "b.ifc"))


def test_a_world_coordinate_system_places_a_file(tmp_path):
    structure = walls_and_slab(tmp_path, -30_000, world=(30_000, 0, 0))
    assert structure.slabs[0].plan[0].outline_mm[0] == (0, -100)
    assert "files-do-not-meet" not in codes(structure)


def test_walls_cannot_pass_if_the_file_of_their_floor_is_elsewhere(tmp_path):
    structure = walls_and_slab(tmp_path, -30_000)
    assert "files-do-not-meet" in codes(structure)
    assert all("b.ifc do not meet" in wall.doubts[0] for wall in structure.walls)


def test_a_file_alone_keeps_its_coordinates():
    model = IfcModel()
    model.wall((0, 0), (5000, 0))
    model.context.WorldCoordinateSystem = model.axes((30_000, 0, 0))
    assert structure_of(model).walls[0].runs[0].origin_mm == (0, 0, 0)


def test_separate_buildings_are_reported_and_each_gets_its_bars_in_its_own_axes(tmp_path):
    """The two files are alike but for their map conversions, so their bars must be too."""
    paths = []
    for seed, (east, height, turn) in enumerate([(0.0, 0.0, (1.0, 0.0)), (50.0, 1.0, (0.6, 0.8))]):
        model = IfcModel(seed=seed)
        model.wall((1000, 2000), (5000, 2000), height=1000, thickness=300)
        model.footing((3000, 2000), length=4000)
        metre = model.new("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")
        grid = model.new("IfcProjectedCRS", "EPSG:3879", MapUnit=metre)
        model.new("IfcMapConversion", model.context, grid, 25e6 + east, 6.67e6, height, *turn)
        paths.append(model.write(tmp_path / f"{seed}.ifc"))
    results = pieli.check(paths, workers=1)
    assert "files-do-not-meet" in codes(results)
    write_reinforced(results, paths, tmp_path)
    files = [ifcopenshell.open(tmp_path / name) for name in ("reinforced.ifc", "reinforced-2.ifc")]
    first, second = (
        ifcopenshell.util.placement.get_local_placement(file.by_type("IfcReinforcingBar")[0].ObjectPlacement)
        for file in files
    )
    assert second == pytest.approx(first, abs=0.01)
