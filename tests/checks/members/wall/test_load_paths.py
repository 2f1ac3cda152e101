"""Awkward ways for load to reach a wall's supports, none of which may pass unverified."""

import pytest

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
from pieli.model.geometry import rectangle
from pieli.model.settings import Settings
from pieli.model.structure import Recess
from tests.support.structures import column, footing, slab, structure, taken_down, wall

SNOW = Action("snow")
STRIP = footing("F", (2000, 0), length=4000, width=800, form="strip")


def load(axial, x=None):
    return GivenLoad(where="", element="W", action=SNOW, axial=axial, position=x)


def checked(*members, given=()):
    settings = Settings()
    results = assess(structure(*members), settings, design_code(settings), given=given)
    return next(element for element in results.elements if element.key == "W")


def loaded(*members, given=()):
    """The wall's parts, and what picks the given load from their forces."""
    path = taken_down(structure(*members), given)
    return path.walls["W"].parts, [action == SNOW for action in path.actions]


def slotted(width, y0=1900, y1=2300, **others):
    corners = [(0, y1), (width, y1), (width, y0), (0, y0)]
    return wall(
        "W", (0, 0), (4000, 0), outline=[(0, 0), (4000, 0), (4000, 2800), (0, 2800), *corners], **others
    )


def test_the_wall_over_a_slot_in_its_end_is_a_cantilever():
    parts, snow = loaded(slotted(1200), STRIP, given=[load(40e3)])
    (span,) = (span for part in parts for span in part.spans)
    assert (span.x0, span.x1, span.y0, span.left_support) == (0, 1200, 2300, 0)
    # 10 kN/m over 1.2 m, about a point half the 500 mm depth inside the pier.
    assert (span.moment @ snow).min() == pytest.approx(-12e3 * (600 + 250), rel=1e-3)


def test_a_slot_over_a_door_counts_as_one_with_it():
    parts, _ = loaded(slotted(1200, 2300, 2400, openings=[(300, 0, 1200, 2100)]), STRIP)
    assert [(span.x0, span.x1, span.y0) for part in parts for span in part.spans] == [(0, 1200, 2400)]
    assert [part.region.polygon().bounds[1] for part in parts if part.spans] == [2400]


def test_a_small_notch_in_the_end_comes_off_the_bearing_length():
    (part,), _ = loaded(slotted(250), STRIP)
    assert part.upright.widths.sum() == pytest.approx(3750)


@pytest.mark.parametrize(("line_load", "spans"), [(80, []), (120, [(0, 250, 0)])])
def test_a_small_notch_in_the_end_leaves_a_cantilever_if_plain_concrete_would_crack(line_load, spans):
    """0.4 MPa in 200 by 500 mm is 3.33 kNm, which 107 kN/m gives over 250 mm."""
    (part,), _ = loaded(slotted(250), STRIP, given=[load(line_load * 4000)])
    assert [(span.x0, span.x1, span.left_support) for span in part.spans] == spans


def test_a_thin_lip_over_a_small_notch_in_the_end_does_not_pass_under_a_heavy_load():
    assert checked(slotted(250, 2300, 2700), STRIP, given=[load(300 * 4000)]).status != "pass"


@pytest.mark.parametrize("width", [250, 800])
def test_a_lip_over_a_step_in_the_top_is_a_cantilever(width):
    lip = [(1000, 2800), (1000, 2500), (1000 + width, 2500), (1000 + width, 2200)]
    member = wall("W", (0, 0), (4000, 0), outline=[(0, 0), (4000, 0), (4000, 2800), *lip, (0, 2200)])
    (part,), _ = loaded(member, STRIP, given=[load(400e3)])
    assert [(span.x0, span.x1, span.left_support) for span in part.spans] == [(1000, 1000 + width, 0)]


def test_a_sliver_between_a_hole_and_a_beam_pocket_is_no_support():
    pocket = [(2000, 2800), (2000, 2500), (1700, 2500), (1700, 2800)]
    outline = [(0, 0), (4000, 0), (4000, 2800), *pocket, (0, 2800)]
    member = wall("W", (0, 0), (4000, 0), outline=outline, openings=[(2030, 2450, 2330, 2600)])
    (part,), _ = loaded(member, STRIP, given=[load(200e3)])
    assert [(span.x0, span.x1, span.left_support) for span in part.spans] == [(2000, 2330, 0)]


