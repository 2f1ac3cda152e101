"""A wall with many marks gives up its rarest lengths, for lapped bars of the lengths that it keeps."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from msgspec.structs import replace

from pieli.checks.members.shared import round_up
from pieli.checks.members.shared.rows import singles
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.rationalising import Straight, straight_of
from pieli.checks.members.wall.room import holding
from pieli.geometry.vectors import minus, plus
from pieli.model.bars import BarSet

_MANY_MARKS = 18
"""Starters for the element above may yet come to these."""
_SPLICED = ("horizontal", "vertical", "edge", "trimming")
_LONE_BAR_SHORTER = 50.0
"""At each end of the mesh or edge bars of a single level, such as those between two holes."""
_THICKEST = 16.0
"""The lap of a thicker bar needs links (8.7.4)."""
_LONGEST_OVERLAP = 2.5
"""In lap lengths."""

_Length = tuple[float, int]
"""The diameter and the length of a straight bar."""


class _Way(NamedTuple):
    """How a row can be made: of one length, or of several that lap."""

    added_kg: float
    pieces: tuple[_Length, ...]


def with_fewer_marks(basis: WallBasis, bars: Sequence[BarSet], budget: float) -> list[BarSet]:
    """For at most `budget` kg more. Every lap is for the bar's full strength, and no bar moves."""
    if _marks(bars) <= _MANY_MARKS:
        return list(bars)
    shared = _with_shared_legs(basis, bars, budget / 4)
    budget -= sum(new.mass_kg - old.mass_kg for new, old in zip(shared, bars, strict=True))
    rows = [_straight(basis, place, row) for place, row in enumerate(shared) if _may_splice(row)]
    fixed = {_length(row) for row in _own(shared) if row.shape == "A" and not _may_splice(row)}
    kept = fixed | {_length(row.bars) for row in rows}
    swaps = [*_swaps(basis, sorted(kept - fixed))]
    known = sorted(kept.union(*(new for _, new in swaps)))
    ways = [sorted(_ways(basis, row, known)) for row in rows]
    chosen = [_Way(0.0, (_length(row.bars),)) for row in rows]
    for _ in range(_marks(shared) - _MANY_MARKS):
        options = [
            (sum(way.added_kg for way in plan), sorted(left), plan)
            for gone, new in swaps
            if len(left := (kept - gone) | new) < len(kept) and (plan := _plan(chosen, ways, left))
        ]
        if not options or (best := min(options))[0] > budget:
            break
        kept, chosen = set(best[1]), best[2]
    made = {row.place: _made(row, way) for row, way in zip(rows, chosen, strict=True)}
    return [piece for place, row in enumerate(shared) for piece in made.get(place, [row])]


def _marks(bars: Sequence[BarSet]) -> int:
    return len({(row.diameter_mm, row.shape, row.length_mm) for row in _own(bars)})


def _own(bars: Sequence[BarSet]) -> Iterator[BarSet]:
    """The loose bars, without the starters that are scheduled with what it stands on."""
    return (row for row in bars if not row.sheet and not (row.role == "starter" and row.shape == "A"))


def _straight(basis: WallBasis, place: int, row: BarSet) -> Straight:
    is_lone = not row.part and not row.step_mm[1] and row.points_mm[0][1] == row.points_mm[1][1]
    return straight_of(basis, place, row, _LONE_BAR_SHORTER) if is_lone else straight_of(basis, place, row)


def _length(row: BarSet) -> _Length:
    return row.diameter_mm, row.length_mm


def _may_splice(row: BarSet) -> bool:
    is_loose = row.shape == "A" and not (row.sheet or row.projects)
    return is_loose and row.role in _SPLICED and row.diameter_mm <= _THICKEST


def _swaps(basis: WallBasis, lengths: Sequence[_Length]) -> Iterator[tuple[set[_Length], set[_Length]]]:
    """Lengths to give up, and any to bring in: one goes, or two go for one that makes either in a pair."""
    yield from (({length}, set()) for length in lengths)
    for shorter, longer in pairwise(lengths):
        if (size := longer[0]) == shorter[0]:
            half = round(round_up((longer[1] + basis.lap(size, False)) / 2, 50))
            yield {shorter, longer}, {(size, half)}


