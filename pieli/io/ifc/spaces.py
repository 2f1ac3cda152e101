"""Spaces, curtain walls, coverings and railings. They only give loads, so none is sent to the kernel."""

import contextlib
from collections.abc import Iterator
from typing import Any

from msgspec.structs import replace

from pieli.io.ifc.excerpt import Placed
from pieli.io.ifc.frames import MALFORMED, NOT_PLANE, Entity
from pieli.io.ifc.materials import materials_of, text
from pieli.io.ifc.products import storey_name
from pieli.io.ifc.relations import Relations, attribute
from pieli.io.ifc.shapes import Shapes, body_of, items_of
from pieli.model.building import Outlined
from pieli.model.geometry import Point3

_USE_PROPERTIES = frozenset(
    ("occupancytype", "occupancy", "category", "category description", "omniclass table 13 category")
) | {"usecategory", "use category", "loadcategory", "load category", "kuormaluokka", "nutzung", "raumnutzung"}
_PREDEFINED_TYPE = 8
_CORNERS = 8


class Outlines:
    """Reads them from one file."""

    def __init__(self, model: Any, millimetres: float, shapes: Shapes, relations: Relations) -> None:
        self._model, self._millimetres, self._shapes, self._relations = model, millimetres, shapes, relations

    def spaces(self) -> Iterator[Outlined]:
        for space in self._model.by_type("IfcSpace"):
            with contextlib.suppress(*MALFORMED):
                found = self._outlined(space, exact=True)
                stated = _distinct(tuple(_stated_uses(space)))
                labels = (*stated, text(attribute(space, 7)), found.name, *found.labels)
                yield replace(
                    found,
                    predefined_type=text(attribute(space, 9)),
                    labels=_distinct(labels),
                    stated_uses=stated,
                )

    def fittings(self) -> Iterator[Outlined]:
        for name in ("IfcCurtainWall", "IfcRailing", "IfcCovering"):
            for entity in self._model.by_type(name):
                whole = self._relations.parents.get(entity.id())
                if whole is None or not (whole.is_a("IfcCurtainWall") or whole.is_a("IfcRailing")):
                    with contextlib.suppress(*MALFORMED):
                        yield self._outlined(entity, exact=name == "IfcCovering")

    def _outlined(self, entity: Entity, *, exact: bool) -> Outlined:
        its_type, storey = self._relations.types.get(entity.id()), self._relations.storey(entity)
        solids, body = [], body_of(entity)
        if exact and body is not None:
            with contextlib.suppress(*NOT_PLANE):
                shape = self._shapes.by_arithmetic(Placed(entity[5], body.items), ())
                solids = [solid for _, solid in shape.solids if solid.faces]
        return Outlined(
            global_id=text(attribute(entity, 0)) or f"#{entity.id()}",
            name=text(attribute(entity, 2)),
            ifc_class=entity.is_a(),
            predefined_type=text(attribute(entity, _PREDEFINED_TYPE)),
            storey="" if storey is None else storey_name(storey),
            labels=_distinct((text(attribute(its_type, 2)), text(attribute(entity, 4)))),
            status=self._relations.properties(entity, its_type).get("status", ""),
            materials=materials_of(self._relations.material(entity), self._millimetres),
            solids=tuple(solids),
            boxes=() if solids else tuple(self._boxes(entity)),
        )

    def _boxes(self, entity: Entity) -> Iterator[tuple[Point3, ...]]:
        """Round its items and those of its parts. Where it has panes, its mullions add nothing to those."""
        parts = self._relations.children.get(entity.id(), [])
        if any(part.is_a("IfcPlate") for part in parts) and entity.is_a("IfcCurtainWall"):
            parts = [part for part in parts if not part.is_a("IfcMember")]
        for piece in (entity, *parts):
            body = body_of(piece)
            points = self._shapes.extents.of(piece, items_of(piece) if body is None else body.items)
            for first in range(0, len(points) - _CORNERS + 1, _CORNERS):
                yield points[first : first + _CORNERS]


def _stated_uses(space: Entity) -> Iterator[str]:
    """The values of the properties that say what it is used for."""
    for relation in getattr(space, "IsDefinedBy", ()):
        definition = attribute(relation, 5)
        if hasattr(definition, "is_a") and definition.is_a("IfcPropertySet"):
            for entry in attribute(definition, 4) or ():
                if text(attribute(entry, 0)).lower() in _USE_PROPERTIES:
                    value = attribute(entry, 2)
                    values = value if isinstance(value, tuple) else (value,)
                    yield from (text(attribute(wrapped, 0)) for wrapped in values)


def _distinct(labels: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, labels)))
