"""Lintels with end moments, axial force or a slab. EC2-FI, C30/37: f_cd = 17 MPa and f_yd = 434.8 MPa."""

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.checks.codes import CODES
from pieli.model.actions import Action
from tests.support.structures import wall
from tests.support.walls import check, designed, part, uniform_span

ACTIONS = (Action("permanent", analysis="elastic"), Action("imposed", "A"), Action("wind", case="+"))
GIVEN = {"lintel_bottom": "2T16", "lintel_top": "2T16", "lintel_links": "T8 k200"}
LIGHT = GIVEN | {"lintel_bottom": "2T12", "lintel_top": "2T12"}


def coupled(clear, depth, *, load=0, fixed=False, sway=0.0, axial=0.0, piers=(1500, 1500), span=(), **tables):
    """`load` and `axial` are permanent. `sway` is the moment of the wind at each face, in kNm."""
    box = x0, _, x1, y1 = piers[0], 2100, piers[0] + clear, 2100 + depth
    member = wall("W", (0, 0), (x1 + piers[1], 0), height=y1, openings=[(x0, 0, x1, 2100)])
    simple = uniform_span(box, piers, (load, 0, 0))
    moment, shear, forces = simple.moment.copy(), simple.shear.copy(), np.zeros_like(simple.moment)
    if fixed:
        moment[:, 0] -= moment[0, 0] + load * clear**2 / 12
    moment[:, 2], shear[:, 2] = np.linspace(-1e6, 1e6, 9) * sway, 2e6 * sway / clear
    forces[:, 0] = axial * 1e3
    loaded = replace(simple, moment=moment, shear=shear, axial=forces, **dict(span))
    return designed(member, [part(member, "L1", "lintel", "beam", box, spans=(loaded,))], ACTIONS, **tables)


def values(found):
    return {step.symbol: step.value for step in (*found.inputs, *found.steps)}


def rows(design, role):
    return [row for row in design.bars if row.role == role]


def test_both_chords_take_the_end_moments_and_are_anchored_for_them():
    design = coupled(2400, 400, sway=20, reinforcement=GIVEN)
    # 174.8 kN on a lever arm of 338.3 mm. V = 2·30/2.4.
    for id in ("bending", "hogging"):
        assert (check(design, id).demand, check(design, id).capacity) == pytest.approx((30, 59.15), rel=1e-3)
    assert check(design, "shear").demand == pytest.approx(25)
    assert values(check(design, "anchorage"))["F_Ed"] == pytest.approx(30 / 0.3383, rel=1e-3)


def test_a_lintel_that_its_piers_hold_hogs_under_gravity():
    design = coupled(2400, 400, load=60, fixed=True, reinforcement=GIVEN | {"lintel_top": "2T10"})
    # 1.35·60·2.4²/12 against 68.3 kN on 367 − 10 mm.
    hogging = check(design, "hogging")
    assert (hogging.demand, hogging.capacity) == pytest.approx((38.88, 24.38), rel=1e-3)
    assert design.parts[0].status == "fail"
    assert coupled(2400, 400, load=60, fixed=True).parts[0].status == "pass"


def test_the_top_bars_keep_their_cracks_narrow():
    # 60·2.4²/12 = 28.8 kNm. The 22.54 kNm of the simple beam gives 166.7 MPa in the same section.
    found = values(check(coupled(2400, 400, load=60, fixed=True, reinforcement=GIVEN), "crack_width"))
    assert found["σ_s"] == pytest.approx(166.7 * 28.8 / 22.54, rel=2e-3)


def test_axial_tension_pulls_on_the_chords():
    design = coupled(2400, 400, load=20, axial=-50, reinforcement=GIVEN)
    # About the bars, 164 mm under the axis: F = (26.46 − 67.5·0.164)/0.3383 + 67.5 = 113.0 kN of 174.8.
    assert check(design, "bending").utilisation == pytest.approx(113.0 / 174.8, rel=2e-3)
    assert design.parts[0].design_forces["N_Ed_kN"] == pytest.approx(-67.5)


def test_a_tie_fails_once_its_bars_yield():
    # Four bars of 16 mm yield at 349.7 kN.
    def utilisation(force):
        return check(coupled(2400, 400, axial=-force / 1.35, reinforcement=GIVEN), "bending").utilisation

    assert utilisation(330) < 1 < utilisation(350)


