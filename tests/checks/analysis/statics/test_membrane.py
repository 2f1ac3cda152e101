"""The coarse membrane against closed forms, and stacks that the finite-element comparison does not make."""

import numpy as np
import pytest

from pieli.checks.analysis.statics.membrane import Equations, Grid
from pieli.checks.idealisation.split import ElevationBox
from tests.support.structures import structure, taken_down, wall

DOOR = (600, 0, 1600, 2100)


def moved(grid, top):
    """Under these forces on its top, with its base held."""
    own, under = grid.stiffness()
    equations = Equations()
    equations.own, equations.loads = list(own[:0:-1]), [top, *(0 * top for _ in own[2:])]
    for line, link in enumerate(under[:0:-1]):
        equations.link(line, line + 1, link)
    return np.array([0 * top, *equations.solve()[::-1]])


def test_a_post_one_element_wide_shortens_and_bends_as_a_beam():
    grid = Grid(ElevationBox(x0=0, y0=0, x1=400, y1=30_000), [], 200)
    squeezed_and_turned = np.array([[0, 0], [0, 0], [-0.5, 1], [-0.5, -1]])
    tip = moved(grid, squeezed_and_turned)[-1]
    assert tip[2, 0] == pytest.approx(-30_000 / (200 * 400), rel=0.005)
    assert tip[0, 1] == pytest.approx(400 * 30_000**2 / (2 * 200 * 400**3 / 12), rel=0.005)


def test_each_row_carries_the_whole_load_round_an_opening():
    grid = Grid(
        ElevationBox(x0=0, y0=0, x1=4000, y1=3000), [ElevationBox(x0=600, y0=900, x1=1900, y1=2100)], 200
    )
    top = grid.nodal(np.array([0.0, 777.0, 4000.0]), np.array([[300.0], [700.0]]))
    compression, _ = grid.forces(moved(grid, top))
    assert compression.sum(axis=1) == pytest.approx(1000)
    assert compression[grid.rows(900, 2100), grid.columns(600, 1900)] == pytest.approx(0, abs=0.01)


def lintel_shear(*walls):
    path = taken_down(structure(*walls))
    (lintel,) = (part for part in path.walls["low"].parts if part.role == "lintel")
    return abs(lintel.spans[0].shear.sum(axis=1)).max()


def test_it_does_not_matter_which_way_the_wall_above_was_drawn():
    low = wall("low", (0, 0), (6000, 0), openings=[DOOR])
    same = wall("high", (0, 0), (6000, 0), bottom=2800, openings=[(1000, 900, 3000, 2100)])
    opposite = wall("high", (6000, 0), (0, 0), bottom=2800, openings=[(3000, 900, 5000, 2100)])
    assert lintel_shear(low, opposite) == pytest.approx(lintel_shear(low, same), rel=1e-6)


def test_a_joint_in_the_wall_below_far_from_the_lintel_changes_little():
    high = wall("high", (0, 0), (9000, 0), bottom=2800, openings=[DOOR])
    whole = wall("low", (0, 0), (9000, 0), openings=[DOOR])
    halves = wall("low", (0, 0), (5000, 0), openings=[DOOR]), wall("other", (5000, 0), (9000, 0))
    assert lintel_shear(high, *halves) == pytest.approx(lintel_shear(high, whole), rel=0.03)


def test_it_does_not_matter_which_way_a_bent_wall_above_was_drawn():
    plan = (0, 0), (4000, 0), (4000, 3000)
    low = wall("low", *plan, openings=[DOOR])
    same = wall("high", *plan, bottom=2800, openings=[(1000, 900, 3000, 2100)])
    opposite = wall("high", *plan[::-1], bottom=2800, openings=[(4000, 900, 6000, 2100)])
    assert lintel_shear(low, opposite) == pytest.approx(lintel_shear(low, same), rel=1e-6)


def test_an_angle_loaded_on_one_leg_passes_an_eighth_to_the_other():
    """With a shear T along the fold, the legs' stresses there are (P − 4T)/A and 4T/A, and they are equal."""
    grid = Grid(ElevationBox(x0=0, y0=0, x1=800, y1=30_000), [], 200, folds=[400])
    top = np.zeros((2 * len(grid.xs), 1))
    top[len(grid.xs) : len(grid.xs) + 2] = -0.5
    compression, _ = grid.forces(moved(grid, top))
    assert compression[5, :, 0] == pytest.approx([7 / 8, 0, 1 / 8], abs=0.005)
