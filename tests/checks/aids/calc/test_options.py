"""The options of each kind, against hand calculations."""

import pytest

from pieli.checks.aids.calc import run_case

BAR = {"concrete": "C25/30", "bar_mm": 16}
BASIC = 16 / 4 * 434.78 / 2.6932
BEAM = {"concrete": "C30/37", "width_mm": 200, "effective_depth_mm": 360}
COLUMN = {"concrete": "C30/37", "width_mm": 300, "depth_mm": 300, "bar_mm": 20, "cover_mm": 30}
COLUMN |= {"effective_length_mm": 3000}


def case(kind, **keys):
    return run_case({"kind": kind, **keys})


def failed(result):
    return {check.id for check in result.checks if not check.holds}


def near(expected):
    return pytest.approx(expected, rel=0.002)


def test_bars_that_cannot_carry_their_force_fail():
    assert failed(case("anchorage", **BAR, force_kN=88)) == {"steel_stress"}
    assert not failed(case("anchorage", **BAR, force_kN=87))


def test_a_straight_bar_needs_its_design_length():
    assert failed(case("anchorage", **BAR, available_length_mm=BASIC - 1)) == {"anchorage"}
    assert not failed(case("anchorage", **BAR, available_length_mm=BASIC + 1))


def test_less_than_the_least_length_anchors_nothing():
    assert case("anchorage", **BAR, available_length_mm=150).values["anchored_force_kN"] == 0


def test_a_hook_in_thick_cover_needs_its_equivalent_length():
    result = case("anchorage", **BAR, end="hook", cover_mm=49, available_length_mm=0.7 * BASIC + 1)
    assert result.values["equivalent_length_mm"] == near(0.7 * BASIC * (1 - 0.15 / 16))
    assert not failed(result)


def test_a_short_tail_gets_no_credit_for_its_bend():
    bent = {
        "end": "bend",
        "cover_mm": 50,
        "clear_spacing_mm": 100,
        "force_kN": 50,
        "available_length_mm": 200,
    }
    assert not failed(case("anchorage", **BAR, **bent))
    assert failed(case("anchorage", **BAR, **bent, tail_mm=10)) == {"anchorage"}


def test_a_loop_needs_a_mandrel_that_does_not_crush_the_concrete():
    # 87.4 kN·(1/58 + 1/32)/14.17 MPa.
    result = case("anchorage", **BAR, end="loop", cover_mm=50, mandrel_mm=200)
    assert result.values["minimum_mandrel_mm"] == near(299.2)
    assert failed(result) == {"mandrel"}


@pytest.mark.parametrize(("layout", "times"), [("single", 1), ("in_line", 1.4), ("opposite", 2)])
def test_welded_cross_bars_relieve_the_bond(layout, times):
    # x = 4, y = 0.08315, σ_td = 1.197/y = 14.40, l_td = 1.16·20·√(434.8/14.40) = 127.5, F = 127.5·20·14.40.
    welded = {"welded_bar_mm": 20, "welded_length_mm": 200, "welded_bars": layout}
    found = case("anchorage", **BAR, cover_mm=30, **welded).values
    assert found["cross_bar_resistance_kN"] == near(36.71 * times)
    assert found["basic_length_mm"] == pytest.approx(BASIC * (1 - 36.71 * times / 87.42), rel=0.005)


def test_an_anchor_plate_bears_on_its_net_area():
    # (50² − 201)·14.17·2 = 65.1 kN, less than the bar's 87.4 kN.
    result = case("anchorage", **BAR, plate_mm=[50, 50], spread_area_mm=[100, 100])
    assert result.values["plate_resistance_kN"] == near(65.14)
    assert result.values["splitting_force_kN"] == near(87.42 / 8)
    assert failed(result) == {"bearing"}


def test_links_are_anchored_by_a_tail_or_by_welded_bars():
    link = {"concrete": "C25/30", "bar_mm": 8}
    assert failed(case("anchorage", **link, link_hook_deg=90, tail_mm=70)) == {"link_tail"}
    assert not failed(case("anchorage", **link, link_hook_deg=135, tail_mm=50))
    assert failed(case("anchorage", **link, link_cross_bars=1, welded_bar_mm=10)) == {"link_cross_bar"}
    assert not failed(case("anchorage", **link, link_cross_bars=2, welded_bar_mm=6))


def test_a_lap_of_large_bars_needs_cross_bars():
    lap = {"concrete": "C25/30", "bar_mm": 20, "available_length_mm": 1300}
    assert failed(case("lap", **lap)) == {"lap_transverse_steel"}
    assert not failed(case("lap", **lap, transverse_steel_mm2=315))


def test_splitting_steel_is_checked_where_it_is_given():
    load = {"concrete": "C30/37", "force_kN": 600, "loaded_area_mm": [150, 150], "spread_area_mm": [300, 300]}
    assert failed(case("local_compression", **load, splitting_steel_mm2=170)) == {"splitting"}


def test_a_moment_past_balanced_failure_fails_and_has_no_steel():
    # μ_bd·f_cd·b·d² = 0.372·17·200·360² = 164 kNm.
    assert not failed(case("bending", **BEAM, moment_kNm=163))
    result = case("bending", **BEAM, moment_kNm=165)
    assert failed(result) == {"compression_zone"}
    assert "required_steel_mm2" not in result.values


def test_given_bars_are_checked_in_bending():
    # 402·434.8·(360 − 25.7).
    result = case("bending", **BEAM, moment_kNm=-60, bars=2, bar_mm=16)
    assert result.values["moment_resistance_kNm"] == near(58.45)
    assert failed(result) == {"bending"}


