"""From loaded members to their elements."""

import math
from collections.abc import Iterator, Sequence, Set
from typing import TypeGuard

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.assessment.designing import Designer, Outcome, internal
from pieli.checks.assessment.verdicts import element_of
from pieli.checks.codes import DesignCode
from pieli.model.forces import LoadPath
from pieli.model.results import Design, Element
from pieli.model.settings import Settings
from pieli.model.structure import Column, Footing, Member, Wall
from pieli.runtime.workers import map_in_order
from pieli.text.json_encoding import encode

_MEMBERS_PER_WORKER = 40


def judge(
    members: Sequence[Member],
    path: LoadPath,
    selected: Set[str],
    code: DesignCode,
    settings: Settings,
    workers: int = 1,
) -> Iterator[Element]:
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
        for element, design in map_in_order(work, batch, min(workers, designed // _MEMBERS_PER_WORKER)):
            if design:
                carried[element.key] = design
            yield element


def _designable(member: Member) -> TypeGuard[Wall | Column | Footing]:
    return isinstance(member, Wall | Column | Footing) and not (member.out_of_scope or member.blocked)


class _Judge(Struct, frozen=True):
    designer: Designer
    selected: Set[str]

    def __call__(self, member: Member) -> tuple[Element, Design | None]:
        """Its element, and what a footing needs of its design if it stands on one."""
        on_footing, selected = member.key in self.designer.uprights, member.key in self.selected
        outcome = None
        if _designable(member) and (selected or on_footing):
            outcome = self.designer.outcomes([member])[member.key]
        element = _finite_element(member, self.designer.path, outcome)
        carried = None
        if on_footing and isinstance(outcome, Design) and element.specification:
            carried = _without_working(outcome)
        if outcome is not None and not selected:
            element = _finite_element(member, self.designer.path, None)
        return element, carried


def _without_working(design: Design) -> Design:
    return replace(design, parts=tuple(replace(part, checks=(), charts=()) for part in design.parts[:1]))


def _finite_element(member: Member, path: LoadPath, outcome: Outcome | None) -> Element:
    """The member's element. A design that holds NaN or infinity is refused, and so are such loads."""
    try:
        return _validated(element_of(member, path, outcome))
    except msgspec.ValidationError as error:
        reason = internal(error)
    try:
        return _validated(element_of(member, path, reason))
    except msgspec.ValidationError:
        return _validated(element_of(member, path.without_forces(), reason))


def _validated(element: Element) -> Element:
    """Raises unless it can be read back from JSON, which has null for a number that is not finite."""
    msgspec.json.decode(encode(element), type=Element)
    # A utilisation may be null, so reading it back shows nothing.
    if not all(math.isfinite(part.utilisation or 0.0) for part in element.parts):
        raise msgspec.ValidationError("A utilisation is not finite")
    return element
