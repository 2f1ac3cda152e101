"""A slab, and how it hands its load to its supports."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np
import shapely
from msgspec import Struct
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.statics import findings, tributary
from pieli.checks.analysis.statics.account import Account
from pieli.checks.analysis.statics.continuity import plate_ratios
from pieli.checks.analysis.statics.node import Load, Node
from pieli.checks.analysis.statics.plan import filled, footprint
from pieli.checks.analysis.statics.strips import Surplus, surplus_of
from pieli.checks.idealisation.tolerances import FURTHEST_FROM_SUPPORT, LARGEST_SHAFT_AREA, WIDEST_PLANK
from pieli.checks.loads.ledger import PERMANENT, Ledger
from pieli.model.actions import Array
from pieli.model.geometry import Point2, Region, regions_of
from pieli.model.settings import Settings, matches
from pieli.model.structure import Slab
from pieli.text.messages import arranged


class SlabSupport(Struct, frozen=True, eq=False):
    """A stretch of wall or beam, or a column, that a slab bears on."""

    node: Node
    start: Point2
    end: Point2
    direction: Point2
    half: Point2
    """Half its size along and across. Only a column has the first."""
    level: float
    """Of the slab's underside."""
    overlap: float
    """The height over which it and the slab may take up the same space."""


class Patch(Struct, frozen=True, eq=False):
    """A load per area on part of a slab."""

    area: BaseGeometry
    pressure: Array


class SlabLayout(Struct, frozen=True, eq=False):
    """How a slab is divided, which storeys with the same plan have in common."""

    division: tributary.Division
    areas: Array
    low: Array
    high: Array
    surplus: Surplus
    regions: list[tuple[Region, ...]]
    """By support."""


