"""A quick part of the comparisons in `validation/`, with ratios of Pieli's force to the other program's."""

import numpy as np
import pytest

pytest.importorskip("skfem")

from validation import plates, walls


@pytest.mark.parametrize("seed", [*range(8), 11, 50, 152, 216])
def test_piers_and_lintels_are_at_most_a_tenth_under_a_membrane(seed):
    for name, ratios in walls.ratios([walls.random_case(seed)]).items():
        assert min(ratios, default=1) >= 0.9, name


@pytest.mark.parametrize("seed", range(6))
def test_the_worst_metre_of_a_solid_storey_is_at_most_a_tenth_under_a_membrane(seed):
    assert min(walls.ratios([walls.solid_case(seed)])["worst metre, one storey solid"]) >= 0.9


@pytest.mark.parametrize("seed", range(6))
def test_a_wall_bent_in_plan_is_at_most_a_tenth_under_a_folded_plate_and_a_flat_one(seed):
    case = walls.bent_case(seed)
    for membrane in (walls.Membrane(case), walls.Membrane(case._replace(bends=()))):
        for name, pairs in walls.compared(case, membrane).items():
            assert all(ours >= 0.9 * theirs for ours, theirs in pairs), name


@pytest.mark.parametrize("seed", [0, 7, 23, 73, 111])
def test_separate_walls_at_corners_are_at_most_a_tenth_under_a_folded_plate(seed):
    for name, ratios in walls.ratios([walls.jointed_case(seed)]).items():
        assert min(ratios, default=1) >= 0.9, name


def test_the_membrane_is_in_equilibrium():
    case = walls.random_case(2)
    applied = walls.LINE_LOAD * case.length * len(case.openings) + sum(force for *_, force in case.points)
    assert walls.Membrane(case).axial(0, case.length, 1500) == pytest.approx(applied)


@pytest.mark.parametrize(
    ("floor", "small"),
    [(plates.random_floor, 0), (plates.uneven_floor, plates.SMALL), (plates.irregular_floor, plates.SMALL)],
)
def test_slab_reactions_are_at_most_a_tenth_under_a_plate(floor, small):
    for name, ratios in plates.ratios(map(floor, [*range(6), 10, 22]), small).items():
        assert min(ratios) >= 0.9, name
        assert np.median(ratios) < 1.6, name


@pytest.mark.parametrize(
    "floor",
    [*map(plates.irregular_floor, (3021, 3068, 3187)), *map(plates.close_floor, (22, 36, 39, 86, 186, 4021))],
)
def test_close_supports_are_at_most_a_tenth_under_rigid_ones_and_ones_that_shorten(floor):
    ours = plates.pieli_reactions(floor)
    for theirs in (plates.plate_reactions(floor), plates.sprung_reactions(floor)):
        assert theirs.sum() == pytest.approx(plates.PRESSURE * np.prod(floor.size))
        assert (ours >= 0.9 * theirs)[theirs > plates.SMALL * theirs.max()].all()


@pytest.mark.parametrize("seed", [824, 5018, 5036])
def test_columns_two_metres_apart_act_as_a_couple(seed):
    assert min(min(each) for each in plates.ratios([plates.uneven_floor(seed)]).values()) >= 0.9
