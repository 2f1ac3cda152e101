"""The cage of an L, a T or any other polygon.

Each limb has a closed link of its own, so that no link turns round a re-entrant corner, where its pull
would burst the cover. There is a bar in every corner of a link, and one where two links cross.
"""

import math
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
import shapely

from pieli.checks.codes import ColumnSection, bar_area
from pieli.checks.codes.members import Axis
from pieli.checks.members.column.cages.cage import HOOKS, RING_EFFICIENCY, BarRow, ColumnCage, Web, tied_bars
from pieli.checks.members.shared import Bender
from pieli.checks.recognition.blocks import rectangle_in
from pieli.geometry.sections import angles_of, cage_corners, inset_corners, inward_normals, limbs_of, sides_of
from pieli.model.actions import Array
from pieli.model.bars import BarSet
from pieli.model.geometry import Point2, Ring, bounds_of
from pieli.text.messages import say

_ON_THE_LINE = 1.0
_SHARP = math.radians(89)


class _Stretch(NamedTuple):
    """Part of a side, between two neighbouring corner bars."""

    start: int
    end: int
    length: float
    inwards: Point2


class _Skeleton(NamedTuple):
    """The corner bars, the way into the column from each, and the stretches between them."""

    corners: Array
    inwards: Array
    stretches: tuple[_Stretch, ...]


class PolygonalCage(ColumnCage):
    @property
    def fewest_bars(self) -> int:
        return len(self._skeleton.corners)

    def objection(self) -> str | None:
        if self.count >= self.fewest_bars:
            return None
        return say("at least {count}, one for each corner of its links", count=self.fewest_bars)

    @property
    def sharpest_corner(self) -> float:
        """A cross tie's hook needs the room of a right angle at least."""
        return min(math.pi / 2, *(float(angles_of(limb).min()) for limb in self._limbs))

    @property
    def link_layers(self) -> int:
        return len(self._limbs) + 2

    @property
    def widest_spacing(self) -> float:
        return max(stretch.length / gaps for stretch, gaps in self._divided)

    @cached_property
    def clear_gap(self) -> float:
        centres, inwards = self._bars
        both = np.stack([centres, centres + self.bar * inwards]) @ (1, 1j)
        apart = np.abs(both[:, None, :, None] - both[None, :, None, :]).min(axis=(0, 1))
        return float(apart[~np.eye(len(centres), dtype=bool)].min()) - self.bar

    def denser(self) -> Self:
        """Equal stretches gain their bars together, which keeps a symmetric section's cage symmetric."""
        cage = self.with_count(self.count + 1)
        while cage.widest_spacing > self.widest_spacing - _ON_THE_LINE and cage.count < 2 * self.count:
            cage = cage.with_count(cage.count + 1)
        return cage

    @cached_property
    def section(self) -> ColumnSection:
        shaft, materials = self.shaft, self.shaft.materials
        corners = shaft.principal_points(np.array(shaft.outline))
        bars = tuple((x, z, bar_area(self.bar)) for x, z in shaft.principal_points(self._bars[0]).tolist())
        width, depth = np.ptp(corners, axis=0).tolist()
        outline = tuple((x, z) for x, z in corners.tolist())
        return ColumnSection(materials.concrete, materials.steel, width, depth, bars, outline=outline)

    def web(self, axis: Axis, reach: float) -> Web:
        """One limb resists it all, with its link and two bars: the one with most area inside them."""
        limb = max(
            self._limbs, key=lambda limb: _web_size(limb)[1 - axis] * (_web_size(limb)[axis] - self.inset)
        )
        height, width = _web_size(limb)[axis], _web_size(limb)[1 - axis]
        legs = 2 if _is_square_to_axes(limb) else 2 * RING_EFFICIENCY
        return Web(self._beam(width, height, height - self.inset, 2), legs)

    def rows(self) -> Iterator[BarRow]:
        corners, inwards, _ = self._skeleton
        for (x, z), (dx, dz) in zip(corners.tolist(), inwards.tolist(), strict=True):
            yield BarRow((x, z), (dx, dz))
        for stretch, gaps in self._divided:
            if gaps > 1:
                step = (corners[stretch.end] - corners[stretch.start]) / gaps
                (x, z), (dx, dz) = (corners[stretch.start] + step).tolist(), step.tolist()
                yield BarRow((x, z), stretch.inwards, gaps - 1, (dx, 0.0, dz))

    def links(self, bender: Bender, y: float, reach: float) -> Iterator[BarSet]:
        for layer, limb in enumerate(self._limbs):
            corners = tuple((x, z) for x, z in inset_corners(limb, self.link_inset).tolist())
            if _is_square_to_axes(limb):
                x0, z0, x1, z1 = bounds_of(corners)
                yield bender.link(self.link, "xz", y + layer * self.link, (x0, z0), (x1, z1))
            else:
                yield bender.polygonal_link(self.link, "xz", y + layer * self.link, corners)
        beside = max((self.bar + self.link) / 2, bender.radius(self.link))
        for start, end in self._ties(reach):
            along = (end - start) / abs(end - start)
            # Its hooks turn to the left, round the two bars.
            past, aside = along * (self.bar + self.link) / 2, -1j * along * beside
            layer = len(self._limbs) + (abs(along.real) > abs(along.imag))
            first, last = start - past + aside, end + past + aside
            ends = (first.real, first.imag), (last.real, last.imag)
            yield bender.cross_tie(self.link, "xz", y + layer * self.link, *ends)

    def link_length(self, reach: float) -> float:
        links = sum(shapely.Polygon(inset_corners(limb, self.inset)).length + HOOKS for limb in self._limbs)
        return float(links) + sum(abs(end - start) + HOOKS for start, end in self._ties(reach))

    def holds_links(self, reach: float) -> bool:
        room = shapely.Polygon(self.shaft.outline).buffer(0.2 - self.link_inset, join_style="mitre")
        links = self.links(self.shaft.materials.bender(), 0.0, reach)
        return super().holds_links(reach) and all(
            room.covers(shapely.LineString(link.centre_line()[:, ::2])) for link in links
        )

    @property
    def _limbs(self) -> tuple[Ring, ...]:
        return limbs_of(self.shaft.outline)

    @property
    def _skeleton(self) -> _Skeleton:
        return _skeleton(self.shaft.outline, self.inset)

    @cached_property
    def _divided(self) -> list[tuple[_Stretch, int]]:
        """Each stretch and its number of gaps. Each further bar goes to the widest gaps."""
        stretches = self._skeleton.stretches
        lengths, gaps = (
            np.array([stretch.length for stretch in stretches]),
            np.ones(len(stretches), dtype=int),
        )
        for _ in range(self.count - self.fewest_bars):
            gaps[(lengths / gaps).round(1).argmax()] += 1
        return list(zip(stretches, gaps.tolist(), strict=True))

    @cached_property
    def _bars(self) -> tuple[Array, Array]:
        """The centre of each bar and the way into the column from it, in the order of `rows`."""
        bars = [
            (np.add(row.first, np.multiply(i, row.step[::2])), row.inwards)
            for row in self.rows()
            for i in range(row.number)
        ]
        return np.array([centre for centre, _ in bars]), np.array([inwards for _, inwards in bars])

    def _ties(self, reach: float) -> Iterator[tuple[complex, complex]]:
        """The two bars that each cross tie joins, as x + iz."""
        centres, held = self._bars[0] @ (1, 1j), set(range(self.fewest_bars))
        first = self.fewest_bars
        for stretch, gaps in self._divided:
            bars = [stretch.start, *range(first, first + gaps - 1), stretch.end]
            first += gaps - 1
            distances = np.abs(centres[bars, None] - centres[[bar for bar in bars if bar in held]])
            if distances.min(axis=1).max() <= reach + 1e-6:
                continue
            for bar in (bars[i] for i in tied_bars(gaps, stretch.length / gaps, reach)):
                if bar not in held:
                    opposite = self._opposite(bar)
                    held |= {bar, opposite}
                    yield complex(centres[bar]), complex(centres[opposite])

    def _opposite(self, bar: int) -> int:
        """The bar that is most nearly straight across a limb from this one, and of those the furthest."""
        centres, inwards = self._bars
        offsets = (centres - centres[bar]) @ (1, 1j) * complex(*inwards[bar]).conjugate()
        inside = np.array([shapely.contains_xy(shapely.Polygon(limb), *centres.T) for limb in self._limbs])
        across = inside[inside[:, bar]].any(axis=0) & (offsets.real > _ON_THE_LINE)
        # A hook's tail would leave the concrete at a sharp corner.
        across[np.flatnonzero(angles_of(self.shaft.outline) < _SHARP)] = False
        slants = np.where(across, np.abs(np.angle(offsets)).round(2), math.inf)
        return int(np.lexsort((-offsets.real, slants))[0])


