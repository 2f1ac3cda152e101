"""What a run does not cover, which follows from what it did."""

from collections.abc import Iterator, Sequence

from pieli.checks.members.shared.ties import UNTIED
from pieli.checks.members.wall.statements import RESTRAINT_UNCHECKED
from pieli.model.results import Element, FloorTies
from pieli.text.messages import say

_FLOORS = (say("slabs"), say("free beams"))
_FIRE, _ACCIDENTS = say("fire"), say("seismic and accidental design")
_CONNECTIONS, _PILES = say("connections"), say("the piles themselves")
_HANDLING = say("handling of precast units")
NOT_COVERED = (*_FLOORS, _FIRE, _ACCIDENTS, _CONNECTIONS, _PILES, _HANDLING)
"""By a design table, whose members belong to no building."""


def not_covered(
    elements: Sequence[Element], floors: Sequence[FloorTies] = (), *, has_piles: bool = True
) -> tuple[str, ...]:
    return (
        *_FLOORS,
        *_fire(elements),
        *_accidents(elements, floors),
        *_joints(elements),
        *[_PILES] * has_piles,
        *_units(elements),
    )


def _has(element: Element, *ids: str) -> bool:
    return any(check.id in ids for part in element.parts for check in part.checks)


def _is_precast(element: Element) -> bool:
    return bool(element.specification and element.specification.precast)


def _fire(elements: Sequence[Element]) -> Iterator[str]:
    """It leaves the list once every wall and column that passes has been checked for it."""
    uprights = [element for element in elements if element.kind != "footing"]
    if not any(_has(element, "fire") for element in uprights):
        yield _FIRE
    elif any(element.status == "pass" and not _has(element, "fire") for element in uprights):
        yield say("fire in elements with no fire class")


def _accidents(elements: Sequence[Element], floors: Sequence[FloorTies]) -> Iterator[str]:
    if not floors and not any(_has(element, "vertical_tie", "floor_tie") for element in elements):
        yield _ACCIDENTS
        return
    yield say("seismic design")
    yield say("accidents other than by ties")
    if any(floor.building_class == "3b" for floor in floors):
        yield say("the risk assessment that class 3b asks for")
    if any(UNTIED in element.assumptions for element in elements):
        yield say("some ties to floors")


def _joints(elements: Sequence[Element]) -> Iterator[str]:
    if not any(_has(element, "joint_shear", "starter_anchorage") for element in elements):
        yield _CONNECTIONS
    else:
        yield say("connections to other materials")
        if any(element.kind == "column" and _is_precast(element) for element in elements):
            yield say("connections at the tops of precast columns")
    if any(RESTRAINT_UNCHECKED in element.assumptions for element in elements):
        yield say("cracks from restraint in some long walls")


def _units(elements: Sequence[Element]) -> Iterator[str]:
    """Handling leaves the list once every precast unit that passes has been checked for it."""
    units = [element.unit for element in elements if element.unit and element.status == "pass"]
    if units and all(unit.handling for unit in units):
        yield say("transport, storage and propping of precast units")
    elif any(map(_is_precast, elements)):
        yield _HANDLING
