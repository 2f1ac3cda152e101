import re
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pieli
from tests.support.frame import CODES, check_of, column_design, is_finite, lift, points_of
from tests.support.ifc_builder import IfcModel


@st.composite
def columns(draw):
    width, round = draw(st.integers(18, 90)) * 10, draw(st.booleans())
    depth = width if round else draw(st.integers(18, 70)) * 10
    height, storeys = draw(st.integers(6, 50)) * 100, draw(st.integers(1, 3))
    force = width * depth / 1000 * draw(st.sampled_from([0.5, 4, 8, 11]))
    moment = tuple(force * side / 1000 * draw(st.sampled_from([0, 0.05, 0.15])) for side in (width, depth))
    lifts = [lift(force / (i + 1), y0=i * height, y1=(i + 1) * height, top=moment) for i in range(storeys)]
    options = {
        "size": (width, depth),
        "round": round,
        "above": draw(st.booleans()),
        "code": draw(st.sampled_from(CODES)),
        "concrete": {"exposure": draw(st.sampled_from(["XC1", "XC4"])), "precast": draw(st.booleans())},
    }
    return lifts, options


@given(columns())
def test_every_bar_lies_in_the_concrete_with_its_cover(column):
    lifts, options = column
    design, (width, depth) = column_design(*lifts, **options), options["size"]
    assert is_finite(design)
    for bars in design.bars:
        (x, y, z), edge = points_of(bars).T, design.specification.cover_mm + bars.diameter_mm / 2 - 0.01
        if options["round"]:
            assert np.hypot(x - width / 2, z).max() + edge <= width / 2
        else:
            assert np.abs(x - width / 2).max() + edge <= width / 2
            assert np.abs(z).max() + edge <= depth / 2
        assert y.min() >= design.specification.cover_mm
        assert bars.projects or y.max() <= lifts[-1].y1 - design.specification.cover_mm
        assert bars.length_mm <= 12_000


@given(columns())
def test_chosen_bars_pass_when_given_back(column):
    lifts, options = column
    chosen = column_design(*lifts, **options)
    if chosen.parts[0].status == "pass":
        bars, links = re.match(r"(\d+T\d+), links (T\d+ k\d+)", chosen.parts[0].reinforcement).groups()
        again = column_design(*lifts, **options, reinforcement={"column_bars": bars, "column_links": links})
        assert (again.parts[0].status, again.bars) == ("pass", chosen.bars)


@given(columns())
def test_the_links_drawn_are_no_further_apart_than_those_checked(column):
    lifts, options = column
    design = column_design(*lifts, **options | {"code": "EC2-FI"})
    levels = sorted(
        y
        for bar_set in design.bars
        if bar_set.role == "link"
        for y in bar_set.offsets()[:, 1] + bar_set.points_mm[0][1]
    )
    assert max(b - a for a, b in pairwise(levels)) <= check_of(design, "link_spacing").demand + 0.01


def test_a_bar_far_from_a_corner_gets_a_cross_tie():
    # EN 1992-1-1 9.5.3(6): the middle bar of a 600 mm side is some 260 mm from the corners.
    def ties(side):
        design = column_design(lift(300), size=(side, side), reinforcement={"column_bars": "8T16"})
        return [bar_set for bar_set in design.bars if bar_set.role == "tie"]

    assert ties(600)
    assert not ties(350)


def test_bars_project_by_a_lap_into_the_column_above():
    # l_0 = 1.5·(16/4)·434.8/(2.25·1.352) = 858 mm, from the next column's base 200 mm above the top.
    design = column_design(lift(300), above=True, reinforcement={"column_bars": "4T16"})
    assert min(bar_set.points_mm[-1][1] for bar_set in design.bars if bar_set.projects) >= 3000 + 200 + 858


def test_closer_links_stand_under_a_beam_that_frames_in():
    """EN 1992-1-1 9.5.3(4): for 300 mm under the beam, at 0.6 · 15 · 12 = 108 mm at most."""
    model = IfcModel()
    for x in (0, 5000):
        model.column((x, 0), height=3600)
    model.beam((-150, 0), (5150, 0), bottom=2800, depth=800)
    column = pieli.check(model.file, settings={"reinforcement": {"column_bars": "4T12"}}).elements[0]
    rows = [row for row in column.bars if row.role == "link"]
    levels = sorted(row.points_mm[0][1] + y for row in rows for y in row.offsets()[:, 1])
    gaps = [(high - low, high > 2500 and low < 2800) for low, high in pairwise(levels)]
    assert max(gap for gap, is_under in gaps if is_under) <= 108 < max(gap for gap, _ in gaps)


@pytest.mark.parametrize(("code", "diameters"), [("EC2", 5), ("B4", 10), ("SP52", 10)])
def test_a_links_hook_has_the_tail_of_its_code(code, diameters):
    design = column_design(lift(300), code=code, reinforcement={"column_links": "T12 k150"})
    line = next(row for row in design.bars if row.role == "link").centre_line()
    assert np.linalg.norm(line[1] - line[0]) == pytest.approx(diameters * 12)
