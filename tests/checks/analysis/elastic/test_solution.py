"""Structures through Pieli's own idealisation and mesh, against hand calculations and other programs."""

import math

import numpy as np
import pytest

from pieli.checks.idealisation import tolerances
from pieli.model.actions import Action
from tests.support.elastic import (
    BARE,
    CALM,
    MODULUS,
    STIFF_GROUND,
    analysed,
    base_forces,
    elastic,
    free_wall,
    house,
    motion_of,
    override,
    pushed,
    shed,
)
from tests.support.structures import beam, column, footing, moved, slab, structure, wall

UNCRACKED = {"wall_stiffness": 1, "lintel_stiffness": 1, **STIFF_GROUND}


def test_coupled_shear_wall():
    """Nine-node elements, extrapolated, give 345 kN in each pier and 2.35 mm with E = 30 GPa.

    The piers are 4.8 m apart, and share what is left of 2,880 kNm: (2880 − 345 × 4.8)/2 = 612 kNm.
    """
    door = [(3600, 0, 4800, 2400)]
    walls = [wall(f"W{n}", (0, 0), (8400, 0), bottom=3000 * n, height=3000, openings=door) for n in range(8)]
    loads = [pushed(f"W{n}", 30 if n < 7 else 15) for n in range(8)]
    path = analysed(walls, loads, analysis=UNCRACKED, **CALM)
    feet = [part.upright.cuts[0] for part in path.walls["W0"].parts if part.upright]
    assert [elastic(path, foot.axial) / 1e3 for foot in feet] == pytest.approx([-345, 345], rel=0.05)
    assert [elastic(path, foot.moment) / 1e6 for foot in feet] == pytest.approx([612, 612], rel=0.05)
    assert motion_of(path, "W7")[0] == pytest.approx(2.35 * 30e3 / MODULUS, rel=0.05)


def test_a_cantilever_wall_bends_and_shears_as_a_beam():
    """100 kN on 3 × 9 m, with half of E: PH³/3EI = 3.29 mm and PH/(5/6·GA) = 0.26 mm."""
    members = [wall(f"W{n}", (0, 0), (3000, 0), bottom=3000 * n, height=3000) for n in range(3)]
    path = analysed(members, [pushed("W2", 100)], analysis=STIFF_GROUND, **CALM)
    assert motion_of(path, "W2")[0] == pytest.approx(3.55, rel=0.03)
    for n in range(3):
        assert base_forces(path, f"W{n}") == pytest.approx([100, 0, 0, 0, 900 - 300 * n, 0], abs=0.1)


def test_a_footing_turns_on_the_ground():
    """10 kN across a free wall: 34 kNm turns 6 × 2 m on 100 MN/m³ by 34/(1e5 × 4) rad, or 0.29 mm at its top.

    It slides 0.01 mm. The wall bends PH³/3EI = 1.96 mm with 0.35·E, or 4 % less as a plate.
    """
    path = analysed(free_wall(), [pushed("wall", across=10)], **CALM)
    assert -motion_of(path, "wall")[1] == pytest.approx(0.30 + 1.92, rel=0.03)
    assert base_forces(path, "strip") == pytest.approx([0, -10, 0, 34, 0, 0], abs=0.01)


def test_a_portal_frame():
    """Columns 300 square and 4 m to the axis of a beam 300 × 500 and 6 m long, with 20 kN at that axis.

    k = (0.35 × 3.125/6)/(0.5 × 0.675/4) = 2.16. A base takes Hh/2·(3k + 1)/(6k + 1) = 21.4 kNm, and a column
    (80 − 42.9)/6 = 6.19 kN. The sway is Hh³/12EI·(3k + 2)/(6k + 1) = 5.85 mm, and 1.5 % more by shear.
    """
    members = [
        *(column(f"C{x}", (x, 0), height=4000) for x in (0, 6000)),
        beam("beam", (-150, 0), (6150, 0), bottom=3750),
    ]
    path = analysed(members, [pushed("C*", 10)], analysis=STIFF_GROUND, **CALM)
    assert base_forces(path, "C0") == pytest.approx([10, 0, 6.19, 0, 21.4, 0], rel=0.02, abs=0.01)
    assert motion_of(path, "beam")[0] == pytest.approx(5.94, rel=0.03)


