"""Juntunen (2012), chapters 5 and 6, and hand calculations."""

import math

import pytest

from pieli.checks.aids.calc import run_case
from pieli.model.errors import InputError

SAND = {
    "friction_angle_deg": 34,
    "base_friction_angle_deg": 30,
    "unit_weight_above_kN_m3": 20,
    "unit_weight_below_kN_m3": 11,
}
PUBLISHED = {
    "kind": "ground_bearing",
    "approach": "DA2",
    "size_mm": [4400, 4400],
    "thickness_mm": 800,
    "depth_mm": 1500,
    "column_mm": [580, 580],
    "soil": SAND,
    "actions": [
        {"type": "permanent", "axial_kN": 7018.5},
        {"type": "imposed", "category": "E", "axial_kN": 1500},
        {"type": "wind", "horizontal_kN": [1000, 500], "height_mm": 2200},
    ],
}
SMALL = PUBLISHED | {
    "size_mm": [2000, 2000],
    "thickness_mm": 1000,
    "depth_mm": 1000,
    "actions": [{"type": "permanent", "axial_kN": 400}],
}
"""It weighs 100 kN, with no soil on it."""


def layer(thickness, weight, modulus, exponent=0.5, **others):
    return {
        "thickness_mm": thickness,
        "unit_weight_kN_m3": weight,
        "modulus_number": modulus,
        "stress_exponent": exponent,
    } | others


SETTLING = {
    "kind": "settlement",
    "size_mm": [4400, 4400],
    "depth_mm": 1500,
    "load_kN": 8605.7,
    "layers": [
        layer(1500, 18, 250),
        layer(1500, 18, 250),
        layer(1500, 11, 250),
        layer(1000, 12, 600),
        layer(2000, 12, 600),
        layer(2000, 12, 600),
    ],
}
CLAY = SETTLING | {
    "load_kN": 500,
    "layers": [layer(1500, 18, 250), layer(1000, 8, 10, 0, consolidation_m2_year=0.5)],
}


def value(case, key, **changes):
    return run_case(case | changes).values[key]


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("footing_weight_kN", 387.2),
        ("soil_weight_kN", 266.33),
        ("design_load_kN", 11072.84),
        ("sliding_load_kN", 1677.05),
        ("sliding_resistance_kN", 3624.09),
        ("overturning_utilisation", (4500 + 2250) / 15190.63),
        # Printed as 14887, with i_γ = 1 and one component of H. With the resultant, i_q = 0.779,
        # i_γ = 0.661: 14.33·(30·29.44·1.502·0.779 + 0.5·11·3.587·38.37·0.7305·0.661)/1.55.
        ("bearing_resistance_kN", 12941),
    ],
)
def test_the_published_footing(key, expected):
    assert value(PUBLISHED, key) == pytest.approx(expected, rel=2e-4)


def test_da2_star_finds_the_resistance_from_characteristic_forces():
    # V = 9172, H = 1118: B′ = 3.746, L′ = 4.073, m = 1.513, i_q = 0.8215, i_γ = 0.7214.
    # 15.257·(30·29.44·1.5143·0.8215 + 0.5·11·3.746·38.37·0.7241·0.7214)/1.55 = 14879 kN.
    assert value(PUBLISHED, "bearing_resistance_kN", approach="DA2*") == pytest.approx(14879, rel=5e-4)


def test_cohesion():
    # φ′ = 25°: N_q = 10.662, N_c = 20.72, N_γ = 9.011; s_q = 1.4226, s_c = 1.4664.
    # 4·(10·20.72·1.4664 + 18·10.662·1.4226 + 0.5·11·2·9.011·0.7)/1.55 = 1668 kN.
    soil = {"friction_angle_deg": 25, "cohesion_kPa": 10}
    assert value(SMALL, "bearing_resistance_kN", soil=soil) == pytest.approx(1668, abs=1)


def test_undrained_with_a_horizontal_force():
    # H_d = 1.35·40 = 54 kN, 1 m up: e = 54/675 = 0.08 m, A′ = 1.84·2 = 3.68 m², s_c = 1.184,
    # i_c = (1 + √(1 − 54/184))/2 = 0.9203. R_d = 3.68·(5.142·50·1.184·0.9203 + 18)/1.55 = 707.8 kN.
    actions = [{"type": "permanent", "axial_kN": 400, "horizontal_kN": [40, 0]}]
    values = run_case(SMALL | {"soil": {"undrained_strength_kPa": 50}, "actions": actions}).values
    assert values["bearing_resistance_kN"] == pytest.approx(707.8, abs=0.3)
    assert values["sliding_resistance_kN"] == pytest.approx(3.68 * 50 / 1.1, abs=0.1)


def test_groundwater_above_the_base():
    # Half a metre of water: q′ = 0.5·20 + 0.5·11 = 15.5 kPa, and the footing weighs 20 kN less.
    # 4·(15.5·29.44·1.559 + 0.5·11·2·38.37·0.7)/1.55 = 2598 kN.
    values = run_case(SMALL | {"soil": SAND | {"groundwater_depth_mm": 500}}).values
    assert values["bearing_resistance_kN"] == pytest.approx(2598, abs=1)
    assert values["design_load_kN"] == pytest.approx(1.35 * 480)


