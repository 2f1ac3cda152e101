"""Hand calculations under EC2-FI with C30/37: f_ctd = 1.352 MPa, on a joint of 4000 × 200 mm."""

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.checks.codes import CODES, Joint, bar_area, design_code
from pieli.model.forces import SideJoint, WallCut
from pieli.model.results import LoadSource
from pieli.model.settings import Settings
from pieli.model.structure import Material
from tests.support.structures import slab, wall
from tests.support.walls import check, shear_wall

WIND = np.array([0.0, 0.0, 1.0])
WALL_BELOW = wall("B", (0, 0), (4000, 0), bottom=-3000, height=2800)


def starters(design):
    return [row for row in design.bars if row.role == "starter"]


@pytest.mark.parametrize(("closed", "stress"), [(1.0, 1.06), (0.0, 0.82)])
def test_a_smooth_joint_with_a_dowel(closed, stress):
    """C25/30 under 1 MPa, with a T16 every 1.2 m: 0.2·1.2 + 0.6·(1 + 0.364)."""
    rules, area = design_code(Settings()).concrete, 200 * 1200.0
    joint = Joint(rules.strength_class("C25/30"), rules.steel(), area, "smooth", bar_area(16))
    resistance = rules.joint_resistance(joint, np.array([area]), np.array([closed * area]))
    assert resistance.item() / area == pytest.approx(stress, abs=0.005)


@pytest.mark.parametrize(("precast", "cohesion"), [(False, 0.2 * 1.352 * 800), (True, 0.0)])
def test_a_joint_that_friction_holds_has_the_least_bars(precast, cohesion):
    """Four T10: a starter for each end bar, or under a precast wall a dowel every 1.2 m."""
    design = shear_wall(4000, 400e3, push=100e3, moment=140e6, below=WALL_BELOW, member={"precast": precast})
    sliding = check(design, "joint_shear")
    assert (sliding.demand, sliding.capacity) == pytest.approx(
        (150, 0.6 * (360 + 314.2 * 0.4348) + cohesion), rel=1e-3
    )
    assert (design.parts[0].status, sum(row.count for row in starters(design))) == ("pass", 4)


def test_a_joint_that_would_slide_gets_the_bars_that_it_was_verified_with():
    design = shear_wall(4000, 100e3, joint={"cross_shear": 400e3 * WIND}, below=WALL_BELOW)
    area = sum(row.count * bar_area(row.diameter_mm) for row in starters(design))
    sliding = check(design, "joint_shear")
    assert sliding.capacity == pytest.approx(0.2 * 1.352 * 800 + 0.6 * (90 + area * 0.4348), rel=1e-3)
    assert 0.85 < sliding.utilisation <= 1


def test_a_precast_joint_that_would_slide_gets_dowels_in_its_middle():
    """Friction gives 0.6·90 of the 90 kN. There is no cohesion."""
    design = shear_wall(4000, 100e3, push=60e3, moment=84e6, below=WALL_BELOW, member={"precast": True})
    area = sum(row.count * bar_area(row.diameter_mm) for row in starters(design))
    assert check(design, "joint_shear").capacity == pytest.approx(0.6 * (90 + area * 0.4348), rel=1e-3)
    assert {row.points_mm[0][2] for row in starters(design)} == {0}
    assert design.parts[0].status == "pass"


def test_end_ties_lap_into_the_wall_below():
    design = shear_wall(4000, 200e3, push=50e3, moment=400e6, below=WALL_BELOW)
    lapping = [row for row in starters(design) if row.shape == "A"]
    assert [(row.diameter_mm, row.count, row.projects) for row in lapping] == [(12, 2, True)] * 2
    # Past the floor, by at least 1.5·0.7·36φ.
    assert all(row.points_mm[0][1] <= -200 - 38 * 12 for row in lapping)
    assert design.parts[0].status == "pass"


def test_starters_in_a_slab_are_bent_within_it():
    floor = slab("S", (0, -1000, 4000, 1000), bottom=-250, thickness=250)
    design = shear_wall(4000, 200e3, push=130e3, moment=400e6, below=floor)
    assert {(row.shape, -250 + 40 < row.points_mm[0][1] < 0) for row in starters(design)} == {("B", True)}
    assert design.parts[0].status == "pass"


@pytest.mark.parametrize(
    "changes",
    [{"below": WALL_BELOW, "member": {"precast": True}}, {"below": replace(WALL_BELOW, precast=True)}],
    ids=["precast", "on precast"],
)
def test_a_precast_joint_that_opens_is_tied_at_its_ends(changes):
    """About the toe, 1.5·400 − 0.9·200·1.6 = 312 kNm needs 312/3.2/0.4348 = 224 mm²: two T12."""
    design = shear_wall(4000, 200e3, push=130e3, moment=400e6, **changes)
    assert [(row.diameter_mm, row.count) for row in starters(design) if row.part] == [(12, 2)] * 2
    assert design.parts[0].status == "pass"