def test_too_few_links_fail_even_where_the_concrete_carries():
    result = case("shear", **BEAM, shear_kN=10, link_mm=5, link_spacing_mm=300)
    assert failed(result) == {"minimum_links", "link_spacing"}


def test_no_links_help_where_the_struts_crush():
    # 200·324·0.528·17/2 = 290.8 kN.
    result = case("shear", **BEAM, shear_kN=292, link_mm=12, link_spacing_mm=50)
    assert failed(result) == {"shear"}
    assert "required_links_mm2_m" not in result.values


def test_a_crack_is_excused_only_where_the_total_moment_is_known_not_to_open_it():
    slab = {"concrete": "C30/37", "width_mm": 1000, "height_mm": 600, "bar_mm": 12, "spacing_mm": 150}
    slab |= {"cover_mm": 50, "moment_kNm": 150, "exposure": "XC2"}
    # M_cr = 2.896·1000·600²/6 = 173.8 kNm.
    assert failed(case("cracking", **slab)) == {"crack_width"}
    assert failed(case("cracking", **slab, total_moment_kNm=175)) == {"crack_width"}
    assert not failed(case("cracking", **slab, total_moment_kNm=173))


def test_a_force_above_the_squash_load_is_a_failed_check():
    # 300²·17 + 1257·400 = 2033 kN.
    result = case("column", **COLUMN, axial_kN=2100)
    assert result.values["axial_resistance_kN"] == near(2032.7)
    assert result.values["moment_resistance_kNm"] == 0
    assert {"compression", "bending"} <= failed(result)


def test_a_pull_above_the_yield_of_the_bars_is_a_failed_check():
    assert "tension" in failed(case("column", **COLUMN, axial_kN=-550))
    assert not failed(case("column", **COLUMN, axial_kN=-540))


def test_the_required_steel_of_a_column_in_tension():
    assert case("column", **COLUMN, axial_kN=-400).values["required_steel_mm2"] == near(400e3 / 434.78)


def test_a_pair_of_moments_checks_both_axes():
    single, both = (case("column", **COLUMN, axial_kN=600, moment_kNm=moment) for moment in (60, [60, 60]))
    assert not failed(single)
    assert any("Only bending along the depth" in note for note in single.notes)
    assert failed(both) == {"biaxial_bending"}


def test_a_round_cantilever():
    column = {"concrete": "C30/37", "diameter_mm": 400, "bars": 8, "bar_mm": 20, "cover_mm": 30}
    found = case("column", **column, height_mm=3000, ends="cantilever", axial_kN=500).values
    assert (found["effective_length_mm"], found["slenderness"]) == near((6600, 66))


def test_a_plain_wall_fails_outside_its_section_and_in_tension():
    wall = {"concrete": "C25/30", "thickness_mm": 180, "length_mm": 1000, "height_mm": 2800}
    assert failed(case("plain_wall", **wall, axial_kN=10, eccentricity_mm=95)) == {"compression"}
    assert failed(case("plain_wall", **wall, axial_kN=-10)) == {"tension"}
    assert "slenderness" in failed(case("plain_wall", **wall, axial_kN=10, supported_edges=1))


@pytest.mark.parametrize(
    ("member", "per_face"),
    [("wall", 200), ("deep_beam", 200), ("column", 200), ("beam", 0.26 * 2.565 / 500 * 165_000)],
)
def test_minimum_steel(member, per_face):
    size = {"width_mm": 1000, "thickness_mm": 200, "effective_depth_mm": 165}
    found = case("minimum_steel", concrete="C25/30", member=member, **size).values
    assert found["steel_per_face_mm2"] == near(per_face)


def test_snow_guards_keep_the_snow_on_a_steep_roof():
    assert case("snow", ground_snow_kPa=2.5, pitch_deg=60).values["snow_kPa"] == 0
    assert case("snow", ground_snow_kPa=2.5, pitch_deg=60, snow_guards=True).values["snow_kPa"] == near(2)


def test_wind_on_the_zones_of_a_wall_takes_the_worse_internal_pressure():
    found = case("wind", terrain="III", height_mm=20_000, size_mm=[20_000, 30_000], area_m2=10).values
    assert [found[f"net_{zone}_kPa"] / 0.60144 for zone in "ABCDE"] == near([-1.4, -1.0, -0.7, 1.1, -0.7])
    assert found["force_D_kN"] == near(10 * 1.1 * 0.60144)


def test_heavy_snow_has_its_own_frequent_value():
    actions = [{"type": "snow", "axial_kN": 100}]
    assert case("combination", actions=actions).values["frequent_kN"] == near(40)
    assert case("combination", actions=actions, ground_snow_kPa=2.75).values["frequent_kN"] == near(50)


def test_another_code_maps_the_materials_and_says_so():
    result = run_case({"kind": "anchorage", "code": "B4", "concrete": "K30-2", "bar_mm": 16}, "EC2-FI")
    assert result.code == "EC2-FI"
    assert result.values["basic_length_mm"] == near(BASIC)
    assert any("K30-2 is taken as C25/30" in note for note in result.notes)


def test_unconfirmed_values_are_reported_where_they_are_used():
    wall = {"concrete": "C25/30", "thickness_mm": 180, "length_mm": 1000, "height_mm": 2800, "axial_kN": 10}
    assert any("α_cc,pl" in note and "unconfirmed" in note for note in case("plain_wall", **wall).notes)
    assert not any("unconfirmed" in note for note in case("plain_wall", **wall, code="EC2").notes)
