"""Precast units, against hand calculations. Under EC2-FI γ_G is 1.35, and the dynamic factor is 1.3."""

import pytest
from msgspec.structs import replace

from pieli.api.arguments import as_settings
from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.checks.members.precast import with_handling
from pieli.checks.members.task import DesignTask
from pieli.model.bars import BarSet
from pieli.model.forces import Loaded
from pieli.model.geometry import rectangle
from pieli.model.results import Design, LoadSource, Part, Specification
from pieli.model.structure import FootingBlock, Upstand, WallLayer
from tests.support.structures import box, column, footing, polygonal_column, structure, wall

FLOOR = (LoadSource("slab", "Slab", "slab", {"permanent": 10.0}),)


def handled(member, bars=(), code="EC2-FI", **precast):
    """The member as one passing part, with only these bars."""
    settings = as_settings({"precast": precast}, code, False)
    rules = design_code(settings)
    part = Part(
        id="F1", role="panel", designed_as="wall", outline_mm=rectangle(0, 0, 9000, 9000), status="pass"
    )
    specification = Specification(
        rules.concrete.map_concrete("C30/37")[0].name, rules.concrete.steel().name, "XC1", 25, True
    )
    design = Design(parts=(part,), specification=specification, bars=tuple(bars))
    return with_handling(
        design, DesignTask(member, Loaded(reaction=None, sources=FLOOR), (), rules, settings)
    )


def step(design, id, symbol):
    check = next(check for check in design.parts[0].checks if check.id == id)
    return next(step.value for step in (*check.inputs, *check.steps) if step.symbol == symbol)


def panel(length=6000, **others):
    return wall("W", (0, 0), (length, 0), **{"height": 3000} | others)


def test_a_plain_wall_hangs_from_two_equal_loops():
    """3.6 m³ is 9.0 t. Each sling takes 90 · 1.3 / 2 / cos 30° = 67.5 kN, 0.293 · 6 m from the middle."""
    unit = handled(panel()).unit
    assert (unit.prefix, unit.mass_kg, unit.centre_of_gravity_mm) == ("V", 9000, (3000, 1500, 0))
    assert [(*loop.at_mm, loop.force_kN) for loop in unit.handling.loops] == [
        (1250, 3000, 0, 68),
        (4750, 3000, 0, 68),
    ]


def test_raising_a_wall_from_flat():
    """Its 5 kPa and 1 kPa of adhesion span 3 m: 6 · 6 · 3² / 8 = 40.5 kNm, and with 1.3 · 5 kPa, 43.9 kNm.

    W = 6 · 0.2² / 6 = 0.04 m³. With no bars, 1.35 · 43.9 / 40 = 1.48 MPa is more than C16/20 takes.
    """
    design = handled(panel(), tilting_table=False)
    assert step(design, "demoulding", "M_k") == pytest.approx(40.5, rel=0.002)
    assert step(design, "tilting", "M_Ed") == pytest.approx(1.35 * 43.875, rel=0.002)
    assert step(design, "tilting", "W") == pytest.approx(0.04)
    assert design.parts[0].status == "fail"


def test_a_tilting_table_is_called_for_where_it_saves_the_wall():
    """43.9 kNm · cos 80° = 7.62 kNm."""
    design = handled(panel())
    assert design.unit.handling.tilting_table_deg == 80
    assert step(design, "tilting", "M_k") == pytest.approx(7.62, rel=0.002)
    assert design.parts[0].status == "pass"
    assert handled(panel(2000, height=1000)).unit.handling.tilting_table_deg is None


def test_bars_carry_a_wall_that_is_raised_from_flat():
    """30T10 at each face, 170 mm deep: 30 · 78.5 · 435 · 0.9 · 170 = 156.7 kNm."""
    upright = (
        BarSet("vertical", "F1", 10, "B500B", "A", ((100, 0, z), (100, 3000, z)), 30, (200, 0, 0))
        for z in (-70, 70)
    )
    level = (
        BarSet("horizontal", "F1", 10, "B500B", "A", ((0, 100, z), (6000, 100, z)), 15, (0, 200, 0))
        for z in (-70, 70)
    )
    design = handled(panel(), [*upright, *level], tilting_table=False)
    assert step(design, "tilting", "M_Rd,s") == pytest.approx(156.7, rel=0.005)
    assert design.parts[0].status == "pass"


