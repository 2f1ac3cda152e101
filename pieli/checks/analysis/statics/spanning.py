"""How a wall or beam hands its load to its supports, across the gaps between them."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from msgspec import Struct

from pieli.checks.analysis.statics.line import Cells
from pieli.checks.analysis.statics.line_carrier import LineCarrier
from pieli.checks.idealisation.contacts import (
    LineMember,
    Support,
)
from pieli.checks.idealisation.contacts.plan import AxisSegment, Interval, joined, stretches_in
from pieli.checks.idealisation.tolerances import BRIDGED_GAP, LONGEST_RUN_ON
from pieli.checks.loads.load import Load
from pieli.model.actions import Array


class Gap(Struct, frozen=True, eq=False):
    """A stretch of underside with nothing under it."""

    cells: slice
    x0: float
    x1: float
    left: int | None
    right: int | None
    """The supports that take its load. An overhang has one."""
    hanging: bool = False
    """An opening cuts it off from them."""


class Handover:
    """The supports of one member, and what each of them takes."""

    def __init__(self, carrier: LineCarrier[LineMember], cells: Cells, depth: float) -> None:
        node = carrier.node
        self.carrier, self.node, self.cells, self.depth = carrier, node, cells, depth
        spans = [(support, cells.between(support.x0, support.x1)) for support in node.usable_supports()]
        spans = [(support, span) for support, span in spans if span.start < span.stop]
        self.supports, self.slices = [support for support, _ in spans], [span for _, span in spans]
        self.feet = joined([(foot.x0, foot.x1) for foot in node.feet], 2.0)
        self.gaps = [gap for foot in self.feet for gap in self._gaps(foot)] if self.supports else []
        self._reactions: list[list[tuple[float, float, Array]]] = [[] for _ in self.supports]
        self.unbalanced: Array | None = None
        """The moment towards +x that a lone, short support has to take."""

    def _gaps(self, foot: Interval) -> list[Gap]:
        xs, span = self.cells.xs, self.cells.between(*foot)
        own = [
            i
            for i, own_cells in enumerate(self.slices)
            if own_cells.start < span.stop and own_cells.stop > span.start
        ]
        if not own:
            before = [i for i, own_cells in enumerate(self.slices) if own_cells.stop <= span.start]
            after = len(before) if len(before) < len(self.supports) else None
            return [Gap(span, *foot, before[-1] if before else None, after, hanging=True)]
        gaps = []
        for left, right in pairwise((None, *own, None)):
            start = span.start if left is None else self.slices[left].stop
            stop = span.stop if right is None else self.slices[right].start
            if start < stop:
                gaps.append(Gap(slice(start, stop), xs[start], xs[stop], left, right))
        return gaps

    def support_length(self, index: int | None, step: int) -> float:
        """The length of the unbroken support that begins at this one, going left (-1) or right (1)."""
        if index is None:
            return 0.0
        last = index
        while 0 <= last + step < len(self.supports):
            a, b = sorted((last, last + step))
            if self.supports[b].x0 - self.supports[a].x1 > BRIDGED_GAP:
                break
            last += step
        length = self.supports[max(index, last)].x1 - self.supports[min(index, last)].x0
        return length + self._beyond(self.supports[last], step)

    def _beyond(self, support: Support, step: int) -> float:
        """How far a concrete member that it is cast against goes on past its end."""
        node, bearer, end = self.node, support.bearer, self.node.x1 if step > 0 else self.node.x0
        if not isinstance(bearer, LineMember) or abs((support.x1 if step > 0 else support.x0) - end) > 2:
            return 0.0
        if bearer.member.material.family != "concrete" or bearer.top < node.top - BRIDGED_GAP:
            return 0.0
        tip = support.segment.point(end)
        segment = min(bearer.segments, key=lambda segment: segment.distance(tip))
        line = AxisSegment(
            support.segment.origin, support.segment.direction, end - LONGEST_RUN_ON, end + LONGEST_RUN_ON, 0.0
        )
        (inside,) = stretches_in([line], [segment.polygon()])
        return max([0.0, *(step * (x - end) for stretch in inside for x in stretch)])

    def inset(self, index: int, gap: Gap) -> float:
        """How far past its face a support takes the load of a gap."""
        support = self.supports[index]
        length = support.x1 - support.x0
        return length / 2 if support.crosswise else min(length, self.depth, gap.x1 - gap.x0) / 2

    def _pivot(self, index: int, gap: Gap) -> float:
        support, inset = self.supports[index], self.inset(index, gap)
        return support.x1 - inset if index == gap.left else support.x0 + inset

    def _react(self, index: int, gap: Gap, force: Array) -> None:
        """A column takes it at its face, and a cross wall a third of the way in."""
        support, inset = self.supports[index], self.inset(index, gap)
        if support.crosswise and support.bearer is not None:
            on_column = support.bearer.kind == "column"
            inset = inset if on_column and self.node.kind == "wall" else 0.0 if on_column else inset * 2 / 3
        x = support.x1 - inset if index == gap.left else support.x0 + inset
        self._reactions[index].append((x, 2 * inset, force))

    def span(self, loads: Array) -> None:
        """Take the load over each gap to its supports."""
        for gap in self.gaps:
            if gap.left is not None and gap.right is not None:
                pivots = self._pivot(gap.left, gap), self._pivot(gap.right, gap)
                left, right = self.cells.lever(loads, gap.cells, *pivots)
                self._react(gap.left, gap, left)
                self._react(gap.right, gap, right)
            else:
                self._overhang(loads, gap)

    def tips(self, loads: Array, gap: Gap) -> bool:
        """Whether it is an overhang that outweighs the rest of its foot, by EN 1990 table A1.2(A)."""
        if gap.hanging or None not in (gap.left, gap.right):
            return False
        index, outward = (gap.left, 1) if gap.left is not None else (gap.right or 0, -1)
        ledger, middle = self.carrier.ledger, (gap.x0 + gap.x1) / 2
        foot = self.cells.between(*next(foot for foot in self.feet if foot[0] < middle < foot[1]))
        moments = (outward * (self.cells.centres[foot] - self._pivot(index, gap)))[:, None] * loads[foot]
        turning = np.maximum(moments, 0.0).sum(axis=0) * np.where(ledger.permanent, 1.1, 1.5)
        holding = 0.9 * np.maximum(-moments, 0.0).sum(axis=0) @ ledger.permanent
        return bool(ledger.total(turning) > holding)

    def _overhang(self, loads: Array, gap: Gap) -> None:
        index, step = (gap.left, -1) if gap.left is not None else (gap.right or 0, 1)
        total, support, reach = loads[gap.cells].sum(axis=0), self.supports[index], gap.x1 - gap.x0
        if reach <= BRIDGED_GAP:
            self.add(index, total) if support.crosswise else self._react(index, gap, total)
            return
        pivot = self._pivot(index, gap)
        others = range(index, -1 if step < 0 else len(self.supports), step)
        holds = [(i, self._hold(i, pivot + step * 3 * reach)) for i in others]
        holds = [(i, x) for i, x in holds if abs(x - pivot) >= BRIDGED_GAP]
        if not holds:
            self.add(index, total)
            moment = (self.cells.centres[gap.cells] - (support.x0 + support.x1) / 2) @ loads[gap.cells]
            self.unbalanced = moment if self.unbalanced is None else self.unbalanced + moment
            return
        back, x = next(((i, x) for i, x in holds if abs(x - pivot) >= reach), holds[-1])
        near, far = self.cells.lever(loads, gap.cells, pivot, x)
        self._react(index, gap, near)
        support = self.supports[back]
        self._reactions[back].append((x, 2 * min(x - support.x0, support.x1 - x), far))

    def _hold(self, index: int, wanted: float) -> float:
        """The point of a support that holds an overhang down."""
        support = self.supports[index]
        margin = (support.x1 - support.x0) / (2 if support.crosswise else 3)
        return min(max(wanted, support.x0 + margin), support.x1 - margin)

    def add(self, index: int, force: Array) -> None:
        """Add a force at the middle of a support."""
        support = self.supports[index]
        self._reactions[index].append(((support.x0 + support.x1) / 2, support.x1 - support.x0, force))

    def loads(self, direct: Array) -> list[tuple[Support, Load]]:
        """What each support takes: the load of its own cells, and that of the gaps beside it."""
        cells = self.cells
        result: list[tuple[Support, Load]] = []
        for support, span, reactions in zip(self.supports, self.slices, self._reactions, strict=True):
            if support.crosswise:
                xs = np.array([(support.x0 + support.x1) / 2, *(x for x, _, _ in reactions)])
                forces = np.array([direct[span].sum(axis=0), *(force for _, _, force in reactions)])
                load = self.carrier.load_on(support, xs, np.zeros(len(xs)), forces)
            else:
                forces = direct[span] + _within(cells, span, reactions) if reactions else direct[span]
                load = self.carrier.load_on(support, cells.centres[span], cells.widths[span], forces)
            if self.unbalanced is not None and not result:
                load.moment = np.outer(support.segment.direction, self.unbalanced)
            result.append((support, load))
        return result


def _within(cells: Cells, span: slice, reactions: Sequence[tuple[float, float, Array]]) -> Array:
    xs, lengths = np.array([(x, max(length, 1.0)) for x, length, _ in reactions]).T
    return np.asarray(
        cells.shares(xs - lengths / 2, lengths, span) @ np.array([force for _, _, force in reactions])
    )
