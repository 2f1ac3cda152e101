"""The dimensions of a wall's elevation: its openings and recesses, and the steps in its outline."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.drawings.paper.dimensions import FAR_SIDES, NEAR_SIDES, dimension_side
from pieli.drawings.paper.shapes import Box
from pieli.drawings.paper.view import View
from pieli.model.geometry import Point2
from pieli.model.results import Geometry

_MOST_CORNERS = 48
"""An outline with more is a curve, and only its extremes are dimensioned."""
_FACET_MM = 150.0
"""Sloping edges shorter than this, one after another, are the facets of a curve."""


def dimension_wall(view: View, geometry: Geometry, face: BaseGeometry) -> None:
    """Openings whose edges would interleave in one chain get chains of their own."""
    body = Box(*face.bounds)
    openings = [Box.around(opening.outline_mm) for opening in geometry.openings]
    voids = [*openings, *(Box.around(recess.outline_mm) for recess in geometry.recesses)]
    corners = _corners(face, openings)
    for axis, side in enumerate(NEAR_SIDES):
        overall = body[axis::2]
        chains = [[edge for box in (body, *boxes) for edge in box[axis::2]] for boxes in _apart(voids, axis)]
        past = view.at(body.left, body.bottom)[1 - axis] - view.box[1 - axis]
        dimension_side(view, body, side, *chains, overall, gap=max(past + (2 if axis else 4.5), 10))
        steps = {round(corner[axis]) for corner in corners}
        steps |= {round(run.start_mm) for run in geometry.runs[1:] if axis == 0}
        if any(min(abs(step - end) for end in overall) > 2 for step in steps):
            taken = view.box.top - view.at(0, body.top)[1] if axis == 0 else 0.0
            dimension_side(view, body, FAR_SIDES[axis], [*overall, *steps], gap=max(taken + 2, 8))


def _corners(face: BaseGeometry, openings: Sequence[Box]) -> list[Point2]:
    """Of the wall's own outline, with its openings filled in."""
    filled = shapely.union_all([face, *(shapely.box(*box) for box in openings)], grid_size=1)
    outlines = shapely.get_exterior_ring(shapely.get_parts(filled.simplify(5)))
    corners = [corner for ring in outlines for corner in _without_facets(list(ring.coords))]
    return corners if len(corners) <= _MOST_CORNERS else []


def _without_facets(ring: Sequence[Sequence[float]]) -> Iterator[Point2]:
    """The corners of a closed ring, with only the extremes of each curve."""

    def is_facet(edge: tuple[Point2, Point2]) -> bool:
        box = Box.around(edge)
        return min(box.width, box.height) > 0 and max(box.width, box.height) < _FACET_MM

    for curved, edges in groupby(pairwise((x, y) for x, y in ring), is_facet):
        points = [point for edge in edges for point in edge]
        yield from Box.around(points).corners[::2] if curved else points[::2]


def _apart(boxes: Sequence[Box], axis: int) -> list[list[Box]]:
    """Into groups in which no two overlap along the axis, unless they cover just the same stretch."""
    groups: list[list[Box]] = []
    for box in sorted(boxes, key=lambda box: (-box.width * box.height, box)):
        start, end = box[axis::2]
        clear = (
            group
            for group in groups
            if all(
                b <= start or end <= a or abs(a - start) + abs(b - end) < 2
                for a, b in (o[axis::2] for o in group)
            )
        )
        if group := next(clear, None):
            group.append(box)
        else:
            groups.append([box])
    return groups
