"""Walls that hold the edges of others, or carry the ends of their lintels."""

from collections.abc import Sequence

from pieli.checks.analysis.statics.line_member import Support
from pieli.checks.analysis.statics.neighbours import Neighbour
from pieli.checks.analysis.statics.plan import AxisSegment
from pieli.checks.analysis.statics.wall import Backing, WallNode
from pieli.checks.idealisation.split import Crossing
from pieli.checks.idealisation.tolerances import LEAST_JOINT_HEIGHT, LONGEST_BEARING_IN_LINE, TOUCHING_GAP


def join(node: WallNode, neighbours: Sequence[Neighbour]) -> None:
    beside = [
        neighbour
        for neighbour in neighbours
        if neighbour.node.member.carries and neighbour.node.kind != "beam"
    ]
    for crossing in node.piece.crossings:
        for side, is_free in enumerate(
            (crossing.opening.x0 <= node.x0 + 2, crossing.opening.x1 >= node.x1 - 2)
        ):
            if is_free and crossing.significant and (backing := _backing(node, crossing, side, beside)):
                node.backings[crossing, side] = backing
    if node.is_designed:
        bends = [
            b.x0 for a, b in zip(node.segments, node.segments[1:], strict=False) if _is_corner(node, a, b)
        ]
        walls = [
            (neighbour.meeting.x0 + neighbour.meeting.x1) / 2
            for neighbour in beside
            if _stiffens(node, neighbour)
        ]
        node.corners = sorted(bends + walls)
        if not (node.member.precast or node.settings.concrete.precast):
            node.cross_walls = node.corners
        if not _is_precast(node):
            node.joints = [joint for neighbour in beside if (joint := _joint(node, neighbour))]


def _is_precast(node: WallNode) -> bool:
    """Whether it is designed as precast: the settings overrule the model."""
    settings = node.settings
    return settings.concrete.precast or (
        node.member.precast and settings.source("concrete.precast") == "default"
    )


def _joint(node: WallNode, neighbour: Neighbour) -> tuple[float, WallNode, float] | None:
    """Where a pier or panel of each meets the other, at an angle or end to end."""
    other, met = neighbour.node, neighbour.meeting
    if not isinstance(other, WallNode) or met.gap > TOUCHING_GAP or _is_precast(other):
        return None
    if other.member is node.member or (met.parallel and met.x1 - met.x0 > LONGEST_BEARING_IN_LINE):
        return None
    if min(node.top, other.top) - max(node.bottom, other.bottom) < LEAST_JOINT_HEIGHT:
        return None
    reach = max(node.member.thickness, other.member.thickness) + TOUCHING_GAP
    x, at = _at_end(node, (met.x0 + met.x1) / 2, reach), _at_end(other, met.at, reach)
    return (x, other, at) if node.solid_length_at(x) and other.solid_length_at(at) else None


def _at_end(node: WallNode, x: float, reach: float) -> float:
    """This x, or an end that is within reach, so that it does not matter how a corner is trimmed."""
    end = node.x0 if x - node.x0 < node.x1 - x else node.x1
    return end if abs(x - end) <= reach else x


def _backing(node: WallNode, crossing: Crossing, side: int, beside: Sequence[Neighbour]) -> Backing | None:
    opening, end = crossing.opening, node.x1 if side else node.x0
    level, foot = node.datum + opening.y1, node.datum + opening.y0
    for neighbour in sorted(
        beside, key=lambda neighbour: (neighbour.meeting.parallel, round(neighbour.meeting.gap))
    ):
        other, meeting, at = neighbour.node, neighbour.meeting, neighbour.meeting.at
        if (
            not meeting.x0 - node.tolerance <= end <= meeting.x1 + node.tolerance
            or other.member is node.member
        ):
            continue
        in_line = meeting.parallel and other.kind == "wall"
        if in_line and (
            abs(meeting.offset) > max(neighbour.halves()) or meeting.x1 - meeting.x0 > LONGEST_BEARING_IN_LINE
        ):
            continue
        if other.bottom > foot + 1000 or other.top < level - node.tolerance:
            continue
        if isinstance(other, WallNode) and not other.solid_length_at(at):
            continue
        length = (
            min(other.x1 - other.x0, LONGEST_BEARING_IN_LINE)
            if meeting.parallel
            else 2 * neighbour.other.half
        )
        x0, x1 = (end, end + length) if side else (end - length, end)
        if not meeting.parallel:
            middle = neighbour.own.local(neighbour.other.point(at))[0]
            x0, x1 = middle - length / 2, middle + length / 2
        beyond = x1 - end if side else end - x0
        return Backing(Support(x0, x1, other, neighbour.own, level, crosswise=True), max(length, beyond))
    return None


def _stiffens(node: WallNode, neighbour: Neighbour) -> bool:
    """EN 1992-1-1 12.6.5.1(2): half as thick, as high, and solid for a fifth of the height."""
    other, height = neighbour.node, node.top - node.bottom
    if neighbour.meeting.parallel or not isinstance(other, WallNode) or neighbour.meeting.gap > TOUCHING_GAP:
        return False
    if other.member.material.family != "concrete" or other.member.thickness < node.member.thickness / 2:
        return False
    at, slack = neighbour.meeting.at, min(500.0, height / 5)
    if (
        other.bottom > node.bottom + slack
        or other.datum + other.piece.top_over(at - 50, at + 50) < node.top - slack
    ):
        return False
    return other.solid_length_at(at) >= height / 5


def _is_corner(node: WallNode, first: AxisSegment, second: AxisSegment) -> bool:
    (ax, ay), (bx, by), least = first.direction, second.direction, (node.top - node.bottom) / 5
    shortest = min(first.x1 - first.x0, second.x1 - second.x0)
    sides = min(node.solid_length_at(second.x0 + way * node.member.thickness * 2) for way in (-1, 1))
    return abs(ax * by - ay * bx) > 0.7 and min(shortest, sides) >= least
