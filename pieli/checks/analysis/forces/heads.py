"""The concrete that is cast on a column's top, in which its bars can be anchored."""

from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.bodies import is_concrete, is_precast
from pieli.checks.idealisation.contacts import BeamNode, ColumnNode, SlabNode
from pieli.model.forces import CastFloor
from pieli.model.geometry import Point2, area_of, regions_of


class _Layer(NamedTuple):
    """A slab or beam, with its levels at the column."""

    plan: BaseGeometry
    bottom: float
    top: float


def soffit_over(column: ColumnNode, solution: Solution | None) -> float | None:
    """The y of the lowest underside of what is cast on a lift."""
    layers = _layers(column, solution)
    datum = column.member.run.origin_mm[2]
    return round(min(layer.bottom for layer in layers) - datum, 1) if layers else None


def floor_above(column: ColumnNode, solution: Solution | None) -> CastFloor | None:
    """`column` is the highest lift."""
    layers, own = _layers(column, solution), area_of(column.member.plan)
    layers = [layer for layer in layers if layer.top > column.top - column.tolerance]
    if not layers:
        return None
    top, slack = max(layer.top for layer in layers), tolerances.TOUCHING_GAP
    plan = shapely.union_all([layer.plan for layer in layers if layer.top > top - slack])
    if column.top > top - slack:
        plan = plan.union(own)
    else:
        # Its bars can rise only where something lies on it.
        on_it = [layer.plan for layer in layers if layer.bottom < column.top + column.tolerance]
        plan = plan.difference(own.difference(shapely.union_all(on_it)))
    near = plan.intersection(own.envelope.buffer(tolerances.HEAD_REACH, join_style="mitre"))
    closed = near.buffer(slack / 2, join_style="mitre").buffer(-slack / 2, join_style="mitre")
    x, y, datum = column.member.run.to_world(0.0)
    local = shapely.transform(closed, lambda points: (points - np.array((x, y))) @ column.segments[0].axes())
    bottom = min(layer.bottom for layer in layers)
    return CastFloor(round(bottom - datum, 1), round(top - datum, 1), regions_of(local))


def _layers(column: ColumnNode, solution: Solution | None) -> list[_Layer]:
    nodes = dict.fromkeys(joint.first.node for joint in solution.borne_by(column)) if solution else {}
    cast = (node for node in nodes if is_concrete(node) and not is_precast(node))
    centre = column.nearest((0.0, 0.0))
    return [_layer(node, centre) for node in cast if isinstance(node, SlabNode | BeamNode)]


def _layer(node: SlabNode | BeamNode, centre: Point2) -> _Layer:
    """The top of one that slopes is taken where a level bar would come nearest to it."""
    if isinstance(node, SlabNode):
        plan, bottom, depth, slope = node.shape, node.underside(centre), node.depth, node.slope
    else:
        foot = node.feet[0]
        plan, depth = foot.segment.polygon(), node.member.depth
        bottom, slope = foot.level(foot.segment.local(centre)[0]), abs(foot.level(1.0) - foot.level(0.0))
    return _Layer(plan, bottom, bottom + depth - slope * tolerances.HEAD_REACH)
