"""Juntunen (2012), chapter 7."""

import pytest

from pieli.checks.aids.calc import run_case
from pieli.model.errors import InputError

PUBLISHED = {
    "kind": "footing_slab",
    "concrete": "C40/50",
    "steel": "B500B",
    "size_mm": [4400, 4400],
    "thickness_mm": 1350,
    "column_mm": [580, 580],
    "cover_mm": 65,
    "bar_mm": 25,
    "bars": [22, 22],
    "axial_kN": 11073,
    "moment_kNm": [4500, 2250],
    "punching": "B4",
}


def run(**changes):
    return run_case({key: value for key, value in (PUBLISHED | changes).items() if value is not None})


def step(check, symbol):
    return next(step.value for step in (*check.inputs, *check.steps) if step.symbol == symbol)


@pytest.mark.parametrize(
    ("key", "printed", "tolerance"),
    [
        ("face_moment_x_kNm", 5629.2, 0.001),
        ("face_moment_y_kNm", 5057.0, 0.001),
        ("effective_depth_y_mm", 1247.5, 0),
        ("required_steel_x_mm2", 10364, 0.003),
        ("required_steel_y_mm2", 9502, 0.003),
        ("minimum_steel_x_mm2", 10190, 0.003),
        ("minimum_steel_y_mm2", 9990, 0.003),
        ("steel_x_mm2", 10799, 0.001),
        ("punching_load_kN", 4076.6, 0.011),
        ("punching_resistance_kN", 5004.9, 0.001),
    ],
)
def test_the_published_slab(key, printed, tolerance):
    assert run().values[key] == pytest.approx(printed, rel=tolerance)


def test_the_published_bars_are_the_ones_chosen():
    """Eq. 131 and 142."""
    values = run(bars=None).values
    assert (values["bars_x"], values["bars_y"]) == (22, 21)


def test_b4_counts_bars_as_far_as_they_are_anchored():
    # Eq. 160 and 161 with 50 mm at the sides: α_2 = 0.85, l_bd = 627 mm, and 1910 − 1272.5 − 50 to anchor in.
    punching = next(check for check in run(side_cover_mm=50).checks if check.id == "punching")
    assert step(punching, "ρ_x") == pytest.approx(10799 / 4400 / 1272.5 * 587.5 / 627, rel=0.002)


def test_the_published_crack_width():
    """Eq. 199 to 212, for T25 k120 in 1250 mm. The printed 0.211 mm comes from a rounded strain."""
    result = run(thickness_mm=1250, bars=[37, 37], long_term_kN=8605.7)
    # The thesis counts 36.67 bars; a pad has whole ones.
    assert result.values["steel_stress_x_MPa"] == pytest.approx(179.87 * 36.67 / 37, rel=0.002)
    assert result.values["crack_width_x_mm"] == pytest.approx(0.228, rel=0.015)
    assert result.values["cracking_moment_x_kNm"] == pytest.approx(911.4 * 4.4, rel=0.003)
    table = next(check for check in result.checks if check.id.startswith("crack_bar"))
    assert step(table, "φ_max") == pytest.approx(55.5, rel=0.015)


@pytest.mark.parametrize("code", ["EC2", "B4", "SP52"])
def test_it_runs_under_every_code(code):
    result = run_case(PUBLISHED | {"punching": "code"}, code)
    assert result.values["face_moment_x_kNm"] == pytest.approx(5629.2, rel=0.001)
    assert result.values["punching_resistance_kN"] > 0
    assert not result.not_checked


@pytest.mark.parametrize("changes", [{"moment_kNm": [30_000, 0]}, {"axial_kN": 0}, {"axial_kN": 1e6}])
def test_an_impossible_load_is_a_failed_check(changes):
    assert not all(check.holds for check in run(**changes).checks)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"thickness_mm": 100}, "thickness_mm"),
        ({"concrete": "C99"}, "concrete"),
        ({"steel": "S355"}, "steel"),
        ({"bars": [0, 22]}, "bars"),
        ({"bars": [500, 22]}, "bars"),
        ({"spacing_mm": [200, 200]}, "spacing_mm"),
        ({"column_mm": [5000, 580]}, "column_mm"),
        ({"punching": "ACI"}, "punching"),
        ({"characteristic_kN": 9000}, "long_term_kN"),
    ],
)
def test_an_impossible_value_names_its_key(changes, key):
    with pytest.raises(InputError, match=key):
        run(**changes)
