"""Columns and footings: solids that are rectangular or round prisms, or stacks of them."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.recognition.outlines import (
    main_direction,
    plan_view,
    points_of,
    regions,
    shadow,
    tenth,
    visible,
    without_slivers,
)
from pieli.geometry.projection import Projection
from pieli.geometry.vectors import dot
from pieli.model.actions import Array
from pieli.model.geometry import Point2, Point3, Region, Run
from pieli.model.solids import Solid

_FULL = 0.97
"""A section that fills this much of its rectangle or circle is one, with chamfers or as a polygon."""
_CHAMFERED = 0.94
_MOST_LEVELS = 24
_THINNEST = 5.0
"""A thinner tier, in mm, is an accident of modelling."""


class BoundingBox(NamedTuple):
    """The box around solids, square to the upright faces that have most area."""

    view: Projection
    low: Point3
    high: Point3

    @property
    def size(self) -> Point3:
        return (
            tenth(self.high[0] - self.low[0]),
            tenth(self.high[1] - self.low[1]),
            tenth(self.high[2] - self.low[2]),
        )

    def run(self, x0: float, y0: float, x1: float, y1: float) -> Run:
        """The run along the middle of this rectangle of the view, at the underside."""
        (origin,) = self.view.lift([(x0, (y0 + y1) / 2)], (0.0, 0.0, self.low[2]))
        return Run(origin, self.view.x[:2], 0.0, tenth(x1 - x0))

    def in_world(self, section: BaseGeometry) -> tuple[Region, ...]:
        (x, y, _), (dx, dy, _) = self.view.origin, self.view.x
        return regions(shapely.transform(section, lambda points: points @ ((dx, dy), (-dy, dx))), -x, -y)


class SolidTier(NamedTuple):
    """A stretch of height over which the section is the same."""

    section: BaseGeometry
    bottom: float
    top: float

    @property
    def size(self) -> Point3:
        x0, y0, x1, y1 = self.section.bounds
        return tenth(x1 - x0), tenth(y1 - y0), tenth(self.top - self.bottom)


def box_of(solids: Sequence[Solid], hint: Point3) -> BoundingBox:
    """The solids' box, with x along the longer side, and as near to `hint` as the faces allow."""
    (dx, dy), points = main_direction(solids, hint), points_of(solids)
    view = plan_view(points[0], (dx, dy))
    low, high = view.bounds(points)
    if high[1] - low[1] > 1.001 * (high[0] - low[0]) + 0.1:
        view = plan_view(points[0], (-dy, dx))
        low, high = view.bounds(points)
    return BoundingBox(view, low, high)


def tiers_of(solids: Sequence[Solid], box: BoundingBox) -> list[SolidTier]:
    """The tiers from the bottom up. Where the sides slope, a tier has the section common to its height."""
    view, (x, y, z) = box.view, (high - low for low, high in zip(box.low, box.high, strict=True))
    if len(solids) == 1 and solids[0].closed and solids[0].volume > 0.9999 * x * y * z:
        return [SolidTier(shapely.box(*box.low[:2], *box.high[:2]), box.low[2], box.high[2])]
    levels = sorted({round(depth, 2) for depth in view.depths(points_of(solids))})
    stretches = [(low, high) for low, high in pairwise(levels) if high - low > _THINNEST]
    sloping = any(1e-3 < abs(face.normal[2]) < 0.9999 for solid in solids for face in solid.faces)
    tiers: list[SolidTier] = []
    for low, high in sorted(sorted(stretches, key=lambda stretch: stretch[0] - stretch[1])[:_MOST_LEVELS]):
        if len(stretches) == 1 and not sloping:
            section = shadow(visible(solids, view), view)
        else:
            section = _held(solids, view, low, high) if sloping else _cut(solids, view, (low + high) / 2)
        if section.area <= 0.6 * section.length:
            continue
        if tiers and shapely.symmetric_difference(section, tiers[-1].section).area < 0.002 * section.area:
            tiers[-1] = tiers[-1]._replace(top=high)
        else:
            tiers.append(SolidTier(section, tiers[-1].top if tiers else low, high))
    return tiers


