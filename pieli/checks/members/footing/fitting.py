"""A row of level bars, cut to a plan that is no rectangle."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from pieli.checks.members.shared import in_row, round_down, round_up
from pieli.geometry.plans import chords
from pieli.model.bars import BarSet

_SHORTEST = 300.0


def fitted(bars: BarSet, axis: int, inside: BaseGeometry) -> Iterator[BarSet]:
    """The bars run along x or z, and end in the plan `inside`. Neighbours of one length stay one row."""
    points, along, across = np.array(bars.points_mm), 2 * axis, 2 - 2 * axis
    start, end, step = points[:, along].min(), points[:, along].max(), bars.step_mm[across]
    places = points[0, across] + step * np.arange(bars.count)
    rows: dict[tuple[float, float], list[int]] = {}
    for number, line in enumerate(chords(inside, axis, places)):
        for low, high in line:
            ends = float(max(round_up(low), start)), float(min(round_down(high), end))
            if ends[1] - ends[0] >= min(_SHORTEST, end - start):
                rows.setdefault(ends, []).append(number)
    for (low, high), numbers in rows.items():
        for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
            row, cut = [number for _, number in run], points.copy()
            cut[:, along], cut[:, across] = np.where(points[:, along] == start, low, high), places[row[0]]
            moved = tuple((x, y, z) for x, y, z in (cut.round(2) + 0.0).tolist())
            yield in_row(replace(bars, points_mm=moved), len(row), bars.step_mm)
