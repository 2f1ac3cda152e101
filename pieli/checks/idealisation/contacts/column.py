"""A column between two floors."""

from pieli.checks.idealisation.contacts.line_member import Foot
from pieli.checks.idealisation.contacts.plan import AxisSegment, Interval
from pieli.checks.idealisation.contacts.upright import UprightNode
from pieli.checks.idealisation.tolerances import GREATEST_AXIS_SHIFT
from pieli.geometry.sections import properties_of
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.model.structure import Column


def axis_of(column: Column) -> Point2:
    """Where both analyses have it, in its x and z: at its centroid, or as near to that as it can move."""
    if not column.section:
        return column.width / 2, 0.0
    (x, z), reach = properties_of(column.section).centroid, GREATEST_AXIS_SHIFT
    return min(max(x, column.width / 2 - reach), column.width / 2 + reach), min(max(z, -reach), reach)


def segment_of(column: Column) -> AxisSegment:
    """Its width and depth, about its axis."""
    x, z = axis_of(column)
    origin = column.run.to_world(x - column.width / 2, 0.0, z)[:2]
    return AxisSegment(origin, column.run.direction, 0.0, column.width, column.depth / 2)


class ColumnNode(UprightNode):
    kind = "column"
    member: Column

    def __init__(self, column: Column, settings: Settings, y0: float, y1: float) -> None:
        segment, bottom = segment_of(column), column.run.origin_mm[2]
        super().__init__(column, settings, [segment], bottom + y0, bottom + y1)
        self.feet = [Foot(segment, 0.0, column.width, (self.bottom, self.bottom))]
        self.y0, self.y1 = y0, y1

    def bearing(self, x0: float, x1: float, levels: tuple[float, float], below: float) -> list[Interval]:
        level, least = sum(levels) / 2, self.bottom + min(self.tolerance, 100.0)
        return [(x0, x1)] if least < level <= self.top + below else []

    def nearest(self, point: tuple[float, float]) -> tuple[float, float]:
        return self.segments[0].point(self.x1 / 2)