@pytest.mark.parametrize(
    ("length", "width", "stiffnesses", "load_at", "shares"),
    [(90, 60, (4.5, 5.5), 40.5, (52.36, 47.64)), (60, 40, (6, 4), 30, (52.70, 47.30))],
)
def test_walls_share_a_force_and_its_twist(length, width, stiffnesses, load_at, shares):
    """Design of Reinforced Masonry Structures, examples 7.12 and 7.13: a rigid floor on four like walls.

    The walls along the floor have the stiffness 4. A unit of length is 100 mm, and the walls are soft.
    """
    x, y = 100 * length, 100 * width
    lines = {
        "A": ((0, y / 2 - 1000), (0, y / 2 + 1000)),
        "B": ((x, y / 2 - 1000), (x, y / 2 + 1000)),
        "C": ((x / 2 - 1000, 0), (x / 2 + 1000, 0)),
        "D": ((x / 2 - 1000, y), (x / 2 + 1000, y)),
    }
    members = [
        *(wall(key, *ends) for key, ends in lines.items()),
        slab("roof", (-100, -100, x + 100, y + 100)),
    ]
    overrides = [
        {"element": key, "analysis": {"wall_stiffness": stiffness / 50}}
        for key, stiffness in zip(lines, (*stiffnesses, 4, 4), strict=True)
    ]
    loads = [pushed("A", 100 * (1 - load_at / length)), pushed("B", 100 * load_at / length)]
    path = analysed(
        members, loads, analysis={"slab_stiffness": 0.01, **STIFF_GROUND}, overrides=overrides, **CALM
    )
    (shear,) = path.stability[0].storey_shears
    assert (shear.shares_kN["A"], shear.shares_kN["B"]) == pytest.approx(shares, abs=0.5)
    assert shear.total_kN == pytest.approx(100, abs=0.02)
    twisting = (shares[0] - 100 * (1 - load_at / length)) * length / width
    assert abs(base_forces(path, "C")[0]) == pytest.approx(abs(twisting), rel=0.15)


@pytest.mark.parametrize(("stiffness", "middle"), [(0.01, 1 / 3), (1.0, 1 / 2)], ids=["rigid", "soft"])
def test_three_walls_share_by_the_stiffness_of_their_floor(stiffness, middle):
    """A third each under a rigid floor. A soft one gives each wall the load that is nearest to it."""
    span = 3000 if middle < 0.4 else 20_000
    members = [wall(f"W{n}", (span * n, 0), (span * n, 2000), height=1500) for n in range(3)]
    members.append(slab("roof", (-100, 0, 2 * span + 100, 2000), bottom=1500))
    loads = [pushed(f"W{n}", force) for n, force in enumerate((25, 50, 25))]
    path = analysed(members, loads, analysis={"wall_stiffness": stiffness, **STIFF_GROUND}, **CALM)
    assert base_forces(path, "W1")[1] == pytest.approx(100 * middle, abs=1.5)


def test_the_section_at_the_foot_of_a_flange_has_its_whole_force():
    """A box with no floors, whose flanges take their force only through the corners."""
    members = [member for member in house(openings=()) if member.key in ("S0", "N0", "W0", "E0")]
    path = analysed(members, [pushed("S0", 50), pushed("N0", 50)], **CALM)
    foot, head = path.walls["E0"].parts[0].upright.cuts
    at_base = -base_forces(path, "E0")[2]
    assert at_base > 10
    assert elastic(path, foot.axial) / 1e3 == pytest.approx(at_base, rel=0.06)
    assert elastic(path, head.axial) / 1e3 == pytest.approx(0, abs=0.06 * at_base)


def test_a_slab_bends_its_column_alike_on_any_mesh(monkeypatch):
    def moment():
        path = analysed(shed(), **CALM)
        return elastic(path, path.columns["C0"].lifts[0].top_moment, Action("permanent"))

    coarse = moment()
    monkeypatch.setattr(tolerances, "SLAB_CELL", 400.0)
    assert moment() == pytest.approx(coarse, rel=0.05)


