"""From loaded members to their elements, packed where they were designed."""

from collections.abc import Iterator, Sequence, Set
from typing import TypeGuard

import msgspec
import numpy as np
from msgspec import Struct
from msgspec.structs import astuple, replace

from pieli.checks.assessment.designing import Designer, Outcome, internal
from pieli.checks.assessment.marks import Likeness, likeness_of
from pieli.checks.assessment.verdicts import element_of
from pieli.checks.codes import DesignCode
from pieli.model.forces import LoadPath
from pieli.model.packed import brief_of, decode, encode
from pieli.model.results import Design, Element
from pieli.model.settings import Settings
from pieli.model.structure import Column, Footing, Member, Wall
from pieli.runtime.workers import map_in_groups

_MEMBERS_PER_WORKER = 40


class Judged(Struct, frozen=True):
    """An element, and what the rest of the results need from it."""

    brief: Element
    text: bytes
    likeness: Likeness
    unconfirmed: frozenset[str]


def judge(
    members: Sequence[Member],
    path: LoadPath,
    selected: Set[str],
    code: DesignCode,
    settings: Settings,
    workers: int = 1,
) -> Iterator[Judged]:
    """One for each member. Those that are selected, in scope and not blocked are designed."""
    footings = [each for each in members if isinstance(each, Footing)]
    others = [each for each in members if not isinstance(each, Footing)]
    # A footing's starters follow the bars of what stands on it, selected or not.
    keys = (each.key for each in footings if _designable(each) and each.key in selected)
    seated = {seat.key for key in keys if key in path.footings for seat in path.footings[key].seats}
    uprights = {each.key: each for each in others if each.key in seated and isinstance(each, Wall | Column)}
    carried: dict[str, Design] = {}
    for batch in (others, footings):
        work = _Judge(Designer(path, code, settings, uprights, {**carried}), selected)
        designed = sum(_designable(each) and (each.key in selected or each.key in seated) for each in batch)
        for judged, design in map_in_groups(work, batch, min(workers, designed // _MEMBERS_PER_WORKER)):
            if design:
                carried[judged.brief.key] = design
            yield judged


def _designable(member: Member) -> TypeGuard[Wall | Column | Footing]:
    return isinstance(member, Wall | Column | Footing) and not (member.out_of_scope or member.blocked)


class _Judge(Struct, frozen=True):
    designer: Designer
    selected: Set[str]

    def __call__(self, members: Sequence[Member]) -> list[tuple[Judged, Design | None]]:
        """Each with what a footing needs of its design, if it stands on one."""
        needed = [each for each in members if each.key in self.selected or each.key in self.designer.uprights]
        outcomes = self.designer.outcomes([each for each in needed if _designable(each)])
        return [self._verdict(each, outcomes.pop(each.key, None)) for each in members]

    def _verdict(self, member: Member, outcome: Outcome | None) -> tuple[Judged, Design | None]:
        path = self.designer.path
        judged, seated = _packed(member, path, outcome), None
        if (
            member.key in self.designer.uprights
            and isinstance(outcome, Design)
            and judged.brief.specification
        ):
            seated = _without_working(outcome)
        if outcome is not None and member.key not in self.selected:
            judged = _packed(member, path, None)
        return judged, seated


def _without_working(design: Design) -> Design:
    return replace(design, parts=tuple(replace(part, checks=(), charts=()) for part in design.parts[:1]))


def _packed(member: Member, path: LoadPath, outcome: Outcome | None) -> Judged:
    """A design that holds NaN or infinity is refused here, and so are such loads."""
    try:
        return _judged(element_of(member, path, outcome))
    except msgspec.ValidationError as error:
        reason = internal(error)
    try:
        return _judged(element_of(member, path, reason))
    except msgspec.ValidationError:
        return _judged(element_of(member, path.without_forces(), reason))


def _nones(element: Element) -> int:
    in_parts = sum([(part.designed_as, part.utilisation, part.reason).count(None) for part in element.parts])
    return in_parts + sum([value is None for value in astuple(element)])


def _nulls(text: bytes) -> int:
    """As `count`, in a fifth of its time."""
    codes = np.frombuffer(text, np.uint8)
    n, u, ell = (codes == letter for letter in b"nul")
    return int(np.count_nonzero(n[:-3] & u[1:-2] & ell[2:-1] & ell[3:]))


def _judged(element: Element) -> Judged:
    text = encode(element)
    # JSON has null for a number that is not finite. Counting them is far quicker than reading it back.
    if _nulls(text) != _nones(element):
        decode(text)
    unconfirmed = {key for part in element.parts for check in part.checks for key in check.unconfirmed}
    return Judged(brief_of(element), text, likeness_of(element), frozenset(unconfirmed))