@lru_cache(maxsize=256)
def _skeleton(outline: Ring, inset: float) -> _Skeleton:
    corners, normals = cage_corners(outline, inset), inward_normals(outline)
    inwards, stretches = np.zeros_like(corners), []
    for side, normal in enumerate(normals):
        ends = corners[side], corners[(side + 1) % len(outline)]
        along = (corners - ends[0]) @ (normal[1], -normal[0])
        on_side = np.flatnonzero(
            shapely.dwithin(shapely.LineString(ends), shapely.points(corners), _ON_THE_LINE)
        )
        inwards[on_side] += normal
        for start, end in pairwise(on_side[along[on_side].argsort()].tolist()):
            stretches.append(
                _Stretch(start, end, along.item(end) - along.item(start), tuple(normal.tolist()))
            )
    # A link's corner that is not on a side lies deep in the concrete, and any way from it is inwards.
    inwards[~inwards.any(axis=1)] = normals[0]
    return _Skeleton(corners, inwards / np.hypot(*inwards.T)[:, None], tuple(stretches))


@lru_cache(maxsize=256)
def _web_size(limb: Ring) -> tuple[float, float]:
    """Along x and z, of the largest rectangle in it that is square to the axes."""
    inner = rectangle_in(shapely.Polygon(limb), 0.0)
    x0, z0, x1, z1 = inner.bounds if inner else (0.0, 0.0, 1.0, 1.0)
    return x1 - x0, z1 - z0


def _is_square_to_axes(limb: Ring) -> bool:
    return bool(np.abs(sides_of(limb)).min(axis=1).max() < 0.15)
