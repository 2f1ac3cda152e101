"""The verdict on a building, and the joints that it needs. The hand calculations are to EC2-FI."""

import math

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.checks.analysis import analyser
from pieli.checks.analysis.elastic import lumping, solution
from pieli.checks.analysis.elastic.mesh import mesh_of
from pieli.checks.codes import design_code
from pieli.checks.idealisation.buildings import idealise, structural_nodes
from pieli.checks.idealisation.contacts import Graph, buildings_of
from pieli.model.actions import Action
from pieli.model.settings import Settings
from pieli.model.structure import Material, Pile
from tests.support.elastic import (
    BARE,
    CALM,
    analysed,
    base_forces,
    canopy,
    check_of,
    elastic,
    free_wall,
    house,
    joints_between,
    loaded,
    motion_of,
    override,
    pushed,
    shed,
    verdict_on,
)
from tests.support.structures import footing, moved, slab, structure, wall

STEEL, MASONRY = Material("steel", "S355"), Material("masonry", "Brick")
NO_SNOW = {"loads": {"ground_snow_kPa": 0, **BARE["loads"]}}


def doubted(path):
    return {key for key in (*path.walls, *path.columns, *path.footings) if loaded(path, key).doubts}


def finding_codes(path):
    return {finding.code for finding in path.findings}


@pytest.mark.parametrize(("code", "storeys"), [("EC2-FI", 2), ("B4", 1), ("SP52", 1)])
def test_a_house_stands_with_hinges_and_balances_under_every_code(code, storeys):
    path = analysed(house(storeys, openings=()), code=code)
    (verdict,) = path.stability
    assert (verdict.status, doubted(path)) == ("pass", set())
    assert {check.id for check in verdict.checks} == {"sway", "amplification", "overturning", "sliding"}
    for pair in (("slab 0", "S0"), ("S0", "strip S"), ("S1", "S0"))[: storeys + 1]:
        assert joints_between(verdict, *pair) == {"hinged"}
    assert joints_between(verdict, "S0", "W0") == {"fixed"}
    assert {row.action.case for row in path.case_totals} >= {"+X", "-X", "+Y", "-Y", "X", "Y"}
    for row in path.case_totals:
        assert row.supported == pytest.approx(row.applied, abs=1e-5 * abs(row.applied).max())


def test_a_canopy_is_fixed_by_need():
    """2.5 × 6 m at 5 kPa is 75 kN, 1.15 m from the wall."""
    path = analysed(canopy(width=3000), **BARE)
    (verdict,) = path.stability
    assert joints_between(verdict, "canopy", "wall") == joints_between(verdict, "wall", "strip") == {"needed"}
    assert base_forces(path, "wall", "", "permanent")[3] == pytest.approx(-86.25, rel=0.001)
    assert (verdict.status, doubted(path)) == ("pass", set())


def test_a_precast_canopy_does_not_pass_and_its_joint_is_named():
    path = analysed(canopy(width=3000, precast=True))
    assert path.stability[0].status == "not_checked"
    assert "canopy stands only if its joint to wall is fixed" in " ".join(path.walls["wall"].doubts)


@pytest.mark.parametrize(("height", "across"), [(3000, 0), (600, 10)])
def test_a_precast_free_wall_needs_its_joint_however_light_it_is(height, across):
    members, loads = free_wall(height, precast=True), [pushed("wall", across=across)]
    path = analysed(members, loads)
    assert path.stability[0].status == "not_checked"
    assert "precast joint between wall and strip" in " ".join(path.walls["wall"].doubts)
    stated = analysed(members, loads, **override("wall", base_joint="fixed"))
    assert (stated.stability[0].status, doubted(stated)) == ("pass", set())


def test_a_precast_house_needs_no_fixed_joint():
    path = analysed([replace(member, precast="strip" not in member.key) for member in house(openings=())])
    assert (path.stability[0].status, doubted(path)) == ("pass", set())
    assert joints_between(path.stability[0], "S0", "W0") == {"sliding"}


def test_a_joint_that_steel_needs_is_assumed_and_reported():
    path = analysed(shed(200, material=STEEL))
    assert path.stability[0].status == "not_checked"
    assert "relies-on-unchecked" in finding_codes(path)
    assert not doubted(path) & {"P0", "P1", "P2", "P3"}


