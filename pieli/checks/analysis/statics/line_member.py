"""What walls, beams and columns share: a place along a line in plan, and supports under it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from msgspec import Struct

from pieli.checks.analysis.statics import findings
from pieli.checks.analysis.statics.account import Account
from pieli.checks.analysis.statics.footing_loads import footing_loads_of
from pieli.checks.analysis.statics.node import Load, Node
from pieli.checks.analysis.statics.plan import AxisSegment, Interval
from pieli.checks.analysis.statics.slab import SlabNode
from pieli.checks.loads.ledger import Ledger
from pieli.model.actions import Array
from pieli.model.forces import FootingLoad
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.text.messages import say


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


class Rows(Struct, frozen=True, eq=False):
    """All that a member has been handed, as line loads in its own axes."""

    starts: Array
    lengths: Array
    offsets: Array
    """Their z."""
    forces: Array
    first: list[int]
    """Where the rows of each load of the inbox begin, and where the last end."""


class LineMember(Node):
    is_lintel = False
    """All of it is over an opening."""

    def __init__(
        self, account: Account, settings: Settings, segments: Sequence[AxisSegment], bottom: float, top: float
    ) -> None:
        x0, y0, _, x1, y1, _ = zip(*[segment.bounds(bottom, top) for segment in segments], strict=True)
        super().__init__(account, settings, (min(x0), min(y0), bottom, max(x1), max(y1), top))
        self.segments = segments
        self.is_designed = self.kind != "beam" and not (self.member.out_of_scope or self.member.blocked)
        self.x0, self.x1 = segments[0].x0, segments[-1].x1
        self.feet: list[Foot] = []
        self.supports: list[Support] = []
        self.touches: list[Touch] = []
        self.borne: set[SlabNode] = set()
        self.footing_loads: list[FootingLoad] = []
        """Its base forces, where it is taken as grounded."""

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

    def rows(self, ledger: Ledger) -> Rows:
        loads, first = self.inbox, [0]
        if not loads:
            return Rows(np.zeros(0), np.zeros(0), np.zeros(0), np.zeros((0, ledger.size)), first)
        for load in loads:
            first.append(first[-1] + len(load.lengths))
        points = np.concatenate([load.points for load in loads])
        lengths = np.concatenate([load.lengths for load in loads])
        xs, zs = self._local(points)
        for load, (start, stop) in zip(loads, pairwise(first), strict=True):
            if load.concentrated:
                length = min(
                    self.segment_at(xs[start]).extent(load.direction, load.size)[0], self.x1 - self.x0
                )
                lengths[start:stop] = length
                xs[start:stop] = xs[start:stop].clip(self.x0 + length / 2, self.x1 - length / 2)
        np.maximum(lengths, 1.0, out=lengths)
        half = self.segments[0].half
        forces = np.concatenate([load.forces for load in loads])
        return Rows(xs - lengths / 2, lengths, np.minimum(np.maximum(zs, -half), half), forces, first)

    def edges_of_point_loads(self, rows: Rows) -> list[float]:
        firsts = [first for load, first in zip(self.inbox, rows.first, strict=False) if load.concentrated]
        return [float(rows.starts[i] + share * rows.lengths[i]) for i in firsts for share in (0, 1)]

    def _local(self, points: Array) -> tuple[Array, Array]:
        if len(self.segments) == 1:
            xs, zs = self.segments[0].axes() @ (points - self.segments[0].origin).T
            return xs, zs
        local = np.array([segment.axes() @ (points - segment.origin).T for segment in self.segments])
        ends = np.array([(segment.x0, segment.x1) for segment in self.segments])
        along = local[:, 0].clip(ends[:, :1], ends[:, 1:])
        nearest = np.hypot(4 * (local[:, 0] - along), local[:, 1]).round(1).argmin(axis=0)
        rows = np.arange(len(points))
        return along[nearest, rows], local[nearest, 1, rows]

    def load_on(self, support: Support, xs: Array, lengths: Array, forces: Array) -> Load:
        segment = support.segment
        return Load(
            source=self.member,
            kind=self.kind,
            points=segment.points(xs, support.shift),
            lengths=lengths,
            forces=forces,
            level=support.level,
            concentrated=support.crosswise,
            direction=segment.direction,
            size=(support.x1 - support.x0, 2 * segment.half),
            inputs=self.account.inputs,
        )

    def send(self, ledger: Ledger, support: Support, load: Load) -> None:
        if support.bearer:
            self.hand(support.bearer, load)
            return
        ledger.grounded += ledger.total(load.forces)
        if self.kind != "beam" and self.member.carries:
            ledger.report(findings.NO_FOOTING, self.member)
            if self.is_designed:
                self.footing_loads += footing_loads_of(load, support.segment)

    def fall(self, ledger: Ledger, force: Array) -> None:
        """Report that it has no support at all, and count its load as unsupported."""
        kind = findings.UNSUPPORTED_BEAM if self.kind == "beam" else findings.NOTHING_BELOW
        ledger.report(kind, self.member)
        self.account.doubt(say("Nothing in the model carries it."))
        self.drop(ledger, force)
