"""What walls, beams and columns share: a place along a line in plan, and supports under it."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from pieli.checks.idealisation.contacts.node import Node
from pieli.checks.idealisation.contacts.plan import AxisSegment, Interval
from pieli.checks.idealisation.contacts.slab import SlabNode
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.model.structure import Member


class Foot(Struct, frozen=True, gc=False):
    """A stretch of a member's underside, with its world z at each end."""

    segment: AxisSegment
    x0: float
    x1: float
    levels: tuple[float, float]

    def level(self, x: float) -> float:
        return self.levels[0] + (self.levels[1] - self.levels[0]) * (x - self.x0) / (self.x1 - self.x0)


class Support(Struct, frozen=True, eq=False):
    """A stretch over which a member bears on another, or without one on the ground."""

    x0: float
    x1: float
    bearer: Node | None
    segment: AxisSegment
    level: float
    shift: float = 0.0
    """The z of the middle of the contact."""
    crosswise: bool = False
    """The bearer is a column, or runs across it."""


class Touch(Foot, frozen=True, eq=False, gc=True):
    """A stretch of a slab's underside that is over, under or beside a member in plan."""

    slab: SlabNode


class LineMember(Node):
    is_lintel = False
    """All of it is over an opening."""

    def __init__(
        self, member: Member, settings: Settings, segments: Sequence[AxisSegment], bottom: float, top: float
    ) -> None:
        x0, y0, _, x1, y1, _ = zip(*[segment.bounds(bottom, top) for segment in segments], strict=True)
        super().__init__(member, settings, (min(x0), min(y0), bottom, max(x1), max(y1), top))
        self.segments = segments
        self.is_designed = self.kind != "beam" and not (self.member.out_of_scope or self.member.blocked)
        self.x0, self.x1 = segments[0].x0, segments[-1].x1
        self.feet: list[Foot] = []
        self.supports: list[Support] = []
        self.touches: list[Touch] = []
        self.borne: set[SlabNode] = set()

    def bearers(self) -> Iterator[Node]:
        return (support.bearer for support in self.supports if support.bearer)

    def bearing(self, x0: float, x1: float, levels: tuple[float, float], below: float) -> list[Interval]:
        """Where it can bear an underside at these levels, reaching up to within `below` of it."""
        raise NotImplementedError

    def segment_at(self, x: float) -> AxisSegment:
        return next((segment for segment in self.segments if x < segment.x1), self.segments[-1])

    def segment_near(self, point: Point2) -> AxisSegment:
        segments = self.segments
        return (
            segments[0] if len(segments) == 1 else min(segments, key=lambda segment: segment.distance(point))
        )

    def nearest(self, point: Point2) -> Point2:
        segment = self.segment_near(point)
        return segment.point(min(max(segment.local(point)[0], segment.x0), segment.x1))

    def usable_supports(self) -> list[Support]:
        supports = [
            support for support in self.supports if support.bearer is None or self.can_use(support.bearer)
        ]
        return sorted(supports, key=lambda support: support.x0)
