"""The walls, beams and columns that meet each other in plan, at about the same levels."""

from collections import defaultdict
from collections.abc import Sequence

from msgspec import Struct

from pieli.checks.idealisation.contacts.line_member import Foot, LineMember
from pieli.checks.idealisation.contacts.plan import AxisSegment, Interval, Meeting, meeting, near_pairs
from pieli.checks.idealisation.tolerances import DEEPEST_FLOOR


class Neighbour(Struct, frozen=True, eq=False):
    node: LineMember
    own: AxisSegment
    """That of the member whose neighbour it is."""
    other: AxisSegment
    meeting: Meeting

    def across(self, x: float) -> float:
        """From the member's x to the neighbour's."""
        return self.other.local(self.own.point(x))[0]

    def halves(self) -> tuple[float, float]:
        return self.own.half, self.other.half

    def shared_width(self) -> Interval:
        """The range of the member's z that the neighbour takes up too, if they are parallel."""
        offset, (own, other) = self.meeting.offset, self.halves()
        return min(max(offset - other, -own), own), max(min(offset + other, own), -own)

    def offset(self) -> float:
        """Between the middle planes of two walls, or the centres of two columns."""
        if self.node.kind != "column":
            return abs(self.meeting.offset)
        x, z = self.own.local(self.other.point(self.other.x1 / 2))
        return max(abs(x - self.own.x1 / 2), abs(z))

    def bearing_under(self, foot: Foot, below: float, least: float) -> list[Interval]:
        """The stretches of a foot that the neighbour reaches up to. A mere touch is `least` long."""
        x0, x1 = max(self.meeting.x0, foot.x0), min(self.meeting.x1, foot.x1)
        if x1 < x0:
            return []
        if self.meeting.parallel and self.node.kind != "column" and x1 - x0 >= least:
            (a, low), (b, high) = sorted((self.across(x), x) for x in (x0, x1))
            found = self.node.bearing(a, b, (foot.level(low), foot.level(high)), below)
            ends = [[low + (high - low) * (x - a) / (b - a) for x in stretch] for stretch in found]
            return [(min(pair), max(pair)) for pair in ends]
        at = min(max(self.meeting.at, self.other.x0 + 5), self.other.x1 - 5)
        level = foot.level((x0 + x1) / 2)
        below += abs(foot.level(x1) - foot.level(x0)) / 2
        if not self.node.bearing(at - 5, at + 5, (level, level), below):
            return []
        if x1 - x0 < least:
            x0 = min(max((x0 + x1 - least) / 2, foot.x0), foot.x1 - least)
            x1 = x0 + least
        return [(x0, x1)]


def neighbours_of(nodes: Sequence[LineMember]) -> dict[LineMember, list[Neighbour]]:
    """Those beside each member, and those that end in the floor under it."""
    segments = [(node, segment) for node in nodes for segment in node.segments]
    reach = [s.bounds(node.bottom - DEEPEST_FLOOR, node.top - 1, node.tolerance) for node, s in segments]
    found: dict[LineMember, list[Neighbour]] = defaultdict(list)
    for i, j in near_pairs(reach, [segment.bounds(node.bottom, node.top) for node, segment in segments]):
        (node, own), (other, segment) = segments[i], segments[j]
        if node is other:
            continue
        if other.kind == "column":
            segment = segment.turned_like(own)
        if node.kind == "column" and other.kind != "column":
            met = meeting(segment, own.turned_like(segment), node.tolerance)
            met = met and Meeting(own.x0, own.x1, False, 0.0, met.gap, (met.x0 + met.x1) / 2)
        else:
            met = meeting(own, segment, node.tolerance)
        if met:
            found[node].append(Neighbour(other, own, segment, met))
    return found
