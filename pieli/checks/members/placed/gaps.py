"""The clear gaps between the model's bars that run side by side."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from pieli.checks.idealisation.tolerances import BAR_END_ZONE, BUNDLED_GAP, DRAWN_TOLERANCE, LARGEST_BUNDLE
from pieli.checks.members.placed.legs import LocalBars, X, Y, Z
from pieli.checks.members.placed.verdicts import Measured
from pieli.checks.members.shared import Materials, noted
from pieli.geometry.enclosure import Indices
from pieli.model.actions import Array
from pieli.model.results import Geometry
from pieli.text.messages import say


def narrow_gaps(bars: LocalBars, geometry: Geometry, materials: Materials) -> Iterator[Measured]:
    """Each gap that is too narrow for the concrete to pass.

    Bars that touch need none, and nor do a few that can be tied into one bundle or lap. Three equal bars
    in a row are no bundle, and nor are two laps side by side.
    """
    half = geometry.thickness_mm / 2
    box = np.array([(0.0, 0.0, -half), (geometry.length_mm, geometry.height_mm, half)])
    for axis in (X, Y, Z):
        pieces = _SideBySide(bars, axis, box)
        position = "vertical" if axis == Y else "bottom"
        least = cache(lambda bar, position=position: materials.clear_spacing(bar, position))
        if len(pieces.sizes) < 2:
            continue
        needed = np.array([least(size).value for size in pieces.sizes.tolist()])
        for first, second, gap, level in pieces.too_close(needed - DRAWN_TOLERANCE):
            at = np.insert(pieces.places[first], axis, level)
            names = sorted({bars.bars[pieces.owners[number]].bar.global_id for number in (first, second)})
            note = say("Measured at the model's bars {bars}.", bars=", ".join(names))
            for check in least(max(pieces.sizes[[first, second]].tolist())).checks(gap):
                yield Measured(at.item(X), at.item(Y), noted(check, note))


class _SideBySide:
    """The straight pieces of bars that run along one axis, within a member's box."""

    def __init__(self, bars: LocalBars, axis: int, box: Array) -> None:
        owners, starts, ends = bars.straight_pieces(axis)
        places, sides = np.delete((starts + ends) / 2, axis, axis=1), np.delete(box, axis, axis=1)
        extents = np.sort([starts[:, axis], ends[:, axis]], axis=0).T
        inside = extents.clip(*box[:, axis])
        kept = (np.ptp(inside, axis=1) > BAR_END_ZONE) & ((sides[0] < places) & (places < sides[1])).all(
            axis=1
        )
        self.owners, self.places, self.extents, self.inside = (
            own[kept] for own in (owners, places, extents, inside)
        )
        self.sizes = bars.diameters[self.owners]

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
            counts, twins = (
                _group_sizes(pairs[among], len(self.sizes))[pairs[:, 0]] for among in (there, there & is_twin)
            )
            is_crowded = (counts > LARGEST_BUNDLE) | (is_twin & ((counts == LARGEST_BUNDLE) | (twins > 2)))
            for pair in np.flatnonzero(is_open & is_crowded & there).tolist():
                yield pairs.item(pair, 0), pairs.item(pair, 1), round(gaps.item(pair), 1), level


def _group_sizes(pairs: Indices, count: int) -> Indices:
    """For each of `count` pieces, how many the pairs join into its group."""
    links = coo_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    groups = connected_components(links, directed=False)[1]
    return np.asarray(np.bincount(groups)[groups])
