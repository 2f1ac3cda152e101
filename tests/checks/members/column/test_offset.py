"""A column that stands only partly on the one below."""

import pytest

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
from pieli.model.settings import Settings
from pieli.model.structure import Material
from tests.support.structures import column, slab, structure


def columns(offset, axial, below="C30/37"):
    """300 × 300 and 1 m high, with its centre this far from that of a pedestal of 900 × 900."""
    building = structure(
        column(
            "L",
            (0, 0),
            height=1000,
            width=900,
            depth=900,
            material=Material("concrete", strength_class=below),
        ),
        column("U", (offset, 0), bottom=1000, height=1000),
        slab("S", (offset - 150, -150, offset + 150, 150), bottom=2000),
    )
    given, settings = [GivenLoad(where="", element="U", action=Action("permanent"), axial=axial)], Settings()
    results = assess(building, settings, design_code(settings), given=given)
    return {element.key: element for element in results.elements}


def upper(offset, axial):
    return columns(offset, axial)["U"]


def bearings(element):
    return [check.capacity for check in element.parts[0].checks if check.id == "bearing"]


def test_one_that_stands_whole_needs_no_check_of_its_seat():
    element = upper(300, 500e3)
    assert (element.status, bearings(element)) == ("pass", [])


def test_it_bears_on_the_area_that_they_share():
    element = upper(400, 400e3)
    assert (element.status, bearings(element)) == ("pass", [pytest.approx(200 * 300 * 17 / 1e3)])


@pytest.mark.parametrize(
    ("offset", "axial", "reason"), [(400, 1000e3, "Too little"), (500, 100e3, "centre is off")]
)
def test_it_is_not_checked_where_that_crushes_or_its_centre_is_off(offset, axial, reason):
    element = upper(offset, axial)
    assert element.status == "not_checked"
    assert reason in element.reason


def test_the_column_below_bears_on_that_area_in_its_own_concrete():
    """C20/25 has f_cd = 11.33 MPa, so 200 × 300 takes 680 kN. The upper column's C30/37 takes 1020 kN."""
    light, heavy = columns(400, 400e3, "C20/25"), columns(400, 600e3, "C20/25")
    assert (light["L"].status, bearings(light["L"])) == ("pass", [pytest.approx(680)])
    assert (bearings(heavy["U"]), heavy["L"].status) == ([pytest.approx(1020)], "not_checked")
    assert "column above" in heavy["L"].reason


def test_a_joint_that_needs_its_bars_does_not_pass_on_the_starters_of_one_face():
    """Two of its four bars stand beyond the pedestal, so only two starters pass through its base."""
    element = upper(400, 500e3)
    assert element.status == "not_checked"
    assert "too weak for its base" in element.reason
