"""The model's bars in one member's axes, as the straight legs that run along each axis."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pieli.checks.codes import bar_area
from pieli.checks.idealisation.tolerances import BAR_END_ZONE, LEG_COSINE, PLACING_TOLERANCE, SAME_LANE
from pieli.checks.members.shared.crowding import Pieces
from pieli.geometry.bends import corners_of
from pieli.geometry.enclosure import Mask
from pieli.model.actions import Array
from pieli.model.geometry import Point3, Run
from pieli.model.model_bars import PlacedBar

X, Y, Z = 0, 1, 2
_HAIRPIN_TURN = 3.7
"""Radians, with some to spare. A bar that turns more in all is a link or a tie."""


class Leg(NamedTuple):
    """A stretch of one bar that runs along an axis."""

    bar: float
    at: Point3
    """The middle of its longest straight piece."""
    low: float
    high: float
    before: float = 0.0
    after: float = 0.0
    """How far the bar goes on round a bend, past `low` and past `high`."""
    number: int = 0
    """Of its bar."""
    axis: int = Y

    @property
    def area(self) -> float:
        return bar_area(self.bar)

    @property
    def place(self) -> tuple[int, ...]:
        """The same for legs that are drawn on one line."""
        return tuple(round((at + 0.37) / 4) for axis, at in enumerate(self.at) if axis != self.axis)

    def below(self, level: float) -> float:
        """The length of the bar on the low side of a section."""
        return level - self.low + self.before

    def above(self, level: float) -> float:
        return self.high - level + self.after

    def crosses(self, level: float) -> bool:
        return self.low < level < self.high


class Lane(NamedTuple):
    """Bars that cross a plane one after another in a line, as the legs of links do."""

    at: float
    """Across the line."""
    bar: float
    places: tuple[float, ...]
    """Along the line, in order."""

    def widest_gap(self, start: float, end: float) -> float:
        """Between two of its bars, or from the last one to where the stretch ends."""
        places = np.array(self.places)
        inside = places[(places > start) & (places < end)]
        return widest_gap(inside, start, end)

    def mean_gap(self, start: float, end: float) -> float:
        """Over the bars in a stretch and the next one on each side."""
        first = max(bisect_right(self.places, start) - 1, 0)
        places = self.places[first : bisect_left(self.places, end) + 1]
        if len(places) < 2:
            return end - start
        unserved = max(places[0] - start - BAR_END_ZONE, 0.0) + max(end - places[-1] - BAR_END_ZONE, 0.0)
        length, in_step = places[-1] - places[0], float(np.median(np.diff(places))) * (len(places) - 1)
        return round(
            (max(length - PLACING_TOLERANCE, min(length, in_step)) + unserved) / (len(places) - 1), 1
        )


def _lane_of(across: Array, places: Array, sizes: Array, stretch: tuple[float, float]) -> Lane:
    """At the size of its thinnest bar. Thinner bars that are fewer and sparser, as U-bars among links are,
    are left out where they would weaken it."""

    def lane(own: Mask) -> Lane:
        levels = tuple(np.unique(places[own].round(1)).tolist())
        return Lane(float(np.median(across[own])), float(sizes[own].min()), levels)

    whole, is_thick = lane(sizes > 0), sizes == sizes.max()
    if is_thick.all() or 2 * is_thick.sum() <= len(sizes):
        return whole
    thick = lane(is_thick)
    gap, whole_gap, thin_gap = (own.widest_gap(*stretch) for own in (thick, whole, lane(~is_thick)))
    return thick if gap <= thin_gap and thick.bar**2 / gap > whole.bar**2 / whole_gap else whole


def widest_gap(places: Array, start: float, end: float) -> float:
    """Among places in order, and from the outer ones to the limits.

    Its bars may be put back in step, by the tolerance of placing in all, where that widens narrower gaps.
    """
    gaps = np.diff([start, *places, end])
    inner = np.array([np.inf, np.inf, *gaps[1:-1], np.inf, np.inf])[: len(gaps) + 2]
    before, after = inner[:-2], inner[2:]
    spare = np.maximum((gaps - np.minimum(before, after)) / 2, (2 * gaps - before - after) / 3)
    return round(float((gaps - spare.clip(0.0, PLACING_TOLERANCE)).max()), 1)


def in_axes(line: Array, runs: Sequence[Run]) -> Array:
    """A world line in a member's own axes. In a bent wall, in those of the run that has most of it."""
    return _in_run(line, runs[_runs_along(line, runs)[0]])


