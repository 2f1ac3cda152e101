"""Hand calculations under EC2-FI with C30/37: f_cd = 17 MPa, and f_cd,pl = 0.7·30/1.5 = 14 MPa."""

import re

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.checks.assessment import assess
from pieli.checks.codes import CODES, design_code
from pieli.model.actions import Action
from pieli.model.forces import Bearing
from pieli.model.geometry import rectangle
from pieli.model.settings import Settings
from pieli.model.structure import Recess
from tests.support.structures import slab, structure, wall
from tests.support.walls import check, designed, part, pier, upright

METRE_LOAD = np.array([300e3, 100e3, 0])
"""1.15·300 + 1.5·100 = 495 kN."""


def roles(design):
    return {row.role for row in design.bars}


def test_a_plain_wall():
    design = pier(4000, 4 * METRE_LOAD)
    # e_i = 2800/400 = 7 mm, Φ = 1.14·(1 − 14/200) − 0.02·14 = 0.780, N_Rd = 14·200·Φ.
    compression = check(design, "compression")
    assert (compression.demand, compression.capacity) == pytest.approx((495, 2184.6), rel=1e-3)
    assert (design.parts[0].reinforcement, roles(design)) == ("plain concrete", {"edge"})


def test_held_edges_shorten_the_buckling_length():
    design = pier(4000, 4 * METRE_LOAD, forces={"held_sides": 2, "held_length": 4000.0})
    # β = 1/(1 + 0.7²), l_0 = 1879 mm, Φ = 1.14·(1 − 9.4/200) − 0.188 = 0.8985.
    assert check(design, "compression").capacity == pytest.approx(2515.9, rel=1e-3)


def test_eccentric_bearing_lowers_the_resistance():
    # e_tot = 33 + 7 mm, Φ = 1.14·0.6 − 0.28 = 0.404.
    design = pier(4000, 4 * METRE_LOAD, forces={"eccentricity": 33.0})
    assert check(design, "compression").capacity == pytest.approx(1131.2, rel=1e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {"axial": (20e3, 0, 0), "forces": {"pressure": (0, 0, 0.001)}},
        {"axial": (100e3, 0, 0), "height": 5200},
        {"axial": (100e3, 0, -300e3)},
        {"axial": (6000e3, 2000e3, 0)},
    ],
    ids=["wind on a light wall", "slenderness over 86", "uplift", "a heavy load"],
)
def test_what_plain_concrete_cannot_carry_gets_a_mesh(changes):
    design = pier(4000, **changes)
    assert design.parts[0].status == "pass"
    assert {"vertical", "horizontal"} <= roles(design)
    assert design.parts[0].charts


def test_tension_is_on_the_bars_alone():
    design = pier(4000, (100e3, 0, -300e3), reinforcement={"wall_vertical": "T8 k200"})
    tension = check(design, "tension")
    assert (tension.demand, tension.capacity) == pytest.approx(((450 - 90) / 4, 2 * 251.3 * 0.4348), rel=1e-3)


def test_a_basement_wall_is_in_the_ground_and_states_its_soil():
    member, actions = wall("W", (0, 0), (4000, 0)), (Action("permanent"), Action("earth"), Action("wind"))
    body = upright(4000, 2800, (40e3, 0, 0), pressure=(0, 0.02, 0))
    design = designed(
        member, [part(member, "F1", "panel", "wall", (0, 0, 4000, 2800), upright=body)], actions
    )
    assert design.parts[0].design_forces["M_0Ed_kNm_per_m"] == pytest.approx(1.35 * 20 * 2.8**2 / 8, rel=1e-3)
    assert check(design, "shear").demand == pytest.approx(1.35 * 20 * 1.4, rel=1e-3)
    # 10 kN/m takes off its moment at the edge of the kern.
    assert check(design, "cracking").demand == pytest.approx(20 * 2.8**2 / 8 - 10 * 0.2 / 6, rel=1e-3)
    assert design.specification.exposure == "XC2"
    assert any("backfill" in sentence for sentence in design.assumptions)


def test_a_given_mesh_under_the_minimum_leaves_the_wall_plain():
    given = {"wall_vertical": "T6 k400", "wall_horizontal": "T6 k400"}
    light = pier(4000, 4 * METRE_LOAD, reinforcement=given)
    assert check(light, "compression").capacity == pytest.approx(2184.6, rel=1e-3)
    assert {row.diameter_mm for row in light.bars if row.role == "vertical"} == {6}
    assert pier(4000, 4 * METRE_LOAD, height=5200, reinforcement=given).parts[0].status == "fail"


