"""B4's members, by hand. In K30-2, f_cd = 14, f_ctk = 1.931 and f_ctd = 1.287; f_yd = 416.7."""

import math

import numpy as np
import pytest

from pieli.checks.codes import PunchedSlab, design_code
from pieli.model.settings import Settings
from tests.support.national import B4, b4, failed, values

BEAM = {"width_mm": 200, "effective_depth_mm": 370, "height_mm": 400}
LINKS = {"link_mm": 8, "link_spacing_mm": 250}


def test_bending():
    # μ = 70e6/(200·370²·14) = 0.1826 and β = 0.2033. 603 mm² gives ω = 0.2426.
    result = b4("bending", **BEAM, moment_kNm=70, bar_mm=16, bars=3)
    expected = 0.2033 * 200 * 370 * 14 / 416.67, 0.2426 * (1 - 0.1213) * 383.3, 0.5 * 1.931 / 500 * 80_000
    keys = "required_steel_mm2", "moment_resistance_kNm", "minimum_steel_mm2"
    assert values(result, *keys) == pytest.approx(expected, rel=1e-3)


def test_over_reinforcement_stops_at_the_published_balanced_moment():
    result = b4("bending", **BEAM, moment_kNm=150, tension_steel_mm2=5000)
    assert result.values["moment_resistance_kNm"] == pytest.approx(0.358 * 383.3, rel=2e-3)
    assert "required_steel_mm2" not in result.values
    assert "bending" in failed(result)


def test_shear_without_links():
    # k = 1.6 − 0.37 and ρ = 0.01
    result = b4("shear", **BEAM, shear_kN=40, tension_steel_mm2=740)
    assert values(result, "resistance_kN", "support_tension_kN") == pytest.approx(
        (0.3 * 1.23 * 1.5 * 1.2873 * 74, 60), rel=1e-3
    )


def test_the_struts_limit_heavy_links():
    result = b4("shear", **BEAM, shear_kN=300, link_mm=12, link_spacing_mm=50)
    assert result.values["resistance_kN"] == pytest.approx(0.25 * 74 * 14)
    assert "shear" in failed(result)


def test_tension_that_cracks_the_section_leaves_only_the_links():
    result = b4("shear", **BEAM, **LINKS, shear_kN=40, axial_kN=-200)
    assert result.values["resistance_kN"] == pytest.approx(0.9 * 0.4021 * 416.67 * 0.37, rel=1e-3)


@pytest.mark.parametrize(("shear", "k_a"), [(40, 0.5), (80, 0.5 * 80 / 55.79), (130, 1.0)])
def test_the_tension_from_shear_by_equation_34(shear, k_a):
    assert b4("shear", **BEAM, **LINKS, shear_kN=shear).values["support_tension_kN"] == pytest.approx(
        k_a * shear, rel=1e-3
    )


@pytest.mark.parametrize(("greatest", "force"), [(100, 100 + 20), (36.63, 110)])
def test_the_force_in_the_bars_by_equations_32_and_35(greatest, force):
    result = b4("shear", **BEAM, **LINKS, shear_kN=40, moment_kNm=33.3, greatest_moment_kNm=greatest)
    assert result.values["tension_force_kN"] == pytest.approx(force)


def test_a_slender_column():
    # λ = 4000·√12/300 = 46.19, e_2 = (λ/145)²·300 = 30.44 and e_a = 300/20 + 4000/500 = 23.
    keys = {"width_mm": 300, "depth_mm": 300, "bar_mm": 16, "cover_mm": 25, "axial_kN": 500, "moment_kNm": 10}
    result = b4("column", **keys, effective_length_mm=4000)
    assert values(result, "second_order_moment_kNm", "design_moment_kNm") == pytest.approx(
        (15.22, 36.72), rel=1e-3
    )
    assert result.values["axial_resistance_kN"] == pytest.approx(90 * 14 + 0.8042 * 400, rel=1e-3)
    assert b4("column", **keys, effective_length_mm=2000).values["second_order_moment_kNm"] == 0


def test_a_plain_wall():
    # e = 20 + 180/20 + 2800/500 = 34.6 and f_cd = 21/2.3.
    result = b4(
        "plain_wall",
        steel=None,
        thickness_mm=180,
        length_mm=1000,
        height_mm=2800,
        eccentricity_mm=20,
        axial_kN=1,
    )
    expected = 180 * 21 / 2.3 * (1 - 69.2 / 180) / (1 + 0.001 * (2800 / 180) ** 2)
    assert result.values["resistance_kN"] == pytest.approx(expected, rel=1e-3)


def test_crack_width_with_the_concrete_round_the_bars_kept_within_the_beam():
    # As the appendix of Lehtonen (2008): z = 338 and σ_s = 131.8. On the full transformed section
    # M_r = 27.0 kNm and σ_sr = 50.9; A_ce is 200·180, not 300·180.
    keys = {"width_mm": 200, "height_mm": 400, "bar_mm": 20, "bars": 5, "cover_mm": 20, "moment_kNm": 70}
    result = b4("cracking", "K35-2", **keys)
    strain = 131.8 / 2e5 * (1 - (50.9 / 131.8) ** 2 / (25 * 0.085))
    width = strain * (3.5 * 20 + 0.085 * 20 * 36_000 / 1571)
    assert values(result, "steel_stress_MPa", "crack_width_mm") == pytest.approx((131.8, width), rel=3e-3)


def test_crack_limits_follow_the_exposure():
    keys = {"width_mm": 200, "height_mm": 400, "bar_mm": 16, "bars": 2, "cover_mm": 35, "moment_kNm": 35}
    assert not failed(b4("cracking", **keys))
    assert "crack_width" in failed(b4("cracking", **keys, exposure="XC3"))


def test_punching_of_juntunens_pad():
    # Eq. 151 to 166, with the Eurocode's concrete as there.
    eurocode = design_code(Settings())
    slab = PunchedSlab(
        eurocode.concrete.strength_class("C40/50"),
        eurocode.concrete.steel(),
        (4400, 4400),
        (580, 580),
        1260,
        (0.002, 0.002),
    )
    forces = np.array([11_073e3]), np.array([[4500e6], [2250e6]]), np.array([0.773])
    (check,) = B4.concrete.punching(slab, *forces, ("",))
    assert (check.demand, check.capacity) == pytest.approx((4076.6, 5004.9), rel=0.012)


def test_punching_counts_steel_up_to_0_8_percent():
    def capacity(ratio):
        slab = PunchedSlab(
            B4.concrete.strength_class("K30"),
            B4.concrete.steel(),
            (3000, 3000),
            (400, 400),
            400,
            (ratio, ratio),
        )
        return B4.concrete.punching(slab, np.array([1e6]), np.zeros((2, 1)), np.zeros(1), ("",))[0].capacity

    assert capacity(0.05) == pytest.approx(1.2 * 0.4 * 1.4 * 3200 * 400 * 1.2873 / 1e3, rel=1e-3)


def test_span_over_depth_is_where_the_cracked_beam_sags_a_250th():
    # n = 200000/(27386/4) = 29.2 and ρ = 0.01: x = 0.526·d. The moment is 60/1.2 in service.
    result = b4("bending", **BEAM, moment_kNm=60, tension_steel_mm2=740, span_mm=4000)
    span = result.values["span_depth_limit"] * 370
    x = 370 * (math.sqrt(0.2921 * 2.2921) - 0.2921)
    assert 5 / 48 * 50e6 * span**2 / (2e5 * 740 * (370 - x) * (370 - x / 3)) == pytest.approx(
        span / 250, rel=2e-3
    )
