"""EN 1992-1-1 4.4.1: in XC1 the nominal cover is 20 mm, and a bar over 10 mm needs its diameter and 10 mm."""

import random

import numpy as np
import pytest
from msgspec.structs import replace

from pieli.checks.assessment import assess
from pieli.checks.codes import design_code
from pieli.model.forces import Bearing
from tests.support.walls import bars_out_of_place, lintel, pier, random_wall, settings_of


def failures(design):
    return [(check.id, check.demand, check.capacity) for check in design.parts[0].checks if not check.holds]


def test_the_side_bars_of_a_lintel_need_their_own_cover():
    design = lintel(1200, 1400, (50, 0, 0), thickness=400, bars={"mesh_mm": [12, 16]})
    assert "sides T12" in design.parts[0].reinforcement
    assert failures(design) == [("cover", 22, 20)]


def test_the_bars_under_a_bearing_need_their_own_cover():
    beam = Bearing(source="B", x=2000, y=2800, length=300, width=200, force=np.array([400e3, 0, 0]))
    design = pier(4000, (400e3, 0, 0), forces={"bearings": (beam,)}, bars={"mesh_mm": [12]})
    assert failures(design) == [("cover", 22, 20)]


def test_links_are_chosen_among_those_that_the_cover_is_enough_for():
    (part,) = lintel(1000, 700, (500, 0, 0), reinforcement={"lintel_bottom": "2T25"}).parts
    assert part.status == "pass"
    assert "links T10" in part.reinforcement


def test_so_is_the_horizontal_mesh_and_heavy_vertical_bars_lie_deeper():
    """A quarter of T20 k175 is 449 mm²/m. T12 k250 has 452, and T8 k100 has 503."""
    design = pier(4000, (6e6, 0, 0), thickness=300, reinforcement={"wall_vertical": "T20 k175"})
    assert design.parts[0].status == "pass"
    assert design.parts[0].reinforcement == "both faces T20 k175 vertical, T8 k100 horizontal"
    assert {abs(row.points_mm[0][2]) for row in design.bars if row.role == "vertical"} == {150 - 30 - 10}


@pytest.mark.parametrize("bar", [12, 20, 25])
def test_heavy_edge_bars_lie_deeper_and_leave_a_wall_plain(bar):
    design = pier(4000, (400e3, 0, 0), bars={"main_mm": [bar]})
    assert (design.parts[0].status, design.parts[0].reinforcement) == ("pass", "plain concrete")
    for row in design.bars:
        assert np.abs(row.centre_line()[:, 2]).max() + bar / 2 <= 100 - (bar + 10)


@pytest.mark.parametrize(("bar", "status"), [(20, "pass"), (25, "not_checked")])
def test_a_thin_wall_must_have_the_cover_of_its_edge_bars(bar, status):
    """Level bars lie beside upright ones in the middle, with 60 − 1.5·φ: 30 for a T20 and 22.5 for a T25."""
    assert (
        pier(4000, (50e3, 0, 0), thickness=120, height=2400, bars={"main_mm": [bar]}).parts[0].status
        == status
    )


def test_the_cover_advised_is_that_of_the_outermost_bar():
    """A T20 needs 30 mm, of which its link gives 6."""
    given = {"pier_bars": "4T20", "pier_links": "T6 k150"}
    tight = {"reinforcement": given, "bars": {"main_mm": [20], "link_mm": [6]}}
    assert "a cover of at least 24 mm" in pier(400, (3e5, 0, 0), **tight).parts[0].reason
    assert pier(400, (3e5, 0, 0), **tight, concrete={"cover_mm": 24}).parts[0].status == "pass"


def test_cover_is_not_the_advice_where_overload_called_for_the_heavy_bars():
    reason = lintel(1500, 500, (450, 0, 0), piers=(250, 250)).parts[0].reason
    assert "would hold" in reason
    assert "cover" not in reason


def without_ends(bars, length):
    """The end of a bar bonds to nothing, so the nominal cover is enough there."""
    points = np.array(bars.points_mm)
    for end, inner in ((0, 1), (-1, -2)):
        along = points[inner] - points[end]
        points[end] += along * length / np.linalg.norm(along)
    return replace(bars, points_mm=tuple(map(tuple, points.tolist())))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [76, 92, 130, 298, 542, 666, 853, 1046, 1205, 1231, 1261, 1473])
def test_every_bar_of_a_heavily_loaded_wall_has_its_own_cover(seed):
    """These walls have heavy hooks and U-bars, and heavy bars beside round holes and under slopes."""
    floors = dict.fromkeys(("finishes_kPa", "roof_finishes_kPa"), random.Random(seed).choice([2, 8, 20, 40]))
    settings = settings_of(code=("EC2-FI", "EC2-FI", "EC2", "B4")[seed % 5], loads=floors)
    for wall in assess(random_wall(seed), settings, design_code(settings)).elements:
        passed = {part.id for part in wall.parts if part.status == "pass"}
        for bars in (row for row in wall.bars if row.part in passed):
            cover = max(bars.diameter_mm + 10, wall.specification.cover_mm)
            lying = without_ends(bars, 3 * (cover - wall.specification.cover_mm))
            assert bars_out_of_place(wall.geometry, [lying], cover) == []
