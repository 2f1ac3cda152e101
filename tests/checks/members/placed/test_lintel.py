"""The ends of a lintel's bottom bars, modelled by hand over a pier of 150 mm.

As in the tests of the design: p = 38 kN/m over 2400 mm, in C30/37 with 20 mm of cover.
"""

import dataclasses

import pytest
from msgspec.structs import replace

from pieli.checks.members.placed.verify import verify_placed
from pieli.model.bars import BarSet
from tests.support.bars import as_the_models
from tests.support.structures import wall
from tests.support.walls import ACTIONS, part, task_of, uniform_span


def verified(*ends, pier=150, load=(20, 10, 0)):
    """The right pier is wide. `ends` are the bottom bars that reach into the left one."""
    x0, x1 = pier, pier + 2400
    member = wall("W", (0, 0), (x1 + 1000, 0), height=2500, openings=[(x0, 0, x1, 2100)])
    box = (x0, 2100, x1, 2500)
    lintel = part(member, "L1", "lintel", "beam", box, spans=(uniform_span(box, (pier, 1000), load),))
    task = task_of(member, [lintel], ACTIONS, None)
    member = replace(member, model_bars=as_the_models(member.runs[0], ends))
    return verify_placed(dataclasses.replace(task, member=member), None).parts[0]


def bottom(*points, size=16, mandrel=0.0):
    """A pair, 120 mm apart, that runs from these points of the elevation into the right pier."""
    line = tuple((x, y, -60.0) for x, y in (*points, (3400, 2136)))
    return BarSet("bottom", "", size, "", "X", line, 2, (0, 0, 120), mandrel)


def failures(lintel):
    return {check.id for check in lintel.checks if not check.holds} & {"anchorage", "mandrel"}


@pytest.mark.parametrize(("pier", "broken"), [(150, set()), (100, {"anchorage"})])
def test_a_loop_needs_its_reach_into_the_pier(pier, broken):
    """The least is 100 mm, however long its legs are. The straight bars stop at the face."""
    plan = (1200, -60), (25, -60), (25, 60), (1200, 60)
    loops = BarSet("bottom", "", 10, "", "D", tuple((x, 2165, z) for x, z in plan), 4, (0, 30, 0), 45.0)
    assert failures(verified(bottom((pier + 1, 2136)), loops, pier=pier)) == broken


@pytest.mark.parametrize(("mandrel", "broken"), [(72.0, {"mandrel"}), (200.0, set())])
def test_a_tight_bend_crushes_the_concrete_under_a_heavy_pull(mandrel, broken):
    """Each bar has some 35 kN left at its bend: (8.1) asks 35 000 · (1/40 + 1/32) / 17 = 116 mm."""
    hooked = bottom((30, 2470), (30, 2136), mandrel=mandrel)
    assert failures(verified(hooked, pier=200, load=(45, 20, 0))) == broken
