"""SP52's tables and the rules that its examples leave out, by hand. B30 has R_b = 17 and R_bt = 1.15."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pieli.checks.codes import AnchoredBar, BeamSection, Links, PunchedSlab, ShearOptions
from pieli.model.errors import InputError
from tests.support.national import SP52, failed, sp52, values

BASIC = 355 * 16 / (4 * 2.5 * 1.15)
CONCRETE, STEEL = SP52.concrete.strength_class("B30"), SP52.concrete.steel("A400")
BEAM = {"width_mm": 200, "effective_depth_mm": 400}
R_BT_B_H0 = 1.15 * 200 * 400 / 1e3


@pytest.mark.parametrize("number", range(10, 65, 5))
def test_design_strengths_are_the_characteristic_ones_over_the_factors_of_table_6(number):
    concrete = SP52.concrete.strength_class(f"B{number}")
    assert concrete.design_strength == pytest.approx(concrete.strength / 1.3, abs=0.41)
    assert concrete.design_tensile_strength == pytest.approx(concrete.tensile_strength / 1.5, abs=0.04)


@pytest.mark.parametrize(
    ("concrete", "humidity", "modulus"),
    [("B10", 80, 5.0), ("B30", 60, 9.8), ("B60", 30, 13.1), ("B45", 75, 13.2)],
)
def test_long_term_moduli_of_table_14(concrete, humidity, modulus):
    result = sp52("material", concrete, long_term=True, humidity_percent=humidity)
    assert math.floor(result.values["modulus_MPa"] / 100 + 1e-9) / 10 == modulus


def test_working_conditions_of_table_8():
    result = sp52("material", long_term=True, humidity_percent=50, cast_upright=True, frost_factor=0.8)
    keys = "design_strength_MPa", "plain_design_strength_MPa", "design_tensile_strength_MPa"
    assert values(result, *keys) == pytest.approx((17 * 0.9 * 0.9 * 0.8, 17 * 0.9**3 * 0.8, 1.15 * 0.9 * 0.8))


def test_working_conditions_reach_every_kind():
    assert sp52("anchorage", bar_mm=16, long_term=True).values["basic_length_mm"] == pytest.approx(
        BASIC / 0.9
    )
    assert sp52("anchorage", bar_mm=16, tensile_class="Bt2,0").values["bond_strength_MPa"] == pytest.approx(
        2.5 * 1.55
    )


@pytest.mark.parametrize(
    ("diagram", "strain", "stress"),
    [
        ("two_lines", 0.00075, 8.5),
        ("two_lines", 0.003, 17),
        ("two_lines", 0.0036, 0),
        ("two_lines", -0.00004, -0.575),
        ("three_lines", 0.0002, 6.5),
        ("three_lines", (0.6 * 17 / 32_500 + 0.002) / 2, 0.8 * 17),
    ],
)
def test_concrete_diagrams(diagram, strain, stress):
    assert sp52("material", diagram=diagram, strain=strain).values["concrete_stress_MPa"] == pytest.approx(
        stress
    )


@pytest.mark.parametrize(("strain", "stress"), [(0.001, 200), (0.003, 400), (-0.003, -435), (-0.03, 0)])
def test_steel_diagram(strain, stress):
    assert sp52("material", steel="A500", strain=strain).values["steel_stress_MPa"] == pytest.approx(stress)


def test_old_and_cyrillic_names():
    assert SP52.concrete.steel("А-III").name == "A400"
    assert SP52.concrete.strength_class("в25").name == "B25"


@pytest.mark.parametrize(
    ("keys", "key", "value"),
    [
        ({"environment": "outdoors"}, "cover_mm", 30),
        ({"environment": "humid", "precast": True}, "cover_mm", 20),
        ({"bar_mm": 25}, "cover_mm", 25),
        ({"environment": "ground"}, "distribution_cover_mm", 35),
        ({}, "clear_spacing_mm", 25),
        ({"position": "top"}, "clear_spacing_mm", 30),
        ({"position": "vertical"}, "clear_spacing_mm", 50),
        ({"rows": 3}, "clear_spacing_mm", 50),
        ({"bundle": 4}, "clear_spacing_mm", 32),
        ({}, "maximum_spacing_mm", 400),
        ({"height_mm": 150, "effective_depth_mm": 120}, "maximum_spacing_mm", 200),
        ({}, "maximum_link_spacing_mm", 180),
        ({"links_carry_shear": False}, "maximum_link_spacing_mm", 270),
        ({"member": "slab"}, "punching_link_spacing_mm", 120),
        ({"member": "column"}, "maximum_link_spacing_mm", 240),
        ({"member": "column", "compression_steel_percent": 2}, "maximum_link_spacing_mm", 160),
        ({"member": "column", "bar_mm": 32}, "minimum_link_mm", 8),
        ({}, "mandrel_mm", 80),
        ({"bar_mm": 20}, "mandrel_mm", 160),
        ({"steel": "A240"}, "mandrel_mm", 40),
    ],
)
def test_detailing_tables_1_to_4(keys, key, value):
    beam = {"member": "beam", "height_mm": 400, "effective_depth_mm": 360, "bar_mm": 16}
    assert sp52("detailing", **beam | keys).values[key] == value


@pytest.mark.parametrize(
    ("member", "length", "percent"),
    [("beam", 9000, 0.1), ("wall", 900, 0.1), ("wall", 9000, 0.25), ("plain", 1, 0.025)],
)
def test_minimum_steel(member, length, percent):
    result = sp52(
        "minimum_steel", **BEAM, thickness_mm=360 + 41, member=member, effective_length_mm=length * 1.2
    )
    assert result.values["steel_per_face_mm2"] == pytest.approx(percent * 800)


def test_a_models_wall_never_gets_less_than_the_single_calculation():
    keys = {"width_mm": 1000, "thickness_mm": 200, "effective_depth_mm": 176, "effective_length_mm": 3000}
    single = sp52("minimum_steel", member="wall", **keys).values["steel_per_face_mm2"]
    assert (
        single
        <= 1000 * SP52.concrete.wall_rules(CONCRETE, STEEL, 200, 3000).min_vertical.value
        <= 1.05 * single
    )


@pytest.mark.parametrize(
    ("keys", "length"),
    [
        ({"stress": "compression"}, 0.75 * BASIC),
        ({"force_kN": 0.355 * 201.06 * 0.6}, 0.6 * BASIC),
        ({"force_kN": 1}, 15 * 16),
        ({"force_kN": 1, "bar_mm": 10}, 200),
        ({"end": "hook", "reduction": 0.3}, 0.7 * BASIC),
        ({"steel": "A240", "end": "hook"}, 215 * 16 / (4 * 1.5 * 1.15)),
        ({"steel": "B500", "bar_mm": 10}, 415 * 10 / (4 * 2.0 * 1.15)),
    ],
)
def test_anchorage(keys, length):
    assert sp52("anchorage", **{"bar_mm": 16} | keys).values["design_length_mm"] == pytest.approx(
        length, rel=1e-4
    )


def test_a_bent_bar_has_its_whole_length_along_the_centre_line():
    room = SP52.concrete.anchorage(AnchoredBar(CONCRETE, STEEL, 16, end="bend")).projected
    assert room - 40 - 16 + math.pi / 2 * 48 + 5 * 16 == pytest.approx(BASIC)


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"lapped_percent": 75}, 1.6),
        ({}, 2.0),
        ({"stress": "compression"}, 0.9),
        ({"steel": "A240", "end": "hook", "lapped_percent": 50}, 1.2 + 0.8 / 3),
    ],
)
def test_lap_factors(keys, factor):
    assert sp52("lap", bar_mm=16, **keys).values["lap_factor"] == pytest.approx(factor)


def test_a_lap_needs_cross_bars_for_half_of_its_force():
    result = sp52("lap", bar_mm=16, available_length_mm=1000, clear_spacing_mm=30)
    assert result.values["transverse_steel_mm2"] == pytest.approx(355 * 201.06 / 2 / 285, rel=1e-4)
    assert failed(result) == {"lap_transverse_steel", "lap_spacing"}


@pytest.mark.parametrize(
    ("kind", "keys", "words"),
    [
        ("anchorage", {"bar_mm": 45}, "up to 40 mm"),
        ("anchorage", {"bar_mm": 16, "steel": "A240"}, "smooth bar"),
        ("anchorage", {"bar_mm": 16, "steel": "A240", "end": "bend"}, "smooth bar"),
        ("anchorage", {"bar_mm": 16, "reduction": 0.2}, "reduction needs"),
        ("anchorage", {"bar_mm": 16, "end": "hook", "reduction": 0.4}, "reduction"),
        ("lap", {"bar_mm": 16, "gap_mm": 65}, "four diameters"),
        ("bending", {**BEAM, "moment_kNm": 1, "concrete": "B10"}, "plain concrete"),
        (
            "inclined_moment",
            {**BEAM, "moment_kNm": 1, "tension_steel_mm2": 1, "crack_projection_mm": 900},
            "two times",
        ),
    ],
)
def test_values_outside_the_rules_are_refused(kind, keys, words):
    with pytest.raises(InputError, match=words):
        sp52(kind, **keys)


def test_short_term_width_by_equation_38():
    # Example 9, with 60 kNm in all: a_3 = 0.3042/1.4, and a_2 has σ_s = 307.1 and ψ_s = 0.8742.
    keys = {"width_mm": 200, "height_mm": 400, "bar_mm": 20, "bars": 2, "cover_mm": 30}
    result = sp52("cracking", "B25", **keys, moment_kNm=50, total_moment_kNm=60)
    expected = 0.3042 + 0.5 * 0.8742 * 307.1 / 2e5 * 400 - 0.3042 / 1.4
    assert result.values["short_term_width_mm"] == pytest.approx(expected, rel=1e-3)
    assert [check.capacity for check in result.checks] == [0.3, 0.4]


@pytest.mark.parametrize(
    ("keys", "resistance"),
    [
        ({}, 0.5 * R_BT_B_H0),
        ({"load_distance_mm": 400}, 1.5 * R_BT_B_H0),
        ({"load_distance_mm": 10}, 2.5 * R_BT_B_H0),
        ({"method": "normal", "load_distance_mm": 500}, R_BT_B_H0),
        ({"distributed_load_kN_m": 100}, 2 * math.sqrt(1.5 * R_BT_B_H0 * 0.4 * 100)),
        ({"axial_kN": -52, "height_mm": 52e3 * 2 / 230}, 0.25 * R_BT_B_H0),
    ],
)
def test_shear_without_links(keys, resistance):
    assert sp52("shear", **BEAM, shear_kN=1, **keys).values["resistance_kN"] == pytest.approx(resistance)


def test_weak_links_count_with_equation_63():
    # q_sw = 285·28.27/200 = 40.3, below 0.25·230. At c = 3·h_0 it gives (2 + 1.5)·q_sw·h_0.
    result = sp52("shear", **BEAM, shear_kN=1, link_mm=6, link_legs=1, link_spacing_mm=200)
    assert result.values["resistance_kN"] == pytest.approx(3.5 * 40.29 * 0.4, rel=1e-3)


def test_links_far_apart_are_limited_by_equation_62():
    result = sp52("shear", **BEAM, shear_kN=1, link_mm=12, link_spacing_mm=400)
    assert result.values["resistance_kN"] == pytest.approx(R_BT_B_H0)


@given(st.floats(150, 900), st.floats(6, 14), st.floats(40, 150), st.floats(0, 300))
def test_no_projection_resists_less_than_the_worst(depth, link, spacing, load):
    section, links = BeamSection(CONCRETE, STEEL, 200, depth + 40, depth), Links(link, 2, spacing)
    worst = SP52.concrete.shear_resistance(section, links, ShearOptions(distributed_load=load)).total
    tried = [
        SP52.concrete.shear_resistance(
            section, links, ShearOptions(crack_projection=c, distributed_load=load)
        ).total
        for c in np.linspace(0.6 * depth, 3 * depth, 61).tolist()
    ]
    assert worst <= min(tried) * (1 + 1e-9)
    assert worst == pytest.approx(min(tried), rel=0.01)


def test_bending_stops_at_the_limiting_depth():
    xi = 0.8 / (1 + 355 / 700)
    result = sp52("bending", **BEAM, moment_kNm=100, tension_steel_mm2=6000)
    needed = (1 - math.sqrt(1 - 2 * 100 / 544)) * 17 * 80_000 / 355
    assert values(result, "moment_resistance_kNm", "required_steel_mm2") == pytest.approx(
        (xi * (1 - xi / 2) * 544, needed)
    )


def test_a_slender_column():
    # e_0 = 20 + 10, so δ_e = 0.15 and k_b = 1/6. The bars are 109 mm from the centre.
    keys = {"width_mm": 300, "depth_mm": 300, "bar_mm": 16, "cover_mm": 25, "axial_kN": 500, "moment_kNm": 10}
    n_cr = math.pi**2 * (32_500 * 300**4 / 12 / 6 + 0.7 * 2e5 * 804.2 * 109**2) / 4000**2
    result = sp52("column", **keys, effective_length_mm=4000)
    assert result.values["design_moment_kNm"] == pytest.approx(15 / (1 - 500e3 / n_cr), rel=1e-3)
    assert failed(sp52("column", **keys | {"axial_kN": 900}, effective_length_mm=10_000))


def test_a_plain_walls_resistance_balances_its_own_magnified_eccentricity():
    keys = {"thickness_mm": 180, "length_mm": 1000, "height_mm": 2800, "eccentricity_mm": 20, "axial_kN": 1}
    n = sp52("plain_wall", steel=None, **keys).values["resistance_kN"] * 1e3
    n_cr = math.pi**2 * 0.15 / (2 * (0.3 + 30 / 180)) * 32_500 * 1000 * 180**3 / 12 / 2800**2
    assert n == pytest.approx(0.9 * 17 * 1000 * (180 - 2 * 30 / (1 - n / n_cr)))


def test_punching():
    slab = PunchedSlab(CONCRETE, STEEL, (3000, 3000), (400, 400), 400, (0.005, 0.005))
    (check,) = SP52.concrete.punching(
        slab, np.array([1800e3]), np.array([[80e6], [0]]), np.array([0.2]), ("",)
    )
    # The cone is 1.2 m square. The perimeter's section modulus is 4/3·0.8², and half of the moment counts.
    assert (check.demand, check.capacity) == pytest.approx(
        (1800 - 288 + 40 * 3.2 / (4 / 3 * 0.64), 1.15 * 3.2 * 400)
    )


def test_punching_where_the_pads_edge_cuts_the_perimeter():
    # The column is flush with an edge. Two sides of 600 and one of 800 are left, centred 180 from the last,
    # which is 220 from the column's centre. The cone covers 800·1200.
    slab = PunchedSlab(CONCRETE, STEEL, (3000, 3000), (400, 400), 400, (0.005, 0.005), offset=(1300, 0))
    (check,) = SP52.concrete.punching(slab, np.array([500e3]), np.zeros((2, 1)), np.zeros(1), ("",))
    modulus = (2 * (600**3 / 12 + 600 * 120**2) + 800 * 180**2) / 420
    assert (check.demand, check.capacity) == pytest.approx((500 * (1 + 220 * 2000 / modulus), 1.15 * 800))


def test_punching_across_a_narrow_pad_has_the_modulus_of_its_two_sides():
    slab = PunchedSlab(CONCRETE, STEEL, (700, 3000), (400, 400), 400, (0.005, 0.005))
    (check,) = SP52.concrete.punching(slab, np.array([500e3]), np.array([[20e6], [0]]), np.zeros(1), ("",))
    assert check.demand == pytest.approx(500 + 10 * 1.4 / (2 * 0.7**2 / 6))


@pytest.mark.parametrize(("link", "fails"), [(5, {"link_size"}), (6, set())])
def test_a_beams_links_are_at_least_6_mm(link, fails):
    assert failed(sp52("shear", **BEAM, shear_kN=1, link_mm=link, link_spacing_mm=100)) == fails


def test_local_compression():
    result = sp52("local_compression", force_kN=1, loaded_area_mm=[150, 150], spread_area_mm=[300, 300])
    assert result.values["resistance_kN"] == pytest.approx(1.6 * 0.9 * 17 * 22.5)