@pytest.mark.parametrize("side", [400, 280])
def test_the_second_order_of_masts_is_that_of_the_closed_form(side):
    """A cantilever sways 3·(tan u − u)/u³ times as much, where u = L·√(P/EI).

    The heaviest combination is 1.15 G + 1.5 S, with 5 kPa of roof and 0.8 × 2.5 kPa of snow.
    """
    loads = {"ground_snow_kPa": 2.5, **BARE["loads"]}
    members = shed(side, 6000, precast=True)
    path = analysed(members, [pushed("C*", 5)], analysis=STIFF_GROUND, loads=loads, **CALM)
    weight = 6.4**2 / 4 * (1.15 * 5e3 + 1.5 * 2e3) + 1.15 * 25e-6 * side**2 * 6000 / 3
    u = 6100 * math.sqrt(weight / (0.5 * MODULUS * side**4 / 12))
    assert path.stability[0].amplification - 1 == pytest.approx(3 * (math.tan(u) - u) / u**3 - 1, rel=0.15)
    moment = elastic(path, path.columns["C0"].lifts[0].bottom_moment)[0]
    assert math.tan(u) / u <= moment / (5e3 * 6000) <= 1.06 * math.tan(u) / u


def test_the_weight_above_the_footings_pushes_by_the_lean():
    """θ = 1/200 × 2/√4.2 × √(0.5 × (1 + 1/4)) = 0.003858, on 204.8 kN of roof at 4.5 m and 64 kN at 2.4 m."""
    path = analysed(shed(), **BARE, **CALM)
    (lean,) = (row for row in path.case_totals if row.action == Action("imperfection", "permanent", "X"))
    assert lean.applied[[0, 4]] == pytest.approx((0.003858 * 268.8e3, 0.003858 * 1075.2e6), rel=0.001)


def test_the_wind_on_a_house():
    """q_p = 0.452 kPa at 3 m in terrain II, and c = 0.85 × (0.762 + 0.424) for h/d = 0.71, on 6.2 × 3 m.

    If the windward pressure fell off to one side, its 0.85 × 0.762 would act b/12 off the middle.
    """
    path = analysed(house())
    totals = {row.action: row.applied for row in path.case_totals}
    assert totals[Action("wind", case="+Y")][1] == pytest.approx(0.452 * 1.008 * 18.6e3, rel=0.03)
    assert totals[Action("wind", case="-Y")][1] == pytest.approx(-totals[Action("wind", case="+Y")][1])
    assert abs(totals[Action("wind", "twist", "Y")][5]) == pytest.approx(
        0.452 * 0.648 * 18.6e3 * 6200 / 12, rel=0.05
    )


@pytest.mark.parametrize(("degrees", "offset"), [(31, (0, 0)), (-17, (2.55e10, 6.67e9))])
def test_turning_and_moving_a_building_changes_nothing(degrees, offset):
    def figures(building):
        path = analysed(building)
        cuts = [cut for part in path.walls["S0"].parts if part.upright for cut in part.upright.cuts]
        (lift,) = path.columns["post"].lifts
        forces = [*(cut.axial for cut in cuts), *(cut.moment / 1e3 for cut in cuts), *lift.top_moment / 1e3]
        return np.array(forces), [check.utilisation for check in path.stability[0].checks]

    members = [member for member in house() if member.key != "slab 0"]
    members += [
        slab("roof", (-100, -100, 9300, 4100)),
        column("post", (9000, 1500)),
        footing("pad", (9000, 1500)),
    ]
    (forces, checks), (same_forces, same_checks) = map(
        figures, (structure(*members), moved(structure(*members), degrees, offset))
    )
    assert same_forces == pytest.approx(forces, rel=0.002, abs=20)
    assert same_checks == pytest.approx(checks, rel=0.002, abs=0.001)


def test_a_wall_that_does_not_brace_takes_no_storey_shear():
    path = analysed(house(openings=()), [pushed("S0", 100)], **override("N0", braces=False), **CALM)
    assert base_forces(path, "N0")[0] == pytest.approx(0, abs=0.1)


def test_a_column_that_does_not_brace_leans_on_the_others():
    path = analysed(shed(), [pushed("C1", 40)], **override("C0", braces=False), **CALM)
    assert base_forces(path, "C0")[[0, 4]] == pytest.approx((0, 0), abs=0.1)
    assert sum(base_forces(path, f"C{n}")[0] for n in (1, 2, 3)) == pytest.approx(40, abs=0.1)