class SlabNode(Node):
    kind = "slab"
    member: Slab

    def __init__(self, slab: Slab, settings: Settings, layouts: dict[bytes, SlabLayout]) -> None:
        self.shape = footprint(slab.plan)
        x0, y0, x1, y1 = self.shape.bounds
        super().__init__(Account(slab), settings, (x0, y0, slab.bottom, x1, y1, slab.top))
        self.slope = math.hypot(*slab.gradient)
        self.depth = slab.thickness * math.hypot(1, self.slope)
        rises = [
            slab.gradient[0] * x + slab.gradient[1] * y for part in slab.plan for x, y in part.outline_mm
        ]
        self._datum = slab.bottom - min(rises)
        self.layers: list[tuple[SlabNode, BaseGeometry, float]] = []
        """Each slab that only adds weight to it: where, and how much per area."""
        self.build_up = self.lining = 0.0
        """How far its layers reach above and below it."""
        self.suspended: BaseGeometry = self.shape
        """The part that does not bear on the ground."""
        self.supports: list[SlabSupport] = []
        self.patches: list[Patch] = []
        self._layouts = layouts
        named = any(matches(pattern, slab.global_id, slab.name) for pattern in self.settings.slabs.one_way)
        self.one_way = slab.one_way or named

    @cached_property
    def outline(self) -> BaseGeometry:
        """Without the holes of stairs and shafts."""
        outline = filled(self.shape, largest=LARGEST_SHAFT_AREA)
        shapely.prepare(outline)
        return outline

    def underside(self, point: Sequence[float]) -> float:
        return self._datum + self.member.gradient[0] * point[0] + self.member.gradient[1] * point[1]

    def is_at(self, foot: float, underside: float) -> bool:
        """Whether a member that begins at this level begins in this floor or on it."""
        return -self.tolerance - 0.5 <= foot - underside <= self.depth + self.build_up + self.tolerance + 0.5

    def is_bedded_at(self, point: Point2) -> bool:
        return self.grounded and not shapely.dwithin(self.suspended, shapely.Point(point), 1.0)

    def bearers(self) -> Iterator[Node]:
        return (support.node for support in self.supports)

    def nearest(self, point: Point2) -> Point2:
        x, y = shapely.get_coordinates(shapely.shortest_line(self.shape, shapely.Point(point)))[0]
        return float(x), float(y)

    def carry(self, ledger: Ledger) -> None:
        own, _ = self.collect(ledger, self.member.weight)
        keep = 1.0 if self.keep is None else self.keep
        patches = [Patch(patch.area, patch.pressure * keep) for patch in self.patches]
        surface = sum((patch.area.area * patch.pressure for patch in patches), np.zeros(ledger.size))
        ledger.applied += ledger.total(surface)
        patches.append(Patch(self.shape, own / self.shape.area))
        patches += [Patch(self.shape, load.forces[0] / self.shape.area) for load in self._spread_rows()]
        standing = [load for load in self.inbox if load.kind != "table"]
        supports = _by_place([support for support in self.supports if self.can_use(support.node)])
        if supports and not self.suspended.is_empty:
            if self.suspended is not self.shape:
                bedded = self.shape.difference(self.suspended)
                ledger.grounded += sum(
                    ledger.total(p.pressure) * p.area.intersection(bedded).area for p in patches
                )
            self._hand_down(ledger, supports, patches, standing)
            return
        total = sum((load.forces.sum(axis=0) for load in self.inbox), own + surface)
        if self.grounded:
            ledger.grounded += ledger.total(total)
        else:
            ledger.report(findings.UNSUPPORTED_SLAB, self.member)
            self.drop(ledger, total)

    def _spread_rows(self) -> list[Load]:
        return [load for load in self.inbox if load.kind == "table"]

    def _hand_down(
        self, ledger: Ledger, supports: list[SlabSupport], patches: list[Patch], standing: list[Load]
    ) -> None:
        ends = np.array([(support.start, support.end, support.direction) for support in supports])
        frame = _Frame(self.suspended, self._span_direction(ends))
        starts, stops, directions = frame.into(ends[:, 0]), frame.into(ends[:, 1]), ends[:, 2] @ frame.axes
        halves = np.array([support.half for support in supports])
        layout = self._layout(frame, starts, stops, directions, halves.max(axis=1))
        division, owner = layout.division, layout.division.owner
        forces = _forces(layout, patches, frame, self.shape)
        half = halves[owner]
        self._deduct_overlap(
            ledger, forces, layout, half, np.array([support.overlap for support in supports])
        )
        along, across = _eccentricity(layout.low, layout.high, half).T
        points = frame.out_of(division.points)
        direction = ends[owner, 2]
        points += along[:, None] * direction + across[:, None] * direction[:, ::-1] * (1, -1)
        forces[:, ledger.surplus] += forces[:, ledger.gravity] * layout.surplus.ratios[:, None]
        lengths = division.lengths
        if standing:
            extra = self._standing(ledger, standing, layout, frame, (starts, stops))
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
            ledger.report(
                findings.FAR_FROM_SUPPORT, self.member, arranged("{reach:.1f} m", reach=reach / 1000)
            )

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
                    source=self.member,
                    kind="slab",
                    points=points[own],
                    lengths=lengths[own],
                    forces=forces[own],
                    level=max(supports[index].level for index in indices),
                    tributary=tuple(region for index in indices for region in layout.regions[index]),
                    inputs=self.account.inputs,
                )
                self.hand(node, load)

    def _span_direction(self, ends: Array) -> Point2 | None:
        """As set; or else the way in which more of the slab lies between supports, or the shorter way."""
        if not self.one_way:
            return None
        if (degrees := self.settings.slabs.span_direction_deg) is not None:
            return math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        dx, dy = _Frame(self.suspended, None).axes[:, 0].tolist()
        options = []
        for direction in ((dx, dy), (-dy, dx)):
            frame = _Frame(self.suspended, direction)
            share, span = tributary.spanning_merit(
                frame.shape, frame.into(ends[:, 0]), frame.into(ends[:, 1])
            )
            is_plank = frame.shape.bounds[3] - frame.shape.bounds[1] <= WIDEST_PLANK
            options.append((share, (not is_plank, round(span)), direction))
        best = max(share for share, _, _ in options)
        return min((option for option in options if option[0] >= 0.8 * best), key=lambda option: option[1])[2]

    def _layout(
        self, frame: "_Frame", starts: Array, stops: Array, directions: Array, halves: Array
    ) -> SlabLayout:
        continuous = not self.member.one_way
        kind = [self.one_way + 2.0 * continuous]
        numbers = starts, stops, directions, halves, frame.axes, frame.origin, kind
        key = b"".join(np.round(values, 3).tobytes() for values in numbers) + self.suspended.wkb
        if key not in self._layouts:
            strips = tributary.one_way(frame.shape, starts, stops) if self.one_way else None
            division = strips or tributary.two_way(frame.shape, starts, stops)
            areas = shapely.area(division.pieces) * division.shares
            low, high = tributary.extents(division, directions)
            surplus = surplus_of(frame.shape, division, directions, np.maximum((-low, high), 0.0), continuous)
            if continuous and strips is None:
                drawn = plate_ratios(frame.shape, division, areas, starts, stops, halves)
                surplus = surplus.at_least(drawn, division.owner, areas)
            self._layouts[key] = SlabLayout(
                division,
                areas,
                low,
                high,
                surplus,
                frame.regions(division, len(starts)),
            )
        return self._layouts[key]

    def _deduct_overlap(
        self, ledger: Ledger, forces: Array, layout: SlabLayout, half: Array, heights: Array
    ) -> None:
        """Concrete that is in both the slab and its support weighs once."""
        if not heights.any():
            return
        length, width = np.maximum(np.minimum(layout.high, half) - np.maximum(layout.low, -half), 0.0).T
        shared = np.minimum(np.maximum(length, layout.division.lengths) * width, layout.areas)
        weight = shared * heights[layout.division.owner] * (self.member.weight / self.shape.area / self.depth)
        forces[:, PERMANENT] -= weight
        ledger.applied -= float(weight.sum())

    def _standing(
        self,
        ledger: Ledger,
        loads: list[Load],
        layout: SlabLayout,
        frame: "_Frame",
        ends: tuple[Array, Array],
    ) -> tuple[Array, ...]:
        """What stands on the slab, as rows of support, point, length and force."""
        points = frame.into(np.concatenate([load.points for load in loads]))
        forces = np.concatenate([load.forces for load in loads])
        (starts, stops), rows = ends, []
        for first in range(0, len(points), 128):
            some = points[first : first + 128]
            shares, nearest = tributary.share_point_loads(
                some, starts, stops, (0,) if self.one_way else (0, 1)
            )
            shares[shares < 0.005] = 0.0
            shares /= shares.sum(axis=1, keepdims=True)
            load, owner = np.nonzero(shares)
            at = nearest[load, owner]
            handed = forces[first + load] * shares[load, owner, None]
            ratios = layout.surplus.of_point_loads(layout.division.nearest(owner, at), some[load] - at)
            handed[:, ledger.surplus] += handed[:, ledger.gravity] * ratios[:, None]
            fan = np.maximum(np.hypot(*(at - some[load]).T), 400.0)
            at, lengths = _kept_on(at, fan, starts[owner], stops[owner])
            rows.append((owner, frame.out_of(at), lengths, handed))
        return tuple(np.concatenate(column) for column in zip(*rows, strict=True))


