"""Ties, restraint and an office's habits, by hand under EC2-FI with C30/37."""

from functools import cache

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.checks.assessment import assess
from pieli.checks.codes import BeamSection, bar_area, design_code
from pieli.model.forces import Bearing, TiedBuilding, TiedFloor, Tying
from pieli.model.settings import Settings
from tests.support.structures import column, slab, structure, wall
from tests.support.walls import check, lintel, pier, settings_of, shear_wall

FI = design_code(Settings())
FLOOR = TiedFloor(plan=(), bottom=0, top=200, storey_height=3000, span=9000, permanent=6.9e-3, imposed=0.6e-3)


def building(storeys, consequence_class="CC2", height=None):
    return TiedBuilding(
        storeys=storeys,
        height=height or 3000 * storeys,
        consequence_class=consequence_class,
        stated_class="auto",
    )


@pytest.mark.parametrize(
    ("found", "name"),
    [
        (building(2, "CC1"), "1"),
        (building(4), "2a"),
        (building(4, height=17_000), "2b"),
        (building(5), "2b"),
        (building(9), "3a"),
        (building(16), "3b"),
        (building(1, "CC3"), "3b"),
    ],
)
def test_the_class_of_a_building(found, name):
    assert FI.actions.tie_class(found) == name
    assert bool(FI.actions.vertical_tie(found, 1.0)) == (name not in ("1", "2a"))


@pytest.mark.parametrize(
    ("storeys", "floor", "peripheral", "internal"),
    [
        (3, FLOOR, 20 * 4.5, 20),
        (3, replace(FLOOR, span=6000), 70, 20),
        (3, replace(FLOOR, permanent=2.5e-3), 11.5 * 4.5, (3 + 20) / 2),
        (10, FLOOR, 66.6 * 4.5, (16 + 21) * 0.8 * 7.5 / 6 * 9 / 5),
    ],
)
def test_the_ties_in_a_floor(storeys, floor, peripheral, internal):
    assert FI.actions.ties_in_floor(building(storeys), floor) == pytest.approx((peripheral * 1e3, internal))


def test_the_tie_from_a_member_to_a_floor():
    assert FI.actions.tie_to_floor(building(3), FLOOR, 9000, False) == pytest.approx(180e3)
    assert FI.actions.tie_to_floor(building(3), FLOOR, 9000, True) == pytest.approx(150e3)
    assert FI.actions.tie_to_floor(building(10), FLOOR, 1000, False) == pytest.approx(37e3 * 3 / 2.5)


@cache
def hall(code="EC2-FI"):
    """A roof of 8 by 6.2 m on two walls, and apart from it a roof on four columns."""
    settings = settings_of(code=code, method={"tie_class": "2b"}, loads={"roof_finishes_kPa": 2.0})
    walls = wall("A", (0, 0), (8000, 0)), wall("B", (0, 6000), (8000, 6000))
    columns = (column(f"C{x}{y}", (20_000 + x, y)) for x in (0, 3000) for y in (0, 3000))
    roofs = slab("R", (0, -100, 8000, 6100)), slab("S", (19_850, -150, 23_150, 3150))
    results = assess(structure(*walls, *columns, *roofs), settings, design_code(settings))
    return results, {element.key: element for element in results.elements}


def test_a_wall_hangs_from_its_ties_with_its_own_weight_and_its_floor():
    assert check(hall()[1]["A"], "vertical_tie").demand == pytest.approx(
        8 * (14 + 3.1 * (7 + 0.4 * 2)), abs=0.5
    )


@pytest.mark.parametrize("precast", [False, True])
def test_a_plain_wall_gets_the_vertical_ties_that_its_edge_bars_lack(precast):
    """300 kN needs 600 mm². Four T10 at its ends and four between them have 628."""
    tying = Tying(building=building(6), floors=(), storey_load=300e3, served_width=4000)
    below = wall("B", (0, 0), (4000, 0), bottom=-3000)
    design = shear_wall(4000, 900e3, below=below, loads={"tying": tying}, member={"precast": precast})
    assert sum(row.count for row in design.bars if row.role in ("edge", "vertical") and row.part) in (8, 10)
    assert sum(row.count * bar_area(row.diameter_mm) for row in design.bars if row.role == "starter") >= 600
    assert 0.7 < check(design, "vertical_tie").utilisation <= 1


def test_an_outer_wall_is_tied_into_its_floor():
    wall = hall()[1]["A"]
    (ties,) = (row for row in wall.bars if row.role == "floor_tie")
    tie = check(wall, "floor_tie")
    assert (tie.demand, tie.capacity) == pytest.approx((20 * 8, 7 * 50.27 * 0.5), rel=1e-3)
    _, (_, level, _), (_, _, tip) = ties.points_mm
    assert (ties.count, ties.spacing_mm, level) == (7, 1200, 2900)
    assert tip <= -(100 + 36 * 8)


