"""Plane stress on coarse grids of rectangles, with E = 1.

The element bends exactly (Wilson's incompatible modes), so one or two across a pier or lintel are enough. The
unknowns come in lines: the sideways movements of one row of nodes, then their upward ones.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, pairwise, starmap

import numpy as np
from numpy.typing import NDArray

from pieli.checks.idealisation.split import ElevationBox
from pieli.model.actions import Array

POISSON = 0.2
_NORMAL, _SHEAR = 1 / (1 - POISSON**2), 0.5 / (1 + POISSON)
_WIDEST, _TALLEST, _THINNEST = 450.0, 1500.0, 60.0
"""Of an element. Edges that are nearer than the last share a row of nodes."""
_VOID = 1e-6
"""The stiffness of an opening, which keeps every node tied to the rest."""
_FOLD = 5.0
"""The width of the elements that stand for a fold."""
_GAUSS = 0.5 + np.array([[-0.5], [0.5]]) / math.sqrt(3)

_ALONG, _UP = np.array([-0.5, 0.5, -0.5, 0.5]), np.array([-0.5, -0.5, 0.5, 0.5])
"""The change across an element, from the values at its corners: the lower two, then the upper two."""
_BENDING = 4 / 3 * np.outer(_ALONG * _UP, _ALONG * _UP)
_STRETCH = POISSON * _NORMAL * np.outer(_ALONG, _UP) + _SHEAR * np.outer(_UP, _ALONG)
_NONE = np.zeros((4, 4))
_ELEMENT = np.array(
    [
        np.block(
            [
                [_NORMAL * np.outer(_ALONG, _ALONG) + _BENDING, _NONE],
                [_NONE, _SHEAR * np.outer(_ALONG, _ALONG)],
            ]
        ),
        np.block([[_SHEAR * np.outer(_UP, _UP), _NONE], [_NONE, _NORMAL * np.outer(_UP, _UP) + _BENDING]]),
        np.block([[_NONE, _STRETCH], [_STRETCH.T, _NONE]]),
        np.block([[_NONE, _NONE], [_NONE, _SHEAR * np.outer(_ALONG, _ALONG) + _BENDING]]),
    ]
).reshape(4, 64)
"""The parts of its stiffness that go with height over width, with width over height, and with neither.

