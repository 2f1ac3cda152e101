"""The centre line of a wall that is bent or curved in plan."""

import math
from itertools import groupby

import numpy as np
import shapely
from numpy.typing import NDArray

from pieli.model.geometry import Point2

_FACING = -0.9
"""The cosine between two edges that are the two sides of a wall."""
_COVERED = 0.9
_SAG = 0.05
"""How far a straight run may leave a curve, in thicknesses."""


def centre_line(plan: shapely.Polygon) -> tuple[list[Point2], float] | None:
    """The line and the thickness of a strip of even width, or None if the plan is no such strip."""
    (plan,) = shapely.orient_polygons([plan.simplify(0.5)])
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(plan)]
    starts, ends = np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])
    lengths, widths = np.hypot(*(ends - starts).T), _widths(starts, ends)
    order = np.argsort(widths)
    thickness = float(widths[order][np.searchsorted(lengths[order].cumsum(), lengths.sum() / 2)])
    if not math.isfinite(thickness):
        return None
    is_side = np.abs(widths[: len(rings[0]) - 1] - thickness) < 0.1 * thickness
    line = _offset(_longest_side(rings[0], is_side), thickness / 2, closed=bool(is_side.all()))
    if line is None:
        return None
    strip = line.buffer(thickness / 2, cap_style="flat", join_style="mitre")
    if shapely.intersection(strip, plan).area < _COVERED * max(plan.area, strip.area):
        return None
    return [(x, y) for x, y in line.simplify(_SAG * thickness).coords], thickness


def _widths(starts: NDArray[np.float64], ends: NDArray[np.float64]) -> NDArray[np.float64]:
    """From the middle of each edge straight across to an edge that faces it; infinite where none does."""
    along = ends - starts
    units = along / np.hypot(*along.T)[:, None]
    widths = np.full(len(starts), np.inf)
    for index, (middle, (ux, uy)) in enumerate(zip((starts + ends) / 2, units, strict=True)):
        (x0, y0), (x1, y1) = (
            np.array([[ux, uy], [-uy, ux]]) @ (points - middle).T for points in (starts, ends)
        )
        crossing = np.flatnonzero((x0 >= -1e-6) & (x1 <= 1e-6) & (x0 > x1))
        across = y0[crossing] + (y1 - y0)[crossing] * x0[crossing] / (x0 - x1)[crossing]
        if (across > 0).any():
            nearest = np.where(across > 0, across, np.inf).argmin()
            if units[crossing[nearest]] @ (ux, uy) < _FACING:
                widths[index] = across[nearest]
    return widths


def _longest_side(ring: NDArray[np.float64], is_side: NDArray[np.bool_]) -> NDArray[np.float64]:
    count, first = len(is_side), int(is_side.argmin())
    edges = [(first + step) % count for step in range(count)]
    chains = [list(chain) for side, chain in groupby(edges, lambda edge: is_side[edge]) if side]
    sides = [ring[[*chain, chain[-1] + 1]] for chain in chains]
    return max(sides, key=lambda side: np.hypot(*np.diff(side, axis=0).T).sum(), default=ring[:0])


def _offset(side: NDArray[np.float64], distance: float, *, closed: bool) -> shapely.LineString | None:
    if len(side) < 2:
        return None
    if closed:
        inner = shapely.Polygon(side).buffer(-distance, join_style="mitre")
        return (
            _from_longest_edge(inner) if isinstance(inner, shapely.Polygon) and not inner.is_empty else None
        )
    line = shapely.line_merge(shapely.offset_curve(shapely.LineString(side), distance, join_style="mitre"))
    return line if isinstance(line, shapely.LineString) and not line.is_empty else None


def _from_longest_edge(loop: shapely.Polygon) -> shapely.LineString:
    points = shapely.get_coordinates(shapely.orient_polygons(loop))
    first = int(np.hypot(*np.diff(points, axis=0).T).round().argmax())
    return shapely.LineString(np.vstack([points[first:-1], points[: first + 1]]))
