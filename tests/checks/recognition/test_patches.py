"""The cells of a mesh are one wall, and walls that are merely stacked or in line are not."""

from itertools import pairwise

import pytest

from tests.support.ifc_builder import IfcModel
from tests.support.recognised import structure_of


def tiled(xs, zs, missing=(), **options):
    """Every other patch is drawn backwards."""
    model = IfcModel(rotation=30)
    model.storey("Ground", 0)
    for i, ends in enumerate(pairwise(xs)):
        for j, (bottom, top) in enumerate(pairwise(zs)):
            if (i, j) not in missing:
                start, end = ends[:: 1 if (i + j) % 2 else -1]
                model.wall((start, 0), (end, 0), bottom=bottom, height=top - bottom, **options)
    return structure_of(model).walls


def test_a_meshed_wall_with_a_door():
    """12 m² less a door of 2 m², 200 mm thick, at 25 kN/m³ weighs 50 kN."""
    walls = tiled(range(0, 4001, 1000), range(0, 3001, 1000), missing=[(1, 0), (1, 1)])
    (whole,) = [wall for wall in walls if not wall.out_of_scope]
    assert (whole.length, whole.height, whole.bottom, whole.top) == (4000, 3000, 0, 3000)
    assert [max(y for _, y in door) for door in whole.openings] == [2000]
    assert whole.plan[0].polygon().area == pytest.approx(4000 * 200, rel=1e-3)
    assert len(walls) == 10
    assert sum(wall.weight for wall in walls) == whole.weight == pytest.approx(50_000)


@pytest.mark.parametrize(
    ("xs", "zs", "name"),
    [
        ((0, 1200, 2400, 3600), (0, 2800), "Wall"),
        ((0, 2000), (0, 2800, 5600, 8400), "Wall"),
        ((0, 6000, 12_000), (0, 1200, 2400), "Wall"),
        ((0, 2000, 4000), (0, 1200, 2400), "Precast panel"),
    ],
    ids=["in line", "storeys", "long panels", "precast"],
)
def test_walls_that_stay_apart(xs, zs, name):
    assert not any(wall.out_of_scope for wall in tiled(xs, zs, name=name))
