"""Dividing a slab between its supports, in the slab's own axes.

Each support is a row of points. A two-way slab is divided by their Voronoi diagram, and a one-way slab in
strips.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np
import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts.plan import Indices, Shapes, rank_within
from pieli.checks.idealisation.contacts.spans import strips_of
from pieli.checks.idealisation.tolerances import PIECE_COUNT_SLACK
from pieli.model.actions import Array

_SPACING = 500.0


class Division(Struct, eq=False):
    """One row for each piece of slab."""

    owner: Indices
    """Its support. Rows are sorted by this."""
    points: Array
    """The middle of the stretch of support that takes it."""
    lengths: Array
    cells: Shapes
    """Convex, and not cut to the slab."""
    pieces: Shapes
    shares: Array
    """Less than one where supports coincide."""


def two_way(shape: BaseGeometry, starts: Array, ends: Array) -> Division:
    """Give each piece of slab to the nearest support. A column starts and ends at its centre."""
    spans = np.hypot(*(ends - starts).T)
    spacing = min(_SPACING, max(math.sqrt(shape.area) / 10, 150.0))
    counts = np.maximum(np.ceil(spans / spacing - PIECE_COUNT_SLACK), 1).astype(np.intp)
    owner = np.repeat(np.arange(len(starts)), counts)
    points = starts[owner] + (ends - starts)[owner] * ((rank_within(counts) + 0.5) / counts[owner])[:, None]
    unique, which, repeats = np.unique(points.round(1) @ (1, 1j), return_inverse=True, return_counts=True)
    cells = _voronoi(np.column_stack((unique.real, unique.imag)), shape)
    pieces = cut_to(cells, shape)
    return Division(owner, points, (spans / counts)[owner], cells[which], pieces[which], 1 / repeats[which])


def _voronoi(sites: Array, shape: BaseGeometry) -> Shapes:
    """Sites on a common circle can defeat the diagram, so it is checked, and retried with them nudged."""
    frame = shapely.envelope(shape)
    if len(sites) == 1:
        return np.array([frame], dtype=object)
    for nudge in (0.0, 0.01, 0.3, 3.0):
        moved = sites + nudge * np.sin(np.arange(sites.size).reshape(-1, 2) ** 2)
        try:
            diagram = shapely.voronoi_polygons(shapely.multipoints(moved), extend_to=frame, ordered=True)
        except shapely.errors.GEOSException:
            continue
        cells: Shapes = shapely.get_parts(diagram)
        tiled = math.isclose(
            shapely.area(diagram).sum(), shapely.area(shapely.envelope(diagram)).sum(), rel_tol=1e-7
        )
        if tiled and len(cells) == len(sites) and (shapely.get_type_id(cells) == 3).all():
            # Rounding can make a cell cross itself at a corner, and clipping then turns it inside out.
            crossed = ~shapely.is_valid(cells)
            cells[crossed] = shapely.convex_hull(cells[crossed])
            return cells
    raise ArithmeticError("no Voronoi diagram of the supports")


def cut_to(cells: Shapes, shape: BaseGeometry) -> Shapes:
    """The part of each convex cell that is in the shape."""
    x0, y0, x1, y1 = shape.bounds
    pieces: Shapes = shapely.clip_by_rect(cells, x0, y0, x1, y1)
    if not math.isclose(shape.area, (x1 - x0) * (y1 - y0), rel_tol=1e-4):
        shapely.prepare(shape)
        edge = ~shapely.covers(shape, pieces)
        try:
            pieces[edge] = shapely.intersection(cells[edge], shape)
        except shapely.errors.GEOSException:
            pieces[edge] = shapely.intersection(shapely.convex_hull(cells[edge]), shape)
    return pieces


def one_way(shape: BaseGeometry, starts: Array, ends: Array) -> Division | None:
    """Span along x. A strip that crosses no support is carried by the nearest strip that does."""
    strips, crossings = strips_of(shape, starts, ends)
    borne = [i for i, found in enumerate(crossings) if found]
    if not borne:
        return None
    x0, _, x1, _ = shape.bounds
    rows = []
    for i, (y0, y1) in enumerate(strips):
        carrier = i if crossings[i] else min(borne, key=lambda j: abs(sum(strips[j]) - y0 - y1))
        xs = sorted(crossings[carrier])
        limits = [x0 - 1, *((a + b) / 2 for a, b in itertools.pairwise(xs)), x1 + 1]
        for x, left, right in zip(xs, limits, limits[1:], strict=False):
            found = crossings[carrier][x]
            y = sum(strips[carrier]) / 2
            rows += [(owner, x, y, length, 1 / len(found), left, y0, right, y1) for owner, length in found]
    table = np.array(sorted(rows))
    cells = shapely.box(*table[:, 5:].T)
    owner = table[:, 0].astype(np.intp)
    return Division(owner, table[:, 1:3], table[:, 3], cells, cut_to(cells, shape), table[:, 4])


def extents(division: Division, directions: Array) -> tuple[Array, Array]:
    """The least and greatest coordinates of each piece, from its support and in that support's x and z."""
    corners, row = shapely.get_coordinates(division.pieces, return_index=True)
    (x, y), (dx, dy) = (corners - division.points[row]).T, directions[division.owner[row]].T
    local = np.column_stack((x * dx + y * dy, x * dy - y * dx))
    low, high = np.zeros_like(division.points), np.zeros_like(division.points)
    if len(row):
        first = np.flatnonzero(np.diff(row, prepend=-1))
        low[row[first]], high[row[first]] = (
            np.minimum.reduceat(local, first),
            np.maximum.reduceat(local, first),
        )
    return low, high


def share_point_loads(points: Array, starts: Array, ends: Array, axes: Sequence[int]) -> tuple[Array, Array]:
    """Points by supports: each support's share of a load that stands on the slab, and where it takes it.

    The load goes by the lever rule to the nearest support on either side, along each of the given axes. The
    two strips that this makes share it by their stiffness, and a strip with one support is a soft cantilever.
    """
    line = ends - starts
    along = ((points[:, None] - starts) * line).sum(axis=2) / np.maximum((line**2).sum(axis=1), 1.0)
    nearest = starts + along.clip(0, 1)[..., None] * line
    offset = nearest - points[:, None]
    distance = np.maximum(np.hypot(offset[..., 0], offset[..., 1]), 1.0)
    weights = 1e-9 * (distance <= distance.min(axis=1, keepdims=True) + 0.5) / distance**3
    for axis in axes:
        ahead, aside = offset[..., axis], abs(offset[..., 1 - axis]) - 0.5
        sides = [np.where(sign * ahead >= aside, distance, np.inf) for sign in (1, -1)]
        a, b = (side.min(axis=1, keepdims=True) for side in sides)
        for side, near, far in ((sides[0], a, b), (sides[1], b, a)):
            chosen = np.isfinite(side) & (side <= near + 0.5)
            stiffness = np.where(np.isfinite(far), 1 / (near**2 * far), 0.1 / near**3)
            weights += chosen * stiffness / np.maximum(chosen.sum(axis=1, keepdims=True), 1)
    return weights / weights.sum(axis=1, keepdims=True), nearest
