"""Moments and the effects of continuity, by hand. A 300 × 500 mm beam weighs w = 3.75 kN/m."""

import pytest

from pieli.model.actions import Action
from pieli.model.forces import GivenLoad
from tests.support.structures import beam, column, footing, of_action, slab, structure, taken_down, wall


@pytest.mark.parametrize(("ends", "carried_over"), [("pinned", 0), ("fixed", -0.5), ("fixed_pinned", -0.5)])
def test_a_fixed_base_takes_half_of_the_moment_at_the_top(ends, carried_over):
    """The clear span puts 3.75·5.7/2 = 10.69 kN on the column's face: M = 10.69·0.15 = 1.603 kNm."""
    frame = column("left", (0, 0)), column("right", (6000, 0)), beam("beam", (-150, 0), (6150, 0))
    path = taken_down(structure(*frame), method={"column_ends": ends})
    (lift,) = path.columns["left"].lifts
    top, base, shear = (
        of_action(path, force[0], "permanent") for force in (lift.top_moment, lift.bottom_moment, lift.shear)
    )
    assert top == pytest.approx(1.603e6, rel=0.001)
    assert base == pytest.approx(carried_over * 1.603e6, rel=0.001)
    assert abs(shear) == pytest.approx((1 - carried_over) * 1.603e6 / 2800, rel=0.001)


@pytest.mark.parametrize("precast", [False, True])
@pytest.mark.parametrize("stretches", [[(0, 12_000)], [(0, 6000), (6000, 12_000)]])
def test_the_middle_column_under_two_spans(stretches, precast):
    """Statics takes simple spans, so R = w·6 = 22.5 kN. Continuity is the elastic analysis's."""
    columns = [column(f"at {x}", (x, 0), width=100, weight=0.0) for x in (0, 6000, 12_000)]
    beams = [beam(f"from {x0}", (x0, 0), (x1, 0), precast=precast) for x0, x1 in stretches]
    path = taken_down(structure(*columns, *beams))
    (lift,) = path.columns["at 6000"].lifts
    assert of_action(path, lift.axial, "permanent") == pytest.approx(22.5e3, rel=0.01)


def test_a_slab_bears_off_the_middle_of_an_outer_wall():
    """A triangle of pressure on 200 mm has e = 100 − 200/3 mm. Snow of 2·8·3.1 = 49.6 kN gives 1.653 kNm."""
    walls = wall("front", (0, 0), (8000, 0)), wall("back", (0, 6000), (8000, 6000))
    path = taken_down(structure(*walls, slab("roof", (0, -100, 8000, 6100))), loads={"ground_snow_kPa": 2.5})
    (panel,) = path.walls["front"].parts
    assert abs(of_action(path, panel.upright.top_moment, "snow").sum()) == pytest.approx(1.653e6, rel=0.001)


def under_a_post(**forces):
    """The moment and the horizontal force along x that an imposed load on a 2.8 m column puts on its pad."""
    row = GivenLoad(where="row 1", element="post", action=Action("imposed"), **forces)
    path = taken_down(structure(column("post", (0, 0)), footing("pad", (0, 0))), given=[row])
    (load,) = path.footings["pad"].seats
    return of_action(path, load.moment[0], "imposed"), of_action(path, load.horizontal[0], "imposed")


def test_a_push_on_a_free_column_turns_its_footing():
    """M = 10·2.8 = 28 kNm."""
    assert under_a_post(horizontal=(10e3, 0.0)) == pytest.approx((28e6, 10e3))
