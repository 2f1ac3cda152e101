"""The loads on a wall, beam or column, in its own axes, and what it hands to its supports."""

from itertools import pairwise
from typing import TypeVar

import numpy as np
from msgspec import Struct

from pieli.checks.analysis.statics.carrier import Carrier
from pieli.checks.analysis.statics.footing_loads import footing_loads_of
from pieli.checks.idealisation.contacts import LineMember, Support, findings
from pieli.checks.loads import Load
from pieli.model.actions import Array
from pieli.text.messages import say

AnyLine = TypeVar("AnyLine", bound=LineMember, covariant=True)


class Rows(Struct, frozen=True, eq=False):
    """All that a member has been handed, as line loads in its own axes."""

    starts: Array
    lengths: Array
    offsets: Array
    """Their z."""
    forces: Array
    first: list[int]
    """Where the rows of each load of the inbox begin, and where the last end."""


class LineCarrier(Carrier[AnyLine]):
    def rows(self) -> Rows:
        loads, first = self.inbox, [0]
        if not loads:
            return Rows(np.zeros(0), np.zeros(0), np.zeros(0), np.zeros((0, self.ledger.size)), first)
        for load in loads:
            first.append(first[-1] + len(load.lengths))
        points = np.concatenate([load.points for load in loads])
        lengths = np.concatenate([load.lengths for load in loads])
        xs, zs = self._local(points)
        for load, (start, stop) in zip(loads, pairwise(first), strict=True):
            if load.concentrated:
                length = min(
                    self.node.segment_at(xs[start]).extent(load.direction, load.size)[0],
                    self.node.x1 - self.node.x0,
                )
                lengths[start:stop] = length
                xs[start:stop] = xs[start:stop].clip(self.node.x0 + length / 2, self.node.x1 - length / 2)
        np.maximum(lengths, 1.0, out=lengths)
        half = self.node.segments[0].half
        forces = np.concatenate([load.forces for load in loads])
        return Rows(xs - lengths / 2, lengths, np.minimum(np.maximum(zs, -half), half), forces, first)

    def edges_of_point_loads(self, rows: Rows) -> list[float]:
        firsts = [first for load, first in zip(self.inbox, rows.first, strict=False) if load.concentrated]
        return [float(rows.starts[i] + share * rows.lengths[i]) for i in firsts for share in (0, 1)]

    def _local(self, points: Array) -> tuple[Array, Array]:
        if len(self.node.segments) == 1:
            xs, zs = self.node.segments[0].axes() @ (points - self.node.segments[0].origin).T
            return xs, zs
        local = np.array([segment.axes() @ (points - segment.origin).T for segment in self.node.segments])
        ends = np.array([(segment.x0, segment.x1) for segment in self.node.segments])
        along = local[:, 0].clip(ends[:, :1], ends[:, 1:])
        nearest = np.hypot(4 * (local[:, 0] - along), local[:, 1]).round(1).argmin(axis=0)
        rows = np.arange(len(points))
        return along[nearest, rows], local[nearest, 1, rows]

    def load_on(self, support: Support, xs: Array, lengths: Array, forces: Array) -> Load:
        segment = support.segment
        return Load(
            source=self.node.member,
            kind=self.node.kind,
            points=segment.points(xs, support.shift),
            lengths=lengths,
            forces=forces,
            level=support.level,
            concentrated=support.crosswise,
            direction=segment.direction,
            size=(support.x1 - support.x0, 2 * segment.half),
            inputs=self.account.inputs,
        )

    def send(self, support: Support, load: Load) -> None:
        if support.bearer:
            self.hand(support.bearer, load)
            return
        self.ledger.grounded += self.ledger.total(load.forces)
        if self.node.kind != "beam" and self.node.member.carries:
            self.report(findings.NO_FOOTING)
            if self.node.is_designed:
                self.ledger.footing_loads[self.node] += footing_loads_of(load, support.segment)

    def fall(self, force: Array) -> None:
        """Report that it has no support at all, and count its load as unsupported."""
        kind = findings.UNSUPPORTED_BEAM if self.node.kind == "beam" else findings.NOTHING_BELOW
        self.report(kind)
        self.doubt(say("Nothing in the model carries it."))
        self.drop(force)
