"""A stiff wall on ground that takes no tension."""

import numpy as np
import pytest

from pieli.checks.members.footing.contact import following, longest_lift, without_tension


def test_a_linear_profile_becomes_the_triangle():
    # N = 600 kN at e = 2 m on 6 m: it presses on 3·(3 − 2) = 3 m, with 2·600/3 = 400 kN/m at the end.
    middles, lengths = np.arange(-2995.0, 3000, 10), np.full(600, 10.0)
    linear = (100 * (1 + 12 * 2000 * middles / 6000**2) * lengths)[:, None]
    pressed = without_tension(linear, middles, lengths)
    assert pressed[:, 0] / lengths == pytest.approx(np.maximum(400 * middles / 3000, 0), abs=0.01)
    assert longest_lift(pressed, lengths) == 3000


@pytest.mark.parametrize("seed", range(20))
def test_any_profile_keeps_its_force_and_moment(seed):
    random = np.random.default_rng(seed)
    lengths = random.uniform(1, 350, random.integers(3, 80))
    middles = np.cumsum(lengths) - lengths / 2
    tilts = random.normal(0, 6, 300) * (middles / lengths.sum() - 0.5)[:, None]
    forces = 100 * lengths[:, None] * (1 + tilts + random.normal(0, 2, (len(lengths), 300)))
    resultants = middles @ forces / forces.sum(axis=0)
    forces = forces[:, (forces.sum(axis=0) > 0) & (resultants > middles[1]) & (resultants < middles[-2])]
    pressed = without_tension(forces, middles, lengths)
    assert pressed.min() >= 0
    assert pressed.sum(axis=0) == pytest.approx(forces.sum(axis=0), rel=1e-5)
    assert middles @ pressed == pytest.approx(middles @ forces, rel=1e-5)


def test_a_profile_without_tension_stays_and_one_that_pulls_leaves_no_pressure():
    forces = np.array([[1.0, 1.0], [9.0, -9.0], [2.0, 2.0]])
    assert without_tension(forces, np.arange(3.0), np.ones(3)).tolist() == [[1, 0], [9, 0], [2, 0]]


def test_a_force_on_a_lifted_cell_goes_to_those_that_press():
    forces, pressed = np.array([[40.0], [0.0], [0.0]]), np.array([[0.0], [100.0], [300.0]])
    assert following(forces, pressed, np.eye(3), np.zeros(1))[:, 0] == pytest.approx([0, 10, 30])