def _in_run(points: Array, run: Run) -> Array:
    (dx, dy), start = run.direction, (run.start_mm, 0.0, 0.0)
    return np.asarray((points - run.origin_mm) @ np.array([[dx, 0, dy], [dy, 0, -dx], [0, 1, 0]]) + start)


def _runs_along(line: Array, runs: Sequence[Run]) -> list[int]:
    """The runs that are nearest to the pieces of a line, the one with most of its length first."""
    if len(runs) == 1:
        return [0]
    misses = []
    for run in runs:
        x, _, z = _in_run((line[1:] + line[:-1]) / 2, run).T
        misses.append(np.hypot(x - x.clip(run.start_mm, run.end_mm), z))
    lengths = np.bincount(np.argmin(misses, axis=0), np.linalg.norm(np.diff(line, axis=0), axis=1) + 1e-9)
    return [int(number) for number in np.argsort(-lengths, kind="stable") if lengths[number]]


class LocalBars:
    """The bars in and near a member. One that goes round a wall's bend is there once for each run."""

    def __init__(self, bars: Iterable[PlacedBar], runs: Sequence[Run], *, whole: bool = False) -> None:
        """Unless they are wanted `whole`, what stands out of the concrete is left off."""
        self._given, self._runs = tuple(bars), runs
        self.bars: list[PlacedBar] = []
        self._ranges: list[tuple[float, float] | None] = []
        lines = [np.empty((0, 3))]
        for bar in self._given:
            line = bar.bar.line if whole else bar.embedded
            along = _runs_along(line, runs) if len(line) > 1 else []
            for run in (runs[number] for number in along):
                self.bars.append(bar)
                self._ranges.append((run.start_mm - 1, run.end_mm + 1) if len(along) > 1 else None)
                lines.append(_in_run(line, run))
        self._points, counts = np.concatenate(lines).round(2), [len(line) for line in lines[1:]]
        self._first = np.cumsum([0, *counts])
        self._owner = np.repeat(np.arange(len(counts)), counts)
        self._steps = np.diff(self._points, axis=0)
        self._lengths = np.linalg.norm(self._steps, axis=1) * (self._owner[1:] == self._owner[:-1])
        """Of each piece from a point to the next. There is none between two bars."""
        self._legs: dict[int, list[Leg]] = {}

    @cached_property
    def whole(self) -> "LocalBars":
        """For a joint with something that the model lacks."""
        return LocalBars(self._given, self._runs, whole=True)

    def in_axes_of(self, run: Run) -> "LocalBars":
        return self if (run,) == self._runs else LocalBars(self._given, (run,))

    def line(self, number: int) -> Array:
        return self._points[self._first[number] : self._first[number + 1]]

    def mandrel(self, leg: Leg) -> float:
        """Of the tightest bend of its bar. It is zero where the corners are drawn sharp."""
        return max(2 * corners_of(self.line(leg.number), leg.bar).radius - leg.bar, 0.0)

    def legs(self, axis: int) -> list[Leg]:
        if axis not in self._legs:
            self._legs[axis] = self._find_legs(axis)
        return self._legs[axis]

    def _find_legs(self, axis: int) -> list[Leg]:
        along = self._steps[:, axis]
        sense = np.sign(along) * ((np.abs(along) >= LEG_COSINE * self._lengths) & (self._lengths > 0))
        changes = np.flatnonzero(np.diff(sense, prepend=0, append=0)).tolist()
        reached, legs = np.cumsum([0.0, *self._lengths]).tolist(), []
        for start, end in pairwise(changes):
            number = int(self._owner[start])
            bar = self.bars[number].bar.diameter
            if not sense[start] or reached[end] - reached[start] < 2 * bar:
                continue
            longest = start + int(self._lengths[start:end].argmax())
            x, y, z = (self._points[longest] + self._steps[longest] / 2).tolist()
            ends = [
                (self._points.item(start, axis), reached[start] - reached[self._first[number]]),
                (self._points.item(end, axis), reached[self._first[number + 1] - 1] - reached[end]),
            ]
            (low, before), (high, after) = sorted(ends)
            legs.append(Leg(bar, (x, y, z), low, high, before, after, number, axis))
        return [own for leg in legs if (own := self._in_its_run(leg))]

    def _in_its_run(self, leg: Leg) -> Leg | None:
        if (reach := self._ranges[leg.number]) is None:
            return leg
        if leg.axis != X:
            return leg if reach[0] <= leg.at[X] <= reach[1] else None
        start, end = (
            x if 0 < x < self._runs[-1].end_mm else way * np.inf
            for x, way in zip(reach, (-1, 1), strict=True)
        )
        low, high = max(leg.low, start), min(leg.high, end)
        return (
            leg._replace(low=low, high=high, before=leg.below(low), after=leg.above(high))
            if low < high
            else None
        )

    @cached_property
    def boxes(self) -> Array:
        """By bars: the least x, y and z of each, and the greatest."""
        ends = (end.reduceat(self._points, self._first[:-1]) for end in (np.minimum, np.maximum))
        return np.stack([*ends], axis=1) if self.bars else np.empty((0, 2, 3))

    @cached_property
    def is_bent(self) -> Mask:
        return np.asarray(np.diff(self._first) > 2)

    @cached_property
    def diameters(self) -> Array:
        return np.array([bar.bar.diameter for bar in self.bars])

    @cached_property
    def is_link(self) -> Mask:
        """Or a tie."""
        ways = self._steps / np.where(self._lengths > 0, self._lengths, np.inf)[:, None]
        turns = np.arccos(np.einsum("ij,ij->i", ways[1:], ways[:-1]).clip(-1, 1))
        turns *= (self._lengths[1:] > 0) & (self._lengths[:-1] > 0)
        return np.asarray(np.bincount(self._owner[1:-1], turns, len(self.bars)) > _HAIRPIN_TURN)

    def pieces(self) -> Pieces:
        """Of all but links and ties."""
        starts = np.flatnonzero((self._lengths > 0) & ~self.is_link[self._owner[:-1]])
        owners = self._owner[starts]
        return Pieces(owners, self._points[starts[:, None] + np.arange(2)], self.diameters[owners])

    def lanes(
        self,
        axis: int,
        level: float,
        along: int,
        stretch: tuple[float, float],
        room: Callable[[Array], Mask],
        among: Mask | None = None,
    ) -> list[Lane]:
        """Where bars cross a plane square to `axis`, as lines that run `along` another axis for a `stretch`.

        `room` picks the points of crossing, and `among` the bars.
        """
        start, step = self._points[:-1], self._steps
        share = (level + 0.013 - start[:, axis]) / np.where(step[:, axis] == 0, 1e-9, step[:, axis])
        is_square = (np.abs(step[:, axis]) >= 0.9 * self._lengths) & (self._lengths > 0)
        pieces = np.flatnonzero((share >= 0) & (share < 1) & is_square)
        points = start[pieces] + share[pieces, None] * step[pieces]
        wanted = room(points) & (stretch[0] < points[:, along]) & (points[:, along] < stretch[1])
        wanted &= True if among is None else among[self._owner[pieces]]
        across, places = points[wanted, 3 - axis - along], points[wanted, along]
        sizes, order = self.diameters[self._owner[pieces[wanted]]], np.argsort(across)
        lanes = np.split(order, np.flatnonzero(np.diff(across[order]) > SAME_LANE) + 1)
        return [_lane_of(across[lane], places[lane], sizes[lane], stretch) for lane in lanes if len(lane)]