def test_a_slender_pier():
    design = pier(400, METRE_LOAD, reinforcement={"pier_bars": "4T12", "pier_links": "T8 k150"})
    # λ = 48.5, d = 166 mm, K_r = 1, K_φ = 1.265, e_2 = 1.265·0.002174/(0.45·166)·2800²/10 = 28.86 mm.
    assert check(design, "bending_z").demand == pytest.approx(495 * (0.02886 + 0.007), rel=1e-3)
    # At 2 ‰ the bars reach 400 MPa.
    assert check(design, "compression").capacity == pytest.approx((80_000 * 17 + 452.4 * 400) / 1e3, rel=1e-3)
    assert (design.parts[0].status, design.parts[0].reinforcement) == ("pass", "4T12, links T8 k150")
    assert all(len(chart.key_points) == 4 for chart in design.parts[0].charts)
    assert sum(row.count for row in design.bars if row.role == "main") == 4


def test_links_are_closer_at_the_ends_of_a_pier():
    links = [row for row in pier(400, METRE_LOAD).bars if row.role == "link"]
    assert max(row.spacing_mm for row in links) <= 150
    assert links[0].spacing_mm <= 0.6 * 150


@pytest.mark.parametrize("code", CODES)
def test_the_width_that_a_failure_advises_holds(code):
    failed = pier(200, 2.4 * METRE_LOAD, code=code).parts[0]
    width = int(re.search(r"A pier (\d+) mm wide", failed.reason)[1])
    assert failed.status == "fail"
    assert pier(width, 2.4 * METRE_LOAD, code=code).parts[0].status == "pass"
    assert pier(width - 50, 2.4 * METRE_LOAD, code=code).parts[0].status == "fail"


def test_the_thickness_and_class_that_a_failure_advises_hold():
    load = 4 * np.array([2600e3, 0, 0])
    failed = pier(4000, load, bars={"mesh_mm": [8, 10]}).parts[0]
    thickness, name = re.search(r"thickness of (\d+) mm.*Concrete (\S+) would", failed.reason).groups()
    assert pier(4000, load, thickness=int(thickness), bars={"mesh_mm": [8, 10]}).parts[0].status == "pass"
    stronger = pier(4000, load, bars={"mesh_mm": [8, 10]}, concrete={"strength_class": name})
    assert stronger.parts[0].status == "pass"


@pytest.mark.parametrize("code", CODES)
def test_a_force_far_over_the_squash_load_fails(code):
    failed = pier(300, (1e9, 0, 0), code=code).parts[0]
    assert failed.status == "fail"
    assert "More depth, thickness or strength alone is not enough." in failed.reason


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(("width", "factor"), [(250, 0.4), (400, 1.2), (600, 2.4), (800, 1)])
def test_chosen_pier_bars_pass_when_given_back(code, width, factor):
    chosen = pier(width, factor * METRE_LOAD, code=code)
    main, links = chosen.parts[0].reinforcement.split(", links ")
    again = pier(
        width, factor * METRE_LOAD, code=code, reinforcement={"pier_bars": main, "pier_links": links}
    )
    assert again.parts[0].status == "pass"
    assert (again.parts, again.bars) == (chosen.parts, chosen.bars)


@pytest.mark.parametrize("code", CODES)
def test_a_chosen_mesh_passes_when_given_back(code):
    loads = {"axial": (20e3, 0, 0), "forces": {"pressure": (0, 0, 0.012)}, "code": code}
    chosen = pier(4000, **loads)
    vertical, horizontal = re.findall(r"T\d+ k\d+", chosen.parts[0].reinforcement)
    again = pier(4000, **loads, reinforcement={"wall_vertical": vertical, "wall_horizontal": horizontal})
    assert again.parts[0].status == "pass"
    assert (again.parts, again.bars) == (chosen.parts, chosen.bars)


def test_bars_lap_into_the_wall_above_unless_precast():
    above = {"continues_above": True, "gap_above": 200.0, "stands_above": ((0.0, 400.0),)}
    design = pier(400, METRE_LOAD, loads=above)
    tops = {row.points_mm[-1][1] for row in design.bars if row.role == "main" and row.projects}
    assert min(tops) >= 3000 + check(design, "lap").demand
    assert not any(
        row.projects for row in pier(400, METRE_LOAD, loads=above, concrete={"precast": True}).bars
    )


def test_a_beam_bears_on_a_plain_wall():
    beam = Bearing(source="B", x=2000, y=2800, length=300, width=200, force=np.array([400e3, 0, 0]))
    design = pier(4000, (400e3, 0, 0), forces={"bearings": (beam,)})
    bearing, splitting = check(design, "bearing"), check(design, "splitting")
    assert (bearing.demand, bearing.capacity) == pytest.approx((540, 300 * 200 * 14 / 1e3), rel=1e-3)
    # It spreads to three times its length: T = 540/4·(1 − 1/3).
    assert splitting.demand == pytest.approx(90, rel=1e-3)
    area = sum(row.count * np.pi * row.diameter_mm**2 / 4 for row in design.bars if row.role == "trimming")
    assert area * 0.4348 == pytest.approx(splitting.capacity, rel=1e-3)
    assert design.parts[0].status == "pass"


