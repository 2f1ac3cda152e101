import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from pieli.model.bars import BarSet
from pieli.model.results import Design, Specification
from tests.support import structures
from tests.support.frame import (
    CODES,
    check_of,
    checks_of,
    column_design,
    column_load,
    footing_design,
    is_finite,
    lift,
    points_of,
    value_of,
    wall_load,
)


def under_column(
    size, force, *, offset=(0, 0), angle=0, round=False, side=400, moment=0, bars=None, **options
):
    """The footing's z is the world's −y."""
    column = structures.column(
        "C", (offset[0], -offset[1]), width=side, depth=side, height=3000, angle=angle, round=round
    )
    tables = {key: options[key] for key in ("code", "concrete") if key in options}
    above = column_design(
        lift(force, bottom=(moment, 0)), member=column, reinforcement={"column_bars": bars}, **tables
    )
    load = column_load(
        size[0] / 2 + offset[0], force, z=offset[1], size=(side, side), round=round, moment=(moment, 0)
    )
    return footing_design(size, load, members=(column,), carried={"C": above}, **options), above


@st.composite
def pads(draw):
    size = draw(st.integers(8, 40)) * 100, draw(st.integers(8, 30)) * 100, draw(st.integers(4, 18)) * 50
    force = size[0] * size[1] / 1e6 * draw(st.sampled_from([30, 120, 250]))
    return (
        size,
        force,
        {
            "offset": (
                draw(st.sampled_from([0, 0.1, -0.2])) * size[0],
                draw(st.sampled_from([0, 0.1])) * size[1],
            ),
            "angle": draw(st.sampled_from([0, 90, 30])),
            "round": draw(st.booleans()),
            "moment": force * draw(st.sampled_from([0, 0.1])),
            "code": draw(st.sampled_from(CODES)),
            "steps": draw(st.sampled_from([(), (), ((700, 700, 300),)])),
        },
    )