def _ways(basis: WallBasis, row: Straight, known: Sequence[_Length]) -> Iterator[_Way]:
    size, whole = row.bars.diameter_mm, row.bars.length_mm
    levels = (y for bar in singles(row.bars) for _, y, _ in bar.points_mm)
    lap = basis.lap(size, row.axis == 1 or all(map(basis.has_good_bond, set(levels))))
    lengths = [length for diameter, length in known if diameter == size]
    for length in lengths:
        if whole - sum(row.shorter) - 0.5 <= length <= whole + min(sum(row.longer), whole) + 0.5:
            yield _Way(max(length - whole, 0) * row.kg_per_mm, ((size, length),))
    pieces = [length for length in lengths if 1.25 * lap <= length < whole]
    for first, last, laps in product(pieces, pieces, (1, 2)):
        added = laps * first + last - whole
        most = min(_LONGEST_OVERLAP * lap, whole / 2 / laps, min(first, last) - lap / 4, first / laps)
        if (first >= last or laps > 1) and lap <= added / laps <= most:
            yield _Way(added * row.kg_per_mm, (*[(size, first)] * laps, (size, last)))


def _plan(chosen: Sequence[_Way], ways: Sequence[Sequence[_Way]], kept: set[_Length]) -> list[_Way] | None:
    """The lightest way to make each row of the lengths that are kept, if each has one."""
    plan = []
    for way, others in zip(chosen, ways, strict=True):
        usable = (other for other in (way, *others) if kept.issuperset(other.pieces))
        if (found := next(usable, None)) is None:
            return None
        plan.append(found)
    return plan


def _made(row: Straight, way: _Way) -> list[BarSet]:
    """The pieces share the bar's centre line, until the bars are fitted together."""
    bars, lengths = row.bars, [length for _, length in way.pieces]
    if len(lengths) == 1:
        return [bars if lengths[0] == bars.length_mm else row.cut_to(lengths[0])]
    start, along = bars.points_mm[0], minus(bars.points_mm[1], bars.points_mm[0])
    overlap, at, pieces = (sum(lengths) - row.length) / (len(lengths) - 1), 0.0, []
    for length in lengths:
        ends = tuple(plus(start, along, distance / row.length) for distance in (at, at + length))
        pieces.append(replace(bars, points_mm=ends))
        at += length - overlap
    return pieces


def _with_shared_legs(basis: WallBasis, bars: Sequence[BarSet], budget: float) -> list[BarSet]:
    """Level U-bars of one size and width take the longest of their legs, where the concrete has room."""
    alike: dict[tuple[float, ...], list[int]] = defaultdict(list)
    for place, row in enumerate(bars):
        (x, y, z), (_, other_y, other_z) = row.points_mm[0], row.points_mm[-1]
        if row.shape == "D" and y == other_y and x == row.points_mm[-1][0]:
            alike[row.diameter_mm, round(abs(other_z - z), 1), row.mandrel_mm].append(place)
    shared = list(bars)
    for places in alike.values():
        leg = max(math.dist(*bars[place].points_mm[:2]) for place in places)
        for place in (place for place in places if math.dist(*bars[place].points_mm[:2]) < leg):
            longer = _with_legs(basis, bars[place], leg)
            if longer and (added := longer.mass_kg - bars[place].mass_kg) <= budget:
                shared[place], budget = longer, budget - added
    return shared


def _with_legs(basis: WallBasis, row: BarSet, leg: float) -> BarSet | None:
    (tip, y, near), turn, back, (_, _, far) = row.points_mm
    new_tip, side = turn[0] + math.copysign(leg, tip - turn[0]), basis.cover + row.diameter_mm / 2
    for bar in singles(row):
        free = holding(basis.room.level(bar.points_mm[0][1], side, basis.cover), tip)
        if not (free and holding([free], new_tip)):
            return None
    return replace(row, points_mm=((new_tip, y, near), turn, back, (new_tip, y, far)))
