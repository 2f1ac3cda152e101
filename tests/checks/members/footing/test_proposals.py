import pytest
from hypothesis import given
from hypothesis import strategies as st

from pieli.checks.members.footing import proposal_assumptions
from tests.support.frame import (
    CODES,
    check_of,
    column_load,
    footing_design,
    proposal_for,
    settings_of,
    wall_load,
)

SAME = {"soil": {"founding_depth_mm": 800}, "concrete": {"strength_class": "C25/30"}}


def built(proposal, load_at, narrower=0, **tables):
    (length, width), pad = proposal.size_mm, proposal.form == "pad"
    size = length - narrower * pad, width - narrower, proposal.thickness_mm
    return footing_design(size, load_at(size[0]), depth=800, form=proposal.form, **SAME, **tables)


@given(st.integers(150, 4000), st.integers(0, 40), st.sampled_from(CODES))
def test_a_proposed_pad_passes_and_a_smaller_one_does_not(force, wind, code):
    def load_at(length):
        return column_load(length / 2, force, force / 4, wind=(wind, wind / 2))

    proposal = proposal_for(load_at(400), **SAME, code=code)
    assert proposal.form == "pad"
    assert built(proposal, load_at, code=code).parts[0].status == "pass"
    assert proposal.size_mm[0] == 600 or built(proposal, load_at, 100, code=code).parts[0].status == "fail"


@given(st.integers(10, 700), st.sampled_from(CODES))
def test_a_proposed_strip_passes_and_a_narrower_one_does_not(force, code):
    load = wall_load(8000, force, force / 5)
    proposal = proposal_for(load, **SAME, code=code)
    assert (proposal.form, proposal.size_mm[0]) == ("strip", 8000)
    assert built(proposal, lambda _: load, code=code).parts[0].status == "pass"
    assert (
        proposal.size_mm[1] == 400
        or built(proposal, lambda _: load, 100, code=code).parts[0].status == "fail"
    )


def test_strip_width_by_hand():
    # D = 0.5 m: R_d = B·(9·29.44 + 0.5·11·B·38.37)/1.55, which is 264 kN/m at 0.9 m and 307 at 1.0 m.
    # V_d = 1.35·(200 + some 10 of footing and soil) = 283 kN/m.
    assert proposal_for(wall_load(8000, 200)).size_mm == (8000, 1000)


def test_a_short_heavy_wall_gets_a_pad():
    assert proposal_for(wall_load(800, 1200)).form == "pad"


def test_a_failed_footing_gets_a_proposal_but_keeps_its_verdict():
    design = footing_design((1000, 1000, 400), column_load(500, 900))
    assert (design.parts[0].status, check_of(design, "bearing").holds) == ("fail", False)
    assert design.proposal.size_mm[0] > 1000
    assert design.proposal.utilisation <= 1


@pytest.mark.parametrize("soil", [{"undrained_strength_kPa": 5}, {"friction_angle_deg": 0}])
def test_there_is_no_proposal_where_no_spread_footing_would_do(soil):
    assert proposal_for(column_load(200, 5000), soil=soil) is None


def test_a_proposal_says_what_it_assumes():
    text = " ".join(proposal_assumptions(settings_of()))
    assert "friction angle 34°" in text
    assert "500 mm below" in text
