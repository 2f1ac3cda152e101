"""The choice of a column's bars by the depth of its footing."""

import pytest

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
from pieli.model.settings import Settings
from tests.support.structures import column, footing, structure


@pytest.mark.parametrize(("depth", "is_thick"), [(800, False), (1200, True)])
def test_a_mast_takes_bars_that_its_footing_can_anchor(depth, is_thick):
    """A T25 at full stress needs 25/4 × 435/3.04 = 894 mm in C30/37, and a T20 715 mm."""
    members = (
        column("mast", (0, 0), height=3000, width=400, depth=400),
        footing("pad", (0, 0), length=3500, width=3500, height=depth),
    )
    load = GivenLoad(where="test", element="mast", action=Action("permanent"), axial=1000e3)
    mast, pad = assess(structure(*members), Settings(), design_code(Settings()), given=[load]).elements
    assert (max(row.diameter_mm for row in mast.bars) >= 25) == is_thick
    assert pad.status == "pass"
    assert all(check.holds for check in mast.parts[0].checks)
    assert "links at laps" not in (mast.reason or "")
