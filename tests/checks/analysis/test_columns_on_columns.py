"""A column that stands on another: what holds it, and the area that they share."""

import math

import pytest
import shapely
from msgspec.structs import replace

from pieli.model.geometry import regions_of
from pieli.model.structure import Material
from tests.support.elastic import analysed
from tests.support.structures import column, slab, wall

STEEL = Material("steel", "S355")


def braced_column(**options):
    """It is in the middle of a room of walls, and holds the floor up."""
    corners = [(0, 0), (6000, 0), (6000, 6000), (0, 6000)]
    walls = [wall(f"W{n}", corners[n - 1], corners[n]) for n in range(4)]
    return [*walls, slab("S", (-100, -100, 6100, 6100)), column("Lower", (3000, 3000), **options)]


def test_a_free_column_is_held_by_the_bending_of_the_one_under_it():
    """A precast joint gives the floor no part in it: k = (EI/1000)/(2·EI/2800) = 1.4."""
    post = column("Post", (3000, 3000), bottom=3000, height=1000)
    stated = [{"element": "Post", "analysis": {"base_joint": "fixed"}}]
    (lift,) = analysed([*braced_column(precast=True), post], overrides=stated).columns["Post"].lifts
    assert not lift.held_top
    assert lift.flexibilities == ((1.4, math.inf), (1.4, math.inf))


def test_a_steel_column_bears_on_its_outline():
    """An H of 250 mm that is 100 mm off the middle of 300 mm of concrete has 175 × 250 mm on it."""
    flanges = [shapely.box(2975, y, 3225, y + 15) for y in (2875, 3110)]
    section = shapely.union_all([*flanges, shapely.box(3095, 2875, 3105, 3125)])
    size = {"bottom": 3000, "width": 250, "depth": 250}
    path = analysed(
        [
            *braced_column(),
            replace(column("H", (3100, 3000), material=STEEL, **size), plan=regions_of(section)),
        ]
    )
    ((contact,),) = (lift.contacts for lift in path.columns["Lower"].lifts)
    assert contact.area == pytest.approx(175 * 250)
