"""A quick part of the comparisons in `validation/`, with ratios of Pieli's force to the other program's."""

import numpy as np
import pytest

pytest.importorskip("skfem")

from validation import plates, walls


@pytest.mark.parametrize("seed", [*range(8), 11, 50, 152, 216])
def test_piers_and_lintels_are_at_most_a_tenth_under_a_membrane(seed):
    for name, ratios in walls.ratios([seed]).items():
        assert min(ratios, default=1) >= 0.9, name


def test_the_membrane_is_in_equilibrium():
    case = walls.random_case(2)
    applied = walls.LINE_LOAD * case.length * len(case.openings) + sum(force for *_, force in case.points)
    assert walls.Membrane(case).axial(0, case.length, 1500) == pytest.approx(applied)


def test_slab_reactions_are_at_most_a_tenth_under_a_plate():
    for name, ratios in plates.ratios(range(6)).items():
        assert min(ratios) >= 0.9, name
        assert np.median(ratios) < 1.6, name
