import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from pieli.checks.codes import BeamSection
from pieli.checks.codes.elastic import cracked_section
from pieli.checks.codes.eurocode.service import crack_limit, table_limits
from tests.support.eurocode import B500, C30, C40, EC2, FI

SLAB = BeamSection(C40, B500, 1000, 1250, 1172.5, 4090.6, 25, 65, 120)
"""Juntunen (2012), 7.3."""


def near(expected):
    return pytest.approx(expected, rel=0.003)


def test_the_cracked_section_of_juntunen():
    assert cracked_section(SLAB, 5.679, 810.807e6) == near((211.6, 179.87))


@given(st.floats(300e6, 900e6), st.floats(-400e3, 400e3))
def test_a_cracked_section_is_in_equilibrium_with_plane_strain(moment, axial):
    x, sigma_s = cracked_section(SLAB, 6.0, moment, axial)
    push, pull = sigma_s / 6 * x / (1172.5 - x) * 1000 * x / 2, sigma_s * SLAB.area
    assert push - pull == pytest.approx(axial, abs=10)
    assert push * (625 - x / 3) + pull * 547.5 == near(moment)


def test_a_centric_pull_is_all_on_the_bars():
    assert FI.concrete.cracking(SLAB, 0.0, -400e3).steel_stress == near(400e3 / 4090.6)


def test_bars_far_apart_crack_at_the_depth_of_the_tension_zone():
    assert FI.concrete.cracking(replace(SLAB, spacing=390), 810e6).spacing == near(1.3 * (1250 - 211.6))


def test_limits():
    classes = ("XC1", "XC4", "XD1", "XD2", "XS3")
    assert [crack_limit(FI.concrete, exposure) for exposure in classes] == [0.4, 0.3, 0.3, 0.2, 0.2]
    assert [crack_limit(EC2.concrete, exposure) for exposure in classes] == [0.4, 0.3, 0.3, 0.3, 0.3]


def test_a_wide_crack_fails_unless_the_section_never_cracks():
    def verdict(total):
        (check,) = FI.concrete.crack_checks(SLAB, "XD3", 810e6, total)
        return check.id, check.holds

    assert [verdict(900e6), verdict(920e6)] == [("cracking", True), ("crack_width", False)]


def test_the_tables_are_interpolated_and_end():
    assert table_limits(FI.concrete, SLAB, "XC2", 810.807e6) == near((55.52 * 3.509 / 3.5, 275.2))
    assert table_limits(FI.concrete, SLAB, "XD3", 1900e6) == (0, 0)
    assert FI.concrete.crack_table_check(SLAB, "XC2", 810e6).holds
    assert not FI.concrete.crack_table_check(SLAB, "XD3", 1900e6).holds


@pytest.mark.parametrize(
    ("ratio", "cantilever", "limit"), [(0.005, False, 20.5), (0.015, False, 14), (0.005, True, 8.2)]
)
def test_table_7_4n(ratio, cantilever, limit):
    section = BeamSection(EC2.concrete.strength_class("C30/37"), B500, 300, 550, 500, ratio * 150_000)
    found = EC2.concrete.span_depth_limit(section, 5000, EC2.concrete.bending_resistance(section), cantilever)
    assert found == near(limit)


def test_spare_steel_and_a_long_span_scale_the_ratio():
    section = BeamSection(C30, B500, 300, 550, 500, 1500)
    moment = FI.concrete.bending_resistance(section)
    basic = FI.concrete.span_depth_limit(section, 5000, moment)
    assert basic == near(0.8 * (11 + 1.5 * 30 / 10))
    assert FI.concrete.span_depth_limit(replace(section, area=1800), 5000, moment) == near(1.2 * basic)
    assert FI.concrete.span_depth_limit(replace(section, area=4500), 10_000, moment) == near(
        1.5 * 0.7 * basic
    )
