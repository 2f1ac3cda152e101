import numpy as np
import pytest

from pieli.checks.codes import Working, design_code
from pieli.model.actions import Action
from pieli.model.errors import InputError
from pieli.model.settings import Settings
from tests.support.calculator import wrong_steps
from tests.support.eurocode import EC2, FI

G, Q, S, W, H = Action("permanent"), Action("imposed", "A"), Action("snow"), Action("wind"), Action("roof")


def rows(code, actions, state="ultimate"):
    return {tuple(row) for row in code.actions.combinations(actions, state).factors.round(4).tolist()}


def test_finnish_ultimate_combinations_have_each_action_leading_or_absent():
    variable = [(0, 0), (1.5, 0), (0, 1.5), (1.5, 1.05), (1.05, 1.5)]
    assert rows(FI, (G, Q, S)) == {
        (1.35, 0, 0),
        *((g, *factors) for g in (1.15, 0.9) for factors in variable),
    }


def test_the_recommended_combinations_are_those_of_6_10():
    variable = [(0, 0), (1.5, 0), (0, 1.5), (1.5, 0.9), (1.05, 1.5)]
    assert rows(EC2, (G, Q, W)) == {(g, *factors) for g in (1.35, 1.0) for factors in variable}


@pytest.mark.parametrize(("consequence", "k_fi"), [("CC1", 0.9), ("CC3", 1.1)])
def test_k_fi_is_on_unfavourable_actions_at_the_ultimate_state_only(consequence, k_fi):
    code = design_code(Settings(consequence_class=consequence))
    g_a, g_b, g_equ, q = (round(k_fi * gamma, 4) for gamma in (1.35, 1.15, 1.1, 1.5))
    assert rows(code, (G, Q)) == {(g_a, 0), (g_b, 0), (g_b, q), (0.9, 0), (0.9, q)}
    assert rows(code, (G, Q), "equilibrium") == {(g_equ, 0), (g_equ, q), (0.9, 0), (0.9, q)}
    assert rows(code, (G, Q), "characteristic") == {(1, 0), (1, 1)}


@pytest.mark.parametrize(
    ("state", "fullest"),
    [
        ("characteristic", {(1, 1, 0.7, 0.6), (1, 0.7, 1, 0.6), (1, 0.7, 0.7, 1)}),
        ("frequent", {(1, 0.5, 0.2, 0), (1, 0.3, 0.4, 0), (1, 0.3, 0.2, 0.2)}),
        ("quasi_permanent", {(1, 0.3, 0.2, 0)}),
    ],
)
def test_service_combinations(state, fullest):
    assert {
        row
        for row in rows(FI, (G, Q, S, W), state)
        if row[1] and row[2] and (row[3] or state != "characteristic")
    } == fullest


def test_roof_maintenance_never_meets_snow_and_never_accompanies():
    found = rows(FI, (G, Q, H, S))
    assert (1.15, 1.05, 1.5, 0) in found
    assert all(h == 0 or (s == 0 and q < 1.5) for _, q, h, s in found)


def test_cases_of_one_action_exclude_each_other():
    found = rows(FI, (G, Action("wind", case="push"), Action("wind", case="pull")))
    assert {row[1:] for row in found} == {(0, 0), (1.5, 0), (0, 1.5)}


def test_imposed_loads_lead_together_and_accompany_with_their_own_factors():
    found = rows(FI, (Q, Action("imposed", "E1"), S))
    assert {row for row in found if all(row)} == {(1.5, 1.5, 1.05), (1.05, 1.5, 1.5)}


def test_earth_pressure_is_unfavourable_with_the_least_weight_too():
    assert {(0.9, 1.35), (1.35, 0.9), (1.35, 1.35)} <= rows(FI, (G, Action("earth")))


def test_a_name_spells_out_its_row():
    found = FI.actions.combinations((S, G, Q), "ultimate")
    assert found.factors[found.names.index("6.10b: 1.15 G + 1.5 Q + 1.05 S")].tolist() == [1.05, 1.15, 1.5]


def test_ground_sets_keep_psi_without_the_partial_factors():
    sets = design_code(Settings(consequence_class="CC3")).ground.ground_sets((G, Q, W))
    expected = {(1, 0, 0), (1, 1, 0), (1, 0, 1), (1, 1, 0.6), (1, 0.7, 1)}
    assert {tuple(row) for row in np.round(sets.unfactored, 6).tolist()} == expected
    assert (sets.bearing_factor, sets.sliding_factor) == (1.55, 1.1)


@pytest.mark.parametrize(
    ("category", "finnish", "recommended", "recalled"),
    [
        ("A", 2, 2, True),
        ("B", 2.5, 3, False),
        ("C3", 4, 5, False),
        ("C5", 6, 5, False),
        ("H", 0.4, 0.4, True),
    ],
)
def test_imposed_loads(category, finnish, recommended, recalled):
    work = Working()
    assert (FI.actions.imposed_load(category, work), EC2.actions.imposed_load(category)) == (
        finnish / 1e3,
        recommended / 1e3,
    )
    assert len(FI.describe_unconfirmed(work.unconfirmed)) == recalled


def test_an_unknown_category_is_refused():
    with pytest.raises(InputError, match="'Z' is not a use category"):
        FI.actions.imposed_load("Z")


@pytest.mark.parametrize(
    ("height", "members", "lean"), [(3000, 1, 1 / 200), (6250, 1, 0.8 / 200), (20_000, 8, 0.5 / 200)]
)
def test_inclination(height, members, lean):
    work = Working()
    assert FI.actions.inclination(height, members, work) == pytest.approx(lean)
    assert not wrong_steps((*work.inputs.values(), *work.steps.values()))
