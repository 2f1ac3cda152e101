"""Wind on walls and columns, by hand from EN 1991-1-4.

Everything here is 3 m high, in terrain II at 21 m/s. With ln(3/0.05) = 4.094, v_m = 0.19·4.094·21 = 16.34 m/s
and q_p = (1 + 7/4.094)·1.25·16.34²/2 = 0.452 kPa.
"""

import pytest

from tests.support.structures import box, column, footing, of_action, structure, taken_down, wall

WIND = {"speed_m_s": 21, "terrain": "II"}


def test_a_free_standing_wall_is_a_cantilever_on_its_footing():
    """w = 2.1·0.452 = 0.949 kPa. On 6 m of wall, H = 0.949·3·6 = 17.08 kN and M = 17.08·1.5 = 25.63 kNm."""
    strip = footing("strip", (3000, 0), length=6000, width=1200, form="strip")
    path = taken_down(structure(wall("fence", (0, 0), (6000, 0), height=3000), strip), wind=WIND)
    (panel,), loads = path.walls["fence"].parts, path.footings["strip"].seats
    in_wall = panel.upright.shear.sum(axis=0), panel.upright.span_moment.sum(axis=0)
    on_footing = sum(load.horizontal[1] for load in loads), sum(load.moment[1] for load in loads)
    for shear, moment in (in_wall, on_footing):
        assert abs(of_action(path, shear, "wind")) == pytest.approx(17.08e3, rel=0.002)
        assert abs(of_action(path, moment, "wind")) == pytest.approx(25.63e6, rel=0.002)


@pytest.mark.parametrize(
    ("section", "moments"),
    [({"width": 300, "depth": 400}, (1.708e6, 1.281e6)), ({"width": 400, "round": True}, (0.976e6, 0.976e6))],
)
def test_a_column_in_the_open_takes_wind_on_the_face_across_it(section, moments):
    """M = c_f·0.452·b·3²/2, where c_f is 2.1 for a rectangle and 1.2 for a circle, and b is 0.4 or 0.3 m."""
    path = taken_down(structure(column("post", (0, 0), height=3000, **section)), wind=WIND)
    (lift,) = path.columns["post"].lifts
    assert abs(of_action(path, lift.bottom_moment, "wind")) == pytest.approx(moments, rel=0.002)


def test_an_outer_wall_spans_between_floors_under_the_suction_at_the_corner():
    """Zone A and the inner pressure give w = (1.2 + 0.2)·0.452 = 0.633 kPa: M = w·2.8²/8 = 0.620 kNm/m."""
    path = taken_down(structure(*box(12_000, 2800)), wind=WIND)
    (panel,) = path.walls["front"].parts
    moments = abs(of_action(path, panel.upright.span_moment, "wind")) / panel.upright.widths
    assert moments.max() == pytest.approx(620, rel=0.002)


def test_the_middle_of_a_facade_takes_the_windward_pressure_and_the_inner_suction():
    """With h/d = 1 zone D has 0.8, so w = (0.8 + 0.3)·0.452 = 0.497 kPa."""
    path = taken_down(structure(*box(12_000, 2800, openings=[(5000, 900, 7000, 2200)])), wind=WIND)
    (sill,) = (part for part in path.walls["front"].parts if part.role == "sill")
    assert of_action(path, sill.pressure, "wind") == pytest.approx(0.497e-3, rel=0.002)
