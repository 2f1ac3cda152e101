"""Rows taken apart into single bars, and single bars gathered into rows."""

import math
from collections.abc import Iterable
from itertools import pairwise

from msgspec.structs import replace

from pieli.checks.members.shared.shapes import ALONE, in_row
from pieli.geometry.vectors import minus, plus
from pieli.model.bars import BarSet
from pieli.model.geometry import Point3

_SAME_STEP = 0.05


def moved(bars: BarSet, by: Point3) -> BarSet:
    return replace(bars, points_mm=tuple(plus(point, by) for point in bars.points_mm))


def singles(row: BarSet) -> list[BarSet]:
    first = in_row(row, 1, ALONE)
    return [moved(first, plus(ALONE, row.step_mm, index)) for index in range(row.count)]


def gathered(bars: Iterable[BarSet]) -> list[BarSet]:
    """Single bars in rows: those that are alike and follow each other at equal steps."""
    alike: dict[BarSet, list[BarSet]] = {}
    for bar in bars:
        origin = bar.points_mm[0]
        form = tuple(
            tuple(round(value, 2) + 0.0 for value in minus(point, origin)) for point in bar.points_mm
        )
        alike.setdefault(replace(bar, points_mm=form), []).append(bar)
    return [row for group in alike.values() for row in _rows(group)]


def _rows(bars: list[BarSet]) -> list[BarSet]:
    """Two bars make a row only if the second does not begin a longer one."""
    places = [bar.points_mm[0] for bar in bars]
    steps = [minus(after, before) for before, after in pairwise(places)]

    def run_from(start: int) -> int:
        end = start
        while end < len(steps) and math.dist(steps[end], steps[start]) < _SAME_STEP:
            end += 1
        return end - start + 1

    rows, start = [], 0
    while start < len(bars):
        count = run_from(start)
        if count == 2 and (
            run_from(start + 1) > 2 or sum(abs(part) > _SAME_STEP for part in steps[start]) > 1
        ):
            count = 1
        x, y, z = (part / max(count - 1, 1) for part in minus(places[start + count - 1], places[start]))
        rows.append(in_row(bars[start], count, (round(x, 4) + 0.0, round(y, 4) + 0.0, round(z, 4) + 0.0)))
        start += count
    return rows