def test_a_slot_that_a_slab_fills_is_no_opening():
    (part,), _ = loaded(slotted(1200, 2400, 2600), slab("S", (0, -100, 1200, 3000), bottom=2400), STRIP)
    assert (part.spans, part.upright.widths.sum()) == ((), pytest.approx(4000))


def test_a_hole_beside_the_end_leaves_a_cantilever():
    parts, _ = loaded(wall("W", (0, 0), (4000, 0), openings=[(30, 2000, 530, 2300)]), STRIP)
    assert [(span.x1, span.left_support) for part in parts for span in part.spans] == [(530, 0)]


@pytest.mark.parametrize(("head", "spans"), [(2600, 1), (1500, 0)])
def test_a_point_load_close_over_a_narrow_hole_needs_a_lintel(head, spans):
    member = wall("W", (0, 0), (4000, 0), openings=[(1750, head - 300, 2250, head)])
    (part,), _ = loaded(member, STRIP, given=[load(100e3, 2000)])
    assert len(part.spans) == spans


def test_wall_between_openings_that_count_as_one_and_reach_the_top_is_not_checked():
    openings = [(500, 1500, 2000, 2400), (1700, 400, 3200, 900), (2900, 1700, 3600, 2800)]
    element = checked(wall("W", (0, 0), (4000, 0), openings=openings), STRIP)
    assert (element.status, "no lintel describes" in element.reason) == ("not_checked", True)


@pytest.mark.parametrize(("holes", "status"), [([], "pass"), ([(2000, 2000, 2100, 2750)], "fail")])
def test_a_cantilever_cannot_be_hooked_down_in_the_middle_of_a_wide_pier(holes, status):
    member = wall("W", (0, 0), (4000, 0), openings=[(0, 0, 1500, 1600), *holes])
    (lintel,) = (part for part in checked(member, STRIP, given=[load(300e3)]).parts if part.role == "lintel")
    assert lintel.status == status


def past_its_footing(overhang, *others):
    """With a pier of 400 mm at that end."""
    member = wall("W", (0, 0), (4000, 0), openings=[(400, 0, 1400, 2100)])
    under = footing("F", (2000 + overhang / 2, 0), length=4000 - overhang, width=800, form="strip")
    return member, under, *others


def test_what_a_pier_overhangs_comes_off_its_bearing_length():
    parts, _ = loaded(*past_its_footing(150))
    assert parts[0].upright.widths == pytest.approx([250])


def test_a_pier_that_stands_mostly_on_nothing_is_not_checked():
    element = checked(*past_its_footing(280))
    assert (element.status, element.reason) == (
        "not_checked",
        "Most of one of its piers has nothing under it.",
    )


def test_a_slab_under_a_short_overhang_leaves_the_pier_whole():
    parts, _ = loaded(*past_its_footing(280, slab("S", (-1000, -1000, 280, 1000), bottom=-200)))
    assert parts[0].upright.widths == pytest.approx([400])


def on_columns(*xs, **others):
    posts = [column(f"C{x}", (x, 0), bottom=-3000, height=3000) for x in xs]
    return wall("W", (0, 0), (6000, 0), **others), *posts


def test_piers_that_each_hang_off_one_column_are_not_checked():
    element = checked(*on_columns(150, 5850, openings=[(2500, 0, 3500, 2100)]))
    assert element.status == "not_checked"
    assert "tip over" in element.reason


@pytest.mark.parametrize(("overhang", "status"), [(2700, "pass"), (3000, "not_checked")])
def test_an_overhang_must_be_held_down_by_the_rest_of_its_wall(overhang, status):
    """Under its own weight, 1.1·a² = 0.9·(6 m − a)² at a = 2.85 m."""
    assert checked(*on_columns(150, 6000 - overhang)).status == status