def recessed(recess, axial, **forces):
    member = wall("W", (0, 0), (4000, 0), recesses=(Recess(rectangle(*recess), 120),))
    body = upright(4000, 2800, axial, **forces)
    return designed(
        member, [part(member, "F1", "panel", "wall", (0, 0, 4000, 2800), upright=body, thickness=120)]
    )


@pytest.mark.parametrize(("recess", "width"), [((0, 0, 4000, 12), 200), ((0, 2300, 4000, 2400), 120)])
def test_a_recess_narrows_a_bearing_only_if_it_is_near(recess, width):
    """A groove at the base lies 2,788 mm down, where the load has spread over 5.6 times its length."""
    beam = Bearing(source="B", x=2000, y=2800, length=300, width=200, force=np.array([50e3, 0, 0]))
    checks = recessed(recess, (50e3, 0, 0), bearings=(beam,)).parts[0].checks
    (bearing,) = (each for each in checks if each.id == "bearing" and "Under B" in each.note)
    assert {step.symbol: step.value for step in bearing.inputs}["d_1"] == width


def test_a_spread_counts_only_where_bars_keep_it_from_splitting():
    """B4 eq. 47: spreading to three times the length gives √3 times the resistance."""
    beam = Bearing(source="B", x=2000, y=2800, length=300, width=200, force=np.array([300e3, 0, 0]))

    def on(openings):
        forces = {"bearings": (beam,)}
        return pier(4000, (300e3, 0, 0), forces=forces, member={"openings": openings}, code="B4")

    solid, holed = on([]), on([(1950, 2300, 2050, 2400)])
    assert [
        any(check.id == "splitting" for check in design.parts[0].checks) for design in (solid, holed)
    ] == [
        True,
        False,
    ]
    assert check(solid, "bearing").capacity / check(holed, "bearing").capacity == pytest.approx(3**0.5, 1e-3)


def test_a_recess_thins_a_plain_wall_and_moves_its_centre():
    design = recessed((1000, 500, 3000, 2000), (40e3, 0, 0), clear_height=1000.0)
    # e_tot = 40 + 2.5 mm of 120 mm, Φ = 1.14·(1 − 85/120) − 0.02·8.33 = 0.166.
    assert check(design, "compression").capacity == pytest.approx(14 * 120 * 0.1658, rel=1e-3)


def test_a_mesh_that_a_recess_would_cut_is_not_checked():
    assert recessed((1000, 500, 3000, 2000), 4 * METRE_LOAD).parts[0].status == "not_checked"


@pytest.mark.parametrize(("moment", "status"), [(1e3, "pass"), (2e3, "not_checked")])
def test_a_chase_that_cuts_the_level_bars_leaves_bending_in_plan_to_the_concrete_behind_it(moment, status):
    """120 mm resists 0.811·120²/6 = 1.95 kNm/m, against 1.35 or 2.7. The whole wall would resist 5.4."""
    member = wall("W", (0, 0), (4000, 0), recesses=(Recess(rectangle(1900, 0, 2100, 2800), 120),))
    body = upright(4000, 2800, (400e3, 0, 0), plan_moments=np.array([[moment, 0, 0]]))
    design = designed(member, [part(member, "F1", "panel", "wall", (0, 0, 4000, 2800), upright=body)])
    assert design.parts[0].status == status
    assert status != "pass" or check(design, "plan_bending").capacity == pytest.approx(1.95, abs=0.01)


def test_a_rebate_for_a_slab_bears_as_plain_concrete():
    design = recessed((0, 2600, 4000, 2800), 4 * METRE_LOAD)
    assert check(design, "bearing").capacity == pytest.approx(14 * 120, rel=1e-3)
    assert design.parts[0].status == "pass"


def sill(width, pressure, piers=(1000, 1000)):
    x0, x1 = piers[0], piers[0] + width
    member = wall("W", (0, 0), (x1 + piers[1], 0), openings=[(x0, 900, x1, 2300)])
    return designed(
        member, [part(member, "S1", "sill", None, (x0, 0, x1, 900), pressure=np.array([0, 0, pressure]))]
    )