def assert_covered(design, size):
    cover = design.specification.cover_mm
    for bars in design.bars:
        (x, y, z), half = points_of(bars).T, bars.diameter_mm / 2 - 0.01
        first, last = bars.points_mm[:2] if bars.shape == "A" else (None, None)
        for axis, reach in ((0, np.abs(x - size[0] / 2).max()), (2, np.abs(z).max())):
            is_cut_end = first is not None and first[axis] != last[axis]
            assert reach + cover + (0 if is_cut_end else half) <= size[axis // 2] / 2 + 0.01
        assert y.min() - half >= max(cover, 40)
        assert bars.role in ("starter", "link") or y.max() + cover <= size[2] + 0.01


@given(pads())
def test_every_bar_of_a_pad_lies_in_the_concrete_with_its_cover(pad):
    size, force, options = pad
    design, _ = under_column(size, force, **options)
    assert is_finite(design)
    assert_covered(design, size)


@given(st.integers(3, 25), st.integers(3, 14), st.sampled_from([40, 150, 300]), st.sampled_from(CODES))
def test_every_bar_of_a_strip_lies_in_the_concrete_with_its_cover(width, height, pressure, code):
    size = (14_000, width * 100, height * 50)
    design = footing_design(size, wall_load(14_000, pressure * width / 10), form="strip", code=code)
    assert is_finite(design)
    assert_covered(design, size)


@given(pads())
def test_chosen_bars_pass_when_given_back(pad):
    size, force, options = pad
    chosen, _ = under_column(size, force, **options)
    found = re.fullmatch(r"(\d+T\d+) along, (\d+T\d+) across", chosen.parts[0].reinforcement)
    if chosen.parts[0].status == "pass" and found:
        again, _ = under_column(
            size, force, **options, reinforcement={"footing_x": found[1], "footing_y": found[2]}
        )
        assert (again.parts[0].status, again.bars) == ("pass", chosen.bars)


@given(pads())
def test_the_steel_drawn_is_the_steel_checked(pad):
    size, force, options = pad
    design, _ = under_column(size, force, **options | {"code": "EC2", "steps": ()})
    mat = [bar_set for bar_set in design.bars if bar_set.role in ("bottom", "top")]
    drawn = [
        bar_set.count * np.pi * bar_set.diameter_mm**2 / 4 / size[bar_set.step_mm[2] != 0] for bar_set in mat
    ]
    for check in checks_of(design, "minimum_steel"):
        assert any(
            check.capacity / value_of(check, "b") == pytest.approx(density, rel=1e-4) for density in drawn
        )


@pytest.mark.parametrize("angle", [0, 30, 90])
def test_starters_stand_beside_the_bars_of_a_turned_column(angle):
    design, above = under_column((2000, 2000, 500), 700, offset=(200, 100), angle=angle, bars="8T16")
    column = structures.column("C", (200, -100), width=400, depth=400, angle=angle)
    heads = np.vstack(
        [bar_set.offsets() + bar_set.points_mm[-1] for bar_set in design.bars if bar_set.role == "starter"]
    )
    mains = np.vstack(
        [bar_set.offsets() + bar_set.points_mm[0] for bar_set in above.bars if bar_set.role == "main"]
    )
    in_footing = np.array([(x + 1000, -y) for x, y, _ in (column.run.to_world(*point) for point in mains)])
    gaps = np.linalg.norm(heads[:, None, ::2] - in_footing, axis=2).min(axis=1)
    assert gaps == pytest.approx([16] * 8, abs=0.01)
    # The lap of a T16 in C30/37 is 858 mm, and the column's bars start one cover above the footing.
    assert heads[:, 1].min() >= 500 + 20 + 858


def test_a_precast_column_gets_no_starters():
    design, _ = under_column((2000, 2000, 500), 700, concrete={"precast": True})
    assert not [bar_set for bar_set in design.bars if bar_set.role == "starter"]


def test_starters_that_carry_load_need_depth():
    # 1.35·1500 = 2025 kN is more than the 300² column's concrete carries, 1530 kN. Over half of the
    # T25 bars' strength is needed, which takes more than 25/4·217/3.04 = 446 mm.
    design, _ = under_column((2600, 2600, 450), 1500, side=300, bars="4T25")
    check = check_of(design, "starter_anchorage")
    assert check.demand > 446
    assert not check.holds
    assert not checks_of(under_column((2600, 2600, 450), 500, side=300, bars="4T25")[0], "starter_anchorage")


def wall_with_mesh():
    faces = [
        BarSet("vertical", "P1", 10, "B500B", "A", ((100, 25, z), (100, 2700, z)), 30, (200, 0, 0))
        for z in (-60, 60)
    ]
    return Design(
        parts=(), specification=Specification("C30/37", "B500B", "XC1", 25, False), bars=tuple(faces)
    )


def test_a_wall_gets_starters_only_where_it_stands_on_this_strip():
    wall = structures.wall("W", (-2000, 0), (4000, 0))
    design = footing_design(
        (4000, 800, 300), wall_load(4000, 100), form="strip", members=(wall,), carried={"W": wall_with_mesh()}
    )
    assert [bar_set.count for bar_set in design.bars if bar_set.role == "starter"] == [20, 20]
    assert_covered(design, (4000, 800, 300))


def test_starters_anchor_the_moment_at_the_foot_of_a_wall():
    # Per metre: 1.5·10/0.14 − 0.9·30/2 = 93.6 kN on 393 mm², which is 238 MPa.
    wall = structures.wall("W", (-2000, 0), (4000, 0))
    load = wall_load(4000, 30, wind_moment=(0, 40))
    design = footing_design(
        (4000, 1400, 400), load, form="strip", members=(wall,), carried={"W": wall_with_mesh()}
    )
    stress = next(
        step.value for step in check_of(design, "starter_anchorage").inputs if step.symbol == "σ_sd"
    )
    assert stress == pytest.approx(238, abs=1)


def test_starters_make_up_the_friction_that_a_wall_lacks():
    # An open joint has no cohesion. V = 1.5·100 kN and N = 0.9·40 kN: (150/0.6 − 36)/3142 mm² = 68 MPa.
    wall = structures.wall("W", (-2000, 0), (4000, 0))
    load = wall_load(4000, 10, wind=(100, 0), wind_moment=(0, 4))
    design = footing_design(
        (4000, 1400, 400), load, form="strip", members=(wall,), carried={"W": wall_with_mesh()}
    )
    assert value_of(check_of(design, "starter_anchorage"), "σ_sd") == pytest.approx(68.1, abs=0.1)


@pytest.mark.parametrize(("role", "stresses"), [("main", [434.8]), ("edge", [])])
def test_ties_at_the_end_of_a_wall_are_anchored_for_their_strength(role, stresses):
    wall = structures.wall("W", (0, -100), (0, 5900))
    ends = BarSet(role, "P1", 12, "B500B", "A", ((60, 25, -60), (60, 2700, -60)), 2, (0, 0, 120))
    carried = {"W": replace(wall_with_mesh(), bars=(ends,))}
    load = column_load(2000, 30, z=-300, size=(200, 800), key="W", is_wall=True)
    design = footing_design((4000, 1400, 400), load, form="strip", members=(wall,), carried=carried)
    found = [value_of(check, "σ_sd") for check in checks_of(design, "starter_anchorage")]
    assert found == pytest.approx(stresses, abs=0.1)
    assert sum(bar_set.count for bar_set in design.bars if bar_set.role == "starter") == 2


@pytest.mark.parametrize(("moment", "stress"), [(60, None), (400, 151)])
def test_starters_tie_down_the_end_of_a_wall_only_where_the_resultant_leaves_it(moment, stress):
    # N = 0.9·120 = 108 kN and M = 1.5·400. The last metre has 12 T10, 942 mm², 1.4 m from the middle, and
    # the compression acts 1.6 m to the other side: T = (600 − 108·1.6)/3 = 142.4 kN.
    wall = structures.wall("W", (-2000, 0), (4000, 0))
    load = wall_load(4000, 30, wind_moment=(moment, 0))
    design = footing_design(
        (4000, 1400, 400), load, form="strip", members=(wall,), carried={"W": wall_with_mesh()}
    )
    found = [value_of(check, "σ_sd") for check in checks_of(design, "starter_anchorage")]
    assert found == ([pytest.approx(stress, abs=1)] if stress else [])