def test_bracing_by_masonry_is_reported():
    path = analysed([replace(m, material=MASONRY) if m.key in ("W0", "E0") else m for m in house()])
    assert path.stability[0].status == "not_checked"
    assert "W0" in path.stability[0].reason
    assert "relies-on-unchecked" in finding_codes(path)


def test_columns_that_the_settings_pin_are_a_mechanism():
    path = analysed(shed(), method={"column_ends": "pinned"})
    assert path.stability[0].status == "not_checked"
    assert "mechanisms" in path.stability[0].reason
    assert "C0" in path.stability[0].reason
    assert doubted(path) >= {"C0", "C1", "C2", "C3"}


def test_a_member_that_nothing_joins_is_named(monkeypatch):
    def unjoined(*arguments):
        model = idealise(*arguments)
        kept = (joint for joint in model.joints if all(n.member.key != "roof" for n in joint.nodes))
        return replace(model, joints=tuple(kept))

    monkeypatch.setattr(analyser, "idealise", unjoined)
    verdict = verdict_on(shed())
    assert (verdict.status, verdict.reason) == ("not_checked", "The building is a mechanism at roof.")


def test_overrides_set_the_joints():
    """With a hinge at its top, a column's base moment is its shear times its height."""
    path = analysed(shed(), [pushed("C*", 10)], **override("C*", top_joint="hinged"))
    assert joints_between(path.stability[0], "roof", "C0") == {"hinged"}
    assert base_forces(path, "C0")[[0, 4]] == pytest.approx((10, 40), abs=0.05)
    verdict = verdict_on(house(), **override("S0", top_joint="fixed", base_joint="fixed", side_joints="open"))
    assert joints_between(verdict, "slab 0", "S0") == joints_between(verdict, "S0", "strip S") == {"fixed"}
    assert not joints_between(verdict, "S0", "W0")


@pytest.mark.parametrize(
    "tables", [{"analysis": {"braced_by_others": True}}, override("roof", braced_by_others=True)]
)
def test_floors_that_others_brace_are_held(tables):
    path = analysed(shed(), [pushed("C*", 10)], method={"column_ends": "pinned"}, **tables)
    (verdict,) = path.stability
    assert (verdict.status, verdict.reason) == ("not_checked", "It is braced by others, as the settings say.")
    assert not doubted(path)
    assert motion_of(path, "roof")[0] == pytest.approx(0, abs=0.1)


def test_bracing_that_holds_no_floor_excuses_no_check():
    verdict = verdict_on(free_wall(width=400), **override("wall", braced_by_others=True))
    assert verdict.status == "fail"


@pytest.mark.parametrize(("force", "status"), [(36, "pass"), (38, "fail")])
def test_a_free_wall_overturns(force, status):
    """0.9 × (90 + 120) kN × 1 m holds it. 1.5·H × 3.4 m turns it, and its lean adds under 1 kNm."""
    verdict = verdict_on(free_wall(), [pushed("wall", across=force)], soil={"founding_depth_mm": 400}, **CALM)
    check = check_of(verdict, "overturning")
    assert (check.demand, check.capacity) == pytest.approx((5.1 * force + 0.9, 189), rel=0.003)
    assert verdict.status == status


def test_the_soil_on_a_footing_holds_it():
    """A metre of fill on 1.8 × 6 m weighs 194.4 kN, the wall 120 kN and the strip 120 kN."""
    verdict = verdict_on(
        free_wall(footing_top=-1000), [pushed("wall", across=50)], soil={"ground_level_mm": 0}, **CALM
    )
    assert check_of(verdict, "overturning").capacity == pytest.approx(0.9 * 434.4, rel=0.003)
    friction = 0.9 * 434.4 * math.tan(math.radians(34)) / 1.1
    assert check_of(verdict, "sliding").capacity == pytest.approx(friction, rel=0.003)


