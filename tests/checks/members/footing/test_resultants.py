"""Footings under all six forces, and under the actions of two analyses."""

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.checks.codes import design_code
from pieli.checks.members.footing import propose_footing
from pieli.checks.members.registry import FOOTING
from pieli.checks.members.task import DesignTask
from pieli.model.actions import ANALYSES, TWIST, WIND_CASES, Action
from pieli.model.forces import FootingLoad, LoadedFooting
from tests.support import structures
from tests.support.frame import (
    CODES,
    check_of,
    checks_of,
    column_load,
    footing_design,
    is_finite,
    settings_of,
    value_of,
    wall_load,
)

PAD = (2000, 2000, 500)
"""With the soil on it, it weighs 84.56 kN."""


def under_wall(width, *footing_loads, height=3000, length=6000, **tables):
    """The strip is 300 mm thick and has no soil on it, so it weighs 7.5 kN for each square metre."""
    wall = structures.wall("W", (-length / 2, 0), (length / 2, 0), height=height)
    size = length, width, 300
    return footing_design(size, *footing_loads, form="strip", depth=300, members=(wall,), **tables)


def stretches(permanent, winds):
    """Metres of a wall, each with its own vertical force from wind."""
    loads = [wall_load(1000, permanent, start=1000 * i) for i in range(len(winds))]
    return [
        replace(load, axial=np.array([permanent, 0, wind]) * 1e3)
        for load, wind in zip(loads, winds, strict=True)
    ]


def test_torsion_slides_a_pad():
    # T = 1.5·40 = 60 kNm on L′ = 2 m, with no other force: H_d = 4·60/2 = 120 kN.
    design = footing_design(PAD, column_load(1000, 300, torsion=np.array([0, 0, 40e6])))
    assert check_of(design, "sliding").demand == pytest.approx(120)


def test_a_force_through_the_centre_of_pressure_has_no_torsion():
    # The column stands 300 mm off, which moves the resultant 300·700/784.56 = 267.7 mm: T = 30·0.0323.
    design = footing_design(PAD, column_load(1300, 700, wind=(0, 20)))
    assert value_of(check_of(design, "sliding"), "T") == pytest.approx(0.97, abs=0.01)


@pytest.mark.parametrize("approach", ["DA2", "DA2*"])
def test_weight_is_not_factored_up_to_resist_a_permanent_thrust(approach):
    # H_d = 1.35·100 against 184.56·tan 34°/1.1 = 113.2 kN.
    load = replace(column_load(1000, 100), horizontal=np.array([[100e3, 0, 0], [0, 0, 0]]))
    check = check_of(footing_design(PAD, load, soil={"approach": approach}), "sliding")
    assert (check.demand, check.capacity) == pytest.approx((135, 113.2), abs=0.05)


def test_a_strip_slides_as_a_whole():
    # One metre takes all the wind: 1.5·80 = 120 kN against 0.9·6·57.5·tan 34°/1.1 = 190.4 kN.
    loads = [wall_load(1000, 50, start=1000 * i, wind=(80 * (i == 2), 0)) for i in range(6)]
    design = under_wall(1000, *loads)
    check = check_of(design, "sliding")
    assert (check.demand, check.capacity) == pytest.approx((120, 190.4), abs=0.05)
    assert design.parts[0].design_forces["H_Ed_kN_m"] == 20


def test_a_twisting_couple_at_the_end_of_a_wall_is_no_local_failure():
    # ±60 kN one metre apart is T = 1.5·60 = 90 kNm on the whole strip: H_d = 4·90/6 = 60 kN.
    loads = [
        wall_load(1000, 50, start=1000 * i, wind=(0, push)) for i, push in enumerate((60, -60, 0, 0, 0, 0))
    ]
    design = under_wall(1000, *loads)
    assert design.parts[0].status == "pass"
    assert check_of(design, "sliding").demand == pytest.approx(60)


def test_a_wall_in_tension_at_one_end_bears_on_the_rest():
    # 0.9 G + 1.5 W: N = 0.9·6·107.5 = 580.5 kN and M = 1.5·774 = 1161 kNm, so e = 2 m and it presses on
    # 3 m. The peak is 2·580.5/3 = 387 kN/m, and the mean of the last metre 5/6 of that: 322.5 kN/m.
    # With 1.15 G: N = 741.75 kN, e = 1.565 m, 4.304 m press, and 344.7·(1 − 0.5/4.304) = 304.6 kN/m.
    design = under_wall(1000, wall_load(6000, 100, wind_moment=(774, 0)))
    assert design.parts[0].design_forces["V_Ed_kN_m"] == pytest.approx(322.5, rel=0.01)
    overturning = check_of(design, "overturning")
    assert (overturning.demand, overturning.capacity) == pytest.approx((1161, 580.5 * 3))


