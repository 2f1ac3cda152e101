"""Where the lifting loops of a wall can go: in its top edge, about its centre of gravity."""

from collections.abc import Iterator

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
_MOST_TRIED = 6
FOUR_AT = (0.13, 0.38)
"""Of the length, from the centre of gravity: where four equal loops bend an even beam least."""


def arrangements(panel: Panel, count: int) -> Iterator[list[float]]:
    """The x of two or of four loops, the best first. Equal arms come before unequal ones."""
    centre, length = panel.centre_of_gravity[0], panel.wall.length
    arms = np.arange(_STEP, length, _STEP)
    for depth in (min(LOOP_DEPTH, 0.9 * panel.wall.height), min(LEAST_DEPTH, 0.9 * panel.wall.height)):
        left, right = (
            [arm for arm in arms.tolist() if fits(panel, centre + side * arm, depth)] for side in (-1, 1)
        )
        both = [arm for arm in left if arm in right and arm >= _BESIDE]
        if count == 4:
            inner, outer = (
                min(both, key=lambda arm: abs(arm - share * length), default=0.0) for share in FOUR_AT
            )
            if outer - inner >= 2 * _BESIDE:
                yield [centre - outer, centre - inner, centre + inner, centre + outer]
            continue
        if length < _NARROW and (fits(panel, centre, depth) or length < 2 * _BESIDE):
            yield [centre]
        best = (0.5 - BEST_OVERHANG) * length
        for arm in sorted(both, key=lambda arm: abs(arm - best))[: 4 * _MOST_TRIED : 4]:
            yield [centre - arm, centre + arm]
        if left and right:
            first, second = (min(side, key=lambda arm: abs(arm - best)) for side in (left, right))
            yield [centre - first, centre + second]


def depth_under(panel: Panel, x: float) -> float:
    """The least depth of the top chord round a loop."""
    columns = range(panel.column_at(x - _BESIDE + 1), panel.column_at(x + _BESIDE - 1) + 1)
    return min(panel.chords[column][-1].depth if panel.chords[column] else 0.0 for column in columns)


def fits(panel: Panel, x: float, depth: float) -> bool:
    """It must also be above the centre of gravity, or the unit could turn over."""
    if not _BESIDE <= x <= panel.wall.length - _BESIDE or depth_under(panel, x) < depth:
        return False
    return panel.chords[panel.column_at(x)][-1].top > panel.centre_of_gravity[1]
