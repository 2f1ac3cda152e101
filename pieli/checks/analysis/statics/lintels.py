"""The load over each opening of a wall, and where it goes."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from pieli.checks.analysis.statics.line import Cells, span_forces
from pieli.checks.analysis.statics.line_carrier import LineCarrier, Rows
from pieli.checks.analysis.statics.spanning import Gap
from pieli.checks.idealisation.cast_slabs import NO_SLAB, slab_cast_on
from pieli.checks.idealisation.contacts import (
    Backing,
    WallNode,
    findings,
)
from pieli.checks.idealisation.split import WIDE, Crossing, ElevationBox, Portion
from pieli.checks.idealisation.tolerances import (
    ARCH_STRESS,
    ARCHING_HEIGHT,
    SHALLOWEST_ARCH,
    THIN_SILL_HEIGHT,
)
from pieli.checks.loads.actions import PERMANENT
from pieli.checks.loads.load import SourceKind
from pieli.model.actions import Array
from pieli.model.forces import Bearing, Span
from pieli.text.messages import say

Supports = tuple[float, float]
"""Their lengths, left and right; zero at a free end."""

_UNCRACKED = 0.4
"""In MPa under characteristic loads. Factored, it is within the design tensile strength of plain C20/25."""


def is_sill_of(portion: Portion, opening: ElevationBox) -> bool:
    """Whether it runs under the whole opening, and is more than a threshold."""
    is_under = portion.role == "sill" and portion.box.gaps(opening)[0] < 1 - opening.width
    return is_under and opening.y0 - portion.box.y0 > THIN_SILL_HEIGHT


class Lintels:
    def __init__(
        self,
        wall: LineCarrier[WallNode],
        cells: Cells,
        rows: Rows,
        shares: Array,
        bearings: list[tuple[Bearing, SourceKind]],
    ) -> None:
        self.wall, self.node, self.ledger = wall, wall.node, wall.ledger
        self.cells, self.rows, self.shares, self.bearings = cells, rows, shares, bearings
        self.spans: dict[Portion, list[Span]] = defaultdict(list)
        self.moments: dict[Portion, Array] = {}
        """In plane, on the piers that hold a cantilever. Positive where they move its load towards +x."""
        self.all_borne = True

    def go_round(self, state: Array, straight: Array) -> None:
        """Move the load over each large opening to the sides of it, and note what each lintel spans."""
        moves = []
        for crossing in self.node.piece.crossings:
            clear = self.cells.between(crossing.opening.x0, crossing.opening.x1)
            if clear.start >= clear.stop:
                continue
            if crossing.significant:
                self._sill_loads(crossing.opening, clear, state, straight)
                moves += self._lintel(crossing, clear, state)
            elif crossing.portion and self.node.is_designed and self._needs_lintel(crossing, clear, state):
                self._over_hole(crossing, crossing.portion, clear, state[:, : self.ledger.size], straight)
        for clear, cell, reaction in moves:
            state[clear] = 0.0
            if cell is not None:
                state[cell] += reaction

    def bearings_on(self, portion: Portion) -> tuple[Bearing, ...]:
        """The point loads within its length that no span takes."""
        if not self.bearings:
            return ()
        spanned = {bearing for spans in self.spans.values() for span in spans for bearing in span.bearings}
        return tuple(
            b for b, _ in self.bearings if portion.box.x0 <= b.x <= portion.box.x1 and b not in spanned
        )

    def coupling_of(self, sill: Portion) -> Span | None:
        """A sill that is more than a threshold, as a beam between two piers that carries nothing."""
        for crossing in self.node.piece.crossings if self.node.is_designed and not self.spans[sill] else ():
            opening = crossing.opening
            if crossing.significant and is_sill_of(sill, opening):
                left, right = (length if pier else 0.0 for length, pier, _ in self._sides(crossing))
                if left and right:
                    span = self.unloaded(opening.x0, opening.x1, (sill.box.y0, opening.y0), (left, right))
                    return replace(span, hung=np.zeros_like(span.hung))
        return None

    def _entering(self, low: float, high: float, clear: slice) -> Array | None:
        """Cells by actions: the load that is handed to the wall between two values of y."""
        rows, datum = self.rows, self.node.datum
        chosen = [i for i, load in enumerate(self.wall.inbox) if low <= load.level - datum < high]
        spans = [slice(rows.first[i], rows.first[i + 1]) for i in chosen]
        return np.sum([self.shares[clear, s] @ rows.forces[s] for s in spans], axis=0) if spans else None

    def _sill_loads(self, opening: ElevationBox, clear: slice, state: Array, straight: Array) -> None:
        """A slab that bears under an opening does not load its lintel."""
        under = self._entering(-math.inf, opening.y0 + self.node.tolerance, clear)
        if under is not None and opening.y0 > self.node.piece.box.y0 + 1:
            state[clear, : self.ledger.size] -= under
            straight[clear] += under

    def _sides(self, crossing: Crossing) -> list[tuple[float, Portion | None, Backing | None]]:
        """At each end of a lintel: the length of its support, and the pier or other member that this is."""
        node, box, sides = self.node, crossing.opening, []
        piers = [portion for portion in node.piece.portions if portion.upright]
        for side, x in enumerate((box.x0, box.x1)):
            pier = next((p for p in piers if abs((p.box.x0 if side else p.box.x1) - x) < 2), None)
            if side == crossing.free_side:
                pier = None
            backing = node.backings.get((crossing, side))
            if backing and not (backing.support.bearer and node.can_use(backing.support.bearer)):
                backing = None
            sides.append((pier.box.width if pier else backing.length if backing else 0.0, pier, backing))
        return sides

    def _lintel(
        self, crossing: Crossing, clear: slice, state: Array
    ) -> list[tuple[slice, int | None, Array]]:
        node, cells, box, size = self.node, self.cells, crossing.opening, self.ledger.size
        sides = self._sides(crossing)
        supports = sides[0][0], sides[1][0]
        if not any(supports) or (node.is_lintel and (node.supports or not all(supports))):
            self.all_borne = False
            return []
        depth = max(crossing.top - box.y1, 1.0) + slab_cast_on(node, box.x0, box.x1, crossing.top).depth
        reach = self._reach(box.width, depth, supports)
        if all(supports):
            reactions = cells.lever(state, clear, box.x0 - reach[0], box.x1 + reach[1])
        else:
            reactions = (state[clear].sum(axis=0),) * 2
        moves: list[tuple[slice, int | None, Array]] = []
        for side, (length, pier, backing) in enumerate(sides):
            if pier:
                moves.append((clear, clear.stop if side else clear.start - 1, reactions[side]))
                if not all(supports):
                    arms = cells.centres[clear] - (box.x1 if side else box.x0)
                    self.moments[pier] = self.moments.get(pier, 0.0) + arms @ state[clear, :size]
            elif length and backing:
                self._hand(backing, reactions[side][:size])
                moves.append((clear, None, reactions[side]))
        if crossing.portion and node.member.carries:
            self._report_loads(box)
        if crossing.portion and node.is_designed:
            loads = state[:, :size]
            left, right = (None if pier else backing for _, pier, backing in sides)
            insets = (
                max(left.support.x1 - box.x0, 0.0) if left else 0.0,
                max(box.x1 - right.support.x0, 0.0) if right else 0.0,
            )
            self._add(crossing.portion, clear, (box.y1, crossing.top), supports, loads, insets)
            self._transoms(crossing, clear, supports, insets)
        return moves

    def _hand(self, backing: Backing, force: Array) -> None:
        support = backing.support
        load = self.wall.load_on(
            support, np.array([(support.x0 + support.x1) / 2]), np.zeros(1), force[None].copy()
        )
        self.wall.send(support, load)

    def _report_loads(self, opening: ElevationBox) -> None:
        for bearing, kind in self.bearings:
            if kind in ("beam", "column") and opening.x0 < bearing.x < opening.x1 and bearing.y >= opening.y1:
                self.wall.report(findings.OPENING_UNDER_LOAD, bearing.source)

    def _transoms(self, crossing: Crossing, clear: slice, supports: Supports, insets: Supports) -> None:
        """A strip between stacked openings carries itself, and any slab that bears on it."""
        node, band = self.node, crossing.opening
        for portion in node.piece.portions:
            box = portion.box
            if portion.role == "lintel" and portion is not crossing.portion and box.overlaps(band):
                per_area = node.weight / sum(part.area for part in node.piece.portions)
                loads = np.zeros((self.cells.count, self.ledger.size))
                loads[clear, PERMANENT] = self.cells.widths[clear] * (box.height * per_area)
                borne = self._entering(box.y0 - node.tolerance, box.y1 + node.tolerance, clear)
                if borne is not None:
                    loads[clear] += borne
                self._add(portion, clear, (box.y0, box.y1), supports, loads, insets)

    def _needs_lintel(self, crossing: Crossing, clear: slice, state: Array) -> bool:
        """Load arches over a narrow hole, unless it is a point load that has had no room to spread."""
        hole = crossing.opening
        is_pressed = any(
            hole.x0 < bearing.x < hole.x1 and 0 < bearing.y - hole.y1 < ARCHING_HEIGHT * hole.width
            for bearing, _ in self.bearings
        )
        if hole.width >= WIDE or is_pressed:
            return True
        return self._crushes_arch(crossing, clear, state) or self._cracks_at_end(crossing, clear, state)

    def _crushes_arch(self, crossing: Crossing, clear: slice, state: Array) -> bool:
        """The arch is half as deep as the concrete over the hole, and rises by the other half."""
        hole, depth = crossing.opening, crossing.top - crossing.opening.y1
        moment = float(abs(state[clear, : len(self.ledger.actions)]).sum()) * hole.width / 8
        resistance = ARCH_STRESS * self.node.member.thickness * min(depth, hole.width) ** 2 / 4
        return depth >= SHALLOWEST_ARCH and moment > resistance

    def _cracks_at_end(self, crossing: Crossing, clear: slice, state: Array) -> bool:
        """At an end or a step an arch has no abutment, and plain concrete must hold the overhang."""
        hole, thickness = crossing.opening, self.node.member.thickness
        x0, x1 = self.node.piece.ends_over(hole)
        if x0 < hole.x0 and hole.x1 < x1:
            return False
        arms = abs(self.cells.centres[clear] - (hole.x0 if x0 < hole.x0 else hole.x1))
        moment = float(arms @ abs(state[clear, : len(self.ledger.actions)]).sum(axis=1))
        return moment > _UNCRACKED * thickness * (crossing.top - hole.y1) ** 2 / 6

    def _over_hole(
        self, crossing: Crossing, host: Portion, clear: slice, top: Array, straight: Array
    ) -> None:
        box, piece = crossing.opening, self.node.piece
        beside = [hole for hole in piece.holes if hole != box and hole.gaps(box)[1] < 0]
        x0, x1 = piece.ends_over(box)
        left = max([x0, host.box.x0, *(hole.x1 for hole in beside if hole.x1 <= box.x0)])
        right = min([x1, host.box.x1, *(hole.x0 for hole in beside if hole.x0 >= box.x1)])
        supports = max(box.x0 - left, 0.0), max(right - box.x1, 0.0)
        if not any(supports):
            self.wall.doubt(say("Part of it hangs over an opening in a way that no lintel describes."))
            return
        over = (crossing.top - box.y1) / host.box.height
        self._report_loads(box)
        self._add(host, clear, (box.y1, crossing.top), supports, top + over * straight)

    def span_gap(self, host: Portion, gap: Gap, soffit: float, supports: Supports, loads: Array) -> None:
        top = self.node.piece.top_over(gap.x0, gap.x1) if host.role != "sill" else host.box.y1
        if top - soffit > 1:
            self.spans[host].append(self.span_over(gap.cells, (soffit, top), supports, loads))

    def _reach(self, clear: float, depth: float, supports: Supports) -> tuple[float, float]:
        """How far past each face the supports act."""
        if self.node.settings.method.lintel_span == "bearing":
            extra = min(0.05 * clear, sum(supports) / 2)
        else:
            extra = self.ledger.code.concrete.effective_span(clear, depth, supports) - clear
        left, right = min(supports[0], depth), min(supports[1], depth)
        return extra * left / (left + right), extra * right / (left + right)

    def _add(
        self,
        host: Portion,
        clear: slice,
        ys: tuple[float, float],
        supports: Supports,
        loads: Array,
        insets: Supports = (0.0, 0.0),
    ) -> None:
        span = self.span_over(clear, ys, supports, loads, with_slab=True)
        self.spans[host].append(replace(span, insets=insets))

    def unloaded(self, x0: float, x1: float, ys: tuple[float, float], supports: Supports) -> Span:
        """A span that takes no load as a simple beam, though load may hang from it."""
        loads = np.zeros((self.cells.count, self.ledger.size))
        return replace(self.span_over(self.cells.covering(x0, x1), ys, supports, loads), bearings=())

    def span_over(
        self,
        clear: slice,
        ys: tuple[float, float],
        supports: Supports,
        loads: Array,
        stations_at: Sequence[float] = (),
        *,
        with_slab: bool = False,
    ) -> Span:
        """A simple span or a cantilever under the load in some cells."""
        cells, (y0, y1) = self.cells, ys
        x0, x1 = cells.xs[clear.start], cells.xs[clear.stop]
        slab = slab_cast_on(self.node, x0, x1, y1) if with_slab else NO_SLAB
        left, right = self._reach(x1 - x0, y1 - y0 + slab.depth, supports)
        bearings = tuple(
            bearing for bearing, _ in self.bearings if x0 < bearing.x < x1 and bearing.y >= y0 - 1
        )
        reach = left if supports[0] else None, right if supports[1] else None
        points = [bearing.x + side * bearing.length / 2 for bearing in bearings for side in (-1, 0, 1)]
        stations, moment, shear, reactions = span_forces(
            cells, loads[:, :-1], clear, reach, [*points, *stations_at]
        )
        hung = self._entering(y0 - 300 - self.node.tolerance, (y0 + y1) / 2, clear)
        return Span(
            x0=x0,
            x1=x1,
            y0=y0,
            y1=y1,
            left_support=supports[0],
            right_support=supports[1],
            length=x1 - x0 + left + right,
            stations=stations,
            moment=moment,
            shear=shear,
            reactions=reactions,
            hung=np.zeros(self.ledger.size - 1) if hung is None else hung.sum(axis=0)[:-1],
            bearings=bearings,
            slab_depth=slab.depth,
            slab_ends=slab.ends,
        )