def test_stretches_in_tension_do_not_fail_a_wall_whose_resultant_is_inside():
    design = under_wall(1400, *stretches(60, (-75, -45, -15, 15, 45, 75)))
    assert design.parts[0].status == "pass"


def test_a_wall_whose_resultant_leaves_the_strip_overturns():
    # 1.5·1200 = 1800 kNm against 0.9·645·3 = 1741.5 kNm.
    design = under_wall(1000, wall_load(6000, 100, wind_moment=(1200, 0)))
    assert check_of(design, "overturning").utilisation == pytest.approx(1800 / 1741.5, abs=0.001)
    assert is_finite(design)


def test_a_low_wall_is_not_trusted_to_hold_up_a_long_lifted_end():
    # About 2 m lifts, and a 300 mm kerb with its strip acts as one over 1.2 m.
    design = under_wall(1400, *stretches(60, (-90, -54, -18, 18, 54, 90)), height=300)
    assert design.parts[0].status == "not_checked"
    assert "lifts off the ground" in design.parts[0].reason


def test_the_force_along_a_wall_tips_it_about_the_underside():
    # 1.5·100 kN acts 0.3 m above the ground.
    design = under_wall(1000, wall_load(6000, 100, wind=(100, 0)))
    assert check_of(design, "overturning").demand == pytest.approx(45)


def test_a_moment_on_part_of_a_long_wall_is_not_spread_over_all_of_it():
    # 66 kNm is shared by 2·(3 + 0.3) = 6.6 m of the wall, which with its strip weighs 57.5 kN/m.
    loads = [wall_load(1000, 50, start=1000 * i, moment=(0, 66 * (i == 15))) for i in range(30)]
    design = under_wall(1000, *loads, length=30_000)
    assert value_of(check_of(design, "eccentricity"), "e_z") == pytest.approx(66e3 / 6.6 / 57.5, rel=0.01)


def test_a_cross_wall_does_not_hog_the_strip_that_it_stiffens():
    cross = column_load(3000, 60, z=400, size=(200, 600), key="X", is_wall=True)
    design = under_wall(1400, wall_load(6000, 50), cross)
    assert not [check for check in checks_of(design, "bending") if "op " in check.note]


def test_a_light_load_beside_a_heavy_one_does_not_punch_upwards():
    stub = column_load(1000, 10, z=375, size=(100, 350), key="X", is_wall=True)
    design = footing_design(PAD, column_load(1000, 900), stub)
    assert design.parts[0].status == "pass"
    assert min(value_of(check, "V_Ed,red") for check in checks_of(design, "punching")) >= 0


@pytest.mark.parametrize("code", CODES)
def test_a_column_that_pulls_punches_with_its_whole_force(code):
    design = footing_design((3000, 3000, 500), column_load(1500, -50), code=code)
    assert check_of(design, "punching").demand > 0


OWN = (Action("permanent"), Action("imposed", "A"), *(Action("wind", case=case) for case in WIND_CASES))
BOTH = (
    Action("permanent"),
    *(replace(action, analysis=analysis) for analysis in ANALYSES for action in OWN),
    *(Action("wind", TWIST, axis) for axis in "XY"),
    *(Action("imperfection", category, axis) for category in ("permanent", "variable") for axis in "XY"),
)


def in_both(x, size, forces, **others):
    """`forces` has the six, in kN and kNm, of each action that has any. Both analyses get them."""
    table = np.array([forces.get(replace(action, analysis=""), [0] * 6) for action in BOTH], dtype=float).T
    table[:, 0] = 0
    table *= np.array([[1e3], [1e6], [1e6], [1e3], [1e3], [1e6]])
    place = {"key": "C", "x": x, "z": 0, "length": size[0], "width": size[1]} | others
    return FootingLoad(**place, axial=table[0], moment=table[1:3], horizontal=table[3:5], torsion=table[5])


