"""Finding what each wall, column and beam stands on."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import shapely

from pieli.checks.analysis.statics import findings
from pieli.checks.analysis.statics.beam import BeamNode
from pieli.checks.analysis.statics.footing import BaseNode
from pieli.checks.analysis.statics.line_member import Foot, LineMember, Support
from pieli.checks.analysis.statics.lump import LumpNode
from pieli.checks.analysis.statics.neighbours import Neighbour
from pieli.checks.analysis.statics.node import Node
from pieli.checks.analysis.statics.plan import (
    AxisSegment,
    Interval,
    joined,
    near_pairs,
    stretches_in,
    where_positive,
    without,
)
from pieli.checks.analysis.statics.site import Block
from pieli.checks.analysis.statics.spanning import BRIDGED
from pieli.checks.analysis.statics.upright import UprightNode
from pieli.checks.analysis.statics.wall import WallNode
from pieli.checks.loads.ledger import Ledger
from pieli.model.structure import Footing

_JOINT = 350.0
"""The depth of a floor that may be missing between two walls or columns, as it is in a stairwell."""
_STUB = 2000.0
"""How far down a footing may be, where what joins it to a wall or column is not modelled."""
_SEAT = 50.0
"""The least length of a rest."""
_LONGEST_SPAN = 8.0
"""In heights. A wall at the lowest level that is further between footings lies on the ground."""

Under = tuple[BaseNode | LumpNode, Foot, list[Interval]]


def blocks_under(
    nodes: Sequence[LineMember], bases: Sequence[BaseNode | LumpNode]
) -> dict[LineMember, list[Under]]:
    """The footings and shapeless elements under each foot: first under its middle, then under an edge."""
    feet = [(node, foot) for node in nodes for foot in node.feet]
    boxes = [f.stick.bounds(min(f.levels) - _STUB, max(f.levels) + node.tolerance) for node, f in feet]
    pairs = near_pairs(boxes, [base.bounds for base in bases])
    shapes, found = [bases[j].shape for _, j in pairs], defaultdict(list)
    middles, *sides = (
        stretches_in([_line(feet[i][1], side) for i, _ in pairs], shapes) for side in (0.0, -1.0, 1.0)
    )
    edges = [
        joined([*left, *middle, *right])
        for left, middle, right in zip(sides[0], middles, sides[1], strict=True)
    ]
    for (i, j), middle, edge in zip(pairs, middles, edges, strict=True):
        if edge:
            found[feet[i][0]].append((bases[j], feet[i][1], middle or edge))
    return found


def _line(foot: Foot, side: float) -> AxisSegment:
    """Along its middle, or a least seat inside one of its faces."""
    stick = foot.stick
    origin = stick.point(0.0, side * max(stick.half - _SEAT, stick.half / 2))
    return AxisSegment(origin, stick.direction, foot.x0, foot.x1, 0.0)


class Search:
    """Gives each stretch of a member's underside to the first thing found under it."""

    def __init__(self, node: LineMember, ledger: Ledger, block: Block) -> None:
        self.node, self.ledger, self.block = node, ledger, block
        self.free = {foot: [(foot.x0, foot.x1)] for foot in node.feet}

    def claim(
        self,
        foot: Foot,
        stretches: Iterable[Interval],
        bearer: Node | None,
        shift: float = 0.0,
        crosswise: bool = False,
    ) -> float:
        """Give the length that was still free."""
        taken = 0.0
        for x0, x1 in stretches:
            for low, high in self.free[foot]:
                a, b = max(x0, low), min(x1, high)
                if b - a >= min(20.0, foot.x1 - foot.x0 - 1):
                    self.node.rests.append(
                        Support(a, b, bearer, foot.stick, foot.level((a + b) / 2), shift, crosswise)
                    )
                    self.free[foot] = without(self.free[foot], a, b)
                    self.node.grounded |= bearer is None
                    taken += b - a
        return taken

    def run(self, neighbours: list[Neighbour], under: list[Under]) -> None:
        node = self.node
        usable = [each for each in neighbours if each.node.member.carries or not node.member.carries]
        usable.sort(key=lambda each: (-round(min(each.node.top, node.bottom)), round(each.meeting.gap)))
        along = [each for each in usable if each.meeting.parallel and each.node.kind != "column"]
        across = [each for each in usable if not each.meeting.parallel or each.node.kind == "column"]
        if isinstance(node, BeamNode):
            self._beam(node, along, across, under)
        elif node.kind == "column":
            self._column(usable, under)
        else:
            self._on_blocks(under, node.tolerance)
            for each in along:
                self._on_member(each)
            self._wall_elsewhere(across, under)
            if isinstance(node, WallNode) and node.rests:
                node.hollows = [each for foot in node.feet for each in self._hollows(foot, across)]

    def _hollows(self, foot: Foot, across: list[Neighbour]) -> list[Interval]:
        """A short gap may have a slab or a cross wall under it, though it hands them no load."""
        free = self.free[foot]
        for each in across if free else ():
            if each.own is foot.stick and each.meeting.gap < 0 and each.node.bottom < min(foot.levels):
                for x0, x1 in each.bearing_under(foot, self._drop_to(foot, each.node), _SEAT):
                    free = without(free, x0, x1)

        def is_on_slab(x: float) -> bool:
            floors = (t.slab for t in self.node.touches if t.slab.is_at(foot.level(x), t.levels[0]))
            point = shapely.Point(foot.stick.point(x))
            return any(shapely.dwithin(slab.shape, point, foot.stick.half / 2) for slab in floors)

        return [(x0, x1) for x0, x1 in free if x1 - x0 > 2 and not is_on_slab((x0 + x1) / 2)]

    def _drop_to(self, foot: Foot, other: LineMember) -> float:
        """How far under this foot a bearer may end: a floor between them fills the gap.

        Two that reach each other somewhere lack no floor, so a notch between them is a gap.
        """
        node, level = self.node, min(foot.levels)
        floors = [t.level(t.x0) for t in node.touches if t.slab.is_at(level, t.levels[0])]
        is_apart = node.bottom - other.top > node.tolerance
        joint = _JOINT if is_apart and other.kind == node.kind != "beam" else 0.0
        return max([joint, *(level - floor for floor in floors)]) + node.tolerance + 0.5

    def _on_member(self, neighbour: Neighbour, reach: float = 0.0) -> float:
        """`reach` is how far short of the other it may stop in plan."""
        node, other, meeting, taken = self.node, neighbour.node, neighbour.meeting, 0.0
        if meeting.gap > reach - 10 * (not reach) or (
            other.member is node.member and other.bottom >= node.bottom
        ):
            return 0.0
        crosswise = not meeting.parallel or other.kind == "column"
        low, high = neighbour.shared_width()
        if not reach and self._is_on_floor() and not crosswise and high - low < min(neighbour.halves()):
            return 0.0
        for foot in node.feet:
            if (
                foot.stick is not neighbour.own
                or not self.free[foot]
                or other.bottom > max(foot.levels) + reach
            ):
                continue
            stretches = neighbour.bearing_under(foot, self._drop_to(foot, other), _SEAT)
            shift = (low + high) / 2 if meeting.parallel else 0.0
            taken += self.claim(foot, stretches, other, shift if abs(shift) > 1 else 0.0, crosswise)
        if taken:
            self._note_stack(neighbour, taken)
        return taken

    def _is_on_floor(self) -> bool:
        return any(touch.slab.is_at(self.node.bottom, touch.levels[0]) for touch in self.node.touches)

    def _note_stack(self, neighbour: Neighbour, length: float) -> None:
        node, other, meeting = self.node, neighbour.node, neighbour.meeting
        if not isinstance(other, UprightNode) or not node.member.carries:
            return
        if node.kind == "beam" and (other.kind == "column" or not meeting.parallel):
            span = (other.x0, other.x1) if other.kind == "column" else (meeting.at - 100, meeting.at + 100)
            other.holds.append((*span, node.feet[0].level(meeting.x0)))
        if not isinstance(node, UprightNode) or node.kind != other.kind:
            return
        if node.kind == "wall" and (not meeting.parallel or length <= BRIDGED):
            return
        other.above.append(node)
        if isinstance(other, WallNode) and node.member.material.family == "concrete":
            ends = [sorted(map(neighbour.across, (r.x0, r.x1))) for r in node.rests if r.bearer is other]
            other.stands_above += [(x0, x1) for x0, x1 in ends]
        offset = neighbour.offset()
        if offset > node.settings.review.max_offset_mm + 0.5:
            self.ledger.report(findings.OFFSET, node.member, f"{offset:.0f} mm")

    def _on_blocks(self, under: list[Under], reach: float) -> None:
        for base, foot, stretches in sorted(under, key=lambda each: -round(each[0].top)):
            level = min(foot.levels)
            floors = [t.levels[0] for t in self.node.touches if t.slab.is_at(level, t.levels[0])]
            gap = reach if base.is_footing else self.node.tolerance
            if (
                base.top >= min([level, *floors]) - gap - 0.5
                and base.bottom < max(foot.levels) + 0.5 * base.is_footing
            ):
                self.claim(foot, stretches, base)

    def _on_slabs(self, grounded: bool) -> float:
        """On those that bear on the ground there, or on the others. Gaps that it bridges are left."""
        node, taken = self.node, 0.0
        ranked = sorted(node.touches, key=lambda t: (not t.slab.member.carries, round(t.x0 - t.x1)))
        for foot in node.feet:
            for touch in ranked if self.free[foot] else ():
                slab, x0, x1 = touch.slab, max(foot.x0, touch.x0), min(foot.x1, touch.x1)
                if x1 - x0 <= 2 or touch.stick.direction != foot.stick.direction:
                    continue
                if slab in node.borne:
                    continue
                rise = [foot.level(x) - touch.level(x) for x in (x0, x1)]
                most = slab.depth + slab.build_up + node.tolerance + slab.slope * foot.stick.half + 0.5
                least = -node.tolerance - 0.5
                limits = (most - rise[0], most - rise[1]), (rise[0] - least, rise[1] - least)
                stretches = self._unbridged(foot, where_positive(x0, x1, *limits))
                if stretches and slab.is_bedded_at(foot.stick.point((x0 + x1) / 2)) == grounded:
                    taken += self.claim(foot, stretches, None if grounded else slab)
        return taken

    def _unbridged(self, foot: Foot, stretches: list[Interval]) -> list[Interval]:
        rested = any(rest.x0 < foot.x1 and rest.x1 > foot.x0 for rest in self.node.rests)
        long = [(a, b) for a, b in self.free[foot] if b - a > BRIDGED or not rested]
        return [(max(a, x0), min(b, x1)) for a, b in long for x0, x1 in stretches if a < x1 and x0 < b]

    def _wall_elsewhere(self, across: list[Neighbour], under: list[Under]) -> None:
        node = self.node
        if not any(self.free.values()):
            return
        on_slab = self._on_slabs(grounded=False)
        if node.member.carries and on_slab > min(1000.0, (node.x1 - node.x0) / 2):
            self.ledger.report(findings.STANDS_ON_SLAB, node.member)
        # It reaches these, so no stub is missing, and what it leaves open over them is a notch.
        levels = [rest.bearer.top for rest in node.rests if rest.bearer and rest.bearer.is_footing]
        reached = [each for each in under if any(abs(each[0].top - top) <= node.tolerance for top in levels)]
        self._on_stubs([each for each in under if each not in reached])
        self._on_slabs(grounded=True)
        for each in across:
            if any(self._unbridged(foot, [(foot.x0, foot.x1)]) for foot in node.feet):
                self._on_member(each)
        self._on_ground(reached)

    def _on_stubs(self, under: list[Under]) -> None:
        """On footings further down, as if what joins it to them were modelled."""
        node, before = self.node, len(self.node.rests)
        self._on_blocks(under, _STUB)
        gaps = [rest.level - rest.bearer.top for rest in node.rests[before:] if rest.bearer]
        if gaps and node.member.carries:
            self.ledger.report(findings.ABOVE_FOOTING, node.member, f"{max(gaps):.0f} mm")

    def _is_notch(self, foot: Foot, reached: Sequence[Under]) -> bool:
        """A raised foot is no step in the ground if the base goes on at both sides of it, or under it."""
        node = self.node
        lower = [each for each in node.feet if max(each.levels) < min(foot.levels) - node.tolerance]
        if any(each.x1 <= foot.x0 + 2 for each in lower) and any(each.x0 >= foot.x1 - 2 for each in lower):
            return True
        floors = (t for t in node.touches if any(t.slab.is_at(each.levels[0], t.levels[0]) for each in lower))
        return any(t.x0 < foot.x1 - 2 and t.x1 > foot.x0 + 2 for t in floors) or bool(
            lower and any(its_foot is foot for _, its_foot, _ in reached)
        )

    def _on_ground(self, reached: Sequence[Under] = ()) -> None:
        """At the lowest level, all but notches and what spans between rests or runs a little past one."""
        node = self.node
        if not self.block.is_low(min(min(foot.levels) for foot in node.feet), node.settings):
            return
        rests = joined((rest.x0, rest.x1) for rest in node.rests)
        solid = not isinstance(node, WallNode) or not any(each.significant for each in node.piece.crossings)
        for foot in (each for each in node.feet if not self._is_notch(each, reached)):
            for x0, x1 in self._unbridged(foot, [(foot.x0, foot.x1)]):
                ends = sum(any(abs(x - end) < 25 for rest in rests for end in rest) for x in (x0, x1))
                over_void = any(rest.bearer and not rest.bearer.is_footing for rest in node.rests)
                spans = solid and x1 - x0 <= (0.0, 0.5, _LONGEST_SPAN)[ends] * (node.top - node.bottom)
                if not spans and not (over_void and node.bottom > self.block.lowest + 1800):
                    self.claim(foot, [(x0, x1)], None)

    def _column(self, neighbours: list[Neighbour], under: list[Under]) -> None:
        node, foot = self.node, self.node.feet[0]
        whole = [(foot.x0, foot.x1)]
        under = [(base, foot, whole) for base, _, _ in sorted(under, key=lambda u: u[2][0][0] - u[2][-1][1])]
        self._on_blocks(under, node.tolerance)
        for each in sorted(
            neighbours, key=lambda each: (each.node.kind != "column", each.node.kind != "beam")
        ):
            if not node.rests and each.node.bottom < node.bottom - 1:
                self._on_member(each)
        if not node.rests and self._on_slabs(grounded=False) and node.member.carries:
            self.ledger.report(findings.STANDS_ON_SLAB, node.member)
        if not node.rests:
            self._on_stubs(under)
            self._on_slabs(grounded=True)
            self._on_ground()
        self._centre_on_pad()

    def _centre_on_pad(self) -> None:
        node = self.node
        pad = node.rests[0].bearer.member if node.rests and node.rests[0].bearer else None
        if isinstance(pad, Footing) and pad.form in ("pad", "strip"):
            x, _, z = pad.run.to_local(*node.sticks[0].point(node.x1 / 2), 0.0)
            offset = max(abs(x - pad.length / 2) if pad.form == "pad" else 0.0, abs(z))
            if offset > node.settings.review.max_offset_mm + 0.5:
                self.ledger.report(findings.OFF_FOOTING, node.member, f"{offset:.0f} mm")

    def _beam(
        self, node: BeamNode, along: list[Neighbour], across: list[Neighbour], under: list[Under]
    ) -> None:
        foot, reach = node.feet[0], node.tolerance + 0.5
        self._on_blocks(under, reach)
        for each in (each for each in across if each.node.kind == "column"):
            self._on_member(each, reach)
        for each in along:
            if each.node.kind == "wall" or each.node.top <= max(foot.levels) + reach:
                self._on_member(each, 0.0 if each.meeting.x1 - each.meeting.x0 > 20 else reach)
        for each in (each for each in across if each.node.kind == "wall"):
            self._on_member(each, reach)
        for each in across:
            if isinstance(each.node, BeamNode) and self._needs(node, each.node, each):
                self._on_member(each, reach)
        for each in along:
            if isinstance(each.node, BeamNode) and node.is_cast_in_place and each.node.is_cast_in_place:
                node.continued.add(0 if each.meeting.x1 < node.x1 / 2 else -1)
        if len(node.rests) < 2:
            self._on_blocks(under, _STUB if self.block.is_low(node.bottom, node.settings) else reach)
        if not node.rests and self.block.is_low(node.top, node.settings):
            self._on_slabs(grounded=True)
            self._on_ground()

    def _needs(self, node: BeamNode, other: BeamNode, neighbour: Neighbour) -> bool:
        """A beam rests on one that it lies on or ends at, and on a deeper one that it crosses."""
        meeting = neighbour.meeting
        x = (meeting.x0 + meeting.x1) / 2
        if node.feet[0].level(x) >= other.feet[0].level(meeting.at) + other.member.depth / 2:
            return True
        near = max(2 * BRIDGED, node.member.depth)
        if any(rest.x0 - near < x < rest.x1 + near for rest in node.rests):
            return False
        if min(meeting.x0, node.x1 - meeting.x1) < BRIDGED:
            return True
        passes = BRIDGED + node.sticks[0].half < meeting.at < other.x1 - BRIDGED - node.sticks[0].half
        return passes and other.member.depth > 1.2 * node.member.depth
