"""The piles under each footing, and the ground beams that span between such footings."""

import math
from collections.abc import Mapping, Sequence, Set

import shapely
from msgspec.structs import replace

from pieli.checks.recognition.outlines import tenth, union_of
from pieli.checks.recognition.site import Site, is_pile
from pieli.model.structure import Evidence, Footing, Member, Pile
from pieli.text.messages import say

_END_GAP = 100.0
_LONGEST_CANTILEVER = 3000.0
_BEAM_LENGTH = 6.0
"""In heights. A longer cap bends, and its piles do not share its load as under a rigid one."""
_ROUND = 0.85
"""Of the rectangle about it. A circle fills 0.785."""


def piles_under(footing: Footing, site: Site) -> tuple[Pile, ...]:
    """Those whose centres are within it. Several in one solid count each, and two in one place count once."""
    plan, found = union_of(footing.plan), {}
    for member in (overlap.member for overlap in site.under(footing) if site.has_piling):
        for region in member.plan if is_pile(member) else ():
            outline = region.polygon().convex_hull
            if plan.contains(centre := outline.centroid):
                is_round = outline.area < _ROUND * shapely.oriented_envelope(outline).area
                size = math.sqrt(outline.area * (4 / math.pi if is_round else 1.0))
                at, length = (tenth(centre.x), tenth(centre.y)), member.top - member.bottom
                found[at] = Pile(member.key, member.name, at, round(size), is_round, member.top, length)
    return tuple(sorted(found.values(), key=lambda pile: (pile.key, pile.at)))


def on_piles(footing: Member, piles: Sequence[Pile]) -> Member:
    if not isinstance(footing, Footing) or footing.blocked:
        return footing
    if footing.blocks or not is_beam(footing.length, footing.width, footing.height):
        return replace(footing, piles=tuple(piles))
    evidence = Evidence(say("A ground beam"), say("It is long, and rests on piles."))
    return replace(footing, piles=tuple(piles), form="ground_beam", evidence=(*footing.evidence, evidence))


def is_beam(length: float, width: float, height: float) -> bool:
    return length > max(_BEAM_LENGTH * height, 2 * width)


def with_ground_beams(footings: Mapping[str, Footing], named: Set[str], site: Site) -> dict[str, Footing]:
    """The same footings by key. A strip is a ground beam if two that stand on piles hold it, or one holds
    it and it is short or `named` a footing beam.
    """
    found = dict(footings)
    strips = {
        key: {overlap.member.key for overlap in site.touching(footing, _END_GAP)} & found.keys()
        for key, footing in found.items()
        if site.has_piling and footing.form == "strip"
    }

    def is_held(key: str) -> bool:
        needed = 1 if key in named or found[key].length <= _LONGEST_CANTILEVER else 2
        return sum(found[other].is_piled for other in strips[key]) >= needed

    evidence = Evidence(say("A ground beam"), say("It spans between pile caps."))
    while held := [key for key in strips if not found[key].is_piled and is_held(key)]:
        for key in held:
            found[key] = replace(found[key], form="ground_beam", evidence=(*found[key].evidence, evidence))
    return found
