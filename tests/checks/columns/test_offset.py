"""A column that stands only partly on the one below."""

import pytest

from pieli.checks._assessment import assess
from pieli.checks._codes import design_code
from pieli.model._actions import Action
from pieli.model._forces import GivenLoad
from pieli.model._settings import Settings
from tests.support.structures import column, slab, structure


def upper(offset, axial):
    """300 × 300 and 1 m high, with its centre this far from that of a pedestal of 900 × 900."""
    building = structure(
        column("L", (0, 0), height=1000, width=900, depth=900),
        column("U", (offset, 0), bottom=1000, height=1000),
        slab("S", (offset - 150, -150, offset + 150, 150), bottom=2000),
    )
    given, settings = [GivenLoad(where="", element="U", action=Action("permanent"), axial=axial)], Settings()
    results = assess(building, settings, design_code(settings), given=given).unpack()
    return next(each for each in results.elements if each.key == "U")


def bearings(element):
    return [check.capacity for check in element.parts[0].checks if check.id == "bearing"]


def test_one_that_stands_whole_needs_no_check_of_its_seat():
    element = upper(300, 1000e3)
    assert (element.status, bearings(element)) == ("pass", [])


def test_it_bears_on_the_area_that_they_share():
    element = upper(400, 500e3)
    assert (element.status, bearings(element)) == ("pass", [pytest.approx(200 * 300 * 17 / 1e3)])


@pytest.mark.parametrize(
    ("offset", "axial", "reason"), [(400, 1000e3, "Too little"), (500, 100e3, "centre is off")]
)
def test_it_is_not_checked_where_that_crushes_or_its_centre_is_off(offset, axial, reason):
    element = upper(offset, axial)
    assert element.status == "not_checked"
    assert reason in element.reason
