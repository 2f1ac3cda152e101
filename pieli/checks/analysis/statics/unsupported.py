"""Members that stand on nothing: what they can hang on, and whom they cast doubt on."""

import itertools
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.statics import findings
from pieli.checks.analysis.statics.floors import support_slabs
from pieli.checks.analysis.statics.footing import BaseNode
from pieli.checks.analysis.statics.line_member import LineMember, Support
from pieli.checks.analysis.statics.lump import LumpNode
from pieli.checks.analysis.statics.neighbours import Neighbour
from pieli.checks.analysis.statics.node import Node
from pieli.checks.analysis.statics.order import mark_standing
from pieli.checks.analysis.statics.plan import grown, near_pairs, without
from pieli.checks.analysis.statics.slab import SlabNode, SlabSupport
from pieli.checks.loads.ledger import Ledger
from pieli.text.messages import say

_NEAR = 1000.0


def attach_strays(
    nodes: Sequence[Node], neighbours: dict[LineMember, list[Neighbour]], ledger: Ledger
) -> None:
    """Those nearest to what stands are attached first, so that the others can rest on them."""
    slabs = [node for node in nodes if isinstance(node, SlabNode)]
    strays = mark_standing(nodes)
    adjacent = _adjacent_slabs([each for each in strays if isinstance(each, SlabNode)], slabs)
    idle: dict[SlabNode, list[LineMember]] = defaultdict(list)
    for node in nodes if strays else ():
        if isinstance(node, LineMember) and not node.member.carries:
            for slab in {touch.slab for touch in node.touches}:
                idle[slab].append(node)
    while strays:
        attached = False
        for node in sorted(strays, key=lambda each: (round(each.bottom), each.member.key)):
            if any(bearer.standing for bearer in node.bearers()):
                node.standing = True
            elif isinstance(node, LineMember):
                node.standing = _hang(node, neighbours.get(node, []), ledger)
            elif isinstance(node, SlabNode):
                node.standing = _lean(node, adjacent[node], idle[node])
            attached |= node.standing
        strays = mark_standing(strays)
        if not attached:
            break
    for node in nodes:
        # One that stands only through the end of a lintel still needs something for the rest of it.
        if isinstance(node, LineMember) and node.standing and not node.rests and not node.is_lintel:
            _hang(node, neighbours.get(node, []), ledger)
    _suspect(strays, [node for node in nodes if node.standing and node.member.carries])


def _hang(node: LineMember, neighbours: list[Neighbour], ledger: Ledger) -> bool:
    """On the members that it meets side by side, or else on the slabs that it touches."""
    beside = [
        each
        for each in neighbours
        if each.node.standing and each.node.member.carries and each.node.top > node.bottom - node.tolerance
    ]
    rests = [
        Support(
            *_seat(node, each),
            each.node,
            each.own,
            max(node.bottom, each.node.bottom),
            crosswise=not _is_along(each),
        )
        for each in sorted(beside, key=lambda each: (not _is_along(each), round(each.meeting.gap)))
    ]
    spread = rests and max(r.x1 for r in rests) - min(r.x0 for r in rests) > 0.6 * (node.x1 - node.x0)
    slabs = [
        Support(max(t.x0, node.x0), min(t.x1, node.x1), t.slab, t.stick, t.levels[0])
        for t in sorted(node.touches, key=lambda each: (round(each.x0 - each.x1), round(each.levels[0])))
        if t.slab.standing and _is_level_with(node, t.slab, t.levels)
    ]
    free, node.rests = [(node.x0, node.x1)], []
    for rest in rests if spread or not slabs else slabs:
        for low, high in free:
            x0, x1 = max(low, rest.x0), min(high, rest.x1)
            if x1 - x0 >= 20:
                node.rests.append(Support(x0, x1, rest.bearer, rest.stick, rest.level, 0.0, rest.crosswise))
                free = without(free, x0, x1)
    for slab in {rest.bearer for rest in node.rests if isinstance(rest.bearer, SlabNode)}:
        slab.supports = [support for support in slab.supports if support.node is not node]
    if node.rests and node.kind != "beam" and node.member.carries:
        ledger.report(findings.NOTHING_BELOW, node.member)
        if not spread or node.kind == "column":
            node.account.doubt(say("Nothing is under it: its load is taken to what it touches."))
    return bool(node.rests)


