"""A slab, and what it bears on."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby

import numpy as np
import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts.node import Node
from pieli.checks.idealisation.contacts.plan import filled, footprint
from pieli.checks.idealisation.contacts.spans import likely_span
from pieli.checks.idealisation.tolerances import LARGEST_SHAFT_AREA
from pieli.model.geometry import Point2
from pieli.model.settings import Settings, matches
from pieli.model.structure import Slab


class SlabSupport(Struct, frozen=True, eq=False):
    """A stretch of wall or beam, or a column, that a slab bears on."""

    node: Node
    start: Point2
    end: Point2
    direction: Point2
    half: Point2
    """Half its size along and across. Only a column has the first."""
    level: float
    """Of the slab's underside."""
    overlap: float
    """The height over which it and the slab may take up the same space."""


class SlabNode(Node):
    kind = "slab"
    member: Slab

    def __init__(self, slab: Slab, settings: Settings) -> None:
        self.shape = footprint(slab.plan)
        x0, y0, x1, y1 = self.shape.bounds
        super().__init__(slab, settings, (x0, y0, slab.bottom, x1, y1, slab.top))
        self.slope = math.hypot(*slab.gradient)
        self.depth = slab.thickness * math.hypot(1, self.slope)
        rises = [
            slab.gradient[0] * x + slab.gradient[1] * y for part in slab.plan for x, y in part.outline_mm
        ]
        self._datum = slab.bottom - min(rises)
        self.layers: list[tuple[SlabNode, BaseGeometry, float]] = []
        """Each slab that only adds weight to it: where, and how much per area."""
        self.build_up = self.lining = 0.0
        """How far its layers reach above and below it."""
        self.suspended: BaseGeometry = self.shape
        """The part that does not bear on the ground."""
        self.supports: list[SlabSupport] = []
        named = any(matches(pattern, slab.global_id, slab.name) for pattern in self.settings.slabs.one_way)
        self.one_way = slab.one_way or named
        self.span_direction: Point2 | None = None
        """The way that it spans, if it spans one way between supports."""

    @cached_property
    def outline(self) -> BaseGeometry:
        """Without the holes of stairs and shafts."""
        outline = filled(self.shape, largest=LARGEST_SHAFT_AREA)
        shapely.prepare(outline)
        return outline

    def underside(self, point: Sequence[float]) -> float:
        return self._datum + self.member.gradient[0] * point[0] + self.member.gradient[1] * point[1]

    def is_at(self, foot: float, underside: float) -> bool:
        """Whether a member that begins at this level begins in this floor or on it."""
        return -self.tolerance - 0.5 <= foot - underside <= self.depth + self.build_up + self.tolerance + 0.5

    def is_bedded_at(self, point: Point2) -> bool:
        return self.grounded and not shapely.dwithin(self.suspended, shapely.Point(point), 1.0)

    def bearers(self) -> Iterator[Node]:
        return (support.node for support in self.supports)

    def nearest(self, point: Point2) -> Point2:
        x, y = shapely.get_coordinates(shapely.shortest_line(self.shape, shapely.Point(point)))[0]
        return float(x), float(y)

    def usable_supports(self) -> list[SlabSupport]:
        """In an order that storeys with the same plan have in common. Those of one member stay together."""
        supports = [support for support in self.supports if self.can_use(support.node)]
        groups = [list(group) for _, group in groupby(supports, key=lambda support: support.node)]
        groups.sort(key=lambda group: [round(x) for x in (*group[0].start, *group[0].end)])
        return [support for group in groups for support in group]


def span_direction_of(slab: SlabNode) -> Point2 | None:
    """As the settings state it, or else as its supports suggest."""
    supports = slab.usable_supports() if slab.one_way and not slab.suspended.is_empty else []
    if not supports:
        return None
    if (degrees := slab.settings.slabs.span_direction_deg) is not None:
        return math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    ends = np.array([(support.start, support.end) for support in supports])
    return likely_span(slab.suspended, ends[:, 0], ends[:, 1])