def test_a_tilted_base():
    # α = 10°: b_q = (1 − 0.1745·0.6745)² = 0.7784. The weight leans on it by tan α = 0.1763, m = 1.5:
    # i_q = 0.7475, i_γ = 0.6157. 4·0.7784·(20·29.44·1.559·0.7475 + 295.4·0.6157)/1.55 = 1744 kN.
    assert value(SMALL, "bearing_resistance_kN", base_tilt_deg=10) == pytest.approx(1744, abs=1)


def test_a_strip_has_no_shape_factors():
    # 2·(20·29.44 + 0.5·11·2·38.37)/1.55 = 1304 kN/m.
    assert value(SMALL, "bearing_resistance_kN", size_mm=[1000, 2000], strip=True) == pytest.approx(
        1304, abs=1
    )


@pytest.mark.parametrize(
    "action", [{"axial_kN": 100, "moment_kNm": [900, 0]}, {"axial_kN": -500}, {"horizontal_kN": [900, 0]}]
)
@pytest.mark.parametrize("soil", [SAND, {"undrained_strength_kPa": 50}])
def test_an_impossible_load_is_a_failed_check(action, soil):
    result = run_case(SMALL | {"soil": soil, "actions": [{"type": "permanent"} | action]})
    assert not all(check.holds for check in result.checks)
    assert all(math.isfinite(step.value) for check in result.checks for step in (*check.inputs, *check.steps))


def test_the_published_settlement():
    """Table 14 adds up rounded strains to 31.7 mm."""
    result = run_case(SETTLING)
    layers = [step.value for step in result.checks[0].steps if step.symbol.startswith("s_")]
    assert layers == pytest.approx([15.3, 9.8, 2.0, 2.8, 1.8], abs=0.07)
    assert result.values["settlement_mm"] == pytest.approx(31.7, rel=0.005)


def test_clay_and_its_course_in_time():
    # σ_0 = 27 + 4 = 31 kPa, Δσ = 500/4.9² = 20.82 kPa: s = 1000·ln(51.82/31)/10 = 51.4 mm.
    # Terzaghi: T_v = 0.197 at 50 % and 0.848 at 90 %, with H = 0.5 m; U = 93.1 % at T_v = 1.
    values = run_case(CLAY | {"years": [0.5]}).values
    assert values["settlement_mm"] == pytest.approx(51.4, abs=0.05)
    assert values["time_to_50_percent_years"] == pytest.approx(0.197 * 0.25 / 0.5, rel=0.003)
    assert values["time_to_90_percent_years"] == pytest.approx(0.848 * 0.25 / 0.5, rel=0.003)
    assert values["settlement_after_0.5_years_mm"] == pytest.approx(0.931 * 51.4, rel=0.002)
    assert value(CLAY, "time_to_90_percent_years", drainage="one") == pytest.approx(0.848 / 0.5, rel=0.003)


def test_a_thick_layer_is_sliced_for_the_check():
    result = run_case(
        SETTLING | {"size_mm": [1000, 1000], "load_kN": 400, "layers": [layer(12_000, 18, 250)]}
    )
    assert result.checks[0].demand > 2 * result.values["settlement_mm"]


@pytest.mark.parametrize(
    ("case", "changes", "key"),
    [
        (SMALL, {"size_mm": [-1, 2000]}, "size_mm"),
        (SMALL, {"column_mm": [3000, 400]}, "column_mm"),
        (SMALL, {"column_offset_mm": [900, 0]}, "column_offset_mm"),
        (SMALL, {"approach": "DA4"}, "approach"),
        (SMALL, {"strip": True}, "size_mm"),
        (SMALL, {"soil": {}}, "friction_angle_deg"),
        (SMALL, {"soil": {"friction_angle_deg": 95}}, "friction_angle_deg"),
        (SMALL, {"soil": {"friction_angle": 30}}, "friction_angle"),
        (SMALL, {"soil": SAND | {"undrained_strength_kPa": 20}}, "undrained_strength_kPa"),
        (SETTLING, {"depth_mm": 20_000}, "depth_mm"),
        (SETTLING, {"load_kN": -5}, "load_kN"),
        (SETTLING, {"years": [1]}, "consolidation_m2_year"),
        (SETTLING, {"layers": [layer(3000, 18, 0)]}, "modulus_number"),
    ],
)
def test_an_impossible_value_names_its_key(case, changes, key):
    with pytest.raises(InputError, match=key):
        run_case(case | changes)


def test_under_a_named_annex_the_ground_takes_the_annex_and_no_note_says_otherwise():
    """The recommended γ_R is 1.4, so an annex that doubles it halves the resistance."""
    annex = {"name": "EC2-XX", "ground": {"gamma_bearing": 2.8}}
    usual, annexed = (
        run_case(PUBLISHED | {"code": "EC2"}),
        run_case(PUBLISHED | {"code": "EC2", "annex": annex}),
    )
    assert annexed.values["bearing_resistance_kN"] == pytest.approx(usual.values["bearing_resistance_kN"] / 2)
    assert not [note for note in annexed.notes if "EC2-FI" in note]


@pytest.mark.parametrize("code", ["B4", "SP52"])
def test_a_code_that_borrows_its_ground_rules_says_so(code):
    notes = run_case(PUBLISHED | {"code": code}).notes
    assert f"Under {code} the ground is checked to EN 1997 and EC2-FI." in notes
