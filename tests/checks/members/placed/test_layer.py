"""The even layer that stands for uneven bars. A 10 mm bar has 78.54 mm²."""

import math

import pytest

from pieli.checks.codes import design_code
from pieli.checks.members.placed.anchoring import Bond
from pieli.checks.members.placed.layer import layer_of
from pieli.checks.members.placed.legs import Leg, X
from pieli.checks.members.shared import specify
from pieli.model.settings import Settings
from pieli.model.structure import Member

SETTINGS = Settings()
BOND = Bond(
    specify(Member(key="", global_id="", name="", ifc_class=""), design_code(SETTINGS), SETTINGS), None
)
EVEN = range(100, 4000, 200)


def upright(x, low=-math.inf, high=math.inf):
    return Leg(10.0, (x, 0.0, 60.0), low, high)


def layer(legs):
    return layer_of(legs, X, (0.0, 4000.0), (0.0, 3000.0), BOND)


def test_an_even_mesh_is_itself():
    found = layer([upright(x) for x in EVEN])
    assert (str(found.notation), found.widest, found.depth) == ("T10 k200", 200, pytest.approx(60))


def test_a_missing_bar_weakens_its_metre():
    """Four spaces in 1000 mm, less the 25 mm by which a bar may be out of step."""
    found = layer([upright(x) for x in EVEN if x != 1900])
    assert (found.density, found.widest) == (pytest.approx(4 * 78.54 / 975, rel=1e-3), 375)


def test_a_short_lap_passes_on_its_share():
    """In C25/30, l_0 = 1.5 · (10/4) · 434.8/2.69 = 605 mm."""
    legs = [leg for x in EVEN for leg in (upright(x, high=1300), upright(x + 10, low=1000))]
    assert layer(legs).density == pytest.approx(78.54 / 200 * 301 / 605, rel=0.01)


def test_bars_that_stop_short_make_no_layer():
    assert layer([upright(x, high=2000) for x in EVEN]) is None


def test_a_full_lap_of_some_bars_weakens_no_metre():
    legs = [upright(x) for x in EVEN[:15]]
    legs += [leg for x in EVEN[15:] for leg in (upright(x, high=1800), upright(x + 10, low=1100))]
    assert layer(legs).density == pytest.approx(78.54 / 200, rel=1e-3)


def test_a_section_near_the_end_of_a_full_lap_has_the_shares_of_both_bars():
    """The middle is 150 mm from the end of the lower bars, which is less than the least lap."""
    legs = [leg for x in EVEN for leg in (upright(x, high=1650), upright(x + 10, low=1040))]
    assert layer(legs).density == pytest.approx(78.54 / 200, rel=1e-3)
