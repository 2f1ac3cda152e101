"""A basement wall that spans H = 2.8 m and is buried to its top. With φ = 30°, K_0 = 1 − sin φ = 0.5."""

import pytest

from tests.support.structures import box, of_action, structure, taken_down

SOIL = {
    "ground_level_mm": 2800,
    "friction_angle_deg": 30,
    "unit_weight_kN_m3": 18,
    "submerged_unit_weight_kN_m3": 11,
}


def forces(action_type, **soil):
    """The greatest shear in kN/m and moment in kNm/m."""
    path = taken_down(structure(*box(8000, 6000)), soil=SOIL | soil, loads={"imposed_kPa": 0})
    (panel,) = path.walls["front"].parts
    shear, moment = (
        (abs(of_action(path, force, action_type)) / panel.upright.widths).max()
        for force in (panel.upright.shear, panel.upright.span_moment)
    )
    return shear, moment / 1e3


def test_dry_soil_presses_at_rest():
    """p = 0.5·18·2.8 = 25.2 kPa at the foot: V = p·H/3 = 23.52 and M = p·H²/(9·√3) = 12.67."""
    assert forces("earth") == pytest.approx((23.52, 12.67), rel=0.005)


def test_groundwater_presses_with_its_whole_head():
    """p = (0.5·11 + 10)·2.8 = 43.4 kPa at the foot: V = p·H/3 = 40.51 and M = p·H²/(9·√3) = 21.83."""
    assert forces("earth", groundwater_depth_mm=0) == pytest.approx((40.51, 21.83), rel=0.005)


def test_groundwater_presses_only_below_its_level():
    """The lower 1.4 m gains (15.5 − 9)·1.4²/2 = 6.37 kN/m, 5/6 of it at the foot: V = 23.52 + 5.31."""
    assert forces("earth", groundwater_depth_mm=1400)[0] == pytest.approx(28.83, rel=0.005)


def test_a_surcharge_presses_evenly():
    """p = 0.5·10 = 5 kPa: V = p·H/2 = 7.0 and M = p·H²/8 = 4.9."""
    assert forces("imposed", surcharge_kPa=10) == pytest.approx((7.0, 4.9), rel=0.005)
