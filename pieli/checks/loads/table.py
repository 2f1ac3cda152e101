"""The rows of the engineer's load table, put on the members that they name."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from pieli.checks.idealisation.contacts import (
    BaseNode,
    LineMember,
    Node,
)
from pieli.checks.idealisation.contacts.plan import AxisSegment
from pieli.checks.loads.actions import MISSING, action_of
from pieli.checks.loads.load import Load
from pieli.checks.loads.schedule import Schedule
from pieli.model.checks import Input
from pieli.model.errors import InputError
from pieli.model.forces import GivenLoad
from pieli.model.settings import matches
from pieli.model.structure import Footing, Member, Slab, Structure
from pieli.text.messages import say, sentences
from pieli.text.typed_tables import nearest

_PATCH = 200.0
"""The side of the area under a force that has a position."""


def addressed(rows: Sequence[GivenLoad], structure: Structure) -> list[tuple[GivenLoad, Member]]:
    """Each row with each member that it names."""
    by_id: dict[str, list[Member]] = defaultdict(list)
    for member in structure.members if rows else ():
        if not (isinstance(member, Slab) and member.raft):
            by_id[member.global_id].append(member)
    return [
        (row, member) for row in rows for member in by_id.get(row.element.strip()) or _named(row, structure)
    ]


def apply_table(rows: Sequence[tuple[GivenLoad, Member]], nodes: Sequence[Node], schedule: Schedule) -> None:
    by_key: dict[str, list[Node]] = defaultdict(list)
    for node in nodes:
        by_key[node.member.key].append(node)
    for row, member in rows:
        if not by_key[member.key]:
            raise InputError(
                say(
                    "{where}: '{name}' cannot take a load, since it is a finish "
                    "or its shape could not be read. Put the load on what carries it.",
                    where=row.where,
                    name=member.name or member.global_id,
                )
            )
        _apply(row, by_key[member.key], schedule)


def _named(row: GivenLoad, structure: Structure) -> list[Member]:
    """The members that a row names. A name that fits walls, columns or footings means only those."""
    checked = *structure.walls, *structure.columns, *structure.footings
    for members in (checked, structure.members):
        if found := [member for member in members if matches(row.element, member.global_id, member.name)]:
            return found
    if row.element.startswith("#") and not row.element[1:2].isdigit():
        return []  # A row that is commented out.
    advice = (
        nearest(row.element, sorted({member.name for member in checked if member.name})) if checked else ""
    )
    problem = say("{where}: no element matches '{pattern}'.", where=row.where, pattern=row.element)
    raise InputError(sentences(problem, advice))


def _apply(row: GivenLoad, nodes: list[Node], schedule: Schedule) -> None:
    """Put a row on the top of the member."""
    if row.replaces:
        keep = 1 - schedule.of_type(row.action.type)
        keep -= schedule.reliefs * (row.action.type == "imposed")
        keep[MISSING] = row.action.type != "permanent"
        for node in nodes:
            schedule.kept[node] = schedule.kept.get(node, 1.0) * keep
    tops = [node for node in nodes if not any(_is_over(other, node) for other in nodes)]
    if row.position is not None:
        tops = [_at_position(row, nodes)]
    whole = sum(segment.x1 - segment.x0 for node in tops for segment in _segments(node))
    for node in tops:
        for segment in _segments(node) if row.position is None else [_segment_at(node, row.position)]:
            schedule.table[node].append(
                _load(
                    row,
                    node,
                    segment,
                    (segment.x1 - segment.x0) / whole if row.position is None else 1.0,
                    schedule,
                )
            )
    mode = say("Replaced from the load table") if row.replaces else say("Added from the load table")
    schedule.own_inputs[nodes[0]].append(Input(mode, row.where, "", "settings"))


def _is_over(upper: Node, node: Node) -> bool:
    if not (isinstance(upper, LineMember) and isinstance(node, LineMember)):
        return False
    return upper.bottom >= node.top - 1 and upper.x0 < node.x1 and upper.x1 > node.x0 and upper is not node


def _segments(node: Node) -> Sequence[AxisSegment]:
    if isinstance(node, LineMember):
        return node.segments
    if isinstance(node.member, Footing):
        return [AxisSegment.along(node.member.run, 0.0, node.member.length, node.member.width)]
    return [AxisSegment(node.centre(), (1.0, 0.0), -0.5, 0.5, 0.5)]


def _segment_at(node: Node, x: float) -> AxisSegment:
    return node.segment_at(x) if isinstance(node, LineMember) else _segments(node)[0]


def _at_position(row: GivenLoad, nodes: list[Node]) -> Node:
    x, member = row.position or 0.0, nodes[0].member
    if not isinstance(nodes[0], LineMember) and not isinstance(member, Footing):
        raise InputError(
            say("{where}: a load on '{name}' cannot have a position.", where=row.where, name=member.name)
        )
    found = [node for node in nodes if _segments(node)[0].x0 - 1 <= x <= _segments(node)[-1].x1 + 1]
    if not found:
        length = max(_segments(node)[-1].x1 for node in nodes)
        raise InputError(
            say(
                "{where}: position_mm {position:g} is outside '{name}', which is {length:.0f} mm long.",
                where=row.where,
                position=x,
                name=member.name,
                length=length,
            )
        )
    return max(found, key=lambda node: node.top)


def _load(row: GivenLoad, node: Node, segment: AxisSegment, share: float, schedule: Schedule) -> Load:
    member, unit = node.member, share * schedule.vector(action_of(row, schedule.settings, schedule.code), 1.0)
    takes_moments = node.kind in ("wall", "column") and isinstance(node, LineMember | BaseNode)
    if not takes_moments and any((*row.moment, *row.horizontal)):
        raise InputError(
            say(
                "{where}: only a vertical force can be put on '{name}', which is not checked.",
                where=row.where,
                name=member.name,
            )
        )
    is_line = isinstance(node, LineMember) and node.kind != "column"
    is_line = row.position is None and (is_line or (isinstance(member, Footing) and member.form == "strip"))
    length = segment.x1 - segment.x0
    x = (segment.x0 + segment.x1) / 2 if row.position is None else row.position
    return Load(
        source=None,
        row=row.where,
        kind="table",
        points=np.array([segment.point(x, row.offset)]),
        lengths=np.array([length if is_line else 0.0]),
        forces=row.axial * unit[None],
        level=node.top,
        concentrated=row.position is not None,
        direction=segment.direction,
        size=row.size or (_PATCH, _PATCH),
        moment=segment.axes() @ np.outer(row.moment, unit),
        horizontal=segment.axes() @ np.outer(row.horizontal, unit),
    )
