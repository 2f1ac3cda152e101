"""Rafts, against the closed forms of a plate on springs. Under EC2-FI, 6.10a is 1.35 G."""

import numpy as np
import pytest
import shapely
from msgspec.structs import replace

from pieli.checks.codes import design_code
from pieli.checks.members.footing.loading import Stem
from pieli.checks.members.footing.raft.design import choose_raft
from pieli.checks.members.footing.raft.spreading import spread_along
from pieli.checks.members.registry import FOOTING
from pieli.checks.members.task import DesignTask
from pieli.model.forces import FloorLoad, LoadedFooting
from pieli.model.geometry import regions_of
from pieli.model.structure import Pile
from tests.support import structures
from tests.support.frame import ACTIONS, check_of, checks_of, column_load, points_of, settings_of, wall_load

SOFT = {"subgrade_modulus_MN_m3": 50, "slab_stiffness": 1}
RIGIDITY = 32_837 * 300**3 / (12 * (1 - 0.2**2))
"""D of 300 mm of C30/37."""


def task(size, *seats, floor_loads=(), fields=None, **tables):
    settings = settings_of(**{"analysis": SOFT, "soil": {"bearing_resistance_kPa": 500}} | tables)
    raft = structures.footing("F", (0, 0), length=size[0], width=size[1], height=300, form="raft")
    loads = LoadedFooting(reaction=np.zeros(3), seats=seats, depth=300, floor_loads=floor_loads)
    return DesignTask(replace(raft, **fields or {}), loads, ACTIONS, design_code(settings), settings)


def cross_wall(x, width, permanent):
    return column_load(x, permanent * width / 1000, size=(200, width), key=f"W{x}", is_wall=True)


def test_a_column_settles_as_hertz_found():
    """w = P/(8·k·l²) with l = (D/k)^¼, and the raft's own weight adds 7.5 kPa/k. Shear adds a little."""
    analysis = choose_raft(task((12_000, 12_000), column_load(6000, 500, size=(600, 600)))).analysis
    radius = (RIGIDITY / 0.05) ** 0.25
    assert analysis.plate.stiffness_radius == pytest.approx(radius, rel=1e-3)
    assert analysis.motion[::3, 0, 0].max() == pytest.approx(500e3 / (8 * 0.05 * radius**2) + 0.15, rel=0.03)


def test_a_wall_bends_it_as_a_beam_on_springs():
    """Hetényi: M = q/(4·λ)·e^(−λx)·(cos λx − sin λx), with λ = (k/(4·D))^¼. At the wall's face x is 100 mm,
    and the hogging at λx = π/2 is e^(−π/2) = 0.208 of q/(4·λ).
    """
    wavenumber = (0.05 / (4 * RIGIDITY)) ** 0.25
    analysis = choose_raft(task((14_000, 9000), cross_wall(7000, 9000, 150))).analysis
    middle = np.abs(analysis.plate.mesh.centres[:, 1]) < 300
    bottom, _, top = analysis.envelope(analysis.basis.ultimate).values[:3, middle].max(axis=1)
    peak, at = 1.35 * 150 / (4 * wavenumber), 100 * wavenumber
    assert bottom == pytest.approx(peak * np.exp(-at) * (np.cos(at) - np.sin(at)), rel=0.03)
    assert top == pytest.approx(0.208 * peak, rel=0.05)


def test_groundwater_makes_it_span_between_its_walls():
    """With the middle lifted, 40 − 7.5 kPa acts over most of the span of 5.8 m. The whole of it would give
    1.35·32.5·5.8²/8 = 184.5 kNm/m, and the ground near the walls adds to that.
    """
    water = FloorLoad(regions_of(shapely.box(-3000, -2000, 3000, 2000)), np.array((-0.04, 0.0, 0.0)))
    walls = cross_wall(100, 4000, 110), cross_wall(5900, 4000, 110)
    design = FOOTING.design(task((6000, 4000), *walls, floor_loads=(water,)))
    assert design.parts[0].design_forces["M_top_x_kNm_m"] == pytest.approx(184.5, rel=0.08)


def test_a_heavy_column_gets_extra_bars_and_a_heavier_one_punches():
    light, heavy = (FOOTING.design(task((6000, 6000), column_load(3000, load))) for load in (500, 1200))
    lengths = {bars.length_mm for bars in light.bars if bars.role == "bottom"}
    assert light.parts[0].status == "pass"
    assert min(lengths) < 5000 < max(lengths)
    assert not check_of(heavy, "punching").holds


def test_given_bars_are_verified_as_given():
    bars = {"footing_x": "T10 k200", "footing_y": "T10 k200"}
    design = FOOTING.design(task((6000, 6000), column_load(3000, 500), reinforcement=bars))
    assert design.parts[0].status == "fail"
    assert {row.diameter_mm for row in design.bars if row.role == "bottom"} == {10}


def test_weak_ground_fails_where_it_is_pressed_hardest():
    """The mean is only 1.35·(500/36 + 7.5) = 29 kPa."""
    design = FOOTING.design(task((6000, 6000), column_load(3000, 500), soil={"bearing_resistance_kPa": 50}))
    local, whole = checks_of(design, "bearing")
    assert whole.demand == pytest.approx(1.35 * (500 + 270), abs=0.1)
    assert (local.holds, whole.holds) == (False, True)


def test_the_bars_stay_in_a_raft_with_a_notch_and_a_hole():
    plan = shapely.box(-3000, -2500, 3000, 2500) - shapely.box(1000, 500, 3000, 2500)
    plan -= shapely.box(-2000, -1500, -1000, -700)
    own = task((6000, 5000), wall_load(6000, 80), fields={"plan": regions_of(plan)})
    design = FOOTING.design(own)
    points = np.vstack([points_of(bars) for bars in design.bars])
    assert design.parts[0].status == "pass"
    assert plan.buffer(-25).covers(shapely.MultiPoint([own.member.run.to_world(*at)[:2] for at in points]))
    assert 50 < points[:, 1].min() < points[:, 1].max() < 275


def test_a_raft_on_piles_puts_all_its_load_on_them():
    """200 kN and 5·5·7.5 = 187.5 kN on four piles."""
    places = [(x, y) for x in (-1500, 1500) for y in (-1500, 1500)]
    piles = tuple(Pile(f"P{i}", "", at, 300, False, -250, 10_000) for i, at in enumerate(places))
    design = FOOTING.design(task((5000, 5000), column_load(2500, 200), fields={"piles": piles}))
    assert [load.by_action_kN["permanent"] for load in design.pile_loads] == pytest.approx(
        [96.9] * 4, abs=0.1
    )
    assert design.parts[0].status == "pass"
    assert not checks_of(design, "bearing")


def test_a_stiff_wall_evens_out_a_peak_of_statics_and_keeps_its_resultant():
    loads = tuple(wall_load(1000, 400 if x == 2000 else 100, start=x) for x in range(0, 9000, 1000))
    actions = [replace(action, analysis="statics") for action in ACTIONS]
    before = Stem(loads, height=2000)
    after = spread_along(before, actions)
    assert after.forces[:2, 0] == pytest.approx(before.forces[:2, 0])
    assert after.by_load[0, :, 0].max() == pytest.approx(100e3 + 300e3 / 5)
    assert spread_along(before, ACTIONS).by_load[0, :, 0].max() == 400e3
