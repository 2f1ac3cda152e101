"""Scraps that are no members: of wall beside a doorway, and the tongue along a precast panel's edge."""

from collections.abc import Sequence

from msgspec.structs import replace

from pieli.checks.recognition.site import Site
from pieli.model.structure import Beam, Column, Evidence, Member, Wall
from pieli.text.messages import say

_THINNEST = 100.0
_LONGEST = 600.0
_JOINT = 10.0
_DEEPEST_TONGUE = 40.0
"""A strip of concrete this low lies within the bed joint between two panels."""


def with_stubs(members: Sequence[Member]) -> list[Member]:
    """The members, where a stub that stands against a larger member only weighs and no longer carries."""
    if not any(map(_is_scrap, members)):
        return list(members)
    site = Site(
        [member for member in members if isinstance(member, Wall | Column) and not _is_scrap(member)], 0.0
    )
    return [_idle(member) if _is_scrap(member) and _is_backed(member, site) else member for member in members]


def with_tongues(members: Sequence[Member]) -> list[Member]:
    """The members, where a strip along a wall's top only weighs, so that the next wall stands on the wall."""
    if not any(map(_is_strip, members)):
        return list(members)
    site = Site([member for member in members if isinstance(member, Wall | Beam)], 0.0)
    reason = say("It is a tongue in the joint on top of a wall, too low to be a beam.")
    return [
        replace(member, carries=False, evidence=(*member.evidence, Evidence(say("Only weighs"), reason)))
        if _is_strip(member) and _lies_on_a_member(member, site)
        else member
        for member in members
    ]


def _is_strip(member: Member) -> bool:
    is_concrete_beam = isinstance(member, Beam) and member.carries and member.material.family == "concrete"
    return is_concrete_beam and member.top - member.bottom <= _DEEPEST_TONGUE


def _lies_on_a_member(strip: Member, site: Site) -> bool:
    under = (overlap.member for overlap in site.touching(strip, _JOINT) if not _is_strip(overlap.member))
    return any(abs(member.top - strip.bottom) <= _JOINT for member in under)


def _is_scrap(member: Member) -> bool:
    if not (isinstance(member, Wall) and member.carries):
        return False
    least, most = sorted((member.length, member.thickness))
    return least < _THINNEST and most <= _LONGEST


def _is_backed(stub: Member, site: Site) -> bool:
    return any(
        min(overlap.member.top, stub.top) - max(overlap.member.bottom, stub.bottom)
        > 0.7 * (stub.top - stub.bottom)
        for overlap in site.touching(stub, _JOINT)
    )


def _idle(stub: Member) -> Member:
    reason = say("It is a stub against another member, too small to carry on its own.")
    return replace(
        stub,
        carries=False,
        blocked=None if stub.out_of_scope else reason,
        evidence=(*stub.evidence, Evidence(say("Only weighs"), reason)),
    )
