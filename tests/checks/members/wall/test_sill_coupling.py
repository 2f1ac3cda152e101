"""A sill between two piers. Plain C30/37 under EC2-FI has f_ctd,pl = 0.6·2.03/1.5 = 0.811 MPa."""

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.checks.codes import CODES
from tests.support.structures import structure, taken_down, wall
from tests.support.walls import check, designed, part, uniform_span

WINDOW = (1500, 900, 2700, 2100)


def sill(sway, **tables):
    """`sway` is the moment of the wind at each face, in kNm. A wind of 0.1 kN pulls on it too."""
    member, box = wall("W", (0, 0), (4200, 0), openings=[WINDOW]), (1500, 0, 2700, 900)
    span, wind = uniform_span(box, (1500, 1500), (0, 0, 0)), np.array([0, 0, 1.0])
    coupling = replace(
        span,
        moment=np.outer(np.linspace(-1e6, 1e6, 9) * sway, wind),
        shear=np.tile(wind * 2e6 * sway / 1200, (9, 1)),
        axial=np.tile(wind * -100, (9, 1)),
    )
    return designed(member, [part(member, "S1", "sill", None, box, coupling=coupling)], **tables)


def test_statics_gives_a_sill_between_piers_a_span_with_no_load():
    parts = taken_down(structure(wall("W", (0, 0), (4200, 0), openings=[WINDOW]))).walls["W"].parts
    (span,) = (part.coupling for part in parts if part.coupling)
    assert (span.x0, span.y0, span.x1, span.y1) == (1500, 0, 2700, 900)
    assert not span.moment.any()


def test_an_uncracked_sill_needs_no_cage():
    design = sill(9)
    # 13.5 kNm on W = 200·900²/6, and 22.5 kN against 0.811·200·900/1.5.
    bending, shear = check(design, "in_plane_bending"), check(design, "in_plane_shear")
    assert (bending.demand, bending.capacity) == pytest.approx((0.5, 0.811), rel=2e-3)
    assert (shear.demand, shear.capacity) == pytest.approx((22.5, 97.3), rel=2e-3)
    assert not any(row.role == "link" for row in design.bars)


@pytest.mark.parametrize("code", CODES)
def test_a_sill_that_cracks_is_reinforced_as_a_coupling_beam(code):
    assert sill(3, code=code).parts[0].designed_as is None
    design = sill(40, code=code)
    assert (design.parts[0].status, design.parts[0].designed_as) == ("pass", "deep_beam")
    assert {"top", "bottom", "link"} <= {row.role for row in design.bars}


def test_a_sill_that_no_bars_hold_is_not_checked():
    (found,) = sill(600).parts
    assert found.status == "not_checked"
    assert "couples" in found.reason
