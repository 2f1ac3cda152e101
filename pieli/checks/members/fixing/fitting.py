"""Bars that would run through one another are moved apart, as little as a steel fixer would move them."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from pieli.checks.idealisation.tolerances import BAR_END_ZONE, BAR_OVERLAP, BUNDLED_GAP, FIXING_MOVE
from pieli.checks.members.fixing.cage import Cage, Site, axes_of, sampled
from pieli.checks.members.fixing.moves import YIELDING, moves_of
from pieli.checks.members.shared.rows import gathered, moved, singles
from pieli.geometry.clashes import Indices, find_clashes, nearest_points
from pieli.model.actions import Array
from pieli.model.bars import BarSet
from pieli.model.geometry import Point3
from pieli.model.results import Geometry
from pieli.model.structure import Kind

_TOUCH = BAR_OVERLAP + 0.01
_PARTED = 0.51
"""Moves that leave no more overlap than this are tried first."""
_CLEAR_GAP = 20.0
"""Moves that leave this much between equal bars, or else none, are tried before all others."""
_BATCHES = (4, 16, 60)
"""Moves are tried a few at a time, since one of the first usually does."""
_BOND_COVER = 10.0
"""A thick bar keeps this much more cover than its own size."""


class Congestion(NamedTuple):
    """Two bars that no small move could part."""

    keys: tuple[str, str]
    point: Point3
    """In the world."""


def fitted(cage: Cage) -> list[BarSet]:
    """Its bars, clear of one another. Equal elements get equal bars, wherever they stand."""
    first = cage.geometry.runs[0]
    runs = tuple(
        replace(
            run,
            origin_mm=tuple(round(at, 2) for at in _flat(first.to_local(*run.origin_mm))),
            direction=tuple(round(at, 9) for at in _flat(axes_of(first) @ (*run.direction, 0.0))[:2]),
        )
        for run in cage.geometry.runs
    )
    return list(_fitted(cage.kind, replace(cage.geometry, runs=runs), cage.cover, tuple(cage.bars)))


def _flat(local: Sequence[float] | Array) -> Point3:
    """An element's point, in a world in which that element lies along x."""
    return float(local[0]), -float(local[2]), float(local[1])


@lru_cache(maxsize=512)
def _fitted(kind: Kind, geometry: Geometry, cover: float, bars: tuple[BarSet, ...]) -> tuple[BarSet, ...]:
    cage = Cage(key="", kind=kind, geometry=geometry, cover=cover, bars=list(bars))
    _Fitter([cage]).fit()
    return tuple(cage.bars)


def fit_together(cages: Sequence[Cage]) -> list[Congestion]:
    """Moves the bars of neighbouring elements clear of one another, and tells where any still clash."""
    return _Fitter(cages).fit()


class _Row:
    """A row, or one bar of a row that was taken apart, and how far it has been moved."""

    def __init__(self, cage: Cage, bars: BarSet, origin: int, lines: Array) -> None:
        self.cage, self.bars, self.origin, self.lines = cage, bars, origin, lines
        self.axes, self.move = axes_of(cage.run_of(bars)), np.zeros(3)
        self.place(self.move)

    def place(self, move: Array) -> None:
        self.move, lines = move, self.lines + move @ self.axes
        start, end = lines[:, :-1].reshape(-1, 3), lines[:, 1:].reshape(-1, 3)
        radius = np.full((len(start), 1), self.bars.diameter_mm / 2)
        low, high = np.minimum(start, end) - radius, np.maximum(start, end) + radius
        self.legs = np.hstack([start, end, low, high, radius])
        self.box = np.array([low.min(axis=0), high.max(axis=0)])

    @property
    def tips(self) -> Array:
        """The last point of each bar, in the world."""
        return np.asarray(self.lines[:, -1] + self.move @ self.axes)

    @property
    def placed(self) -> BarSet:
        x, y, z = self.move.tolist()
        return moved(self.bars, (x, y, z)) if self.move.any() else self.bars

    @property
    def rank(self) -> tuple[int, bool]:
        return YIELDING.index(self.bars.role), not self.bars.projects


