"""Rafts, pile caps and ground beams with Pieli's own bars as the model's, whole and damaged."""

import dataclasses
from functools import cache

import pytest
from msgspec.structs import replace

from pieli.checks.analysis.forces.grillage import acting_together
from pieli.checks.idealisation.contacts import BaseNode
from pieli.checks.members.placed.verify import verify_placed
from pieli.checks.members.registry import FOOTING
from tests.checks.members.footing.test_piles import EXACT, FOUR, on_piles
from tests.checks.members.footing.test_rafts import task as raft_task
from tests.support.bars import as_the_models
from tests.support.frame import column_load, wall_load

MESH = {"footing_x": "T16 k150", "footing_y": "T16 k150"}


def piled(size, places, load, form="pile_cap"):
    footing, task = on_piles(size, places, form=form), raft_task(size, load, piles=EXACT)
    alone = {footing.key: replace(task.loads, depth=footing.height)}
    loads = acting_together(alone, [BaseNode(footing, task.settings)], task.code)
    return dataclasses.replace(task, member=footing, loads=loads[footing.key])


@cache
def designed(name):
    task = {
        "raft": lambda: raft_task((6000, 6000), column_load(3000, 500)),
        "meshed raft": lambda: raft_task((6000, 6000), column_load(3000, 250), reinforcement=MESH),
        "cap": lambda: piled((2000, 2000, 800), FOUR, column_load(1000, 1500)),
        "head": lambda: piled((800, 800, 800), [(0, 0)], column_load(400, 600)),
        "beam": lambda: piled((4600, 600, 600), [(-2000, 0), (2000, 0)], wall_load(4600, 60), "ground_beam"),
    }[name]()
    return task, FOOTING.design(task)


def verified(name, change=lambda row: [row]):
    """`change` gives the rows that take the place of each."""
    task, design = designed(name)
    rows = [changed for row in design.bars for changed in change(row)]
    member = replace(task.member, model_bars=as_the_models(task.member.run, rows))
    return verify_placed(dataclasses.replace(task, member=member), design).parts[0]


def worst(part, check_id):
    return max(check.utilisation for check in part.checks if check.id == check_id)


@pytest.mark.parametrize(
    ("name", "check_id"),
    [("meshed raft", "bending"), ("cap", "tie"), ("head", "splitting"), ("beam", "bending")],
)
def test_the_verdict_is_that_of_the_design(name, check_id):
    first, again = designed(name)[1].parts[0], verified(name)
    assert (first.status, again.status, again.designed_as) == ("pass", "pass", first.designed_as)
    assert worst(again, check_id) == pytest.approx(worst(first, check_id), rel=0.02)


def test_a_raft_counts_on_its_extra_bars():
    assert verified("raft").status == "pass"


def at_bottom(change):
    return lambda row: change(row) if row.role == "bottom" else [row]


@at_bottom
def thinned(row):
    return [replace(row, diameter_mm=row.diameter_mm / 2)]


@at_bottom
def without_extra_bars(row):
    return [row] * (row.length_mm > 5000)


@at_bottom
def lapped_short(row):
    """By 100 mm beside the column, which is less than the least lap of 200 mm."""
    (x0, y, z), (x1, _, _) = row.points_mm
    pieces = ((x0, 2750), (2650, x1)) if x0 < 2650 < x1 else ((x0, x1),)
    return [replace(row, points_mm=((a, y, z), (b, y, row.points_mm[1][2]))) for a, b in pieces]


def without_links(row):
    return [row] * (row.role != "link")


@pytest.mark.parametrize(
    ("name", "damage", "broken"),
    [
        ("raft", without_extra_bars, "crack_width"),
        ("raft", lapped_short, "bending"),
        ("cap", thinned, "tie"),
        ("head", without_links, "splitting"),
        ("beam", thinned, "bending"),
    ],
)
def test_damage_is_caught(name, damage, broken):
    part = verified(name, damage)
    assert part.status == "fail"
    assert worst(part, broken) > 1


@pytest.mark.parametrize(
    ("name", "damage"), [("beam", without_links), ("raft", lambda row: [row] * (row.role == "bottom"))]
)
def test_one_that_lacks_a_kind_of_bar_does_not_pass(name, damage):
    with_reason = verified(name, damage)
    assert with_reason.status == "not_checked"
    assert "lacks some" in with_reason.reason
