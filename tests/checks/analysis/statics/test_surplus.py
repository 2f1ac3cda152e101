"""What a support is designed for, against beam theory. Reactions are in metres of the slab's width."""

import numpy as np
import pytest

from pieli.checks.codes import design_code
from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
from pieli.model.settings import Settings
from tests.support.structures import column, slab, structure, taken_down, wall

DEPTH = 8000


def reactions(xs, width, action, *standing, **kind):
    """Of walls at these x, with the surplus and without it."""
    walls = [wall(f"W{x}", (x, 0), (x, DEPTH)) for x in xs]
    path = taken_down(structure(*walls, slab("Floor", (0, 0, width, DEPTH), **kind), *standing))
    picks = [[a.type == action and (both or not a.surplus) for a in path.actions] for both in (True, False)]
    return np.array(picks) @ np.array([path.walls[member.key].reaction for member in walls]).T


def metres(xs, width, **kind):
    design, plain = reactions(xs, width, "snow", **kind)
    return design / plain.sum() * width / 1000


@pytest.mark.parametrize(("short", "reaction"), [(6000, 7.5), (3000, 6.1875), (2000, 6.333)])
def test_the_inner_support_of_two_spans(short, reaction):
    """R = (a + b)/2 + M·(1/a + 1/b), where M = (a³ + b³)/(8·(a + b)), and b = 6 m."""
    assert reaction <= metres([0, short, short + 6000], short + 6000)[1] * 1.001 <= 1.1 * reaction


def test_a_corridor_between_two_rooms_balances_their_moments():
    """M = (6³ + 2³)/(4·(2·6 + 3·2)) = 3.11 at both walls, so R = 4 + M/6."""
    assert 4.518 <= metres([0, 6000, 8000, 14_000], 14_000)[1] <= 1.12 * 4.52


@pytest.mark.parametrize("one_way", [False, True])
def test_an_overhang_follows_the_lever_rule(one_way):
    assert metres([0, 4000], 6500, one_way=one_way)[1] == pytest.approx(6.5**2 / (2 * 4), rel=0.01)


def test_hollow_core_slabs_are_not_continuous():
    assert metres([0, 3000, 9000], 9000, one_way=True) == pytest.approx([1.5, 4.5, 3], rel=0.001)


def column_shares(xs, width, at):
    """Of the weight of a column on the slab."""
    post = column("Post", (at, DEPTH / 2), bottom=3000)
    return (reactions(xs, width, "permanent", post) - reactions(xs, width, "permanent"))[0] / post.weight


def test_a_column_on_an_overhang_follows_the_lever_rule():
    assert column_shares([0, 5000], 7000, 6500)[1] == pytest.approx(6.5 / 5, rel=0.01)


def test_a_column_in_the_middle_of_one_of_two_spans_gives_the_inner_support_eleven_sixteenths():
    assert 11 / 16 <= column_shares([0, 6000, 12_000], 12_000, 3000)[1] <= 1.1 * 11 / 16


@pytest.mark.parametrize(("spans", "reaction", "shear"), [(2, 1.25, 0.625), (3, 1.1, 0.6)])
def test_a_wall_that_runs_on_over_columns(spans, reaction, shear):
    """The coefficients of equal spans under an even load. The shear is at the column's face."""
    columns = [column(f"C{i}", (150 + 6000 * i, 0)) for i in range(spans + 1)]
    length = 6000 * spans + 300
    load = GivenLoad(where="", element="W", action=Action("snow"), axial=float(length))
    path = taken_down(structure(wall("W", (0, 0), (length, 0), bottom=2800), *columns), [load])
    snow = [action.type == "snow" for action in path.actions]
    assert path.columns["C1"].reaction @ snow == pytest.approx(reaction * 6000, rel=0.005)
    first = min(path.walls["W"].parts[0].spans, key=lambda span: span.x0)
    assert first.shear[-1] @ snow == pytest.approx(-(shear * 6000 - 150), rel=0.005)


@pytest.mark.parametrize(
    "action", [Action("imposed", "C"), Action("imposed", "A", "2"), Action("snow", "", "2")]
)
def test_a_tabled_load_of_any_category_or_case_is_designed_with_its_surplus(action):
    """Two equal spans, where the inner support takes 1.25, and a leading variable action has 1.5."""
    columns = [column(f"C{i}", (150 + 6000 * i, 0)) for i in range(3)]
    load = GivenLoad(where="", element="W", action=action, axial=12_300.0)
    path = taken_down(structure(wall("W", (0, 0), (12_300, 0), bottom=2800), *columns), [load])
    variable = path.columns["C1"].reaction * [action.type != "permanent" for action in path.actions]
    factors = design_code(Settings()).actions.combinations(path.actions, "ultimate").factors
    assert (factors @ variable).max() == pytest.approx(1.5 * 1.25 * 6000, rel=0.005)
