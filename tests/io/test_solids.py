import numpy as np
import pytest
from msgspec.structs import replace

from pieli.io.solids import corners_of, prisms_of
from pieli.model.geometry import Region, Run, rectangle
from pieli.model.results import Other
from tests.support.sheets import column, footing, wall


def box(prisms):
    corners = corners_of(prisms)
    return np.concatenate((corners.min(axis=0), corners.max(axis=0))).tolist()


def test_a_wall_keeps_its_window_and_stands_about_its_middle_plane():
    (prism,) = prisms_of(wall(at=(500, 7000)))
    assert len(prism.rings) == 2
    assert box([prism]) == [500, 6900, 0, 4500, 7100, 2800]


def test_a_bent_wall_is_folded_at_its_corner():
    straight = wall(openings=())
    runs = Run((0, 0, 0), (1, 0), 0, 3000), Run((3000, 0, 0), (0, 1), 3000, 4000)
    first, second = prisms_of(replace(straight, geometry=replace(straight.geometry, runs=runs)))
    assert box([first]) == [0, -100, 0, 3000, 100, 2800]
    assert box([second]) == [2900, 0, 0, 3100, 1000, 2800]


def test_a_step_is_centred_on_its_footing():
    base, step = prisms_of(footing())
    assert box([base]) == [4000, 3200, 0, 6000, 4800, 500]
    assert box([step]) == [4600, 3650, 500, 5400, 4350, 800]


def test_a_round_column_is_round():
    corners = corners_of(prisms_of(column(round=True)))
    assert np.hypot(corners[:, 0] - 200, corners[:, 1] - 4000) == pytest.approx(200)


def test_a_sloping_slab_rises_from_its_lowest_edge():
    # It falls 1 in 10 over 5 m, so its 700 mm of height are 500 of slope and 200 of thickness.
    plan = (Region(rectangle(0, 0, 5000, 2000)),)
    place = {"plan": plan, "bottom_mm": 3000, "top_mm": 3700, "gradient": (-0.1, 0)}
    slab = Other(key="s", global_id="s", name="Roof", storey="", kind="slab", **place)
    levels = {(x, z) for x, _, z in corners_of(prisms_of(slab)).tolist()}
    assert levels == {(0, 3500), (0, 3700), (5000, 3000), (5000, 3200)}


def test_an_element_without_a_shape_has_no_prisms():
    assert prisms_of(wall(geometry=None)) == []
