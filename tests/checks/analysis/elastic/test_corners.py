"""Walls that are cast together, and the sections that cross their joints."""

import numpy as np
import pytest

from pieli.model.actions import Action
from tests.support.elastic import CALM, analysed, elastic, house, pushed
from tests.support.structures import footing, slab, wall


def core(names="SNWE"):
    """Two storeys of 3 × 3 m. The last two walls end against the first two."""
    lines = [((-100, y), (3100, y)) for y in (0, 3000)] + [((x, 100), (x, 2900)) for x in (0, 3000)]
    return [
        *(
            wall(f"{name}{storey}", *line, bottom=3000 * storey)
            for name, line in zip(names, lines, strict=True)
            for storey in (0, 1)
        ),
        *(slab(f"slab {storey}", (-100, -100, 3100, 3100), bottom=2800 + 3000 * storey) for storey in (0, 1)),
    ]


def cuts_of(path, key):
    return path.walls[key].parts[0].upright.cuts


@pytest.mark.parametrize("names", ["BCAD", "ABCD", "CDAB"])
def test_mirrored_walls_take_the_same_forces_whatever_their_names(names):
    first, second = names[2:]
    path = analysed(core(names), [pushed(f"{first}1", 50), pushed(f"{second}1", 50)], **CALM)
    one, other = (
        [float(elastic(path, cut.moment)) for cut in cuts_of(path, f"{name}0")] for name in names[2:]
    )
    assert one == pytest.approx(other, rel=1e-3)


def test_the_webs_of_a_box_take_the_shear_of_its_corners_too():
    """Each takes 50 kN. Its own 2.8 m would have about 2.8/3 of that."""
    path = analysed(core(), [pushed("W1", 50), pushed("E1", 50)], **CALM)
    assert [elastic(path, cut.shear) / 1e3 for cut in cuts_of(path, "W0")] == pytest.approx(
        [50, 50], rel=0.03
    )


def test_the_sections_through_a_storey_hold_the_moment_of_its_load():
    """100 kN at 5.8 m. Evening out the corners' peaks moves force from wall to wall, and loses none."""
    path = analysed(core(), [pushed("W1", 50), pushed("E1", 50)], **CALM)
    for end, arm in enumerate((5.8, 3.0)):
        webs = sum(abs(elastic(path, cuts_of(path, key)[end].moment)) for key in ("W0", "E0"))
        flanges = sum(abs(elastic(path, cuts_of(path, key)[end].axial)) for key in ("S0", "N0"))
        assert (webs + 1500 * flanges) / 1e6 == pytest.approx(100 * arm, rel=0.02)


def test_a_wall_that_hangs_on_a_corner_puts_all_its_weight_on_the_other_walls_foot():
    """A fin of 1.5 × 1.8 m weighs 13.5 kN, and its wall of 4 × 2.8 m 56 kN. Only the wall has a bearing."""
    members = [
        wall("wall", (0, 0), (4000, 0)),
        wall("fin", (2000, 100), (2000, 1600), bottom=1000, height=1800),
    ]
    path = analysed(members, **CALM)
    foot, _ = cuts_of(path, "wall")
    assert elastic(path, foot.axial, Action("permanent")) / 1e3 == pytest.approx(69.5, rel=0.01)


def test_the_shear_of_a_lintel_is_the_slope_of_its_moment_about_its_slab():
    """Design takes the two as one section, so the shear includes that in the slab's lower half."""
    path = analysed(house(openings=[(2000, 0, 3200, 2400)]), [pushed("N0", 100)], **CALM)
    (span,) = (span for part in path.walls["S0"].parts if part.role == "lintel" for span in part.spans)
    shear, moment, axial = (elastic(path, forces) for forces in (span.shear, span.moment, span.axial))
    about_slab = moment - axial * (span.y1 - span.y0 + span.slab_depth) / 2
    gain = (shear[1:] + shear[:-1]) / 2 @ np.diff(span.stations)
    assert about_slab[-1] - about_slab[0] == pytest.approx(gain, rel=0.05)


def test_the_end_of_a_wall_on_a_crossing_strip_is_part_of_its_base():
    """It bears on 250 mm of each, which alone would be a point."""
    members = [
        *(wall(f"W{y}", (-150, y), (4000, y), thickness=300) for y in (0, 4000)),
        wall("cross", (0, 150), (0, 3850), thickness=300),
        *(footing(f"strip {y}", (1800, y), length=4400, width=800, form="strip") for y in (0, 4000)),
        footing("strip", (0, 2000), length=3200, width=800, angle=90, form="strip"),
    ]
    (base,) = analysed(members, **CALM).walls["cross"].base_joints
    assert (base.x0, base.x1) == pytest.approx((0, 3700))
