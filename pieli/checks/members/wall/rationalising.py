"""Fewer marks for a little more steel: edge bars run through, and bars of nearly one length share it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from pieli.checks.members.shared import round_down, round_up
from pieli.checks.members.shared.rows import singles
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.room import holding
from pieli.model.bars import BarSet

_NOMINAL = ("edge", "trimming")
_MAY_GROW = (*_NOMINAL, "horizontal", "vertical", "top", "bottom")
_MAY_SHRINK = (*_NOMINAL, "horizontal")
_MOST_SHORTER = 25.0
"""At an end that stops at the cover, where the bar has no force."""
_CLEAR_OF_BASE = 300.0
"""An upright bar that grew lower down than this would ask for a starter."""
_MOST_LONGER = 1.0
"""Of a bar's length."""
_MARK_KG = 6.0
"""The steel that one row may gain to share a mark."""
MOST_ADDED = 0.09
"""Of the wall's steel, by all the steps together."""


class Straight(NamedTuple):
    """A level or upright row, with how far each of its ends may come in and go out."""

    place: int
    bars: BarSet
    axis: int
    length: float
    shorter: tuple[float, float]
    longer: tuple[float, float]

    @property
    def kg_per_mm(self) -> float:
        return self.bars.mass_kg / self.length

    def cut_to(self, length: float) -> BarSet:
        """Both ends change alike, as far as each may."""
        change = length - self.length
        room = self.longer if change > 0 else self.shorter
        first = math.copysign(min(max(abs(change) / 2, abs(change) - room[1]), room[0]), change)
        start, end = (list(point) for point in self.bars.points_mm)
        start[self.axis] -= first
        end[self.axis] = start[self.axis] + length
        return replace(self.bars, points_mm=((start[0], start[1], start[2]), (end[0], end[1], end[2])))


def rationalised(basis: WallBasis, bars: Sequence[BarSet]) -> list[BarSet]:
    """No bar moves, and none loses any length that anchors it."""
    return _shared_lengths(basis, _run_through(bars))


def _axis(row: BarSet) -> int | None:
    """That of a straight row which runs along x or up y."""
    if row.shape != "A":
        return None
    (x0, y0, _), (x1, y1, _) = row.points_mm
    return 0 if y0 == y1 and x0 < x1 else 1 if x0 == x1 and y0 < y1 else None


def _run_through(bars: Sequence[BarSet]) -> list[BarSet]:
    """Edge and trimming bars that overlap on one level line become one. Upright ones lap at each floor."""
    lines: dict[object, list[BarSet]] = defaultdict(list)
    for index, row in enumerate(bars):
        is_level = row.role in _NOMINAL and _axis(row) == 0 and not row.part
        lines[(row.diameter_mm, row.points_mm[0][1:], row.count, row.step_mm) if is_level else index].append(
            row
        )
    whole = []
    for pieces in lines.values():
        first, *rest = sorted(pieces, key=lambda row: row.points_mm[0])
        whole.append(first)
        for piece in rest:
            start, end = whole[-1].points_mm
            if piece.points_mm[0][0] <= end[0]:
                whole[-1] = replace(whole[-1], points_mm=(start, max(end, piece.points_mm[1])))
            else:
                whole.append(piece)
    return whole


def _shared_lengths(basis: WallBasis, bars: list[BarSet]) -> list[BarSet]:
    """From the longest down, each row joins the shortest length in use that it can have, or starts one."""
    budget = MOST_ADDED * sum(row.mass_kg for row in bars)
    rows = [straight_of(basis, place, row) for place, row in enumerate(bars) if _axis(row) is not None]
    lengths: dict[float, list[float]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: (sum(row.shorter) - row.length, row.place)):
        least = row.length - sum(row.shorter)
        most = row.length + min(
            sum(row.longer), _MOST_LONGER * row.length, min(_MARK_KG, budget) / row.kg_per_mm
        )
        used = lengths[row.bars.diameter_mm]
        options = [*sorted(used), round_up(least, 50), round_down(row.length, 10), row.length]
        length = next(length for length in options if least - 1e-6 <= length <= most + 1e-6)
        used.append(length)
        if abs(length - row.length) > 1e-6:
            bars[row.place] = row.cut_to(length)
            budget = max(budget - (length - row.length) * row.kg_per_mm, 0.0)
    return bars


def straight_of(basis: WallBasis, place: int, row: BarSet, most_shorter: float = _MOST_SHORTER) -> Straight:
    """One that slopes keeps its length, and counts as level."""
    axis = _axis(row)
    if axis is None or row.role not in _MAY_GROW or row.projects or row.step_mm[axis]:
        return Straight(place, row, axis or 0, math.dist(*row.points_mm), (0.0, 0.0), (0.0, 0.0))
    low, high = (point[axis] for point in row.points_mm)
    side = basis.materials.cover_beside(row.diameter_mm) + row.diameter_mm / 2
    look = basis.room.upright if axis else basis.room.level
    lines = {bar.points_mm[0][1 - axis] for bar in singles(row)}
    free = [holding(look(at, side, basis.cover), (low + high) / 2) or (low, high) for at in lines]
    spare = [(low - start, end - high) for start, end in free]
    longer = max(min(room[0] for room in spare), 0.0), max(min(room[1] for room in spare), 0.0)
    # An upright bar keeps its foot, which laps with a starter.
    before, after = (
        max(most_shorter - max(room[end] for room in spare), 0.0)
        * (row.role in _MAY_SHRINK)
        * (end or not axis)
        for end in (0, 1)
    )
    if row.part and row.role in _NOMINAL and not axis:
        before = after = 0.0
    if axis:
        longer = max(longer[0] - _CLEAR_OF_BASE, 0.0), longer[1]
    return Straight(place, row, axis, high - low, (before, after), longer)
