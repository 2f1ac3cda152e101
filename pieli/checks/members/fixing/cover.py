"""The cover of bars in all the concrete that they pass through, whichever element that belongs to."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import shapely
from numpy.typing import NDArray

from pieli.checks.idealisation.tolerances import DRAWN_TOLERANCE
from pieli.checks.members.fixing.cage import Site, axes_of
from pieli.checks.members.shared.materials import bond_cover
from pieli.model.actions import Array
from pieli.model.geometry import area_of
from pieli.model.structure import Member

Mask = NDArray[np.bool_]

_BESIDE = 0.5
"""The cosine within which a direction is across a bar, and not along it."""
_STEP = 50.0
_FLOOR_COVER = 30.0
"""Kept at the edge of a slab or beam, whose own cover is not known."""
_SQUARE = np.vstack([np.eye(3), -np.eye(3)])
_ROUND = np.vstack([_SQUARE, [(x * 0.5**0.5, 0.0, z * 0.5**0.5) for x, z in product((1, -1), repeat=2)]])


class Concrete:
    """The elements of a site, and the slabs and beams between them. A face against other concrete is none."""

    def __init__(self, site: Site, floors: Sequence[Member] = ()) -> None:
        self.site, self._floors = site, [(area_of(floor.plan), floor) for floor in floors if floor.plan]
        shapely.prepare([plan for plan, _ in self._floors])
        boxes = [
            (*plan.bounds[:2], floor.bottom, *plan.bounds[2:], floor.top) for plan, floor in self._floors
        ]
        self._boxes = np.array(boxes).reshape(-1, 2, 3)

    def contains(self, points: Array) -> Mask:
        inside = np.zeros(len(points), dtype=bool)
        for cage in self.site.near(points):
            inside |= cage.depths(points) > -DRAWN_TOLERANCE / 10
        meets = (self._boxes[:, 0] <= points.max(axis=0)) & (self._boxes[:, 1] >= points.min(axis=0))
        for index in np.flatnonzero(meets.all(axis=1)):
            (plan, floor), (x, y, z) = self._floors[index], points.T
            inside |= (floor.bottom <= z) & (z <= floor.top) & shapely.intersects_xy(plan, x, y)
        return inside

    def lacks_cover(self, lines: Array, size: float, *, issued_only: bool = False) -> Mask:
        """For each of these parallel bars: whether any element gives it less than that element's cover."""
        points, ways = _stations(lines[0])
        points = points + (lines[:, :1] - lines[0, 0])
        lacks = np.zeros(len(lines), dtype=bool)
        slack = DRAWN_TOLERANCE
        for cage in (cage for cage in self.site.near(lines) if cage.is_issued or not issued_only):
            beside, beyond = bond_cover(cage.least_cover, size) + size / 2 - slack, cage.least_cover - slack
            depths = cage.depths(points)
            bar, station = np.nonzero((depths > slack) & (depths < beside))
            if not len(bar):
                continue
            run = cage.nearest_run(points[bar[0], station[0]])
            normals = (_SQUARE if cage.kind == "wall" else _ROUND) @ axes_of(run)
            along = ways[station] @ normals.T
            is_tip = (station == 0)[:, None] & (along < 0) | (station == len(ways) - 1)[:, None] & (along > 0)
            reach = np.where(np.abs(along) < _BESIDE, beside, beyond * is_tip)
            point, normal = np.nonzero(reach > depths[bar, station, None])
            if len(point):
                probes = points[bar[point], station[point]] + reach[point, normal, None] * normals[normal]
                lacks[bar[point[~self.contains(probes)]]] = True
        return lacks

    def holds_as_well(self, lines: Array, before: Array, size: float) -> bool:
        """Whether bars in another form keep their cover, and have concrete round each end that had."""
        around = (bond_cover(_FLOOR_COVER, size) + size / 2) * _ROUND[:, [0, 2, 1]]
        now, then = (self.contains((at[:, [0, -1], None] + around).reshape(-1, 3)) for at in (lines, before))
        return bool(
            (now >= then).all() and (self.lacks_cover(lines, size) <= self.lacks_cover(before, size)).all()
        )


def _stations(line: Array) -> tuple[Array, Array]:
    """Points along a line, its corners among them, and the way that it runs at each."""
    legs = np.diff(line, axis=0)
    lengths = np.linalg.norm(legs, axis=1)
    counts = np.ceil(lengths / _STEP - 1e-3).clip(1).astype(int)
    leg = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(leg)) - np.repeat(np.cumsum(counts) - counts, counts)) / counts[leg]
    ways = legs / np.maximum(lengths, 1e-9)[:, None]
    return np.vstack([line[leg] + shares[:, None] * legs[leg], line[-1]]), ways[[*leg, -1]]