def test_the_starters_of_an_upstand_turn_into_the_slab_beside_it():
    """Its four end bars have a T10 each, of which 60 % counts."""
    floor = slab("S", (0, 100, 4000, 3000), bottom=0, thickness=250)
    design = shear_wall(4000, 400e3, push=100e3, moment=140e6, below=floor)
    assert all(
        row.points_mm[0][1] == 55 and row.points_mm[0][2] <= -100 - 26 * 10 for row in starters(design)
    )
    expected = 0.2 * 1.352 * 800 + 0.6 * (360 + 0.6 * 314.2 * 0.4348)
    assert check(design, "joint_shear").capacity == pytest.approx(expected, rel=1e-3)


def test_a_joint_that_needs_bars_in_masonry_is_not_checked():
    masonry = replace(WALL_BELOW, material=Material("masonry"))
    design = shear_wall(4000, 200e3, push=130e3, moment=400e6, below=masonry)
    assert (design.parts[0].status, starters(design)) == ("not_checked", [])


def test_a_canopy_takes_the_mesh_through_both_joints():
    moments = np.outer([20e6] * 4, [1.0, 0, 0])
    forces = {"top_moment": moments, "base_moment": moments, "held_top": False}
    canopy = {"sources": (LoadSource("C", "Canopy", "slab", {"permanent": 80.0}),)}
    fixed = {"fixed": True, "cross_moment": moments.sum(axis=0)}
    design = shear_wall(4000, 80e3, forces=forces, joint=fixed, below=WALL_BELOW, loads=canopy)
    assert design.parts[0].design_forces["M_0Ed_kNm_per_m"] == pytest.approx(27)
    assert check(design, "joint_bending").demand == pytest.approx(1.35 * (80 - 80 * 0.08), rel=1e-3)
    upright = sum(row.count for row in design.bars if row.role in ("vertical", "edge") and row.part)
    assert sum(row.count for row in starters(design) if row.points_mm[0][1] < 0) == upright
    assert sum(row.count for row in starters(design) if row.points_mm[-1][2] > 500) == upright
    assert design.parts[0].status == "pass"


def side_joint(shear, *, cast, x=-100.0, tension=0.0, moment=0.0, keyed=True, **tables):
    forces = {"shear": shear * WIND, "tension": tension * WIND, "moment": moment * WIND}
    joint = SideJoint(x=x, y0=0, y1=2800, other="V", other_thickness=200, cast=cast, keyed=keyed, **forces)
    return shear_wall(4000, 400e3, loads={"side_joints": (joint,)}, **tables)


def test_a_cast_corner_that_holds_as_plain_concrete_has_bars_that_are_not_counted():
    design = side_joint(50e3, cast=True)
    assert check(design, "joint_shear").capacity == pytest.approx(0.811 / 1.5 * 560, rel=1e-3)
    assert [(row.diameter_mm, row.spacing_mm) for row in design.bars if row.role == "corner"] == [(8, 600)]


def test_the_loops_of_a_precast_joint_are_bent_wide_enough_to_count_in_full():
    """(8.1) asks for a mandrel of 21.85 kN·(1/104 + 1/16)/17 = 92.7 mm for a T8."""
    design = side_joint(50e3, cast=False)
    (loops,) = (row for row in design.bars if row.role == "corner")
    assert (loops.count, loops.shape, loops.points_mm[1][0], loops.mandrel_mm) == (5, "D", -90, 100)
    steel = 0.6 * 10 * 21.85
    assert check(design, "joint_shear").capacity == pytest.approx(0.2 * 1.352 * 560 + steel, rel=2e-3)


@pytest.mark.parametrize(
    "forces", [{"shear": 250e3}, {"shear": 50e3, "tension": 300e3}, {"shear": 0, "moment": 20e6}]
)
@pytest.mark.parametrize("x", [-100, 100, 3900, 4100])
def test_a_cast_corner_gets_u_bars_that_reach_the_far_side_of_the_other_wall(forces, x):
    design = side_joint(cast=True, x=x, **forces)
    (loops,) = (row for row in design.bars if row.role == "corner")
    assert (design.parts[0].status, loops.shape, loops.projects) == ("pass", "D", x in (-100, 4100))
    far_face = {-100: -200, 100: 0, 3900: 4000, 4100: 4200}[x]
    assert 20 + loops.diameter_mm / 2 <= abs(loops.points_mm[1][0] - far_face) < 50