def _held(solids: Sequence[Solid], view: Projection, low: float, high: float) -> BaseGeometry:
    """What the sections at two levels share; the lower one, if they share little because it leans."""
    lower, upper = _cut(solids, view, low + 0.1), _cut(solids, view, high - 0.1)
    shared = without_slivers(shapely.intersection(lower, upper))
    return shared if shared.area > 0.5 * min(lower.area, upper.area) else lower


def _cut(solids: Sequence[Solid], view: Projection, level: float) -> BaseGeometry:
    return without_slivers(shapely.union_all([_section(solid, view, level) for solid in solids]))


def _section(solid: Solid, view: Projection, level: float) -> BaseGeometry:
    segments: list[tuple[Point2, Point2]] = []
    for face in solid.faces:
        depths = view.depths(face.loops[0])
        if not min(depths) < level <= max(depths):
            continue
        crossings = []
        for loop in face.loops:
            points = list(zip(view.flatten(loop), view.depths(loop), strict=True))
            for ((x0, y0), z0), ((x1, y1), z1) in pairwise([*points, points[0]]):
                if (z0 < level) != (z1 < level):
                    share = (level - z0) / (z1 - z0)
                    crossings.append((x0 + share * (x1 - x0), y0 + share * (y1 - y0)))
        if len(crossings) > 2:
            ax, ay = dot(face.normal, view.x), dot(face.normal, view.y)
            crossings.sort(key=lambda point: point[0] * ay - point[1] * ax)
        segments += zip(crossings[::2], crossings[1::2], strict=True)
    if not segments:
        return shapely.Polygon()
    return shapely.build_area(shapely.union_all(shapely.linestrings(segments), grid_size=2**-6))


def is_rectangle(section: BaseGeometry) -> bool:
    """Whether the section is a rectangle, with chamfers or without, and has no holes or notches."""
    x0, y0, x1, y1 = section.bounds
    area, whole = section.area, (x1 - x0) * (y1 - y0)
    return bool(
        area > _FULL * whole or (area > _CHAMFERED * whole and area > 0.999 * section.convex_hull.area)
    )


def rectangle_in(section: BaseGeometry, least_share: float) -> shapely.Polygon | None:
    """The largest inner rectangle that is square to the axes, if it holds this share of the section."""
    if section.is_empty:
        return None
    corners = shapely.get_coordinates(section).round(1)
    xs, ys = (_grid_lines(corners[:, axis]) for axis in (0, 1))
    cells = shapely.box(xs[:-1, None], ys[None, :-1], xs[1:, None], ys[None, 1:])
    filled = shapely.covers(shapely.buffer(section, 0.2, join_style="mitre"), cells)
    best, bounds = least_share * section.area, None
    for first in range(len(xs) - 1):
        rows = np.logical_and.accumulate(filled[first:], axis=0)
        for last, row in enumerate(rows, first + 1):
            edges = np.flatnonzero(np.diff(row, prepend=False, append=False))
            for low, high in zip(ys[edges[::2]], ys[edges[1::2]], strict=True):
                area = (xs[last] - xs[first]) * (high - low)
                if area > best + 1:
                    best, bounds = area, (xs[first], low, xs[last], high)
    return None if bounds is None else shapely.box(*bounds)


def _grid_lines(values: Array) -> Array:
    """Evenly spaced grid lines, for slanting sides, and lines through the corners if those are few."""
    corners = np.unique(values)
    even = np.linspace(corners[0], corners[-1], _MOST_LEVELS + 1).round(1)
    return np.union1d(corners, even) if len(corners) <= _MOST_LEVELS else even


def diameter_of(section: BaseGeometry) -> float | None:
    """The diameter of the circle through the section's corners, or None if it is not round."""
    if not isinstance(section, shapely.Polygon) or section.is_empty:
        return None
    radius = float(shapely.minimum_bounding_radius(section))
    return float(round(2 * radius)) if section.area > 0.95 * math.pi * radius**2 else None
