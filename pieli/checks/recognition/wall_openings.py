"""Tell the notches in a wall's elevation that are openings from those that are its own outline."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.recognition.outlines import regions, signed_area
from pieli.model.geometry import Region, Ring

_LEAST_HEIGHT = 600.0
"""A lower notch at an edge is room for a slab or a beam, or a step in the base."""
_LEAST_WIDTH = 200.0
_WIDEST_DUCT = 1000.0
"""A low notch in the base, no wider than this, is an opening for services."""
_SQUARENESS = 0.7
"""A notch that fills less of its bounding box is a slope."""


def openings_of(face: Sequence[Region], length: float, height: float) -> tuple[Ring, ...]:
    holes = [hole for region in face for hole in region.holes_mm]
    outlines = [region.outline_mm for region in face]
    if sum(map(signed_area, outlines)) > length * height - 100:
        return tuple(sorted(holes))
    notches = _plain_doors(outlines[0], length, height) if len(outlines) == 1 else None
    if notches is None:
        solid = shapely.union_all([shapely.make_valid(shapely.Polygon(ring)) for ring in outlines])
        gaps = shapely.get_parts(shapely.difference(shapely.box(0, 0, length, height), solid))
        found = [opening for gap in gaps if gap.area > 100 for opening in _openings_in(gap, length, height)]
        notches = [region.outline_mm for opening in found for region in regions(opening)]
    return tuple(sorted(holes + notches))


def _plain_doors(outline: Ring, length: float, height: float) -> list[Ring] | None:
    """The doors of a rectangular wall whose doors are all rectangles, or None for any other outline."""
    if len(outline) % 4 or (outline[0], *outline[-3:]) != (
        (0, 0),
        (length, 0),
        (length, height),
        (0, height),
    ):
        return None
    doors: list[Ring] = []
    for start in range(1, len(outline) - 3, 4):
        (x0, y0), (x1, y1), (x2, y2), (x3, y3) = outline[start : start + 4]
        if not (y0 == y3 == 0 and x0 == x1 < x2 == x3 and y1 == y2 >= _LEAST_HEIGHT):
            return None
        doors.append(((x0, y0), (x3, y3), (x2, y2), (x1, y1)))
    return doors


def _openings_in(gap: shapely.Polygon, length: float, height: float) -> Iterator[BaseGeometry]:
    x0, y0, x1, y1 = gap.bounds
    if y1 - y0 < _LEAST_HEIGHT:
        if (
            y0 < 1
            and x0 > 1
            and x1 < length - 1
            and y1 < height - 1
            and x1 - x0 <= _WIDEST_DUCT
            and y1 - y0 >= 50
        ):
            yield gap
        return
    for part in _tall_parts(gap):
        x0, y0, x1, y1 = part.bounds
        at_end, at_top = x0 < 1 or x1 > length - 1, y1 > height - 1
        is_square = part.area >= _SQUARENESS * (x1 - x0) * (y1 - y0)
        if at_top and (at_end or y1 - y0 < height / 3):
            continue
        if not (at_end or at_top) or (is_square and x1 - x0 >= _LEAST_WIDTH):
            yield part


def _tall_parts(gap: shapely.Polygon) -> list[shapely.Polygon]:
    """The gap without the low steps in the base that a door may run into."""
    _, y0, _, y1 = gap.bounds
    edges = sorted(set(shapely.get_coordinates(gap)[:, 0].tolist()))
    strips = shapely.get_parts(
        shapely.intersection(gap, [shapely.box(a, y0, b, y1) for a, b in pairwise(edges)])
    )
    tall = [
        strip for strip in strips if strip.area > 0 and strip.bounds[3] - strip.bounds[1] >= _LEAST_HEIGHT
    ]
    return list(shapely.get_parts(shapely.union_all(tall)))
