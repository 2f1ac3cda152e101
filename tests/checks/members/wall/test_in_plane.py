"""Hand calculations under EC2-FI with C30/37 and a thickness of 200 mm.

f_cd,pl = 14 MPa, f_ctd,pl = 0.6·2.028/1.5 = 0.811 MPa, and a plain wall 2.8 m high resists 2184.6 kN/m.
The combination that governs overturning is 0.9 G + 1.5 W.
"""

import numpy as np
import pytest

from pieli.checks.codes import CODES
from pieli.model.forces import WallCut
from tests.support.walls import check, shear_wall

WIND = np.array([0.0, 0.0, 1.0])


def per_strip(*values, action=WIND):
    return np.outer(values, action)


def test_plain_shear_acts_on_the_compressed_length():
    design = shear_wall(4000, 1000e3, push=200e3, moment=600e6)
    # e = 900/900 = 1 m, so 3 m is compressed: σ_cp = 1.5 MPa and f_cvd = √(0.811² + 1.5·0.811) = 1.369 MPa.
    shear = check(design, "in_plane_shear")
    assert (shear.demand, shear.capacity) == pytest.approx((300, 1.369 * 600 / 1.5), rel=1e-3)
    # Under 1.15 G the block is 4 − 2·900/1150 m long.
    bending = check(design, "in_plane_bending")
    assert (bending.demand, bending.capacity) == pytest.approx((1150, 2.435 * 2184.6), rel=1e-3)
    assert (design.parts[0].status, design.parts[0].reinforcement) == ("pass", "plain concrete")


@pytest.mark.parametrize(("moment", "is_plain"), [(0.5e6, True), (4e6, False)])
def test_a_decompressed_strip_hands_over_only_a_moment_that_leaves_it_uncracked(moment, is_plain):
    """It cracks at 0.811·200²/6 = 5.4 kNm/m."""
    forces = {"span_moment": per_strip(moment, 0, 0, 0)}
    design = shear_wall(4000, 1000e3, moment=600e6, forces=forces)
    assert design.parts[0].status == "pass"
    assert (design.parts[0].reinforcement == "plain concrete") == is_plain


def test_the_pier_as_a_whole_must_carry_what_its_strips_hand_over():
    """6 kNm on 18 kN is 333 mm off the middle, though no strip cracks."""
    design = shear_wall(4000, 20e3, forces={"span_moment": per_strip(*[1e6] * 4)})
    assert "vertical" in design.parts[0].reinforcement


def test_a_resultant_outside_the_wall_gets_ties_at_both_ends():
    design = shear_wall(4000, 200e3, push=50e3, moment=400e6)
    # About the toe, 1.6 m from the middle: 600 − 180·1.6. Two T12 count at the other toe.
    tie = check(design, "end_tie")
    assert (tie.demand, tie.capacity) == pytest.approx((312, 226.2 * 0.4348 * 3.2), rel=1e-3)
    ties = [(row.diameter_mm, row.count, row.points_mm[0][0]) for row in design.bars if row.role == "main"]
    assert ties == [(12, 2, 38), (12, 2, 3962)]
    assert design.parts[0].reinforcement == "plain concrete, tied down by 2T12 at each end"


@pytest.mark.parametrize(("uplift", "is_tied"), [(2e3, False), (20e3, True)])
def test_a_floor_that_barely_lifts_off_needs_no_tie(uplift, is_tied):
    nothing = np.zeros(3)
    foot = WallCut(x0=0, x1=4000, y=0, axial=np.array([56e3, 0, -uplift]), shear=nothing, moment=nothing)
    head = WallCut(x0=0, x1=4000, y=2800, axial=-uplift * WIND, shear=nothing, moment=nothing)
    design = shear_wall(4000, 56e3, forces={"cuts": (foot, head), "top_axial": per_strip(*[-uplift / 4] * 4)})
    assert design.parts[0].status == "pass"
    assert ("tied" in design.parts[0].reinforcement) == is_tied
    assert any(row.role == "starter" for row in design.bars) == is_tied


def test_shear_beyond_plain_concrete_is_carried_by_the_horizontal_mesh():
    design = shear_wall(4000, 1000e3, push=600e3, moment=840e6)
    # 900 kN over z = 3.2 m needs 647 mm²/m. T8 k150 at both faces is 670.
    shear = check(design, "in_plane_shear")
    assert (shear.demand, shear.capacity) == pytest.approx((900, 670.2 * 0.4348 * 3.2), rel=1e-3)
    assert design.parts[0].status == "pass"
    assert sum(row.count for row in design.bars if row.shape == "D") >= 2 * (2800 // 150)


def test_crushed_struts_fail_whatever_the_mesh():
    design = shear_wall(4000, 4000e3, push=2000e3, moment=2800e6)
    struts = next(step for step in check(design, "in_plane_shear").steps if step.symbol == "V_Rd,max")
    assert struts.value == pytest.approx(0.528 * 17 * 200 * 3.2 / 2, rel=1e-3)
    assert design.parts[0].status == "fail"


def test_a_pier_bends_in_double_curvature_and_gets_links_for_its_shear():
    design = shear_wall(800, 500e3, push=100e3, moment=140e6)
    # 210 kNm at each end, and 450 kN on the imperfection of 7 mm.
    assert check(design, "bending_x").demand == pytest.approx(210 + 450 * 0.007, rel=1e-3)
    assert check(design, "in_plane_shear").demand == pytest.approx(150)
    assert design.parts[0].status == "pass"


@pytest.mark.parametrize(("moment", "is_plain"), [(3e3, True), (20e3, False)])
def test_bending_in_plan_beyond_the_tensile_strength_takes_horizontal_bars(moment, is_plain):
    design = shear_wall(4000, 400e3, forces={"plan_moments": per_strip(moment / 2, -moment)})
    bending = check(design, "plan_bending")
    assert (design.parts[0].status, bending.demand) == ("pass", pytest.approx(1.5 * moment / 1e3))
    assert (bending.capacity == pytest.approx(0.811 * 200**2 / 6e3, rel=1e-3)) == is_plain
    assert any(row.role == "horizontal" for row in design.bars) != is_plain


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("length", [600, 1200, 4000])
def test_every_first_order_force_adds_up(code, length):
    count = max(round(length / 1000), 1)
    forces = {"top_moment": per_strip(*[-2e6] * count), "base_moment": per_strip(*[1e6] * count)}
    (part,) = shear_wall(length, 200.0 * length, push=5e3, moment=20e6, forces=forces, code=code).parts
    sums = {
        force.name: sum(term.characteristic * term.factor for term in force.terms)
        for force in part.force_sums
    }
    first_order = {name: force for name, force in part.design_forces.items() if not name.startswith("M_Ed")}
    assert sums == pytest.approx(first_order, abs=0.01)
    wind = sums["V_Ed,x_kN"] / 5
    assert sums["M_0Ed_kNm_per_m"] == pytest.approx(wind * 2 * count * 1000 / length, rel=1e-3)
    assert part.status == "pass"


def test_a_thin_wall_carries_shear_on_bars_that_can_be_bent_round_its_ends():
    """T10 k250 would be lighter, but there is no room to bend it. 375 kN over z = 1.6 m needs 539 mm²/m."""
    thin = {"forces": {"clear_height": 800}, "member": {"thickness": 100}}
    design = shear_wall(2000, 100e3, push=250e3, moment=350e6, **thin)
    assert {row.diameter_mm for row in design.bars if row.role == "horizontal"} == {8}
    assert design.parts[0].status == "pass"