def test_a_sill_spans_between_its_piers_on_its_edge_bars():
    # 1.5·1 kPa on 0.9 + 1.4/2 m, over 2.2 m. One T10 at d = 155 mm: 34.1 kN·(155 − 1.1) mm.
    bending = check(sill(2000, 0.001), "bending")
    assert (bending.demand, bending.capacity) == pytest.approx((1.5 * 1.6 * 2.2**2 / 8, 5.255), rel=1e-3)


def test_a_long_sill_gets_horizontal_bars():
    design = sill(7000, 0.001)
    assert design.parts[0].status == "pass"
    assert "horizontal" in roles(design)


def test_a_sill_with_no_piers_stands_on_its_floor():
    design = sill(3000, 0.001, piers=(0, 0))
    assert check(design, "bending").demand == pytest.approx(1.5 * (0.9**2 / 2 + 0.7 * 0.9), rel=1e-3)
    # Its ends have bars too, so that a metre of it has the steel that was verified.
    assert roles(design) >= {"vertical", "edge"}
    assert {row.points_mm[0][0] for row in design.bars if row.part == "S1" and row.role == "edge"} == {
        37,
        2963,
    }


def shaped_pier(outline):
    member = wall("W", (0, 0), (600, 0), outline=outline)
    body = part(member, "P1", "pier", "column", (0, 0, 600, 3000), upright=upright(600, 3000, (500e3, 0, 0)))
    return designed(member, [replace(body, region=member.face[0])])


@pytest.mark.parametrize("step", [700, 1500, 2500])
def test_a_stepped_pier_is_verified_as_the_width_that_runs_its_whole_height(step):
    design = shaped_pier(((0, 0), (600, 0), (600, 3000), (100, 3000), (100, step), (0, step)))
    assert next(e.value for e in check(design, "compression").inputs if e.symbol == "A_c") == 500 * 200
    assert all(row.points_mm[1][1] > 2900 for row in design.bars if row.role == "main")


def test_a_pier_under_a_slope_keeps_its_width():
    design = shaped_pier(((0, 0), (600, 0), (600, 3000), (0, 2400)))
    assert next(e.value for e in check(design, "compression").inputs if e.symbol == "A_c") == 600 * 200


def test_a_part_too_low_for_vertical_bars_bends_as_plain_concrete():
    """M_Rd = f_ctd,pl·1000·170²/6 with f_ctd,pl = 0.6·2.03/1.5."""
    design = pier(1000, (1e3, 0, 0), height=150, forces={"eccentricity": 120})
    assert (design.parts[0].status, design.parts[0].reinforcement) == ("pass", "plain concrete")
    assert check(design, "bending").capacity == pytest.approx(3.91, rel=2e-3)
    assert any("bonded" in assumption for assumption in design.assumptions)


@pytest.mark.parametrize(("force", "code"), [(100e3, "EC2-FI"), (-1e3, "EC2-FI"), (1e3, "B4")])
def test_a_part_too_low_for_the_vertical_bars_that_it_needs_is_not_checked(force, code):
    (low,) = pier(1000, (force, 0, 0), height=150, forces={"eccentricity": 120}, code=code).parts
    assert (low.status, low.reason) == ("not_checked", "It needs vertical bars, and has no room for them.")


def test_a_low_part_of_a_tall_stack_is_not_excused_from_buckling():
    (low,) = pier(1000, (300e3, 0, 0), height=150, forces={"clear_height": 9000}).parts
    assert low.status == "not_checked"


def test_a_thick_bar_needs_its_own_cover_behind_the_link():
    """EN 1992-1-1 4.4.1.2: a T20 needs 20 + 10 mm, and has 20 + 6."""
    given = {"pier_bars": "4T20", "pier_links": "T6 k150"}
    design = pier(400, (100e3, 0, 0), reinforcement=given, concrete={"cover_mm": 20})
    (failed,) = (check for check in design.parts[0].checks if check.utilisation > 1)
    assert (failed.id, failed.demand, failed.capacity) == ("cover", 30, 26)


def test_a_pier_over_a_panel_of_its_wall_is_anchored_in_it():
    openings = [(600, 3000, 2000, 5200), (2400, 3000, 3800, 5200)]
    tall = wall("W", (0, 0), (6000, 0), height=5800, openings=openings)
    floor = slab("S", (0, 100, 6000, 3000))
    building = structure(tall, wall("B", (0, 3000), (6000, 3000)), floor, storeys=(0, 3000))
    results = assess(building, Settings(), design_code(Settings()))
    (element,) = (element for element in results.elements if element.key == "W")
    mains = [row for row in element.bars if row.role == "main"]
    assert mains
    # In good bond and C30/37, l_b,rqd = φ/4 · 435/3.0 = 36φ, and α₂ is at least 0.7.
    assert all(row.points_mm[0][1] <= 3000 - 0.7 * 36 * row.diameter_mm for row in mains)
