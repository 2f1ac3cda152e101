"""Columns in whole buildings, with the forces and joints that the two analyses give them."""

import pytest

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
from tests.support import structures
from tests.support.frame import check_of, settings_of, value_of


def column_of(members, given=(), **tables):
    settings = settings_of(**tables)
    results = assess(
        structures.structure(*members), settings, design_code(settings), given=given, select=["C0"]
    )
    return next(element for element in results.elements if element.name == "C0")


def shed():
    """A roof of 5.4 × 5.4 m on four columns, 400 mm square and 4 m high."""
    for number, at in enumerate([(0, 0), (5000, 0), (0, 5000), (5000, 5000)]):
        yield structures.column(f"C{number}", at, width=400, depth=400, height=4000)
        yield structures.footing(f"F{number}", at, length=2200, width=2200, height=600)
    yield structures.slab("roof", (-200, -200, 5200, 5200), bottom=4000, thickness=250)


def length_of(column):
    return value_of(check_of(column, "bending_x"), "l_0")


@pytest.mark.parametrize("code", ["EC2-FI", "B4", "SP52"])
def test_precast_columns_are_cantilevers_however_little_they_sway(code):
    """(5.16) with k = 0.1 at the base: 4000·2·(1 + 0.1/1.1) = 8727 mm. B4 has 2.2 heights."""
    column = column_of(shed(), code=code, concrete={"precast": True})
    (length,) = {row.value for row in column.inputs if row.name.startswith("Buckling length")}
    assert (column.status, length) == ("pass", pytest.approx(8760, abs=45))
    in_use = [
        check for check in column.parts[0].checks if check.id not in ("demoulding", "tilting", "lifting")
    ]
    assert all(check.analysis for check in in_use if not check.detailing)
    assert column.parts[0].force_sums


def test_a_cast_portal_sways_between_the_bounds_of_its_joints():
    """(5.16) gives 1.22 heights with k = 0.1 at both ends, and 1.49 with the slab's k = 0.58 at the top."""
    assert 1.22 * 4000 < length_of(column_of(shed())) < 1.49 * 4000


def test_a_column_among_walls_is_braced():
    members = [*structures.box(5000, 5000), structures.column("C0", (2500, 2500), width=250, depth=250)]
    assert 0.59 * 2800 < length_of(column_of(members)) < 2800


@pytest.mark.parametrize(("ends", "status"), [("pinned", "not_checked"), ("fixed_pinned", "pass")])
def test_the_stated_ends_are_the_joints_of_the_analysis_too(ends, status):
    """Pinned columns leave a mechanism. Hinged tops make cantilevers of columns that nothing braces."""
    column = column_of(shed(), method={"column_ends": ends})
    assert column.status == status
    assert status != "pass" or length_of(column) > 2 * 4000


def test_a_column_out_of_plumb_pushes_its_footing():
    """(5.1) gives θ_i = 1/200 up to 4 m, so 1000 kN pushes with 5 kN, and so does its own 6.3 kN a little."""
    post = structures.column("C0", (0, 0)), structures.footing("pad", (0, 0))
    row = GivenLoad(where="row 1", element="C0", action=Action("permanent"), axial=1000e3)
    leans = [force for force in column_of(post, [row]).base_forces if force.action == "imperfection"]
    assert max(abs(force.force_kN[0]) for force in leans) == pytest.approx(5.03, abs=0.02)
