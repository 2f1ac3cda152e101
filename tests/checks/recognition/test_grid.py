"""The grid that Pieli makes for a model without one."""

import pytest

from tests.support.ifc_builder import IfcModel
from tests.support.recognised import structure_of


@pytest.mark.parametrize(("rotation", "cos", "sin"), [(0, 1, 0), (36.8698976, 0.8, 0.6)])
def test_lines_run_through_the_main_walls_and_the_columns(rotation, cos, sin):
    """The short wall near line 1 and the slanting one get none."""
    model = IfcModel(rotation=rotation)
    for start, end in [
        ((0, 0), (0, 6000)),
        ((0, 0), (12_000, 0)),
        ((900, 0), (900, 900)),
        ((2000, 2000), (3000, 4000)),
    ]:
        model.wall(start, end)
    for x in (6000, 12_000):
        model.column((x, 6000))
    (grid,) = structure_of(model).grids
    own = {
        line.tag: [(round(x * cos + y * sin), round(y * cos - x * sin)) for x, y in line.points_mm]
        for line in grid.lines
    }
    assert grid.made
    assert own == {
        "1": [(0, -1500), (0, 7500)],
        "2": [(6000, -1500), (6000, 7500)],
        "3": [(12_000, -1500), (12_000, 7500)],
        "A": [(-1500, 0), (13_500, 0)],
        "B": [(-1500, 6000), (13_500, 6000)],
    }


def test_each_building_has_a_grid_and_no_tag_repeats():
    model = IfcModel()
    model.wall((0, 0), (5000, 0))
    model.column((90_000, 0))
    assert [[line.tag for line in grid.lines] for grid in structure_of(model).grids] == [
        ["1", "2", "A"],
        ["3", "B"],
    ]
