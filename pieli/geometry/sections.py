"""Polygonal cross-sections. Every outline runs anticlockwise in its own two axes, called x and z."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.ops import split

from pieli.model.actions import Array
from pieli.model.geometry import Point2, Ring

_ON_THE_LINE = 0.5
"""mm. A corner that is nearer than this to the line between its neighbours is none."""
_SYMMETRIC = 1e-3
"""Of the polar moment. A smaller product of inertia comes from rounded corners' coordinates."""


class SectionProperties(NamedTuple):
    """The second moments are about the centroid."""

    area: float
    centroid: Point2
    inertias: tuple[float, float]
    """The integrals of x² and of z², which resist bending towards x and towards z."""
    product: float

    @property
    def principal_turn(self) -> float:
        """The angle from x towards z to the nearer principal axis."""
        i_xx, i_zz = self.inertias
        if abs(self.product) <= _SYMMETRIC * (i_xx + i_zz):
            return 0.0
        if abs(i_xx - i_zz) <= _SYMMETRIC * (i_xx + i_zz):
            return math.pi / 4
        return math.atan(2 * self.product / (i_xx - i_zz)) / 2


@lru_cache(maxsize=256)
def properties_of(outline: Ring) -> SectionProperties:
    """By Green's theorem, edge by edge."""
    (x, z), (u, w) = np.array(outline).T, np.roll(outline, -1, axis=0).T
    cross = x * w - u * z
    area = float(cross.sum()) / 2
    x_c, z_c = float(cross @ (x + u)) / (6 * area), float(cross @ (z + w)) / (6 * area)
    i_xx = float(cross @ (x * x + x * u + u * u)) / 12 - area * x_c**2
    i_zz = float(cross @ (z * z + z * w + w * w)) / 12 - area * z_c**2
    i_xz = float(cross @ (x * w + 2 * x * z + 2 * u * w + u * z)) / 24 - area * x_c * z_c
    return SectionProperties(area, (x_c, z_c), (i_xx, i_zz), i_xz)


def outline_of(polygon: shapely.Polygon) -> Ring:
    """Its true corners to 0.1 mm, from the one with the least x and z."""
    ring = shapely.simplify(polygon, _ON_THE_LINE).exterior
    points = shapely.get_coordinates(ring if ring.is_ccw else ring.reverse())[:-1]
    # Simplifying may keep the first point of a ring, even on a straight side.
    chords = shapely.linestrings(np.stack([np.roll(points, 1, axis=0), np.roll(points, -1, axis=0)], axis=1))
    points = points[shapely.distance(chords, shapely.points(points)) > _ON_THE_LINE]
    corners = [(x, z) for x, z in (points.round(1) + 0.0).tolist()]
    first = corners.index(min(corners))
    return *corners[first:], *corners[:first]


def sides_of(outline: Ring) -> Array:
    """The vector from each corner to the next."""
    return np.asarray(np.roll(outline, -1, axis=0) - np.array(outline))


def inward_normals(outline: Ring) -> Array:
    """The unit normal of the side that starts at each corner."""
    sides = sides_of(outline)
    return np.asarray(sides @ ((0.0, 1.0), (-1.0, 0.0)) / np.hypot(*sides.T)[:, None])


def way_out(outline: Ring, point: Point2) -> Point2:
    """The unit vector from a point inside to the nearest side, or between two that are as near."""
    sides = shapely.linestrings(np.stack([outline, np.roll(outline, -1, axis=0)], axis=1))
    distances = shapely.distance(sides, shapely.Point(point))
    x, z = (-inward_normals(outline)[distances < distances.min() + _ON_THE_LINE][:2].sum(axis=0)).tolist()
    length = math.hypot(x, z)
    return (x / length, z / length) if length > 0.01 else (1.0, 0.0)


def angles_of(outline: Ring) -> Array:
    """The inner angle at each corner, which is over π at a re-entrant one."""
    sides = sides_of(outline) @ (1, 1j)
    return np.asarray(math.pi - np.angle(sides / np.roll(sides, 1)))


def inset_corners(outline: Ring, distance: float) -> Array:
    """Where the corners go when every side moves inwards by this distance."""
    after = inward_normals(outline)
    before = np.roll(after, 1, axis=0)
    mitres = (before + after) / (1 + (before * after).sum(axis=1, keepdims=True))
    return np.asarray(outline + distance * mitres)


def least_width(convex: Ring) -> float:
    """The least distance between two parallel lines that hold a convex outline."""
    heights = inward_normals(convex) @ np.array(convex).T
    return float(np.ptp(heights, axis=1).min())


@lru_cache(maxsize=256)
def limbs_of(outline: Ring) -> tuple[Ring, ...]:
    """The largest convex parts, which overlap and together fill it: the two legs of an L, say."""
    parts = sorted(set(_convex_parts(outline)), key=lambda part: (-properties_of(part).area, part))
    limbs: list[Ring] = []
    for part in parts:
        within = (shapely.Polygon(limb).buffer(_ON_THE_LINE).covers(shapely.Polygon(part)) for limb in limbs)
        if not any(within):
            limbs.append(part)
    return tuple(limbs)


def _convex_parts(outline: Ring) -> Iterator[Ring]:
    """Each side of a re-entrant corner in turn is produced as a cut, and keeps the piece that it bounds."""
    angles = angles_of(outline)
    if angles.max() < math.pi:
        yield outline
        return
    at, polygon = int(angles.argmax()), shapely.Polygon(outline)
    corner = np.array(outline[at])
    for neighbour in np.array((outline[at - 1], outline[(at + 1) % len(outline)])):
        way = (corner - neighbour) / math.dist(corner, neighbour)
        ray = shapely.LineString([corner + _ON_THE_LINE * way, corner + polygon.length * way])
        reach = shapely.Point(corner).distance(ray.intersection(polygon.exterior.buffer(0.01)))
        pieces = split(polygon, shapely.LineString([corner, corner + (reach + _ON_THE_LINE) * way]))
        on_the_side = shapely.Point((corner + neighbour) / 2)
        kept = outline_of(min(shapely.get_parts(pieces), key=on_the_side.distance))
        if len(pieces.geoms) > 1:
            yield from _convex_parts(kept)


def cage_corners(outline: Ring, inset: float) -> Array:
    """The outline's corners, moved in by `inset`, and after them any other corners of its limbs."""
    corners = list(inset_corners(outline, inset))
    for limb in limbs_of(outline):
        for corner in inset_corners(limb, inset):
            if min(math.dist(corner, other) for other in corners) > 2 * _ON_THE_LINE:
                corners.append(corner)
    return np.array(corners)
