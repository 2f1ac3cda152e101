"""Round bars that run through one another, found from their centre lines."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from pieli.model.actions import Array
from pieli.model.geometry import Point3

_LONGEST_PIECE = 250.0
"""Lines are cut into pieces no longer than this, so that pieces that meet have their middles close."""
_SHORT_PIECE = 40.0
"""The many chords of bends are searched within a smaller distance of their own."""
_BATCH = 20_000
"""Pieces whose neighbours are held in memory at once."""

Indices = NDArray[np.intp]


class Clash(NamedTuple):
    """Two bars, by their places in the list, where they overlap the most."""

    first: int
    second: int
    overlap: float
    """The sum of their radii, less the distance between their centre lines."""
    point: Point3


class _Pieces(NamedTuple):
    start: Array
    end: Array
    radius: Array
    bar: Indices


def find_clashes(
    lines: Sequence[Array],
    diameters: Sequence[float] | Array,
    tolerance: float = 0.0,
    groups: Sequence[int] | Indices | None = None,
) -> list[Clash]:
    """Each pair of bars that overlap by more than `tolerance`, once and in order.

    A line is an array of points in space. A negative tolerance also finds the bars with less than that
    gap between them. Bars of one of the `groups` are not compared, and no bar is compared with itself.
    """
    if not len(lines):
        return []
    pieces = _pieces(lines, np.asarray(diameters, dtype=float))
    group = pieces.bar if groups is None else np.asarray(groups)[pieces.bar]
    reach = (pieces.radius - tolerance / 2)[:, None]
    low, high = np.minimum(pieces.start, pieces.end) - reach, np.maximum(pieces.start, pieces.end) + reach
    found = [np.empty((0, 6))]
    for i, j in _neighbours(pieces, tolerance):
        apart = group[i] != group[j]
        i, j = i[apart], j[apart]
        for axis in range(3):
            meet = (low[i, axis] < high[j, axis]) & (low[j, axis] < high[i, axis])
            i, j = i[meet], j[meet]
        here, there = nearest_points(pieces.start[i], pieces.end[i], pieces.start[j], pieces.end[j])
        overlap = pieces.radius[i] + pieces.radius[j] - np.linalg.norm(here - there, axis=1)
        bars = np.sort([pieces.bar[i], pieces.bar[j]], axis=0)
        found.append(np.column_stack([*bars, overlap, (here + there) / 2])[overlap > tolerance + 1e-6])
    return _deepest(np.vstack(found))


def nearest_points(a0: Array, a1: Array, b0: Array, b1: Array) -> tuple[Array, Array]:
    """For rows of segments a0-a1 and b0-b1, the point of each that is nearest to the other."""
    u, v, w = a1 - a0, b1 - b0, a0 - b0
    uu, vv, uv, uw, vw = (np.einsum("ij,ij->i", p, q) for p, q in ((u, u), (v, v), (u, v), (u, w), (v, w)))

    def share(numerator: Array, denominator: Array) -> Array:
        ratio = np.divide(numerator, denominator, out=np.zeros_like(numerator), where=denominator > 1e-9)
        return np.clip(ratio, 0.0, 1.0)

    s = share(uv * vw - vv * uw, uu * vv - uv**2)
    t = share(uv * s + vw, vv)
    s = share(uv * t - uw, uu)
    return a0 + s[:, None] * u, b0 + t[:, None] * v


def _pieces(lines: Sequence[Array], diameters: Array) -> _Pieces:
    points = np.concatenate(lines).astype(float)
    owner = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    joined = owner[:-1] == owner[1:]
    start, along, bar = points[:-1][joined], np.diff(points, axis=0)[joined], owner[:-1][joined]
    counts = np.maximum(np.ceil(np.linalg.norm(along, axis=1) / _LONGEST_PIECE), 1).astype(int)
    leg = np.repeat(np.arange(len(counts)), counts)
    place = np.arange(len(leg)) - np.repeat(np.cumsum(counts) - counts, counts)
    step = along[leg] / counts[leg, None]
    first = start[leg] + place[:, None] * step
    return _Pieces(first, first + step, diameters[bar[leg]] / 2, bar[leg])


def _neighbours(pieces: _Pieces, tolerance: float) -> Iterator[tuple[Indices, Indices]]:
    """Batches of the pairs of pieces whose middles are near enough for them to meet."""
    middles = (pieces.start + pieces.end) / 2
    lengths = np.linalg.norm(pieces.end - pieces.start, axis=1)
    reaches = lengths / 2 + pieces.radius - tolerance / 2
    sizes = [np.flatnonzero(lengths <= _SHORT_PIECE), np.flatnonzero(lengths > _SHORT_PIECE)]
    trees = [(size, cKDTree(middles[size], balanced_tree=False)) for size in sizes if len(size)]
    for (these, own), (those, tree) in combinations_with_replacement(trees, 2):
        distance = reaches[these].max() + reaches[those].max()
        for batch in np.array_split(these[own.indices], len(these) // _BATCH + 1):
            near = cKDTree(middles[batch]).sparse_distance_matrix(tree, distance, output_type="ndarray")
            i, j = batch[near["i"]], those[near["j"]]
            yield (i[i < j], j[i < j]) if own is tree else (i, j)


def _deepest(rows: Array) -> list[Clash]:
    """Of rows of two bars, an overlap and a point, the greatest overlap of each pair of bars."""
    rows = rows[
        np.lexsort((rows[:, 5], rows[:, 4], rows[:, 3], -rows[:, 2].round(6), rows[:, 1], rows[:, 0]))
    ]
    first = np.ones(len(rows), dtype=bool)
    first[1:] = (rows[1:, :2] != rows[:-1, :2]).any(axis=1)
    return [Clash(int(a), int(b), overlap, (x, y, z)) for a, b, overlap, x, y, z in rows[first].tolist()]