def test_a_low_corner_gets_its_bars_closer_than_a_mesh():
    """15 kNm over a lever of about 0.11 m needs 310 mm² anchored. At 100 mm only three bars fit."""
    forces = {"shear": 0 * WIND, "tension": 0 * WIND, "moment": 10e6 * WIND}
    joint = SideJoint(x=-100.0, y0=0, y1=400, other="V", other_thickness=200, cast=True, **forces)
    design = shear_wall(4000, 400e3, loads={"side_joints": (joint,)})
    assert [row.spacing_mm for row in design.bars if row.role == "corner"] == [75]
    assert design.parts[0].status == "pass"


def test_the_u_bars_of_a_thin_wall_lie_in_its_outer_layer():
    """150 mm with a cover of 30 leaves no room for a loop inside the upright bars."""
    thin = {"member": {"thickness": 150}, "concrete": {"cover_mm": 30}}
    design = side_joint(0, cast=True, moment=8e6, **thin)
    (loops,) = (row for row in design.bars if row.role == "corner")
    assert abs(loops.points_mm[0][2]) == 75 - 30 - loops.diameter_mm / 2
    assert design.parts[0].status == "pass"


def test_bars_past_a_cross_wall_count_on_both_sides_of_it():
    design = side_joint(800e3, cast=True, x=2000)
    area = sum(row.count * bar_area(row.diameter_mm) for row in design.bars if row.role == "corner")
    expected = 2 * (0.4 * 1.352 * 560 + 0.7 * area * 0.4348)
    assert check(design, "joint_shear").capacity == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("forces", [{"shear": 600e3}, {"shear": 50e3, "tension": 700e3}])
def test_a_precast_joint_that_no_loops_hold_is_not_checked(forces):
    assert side_joint(cast=False, **forces).parts[0].status == "not_checked"


@pytest.mark.parametrize(("pull", "length"), [(800e3, (3950, 4000)), (380e3, (400, 1500))])
def test_a_pull_that_no_loops_hold_goes_to_steel_fixings(pull, length):
    """The wall holds 0.6·1.352·560 = 454 kN uncracked, so only heavier pulls need bars through all of it."""
    thin = {"bars": {"mesh_mm": [6]}} if pull < 500e3 else {}
    design = side_joint(0, cast=False, keyed=False, tension=pull / 1.5, member={"precast": True}, **thin)
    anchors = [row for row in design.bars if row.role == "corner"]
    area = sum(row.count * bar_area(row.diameter_mm) for row in anchors)
    tension = check(design, "joint_tension")
    assert (tension.demand, tension.capacity) == pytest.approx((pull / 1e3, area * 0.4348), rel=1e-3)
    assert all(row.shape == "A" and length[0] < row.length_mm < length[1] for row in anchors)
    assert design.parts[0].status == "pass"
    assert any(f"a pull of {pull / 1e3:.0f} kN to V" in sentence for sentence in design.assumptions)


def test_a_roof_that_lifts_a_precast_wall_is_held_by_fixings_in_its_head():
    """Wind lifts the head by 1.5·40 = 60 kN, which turns it about a toe by 60·1.6 = 96 kNm."""
    lifted = {"x0": 0.0, "x1": 4000, "shear": 0 * WIND, "moment": 0 * WIND}
    foot = WallCut(y=0.0, axial=np.array([100e3, 0, -40e3]), **lifted)
    forces = {"cuts": (foot, WallCut(y=2800, axial=-40e3 * WIND, **lifted))}
    design = shear_wall(4000, 100e3, forces=forces, member={"precast": True})
    anchors = [row for row in starters(design) if row.points_mm[-1][1] == 2880]
    area = sum(row.count * bar_area(row.diameter_mm) for row in anchors)
    (tie,) = (one for one in design.parts[0].checks if "At its head" in one.note)
    assert tie.demand == pytest.approx(96)
    assert 0.8 * 1.6 * area * 0.4348 < tie.capacity <= 1.01 * 1.6 * area * 0.4348
    assert design.parts[0].status == "pass"
    assert any("a pull of 60 kN" in sentence for sentence in design.assumptions)


@pytest.mark.parametrize("code", CODES)
def test_every_code_verifies_a_joint_and_says_what_it_rests_on(code):
    design = shear_wall(4000, 400e3, push=20e3, moment=56e6, below=WALL_BELOW, code=code)
    rests_on = design_code(Settings(code=code)).describe_unconfirmed(check(design, "joint_shear").unconfirmed)
    assert design.parts[0].status == "pass"
    assert any("friction" in sentence for sentence in rests_on)
    assert any("borrowed" in sentence for sentence in rests_on) == (code in ("B4", "SP52"))


@pytest.mark.parametrize("code", CODES)
def test_every_code_ties_a_cast_corner(code):
    assert side_joint(300e3, cast=True, moment=15e6, code=code).parts[0].status == "pass"