def test_a_lintel_carries_all_that_bears_on_it_between_its_jambs():
    """Hollow-core slabs span 6 m onto it. They weigh 25 × 0.2 × 3.1 = 15.5 kN/m, and it 3.5 kN/m."""
    door = [(7000, 0, 9000, 2100)]
    members = [
        *(wall(f"W{y}", (0, y), (16_000, y), openings=door) for y in (0, 6000)),
        slab("floor", (0, -100, 16_000, 6100), precast=True, one_way=True),
    ]
    path = analysed(members, analysis=UNCRACKED, **BARE, **CALM)
    (span,) = (span for part in path.walls["W0"].parts for span in part.spans)
    shear = elastic(path, span.shear, Action("permanent")) / 1e3
    assert shear[[0, -1]] == pytest.approx([19.0, -19.0], rel=0.03)


@pytest.mark.parametrize("precast", [True, False])
def test_a_wall_on_a_hinge_with_a_free_top_is_designed_for_its_twisting(precast):
    """10 kN along the top of a wall 18 m long. On a hinge it is a plate in torsion between its cross walls.

    Each of those takes 5 kN at a corner, which alone would give m_xy = 2.5 kNm/m. Bending in plan takes the
    load within H/√(6(1 − ν)) = 1.37 m of each end, which leaves 2.5·(1 − 1.37/9) = 2.1.
    """
    ends = ((-100, 0), (18_100, 0)), ((0, 100), (0, 5000)), ((18_000, 100), (18_000, 5000))
    members = [wall(f"W{n}", *line, height=3000, precast=precast) for n, line in enumerate(ends)]
    path = analysed(members, [pushed("W0", across=10)], **CALM)
    pier = path.walls["W0"].parts[0].upright
    in_plan = abs(elastic(path, pier.plan_moments)).max() / 1e3
    if precast:
        assert abs(elastic(path, pier.twisting) / pier.widths).max() / 1e3 == pytest.approx(2.1, rel=0.1)
        assert 2.1 < in_plan < 3.0
    else:
        assert pier.twisting is None
        assert in_plan < 1.0


def plan_moments_under_a_fin(bottom, height):
    """In kNm/m, in a wall 8 m long that has a fin 2 m long at its middle."""
    members = [
        wall("wall", (0, 0), (8000, 0)),
        wall("fin", (4000, 100), (4000, 2100), bottom=bottom, height=height),
        *(wall(f"end {x}", (x, -100), (x, -4000)) for x in (100, 7900)),
        slab("roof", (0, -4000, 8000, 100)),
    ]
    path = analysed(members, **BARE, **CALM)
    return elastic(path, path.walls["wall"].parts[0].upright.plan_moments, Action("permanent")) / 1e3


def test_the_pull_and_the_push_of_a_bracket_do_not_cancel_in_plan():
    """A fin 2 m long and 1.2 m high weighs 12 kN. It bends its wall with 13.2 kNm.

    Navier's series for a hinged plate gives 1.53 kNm/m in plan there, over each half of its height.
    The mesh rounds the cusp that it has at the fin.
    """
    moments = plan_moments_under_a_fin(bottom=800, height=1200)
    assert [-moments.min(), moments.max()] == pytest.approx([1.53, 1.53], rel=0.2)


def test_nor_do_those_of_a_bracket_near_the_top():
    """This fin is 0.8 m high, and its middle 0.8 m under the roof. Navier's series gives 1.56 kNm/m."""
    moments = plan_moments_under_a_fin(bottom=1600, height=800)
    assert abs(moments).max() == pytest.approx(1.56, rel=0.1)


@pytest.mark.parametrize(("precast", "column_height"), [(True, 6000), (True, 3000), (False, 6000)])
def test_a_precast_panel_spans_between_columns_that_are_as_high(precast, column_height):
    """A cast wall is fixed to its footing instead, and a column that ends halfway cannot hold its top."""
    members = [
        wall("panel", (0, 0), (7000, 0), height=6000, precast=precast),
        *(column(f"C{x}", (x, 300), height=column_height, width=400, depth=400) for x in (0, 7000)),
    ]
    pier = analysed(members).walls["panel"].parts[0].upright
    spans = precast and column_height == 6000
    assert (pier.held_top, pier.clear_height) == (spans, pytest.approx(6800 if spans else 6000))