def design_in_both(size, *footing_loads, form="pad", members=None, **tables):
    settings = settings_of(**tables)
    footing = structures.footing("F", (0, 0), top=0, length=size[0], width=size[1], height=size[2], form=form)
    loads = LoadedFooting(reaction=np.zeros(len(BOTH)), seats=footing_loads, depth=1000)
    return FOOTING.design(DesignTask(footing, loads, BOTH, design_code(settings), settings, members or {}))


@pytest.mark.parametrize("code", CODES)
def test_two_equal_analyses_give_what_one_does(code):
    forces = {OWN[0]: [500, 30, 0, 0, 0, 0], OWN[1]: [200, 0, 0, 0, 0, 0], OWN[2]: [0, 0, 40, 20, 10, 0]}
    one = footing_design(
        PAD, column_load(1000, 500, 200, moment=(30, 0), wind=(20, 10), wind_moment=(0, 40)), code=code
    )
    both = design_in_both(PAD, in_both(1000, (400, 400), forces), code=code)
    assert {check.id: check.utilisation for check in both.parts[0].checks} == pytest.approx(
        {check.id: check.utilisation for check in one.parts[0].checks}, abs=0.001
    )


@pytest.mark.parametrize("sense", [1, -1])
def test_twist_and_lean_overturn_in_either_sense(sense):
    # 1.5·50 + 1.1·10 = 86 kNm against 0.9·384.56·1 = 346.1 kNm.
    forces = {
        OWN[0]: [300, 0, 0, 0, 0, 0],
        Action("wind", TWIST, "X"): [0, 50 * sense, 0, 0, 0, 0],
        Action("imperfection", "permanent", "X"): [0, 10 * sense, 0, 0, 0, 0],
    }
    check = check_of(design_in_both(PAD, in_both(1000, (400, 400), forces)), "overturning")
    assert (value_of(check, "M_dst,x"), value_of(check, "M_stb,x")) == pytest.approx((86, 346.1), abs=0.05)


def test_a_peak_of_the_elastic_analysis_is_averaged_but_one_of_statics_is_not():
    # 100 kN/m, and 100 kN more on the middle metre. Over 2 m that is 50 kN/m. The strip adds 17.6 kN/m.
    def greatest(analysis):
        loads = [
            in_both(500 + 1000 * i, (1000, 200), {OWN[0]: [100, 0, 0, 0, 0, 0]}, is_wall=True)
            for i in range(21)
        ]
        loads[10].axial[BOTH.index(Action("permanent", analysis=analysis))] += 100e3
        wall = structures.wall("C", (-10_500, 0), (10_500, 0), height=3000)
        design = design_in_both((21_000, 1000, 300), *loads, form="strip", members={"C": wall})
        return design.parts[0].design_forces["V_Ed_kN_m"] / 1.35

    assert (greatest("statics"), greatest("elastic")) == pytest.approx((217.6, 167.6), abs=0.5)


def random_wall(seed):
    random = np.random.default_rng(seed)

    def forces():
        winds = {action: random.normal(0, (25, 1, 1, 4, 2, 0)) for action in OWN[2:]}
        return winds | {OWN[0]: [random.uniform(40, 120), 0, 1, 0, 0, 0], OWN[1]: [20, 0, 0, 0, 0, 0]}

    return [in_both(350 + 700 * i, (700, 200), forces(), is_wall=True) for i in range(10)]


@pytest.mark.parametrize("seed", range(4))
def test_each_design_force_adds_up_from_its_rows(seed):
    part = design_in_both((7000, 1000, 300), *random_wall(seed), form="strip").parts[0]
    sums = {
        total.name: sum(term.characteristic * term.factor for term in total.terms)
        for total in part.force_sums
    }
    assert sums == pytest.approx(part.design_forces, abs=0.02)


@pytest.mark.parametrize("seed", range(4))
def test_a_proposal_passes_every_combination_and_a_narrower_one_does_not(seed):
    tables = {"soil": {"founding_depth_mm": 1000}, "concrete": {"strength_class": "C25/30"}}
    settings, loads = settings_of(**tables), random_wall(seed)
    proposal = propose_footing(loads, BOTH, design_code(settings), settings, carried={})
    length, width = proposal.size_mm
    as_proposed, narrower = (
        design_in_both((length, side, proposal.thickness_mm), *loads, form="strip", **tables).parts[0].status
        for side in (width, width - 100)
    )
    assert as_proposed == "pass"
    assert narrower != "pass"