def test_the_centre_of_gravity_counts_openings_and_layers():
    """18 m² less 3 m² at (1750, 1750) leaves (54 - 5.25) / 15 = 3.25 m and (27 - 5.25) / 15 = 1.45 m.

    The core weighs 5 kPa, the wool 0.2 kPa at 200 mm and the leaf 2 kPa at 340 mm: 720 / 7.2 = 100 mm.
    """
    layers = WallLayer("Wool", "insulation", 200, 1.0), WallLayer("Leaf", "concrete", 80, 25.0)
    sandwich = replace(panel(openings=[(750, 1000, 2750, 2500)]), weight=15 * 7200, layers_in_front=layers)
    unit = handled(sandwich).unit
    assert (unit.prefix, unit.mass_kg, unit.gross_area_m2, unit.net_area_m2) == ("S", 10_800, 18, 15)
    assert unit.centre_of_gravity_mm == (3250, 1450, 100)
    assert sum(loop.force_kN * (loop.at_mm[0] - 3250) for loop in unit.handling.loops) == 0


def test_a_wide_door_gets_a_strut_and_a_low_one_none():
    (strut,) = handled(panel(8000, openings=[(2800, 0, 5200, 2650)])).unit.handling.struts
    assert (strut.from_mm, strut.to_mm) == ((2800, 150), (5200, 150))
    assert handled(panel(4000, openings=[(1600, 0, 2400, 1200)])).unit.handling.struts == ()


def test_weak_loops_become_four_and_then_fail():
    """Four on a beam take 90 · 1.3 / 4 = 29.3 kN each."""
    handling = handled(panel(), loop_capacity_kN=40).unit.handling
    assert (handling.spreader, [loop.force_kN for loop in handling.loops]) == (True, [30] * 4)
    (part,) = handled(panel(), loop_capacity_kN=20).parts
    assert (part.status, part.utilisation) == ("fail", pytest.approx(29.25 / 20, abs=0.001))


def test_a_wall_too_long_for_a_lorry_is_verified_as_one_unit_and_says_so():
    design = handled(panel(20_000))
    assert (design.parts[0].status, design.unit.handling.spreader) == ("pass", True)
    assert any("too large for a lorry" in assumption for assumption in design.assumptions)


def test_a_facade_that_cannot_be_lifted_whole_does_not_pass():
    (part,) = handled(panel(20_000, height=9000), tilting_table=False).parts
    assert (part.status, "Divide it in the model" in part.reason) == ("not_checked", True)


def test_each_leg_of_a_bent_wall_hangs_from_its_own_loops():
    """Legs of 60 and 30 kN: 60 · 1.3 / 2 / cos 30° = 45.03 kN, and half of that.

    Their centres are at (2, 0) and (4, 1) m, so the unit's is at (2.667, 0.333) m, behind the first leg.
    """
    design = handled(wall("W", (0, 0), (4000, 0), (4000, 2000), height=3000))
    handling = design.unit.handling
    assert (design.parts[0].status, handling.pieces, handling.cast_standing) == ("pass", 2, True)
    assert [(loop.at_mm[0], loop.force_kN) for loop in handling.loops] == [
        (850, 46),
        (3150, 46),
        (4400, 23),
        (5600, 23),
    ]
    assert design.unit.centre_of_gravity_mm == (2667, 1500, -333)


def test_a_curved_wall_does_not_pass():
    arc = [(1000 * i, 50 * i**2) for i in range(7)]
    assert handled(wall("W", *arc)).parts[0].status == "not_checked"


def test_a_wall_in_two_pieces_is_two_lifts():
    """Each piece is 2 m long: 30 · 1.3 / 2 / cos 30° = 22.5 kN."""
    handling = handled(panel(5000, openings=[(2000, 0, 3000, 3000)])).unit.handling
    assert [(loop.at_mm[0], loop.force_kN) for loop in handling.loops] == [
        (400, 23),
        (1600, 23),
        (3400, 23),
        (4600, 23),
    ]


def test_a_wall_gets_the_bars_that_only_its_handling_needs():
    def front(**precast):
        settings = as_settings({"concrete": {"precast": True}, "precast": precast}, None, False)
        results = assess(structure(*box(6000, 4000)), settings, design_code(settings))
        return next(element for element in results.elements if element.name == "front")

    on_table, from_flat = front(), front(tilting_table=False, dynamic_factor=2.5)
    assert (on_table.status, from_flat.status) == ("pass", "pass")
    assert sum(bar.mass_kg for bar in from_flat.bars) > sum(bar.mass_kg for bar in on_table.bars)
    assert any("so that it can be handled" in assumption for assumption in from_flat.assumptions)