The last is all that a fold has: its two sides move up and down together, and sideways each on its own.
"""
_RIGHT, _UPPER, _UPWARD = np.tile([0, 1], 4), np.tile([0, 0, 1, 1], 2), np.repeat([0, 1], 4)


class Grid:
    """A rectangle with rectangular openings, which may fold at values of x that are clear of them."""

    def __init__(
        self,
        box: ElevationBox,
        openings: Sequence[ElevationBox],
        thickness: float,
        folds: Sequence[float] = (),
    ) -> None:
        self.openings = openings
        creases = [(x - _FOLD / 2, x + _FOLD / 2) for x in folds]
        edges = chain(*[(each.x0, each.x1) for each in openings], *creases)
        self.xs = _lines(box.x0, box.x1, edges, 2.0, _WIDEST)
        heights = (y for each in openings for y in (each.y0, each.y1))
        self.ys = _lines(box.y0, box.y1, heights, _THINNEST, _TALLEST)
        self.widths, self.heights = self.xs[1:] - self.xs[:-1], self.ys[1:] - self.ys[:-1]
        self._x, self._y = ([(a + b) / 2 for a, b in pairwise(each.tolist())] for each in (self.xs, self.ys))
        self._aspect = self.heights[:, None] / self.widths
        self.thickness = np.full((len(self.heights), len(self.widths)), float(thickness))
        for each in openings:
            self.thickness[self.rows(each.y0, each.y1), self.columns(each.x0, each.x1)] = _VOID * thickness
        self._folds = np.zeros(self.thickness.shape)
        for columns in starmap(self.columns, creases):
            self.thickness[:, columns] = _VOID * thickness
            self._folds[:, columns] = thickness * self._aspect[:, columns]

    def columns(self, x0: float, x1: float) -> slice:
        return slice(bisect_left(self._x, x0), bisect_left(self._x, x1))

    def rows(self, y0: float, y1: float) -> slice:
        return slice(bisect_left(self._y, y0), bisect_left(self._y, y1))

    def stiffness(self) -> tuple[Array, Array]:
        """Of each line on itself, from the bottom up, and of each on the one under it."""
        (rows, columns), size = self.thickness.shape, 2 * len(self.xs)
        thickness, aspect = self.thickness, self._aspect
        parts = np.array((thickness * aspect, thickness / aspect, thickness, self._folds))
        terms = parts.reshape(4, -1).T.dot(_ELEMENT).ravel()
        sums = np.bincount(_places(rows, columns), terms, (2 * rows + 2) * size * size)
        blocks = np.asarray(sums, dtype=float).reshape(rows + 1, 2, size, size)
        return blocks[:, 0], blocks[1:, 1]

    def weights(self, xs: Array) -> Array:
        """Points by nodes: how a line of nodes moves these points."""
        left = self.xs[1:-1].searchsorted(xs)
        share, points = (xs - self.xs[left]) / self.widths[left], np.arange(len(xs))
        weights = np.zeros((len(xs), len(self.xs)))
        weights[points, left], weights[points, left + 1] = 1 - share, share
        return weights

    def shares(self, edges: Array) -> Array:
        """Strips by columns: the part of each column that lies between each two edges."""
        before = self._reached(edges)
        return np.asarray(before[1:] - before[:-1])

    def nodal(self, edges: Array, loads: Array) -> Array:
        """The forces on a line, from a downward load that is uniform between each two edges."""
        reached = self._reached(edges)
        to_right, shares = reached * reached / 2, np.zeros((len(edges), 2 * len(self.xs)))
        shares[:, len(self.xs) : -1] = (reached - to_right) * self.widths
        shares[:, len(self.xs) + 1 :] += to_right * self.widths
        return np.asarray(((shares[:-1] - shares[1:]).T / (edges[1:] - edges[:-1])).dot(loads))

    def _reached(self, xs: Array) -> Array:
        """Points by columns: the part of each column that lies before each point."""
        return np.asarray(np.minimum(np.maximum((xs[:, None] - self.xs[:-1]) / self.widths, 0.0), 1.0))

    def pull(self, loads: Array, x: float, low: float, high: float, force: float) -> None:
        """Add an upward shear between two heights: even to the first load, and sloping to the second."""
        left = bisect_left(self.xs, x, 1, len(self.widths)) - 1
        share, at = (x - self.xs.item(left)) / self.widths.item(left), len(self.xs) + left
        sides = np.array([[force * (1 - share)], [force * share]])
        loads[:, at : at + 2] += sides * _modes(tuple(self.ys.tolist()), low, high)

    def forces(self, moved: Array) -> tuple[Array, Array]:
        """Rows by columns by loads: the downward compression in each element, and the shear across it."""
        count = len(self.xs)
        rising, falling = moved[1:, 1:] - moved[:-1, :-1], moved[:-1, 1:] - moved[1:, :-1]
        along, up = rising + falling, rising - falling
        aspect, thickness = self._aspect[..., None], self.thickness[..., None] / 2
        sideways, upward = slice(0, count - 1), slice(count, None)
        compression = -_NORMAL * thickness * (up[:, upward] / aspect + POISSON * along[:, sideways])
        return compression, _SHEAR * thickness * (up[:, sideways] + along[:, upward] * aspect)


@lru_cache(maxsize=256)
def _places(rows: int, columns: int) -> NDArray[np.intp]:
    """Where each term of each element goes, in lines by (itself, the one under it) by unknowns twice.

    The terms of a line on the one over it mirror those. They go to the lowest line, which has none under it.
    """
    count, size = columns + 1, 2 * columns + 2
    within = np.arange(columns)[:, None] + (_RIGHT + count * _UPWARD)
    upper, other = _UPPER[:, None], _UPPER
    line = np.arange(rows)[:, None, None, None] + upper
    block = np.where(upper < other, 1, 2 * line + (upper > other))
    return np.asarray((block * size + within[:, :, None]) * size + within[:, None, :]).ravel()


@lru_cache(maxsize=256)
def _modes(ys: tuple[float, ...], low: float, high: float) -> Array:
    """Lines by one by the two shapes of `Grid.pull`."""
    modes = [[0.0, 0.0] for _ in ys]
    for (y0, y1), (lower, upper) in zip(pairwise(ys), pairwise(modes), strict=True):
        start = max(y0, low)
        length = max(min(y1, high) - start, 0.0)
        for y in (start + length * _GAUSS.item(0), start + length * _GAUSS.item(1)):
            for line, share in ((lower, y1 - y), (upper, y - y0)):
                force = share / (y1 - y0) * length / (high - low) / 2
                line[0] += force
                line[1] += force * (2 * y - low - high) / (high - low)
    return np.array(modes)[:, None]


def samples(breaks: Array) -> tuple[Array, Array]:
    """Points, and the length that each stands for, to integrate what is quadratic between the breaks."""
    breaks = np.sort(breaks)
    lengths = breaks[1:] - breaks[:-1]
    return (breaks[:-1] + lengths * _GAUSS).ravel(), np.concatenate((lengths, lengths)) / 2


def bed(overlap: Array, flip: float = 1.0) -> Array:
    """A layer of concrete between two lines, from its upward stiffness. `flip` is -1 if they run opposite."""
    rows, columns = overlap.shape
    both = np.zeros((2 * rows, 2 * columns))
    both[:rows, :columns], both[rows:, columns:] = flip * _SHEAR * overlap, overlap
    return both


class Equations:
    """A symmetric system in lines. Each line is eliminated in the order of its number."""

    def __init__(self) -> None:
        self.own: list[Array] = []
        self.loads: list[Array] = []
        self._later: dict[int, dict[int, Array]] = defaultdict(dict)

    def link(self, first: int, later: int, stiffness: Array) -> None:
        """Add to the forces on one line from the movements of a later one."""
        links = self._later[first]
        links[later] = links[later] + stiffness if later in links else stiffness

    def solve(self) -> list[Array]:
        """The movements of each line. It uses up the equations."""
        moved: list[Array] = []
        follows: list[list[tuple[int, Array]]] = []
        for line, own in enumerate(self.own):
            # At these sizes the inverse and two products are quicker than `solve`.
            links, give = sorted(self._later.pop(line, {}).items()), np.linalg.inv(own)
            moved.append(give.dot(self.loads[line]))
            follows.append([])
            for position, (later, link) in enumerate(links):
                follows[line].append((later, follow := give.dot(link)))
                self.loads[later] -= link.T.dot(moved[line])
                self.own[later] -= link.T.dot(follow)
                for earlier, other in links[:position]:
                    self.link(earlier, later, -other.T.dot(follow))
        for line in reversed(range(len(moved))):
            for later, follow in follows[line]:
                moved[line] -= follow.dot(moved[later])
        return moved


def _lines(low: float, high: float, edges: Iterable[float], nearest: float, furthest: float) -> Array:
    fixed = [low]
    for edge in sorted(edges):
        if fixed[-1] + nearest + 0.01 < edge < high - nearest - 0.01:
            fixed.append(edge)
    lines = [low]
    for start, end in pairwise((*fixed, high)):
        count = math.ceil((end - start) / furthest - 0.013) or 1
        lines += [start + (end - start) * i / count for i in range(1, count + 1)]
    return np.array(lines)
