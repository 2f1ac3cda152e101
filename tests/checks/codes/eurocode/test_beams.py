import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from pieli.checks.codes import BeamSection, Links, ShearOptions, Working
from pieli.checks.codes.eurocode.beams import required_links
from tests.support.eurocode import B500, C25, C30, FI

LINTEL = BeamSection(C30, B500, 200, 400, 360, 402, 16, 32, 120)
LINKS = Links(8, 2, 200)


def near(expected):
    return pytest.approx(expected, rel=0.002)


def test_the_span_reaches_half_a_depth_or_half_a_support_past_each_face():
    assert FI.concrete.effective_span(2000, 400, (1000, 250)) == 2325
    assert FI.concrete.effective_span(800, 400, (1000, 0)) == 1000


@pytest.mark.parametrize(
    ("grade", "beta", "mu"), [("B500B", 0.493, 0.372), ("B600KX", 0.458, 0.353), ("B700K", 0.428, 0.336)]
)
def test_balanced_failure_of_hopiavuori_table_12(grade, beta, mu):
    work = Working()
    FI.concrete.required_steel(replace(LINTEL, steel=FI.concrete.steel(grade)), 1e6, work)
    assert (work.steps["β_bd"].value, work.steps["μ_bd"].value) == pytest.approx((beta, mu), abs=0.0006)


def test_steel_that_would_not_yield_adds_nothing():
    assert FI.concrete.bending_resistance(replace(LINTEL, area=4000)) == near(0.3717 * 17 * 200 * 360**2)


@given(st.floats(1e6, 120e6), st.sampled_from(("C25/30", "C50/60", "C80/95")))
def test_the_required_steel_resists_its_moment(moment, strength):
    section = replace(LINTEL, concrete=FI.concrete.strength_class(strength))
    assert FI.concrete.bending_resistance(
        replace(section, area=FI.concrete.required_steel(section, moment))
    ) == near(moment)


def test_without_tension_bars_the_concrete_has_its_least_resistance():
    assert FI.concrete.shear_resistance(LINTEL.bare()).total == near(0.035 * 1.7454**1.5 * 30**0.5 * 72_000)


def test_axial_force_shifts_the_concretes_share_up_to_a_fifth_of_its_strength():
    def gain(axial):
        return FI.concrete.shear_resistance(LINTEL, None, ShearOptions(axial)).concrete - 38_584

    assert [gain(80e3), gain(-80e3), gain(800e3), gain(-800e3)] == near([10_800, -10_800, 36_720, -38_584])


def test_light_links_take_the_flattest_struts_and_heavy_ones_meet_the_struts():
    assert FI.concrete.shear_resistance(LINTEL, LINKS).total == near(0.50265 * 324 * 434.78 * 2.5)
    heavy = FI.concrete.shear_resistance(LINTEL, Links(10, 2, 100))
    assert heavy.links == near(heavy.strut)
    assert FI.concrete.shear_resistance(LINTEL, Links(16, 2, 50)).total == near(200 * 324 * 0.528 * 17 / 2)


def test_a_load_near_the_support_is_partly_carried_straight_to_it():
    def resistance(distance):
        return FI.concrete.shear_resistance(LINTEL, None, ShearOptions(load_distance=distance)).total

    assert [resistance(distance) for distance in (720, 360, 50)] == near([38_584, 2 * 38_584, 4 * 38_584])


@given(st.floats(40e3, 290e3))
def test_the_required_links_resist_their_shear(shear):
    spacing = 2 * math.pi * 16 / required_links(FI.concrete, LINTEL, shear)
    assert FI.concrete.shear_resistance(LINTEL, Links(8, 2, spacing)).total == near(shear)


def test_the_tension_at_a_support_follows_the_struts_that_the_links_need():
    # The links carry 70.8 kN at cot θ = 1.
    assert FI.concrete.support_tension(LINTEL, LINKS, 50e3) == near(25e3)
    assert FI.concrete.support_tension(LINTEL, LINKS, 141.62e3) == near(141.62e3)
    assert FI.concrete.support_tension(LINTEL, None, 30e3) == near(30e3 / 0.9)


@given(st.floats(100, 1500), st.floats(50, 270))
def test_weaker_concrete_never_resists_more(area, spacing):
    strong, links = replace(LINTEL, area=area), Links(8, 2, spacing)
    weak = replace(strong, concrete=C25)
    assert FI.concrete.bending_resistance(weak) <= FI.concrete.bending_resistance(strong)
    assert FI.concrete.shear_resistance(weak, links).total <= FI.concrete.shear_resistance(
        strong, links
    ).total * (1 + 1e-12)
