"""Which cells of the paper are taken. A row of cells is one integer, so a test is a few bit operations."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import repeat

from pieli.drawings.paper.shapes import Box
from pieli.model.geometry import Point2

_CELLS_PER_MM = 2
_REACH_MM = 600
"""How far left of its origin a view is tracked."""


class Space:
    def __init__(self) -> None:
        self._rows: defaultdict[int, int] = defaultdict(int)

    def take(self, box: Box) -> None:
        mask = _mask(box.left, box.right)
        for row in _rows(box.bottom, box.top):
            self._rows[row] |= mask

    def take_line(self, start: Point2, end: Point2) -> None:
        taken = self._rows
        for row, mask in _cells(start, end):
            taken[row] |= mask

    def is_free(self, box: Box) -> bool:
        left, bottom, right, top = box
        mask, taken = _mask(left, right), self._rows
        if mask & taken[int((bottom + top) / 2 * _CELLS_PER_MM // 1)]:  # Most boxes that are tried fail here.
            return False
        return not any(map(mask.__and__, map(taken.__getitem__, _rows(bottom, top))))

    def is_crossed(self, start: Point2, end: Point2) -> bool:
        taken = self._rows
        return any(taken[row] & mask for row, mask in _cells(start, end))

    def crowding(self, box: Box) -> int:
        """How many of a box's cells are taken."""
        mask = _mask(box.left, box.right)
        return sum((self._rows[row] & mask).bit_count() for row in _rows(box.bottom, box.top))


def _cells(start: Point2, end: Point2) -> Iterable[tuple[int, int]]:
    """The rows that a line passes, and its cells in each."""
    (x0, y0), (x1, y1) = (start, end) if start[1] <= end[1] else (end, start)
    rows = _rows(y0, y1)
    if len(rows) == 1 or abs(x1 - x0) < 0.1:
        return zip(rows, repeat(_mask(min(x0, x1), max(x0, x1))))
    step = (x1 - x0) / len(rows)
    left, width = min(x0, x0 + step), abs(step)
    return ((row, _mask(left + i * step, left + i * step + width)) for i, row in enumerate(rows))


def _column(x: float) -> int:
    return int((x + _REACH_MM) * _CELLS_PER_MM) if x > -_REACH_MM else 0


def _mask(left: float, right: float) -> int:
    return (2 << _column(right)) - (1 << _column(left))


def _rows(bottom: float, top: float) -> range:
    return range(math.floor(bottom * _CELLS_PER_MM), math.floor(top * _CELLS_PER_MM) + 1)
