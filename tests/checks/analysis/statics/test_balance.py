"""All the load that is applied reaches the ground, once."""

import random

import numpy as np
import pytest

from pieli.checks.analysis.statics import slab as slab_statics
from pieli.checks.loads import LOCAL_WIND, MISSING
from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
from tests.support.structures import column, footing, moved, slab, statics_of, structure, taken_down, wall


def plain_building(seed):
    """A roof on two long walls and some cross walls or columns, with dimensions in round numbers."""
    rng = random.Random(seed)
    length, width = rng.randrange(5000, 16_000, 100), rng.randrange(4000, 12_000, 100)
    members = [wall(f"Long {y}", (0, y), (length, y)) for y in (100, width - 100)]
    for x in rng.sample(range(1000, length - 900, 500), rng.randint(1, 3)):
        cross = wall(f"Cross {x}", (x, 200), (x, width - 200))
        members.append(cross if rng.random() < 0.8 else column(f"Column {x}", (x, width / 2)))
    return moved(structure(*members, slab("Roof", (0, 0, length, width))), rng.choice((0, 0, 90, 37)))


def snow_on_the_ground(building):
    """As a share of 2 kPa on the roof."""
    path = taken_down(building)
    snow = path.actions.index(Action("snow"))
    reactions = sum(loaded.reaction[snow] for loaded in (path.walls | path.columns).values())
    return reactions / (0.002 * building.slabs[0].plan[0].polygon().area)


@pytest.mark.parametrize("seed", [*range(10), 80, 87, 157, 186, 290, 334])
def test_a_roof_is_weighed_once(seed):
    """The seeds from 80 up have a Voronoi cell that rounding makes cross itself."""
    assert snow_on_the_ground(plain_building(seed)) == pytest.approx(1, rel=1e-4)


def test_nothing_passes_where_the_loads_do_not_balance(monkeypatch):
    building = plain_building(0)
    assert not any(loaded.doubts for loaded in taken_down(building).walls.values())
    forces = slab_statics._forces
    monkeypatch.setattr(slab_statics, "_forces", lambda *arguments: 1.01 * forces(*arguments))
    assert all("do not balance" in " ".join(loaded.doubts) for loaded in taken_down(building).walls.values())


def test_a_row_that_replaces_a_load_is_received_in_place_of_it():
    """The roof weighs 5 kPa on 2 × 2 m, and the column 6.3 kN."""
    building = structure(slab("S", (-1000, -1000, 1000, 1000)), column("C", (0, 0)), footing("F", (0, 0)))
    row = GivenLoad(where="", element="C", action=Action("permanent"), replaces=True, axial=50e3)
    graph, loads, takedown = statics_of(building, [row], loads={"roof_finishes_kPa": 0})
    (post,), (roof,), (pad,) = graph.columns, graph.slabs, graph.bases
    assert {load.sender: load.forces[:, 0].sum() for load in takedown.received[post]} == {None: 50e3, roof: 0}
    assert [load.forces[:, 0].sum() for load in takedown.replaced[post]] == pytest.approx([20e3])
    assert takedown.totals[post][0] == pytest.approx(56.3e3)
    assert [load.sender for load in takedown.received[pad]] == [post]
    assert loads.table[post][0].forces[0, 0] == 50e3


def test_the_wind_on_a_face_is_apart_from_the_wind_of_the_table():
    push = Action("wind", case="push")
    row = GivenLoad(where="", element="W", action=push, axial=1000.0)
    path = taken_down(structure(wall("W", (0, 0), (4000, 0))), [row])
    moments = dict(zip(path.actions, path.walls["W"].parts[0].upright.span_moment.sum(axis=0), strict=True))
    assert moments[LOCAL_WIND] != 0
    assert moments[push] == 0


def test_earth_pressure_at_rest_with_groundwater_and_a_surcharge():
    """K0 = 0.5. At 2 m, with water from 1 m: 0.5·(20 + 10) + 10 = 25 kPa, and 0.5·10 kPa of surcharge."""
    walls = [wall(f"W{y}", (0, y), (6000, y), bottom=-3000) for y in (100, 5900)]
    soil = {"ground_level_mm": 0, "friction_angle_deg": 30, "groundwater_depth_mm": 1000, "surcharge_kPa": 10}
    soil |= {"unit_weight_kN_m3": 20, "submerged_unit_weight_kN_m3": 10}
    graph, loads, _ = statics_of(structure(*walls, slab("S", (0, 0, 6000, 6000), bottom=-200)), soil=soil)
    backfill, levels = loads.exposure[graph.walls[0]].backfill, np.array([1.0, -2000.0])
    above, below = 1000 * loads.earth_pressure(graph.walls[0], backfill, levels)[:, :MISSING]
    assert not above.any()
    pressures = {action: kPa for action, kPa in zip(loads.actions, below, strict=True) if kPa}
    assert pressures == pytest.approx({Action("earth"): 25, Action("imposed", "A"): 5})
