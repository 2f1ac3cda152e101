"""Walls that are cast together, far below a load on their top, against beam theory."""

import numpy as np
import pytest

from pieli.checks.analysis.statics import stack
from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
from tests.support.structures import structure, taken_down, wall

STOREYS, LOAD = 8, 100_000.0
ANGLE = {"A": ((0, 0), (2000, 0)), "B": ((2000, 0), (2000, 2000))}
BOX = ANGLE | {"C": ((2000, 2000), (0, 2000)), "D": ((0, 2000), (0, 0))}


def tower(plans, first=0, **others):
    return [
        wall(f"{name}{level}", *plan, bottom=2800 * level, **others)
        for name, plan in plans.items()
        for level in range(first, STOREYS)
    ]


def loaded(walls, names, **settings):
    given = [
        GivenLoad(where="", element=f"{n}{STOREYS - 1}", action=Action("snow"), axial=LOAD) for n in names
    ]
    return taken_down(structure(*walls), given=given, **settings)


def strips(path, key):
    """As shares of the load on one wall, with the surplus."""
    (part,) = path.walls[key].parts
    return part.upright.axial @ np.array([action.type == "snow" for action in path.actions]) / LOAD


def joint_shear(path, key, end=0):
    """From the strip at that end. A shear T on an edge puts (4f − 3f²) T on the nearest share f of a wall."""
    widths = path.walls[key].parts[0].upright.widths
    share = widths[end] / widths.sum()
    return strips(path, key)[end] / (4 * share - 3 * share**2)


def test_the_walls_of_a_box_come_to_one_stress_and_the_loaded_ones_keep_their_load():
    path = loaded(tower(BOX), "AC")
    assert [strips(path, key).sum() for key in ("A2", "B2")] == pytest.approx([1, 1 / 2], abs=0.002)


def test_an_angle_passes_an_eighth_across_its_corner():
    """The stresses at the joint are (P − 4T)/A and 4T/A."""
    assert joint_shear(loaded(tower(ANGLE), "A"), "B2") == pytest.approx(1 / 8, abs=0.002)


def test_it_does_not_matter_how_a_corner_is_trimmed_or_which_way_its_walls_run():
    trimmed = {"A": ((2100, 0), (100, 0)), "B": ((2000, 2100), (2000, 100))}
    assert joint_shear(loaded(tower(trimmed), "A"), "B2", end=-1) == pytest.approx(1 / 8, abs=0.002)


def test_the_stem_of_a_tee_takes_a_fifth():
    """The stresses at the joint are (P − T)/A and 4T/A."""
    tee = {"A": ((0, 0), (2000, 0)), "B": ((1000, 100), (1000, 2100))}
    assert joint_shear(loaded(tower(tee), "A"), "B2") == pytest.approx(1 / 5, abs=0.002)


def test_three_walls_that_meet_at_their_ends_share_one_joint():
    """The stresses there are (P − 4 × 2T)/A and 4T/A."""
    path = loaded(tower(ANGLE | {"C": ((2000, 0), (4000, 0))}), "A")
    assert [joint_shear(path, key) for key in ("B2", "C2")] == pytest.approx([1 / 12] * 2, abs=0.002)


def test_two_buildings_in_one_solution_do_not_affect_each_other():
    moved = {name.lower(): [(x + 5000, y) for x, y in plan] for name, plan in ANGLE.items()}
    both = loaded(tower(BOX | moved), "ACa")
    assert strips(both, "B2") == pytest.approx(strips(loaded(tower(BOX), "AC"), "B2"))
    assert strips(both, "b2") == pytest.approx(strips(loaded(tower(ANGLE), "A"), "B2"))


def test_the_drawn_load_is_in_no_reaction():
    path = loaded(tower(ANGLE), "A")
    assert not path.walls["B0"].reaction[[action.type == "snow" for action in path.actions]].any()


@pytest.mark.parametrize(
    ("walls", "settings"),
    [
        (tower(ANGLE), {"concrete": {"precast": True}}),
        (tower({"A": ANGLE["A"]}) + tower({"B": ANGLE["B"]}, precast=True), {}),
        (tower(ANGLE | {"B": ((2000, 150), (2000, 2000))}), {}),
        (tower({"A": ANGLE["A"]}) + tower({"B": ANGLE["B"]}, first=2), {}),
    ],
    ids=["all precast", "one precast", "a gap of 50 mm", "a base two storeys up"],
)
def test_walls_that_are_not_cast_together_from_one_base_pass_nothing(walls, settings):
    assert not strips(loaded(walls, "A", **settings), "B4").any()


def test_a_stack_too_tall_to_keep_its_movements_gives_the_same_forces(monkeypatch):
    kept = strips(loaded(tower(BOX), "A"), "B2")
    monkeypatch.setattr(stack, "_MOST_KEPT", 0)
    assert strips(loaded(tower(BOX), "A"), "B2") == pytest.approx(kept)


def test_a_wall_that_would_tip_off_its_support_does_not_prise_the_wall_that_it_meets():
    carrier = wall("low", (0, 0), (4000, 0))
    tipping = wall("tipping", (3900, 0), (3900, 9000), bottom=900, height=1900)
    alone, both = (taken_down(structure(carrier, *more)) for more in ((), (tipping,)))
    drawn = both.walls["low"].parts[0].upright.axial.sum() - alone.walls["low"].parts[0].upright.axial.sum()
    assert drawn <= 3 * tipping.weight


def test_walls_named_precast_but_set_to_be_cast_in_place_draw_load():
    path = loaded(tower(ANGLE, precast=True), "A", stated=["concrete.precast"])
    assert joint_shear(path, "B2") == pytest.approx(1 / 8, abs=0.002)
