"""The three steps: `verify` judges the bars that it is given, and no step changes the choice."""

import pytest
from msgspec.structs import replace

from pieli.checks.members.wall import choose, detail, verify
from pieli.text.messages import translate
from tests.support.structures import wall
from tests.support.walls import check, part, pier, task_of, upright

PIER = 400, "pier", "column", (300e3, 100e3, 0), (0, 0, 0)
PANEL = 4000, "panel", "wall", (20e3, 0, 0), (0, 0, 0.001)


def standing(width, role, designed_as, axial, pressure, **tables):
    """The task for one part, with a wall above it beyond a slab of 200 mm."""
    member = wall("W", (0, 0), (width, 0), height=2800, thickness=200)
    forces = upright(width, 2800, axial, pressure=pressure)
    parts = [part(member, "P1", role, designed_as, (0, 0, width, 2800), upright=forces)]
    above = {"continues_above": True, "gap_above": 200.0, "stands_above": ((0.0, width),)}
    return task_of(member, parts, loads=above, **tables)


@pytest.mark.parametrize("case", [PIER, PANEL])
def test_a_part_passes_only_with_its_bars_and_the_choice_is_left_as_it_was(case):
    task = standing(*case)
    choice = choose(task)
    design = verify(task, choice, detail(task, choice))
    assert design.parts[0].status == "pass"
    assert verify(task, choice, ()).parts[0].status == "not_checked"
    assert verify(task, choice, detail(task, choice)) == design


def test_the_lap_is_measured_on_the_bars_that_are_given():
    task = standing(*PIER)
    choice = choose(task)
    short = tuple(
        replace(row, points_mm=tuple((x, min(y, 3100.0), z) for x, y, z in row.points_mm))
        for row in detail(task, choice)
    )
    design = verify(task, choice, short)
    # The wall above begins at 3000, and its bars a cover higher.
    assert check(design, "lap").capacity == 100 - design.specification.cover_mm
    assert design.parts[0].status == "fail"


def test_a_bar_in_two_pieces_laps_as_far_as_a_whole_one():
    laps, counts = [], []
    for stock in (12000, 3000):
        task = standing(*PIER, bars={"stock_length_mm": stock})
        choice = choose(task)
        bars = detail(task, choice)
        laps.append(check(verify(task, choice, bars), "lap").capacity)
        counts.append(sum(row.count for row in bars if row.role == "main"))
    assert counts == [4, 8]
    assert laps[0] == laps[1]


def test_the_summary_of_a_part_can_be_translated():
    summary = pier(4000, (1200e3, 400e3, 0)).parts[0].reinforcement
    assert summary == "plain concrete"
    assert "plain" not in translate(summary, "fi")