def test_the_weight_of_a_canopy_turns_and_holds_with_different_factors():
    """About the edge of a strip 1.2 m wide, 1.9 m of slab turns it by 54.2 kNm, and 0.4 kPa on it by 4.3.

    162 kN × 0.6 m and 0.7 m of slab hold it by 104.6 kNm. Its lean adds 1.9 kNm.
    """
    verdict = verdict_on(canopy(2500, 1200), soil={"founding_depth_mm": 400}, **NO_SNOW, **CALM)
    check = check_of(verdict, "overturning")
    assert (check.demand, check.capacity) == pytest.approx(
        (1.1 * 54.2 + 1.5 * 4.3 + 1.9, 0.9 * 104.6), rel=0.04
    )


@pytest.mark.parametrize(("force", "status"), [(75, "pass"), (79, "fail")])
def test_a_wall_slides_along_its_strip(force, status):
    """0.9 × 210 kN × tan 34°/1.1 = 115.9 kN, against 1.5·H and 0.4 kN of lean."""
    verdict = verdict_on(free_wall(), [pushed("wall", force)], soil={"founding_depth_mm": 400}, **CALM)
    check = check_of(verdict, "sliding")
    assert (check.demand, check.capacity) == pytest.approx((1.5 * force + 0.4, 115.9), rel=0.003)
    assert verdict.status == status


def wall_on_piles():
    upright, strip = free_wall()
    corners = [strip.run.to_world(x, 0, z)[:2] for x in (300, 5700) for z in (-700, 700)]
    piles = tuple(Pile(f"P{n}", "", at, 300, False, strip.bottom, 10_000) for n, at in enumerate(corners))
    return [upright, replace(strip, form="ground_beam", piles=piles)]


@pytest.mark.parametrize(("lateral", "status"), [(40, "pass"), (30, "fail")])
def test_piles_hold_a_wall_from_sliding(lateral, status):
    """1.5 × 90 kN and 0.5 kN of lean, on four piles and with no friction."""
    piles = {"lateral_resistance_kN": lateral}
    verdict = verdict_on(wall_on_piles(), [pushed("wall", 90)], piles=piles, **CALM)
    check = check_of(verdict, "sliding")
    assert (check.demand, check.capacity) == pytest.approx((135.5, 4 * lateral), rel=0.003)
    assert verdict.status == status


def test_a_building_does_not_pass_on_piles_whose_lateral_resistance_is_not_known():
    verdict = verdict_on(wall_on_piles(), [pushed("wall", 90)], **CALM)
    assert "sliding" not in {check.id for check in verdict.checks}
    assert verdict.status == "not_checked"
    assert "136 kN: model them all, and set piles.lateral_resistance_kN" in verdict.reason


def test_the_weight_on_piles_gives_no_friction():
    """Two equal walls under one roof, of which one is on piles. The other strip has half of the weight."""
    walls = [wall(f"W{y}", (0, y), (6000, y)) for y in (0, 4000)]
    near, far = (footing(f"F{y}", (3000, y), length=6000, width=1000, form="strip") for y in (0, 4000))
    piles = tuple(Pile(f"P{x}", "", (x, 4000), 300, False, far.bottom, 10_000) for x in (500, 3000, 5500))
    above = [*walls, slab("S", (0, -100, 6000, 4100))]
    on_ground, mixed = (
        check_of(verdict_on([*above, near, other], [pushed("W0", 20)], **CALM), "sliding")
        for other in (far, replace(far, form="ground_beam", piles=piles))
    )
    assert mixed.capacity == pytest.approx(on_ground.capacity / 2, rel=0.02)


def test_piles_may_have_to_hold_a_wall_down():
    """1.5 × 60 kN × 3.4 m turns it, against 0.9 × 210 kN × 0.85 m."""
    piles = {"lateral_resistance_kN": 40}
    verdict = verdict_on(wall_on_piles(), [pushed("wall", 0, across=60)], piles=piles, **CALM)
    assert verdict.status == "not_checked"
    assert "its piles hold it down" in verdict.reason


def test_a_footing_that_is_not_modelled_proves_no_overturning():
    verdict = verdict_on(free_wall()[:1])
    assert verdict.status == "not_checked"
    assert "wider footings" in verdict.reason


