"""Doors, windows and openings that are cut out of nothing, though a wall may stand where they are."""

import contextlib
from collections.abc import Iterator, Set
from typing import Any

from pieli.io.ifc.frames import MALFORMED, Entity
from pieli.io.ifc.materials import text
from pieli.io.ifc.relations import Relations, attribute
from pieli.io.ifc.shapes import Shapes, body_of
from pieli.model.building import Void


def loose_voids(model: Any, relations: Relations, shapes: Shapes, stray: Set[str]) -> Iterator[Void]:
    """`stray` are the GlobalIds of openings that miss the element that they belong to."""
    cutting = {each.id() for openings in relations.openings.values() for each in openings if each is not None}
    loose = [
        each
        for each in model.by_type("IfcOpeningElement")
        if each.id() not in cutting or (stray and attribute(each, 0) in stray)
    ]
    loose += [
        each
        for name in ("IfcDoor", "IfcWindow")
        for each in model.by_type(name)
        if each.id() not in relations.filled
    ]
    loose += [each for each in model.by_type("IfcBuildingElementProxy") if is_provision(each)]
    for each in loose:
        with contextlib.suppress(*MALFORMED):
            if (body := body_of(each)) is not None and len(points := shapes.extents.of(each, body.items)) > 1:
                yield Void(text(each[0]), points)


def is_provision(proxy: Entity) -> bool:
    """A request for a hole, as services engineers model them."""
    return any(text(attribute(proxy, index)).upper() == "PROVISIONFORVOID" for index in (4, 8))
