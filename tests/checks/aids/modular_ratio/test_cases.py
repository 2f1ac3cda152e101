"""The kind modular_ratio."""

import pytest

from pieli.checks.aids.calc import run_case
from pieli.model.errors import InputError
from tests.support.national import failed, values

DESIGN = {"width_mm": 1000, "effective_depth_mm": 950, "moment_kNm": 2130, "steel_stress_MPa": 360}
BY_HAND = {"width_mm": 300, "modular_ratio": 15, "plastic_fraction": 0}


def modular(**keys):
    return run_case({"name": "case", "kind": "modular_ratio", **keys})


def test_the_limit_state_design_of_example_1():
    result = modular(**DESIGN, cube_strength_MPa=30, plastic_fraction=0.6)
    keys = "required_steel_mm2", "neutral_axis_mm", "lever_arm_mm", "concrete_stress_MPa"
    assert values(result, *keys) == pytest.approx((7228, 321.8, 818.6, 10.11), rel=1e-3)
    assert result.code is None


def test_overstressed_concrete_fails_unless_compression_steel_has_a_place():
    # The hand calculation of test_method.py: 475 kN at 150 MPa and 100 kN at 120 MPa.
    keys = {
        "effective_depth_mm": 500,
        "moment_kNm": 201.25,
        "steel_stress_MPa": 150,
        "concrete_strength_MPa": 10,
    }
    assert failed(modular(**BY_HAND, **keys)) == {"concrete_stress"}
    result = modular(**BY_HAND, **keys, compression_depth_mm=50)
    assert values(result, "required_steel_mm2", "compression_steel_mm2") == pytest.approx(
        (3166.7, 833.3), rel=1e-4
    )
    assert not failed(result)


def test_a_second_row_by_hand():
    # x = 250 and σ_c = 10 give N_c = 375 kN. The first row takes 300 kN at z = 416.67, and the second
    # 75 kN at z = 366.67 and 120 MPa: 152.5 kNm.
    keys = {"effective_depth_mm": 500, "moment_kNm": 152.5, "steel_stress_MPa": 150}
    result = modular(**BY_HAND, **keys, first_row_mm2=2000, second_row_depth_mm=450)
    assert values(result, "second_row_mm2", "required_steel_mm2") == pytest.approx((625, 2625))


def test_stresses_of_given_rows_leave_the_concrete_unchecked():
    result = modular(
        **BY_HAND, moment_kNm=156.25, rows=[{"area_mm2": 2500, "depth_mm": 500, "yield_MPa": 140}]
    )
    assert values(result, "row_1_stress_MPa", "concrete_stress_MPa") == pytest.approx((150, 10))
    assert failed(result) == {"steel_stress"}
    assert result.not_checked


def test_resistance_finds_the_plastic_fraction_of_beam_a2():
    rows = [{"area_mm2": 770, "depth_mm": 370}, {"area_mm2": 308, "depth_mm": 336}]
    keys = {"width_mm": 200, "modular_ratio": 7.192, "concrete_strength_MPa": 22.64, "steel_stress_MPa": 455}
    result = modular(**keys, rows=rows, moment_kNm=150)
    assert result.values["plastic_fraction"] == pytest.approx(0.43, abs=0.03)
    assert result.values["moment_resistance_kNm"] == pytest.approx(144.3, rel=0.01)
    assert failed(result) == {"bending"}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (DESIGN, "either modular_ratio or cube_strength_MPa"),
        (DESIGN | {"modular_ratio": 7, "plastic_fraction": 1}, "plastic_fraction"),
        (DESIGN | {"modular_ratio": 7, "moment_kNm": 0}, "moment_kNm"),
        (DESIGN | {"modular_ratio": 7, "compression_depth_mm": 50}, "needs concrete_strength_MPa"),
        (BY_HAND | {"rows": [{"area_mm2": 1, "depth_mm": 1}] * 4, "moment_kNm": 1}, "rows"),
        (BY_HAND | {"rows": [{"area_mm2": 1, "depth_mm": 1}], "concrete_strength_MPa": 1}, "yield_MPa"),
    ],
)
def test_unusable_cases_name_the_key(keys, words):
    with pytest.raises(InputError, match=words):
        modular(**keys)
