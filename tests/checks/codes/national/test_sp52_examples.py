"""The fourteen examples of Lehtonen (2008), with the corrections that each test shows."""

import pytest

from tests.support.national import failed, sp52, values

SHEAR = {"width_mm": 150, "effective_depth_mm": 364, "link_mm": 8, "link_spacing_mm": 200}


@pytest.mark.parametrize(
    ("member", "b", "h", "h_0", "l_0", "percent", "area"),
    [("wall", 1000, 250, 215, 3500, 0.1675, 361), ("column", 300, 400, 355, 3600, 0.13, 139)],
)
def test_1_and_2_minimum_steel(member, b, h, h_0, l_0, percent, area):
    keys = {"width_mm": b, "thickness_mm": h, "effective_depth_mm": h_0, "effective_length_mm": l_0}
    result = sp52("minimum_steel", member=member, **keys)
    assert values(result, "steel_ratio_percent", "steel_per_face_mm2") == pytest.approx(
        (percent, area), rel=5e-3
    )


def test_3_and_4_anchorage():
    result = sp52("anchorage", "B40", bar_mm=16)
    assert values(result, "bond_strength_MPa", "design_length_mm") == pytest.approx((3.5, 405.714))


def test_5_and_6_lap():
    result = sp52("lap", steel="A500", bar_mm=36, lapped_percent=50)
    assert values(result, "bond_strength_MPa", "lap_length_mm") == pytest.approx((2.5875, 1815.652))


def test_7_cracking_moment_on_the_full_transformed_section():
    # α·A_s = 4662, A_red = 129662, y_t = 242.2, I_red = 2.8158e9 and W = 11.626e6: not the printed 12.6.
    keys = {"width_mm": 250, "height_mm": 500, "bar_mm": 16, "bars": 4, "cover_mm": 25}
    result = sp52("cracking", "B35", **keys, moment_kNm=30, axial_kN=-100)
    assert result.values["cracking_moment_kNm"] == pytest.approx(11.626 * (1.95 - 100e3 / 129_662), rel=1e-3)
    assert result.checks[0].demand > 0


def test_8_centric_tension_does_not_crack():
    keys = {"width_mm": 400, "height_mm": 400, "bar_mm": 20, "bars": 2, "top_bars": 2, "cover_mm": 30}
    result = sp52("cracking", "B40", **keys, moment_kNm=0, axial_kN=-250)
    assert result.values["cracking_force_kN"] == pytest.approx(348, rel=0.01)
    assert [check.demand for check in result.checks] == [0]
    cracked = sp52("cracking", "B40", **keys, moment_kNm=0, axial_kN=-400)
    # σ_s = 400e3/1257, ψ_s = 1 − 0.8·350.7/400, φ_3 = 1.2 and l_s = 400.
    assert cracked.checks[0].demand == pytest.approx(1.4 * 0.5 * 1.2 * 0.2987 * 318.3 / 2e5 * 400, rel=2e-3)


def test_9_crack_width_on_the_solved_section():
    # α_s1 = 16.22 gives x = 147.2, not the guessed 200. M_crc = 9.43, so ψ_s = 0.849.
    keys = {"width_mm": 200, "height_mm": 400, "bar_mm": 20, "bars": 2, "cover_mm": 30, "moment_kNm": 50}
    result = sp52("cracking", "B25", **keys)
    stress = 50e6 / (628.3 * (360 - 147.2 / 3))
    expected = stress, 400, 1.4 * 0.5 * 0.849 * stress / 2e5 * 400
    assert values(result, "steel_stress_MPa", "crack_spacing_mm", "crack_width_mm") == pytest.approx(
        expected, rel=1e-3
    )
    assert failed(result) == {"crack_width"}


def test_10_the_column_does_not_even_crack():
    # 21 kNm, against more than R_bt,ser·b·h²/6 = 37.2 kNm.
    keys = {"width_mm": 400, "height_mm": 600, "bar_mm": 25, "bars": 2, "top_bars": 2, "cover_mm": 30}
    result = sp52("cracking", "B25", "A500", **keys, moment_kNm=21, axial_kN=20, purpose="tightness")
    assert result.values["cracking_moment_kNm"] > 37.2
    assert result.values["crack_spacing_mm"] == 400
    assert result.values["crack_width_mm"] < 0.018
    assert [(check.demand, check.capacity) for check in result.checks] == [(0, 0.2)]


def test_11_strut():
    result = sp52("shear", "B35", width_mm=250, effective_depth_mm=452, shear_kN=300)
    assert result.values["strut_resistance_kN"] == pytest.approx(661.05)


def test_12_inclined_section_at_45_degrees():
    result = sp52("shear", **SHEAR, shear_kN=110, crack_projection_mm=364)
    keys = "concrete_resistance_kN", "link_resistance_kN", "counted_link_spacing_mm"
    assert values(result, *keys) == pytest.approx((94.2, 39.0, 207), rel=5e-3)
    assert result.not_checked


def test_12_fails_on_its_worst_projection():
    # At c = 3·h_0: 31.4 + 0.75·143.3·728 = 109.6 kN, not the printed 133.
    result = sp52("shear", **SHEAR, shear_kN=110)
    assert result.values["resistance_kN"] == pytest.approx(109.6, rel=1e-3)
    assert "shear" in failed(result)


def test_13_normal_section():
    result = sp52("shear", **SHEAR, shear_kN=100, method="normal")
    keys = "concrete_resistance_kN", "link_resistance_kN", "resistance_kN", "counted_link_spacing_mm"
    assert values(result, *keys) == pytest.approx((31.4, 52.0, 83.4, 228), rel=5e-3)
    assert "shear" in failed(result)


def test_14_moment_on_an_inclined_section():
    keys = {"width_mm": 200, "effective_depth_mm": 462, "bar_mm": 16, "bars": 2, "moment_kNm": 50}
    result = sp52("inclined_moment", "B40", **keys, link_mm=8, link_spacing_mm=300, crack_projection_mm=693)
    assert values(result, "bar_moment_kNm", "link_moment_kNm") == pytest.approx((59.3, 22.9), rel=3e-3)
    assert not failed(result)
    # Eq. 21: half of the 405.7 mm of example 3 develops half of the force.
    short = sp52("inclined_moment", "B40", **keys, anchored_length_mm=202.86)
    assert short.values["moment_resistance_kNm"] == pytest.approx(59.36 / 2, rel=1e-3)
    assert failed(short) == {"inclined_moment"}
