"""The section at a column's base, where starters stand in place of its bars.

300 × 300 of C30/37 with 4T20 and T8 links under 22 mm of cover: the bars lie 43 mm from the faces, and the
starters 63 mm. With next to no axial force, 2T20 pull 273 kN and the concrete takes 4080 N for each mm of x.

Bars: x = 50.7 and the other two push 66 kN, so M_Rd = 207 × 0.237 + 66 × 0.214 = 63.1 kNm.
Starters: x = 64.5 and the other two push 10 kN, so M_Rd = 263 × 0.211 + 10 × 0.174 = 57.3 kNm.
"""

import pytest

from tests.support.frame import check_of, column_design, lift

GIVEN = {"column_bars": "4T20", "column_links": "T8 k200"}


def on_the_ground(moment, **tables):
    """Under this design moment at its base."""
    loads = lift(0.01, y1=1500, bottom=(0, moment / 1.35))
    return column_design(
        loads, size=(300, 300), bearer="", concrete={"cover_mm": 22, "exposure": "X0"}, **tables
    )


def test_the_starters_resist_less_than_the_bars():
    design = on_the_ground(50, reinforcement=GIVEN)
    assert check_of(design, "bending_z").capacity == pytest.approx(63.1, rel=0.02)
    assert check_of(design, "joint_bending").utilisation == pytest.approx(50 / 57.3, rel=0.02)


def test_given_bars_do_not_pass_on_starters_that_are_too_weak():
    design = on_the_ground(60, reinforcement=GIVEN)
    assert check_of(design, "bending_z").holds
    assert design.parts[0].status == "not_checked"
    assert "starters" in design.parts[0].reason


def test_a_chosen_cage_is_heavy_enough_for_its_starters():
    design = on_the_ground(60, bars={"main_mm": [20]})
    assert design.parts[0].status == "pass"
    assert design.parts[0].reinforcement.startswith(("6T20", "8T20"))
