"""A wall that is bent or curved in plan, as straight runs end to end."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from pieli.checks.recognition.makeup import Makeup
from pieli.checks.recognition.notes import Notes
from pieli.checks.recognition.outlines import (
    elevation_view,
    heights,
    net_area,
    plan_view,
    points_of,
    regions,
    shadow,
    tenth,
    visible,
    volume_of,
    without_slivers,
)
from pieli.checks.recognition.wall_depth import core_span
from pieli.checks.recognition.wall_runs import centre_line
from pieli.checks.recognition.wall_shape import WallShape
from pieli.geometry.projection import Projection
from pieli.geometry.vectors import dot
from pieli.model.building import Product
from pieli.model.geometry import Point2, Run
from pieli.model.solids import Solid
from pieli.text.messages import say

_SHALLOW = 15.0
"""A corner no further than this inside the faces is a chamfer, or comes of dividing a curve."""


def bent_shape(
    product: Product, makeup: Makeup, leaf: Sequence[Solid], view: Projection, notes: Notes
) -> WallShape | None:
    """The shape of a wall whose plan is a bent or curved strip, or None for any other."""
    above = plan_view(view.origin, view.x[:2])
    parts = shapely.get_parts(shadow(visible(leaf, above), above))
    if len(parts) == 0:
        return None
    plan = max(parts, key=lambda part: round(part.area))
    found = None if plan.area > 0.9 * plan.envelope.area else centre_line(plan)
    if found is None or len(found[0]) < 3:
        return None
    (line, width), (bottom, top) = found, heights(leaf)
    runs = _runs(above, line, bottom)
    sense = max((dot(product.y_axis, (run.direction[1], -run.direction[0], 0.0)) for run in runs), key=abs)
    core = core_span((-width / 2, width / 2), product, makeup, sense, notes)
    shift = sum(core) / 2
    if abs(shift) > 1:
        moved = shapely.offset_curve(shapely.LineString(line), -shift, join_style="mitre")
        if moved.geom_type == "LineString":
            runs = _runs(above, shapely.get_coordinates(moved).tolist(), bottom)
    pieces = [_run_face(leaf, run, width, top - bottom) for run in runs]
    face = regions(without_slivers(shapely.union_all(pieces, grid_size=2**-10)))
    if not face:
        return None
    notes.decide(
        say("Split into {count} straight runs", count=len(runs)), say("It is bent or curved in plan.")
    )
    volume, thickness = max(volume_of(leaf), 1.0), core[1] - core[0]
    if _has_pockets(leaf, above, plan, line, width) or volume < 0.9 * net_area(face) * width:
        notes.doubt(say("It is bent in plan and thinner in places, and those places are not known."))
    if sum(part.area for part in parts) > 1.05 * plan.area:
        notes.doubt(say("It is bent in plan and in several pieces, of which only the largest is checked."))
    corners = [run.origin_mm[:2] for run in runs] + [runs[-1].to_world(runs[-1].end_mm)[:2]]
    strip = shapely.LineString(corners).buffer(thickness / 2, cap_style="flat", join_style="mitre")
    overall = width * max(volume_of([body.solid for body in product.bodies]) / volume, 1.0)
    return WallShape(
        tuple(runs), tenth(top - bottom), tenth(thickness), tenth(overall), face, (), regions(strip)
    )


def _runs(above: Projection, line: Sequence[Point2], bottom: float) -> list[Run]:
    runs: list[Run] = []
    for start, end in pairwise(above.lift(line, (0.0, 0.0, bottom - above.origin[2]))):
        reached, length = runs[-1].end_mm if runs else 0.0, math.dist(start, end)
        direction = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        runs.append(Run(start, direction, reached, tenth(reached + length)))
    return runs


def _run_face(solids: Sequence[Solid], run: Run, width: float, height: float) -> BaseGeometry:
    """The elevation of one run, from the faces that lie along it."""
    view, length = elevation_view(run.origin_mm, run.direction), run.end_mm - run.start_mm
    faces = [
        face
        for solid in solids
        for face in solid.faces
        if abs(dot(face.normal, view.z)) > 0.8 and min(map(abs, view.depths(face.loops[0]))) < 1.1 * width
    ]
    return translate(
        shapely.intersection(shadow(faces, view), shapely.box(0, -1, length, height + 1)), run.start_mm
    )


def _has_pockets(
    solids: Sequence[Solid], above: Projection, plan: BaseGeometry, line: Sequence[Point2], width: float
) -> bool:
    """Whether it has a recess, which unlike an opening has corners between the wall's faces."""
    points = np.array(above.flatten(points_of(solids)))
    inner = points[shapely.contains_xy(plan.buffer(-_SHALLOW), points)]
    return any(min(math.dist(point, line[0]), math.dist(point, line[-1])) > width for point in inner.tolist())