def _is_along(neighbour: Neighbour) -> bool:
    meeting = neighbour.meeting
    return meeting.parallel and neighbour.node.kind != "column" and meeting.x1 - meeting.x0 > 100


def _seat(node: LineMember, neighbour: Neighbour) -> tuple[float, float]:
    meeting = neighbour.meeting
    length = max(meeting.x1 - meeting.x0, 100.0)
    x0 = min(max((meeting.x0 + meeting.x1 - length) / 2, node.x0), node.x1 - length)
    return x0, x0 + length


def _is_level_with(node: Node, slab: SlabNode, levels: tuple[float, float]) -> bool:
    reach = node.tolerance + 0.5
    return (
        min(levels) - slab.lining - reach <= node.top
        and node.bottom <= max(levels) + slab.depth + slab.build_up + reach
    )


def _adjacent_slabs(strays: Sequence[SlabNode], slabs: Sequence[SlabNode]) -> dict[SlabNode, list[SlabNode]]:
    found = defaultdict(list)
    for i, j in near_pairs(
        [_around(slab, slab.tolerance + 1, 400.0) for slab in strays], [s.bounds for s in slabs]
    ):
        if strays[i] is not slabs[j]:
            found[strays[i]].append(slabs[j])
    return found


def _around(node: Node, across: float, down: float) -> tuple[float, float, float, float, float, float]:
    x0, y0, z0, x1, y1, z1 = node.bounds
    return x0 - across, y0 - across, z0 - down, x1 + across, y1 + across, z1 + node.tolerance


def _lean(slab: SlabNode, others: list[SlabNode], idle: list[LineMember]) -> bool:
    """On the edges of the slabs that it meets, as a balcony or a flight does, or else on light walls."""
    for other in others:
        if not other.standing:
            continue
        edges = shapely.line_merge(slab.shape.boundary.intersection(grown(other.shape, slab.tolerance + 1)))
        for edge in shapely.get_parts(edges):
            corners = shapely.get_coordinates(shapely.simplify(edge, 50.0))
            for start, end in itertools.pairwise(corners):
                length, middle = float(np.hypot(*(end - start))), tuple((start + end) / 2)
                level, beside = slab.underside(middle), other.underside(middle)
                reach = slab.tolerance + other.build_up + 300 * (slab.slope > 0)
                if (
                    length > 2 * slab.tolerance + 10
                    and -slab.depth - reach <= level - beside <= other.depth + reach
                ):
                    direction = tuple((end - start) / length)
                    slab.supports.append(
                        SlabSupport(other, tuple(start), tuple(end), direction, (0.0, 0.0), level, 0.0)
                    )
    if not any(bearer.standing for bearer in slab.bearers()):
        for node in idle:
            if node.standing and slab not in node.bearers():
                support_slabs(node, only=slab)
    return any(bearer.standing for bearer in slab.bearers())


def _suspect(strays: Sequence[Node], standing: Sequence[Node]) -> None:
    """What is close beside or under a member with no support may be what really carries it."""
    for down in (_NEAR, 10 * _NEAR):
        waiting = [node for node in strays if not node.suspects]
        for i, j in near_pairs(
            [_around(node, _NEAR, down) for node in waiting], [n.bounds for n in standing]
        ):
            stray, other = waiting[i], standing[j]
            if other.bottom < stray.bottom + 1 and plan_of(stray).distance(plan_of(other)) <= _NEAR:
                stray.suspects.append(other)


def plan_of(node: Node) -> BaseGeometry:
    if isinstance(node, LineMember):
        return shapely.union_all([stick.polygon() for stick in node.sticks])
    assert isinstance(node, SlabNode | LumpNode | BaseNode)
    return node.shape
