"""Members that stand on nothing: what they can hang on, and whom they cast doubt on."""

import itertools
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation.contacts import findings
from pieli.checks.idealisation.contacts.findings import Remarks
from pieli.checks.idealisation.contacts.floors import support_slabs
from pieli.checks.idealisation.contacts.footing import BaseNode
from pieli.checks.idealisation.contacts.line_member import LineMember, Support
from pieli.checks.idealisation.contacts.lump import LumpNode
from pieli.checks.idealisation.contacts.neighbours import Neighbour
from pieli.checks.idealisation.contacts.node import Node
from pieli.checks.idealisation.contacts.order import mark_standing
from pieli.checks.idealisation.contacts.plan import grown, near_pairs, without
from pieli.checks.idealisation.contacts.slab import SlabNode, SlabSupport
from pieli.checks.idealisation.tolerances import SUSPECT_DISTANCE
from pieli.text.messages import say


def attach_unsupported(
    nodes: Sequence[Node], neighbours: dict[LineMember, list[Neighbour]], remarks: Remarks
) -> None:
    """Those nearest to what stands are attached first, so that the others can rest on them."""
    slabs = [node for node in nodes if isinstance(node, SlabNode)]
    unsupported = mark_standing(nodes)
    adjacent = _adjacent_slabs([node for node in unsupported if isinstance(node, SlabNode)], slabs)
    idle: dict[SlabNode, list[LineMember]] = defaultdict(list)
    for node in nodes if unsupported else ():
        if isinstance(node, LineMember) and not node.member.carries:
            for slab in {touch.slab for touch in node.touches}:
                idle[slab].append(node)
    while unsupported:
        attached = False
        for node in sorted(unsupported, key=lambda node: (round(node.bottom), node.member.key)):
            if any(bearer.standing for bearer in node.bearers()):
                node.standing = True
            elif isinstance(node, LineMember):
                node.standing = _hang(node, neighbours.get(node, []), remarks)
            elif isinstance(node, SlabNode):
                node.standing = _lean(node, adjacent[node], idle[node])
            attached |= node.standing
        unsupported = mark_standing(unsupported)
        if not attached:
            break
    for node in nodes:
        # One that stands only through the end of a lintel still needs something for the rest of it.
        if isinstance(node, LineMember) and node.standing and not node.supports and not node.is_lintel:
            _hang(node, neighbours.get(node, []), remarks)
    _suspect(unsupported, [node for node in nodes if node.standing and node.member.carries])


def _hang(node: LineMember, neighbours: list[Neighbour], remarks: Remarks) -> bool:
    """On the members that it meets side by side, or else on the slabs that it touches."""
    beside = [
        neighbour
        for neighbour in neighbours
        if neighbour.node.standing
        and neighbour.node.member.carries
        and neighbour.node.top > node.bottom - node.tolerance
    ]
    supports = [
        Support(
            *_contact(node, neighbour),
            neighbour.node,
            neighbour.own,
            max(node.bottom, neighbour.node.bottom),
            crosswise=not _is_along(neighbour),
        )
        for neighbour in sorted(
            beside, key=lambda neighbour: (not _is_along(neighbour), round(neighbour.meeting.gap))
        )
    ]
    spread = supports and max(r.x1 for r in supports) - min(r.x0 for r in supports) > 0.6 * (
        node.x1 - node.x0
    )
    slabs = [
        Support(max(t.x0, node.x0), min(t.x1, node.x1), t.slab, t.segment, t.levels[0])
        for t in sorted(node.touches, key=lambda touch: (round(touch.x0 - touch.x1), round(touch.levels[0])))
        if t.slab.standing and _is_level_with(node, t.slab, t.levels)
    ]
    free, node.supports = [(node.x0, node.x1)], []
    for support in supports if spread or not slabs else slabs:
        for low, high in free:
            x0, x1 = max(low, support.x0), min(high, support.x1)
            if x1 - x0 >= 20:
                node.supports.append(
                    Support(x0, x1, support.bearer, support.segment, support.level, 0.0, support.crosswise)
                )
                free = without(free, x0, x1)
    for slab in {support.bearer for support in node.supports if isinstance(support.bearer, SlabNode)}:
        slab.supports = [support for support in slab.supports if support.node is not node]
    if node.supports and node.kind != "beam" and node.member.carries:
        remarks.report(findings.NOTHING_BELOW, node.member)
        if not spread or node.kind == "column":
            remarks.doubt(node.member, say("Nothing is under it: its load is taken to what it touches."))
    return bool(node.supports)


def _is_along(neighbour: Neighbour) -> bool:
    meeting = neighbour.meeting
    return meeting.parallel and neighbour.node.kind != "column" and meeting.x1 - meeting.x0 > 100


def _contact(node: LineMember, neighbour: Neighbour) -> tuple[float, float]:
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


def _adjacent_slabs(
    unsupported: Sequence[SlabNode], slabs: Sequence[SlabNode]
) -> dict[SlabNode, list[SlabNode]]:
    found = defaultdict(list)
    for i, j in near_pairs(
        [_around(slab, slab.tolerance + 1, 400.0) for slab in unsupported], [s.bounds for s in slabs]
    ):
        if unsupported[i] is not slabs[j]:
            found[unsupported[i]].append(slabs[j])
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


def _suspect(unsupported: Sequence[Node], standing: Sequence[Node]) -> None:
    """What is close beside or under a member with no support may be what really carries it."""
    for down in (SUSPECT_DISTANCE, 10 * SUSPECT_DISTANCE):
        waiting = [node for node in unsupported if not node.suspects]
        for i, j in near_pairs(
            [_around(node, SUSPECT_DISTANCE, down) for node in waiting], [n.bounds for n in standing]
        ):
            member, other = waiting[i], standing[j]
            if (
                other.bottom < member.bottom + 1
                and plan_of(member).distance(plan_of(other)) <= SUSPECT_DISTANCE
            ):
                member.suspects.append(other)


def plan_of(node: Node) -> BaseGeometry:
    if isinstance(node, LineMember):
        return shapely.union_all([segment.polygon() for segment in node.segments])
    assert isinstance(node, SlabNode | LumpNode | BaseNode)
    return node.shape