def test_axial_compression_is_limited_by_the_concrete():
    design = coupled(2400, 400, load=20, axial=700, reinforcement=GIVEN)
    # 26.46 + 945·0.164 against μ = 0.372 on 17·200·364².
    crushing = check(design, "compression")
    assert (crushing.demand, crushing.capacity) == pytest.approx((181.4, 167.5), rel=2e-3)


def test_a_deep_lintel_carries_the_coupling_shear_on_a_truss_and_a_diagonal():
    design = coupled(900, 700, sway=35, reinforcement=LIGHT)
    # z = 586.4 mm. The links in 900 mm take 196.7 kN, and 40.9 % of 8.98 MPa. The rest acts in a strut
    # at 33.1° between nodes 113.6 mm deep: 0.591·8.98·200·113.6·sin·cos = 55.2 kN.
    shear = check(design, "shear")
    assert (shear.demand, shear.capacity) == pytest.approx((2 * 52.5 / 0.9, 251.9), rel=1e-3)
    assert values(check(design, "anchorage"))["F_Ed"] == pytest.approx(52.5 / 0.5864, rel=1e-3)


def test_the_diagonal_pulls_on_the_tie_at_midspan_too():
    # 1.15·40·1.6²/8 = 14.72 kNm at midspan, where the wind's moment is zero but its tie force is not.
    design = coupled(900, 700, load=40, sway=20, reinforcement=LIGHT)
    assert check(design, "bending").demand == pytest.approx(14.72 + 30, rel=1e-3)


def test_a_cast_slab_counts_in_the_depth_and_holds_the_top_bars():
    design = coupled(2400, 400, load=20, span={"slab_depth": 200}, reinforcement=GIVEN)
    assert check(design, "bending").capacity == pytest.approx(174.84 * (0.564 - 0.0257), rel=1e-3)
    assert check(design, "shear").capacity == pytest.approx(0.5027 * 0.9 * 564 * 434.8 * 2.5 / 1e3, rel=1e-3)
    (top,), (links,), (bottom,) = rows(design, "top"), rows(design, "link"), rows(design, "bottom")
    assert top.points_mm[0][1] == 2700 - 36
    assert links.centre_line()[:, 1].max() == pytest.approx(2700 - 24, abs=0.5)
    assert (top.projects, links.projects, bottom.projects) == (True, True, False)


def test_the_links_carry_the_shear_across_the_joint_under_the_slab():
    # z = 538.3 mm and f_ctd = 1.352 MPa: 0.2·1.352·200·z + 0.6·0.5027·z·434.8.
    joint = check(coupled(2400, 400, load=20, span={"slab_depth": 200}, reinforcement=GIVEN), "joint_shear")
    assert (joint.demand, joint.capacity) == pytest.approx((32.4, 99.7), rel=2e-3)


def test_a_lintel_whose_joint_fails_is_tried_without_its_slab():
    # V = 1.35·37·1.2 = 59.9 kN. These links give the joint 58.7 kN, and the wall's own section 75.0 kN.
    light = GIVEN | {"lintel_links": "T6 k270"}
    design = coupled(2400, 400, load=37, span={"slab_depth": 200}, reinforcement=light)
    assert design.parts[0].status == "pass"
    assert not any(row.projects for row in design.bars)


def test_the_slab_takes_the_opposite_of_the_axial_force():
    # 1.35·100 kN on the 300 mm between the middles of the wall and the slab.
    design = coupled(2400, 400, axial=-100, span={"slab_depth": 200}, reinforcement=GIVEN)
    assert check(design, "bending").demand == pytest.approx(40.5, rel=1e-3)


def test_a_slab_that_ends_at_the_opening_anchors_nothing_and_does_not_count():
    design = coupled(2400, 400, load=20, span={"slab_depth": 200, "slab_ends": (1500, 5400)})
    assert not any(row.projects for row in design.bars)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(("clear", "depth", "sway"), [(900, 700, 60), (1200, 300, 15), (2400, 500, 50)])
def test_chosen_bars_hold_and_their_forces_add_up(code, clear, depth, sway):
    design = coupled(clear, depth, load=25, fixed=True, sway=sway, axial=-30, piers=(600, 1500), code=code)
    (lintel,) = design.parts
    assert lintel.status == "pass"
    sums = {
        row.name: sum(term.characteristic * term.factor for term in row.terms) for row in lintel.force_sums
    }
    forces = {key: value for key, value in lintel.design_forces.items() if key != "span_mm"}
    assert sums == pytest.approx(forces, abs=0.02)
