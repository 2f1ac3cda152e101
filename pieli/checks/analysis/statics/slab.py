"""How a slab hands its load to its supports, by tributary area."""

from itertools import groupby, pairwise

import numpy as np
import shapely
from msgspec import Struct
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.statics import tributary
from pieli.checks.analysis.statics.carrier import Carrier
from pieli.checks.analysis.statics.ledger import Ledger
from pieli.checks.idealisation.contacts import SlabNode, SlabSupport, findings
from pieli.checks.idealisation.contacts.spans import SlabAxes
from pieli.checks.idealisation.tolerances import FURTHEST_FROM_SUPPORT
from pieli.checks.loads.actions import PERMANENT
from pieli.checks.loads.load import Load, Patch
from pieli.model.actions import Array
from pieli.model.geometry import Region, regions_of
from pieli.text.messages import arranged


class SlabLayout(Struct, frozen=True, eq=False):
    """How a slab is divided, which storeys with the same plan have in common."""

    division: tributary.Division
    areas: Array
    low: Array
    high: Array
    regions: list[tuple[Region, ...]]
    """By support."""


class SlabCarrier(Carrier[SlabNode]):
    def __init__(self, node: SlabNode, ledger: Ledger, layouts: dict[bytes, SlabLayout]) -> None:
        super().__init__(node, ledger)
        self._layouts = layouts

    def carry(self) -> None:
        slab, ledger = self.node, self.ledger
        own, _ = self.collect(slab.member.weight)
        kept = 1.0 if self.kept is None else self.kept
        # Alternate bays matter where members are continuous, which is for the elastic analysis.
        whole = (patch for patch in ledger.loads.patches[slab] if not patch.pressure @ ledger.reliefs)
        patches = [Patch(patch.area, patch.pressure * kept) for patch in whole]
        surface = sum((patch.area.area * patch.pressure for patch in patches), np.zeros(ledger.size))
        ledger.applied += ledger.total(surface)
        ledger.totals[slab] += surface
        patches.append(Patch(slab.shape, own / slab.shape.area))
        patches += [Patch(slab.shape, load.forces[0] / slab.shape.area) for load in self._spread_rows()]
        standing = [load for load in self.inbox if load.kind != "table"]
        supports = slab.usable_supports()
        if supports and not slab.suspended.is_empty:
            if slab.suspended is not slab.shape:
                bedded = slab.shape.difference(slab.suspended)
                ledger.grounded += sum(
                    ledger.total(p.pressure) * p.area.intersection(bedded).area for p in patches
                )
            self._hand_down(supports, patches, standing)
            return
        total = sum((load.forces.sum(axis=0) for load in self.inbox), own + surface)
        if slab.grounded:
            ledger.grounded += ledger.total(total)
        else:
            self.report(findings.UNSUPPORTED_SLAB)
            self.drop(total)

    def _spread_rows(self) -> list[Load]:
        return [load for load in self.inbox if load.kind == "table"]

    def _hand_down(self, supports: list[SlabSupport], patches: list[Patch], standing: list[Load]) -> None:
        ends = np.array([(support.start, support.end, support.direction) for support in supports])
        frame = SlabAxes(self.node.suspended, self.node.span_direction)
        starts, stops, directions = frame.into(ends[:, 0]), frame.into(ends[:, 1]), ends[:, 2] @ frame.axes
        halves = np.array([support.half for support in supports])
        layout = self._layout(frame, starts, stops, directions)
        division, owner = layout.division, layout.division.owner
        forces = _forces(layout, patches, frame, self.node.shape)
        half = halves[owner]
        self._deduct_overlap(forces, layout, half, np.array([support.overlap for support in supports]))
        along, across = _eccentricity(layout.low, layout.high, half).T
        points = frame.out_of(division.points)
        direction = ends[owner, 2]
        points += along[:, None] * direction + across[:, None] * direction[:, ::-1] * (1, -1)
        lengths = division.lengths
        if standing:
            extra = self._standing(standing, frame, (starts, stops))
            order = np.argsort(np.concatenate((owner, extra[0])), kind="stable")
            owner, points, lengths, forces = (
                np.concatenate(pair)[order]
                for pair in zip((owner, points, lengths, forces), extra, strict=True)
            )
        self._deliver(
            supports, layout, np.searchsorted(owner, np.arange(len(supports) + 1)), points, lengths, forces
        )
        reach = float(np.maximum(-layout.low, layout.high).max())
        if reach > FURTHEST_FROM_SUPPORT:
            self.report(findings.FAR_FROM_SUPPORT, arranged("{reach:.1f} m", reach=reach / 1000))

    def _deliver(
        self,
        supports: list[SlabSupport],
        layout: SlabLayout,
        first: NDArray[np.intp],
        points: Array,
        lengths: Array,
        forces: Array,
    ) -> None:
        rows = first.tolist()
        for node, group in groupby(enumerate(supports), key=lambda pair: pair[1].node):
            indices = [index for index, _ in group]
            own = slice(rows[indices[0]], rows[indices[-1] + 1])
            if own.start < own.stop:
                load = Load(
                    source=self.node.member,
                    kind="slab",
                    points=points[own],
                    lengths=lengths[own],
                    forces=forces[own],
                    level=max(supports[index].level for index in indices),
                    tributary=tuple(region for index in indices for region in layout.regions[index]),
                    inputs=self.account.inputs,
                )
                self.hand(node, load)

    def _layout(self, frame: SlabAxes, starts: Array, stops: Array, directions: Array) -> SlabLayout:
        numbers = starts, stops, directions, frame.axes, frame.origin, [float(self.node.one_way)]
        key = b"".join(np.round(values, 3).tobytes() for values in numbers) + self.node.suspended.wkb
        if key not in self._layouts:
            strips = tributary.one_way(frame.shape, starts, stops) if self.node.one_way else None
            division = strips or tributary.two_way(frame.shape, starts, stops)
            areas = shapely.area(division.pieces) * division.shares
            low, high = tributary.extents(division, directions)
            regions = _regions(frame, division, len(starts))
            self._layouts[key] = SlabLayout(division, areas, low, high, regions)
        return self._layouts[key]

    def _deduct_overlap(self, forces: Array, layout: SlabLayout, half: Array, heights: Array) -> None:
        """Concrete that is in both the slab and its support weighs once."""
        if not heights.any():
            return
        length, width = np.maximum(np.minimum(layout.high, half) - np.maximum(layout.low, -half), 0.0).T
        shared = np.minimum(np.maximum(length, layout.division.lengths) * width, layout.areas)
        weight = (
            shared
            * heights[layout.division.owner]
            * (self.node.member.weight / self.node.shape.area / self.node.depth)
        )
        forces[:, PERMANENT] -= weight
        self.ledger.applied -= float(weight.sum())
        self.ledger.totals[self.node][PERMANENT] -= weight.sum()

    def _standing(self, loads: list[Load], frame: SlabAxes, ends: tuple[Array, Array]) -> tuple[Array, ...]:
        """What stands on the slab, as rows of support, point, length and force."""
        points = frame.into(np.concatenate([load.points for load in loads]))
        forces = np.concatenate([load.forces for load in loads])
        (starts, stops), rows = ends, []
        for first in range(0, len(points), 128):
            some = points[first : first + 128]
            shares, nearest = tributary.share_point_loads(
                some, starts, stops, (0,) if self.node.one_way else (0, 1)
            )
            shares[shares < 0.005] = 0.0
            shares /= shares.sum(axis=1, keepdims=True)
            load, owner = np.nonzero(shares)
            at = nearest[load, owner]
            handed = forces[first + load] * shares[load, owner, None]
            fan = np.maximum(np.hypot(*(at - some[load]).T), 400.0)
            at, lengths = _kept_on(at, fan, starts[owner], stops[owner])
            rows.append((owner, frame.out_of(at), lengths, handed))
        return tuple(np.concatenate(column) for column in zip(*rows, strict=True))