def test_a_corner_column_is_tied_both_ways():
    corner = hall()[1]["C00"]
    ways = {
        tuple(np.sign(np.subtract(row.points_mm[2], row.points_mm[1])))
        for row in corner.bars
        if row.role == "floor_tie"
    }
    assert ways == {(1, 0, 0), (0, 0, -1)}
    assert check(corner, "floor_tie").demand == pytest.approx(20 * 1.65, rel=0.02)


def test_the_results_give_the_ties_of_each_floor():
    results, _ = hall()
    ties = {
        (floor.peripheral_kN, floor.peripheral_bars, floor.internal_mm2_per_m) for floor in results.floor_ties
    }
    assert (len(results.floor_ties), ties) == (2, {(70, "2T10", 40)})
    assert not {"connections", "seismic and accidental design"} & {*results.not_covered}


def test_a_code_with_no_rule_for_ties_leaves_them_not_covered():
    results, elements = hall("B4")
    assert (results.floor_ties, elements["A"].status) == ((), "pass")
    assert "seismic and accidental design" in results.not_covered


@pytest.mark.parametrize(("exposure", "area"), [("XC2", 347.6), ("XD3", 0.34 * 10 * 1e5 / (800 - 119))])
def test_the_steel_against_restraint(exposure, area):
    """0.6·2.896·100 000/500 = 347.6 mm². In XD3, cracks of 0.2 mm may be 0.2/0.00025 = 800 mm apart."""
    rules = FI.concrete
    strip = BeamSection(rules.strength_class("C30/37"), rules.steel(), 1000, 200, 160, 0, 10, 35)
    assert rules.restraint_steel(strip, exposure) == pytest.approx(area, rel=1e-3)


def test_a_long_wall_gets_a_mesh_against_restraint_unless_it_has_pour_joints():
    wet = {"exposure": "XC3"}
    assert 0.85 < check(pier(15_000, (300e3, 0, 0), concrete=wet), "restraint_cracking").utilisation <= 1
    for concrete in (wet | {"pour_length_mm": 9000}, wet | {"precast": True}, {"exposure": "XC1"}):
        assert pier(15_000, (300e3, 0, 0), concrete=concrete).parts[0].reinforcement == "plain concrete"
    light = pier(15_000, (300e3, 0, 0), concrete=wet, reinforcement={"wall_horizontal": "T8 k250"})
    assert "pour joints" in light.parts[0].reason


def test_an_office_has_a_least_mesh_and_its_own_spacings():
    least = pier(4000, (300e3, 0, 0), bars={"least_wall_mesh": "T10 k200"})
    assert least.parts[0].reinforcement == "both faces T10 k200 vertical, T10 k200 horizontal"
    pulled = pier(4000, (100e3, 0, -900e3), bars={"spacings_mm": [175]})
    assert {row.spacing_mm for row in pulled.bars if row.role in ("vertical", "horizontal")} == {175}


def test_bars_are_chosen_to_stay_under_a_cap():
    cap = {"method": {"max_utilisation": 0.7}}
    for design in (
        lambda **s: pier(4000, (100e3, 0, -900e3), **s),
        lambda **s: lintel(2000, 500, (50, 0, 0), **s),
    ):
        assert design(**cap).parts[0].utilisation <= 0.7 < design().parts[0].utilisation


@pytest.mark.parametrize("is_cast_column", [True, False])
def test_a_column_that_would_crush_a_wall_has_bars_down_into_it(is_cast_column):
    force = np.array([1200e3, 0, 0])
    foot = Bearing(
        source="C", x=2000, y=2800, length=300, width=250, force=force, is_cast_column=is_cast_column
    )
    design = pier(4000, force, thickness=250, forces={"bearings": (foot,)})
    bearing, dowels = check(design, "bearing"), [row for row in design.bars if row.role == "starter"]
    assert bearing.holds == bool(dowels) == is_cast_column
    if is_cast_column:
        # 300·250·14 = 1050 kN on the plain concrete, and 400 MPa in the bars.
        area = sum(row.count * bar_area(row.diameter_mm) for row in dowels)
        assert bearing.capacity == pytest.approx(1050 * (1 - area / 75_000) + 0.4 * area, rel=1e-3)
        assert all(
            min(2800 - low, high - 2800) >= 38 * row.diameter_mm
            for row in dowels
            for (_, low, _), (_, high, _) in [row.points_mm]
        )
