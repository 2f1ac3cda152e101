"""The outlines on a footing's plan."""

from collections.abc import Iterable, Sequence

import shapely

from pieli.model.geometry import Point2, Ring
from pieli.model.results import Geometry

JOINT_MM = 20.0
"""Carried members in line that are closer than this are drawn and dimensioned as one."""


def merged_outlines(rings: Iterable[Sequence[Point2]]) -> list[Ring]:
    """The outlines of members that touch, as one: dashed lines on top of each other would look solid."""
    grown = [shapely.Polygon(ring).buffer(JOINT_MM / 2, join_style="mitre") for ring in rings]
    whole = shapely.union_all(grown).buffer(-JOINT_MM / 2, join_style="mitre").simplify(0.1)
    return [
        shapely.get_coordinates(ring).tolist()[:-1] for ring in shapely.get_rings(shapely.get_parts(whole))
    ]


def plan_rings(geometry: Geometry) -> list[Ring]:
    """Seen from above, where the plan is no rectangle."""
    rings = (ring for region in geometry.plan_mm for ring in (region.outline_mm, *region.holes_mm))
    return [tuple((x, -z) for x, z in ring) for ring in rings]
