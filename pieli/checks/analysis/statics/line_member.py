"""What walls, beams and columns share: a place along a line in plan, and rests under it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from msgspec import Struct

from pieli.checks.analysis.statics import findings
from pieli.checks.analysis.statics.account import Account
from pieli.checks.analysis.statics.footing_loads import seats_of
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

    stick: AxisSegment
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
    stick: AxisSegment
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
        self, account: Account, settings: Settings, sticks: Sequence[AxisSegment], bottom: float, top: float
    ) -> None:
        x0, y0, _, x1, y1, _ = zip(*[stick.bounds(bottom, top) for stick in sticks], strict=True)
        super().__init__(account, settings, (min(x0), min(y0), bottom, max(x1), max(y1), top))
        self.sticks = sticks
        self.is_designed = self.kind != "beam" and not (self.member.out_of_scope or self.member.blocked)
        self.x0, self.x1 = sticks[0].x0, sticks[-1].x1
        self.feet: list[Foot] = []
        self.rests: list[Support] = []
        self.touches: list[Touch] = []
        self.borne: set[SlabNode] = set()
        self.seats: list[FootingLoad] = []
        """Where it is taken as grounded."""

    def bearers(self) -> Iterator[Node]:
        return (rest.bearer for rest in self.rests if rest.bearer)

    def bearing(self, x0: float, x1: float, levels: tuple[float, float], below: float) -> list[Interval]:
        """Where it can bear an underside at these levels, reaching up to within `below` of it."""
        raise NotImplementedError

    def stick_at(self, x: float) -> AxisSegment:
        return next((stick for stick in self.sticks if x < stick.x1), self.sticks[-1])

    def stick_near(self, point: Point2) -> AxisSegment:
        sticks = self.sticks
        return sticks[0] if len(sticks) == 1 else min(sticks, key=lambda each: each.distance(point))

    def nearest(self, point: Point2) -> Point2:
        stick = self.stick_near(point)
        return stick.point(min(max(stick.local(point)[0], stick.x0), stick.x1))

    def usable_rests(self) -> list[Support]:
        rests = [rest for rest in self.rests if rest.bearer is None or self.can_use(rest.bearer)]
        return sorted(rests, key=lambda rest: rest.x0)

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
                length = min(self.stick_at(xs[start]).extent(load.direction, load.size)[0], self.x1 - self.x0)
                lengths[start:stop] = length
                xs[start:stop] = xs[start:stop].clip(self.x0 + length / 2, self.x1 - length / 2)
        np.maximum(lengths, 1.0, out=lengths)
        half = self.sticks[0].half
        forces = np.concatenate([load.forces for load in loads])
        return Rows(xs - lengths / 2, lengths, np.minimum(np.maximum(zs, -half), half), forces, first)

    def edges_of_point_loads(self, rows: Rows) -> list[float]:
        firsts = [first for load, first in zip(self.inbox, rows.first, strict=False) if load.concentrated]
        return [float(rows.starts[i] + share * rows.lengths[i]) for i in firsts for share in (0, 1)]

    def _local(self, points: Array) -> tuple[Array, Array]:
        if len(self.sticks) == 1:
            xs, zs = self.sticks[0].axes() @ (points - self.sticks[0].origin).T
            return xs, zs
        local = np.array([stick.axes() @ (points - stick.origin).T for stick in self.sticks])
        ends = np.array([(stick.x0, stick.x1) for stick in self.sticks])
        along = local[:, 0].clip(ends[:, :1], ends[:, 1:])
        nearest = np.hypot(4 * (local[:, 0] - along), local[:, 1]).round(1).argmin(axis=0)
        rows = np.arange(len(points))
        return along[nearest, rows], local[nearest, 1, rows]

    def load_on(self, rest: Support, xs: Array, lengths: Array, forces: Array) -> Load:
        stick = rest.stick
        return Load(
            source=self.member,
            kind=self.kind,
            points=stick.points(xs, rest.shift),
            lengths=lengths,
            forces=forces,
            level=rest.level,
            concentrated=rest.crosswise,
            direction=stick.direction,
            size=(rest.x1 - rest.x0, 2 * stick.half),
            inputs=self.account.inputs,
        )

    def send(self, ledger: Ledger, rest: Support, load: Load) -> None:
        if rest.bearer:
            self.hand(rest.bearer, load)
            return
        ledger.grounded += ledger.total(load.forces)
        if self.kind != "beam" and self.member.carries:
            ledger.report(findings.NO_FOOTING, self.member)
            if self.is_designed:
                self.seats += seats_of(load, rest.stick)

    def fall(self, ledger: Ledger, force: Array) -> None:
        """It has no rest at all."""
        kind = findings.UNSUPPORTED_BEAM if self.kind == "beam" else findings.NOTHING_BELOW
        ledger.report(kind, self.member)
        self.account.doubt(say("Nothing in the model carries it."))
        self.drop(ledger, force)