def _by_place(supports: list[SlabSupport]) -> list[SlabSupport]:
    """In an order that storeys with the same plan have in common. Those of one member stay together."""
    groups = [list(group) for _, group in groupby(supports, key=lambda support: support.node)]
    groups.sort(key=lambda group: [round(x) for x in (*group[0].start, *group[0].end)])
    return [support for group in groups for support in group]


def _kept_on(centres: Array, lengths: Array, starts: Array, stops: Array) -> tuple[Array, Array]:
    """Line loads cut to the ends of their supports."""
    span = np.hypot(*(stops - starts).T)
    at = np.hypot(*(centres - starts).T)
    low, high = np.maximum(at - lengths / 2, 0.0), np.minimum(at + lengths / 2, span)
    return starts + (stops - starts) * ((low + high) / 2 / np.maximum(span, 1.0))[:, None], high - low


def _forces(layout: SlabLayout, patches: list[Patch], frame: "_Frame", whole: BaseGeometry) -> Array:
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


class _Frame:
    """Axes that turn with the slab: about its centroid, along the span or else its longest edge."""

    def __init__(self, shape: BaseGeometry, direction: Point2 | None) -> None:
        self.origin = shapely.get_coordinates(shape.centroid)[0]
        if direction is None:
            corners, ring = shapely.get_coordinates(
                shapely.get_rings(shapely.get_parts(shape)), return_index=True
            )
            edges = np.diff(corners, axis=0)[np.diff(ring) == 0]
            edge = edges[np.hypot(*edges.T).argmax()]
            direction = tuple(edge / np.hypot(*edge))
        self.axes = np.array([[direction[0], -direction[1]], [direction[1], direction[0]]])
        self._world = shape

    @cached_property
    def shape(self) -> BaseGeometry:
        return self.shape_into(self._world)

    def into(self, points: Array) -> Array:
        return np.asarray((points - self.origin) @ self.axes)

    def out_of(self, points: Array) -> Array:
        return np.asarray(points @ self.axes.T + self.origin)

    def shape_into(self, shape: BaseGeometry) -> BaseGeometry:
        turned = shapely.transform(shape, self.into)
        return (
            turned
            if turned.is_valid
            else shapely.make_valid(turned, method="structure", keep_collapsed=False)
        )

    def regions(self, division: tributary.Division, count: int) -> list[tuple[Region, ...]]:
        """The tributary area of each support, in the world, simplified for drawing."""
        first = np.searchsorted(division.owner, np.arange(count + 1)).tolist()
        merged = np.array([_union(division.cells[a:b]) for a, b in pairwise(first)])
        areas = shapely.simplify(shapely.intersection(merged, self.shape), 60.0)
        return [regions_of(area) for area in shapely.transform(areas, self.out_of)]


def _union(cells: NDArray[np.object_]) -> BaseGeometry:
    try:
        merged = shapely.coverage_union_all(cells)
    except shapely.errors.GEOSException:
        merged = None
    return merged if merged is not None and merged.is_valid else shapely.union_all(shapely.convex_hull(cells))
