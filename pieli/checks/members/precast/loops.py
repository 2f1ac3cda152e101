"""Where the lifting loops of a wall can go: in its top edge, about its centre of gravity."""

from collections.abc import Iterator, Sequence

import numpy as np

from pieli.checks.members.precast.panel import Panel
from pieli.checks.members.precast.young import BEST_OVERHANG

LOOP_DEPTH = 600.0
"""Of the concrete that the legs of a usual loop need under it."""
LEAST_DEPTH = 250.0
"""A shorter anchor has to be chosen for less than that, and none fits in less than this."""
_BESIDE = 150.0
"""Of concrete on each side of a loop."""
_STEP = 50.0
_NARROW = 1000.0
"""A shorter unit hangs from one loop."""
_LONGEST_ON_TWO = 15_000.0
"""A longer one hangs from a lifting beam."""
_MOST_TRIED = 6
FOUR_AT = (0.13, 0.38)
"""Of the length, from the centre of gravity: where four equal loops bend an even beam least."""
_LENGTH_PER_LOOP = 1500.0
"""Six or eight loops are tried only where each has this much of the wall."""


def arrangements(panel: Panel) -> Iterator[list[float]]:
    """The x of the loops, the best first: few before many, in deep concrete, and at equal arms."""
    centre, depths = panel.centre_of_gravity[0], (LOOP_DEPTH, LEAST_DEPTH)
    arms = np.arange(_STEP, panel.length, _STEP).tolist()
    rooms = []
    for depth in (min(depth, 0.9 * panel.height) for depth in depths):
        left, right = ([arm for arm in arms if fits(panel, centre + side * arm, depth)] for side in (-1, 1))
        rooms.append(both := [arm for arm in left if arm in right and arm >= _BESIDE])
        if panel.length < _NARROW and (fits(panel, centre, depth) or panel.length < 2 * _BESIDE):
            yield [centre]
        if panel.length > _LONGEST_ON_TWO:
            continue
        best = (0.5 - BEST_OVERHANG) * panel.length
        for arm in sorted(both, key=lambda arm: abs(arm - best))[: 4 * _MOST_TRIED : 4]:
            yield [centre - arm, centre + arm]
        if left and right:
            yield [centre - _nearest(left, best), centre + _nearest(right, best)]
    more = [count for count in (6, 8) if panel.length >= count * _LENGTH_PER_LOOP]
    for shares in (FOUR_AT, *([(i + 0.5) / count for i in range(count // 2)] for count in more)):
        for both in filter(None, rooms):
            chosen = [_nearest(both, share * panel.length) for share in shares]
            if np.diff(chosen).min() >= 2 * _BESIDE:
                yield sorted(centre + side * arm for arm in chosen for side in (-1, 1))


def _nearest(arms: Sequence[float], wanted: float) -> float:
    return min(arms, key=lambda arm: abs(arm - wanted))


def depth_under(panel: Panel, x: float) -> float:
    """The least depth of the top chord round a loop."""
    columns = range(panel.column_at(x - _BESIDE + 1), panel.column_at(x + _BESIDE - 1) + 1)
    return min(panel.chords[column][-1].depth if panel.chords[column] else 0.0 for column in columns)


def fits(panel: Panel, x: float, depth: float) -> bool:
    """It must also be above the centre of gravity, or the unit could turn over."""
    if not _BESIDE <= x - panel.x_edges[0] <= panel.length - _BESIDE or depth_under(panel, x) < depth:
        return False
    return panel.chords[panel.column_at(x)][-1].top > panel.centre_of_gravity[1]
