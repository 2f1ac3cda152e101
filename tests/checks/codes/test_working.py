import math
import pickle

import pytest

from pieli.checks.codes import SILENT, AnchoredBar, ConcreteRules, Working
from pieli.checks.codes.working import NO_MAXIMUM, at_least, at_most, shown
from pieli.model.actions import Action
from pieli.model.checks import OFF_SCALE, Step
from pieli.model.errors import RuleMissingError
from pieli.text.messages import say, translate
from tests.support.eurocode import B500, C25, FI


def test_a_check_shows_its_numbers_in_the_units_named():
    work = Working()
    work.cite("first")
    work.cite("second")
    assert work("M", 2 * work("F", 3000.0, "kN") * 1000, "kNm", "2·F·1 m") == 6e6
    check = work.check("bending", 3e6, 6e6, "kNm")
    assert (check.clause, check.demand, check.capacity, check.utilisation) == ("first", 3, 6, 0.5)
    assert (check.inputs, check.steps) == ((Step("F", 3, "kN"),), (Step("M", 6, "kNm", "2·F·1 m"),))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1 / 3, "0.333333"),
        (-2 / 3, "-0.666667"),
        (-1e-9, "0.0"),
        (200, "200.0"),
        (-12345.67851, "-12345.679"),
        (999_999_999_999.1239, "999999999999.124"),
        (4e12 + 0.25, "4000000000000.25"),
        (-math.inf, "-1000000000000000.0"),
    ],
)
def test_numbers_show_six_decimals_below_ten_and_three_above(value, text):
    assert repr(shown(value, "mm")) == text


@pytest.mark.parametrize("demand", [math.inf, math.nan])
def test_an_undefined_demand_fails_with_finite_numbers(demand):
    check = Working().check("bending", demand, 1.0, "kNm")
    assert check.utilisation == OFF_SCALE
    assert math.isfinite(check.demand)


def test_a_remembered_rule_still_shows_its_working():
    bar, work = AnchoredBar(C25, B500, 12), Working()
    assert FI.concrete.anchorage(bar) == FI.concrete.anchorage(bar, work)
    assert "l_bd" in work.steps
    assert not SILENT.steps


def test_limits_hold_at_their_value_and_fail_past_it():
    least, most = at_least("cover", 25, "mm", "4.4"), at_most("spacing", 300, "mm", "9.6")
    for limit, provided, holds in (
        (least, 25, True),
        (least, 24.9, False),
        (most, 300, True),
        (most, 301, False),
    ):
        assert limit.allows(provided) == limit.checks(provided)[0].holds == holds
    assert NO_MAXIMUM.checks(1e9) == ()


def test_a_rule_that_a_code_lacks_says_so():
    with pytest.raises(RuleMissingError, match="no rule of Bare for anchorage lengths"):
        ConcreteRules("Bare").anchorage(AnchoredBar(C25, B500, 12))


def test_a_code_crosses_to_a_worker_as_the_same_value():
    copy = pickle.loads(pickle.dumps(FI))
    assert (copy, hash(copy), copy.concrete.strength_class("C25/30")) == (FI, hash(FI), C25)


@pytest.mark.parametrize(
    ("value", "written"), [(-1e-9, "0.0"), (-0.0, "0.0"), (12.0625, "12.062"), (-0.1234567, "-0.123457")]
)
def test_a_shown_number_rounds_half_to_even_and_has_no_negative_zero(value, written):
    assert repr(shown(value, "")) == written


def test_the_notes_and_the_combination_of_a_check_can_be_translated():
    work = Working()
    work.note(say("Plain concrete takes no tension."))
    combination = FI.actions.combinations((Action("permanent"),), "ultimate").names[0]
    check = work.check("tension", 1, 2, "kN", combination)
    assert translate(check.note, "fi") != check.note
    assert (check.combination, translate(check.combination, "fi")) == ("6.10a: 1.35 G", "6.10a: 1,35 G")
