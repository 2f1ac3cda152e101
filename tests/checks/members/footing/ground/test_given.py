"""Ground that a soil report describes."""

import msgspec
import pytest

from pieli.checks.idealisation.contacts import BaseNode, Remarks
from pieli.checks.idealisation.contacts.footing import report_steps
from pieli.checks.idealisation.subgrade import subgrade_modulus
from tests.support import structures
from tests.support.frame import check_of, checks_of, column_load, footing_design, settings_of

PAD = (2000, 2000, 500)
"""With no soil on it, it weighs 50 kN."""


def test_a_given_resistance_acts_on_the_effective_area():
    """e = 110/550 = 0.2 m, so R_d = 300·1.6·2 = 960 kN against 1.35·550 = 742.5 kN."""
    load, soil = column_load(1000, 500, moment=(110, 0)), {"bearing_resistance_kPa": 300}
    design = footing_design(PAD, load, depth=500, soil=soil)
    assert (check_of(design, "bearing").demand, check_of(design, "bearing").capacity) == pytest.approx(
        (742.5, 960)
    )
    assert not checks_of(design, "settlement")
    assert any("settlement" in sentence for sentence in design.assumptions)


def test_rock_with_no_resistance_has_an_assumed_one():
    design = footing_design(PAD, column_load(1000, 500), depth=500, soil={"rock": True})
    assert check_of(design, "bearing").capacity == pytest.approx(3000 * 4)
    assert any("3000 kPa" in sentence for sentence in design.assumptions)


@pytest.mark.parametrize("resistance", [0, -5, 1e9])
def test_an_impossible_resistance_names_its_key(resistance):
    with pytest.raises(msgspec.ValidationError, match=r"soil\.bearing_resistance_kPa"):
        settings_of(soil={"bearing_resistance_kPa": resistance})


@pytest.mark.parametrize(
    ("tables", "modulus"),
    [
        ({}, 100),
        ({"soil": {"bearing_resistance_kPa": 200}}, 50),
        ({"soil": {"rock": True}}, 5000),
        ({"soil": {"layers": [{"thickness_mm": 5000, "unit_weight_kN_m3": 9, "modulus_number": 50}]}}, 20),
        ({"soil": {"rock": True}, "analysis": {"subgrade_modulus_MN_m3": 7}}, 7),
    ],
)
def test_the_springs_follow_the_soil(tables, modulus):
    assert subgrade_modulus(settings_of(**tables)) == modulus


@pytest.mark.parametrize(("gap", "step", "found"), [(500, 1000, 1), (2100, 1000, 0), (0, 200, 0)])
def test_a_step_steeper_than_one_in_two_is_reported(gap, step, found):
    pads = structures.footing("low", (0, 0), top=-step), structures.footing("high", (1500 + gap, 0))
    remarks = Remarks()
    report_steps([BaseNode(pad, settings_of()) for pad in pads], remarks)
    assert [(finding.code, finding.global_ids) for finding in remarks.findings] == [
        ("stepped-footings", ("high",))
    ] * found