def test_sway_is_held_against_the_height():
    """Four masts 400 square: 40 kN × 4³/(3 × 4 × 35,026 kNm²) = 6.1 mm, and 7 % more at the roof's middle."""
    tables = {"analysis": {"sway_limit": 1000, "subgrade_modulus_MN_m3": 1e6}, **CALM}
    verdict = verdict_on(shed(precast=True), [pushed("C*", 10)], **tables)
    assert verdict.sway_mm == pytest.approx(6.35, rel=0.02)
    assert (verdict.status, check_of(verdict, "sway").capacity) == ("fail", pytest.approx(4.6))


def test_masts_that_buckle_fail_the_building_and_do_not_pass():
    """π²EI/(2L)² = 98 kN for a mast 180 square and 6 m high, under about 110 kN."""
    path = analysed(shed(180, 6000, precast=True), **CALM)
    assert path.stability[0].status == "fail"
    assert doubted(path) >= {"C0", "C1", "C2", "C3"}


@pytest.mark.parametrize(("error", "status"), [(0.0005, "pass"), (0.002, "not_checked")])
def test_nothing_passes_out_of_balance(monkeypatch, error, status):
    monkeypatch.setattr(solution, "applied", lambda *loads: (1 + error) * lumping.applied(*loads))
    path = analysed(free_wall())
    assert path.stability[0].status == status
    assert doubted(path) == (set() if status == "pass" else {"wall", "strip"})


def test_nor_when_only_a_small_case_is(monkeypatch):
    """The wall leans with 90 kN/200 = 450 N, of which 0.2 % is under a newton."""

    def spoilt(*loads):
        applied = lumping.applied(*loads)
        return applied * np.where(abs(applied[:3]).max(axis=0) < 1000, 1.002, 1.0)

    monkeypatch.setattr(solution, "applied", spoilt)
    (verdict,) = analysed(free_wall(), **CALM).stability
    assert verdict.status == "not_checked"
    assert "balance" in verdict.reason


def two_buildings():
    return [*shed(), *moved(structure(*house()), offset=(30_000, 0)).members]


def test_a_building_that_is_too_large_is_refused_unmeshed_and_alone(monkeypatch):
    meshed = []
    monkeypatch.setattr(solution, "mesh_of", lambda model: meshed.append(model) or mesh_of(model))
    path = analysed(two_buildings(), limits={"unknowns": 700})
    small, large = sorted(path.stability, key=lambda verdict: -verdict.unknowns)
    assert (small.status, large.status, len(meshed)) == ("pass", "not_checked", 1)
    assert "limits.unknowns" in large.reason
    assert any(member.name in large.reason for member in house())
    assert doubted(path) == {member.key for member in house() if member.key != "slab 0"}


def test_an_error_in_one_building_costs_only_its_own_verdicts(monkeypatch):
    def failing(model):
        if any(body.node.member.key == "roof" for body in model.bodies):
            raise MemoryError
        return mesh_of(model)

    monkeypatch.setattr(solution, "mesh_of", failing)
    path = analysed(two_buildings())
    assert sorted(verdict.status for verdict in path.stability) == ["not_checked", "pass"]
    assert doubted(path) == {member.key for member in shed() if member.key != "roof"}
    assert elastic(path, path.walls["N0"].parts[0].upright.axial, Action("permanent")).sum() > 100e3


def test_the_limit_on_unknowns_is_well_above_thirty_storeys():
    """One storey of a block 36 × 14 m, with a window every 3 m and a door in each of its cross walls."""
    windows = [(x + 900, 900, x + 2400, 2300) for x in range(0, 36_000, 3000)]
    block = structure(
        *(wall(f"long {y}", (-100, y), (36_100, y), openings=windows) for y in (0, 14_000)),
        *(
            wall(f"cross {x}", (x, 100), (x, 13_900), openings=[(6400, 0, 7400, 2100)])
            for x in range(0, 36_001, 6000)
        ),
        slab("floor", (-100, -100, 36_100, 14_100)),
    )
    settings = Settings()
    graph = Graph(block, buildings_of(block), settings)
    (nodes,) = structural_nodes(graph)
    model = idealise(nodes, graph, design_code(settings), dict.fromkeys(nodes, 1e6))
    assert 1.5 * 30 * 6 * len(mesh_of(model).points) < settings.limits.unknowns