class _Fitter:
    def __init__(self, cages: Sequence[Cage]) -> None:
        self.site = Site(cages)
        owned = [(cage, bars) for cage in cages for bars in cage.bars]
        self.rows = [_Row(cage, bars, index, cage.lines(bars)) for index, (cage, bars) in enumerate(owned)]
        self.boxes = np.array([row.box for row in self.rows]).reshape(-1, 2, 3)

    def fit(self) -> list[Congestion]:
        """Whole rows are moved first, then single bars, and last whatever eases a clash that is left."""
        lines = [line for row in self.rows for line in row.lines]
        owners = np.repeat(np.arange(len(self.rows)), [row.bars.count for row in self.rows])
        sizes = [self.rows[index].bars.diameter_mm for index in owners]
        pairs = {(int(owners[a]), int(owners[b])) for a, b, _, _ in find_clashes(lines, sizes, _TOUCH)}
        left = sorted({index for pair in pairs for index in pair}, key=self._order)
        left = [bar for index in left for bar in (self._split(index) if (index, index) in pairs else [index])]
        left = [index for index in left if not self._clear(index)]
        left = [bar for index in left for bar in self._taken_apart(index) if not self._clear(bar)]
        for _ in range(2):
            eased = [index for index in left if not self._clear(index, wholly=False)]
            left = sorted(
                {*eased, *(other for index in eased for other, _ in self._met(index))}, key=self._order
            )
            left = [bar for index in left for bar in self._taken_apart(index) if not self._clear(bar)]
        self._write_back()
        return [
            Congestion((self.rows[index].cage.key, self.rows[other].cage.key), point)
            for index in left
            for other, point in self._met(index)
        ]

    def _order(self, index: int) -> tuple[tuple[int, bool], float, int]:
        """From the bottom up, so that the storeys of a stack take turns."""
        row = self.rows[index]
        return row.rank, round(float(row.cage.box[0, 2])), index

    def _taken_apart(self, index: int) -> list[int]:
        """Its bars, if it still clashes."""
        row = self.rows[index]
        return self._split(index) if not row.bars.sheet and self._met(index) else []

    def _split(self, index: int) -> list[int]:
        row = self.rows[index]
        if row.bars.count == 1 or row.bars.sheet:
            return [index]
        bars = [
            _Row(row.cage, bar, row.origin, line[None])
            for bar, line in zip(singles(row.bars), row.lines, strict=True)
        ]
        for bar in bars:
            bar.place(row.move)
        first = len(self.rows)
        self.rows[index], self.boxes[index] = bars[0], bars[0].box
        self.rows += bars[1:]
        self.boxes = np.concatenate([self.boxes, [bar.box for bar in bars[1:]]])
        return [index, *range(first, len(self.rows))]

    def _pairs(self, index: int, reach: float) -> tuple[Array, Array, Array]:
        """Its legs and those of others that are within reach of each other, and whose the others are."""
        row = self.rows[index]
        low, high = row.box[0] - reach, row.box[1] + reach
        near = np.flatnonzero(((self.boxes[:, 0] < high) & (self.boxes[:, 1] > low)).all(axis=1))
        others = [self.rows[other].legs[: None if other != index else 0] for other in near]
        legs, owners = np.concatenate(others), np.repeat(near, [len(legs) for legs in others])
        close = ((legs[:, 6:9] < high) & (legs[:, 9:12] > low)).all(axis=1)
        legs, owners = legs[close], owners[close]
        meets = np.ones((len(row.legs), len(legs)), dtype=bool)
        for axis in range(3):
            meets &= row.legs[:, None, 6 + axis] - reach < legs[:, 9 + axis]
            meets &= row.legs[:, None, 9 + axis] + reach > legs[:, 6 + axis]
        own, theirs = np.nonzero(meets)
        return row.legs[own], legs[theirs], owners[theirs]

    def _met(self, index: int) -> list[tuple[int, Point3]]:
        """The rows that it clashes with, each with a place."""
        own, theirs, owners = self._pairs(index, 0.0)
        hit = _overlaps(own, theirs, np.zeros((1, 3)))[0] > 0
        places, _ = nearest_points(own[hit, :3], own[hit, 3:6], theirs[hit, :3], theirs[hit, 3:6])
        return list(
            {
                int(other): (x, y, z) for other, (x, y, z) in zip(owners[hit], places.tolist(), strict=True)
            }.items()
        )

    def _clear(self, index: int, *, wholly: bool = True) -> bool:
        """Whether it is clear, after the smallest move that makes it so. Unless `wholly`, less will do.

        The wires of a welded sheet stay where they are, so it is for loose bars to clear them.
        """
        row = self.rows[index]
        if row.bars.sheet:
            return True
        own, theirs, _ = self._pairs(index, 0.0)
        now = _overlaps(own, theirs, np.zeros((1, 3)))[0]
        if not now.any():
            return True
        moves = moves_of(row.cage.kind, row.bars)
        shifts = (moves - row.move) @ row.axes
        worst = np.argsort(-now.round(2), kind="stable")[: min(int((now > 0).sum()), 12)]
        left = _overlaps(own[worst], theirs[worst], shifts, _PARTED)
        remaining = np.where(left > _TOUCH, left, 0.0).sum(axis=1).round(2)
        options = np.flatnonzero(remaining == 0 if wholly else remaining < now[worst].sum() - 0.1)
        options = options[np.lexsort((left[options].any(axis=1), self._crowds(index, shifts[options])))]
        if not len(options):
            return False
        points = sampled(row.lines[0]) + (row.lines[:, :1] - row.lines[0, 0])
        few = points[:: max(len(points) - 1, 1), :: points.shape[1] // 6 + 1].reshape(-1, 3)
        own, theirs, _ = self._pairs(index, float(np.abs(shifts[options]).max()))
        ends, radius = row.lines[:, [0, -1]].reshape(-1, 3), row.bars.diameter_mm / 2
        rims = [ends + side * radius * row.axes[0] for side in (-1, 1) if row.bars.role == "starter"]
        points = np.vstack([points.reshape(-1, 3), row.cage.past_corners(row.bars, row.lines), *rims])
        best, least = None, 0.005 if wholly else now.sum() - 0.1
        for option, overlap in self._tried(row, few, (own, theirs), moves, options):
            if overlap < least and self._keep_cover(row, points, moves[[option]])[0]:
                best, least = option, overlap - 0.1
                if overlap == 0:
                    break
        if best is not None:
            row.place(moves[best])
            self.boxes[index] = row.box
        return best is not None and least < 0

    def _crowds(self, index: int, shifts: Array) -> NDArray[np.bool_]:
        """For each shift of an upright bar: whether it leaves too narrow a gap to an equal bar beside it."""
        row, size = self.rows[index], self.rows[index].bars.diameter_mm
        if row.bars.role not in ("starter", "main"):
            return np.zeros(len(shifts), dtype=bool)
        reach = size + _CLEAR_GAP + FIXING_MOVE
        is_near = ((self.boxes[:, 0] < row.box[1] + reach) & (self.boxes[:, 1] > row.box[0] - reach)).all(
            axis=1
        )
        others = (self.rows[other] for other in np.flatnonzero(is_near).tolist() if other != index)
        tips = np.concatenate(
            [np.empty((0, 3)), *(other.tips for other in others if other.bars.diameter_mm == size)]
        )
        apart = (row.tips[:, None] - tips).reshape(-1, 3)
        apart = apart[(np.abs(apart) < (reach, reach, BAR_END_ZONE)).all(axis=1)]
        gaps = np.linalg.norm((apart + shifts[:, None])[..., :2], axis=2) - size
        return np.asarray(((gaps > BUNDLED_GAP) & (gaps < max(size, _CLEAR_GAP) - 0.5)).any(axis=1))

    def _tried(
        self, row: _Row, few: Array, legs: tuple[Array, Array], moves: Array, options: Indices
    ) -> Iterator[tuple[int, float]]:
        """Each move that leaves a `few` points their cover, with all the overlap that remains after it."""
        for batch in np.split(options, _BATCHES):
            if len(batch) and len(batch := batch[self._keep_cover(row, few, moves[batch])]):
                overlaps = _overlaps(*legs, (moves[batch] - row.move) @ row.axes).sum(axis=1)
                yield from zip(batch.tolist(), overlaps.tolist(), strict=True)

    def _keep_cover(self, row: _Row, points: Array, moves: Array) -> NDArray[np.bool_]:
        """For each move: in every element, these points end no nearer to a face than they were or must be."""
        size, kept = row.bars.diameter_mm, np.ones(len(moves), dtype=bool)
        for cage in self.site.near(row.box) if row.bars.projects else [row.cage]:
            before, needed = cage.depths(points), max(cage.cover, size + _BOND_COVER) + size / 2
            near = (before > 0) & (before < needed + 2 * FIXING_MOVE)
            if near.any():
                after = cage.depths(points[near] + (moves @ row.axes)[:, None])
                kept &= (after >= np.minimum(before[near], needed) - 0.05).all(axis=1)
        return kept

    def _write_back(self) -> None:
        by_origin: dict[int, list[_Row]] = {}
        for row in self.rows:
            by_origin.setdefault(row.origin, []).append(row)
        for cage in self.site.cages:
            cage.bars = []
        for rows in by_origin.values():
            bars = [row.placed for row in rows]
            rows[0].cage.bars += gathered(bars) if bars[1:] else bars


def _overlaps(own: Array, theirs: Array, shifts: Array, touch: float = _TOUCH) -> Array:
    """For each shift of the `own` legs, how far each pair overlaps by more than a touch."""
    found = np.zeros((len(shifts), len(own)))
    meets = np.ones(found.shape, dtype=bool)
    for axis in range(3):
        shift = shifts[:, axis, None]
        meets &= (shift < theirs[:, 9 + axis] - own[:, 6 + axis] - touch) & (
            shift > theirs[:, 6 + axis] - own[:, 9 + axis] + touch
        )
    move, pair = np.nonzero(meets)
    a, b, by = own[pair], theirs[pair], shifts[move]
    here, there = nearest_points(a[:, :3] + by, a[:, 3:6] + by, b[:, :3], b[:, 3:6])
    overlaps = a[:, 12] + b[:, 12] - np.linalg.norm(here - there, axis=1)
    found[move, pair] = np.where(overlaps > touch, overlaps, 0.0)
    return found