def test_a_polygonal_column_is_checked_on_its_weakest_side():
    """An equilateral triangle of side 0.6 m has W = a³ / 32 = 0.00675 m³ to a corner."""
    design = handled(polygonal_column("C", [(0, 0), (600, 0), (300, 519.6)], height=10_000))
    assert step(design, "tilting", "W") == pytest.approx(0.00675, rel=0.002)
    assert design.parts[0].status == "fail"


def test_a_footing_hangs_about_the_centre_of_its_base_and_pedestal():
    """2 m³ at x = 1 m and 0.25 m³ at 0.5 m have their centre at 2.125 / 2.25 = 0.944 m."""
    pedestal = Upstand(FootingBlock(250, 750, -250, 250, 500, 1500))
    unit = handled(footing("F", (0, 0), length=2000, width=2000, height=500, upstands=(pedestal,))).unit
    assert unit.centre_of_gravity_mm == (944, 333, 0)
    assert sum(loop.at_mm[0] for loop in unit.handling.loops) / 4 == pytest.approx(944, abs=1)


def test_each_block_of_a_footing_hangs_from_its_own_loops():
    blocks = FootingBlock(0, 3000, -1500, -900, 0, 400), FootingBlock(0, 600, -900, 1500, 0, 400)
    ell = footing("F", (0, 0), length=3000, width=3000, blocks=blocks, weight=5.4 * 0.6 * 0.4 * 25e3)
    loops = handled(ell).unit.handling.loops
    assert [loop.force_kN for loop in loops] == [14] * 4 + [11] * 4  # 18 and 14.4 kN · 1.3 / 2 / cos 30°
    assert {loop.at_mm[::2] for loop in loops[4:]} == {(x, z) for x in (150, 450) for z in (-450, 1050)}


def test_a_column_is_stood_up_by_a_point_below_its_top():
    """0.4² · 25 · 1.3 = 5.2 kN/m, held 2.9 m below the top: 5.2 · 2.9² / 2 = 21.9 kNm of hogging.

    The foot takes 52 · 2.1 / 7.1 = 15.4 kN, so the span has 15.4² / 2 / 5.2 = 22.7 kNm.
    """
    design = handled(column("C", (0, 0), width=400, depth=400, height=10_000))
    assert step(design, "tilting", "M_k") == pytest.approx(22.7, rel=0.005)
    assert [loop.at_mm[1] for loop in design.unit.handling.loops] == [2050, 7950, 7100]


def test_only_two_of_a_footings_four_loops_count():
    """2 · 2 · 0.5 · 25 · 1.3 / 2 / cos 30° = 37.5 kN."""
    unit = handled(footing("F", (0, 0), length=2000, width=2000, height=500)).unit
    assert (unit.prefix, [loop.force_kN for loop in unit.handling.loops]) == ("A", [38] * 4)


def test_a_narrow_beam_has_single_loops():
    """3 · 0.3 · 0.5 · 25 · 1.3 / 2 / cos 30° = 8.4 kN."""
    beam = footing("F", (0, 0), length=3000, width=300, height=500, form="strip")
    assert [(loop.at_mm[2], loop.force_kN) for loop in handled(beam).unit.handling.loops] == [(0, 9)] * 2


def test_a_long_strip_gets_as_many_loops_as_it_needs():
    """1.35 · 1.3 · 25 · 1.3 · 0.3 = 17.1 kN/m on six lengths of 1.55 m gives 17.1 · 1.55²/8 = 5.1 kNm."""
    design = handled(footing("F", (0, 0), length=9300, width=1300, height=300, form="strip"))
    lifting = next(check for check in design.parts[0].checks if check.id == "lifting")
    assert (design.parts[0].status, len(design.unit.handling.loops)) == ("pass", 12)
    assert lifting.demand == pytest.approx(5.1, rel=0.03)


@pytest.mark.parametrize("code", ["EC2", "B4", "SP52"])
def test_every_code_uses_its_own_early_class(code):
    design = handled(panel(), code=code)
    assert {check.id for check in design.parts[0].checks} == {
        "demoulding",
        "tilting",
        "lifting",
        "lifting_shear",
    }
    assert design.unit.handling.concrete[0] == {"EC2": "C", "B4": "K", "SP52": "B"}[code]
