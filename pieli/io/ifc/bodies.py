"""The solids of a product: its own, those of its parts, or both."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from pieli.io.ifc.cutting import main_view
from pieli.io.ifc.frames import Entity
from pieli.io.ifc.materials import item_materials
from pieli.io.ifc.relations import Relations
from pieli.io.ifc.shapes import Shape, Shapes, body_of
from pieli.model.building import AssignedMaterials, Body, Product
from pieli.text.messages import say

_COVERED = 0.7
"""Parts that fill this much of the box round a body stand for that body."""


class _Read(NamedTuple):
    bodies: list[Body]
    shape: Shape


class Bodies:
    def __init__(
        self, shapes: Shapes, relations: Relations, materials: Callable[[Entity], AssignedMaterials]
    ) -> None:
        self._shapes, self._relations, self._materials = shapes, relations, materials

    def added(self, product: Product, entity: Entity, parts: Sequence[Entity]) -> Product:
        """The product with its bodies. `parts` are the layers, boards, studs or fittings under it."""
        own = self._read(entity, is_part=bool(parts))
        if own is None and not parts:
            return replace(product, unreadable=say("It has no body in the model."))
        chosen = [own] if own is not None else []
        if parts and not (own and own.bodies and product.materials.layers):
            read = [piece for part in parts if (piece := self._read(part, is_part=True))]
            chosen = read if own is None or _covers(read, own) else [own, *_outside(read, own)]
        bodies = tuple(body for piece in chosen for body in piece.bodies)
        # An opening of the whole misses some of its parts, and is astray only if it misses them all.
        missed = Counter(name for piece in chosen for name in piece.shape.stray_openings)
        if not product.materials.names:
            names = tuple(dict.fromkeys(body.material for body in bodies if body.material))
            product = replace(product, materials=AssignedMaterials(names))
        if categories := {category for part in parts for category in self._materials(part).categories}:
            merged = tuple(sorted(categories.union(product.materials.categories)))
            product = replace(product, materials=replace(product.materials, categories=merged))
        return replace(
            product,
            bodies=bodies,
            unreadable=next((piece.shape.unreadable for piece in chosen if piece.shape.unreadable), None),
            unreadable_openings=tuple(
                dict.fromkeys(name for piece in chosen for name in piece.shape.unreadable_openings)
            ),
            stray_openings=tuple(name for name, count in missed.items() if count >= len(chosen)),
            uncut_openings=tuple(
                dict.fromkeys(name for piece in chosen for name in piece.shape.uncut_openings)
            ),
        )

    def is_made_of(self, entity: Entity, children: Sequence[Entity]) -> bool:
        """Whether its own body, if it has one, only repeats theirs."""
        own = self._read(entity, is_part=False)
        return own is None or _covers(
            [piece for c in children if (piece := self._read(c, is_part=False))], own
        )

    def _read(self, entity: Entity, *, is_part: bool) -> _Read | None:
        if (body := body_of(entity)) is None:
            return None
        own, inherited = self._relations.openings_of(entity)
        shape = self._shapes.read(entity, body, [*own, *inherited])
        if inherited and not is_part:
            names = {opening[0] for opening in own if opening is not None}
            shape = shape._replace(
                stray_openings=tuple(name for name in shape.stray_openings if name in names)
            )
        materials = self._materials(entity)
        by_item = (
            item_materials(entity, body.items, self._relations.material(entity), materials)
            if len(shape.solids) > 1
            else {}
        )
        only = materials.names[0] if is_part and len(set(materials.names)) == 1 else None
        return _Read([Body(solid, by_item.get(item, only)) for item, solid in shape.solids], shape)


def _covers(parts: Sequence[_Read], whole: _Read) -> bool:
    return not whole.bodies or sum(_shares(part, whole)[1] for part in parts) >= _COVERED


def _outside(parts: Sequence[_Read], whole: _Read) -> list[_Read]:
    """The parts that are not cast into the body."""
    return [part for part in parts if part.bodies and _shares(part, whole)[0] < 0.5]


def _shares(part: _Read, whole: _Read) -> tuple[float, float]:
    """The volume that their boxes share, over that of the part's box and over that of the whole's."""
    if not part.bodies:
        return 0.0, 0.0
    view = main_view(whole.bodies[0].solid)
    boxes = [
        view.bounds([point for body in piece.bodies for point in body.solid.points])
        for piece in (part, whole)
    ]
    shared = math.prod(
        max(min(b, d) - max(a, c), 0.0) for a, b, c, d in zip(*boxes[0], *boxes[1], strict=True)
    )
    own, other = (max(math.prod(b - a for a, b in zip(*box, strict=True)), 1.0) for box in boxes)
    return shared / own, shared / other