def _kept_on(centres: Array, lengths: Array, starts: Array, stops: Array) -> tuple[Array, Array]:
    """Line loads cut to the ends of their supports."""
    span = np.hypot(*(stops - starts).T)
    at = np.hypot(*(centres - starts).T)
    low, high = np.maximum(at - lengths / 2, 0.0), np.minimum(at + lengths / 2, span)
    return starts + (stops - starts) * ((low + high) / 2 / np.maximum(span, 1.0))[:, None], high - low


def _forces(layout: SlabLayout, patches: list[Patch], frame: SlabAxes, whole: BaseGeometry) -> Array:
    division = layout.division
    forces = np.outer(layout.areas, sum(patch.pressure for patch in patches if patch.area is whole))
    partial = [patch for patch in patches if patch.area is not whole]
    tree = shapely.STRtree(division.pieces) if partial else None
    for patch in partial:
        assert tree is not None
        area = frame.shape_into(patch.area)
        shapely.prepare(area)
        rows = tree.query(area, predicate="intersects")
        sizes = layout.areas[rows]
        edge = ~shapely.covers(area, division.pieces[rows])
        inside = shapely.intersection(area, frame.shape)
        sizes[edge] = (
            shapely.area(shapely.intersection(division.cells[rows[edge]], inside))
            * division.shares[rows[edge]]
        )
        forces[rows] += np.outer(sizes, patch.pressure)
    return forces


def _eccentricity(low: Array, high: Array, half: Array) -> Array:
    """From each side the pressure is triangular over the length that bears, so that equal spans balance.

    A column takes the unbalanced load of a slab at its face.
    """
    ahead, behind = np.maximum(high - half, 0.0), np.maximum(-low - half, 0.0)
    imbalance = (ahead - behind) / np.maximum(ahead + behind, 1.0)
    bearing = np.minimum(np.maximum(half + np.minimum(high, -low), 0.0), 2 * half)
    arm: Array = half - np.where(half[:, :1] > 0, 0.0, bearing / 3)
    return np.asarray(imbalance * arm)


def _regions(frame: SlabAxes, division: tributary.Division, count: int) -> list[tuple[Region, ...]]:
    """The tributary area of each support, in the world, simplified for drawing."""
    first = np.searchsorted(division.owner, np.arange(count + 1)).tolist()
    merged = np.array([_union(division.cells[a:b]) for a, b in pairwise(first)])
    areas = shapely.simplify(shapely.intersection(merged, frame.shape), 60.0)
    return [regions_of(area) for area in shapely.transform(areas, frame.out_of)]


def _union(cells: NDArray[np.object_]) -> BaseGeometry:
    try:
        merged = shapely.coverage_union_all(cells)
    except shapely.errors.GEOSException:
        merged = None
    return merged if merged is not None and merged.is_valid else shapely.union_all(shapely.convex_hull(cells))
