"""Which elements of a file are read, and each as a `Product`."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from msgspec.structs import replace

from pieli.geometry.vectors import unit
from pieli.io.ifc.bodies import Bodies
from pieli.io.ifc.damage import Damage
from pieli.io.ifc.frames import MALFORMED, NOT_PLANE, CoordinateFrame, Entity
from pieli.io.ifc.losses import is_unplaced
from pieli.io.ifc.materials import materials_of, text
from pieli.io.ifc.relations import Relations, attribute
from pieli.io.ifc.shapes import Shapes, body_of, items_of
from pieli.io.ifc.stacking import with_stacked_layers
from pieli.io.ifc.voids import is_provision
from pieli.model.building import AssignedMaterials, Category, Product
from pieli.text.messages import say

_CATEGORIES: dict[str, Category] = {
    "IfcWall": "wall",
    "IfcColumn": "column",
    "IfcFooting": "footing",
    "IfcSlab": "slab",
    "IfcRoof": "roof",
    "IfcStair": "stair",
    "IfcStairFlight": "stair",
    "IfcRamp": "stair",
    "IfcRampFlight": "stair",
    "IfcBeam": "beam",
    "IfcMember": "member",
    "IfcPile": "pile",
    "IfcCaissonFoundation": "pile",
    "IfcPlate": "proxy",
    "IfcChimney": "proxy",
    "IfcCivilElement": "proxy",
    "IfcBuildingElementProxy": "proxy",
    "IfcBuildingElementPart": "proxy",
}
_VAGUE = ("IfcElementAssembly", "IfcBuiltElement", "IfcDeepFoundation")
"""These count as proxies where they have a body and no parts. Their subtypes do not."""
_ALWAYS_LISTED = ("wall", "column", "footing")
_COUNTED = ("IfcDoor", "IfcWindow")
_SPANNING = ("slab", "roof", "stair", "beam")
_LIGHT_ASSEMBLIES = ("IfcCurtainWall", "IfcRailing", "IfcDoor", "IfcWindow")


class Products:
    def __init__(
        self, model: Any, file: str, millimetres: float, shapes: Shapes, relations: Relations, damage: Damage
    ) -> None:
        self._model, self._file, self._millimetres, self._shapes = model, file, millimetres, shapes
        self._relations, self._bodies = relations, Bodies(shapes, relations, self._materials_of)
        self._damage = damage
        self._materials: dict[int, AssignedMaterials] = {}
        self._found = [(entity, kind) for name, kind in _CATEGORIES.items() for entity in self._all(name)]
        self._found += [
            (entity, "proxy")
            for name in _VAGUE
            for entity in self._all(name, subtypes=False)
            if entity.id() not in relations.children and body_of(entity) is not None
        ]
        self._categories = {entity.id(): kind for entity, kind in self._found}
        self._has_placements = any(attribute(entity, 5) is not None for entity, _ in self._found)

    def entities(self) -> list[Entity]:
        """The elements that stand for themselves, rather than as parts of another."""
        parts = {part.id() for entity, _ in self._found for part in self._parts(entity)}
        return [
            entity
            for entity, kind in self._found
            if kind not in ("proxy", "member")
            or not (entity.id() in parts or self._is_in_light_assembly(entity) or is_provision(entity))
        ]

    def unread(self) -> Counter[str]:
        """How many of each class are not read."""
        return +Counter({name: len(self._all(name)) for name in _COUNTED})

    def read(self, entity: Entity, is_wanted: Callable[[Product], bool]) -> Product:
        product = Product(
            global_id=text(attribute(entity, 0)) or f"#{entity.id()}",
            name=text(attribute(entity, 2)),
            ifc_class=entity.is_a(),
            category=self._categories[entity.id()],
            file=self._file,
            entity_id=entity.id(),
        )
        try:
            product = self._described(product, entity)
            if not is_wanted(product):
                return product
            if self._is_assembly(entity):
                return replace(product, assembly=True)
            if self._is_unplaced(entity):
                return replace(product, unreadable=say("The file has lost its placement."), unplaced=True)
            product = self._with_gaps(self._bodies.added(product, entity, self._parts(entity)), entity)
            product = with_stacked_layers(product, self._relations.material(entity))
        except MALFORMED:
            product = replace(product, unreadable=say("Its record in the file is damaged."))
        if product.unreadable and product.category in _SPANNING and self._damage.touches(entity):
            # What is left of its outline does not show what it rests on.
            return replace(product, bodies=(), unplaced=True)
        if product.bodies:
            return product
        return replace(product, whereabouts=self._shapes.extents.of(entity, items_of(entity)))

    def _is_unplaced(self, entity: Entity) -> bool:
        return any(
            is_unplaced(piece, self._damage, self._shapes.placements, is_required=self._has_placements)
            for piece in (entity, *self._parts(entity))
            if body_of(piece) is not None
        )

    def _with_gaps(self, product: Product, entity: Entity) -> Product:
        """The product, marked with what the file has lost of it, of its parts and of their openings."""
        children, pieces = self._relations.children.get(entity.id(), ()), [entity, *self._parts(entity)]
        broken = [
            str(opening[0])
            for piece in pieces
            for openings in self._relations.openings_of(piece)
            for opening in openings
            if opening is not None and self._damage.touches(opening)
        ]
        if broken:
            names = tuple(dict.fromkeys((*product.unreadable_openings, *broken)))
            product = replace(product, unreadable_openings=names)
        if product.unreadable:
            return product
        if self._damage.lacks_parts(entity) or any(
            self._damage.touches(piece, self._relations.material(piece)) for piece in pieces
        ):
            return replace(product, unreadable=say("Its record in the file is damaged."))
        is_lacking = any(
            child.is_a("IfcBuildingElementPart") and body_of(child) is None for child in children
        )
        if is_lacking and body_of(entity) is None:
            return replace(product, unreadable=say("A part of it cannot be read."))
        return product

    def _described(self, product: Product, entity: Entity) -> Product:
        its_type, storey = self._relations.types.get(entity.id()), self._relations.storey(entity)
        frame, openings = self._frame(entity), self._relations.openings.get(entity.id(), ())
        return replace(
            product,
            predefined_type=_predefined_type(entity) or _predefined_type(its_type),
            type_name=text(attribute(its_type, 2)) or text(entity[4]),
            storey="" if storey is None else storey_name(storey),
            materials=self._materials_of(entity),
            glazed=any(
                opening is not None and opening.id() in self._relations.filled for opening in openings
            ),
            x_axis=unit(frame.x),
            y_axis=unit(frame.y),
            **self._relations.properties(entity, its_type),
        )

    def _parts(self, entity: Entity) -> list[Entity]:
        """The layers, boards and studs that a wall, slab or the like is built of, and the panes of a roof."""
        if not (children := self._relations.children.get(entity.id())):
            return []
        if self._categories[entity.id()] == "roof" and not any(child.is_a("IfcPlate") for child in children):
            children = [child for child in children if child.is_a("IfcBuildingElementPart")]
        return [
            child
            for child in children
            if self._categories.get(child.id()) in ("proxy", "member")
            and child.id() != entity.id()
            and body_of(child) is not None
        ]

    def _is_assembly(self, entity: Entity) -> bool:
        """Whether other products hold its geometry, as the slabs of a roof or the flights of a stair do."""
        if not (children := self._relations.children.get(entity.id())):
            return False
        own, parts = self._categories[entity.id()], {piece.id() for piece in (entity, *self._parts(entity))}
        others = [child for child in children if child.id() in self._categories and child.id() not in parts]
        if body_of(entity) is None:
            return bool(others) and len(parts) == 1
        kinds = {own} if own in _ALWAYS_LISTED else {own, "slab", "stair"}
        alike = [child for child in others if self._categories[child.id()] in kinds]
        return bool(alike) and self._bodies.is_made_of(entity, alike)

    def _is_in_light_assembly(self, entity: Entity) -> bool:
        parent = self._relations.parents.get(entity.id())
        return parent is not None and any(parent.is_a(name) for name in _LIGHT_ASSEMBLIES)

    def _materials_of(self, entity: Entity) -> AssignedMaterials:
        assigned = self._relations.material(entity)
        number = 0 if assigned is None else assigned.id()
        if number not in self._materials:
            self._materials[number] = materials_of(
                assigned, self._millimetres, self._relations.material_properties
            )
        return self._materials[number]

    def _frame(self, entity: Entity) -> CoordinateFrame:
        try:
            return self._shapes.placements.frame(entity[5])
        except NOT_PLANE:
            return CoordinateFrame()

    def _all(self, name: str, *, subtypes: bool = True) -> Sequence[Entity]:
        try:
            found: Sequence[Entity] = self._model.by_type(name, include_subtypes=subtypes)
        except RuntimeError:  # The schema is older than the class.
            return ()
        return found


def storey_name(storey: Entity) -> str:
    return text(attribute(storey, 2)) or text(attribute(storey, 7)) or text(attribute(storey, 0))


def _predefined_type(entity: Entity) -> str:
    """The PredefinedType, which follows the tag in an element, and the element type in a type."""
    if entity is None or len(entity) < 9:
        return ""
    value = text(entity[9] if len(entity) == 10 and entity.is_a("IfcTypeObject") else entity[8])
    return "" if value in ("NOTDEFINED", "USERDEFINED") else value