def test_a_notch_between_two_walls_that_touch_is_spanned():
    corners = [(0, 0), (800, 0), (800, 300), (3200, 300), (3200, 0), (4000, 0), (4000, 2800), (0, 2800)]
    upper = wall("W", (0, 0), (4000, 0), bottom=2800, outline=corners)
    (part,), _ = loaded(upper, wall("L", (0, 0), (4000, 0)), STRIP)
    assert [(span.x0, span.x1) for span in part.spans] == [(800, 3200)]


RAFT = slab("S", (-500, -500, 4500, 500), bottom=-300, thickness=300)
PADS = [footing(f"F{x}", (x, 0), length=600, width=800) for x in (500, 3700)]


def notched(x0, x1, **others):
    """With a notch 400 mm high in its base."""
    base = [(0, 0), (x0, 0)] * (x0 > 0) + [(x0, 400), (x1, 400), (x1, 0), (4000, 0)]
    return wall("W", (0, 0), (4000, 0), outline=[*base, (4000, 2800), (0, 2800)], **others)


@pytest.mark.parametrize("under", [[STRIP], [RAFT], []])
@pytest.mark.parametrize("openings", [[], [(3000, 900, 3600, 2100)]])
def test_a_notch_in_the_base_is_spanned(under, openings):
    parts, snow = loaded(notched(600, 2400, openings=openings), *under, given=[load(40e3)])
    (span,) = (span for part in parts for span in part.spans if span.y0 == 400)
    assert (span.x0, span.x1) == (600, 2400)
    assert abs(span.shear @ snow)[[0, -1]].sum() == pytest.approx(10 * 1800, rel=0.25)


@pytest.mark.parametrize(("under", "spans"), [([STRIP], 1), ([RAFT], 1), (PADS, 1), ([], 0)])
def test_a_notch_at_the_end_overhangs_unless_it_may_be_a_step_in_the_ground(under, spans):
    (part,), _ = loaded(notched(0, 1500), *under)
    assert [(span.x0, span.x1) for span in part.spans] == [(0, 1500)] * spans


def bearing_on(member, *given):
    """The worst: its force in kN and its area."""
    checks = [
        c for part in checked(member, STRIP, given=given).parts for c in part.checks if c.id == "bearing"
    ]
    worst = max(checks, key=lambda check: check.utilisation)
    return worst.demand, next(step.value for step in worst.steps if step.symbol == "A_c0")


def test_point_loads_that_overlap_add_up():
    member = wall("W", (0, 0), (4000, 0))
    assert bearing_on(member, load(100e3, 2000), load(100e3, 2050)) == pytest.approx((300, 250 * 200))
    assert bearing_on(member, load(100e3, 2000), load(100e3, 2200)) == pytest.approx((150, 200 * 200))


def test_a_point_load_bears_on_what_a_chase_leaves():
    member = wall("W", (0, 0), (4000, 0), recesses=(Recess(rectangle(1900, 0, 2200, 2800), 120),))
    assert bearing_on(member, load(100e3, 2000)) == pytest.approx((150, 200 * 120))


def test_a_column_that_stands_past_a_face_bears_on_the_rest():
    post = column("C", (2000, 80), bottom=2800)
    element = checked(wall("W", (0, 0), (4000, 0)), post, STRIP)
    (bearing,) = (check for check in element.parts[0].checks if check.id == "bearing")
    assert next(step.value for step in bearing.steps if step.symbol == "A_c0") == pytest.approx(300 * 170)


def test_a_point_load_in_a_deep_pocket_bears_on_the_sill():
    member = wall("W", (0, 0), (4000, 0), openings=[(1800, 1600, 2200, 2800)])
    assert bearing_on(member, load(100e3, 2000)) == pytest.approx((150, 200 * 200))


def test_uplift_beside_a_point_load_does_not_spare_it_its_check():
    down, up = (
        GivenLoad(where="", element="W", action=Action("permanent"), axial=axial, position=x)
        for axial, x in ((100e3, 2000), (-101e3, 2150))
    )
    assert bearing_on(wall("W", (0, 0), (4000, 0)), down, up) == pytest.approx((135, 200 * 200))
