"""A file's relationships, indexed once by the number of the object that they are about."""

from collections.abc import Iterator, Sequence
from typing import Any

from pieli.io.ifc.frames import Entity
from pieli.io.ifc.properties import Properties
from pieli.io.ifc.properties import attribute as attribute

_DEEPEST = 20
"""Assemblies are nested no deeper, unless they are circular."""
_OF_A_WHOLE = (
    "strength_class",
    "strength",
    "exposure",
    "cover",
    "casting",
    "fire_rating",
    "unit_mark",
    "status",
)
"""What is stated of an assembly holds for its parts."""


class Relations:
    def __init__(self, model: Any) -> None:
        self._model = model
        self.types = self._index("IfcRelDefinesByType", 5, 4)
        self._materials = self._index("IfcRelAssociatesMaterial", 5, 4)
        self.containers = self._index("IfcRelContainedInSpatialStructure", 5, 4)
        self.parents = self._index("IfcRelAggregates", 4, 5)
        self.children: dict[int, list[Entity]] = {}
        for parent, child in self._pairs("IfcRelAggregates", 4, 5):
            self.children.setdefault(parent.id(), []).append(child)
        self.openings: dict[int, list[Entity]] = {}
        for relation in model.by_type("IfcRelVoidsElement"):
            host, opening = attribute(relation, 4), attribute(relation, 5)
            if hasattr(host, "id"):
                self.openings.setdefault(host.id(), []).append(opening if hasattr(opening, "id") else None)
        fillings = [
            (attribute(relation, 4), attribute(relation, 5))
            for relation in model.by_type("IfcRelFillsElement")
        ]
        self.filled = {
            entity.id() for pair in fillings if all(hasattr(one, "id") for one in pair) for entity in pair
        }
        """The openings that hold a door or window, and those doors and windows."""
        self._sets: dict[int, list[Entity]] = {}
        for definition, owner in self._pairs("IfcRelDefinesByProperties", 5, 4):
            self._sets.setdefault(owner.id(), []).append(definition)
        self._properties = Properties(model)
        self.material_properties = self._properties.of_materials

    def storey(self, product: Entity) -> Entity:
        """The storey that holds it, or a space or assembly that it is in, or None."""
        for _ in range(_DEEPEST):
            product = self.containers.get(product.id(), self.parents.get(product.id()))
            if product is None or product.is_a() == "IfcBuildingStorey":
                return product
        return None

    def openings_of(self, product: Entity) -> tuple[Sequence[Entity], list[Entity]]:
        """Its own openings, and those of the elements that it is part of. A lost one is None."""
        own = self.openings.get(product.id(), ())
        inherited: list[Entity] = []
        for _ in range(_DEEPEST):
            if (product := self.parents.get(product.id())) is None:
                break
            inherited += self.openings.get(product.id(), ())
        return own, inherited

    def material(self, product: Entity) -> Entity:
        """Its own material, else its type's, else that of the element that it is part of, or None."""
        for holder in (product, self.parents.get(product.id())):
            for source in (holder, None if holder is None else self.types.get(holder.id())):
                if source is not None and source.id() in self._materials:
                    return self._materials[source.id()]
        return None

    def properties(self, product: Entity, its_type: Entity) -> dict[str, Any]:
        """The few properties that matter here. Its own replace its type's, and those its assembly's."""
        values: dict[str, Any] = {}
        if (whole := self.parents.get(product.id())) is not None and whole.is_a("IfcElement"):
            stated = self._stated(whole, self.types.get(whole.id()))
            values = {field: stated[field] for field in _OF_A_WHOLE if field in stated}
        return values | self._stated(product, its_type)

    def property_sets(self, product: Entity) -> Sequence[Entity]:
        return self._sets.get(product.id(), ())

    def _stated(self, product: Entity, its_type: Entity) -> dict[str, Any]:
        inherited = (attribute(its_type, 5) or ()) if its_type is not None else ()
        return self._properties.stated(inherited) | self._properties.stated(self._sets.get(product.id(), ()))

    def _index(self, name: str, one: int, many: int) -> dict[int, Entity]:
        return {entity.id(): other for other, entity in self._pairs(name, one, many)}

    def _pairs(self, name: str, one: int, many: int) -> Iterator[tuple[Entity, Entity]]:
        for relation in self._model.by_type(name):
            others, related = attribute(relation, one), attribute(relation, many)
            for other in others if isinstance(others, tuple) else [others]:
                if hasattr(other, "id") and isinstance(related, tuple):
                    yield from ((other, entity) for entity in related if hasattr(entity, "id"))
