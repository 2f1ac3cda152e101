"""Which joints pass a moment. They are hinged by default, and fixed by rule, by the settings or by need."""

from typing import NamedTuple

from pieli.checks.idealisation.analytical import Construction
from pieli.checks.idealisation.bodies import is_concrete, is_precast
from pieli.checks.idealisation.contacts import BeamNode, ColumnNode, Node, SlabNode, WallNode
from pieli.checks.idealisation.contacts.restraint import edges_held

_COLUMN_ENDS = {
    "pinned": ("hinged", "hinged"),
    "fixed": ("fixed", "fixed"),
    "fixed_pinned": ("fixed", "hinged"),
    "cantilever": ("fixed", "hinged"),
    "sway": ("fixed", "fixed"),
}
"""The joints at the base and at the top that each value of `method.column_ends` stands for."""


class Fixity(NamedTuple):
    fixed: bool
    construction: Construction
    needed: bool = False


def construction_of(first: Node, second: Node | None) -> Construction:
    nodes = (first, second) if second else (first,)
    if not all(is_concrete(node) for node in nodes):
        return "unchecked"
    is_one_unit = second is not None and first.member is second.member
    return "precast" if any(is_precast(node) for node in nodes) and not is_one_unit else "cast"


def bearing_fixity(upper: Node, lower: Node | None) -> Fixity:
    """Of the joint by which one member bears on another, or without one on the ground."""
    construction = construction_of(upper, lower)
    if lower is not None and upper.member is lower.member:
        return Fixity(True, construction)
    if (stated := _stated(upper, lower)) != "auto":
        return Fixity(stated == "fixed", "stated")
    on_footing = lower is None or lower.is_footing
    if isinstance(upper, ColumnNode) and on_footing:
        return Fixity(is_concrete(upper), construction)
    if construction != "cast":
        return Fixity(False, construction)
    if _is_frame(upper, lower) or _is_frame(lower, upper):
        return Fixity(True, construction)
    needed = isinstance(upper, WallNode) and _stands_by_its_base(upper, lower)
    return Fixity(needed, construction, needed)


def _stated(upper: Node, lower: Node | None) -> str:
    """What the settings make of it: "fixed", "hinged" or "auto". Those of the upper member come first."""
    ends = [(upper, 0, upper.settings.analysis.base_joint)]
    if lower is not None and isinstance(upper, SlabNode | BeamNode):
        ends.append((lower, 1, lower.settings.analysis.top_joint))
    for _, _, choice in ends:
        if choice != "auto":
            return choice
    for node, end, _ in ends:
        if isinstance(node, ColumnNode) and not node.settings.analysis.braces:
            return "hinged"
        # A column that nothing holds at its top is a cantilever whatever is said of the others.
        if isinstance(node, ColumnNode) and node.held and node.settings.method.column_ends in _COLUMN_ENDS:
            return _COLUMN_ENDS[node.settings.method.column_ends][end] if is_concrete(node) else "auto"
    return "auto"


def _is_frame(column: Node | None, other: Node | None) -> bool:
    return isinstance(column, ColumnNode) and isinstance(other, ColumnNode | SlabNode | BeamNode)


def _stands_by_its_base(wall: WallNode, lower: Node | None) -> bool:
    """Whether its design takes it as a cantilever, or as one with the wall under it."""
    on_floor = any(touch.slab.is_at(wall.bottom, touch.levels[0]) for touch in wall.touches)
    if isinstance(lower, WallNode) and lower.stacked and not on_floor:
        return True
    piers = [portion for portion in wall.piece.portions if portion.upright]
    return bool(piers) and not any(edges_held(wall, pier)[1] for pier in piers)
