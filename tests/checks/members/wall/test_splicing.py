"""A wall with many lengths of bar makes the rarest of lapped ones."""

from collections import defaultdict
from itertools import pairwise

from pieli.checks.assessment.designing import numbered
from pieli.checks.members.shared.rows import singles
from pieli.checks.members.wall import choose
from pieli.checks.members.wall.splicing import with_fewer_marks
from tests.support.structures import wall
from tests.support.walls import part, task_of, upright

LAP = 1.5 * 36 / 0.7 * 10 * 0.85
"""Of a T10 in C30/37 with poor bond, with the credit of (8.5) for a cover of 2φ."""


def test_no_bar_is_shortened_every_lap_is_whole_and_the_budget_holds():
    member = wall(
        "W", (0, 0), (9000, 0), height=2800, outline=[(0, 0), (880, 0), (9000, 2707), (9000, 2800), (0, 2800)]
    )
    panel = part(member, "F1", "panel", "wall", (0, 0, 9000, 2800), upright=upright(9000, 2800, (1e5, 0, 0)))
    basis = choose(task_of(member, [panel])).basis
    ends = {100.0 + 100 * index: 1100.0 + 300 * index for index in range(26)}
    bars = [
        basis.materials.bender().straight("vertical", 10, (100, y, 0), (x, y, 0)) for y, x in ends.items()
    ]
    budget = 0.09 * sum(row.mass_kg for row in bars)
    fewer, lines = with_fewer_marks(basis, bars, budget), defaultdict(list)
    for bar in (bar for row in fewer for bar in singles(row)):
        lines[bar.points_mm[0][1]].append((bar.points_mm[0][0], bar.points_mm[1][0]))
    assert len({row.mark for row in numbered(tuple(fewer))}) == 18
    assert sum(row.mass_kg for row in fewer) <= sum(row.mass_kg for row in bars) + budget
    assert any(pieces[1:] for pieces in lines.values())
    for y, pieces in lines.items():
        assert 20 <= pieces[0][0] <= 100.01
        assert ends[y] - 0.01 <= pieces[-1][1] <= 8980
        assert all(end - start >= LAP for (_, end), (start, _) in pairwise(pieces))
