"""The clear gaps between bars that run side by side."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from pieli.checks.idealisation.tolerances import BAR_END_ZONE, BUNDLED_GAP, DRAWN_TOLERANCE, LARGEST_BUNDLE
from pieli.checks.members.placed.legs import LocalBars, Pieces, X, Y, Z
from pieli.checks.members.placed.verdicts import Measured
from pieli.checks.members.shared import Materials, noted
from pieli.geometry.enclosure import Indices
from pieli.model.actions import Array
from pieli.model.bars import BarSet
from pieli.model.results import Geometry
from pieli.text.messages import say

_STRAIGHT_COSINE = 0.9999


def pieces_of(rows: Iterable[BarSet]) -> Pieces:
    """The legs of Pieli's own bars."""
    ends, sizes, owners, first = [np.empty((0, 2, 3))], [np.empty(0)], [np.empty(0, dtype=np.intp)], 0
    for row in (row for row in rows if row.role not in ("link", "tie")):
        legs = np.array([*pairwise(row.points_mm)])
        ends.append((legs + row.offsets()[:, None, None]).reshape(-1, 2, 3))
        sizes.append(np.full(row.count * len(legs), float(row.diameter_mm)))
        owners.append(np.repeat(first + np.arange(row.count), len(legs)))
        first += row.count
    return Pieces(np.concatenate(owners), np.concatenate(ends), np.concatenate(sizes))


def gap_checks(bars: LocalBars, geometry: Geometry, materials: Materials) -> Iterator[Measured]:
    """Of the model's bars, by name."""
    for (x, y, check), owners in narrow_gaps(bars.pieces(), geometry, materials):
        names = ", ".join(sorted({bars.bars[number].bar.global_id for number in owners}))
        yield Measured(x, y, noted(check, say("Measured at the model's bars {bars}.", bars=names)))


def narrow_gaps(
    legs: Pieces, geometry: Geometry, materials: Materials
) -> Iterator[tuple[Measured, list[int]]]:
    """Each gap that is too narrow for the concrete to pass, with the numbers of its two bars.

    Bars that touch need none, and nor do a few that can be tied into one bundle or lap. Three equal bars
    in a row are no bundle, and nor are two laps side by side.
    """
    half = geometry.thickness_mm / 2
    box = np.array([(0.0, 0.0, -half), (geometry.length_mm, geometry.height_mm, half)])
    for axis in (X, Y, Z):
        pieces = _SideBySide(legs, axis, box)
        position = "vertical" if axis == Y else "bottom"
        least = cache(lambda bar, position=position: materials.clear_spacing(bar, position))
        if len(pieces.sizes) < 2:
            continue
        needed = np.array([least(size).value for size in pieces.sizes.tolist()])
        for first, second, gap, level in pieces.too_close(needed - DRAWN_TOLERANCE):
            at = np.insert(pieces.places[first], axis, level)
            for check in least(max(pieces.sizes[[first, second]].tolist())).checks(gap):
                yield Measured(at.item(X), at.item(Y), check), pieces.owners[[first, second]].tolist()


class _SideBySide:
    """The straight pieces of bars that run along one axis, within a member's box."""

    def __init__(self, legs: Pieces, axis: int, box: Array) -> None:
        steps = legs.ends[:, 1] - legs.ends[:, 0]
        is_along = np.abs(steps[:, axis]) > _STRAIGHT_COSINE * np.linalg.norm(steps, axis=1)
        owners, (starts, ends) = legs.owners[is_along], legs.ends[is_along].transpose(1, 0, 2)
        places, sides = np.delete((starts + ends) / 2, axis, axis=1), np.delete(box, axis, axis=1)
        extents = np.sort([starts[:, axis], ends[:, axis]], axis=0).T
        inside = extents.clip(*box[:, axis])
        kept = (np.ptp(inside, axis=1) > BAR_END_ZONE) & ((sides[0] < places) & (places < sides[1])).all(
            axis=1
        )
        self.owners, self.places, self.extents, self.inside = (
            own[kept] for own in (owners, places, extents, inside)
        )
        self.sizes = legs.sizes[is_along][kept]

    def too_close(self, needed: Array) -> Iterator[tuple[int, int, float, float]]:
        """Two pieces, their gap and where along the axis it is, given the gap that each needs."""
        reach = float(needed.max() + self.sizes.max())
        pairs = cKDTree(self.places).query_pairs(reach, output_type="ndarray")
        apart = np.linalg.norm(np.diff(self.places[pairs], axis=1)[:, 0], axis=1)
        gaps = apart - self.sizes[pairs].mean(axis=1)
        low, high = self.inside[pairs, 0].max(axis=1), self.inside[pairs, 1].min(axis=1)
        is_close = (gaps < needed[pairs].max(axis=1)) & (high - low > BAR_END_ZONE)
        is_close &= self.owners[pairs[:, 0]] != self.owners[pairs[:, 1]]
        pairs, gaps, low, high = (own[is_close] for own in (pairs, gaps, low, high))
        is_twin = (np.ptp(self.extents[pairs], axis=1) <= BAR_END_ZONE).all(axis=1)
        is_twin &= np.ptp(self.sizes[pairs], axis=1) == 0
        levels, is_open = ((low + high) / 2).round(-2), gaps > BUNDLED_GAP
        for level in np.unique(levels).tolist() if is_open.any() else ():
            there = (low < level) & (level < high)
            close, twins, touching = (
                _group_sizes(pairs[among], len(self.sizes))[pairs].min(axis=1)
                for among in (there, there & is_twin, there & ~is_open)
            )
            are_laps = (touching > 1) & (close > 3)
            is_crowded = (close > LARGEST_BUNDLE) | (is_twin & (are_laps | (twins > 2)))
            for pair in np.flatnonzero(is_open & is_crowded & there).tolist():
                yield pairs.item(pair, 0), pairs.item(pair, 1), round(gaps.item(pair), 1), level


def _group_sizes(pairs: Indices, count: int) -> Indices:
    """For each of `count` pieces, how many the pairs join into its group."""
    links = coo_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    groups = connected_components(links, directed=False)[1]
    return np.asarray(np.bincount(groups)[groups])
