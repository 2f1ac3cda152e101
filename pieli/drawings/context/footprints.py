"""Where an element lies in plan, in world x and y."""

import math

from pieli.model.geometry import Point2, Ring, Run, rectangle, run_at
from pieli.model.results import Geometry

_ROUND_SIDES = 24


def along(geometry: Geometry, share: float, across: float = 0.0) -> Point2:
    """The world point at a share of the element's length, and a share of its thickness off its axis."""
    x = geometry.length_mm * share
    return run_at(geometry.runs, x).to_world(x, 0, geometry.thickness_mm * across)[:2]


def strip(geometry: Geometry, run: Run, start: float, end: float) -> Ring:
    half = geometry.thickness_mm / 2
    return tuple(
        run.to_world(x, 0, z)[:2] for x, z in ((start, -half), (end, -half), (end, half), (start, half))
    )


def footprint(geometry: Geometry) -> list[Ring]:
    if geometry.round:
        (x, y), radius = along(geometry, 0.5), geometry.length_mm / 2
        angles = (math.tau * i / _ROUND_SIDES for i in range(_ROUND_SIDES))
        return [tuple((x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles)]
    if geometry.plan_mm or geometry.blocks_mm:
        blocks = (rectangle(x0, z0, x1, z1) for x0, x1, z0, z1, _, _ in geometry.blocks_mm)
        rings = [region.outline_mm for region in geometry.plan_mm] or blocks
        return [tuple(geometry.runs[0].to_world(x, 0, z)[:2] for x, z in ring) for ring in rings]
    if geometry.section_mm:
        return [tuple(geometry.runs[0].to_world(x, 0, z)[:2] for x, z in geometry.section_mm)]
    return [strip(geometry, run, run.start_mm, run.end_mm) for run in geometry.runs]
