"""A column between two floors."""

from pieli.checks.idealisation.contacts.line_member import Foot
from pieli.checks.idealisation.contacts.plan import AxisSegment, Interval
from pieli.checks.idealisation.contacts.upright import UprightNode
from pieli.model.settings import Settings
from pieli.model.structure import Column


def segment_of(column: Column) -> AxisSegment:
    return AxisSegment.along(column.run, 0.0, column.width, column.depth)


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
