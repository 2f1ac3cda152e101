"""The results' elements as prisms in the world, for pictures of the building."""

import math
from collections.abc import Iterable

import numpy as np
import shapely
from msgspec import Struct

from pieli.model.actions import Array
from pieli.model.geometry import Point3, Region, Ring, Run, area_of, rectangle, regions_of
from pieli.model.results import Element, Geometry, Other

_SIDES_OF_A_CIRCLE = 20
_UP = (0.0, 0.0, 1.0)

_SHAPED_BY_FACE = {"wall"}
"""The kinds whose solid is their face swept across. The others are stacked up from their plan."""


class Prism(Struct, frozen=True, gc=False):
    """A plane area, whose point (x, y) lies at `origin + x·x_axis + y·y_axis`, swept along `sweep`."""

    rings: tuple[Ring, ...]
    """The outline, then its holes."""
    origin: Point3
    x_axis: Point3
    y_axis: Point3
    sweep: Point3

    def base(self) -> list[Array]:
        """The rings in world coordinates, before the sweep."""
        axes = np.array((self.x_axis, self.y_axis))
        return [np.array(ring) @ axes + self.origin for ring in self.rings]


def prisms_of(item: Element | Other) -> list[Prism]:
    """Empty where the shape is not known."""
    if isinstance(item, Other):
        return _swept_upwards(item)
    geometry = item.geometry
    if geometry is None or not geometry.runs:
        return []
    if item.kind in _SHAPED_BY_FACE:
        return [
            _swept_across(region, run, geometry.thickness_mm)
            for run in geometry.runs
            for region in _face_along(geometry, run)
        ]
    return _stacked(geometry)


def corners_of(prisms: Iterable[Prism]) -> Array:
    """The world points of the prisms' outlines at both ends, one per row."""
    outlines = [(prism.base()[0], prism.sweep) for prism in prisms]
    return np.vstack([np.empty((0, 3)), *(end for ring, sweep in outlines for end in (ring, ring + sweep))])


def _face_along(geometry: Geometry, run: Run) -> tuple[Region, ...]:
    if len(geometry.runs) == 1 or not geometry.face:
        return geometry.face
    stretch = shapely.box(run.start_mm, -1.0, run.end_mm, geometry.height_mm + 1.0)
    return regions_of(shapely.make_valid(area_of(geometry.face)).intersection(stretch))


def _swept_across(region: Region, run: Run, thickness: float) -> Prism:
    dx, dy = run.direction
    origin = run.to_world(0.0, 0.0, -thickness / 2)
    sweep = (dy * thickness, -dx * thickness, 0.0)
    return Prism((region.outline_mm, *region.holes_mm), origin, (dx, dy, 0.0), _UP, sweep)


def _stacked(geometry: Geometry) -> list[Prism]:
    """A column, or a footing with its steps or blocks."""
    run = geometry.runs[0]
    dx, dy = run.direction
    axes = (dx, dy, 0.0), (-dy, dx, 0.0)
    if geometry.plan_mm:
        rings = ((region.outline_mm, *region.holes_mm) for region in geometry.plan_mm)
        mirrored = (tuple(tuple((x, -z) for x, z in reversed(ring)) for ring in own) for own in rings)
        return [Prism(own, run.to_world(0.0), *axes, (0.0, 0.0, geometry.height_mm)) for own in mirrored]
    if geometry.blocks_mm:
        return [
            Prism((rectangle(x0, -z1, x1, -z0),), run.to_world(0.0, y0), *axes, (0.0, 0.0, y1 - y0))
            for x0, x1, z0, z1, y0, y1 in geometry.blocks_mm
        ]
    lowest = geometry.height_mm - sum(height for _, _, height in geometry.steps_mm)
    prisms, level = [], 0.0
    for length, width, height in ((geometry.length_mm, geometry.thickness_mm, lowest), *geometry.steps_mm):
        x, y = length / 2, width / 2
        polygon = tuple((u - x, -z) for u, z in reversed(geometry.section_mm))
        ring = _circle(x) if geometry.round else polygon or rectangle(-x, -y, x, y)
        centre = run.to_world(geometry.length_mm / 2, level)
        prisms.append(Prism((ring,), centre, *axes, (0.0, 0.0, height)))
        level += height
    return prisms


def _circle(radius: float) -> Ring:
    angles = (math.tau * side / _SIDES_OF_A_CIRCLE for side in range(_SIDES_OF_A_CIRCLE))
    return tuple((radius * math.cos(angle), radius * math.sin(angle)) for angle in angles)


def _swept_upwards(other: Other) -> list[Prism]:
    """A slab or beam. Its underside rises by its gradient from its lowest point."""
    if not other.plan:
        return []
    along_x, along_y = other.gradient
    rises = [along_x * x + along_y * y for region in other.plan for x, y in region.outline_mm]
    depth = max(other.top_mm - other.bottom_mm - (max(rises) - min(rises)), other.thickness_mm or 1.0)
    x0, y0 = other.plan[0].outline_mm[0]
    origin = (x0, y0, other.bottom_mm + rises[0] - min(rises))
    return [
        Prism(
            tuple(tuple((x - x0, y - y0) for x, y in ring) for ring in (region.outline_mm, *region.holes_mm)),
            origin,
            (1.0, 0.0, along_x),
            (0.0, 1.0, along_y),
            (0.0, 0.0, depth),
        )
        for region in other.plan
    ]
