"""How a wall or beam hands its load to its rests, across the gaps between them."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from msgspec import Struct

from pieli.checks.analysis.statics.line import Cells, continuity_shears
from pieli.checks.analysis.statics.line_member import LineMember, Support
from pieli.checks.analysis.statics.node import Load
from pieli.checks.analysis.statics.plan import AxisSegment, Interval, joined, stretches_in
from pieli.checks.loads.ledger import Ledger
from pieli.model.actions import Array

BRIDGED = 300.0
"""Load over a gap or an overhang this short goes straight to the rest beside it."""
_FURTHEST = 500.0
"""The most that bars are taken to run on into the next member."""


class Gap(Struct, frozen=True, eq=False):
    """A stretch of underside with nothing under it."""

    cells: slice
    x0: float
    x1: float
    left: int | None
    right: int | None
    """The rests that take its load. An overhang has one."""
    hanging: bool = False
    """An opening cuts it off from them."""


class Handover:
    """The rests of one member, and what each of them takes."""

    def __init__(self, node: LineMember, cells: Cells, depth: float) -> None:
        self.node, self.cells, self.depth = node, cells, depth
        spans = [(rest, cells.between(rest.x0, rest.x1)) for rest in node.usable_rests()]
        spans = [(rest, span) for rest, span in spans if span.start < span.stop]
        self.rests, self.slices = [rest for rest, _ in spans], [span for _, span in spans]
        self.feet = joined([(foot.x0, foot.x1) for foot in node.feet], 2.0)
        self.gaps = [gap for foot in self.feet for gap in self._gaps(foot)] if self.rests else []
        self._reactions: list[list[tuple[float, float, Array]]] = [[] for _ in self.rests]
        self.unbalanced: Array | None = None
        """The moment towards +x that a lone, short rest has to take."""

    def _gaps(self, foot: Interval) -> list[Gap]:
        xs, span = self.cells.xs, self.cells.between(*foot)
        own = [i for i, each in enumerate(self.slices) if each.start < span.stop and each.stop > span.start]
        if not own:
            before = [i for i, each in enumerate(self.slices) if each.stop <= span.start]
            after = len(before) if len(before) < len(self.rests) else None
            return [Gap(span, *foot, before[-1] if before else None, after, hanging=True)]
        gaps = []
        for left, right in pairwise((None, *own, None)):
            start = span.start if left is None else self.slices[left].stop
            stop = span.stop if right is None else self.slices[right].start
            if start < stop:
                gaps.append(Gap(slice(start, stop), xs[start], xs[stop], left, right))
        return gaps

    @property
    def spans(self) -> list[Gap]:
        """The long gaps between two rests."""
        return [gap for gap in self.gaps if gap.x1 - gap.x0 > BRIDGED and None not in (gap.left, gap.right)]

    def support_length(self, index: int | None, step: int) -> float:
        """Of the unbroken support that begins with this rest, going left (-1) or right (1)."""
        if index is None:
            return 0.0
        last = index
        while 0 <= last + step < len(self.rests):
            a, b = sorted((last, last + step))
            if self.rests[b].x0 - self.rests[a].x1 > BRIDGED:
                break
            last += step
        length = self.rests[max(index, last)].x1 - self.rests[min(index, last)].x0
        return length + self._beyond(self.rests[last], step)

    def _beyond(self, rest: Support, step: int) -> float:
        """How far a concrete member that it is cast against goes on past its end."""
        node, bearer, end = self.node, rest.bearer, self.node.x1 if step > 0 else self.node.x0
        if not isinstance(bearer, LineMember) or abs((rest.x1 if step > 0 else rest.x0) - end) > 2:
            return 0.0
        if bearer.member.material.family != "concrete" or bearer.top < node.top - BRIDGED:
            return 0.0
        tip = rest.stick.point(end)
        stick = min(bearer.sticks, key=lambda each: each.distance(tip))
        line = AxisSegment(rest.stick.origin, rest.stick.direction, end - _FURTHEST, end + _FURTHEST, 0.0)
        (inside,) = stretches_in([line], [stick.polygon()])
        return max([0.0, *(step * (x - end) for stretch in inside for x in stretch)])

    def inset(self, index: int, gap: Gap) -> float:
        """How far past its face a rest takes the load of a gap."""
        rest = self.rests[index]
        length = rest.x1 - rest.x0
        return length / 2 if rest.crosswise else min(length, self.depth, gap.x1 - gap.x0) / 2

    def _pivot(self, index: int, gap: Gap) -> float:
        rest, inset = self.rests[index], self.inset(index, gap)
        return rest.x1 - inset if index == gap.left else rest.x0 + inset

    def _react(self, index: int, gap: Gap, force: Array) -> None:
        """A column takes it at its face, and a cross wall a third of the way in."""
        rest, inset = self.rests[index], self.inset(index, gap)
        if rest.crosswise and rest.bearer is not None:
            on_column = rest.bearer.kind == "column"
            inset = inset if on_column and self.node.kind == "wall" else 0.0 if on_column else inset * 2 / 3
        x = rest.x1 - inset if index == gap.left else rest.x0 + inset
        self._reactions[index].append((x, 2 * inset, force))

    def span(self, ledger: Ledger, loads: Array) -> None:
        """Take the load over each gap to its rests."""
        for gap in self.gaps:
            if gap.left is not None and gap.right is not None:
                pivots = self._pivot(gap.left, gap), self._pivot(gap.right, gap)
                left, right = self.cells.lever(loads, gap.cells, *pivots)
                self._react(gap.left, gap, left)
                self._react(gap.right, gap, right)
            else:
                self._overhang(ledger, loads, gap)

    def run_on(self, ledger: Ledger, loads: Array) -> dict[Gap, Array]:
        """Add the surplus of a wall that is continuous over short rests. By gap: left and right."""
        gains = {}
        for chain in self._chains():
            inner = [(before.x1 + after.x0) / 2 for before, after in pairwise(chain)]
            first, last = chain[0], chain[-1]
            supports = [self._pivot(first.left or 0, first), *inner, self._pivot(last.right or 0, last)]
            for gap, shear in zip(chain, continuity_shears(self.cells, loads, supports), strict=True):
                gains[gap] = np.array([ledger.as_surplus(np.maximum(way * shear, 0.0)) for way in (-1, 1)])
                self._react(gap.left or 0, gap, gains[gap][0])
                self._react(gap.right or 0, gap, gains[gap][1])
        return gains

    def _chains(self) -> list[list[Gap]]:
        """Spans that follow each other, over rests that are no longer than it is deep."""
        chains: list[list[Gap]] = []
        for gap in self.spans:
            if not chains or gap.x0 - chains[-1][-1].x1 > self.depth:
                chains.append([])
            chains[-1].append(gap)
        return [chain for chain in chains if len(chain) > 1]

    def tips(self, ledger: Ledger, loads: Array, gap: Gap) -> bool:
        """Whether it is an overhang that outweighs the rest of its foot, by EN 1990 table A1.2(A)."""
        if gap.hanging or None not in (gap.left, gap.right):
            return False
        index, outward = (gap.left, 1) if gap.left is not None else (gap.right or 0, -1)
        middle = (gap.x0 + gap.x1) / 2
        foot = self.cells.between(*next(each for each in self.feet if each[0] < middle < each[1]))
        moments = (outward * (self.cells.centres[foot] - self._pivot(index, gap)))[:, None] * loads[foot]
        turning = np.maximum(moments, 0.0).sum(axis=0) * np.where(ledger.permanent, 1.1, 1.5)
        holding = 0.9 * np.maximum(-moments, 0.0).sum(axis=0) @ ledger.permanent
        return bool(ledger.total(turning) > holding)

    def _overhang(self, ledger: Ledger, loads: Array, gap: Gap) -> None:
        index, step = (gap.left, -1) if gap.left is not None else (gap.right or 0, 1)
        total, rest, reach = loads[gap.cells].sum(axis=0), self.rests[index], gap.x1 - gap.x0
        if reach <= BRIDGED:
            self.add(index, total) if rest.crosswise else self._react(index, gap, total)
            return
        pivot = self._pivot(index, gap)
        others = range(index, -1 if step < 0 else len(self.rests), step)
        holds = [(i, self._hold(i, pivot + step * 3 * reach)) for i in others]
        holds = [(i, x) for i, x in holds if abs(x - pivot) >= BRIDGED]
        if not holds:
            self.add(index, total)
            moment = (self.cells.centres[gap.cells] - (rest.x0 + rest.x1) / 2) @ loads[gap.cells]
            self.unbalanced = moment if self.unbalanced is None else self.unbalanced + moment
            return
        back, x = next(((i, x) for i, x in holds if abs(x - pivot) >= reach), holds[-1])
        near, far = self.cells.lever(loads, gap.cells, pivot, x)
        # The relief of the far rest cannot be relied on, so its surplus gives it back.
        far[ledger.surplus] = -far[ledger.gravity]
        self._react(index, gap, near)
        rest = self.rests[back]
        self._reactions[back].append((x, 2 * min(x - rest.x0, rest.x1 - x), far))

    def _hold(self, index: int, wanted: float) -> float:
        """The point of a rest that holds an overhang down."""
        rest = self.rests[index]
        margin = (rest.x1 - rest.x0) / (2 if rest.crosswise else 3)
        return min(max(wanted, rest.x0 + margin), rest.x1 - margin)

    def add(self, index: int, force: Array) -> None:
        """At the middle of a rest."""
        rest = self.rests[index]
        self._reactions[index].append(((rest.x0 + rest.x1) / 2, rest.x1 - rest.x0, force))

    def taken(self, index: int) -> list[Array]:
        return [force for _, _, force in self._reactions[index]]

    def loads(self, direct: Array) -> list[tuple[Support, Load]]:
        """What each rest takes: the load of its own cells, and that of the gaps beside it."""
        cells = self.cells
        result: list[tuple[Support, Load]] = []
        for rest, span, reactions in zip(self.rests, self.slices, self._reactions, strict=True):
            if rest.crosswise:
                xs = np.array([(rest.x0 + rest.x1) / 2, *(x for x, _, _ in reactions)])
                forces = np.array([direct[span].sum(axis=0), *(force for _, _, force in reactions)])
                load = self.node.load_on(rest, xs, np.zeros(len(xs)), forces)
            else:
                forces = direct[span] + _within(cells, span, reactions) if reactions else direct[span]
                load = self.node.load_on(rest, cells.centres[span], cells.widths[span], forces)
            if self.unbalanced is not None and not result:
                load.moment = np.outer(rest.stick.direction, self.unbalanced)
            result.append((rest, load))
        return result


def _within(cells: Cells, span: slice, reactions: Sequence[tuple[float, float, Array]]) -> Array:
    xs, lengths = np.array([(x, max(length, 1.0)) for x, length, _ in reactions]).T
    return np.asarray(
        cells.shares(xs - lengths / 2, lengths, span) @ np.array([force for _, _, force in reactions])
    )
