"""What a damaged file lists but does not hold. Any of it may be a floor, so each stands in as a slab."""

from collections.abc import Iterator
from typing import Any

from pieli.io.ifc.damage import Damage
from pieli.io.ifc.frames import Entity
from pieli.io.ifc.materials import text
from pieli.io.ifc.placements import Placements
from pieli.io.ifc.relations import Relations, attribute
from pieli.model.building import Product
from pieli.text.messages import say

_LIGHT_TYPES = (
    "IfcDoorStyle",
    "IfcWindowStyle",
    "IfcDoorType",
    "IfcWindowType",
    "IfcCoveringType",
    "IfcRailingType",
    "IfcFurnishingElementType",
    "IfcDistributionElementType",
    "IfcElementComponentType",
    "IfcSpaceType",
)
_HOLDERS = ("IfcProject", "IfcSite", "IfcBuilding", "IfcRoof", "IfcStair", "IfcRamp", "IfcElementAssembly")
"""What is made of storeys, slabs or beams. A storey is made of spaces, and a wall of its own layers."""


def lost_products(
    model: Any, file: str, damage: Damage, relations: Relations, placements: Placements
) -> Iterator[Product]:
    """A product with no place for each missing element or storey, and each storey that has lost its place."""
    lost = {f"#{number}": "IfcProduct" for number in sorted(_missing(model, damage))}
    storeys = model.by_type("IfcBuildingStorey")
    is_usual = any(attribute(storey, 5) is not None for storey in storeys)
    inhabited = {container.id() for container in relations.containers.values()}
    for storey in storeys:
        if storey.id() in inhabited and is_unplaced(storey, damage, placements, is_required=is_usual):
            lost[text(attribute(storey, 0))] = "IfcBuildingStorey"
    for global_id, ifc_class in lost.items():
        yield Product(
            global_id=global_id,
            name="",
            ifc_class=ifc_class,
            category="slab",
            file=file,
            unreadable=say("Its record in the file is damaged."),
            unplaced=True,
        )


def is_unplaced(product: Entity, damage: Damage, placements: Placements, *, is_required: bool) -> bool:
    """`is_required` is false in a file that places nothing, and gives its shapes in world coordinates."""
    placement = attribute(product, 5)
    if placements.is_broken(placement) or damage.touches_placement(product):
        return True
    return placement is None and is_required


def _missing(model: Any, damage: Damage) -> set[int]:
    """The numbers of the missing records, except those that are known to be doors, furniture or the like."""
    if not damage.is_found():
        return set()

    def lacked(name: str, index: int, other: int = 0, kinds: tuple[str, ...] = ()) -> set[int]:
        """From this attribute of these relationships, where the other is of one of the kinds, if any."""
        return {
            number
            for relation in model.by_type(name)
            if not kinds or _is_any(attribute(relation, other), kinds)
            for number in damage.lacked_by(relation, index)
        }

    listed = lacked("IfcRelContainedInSpatialStructure", 4) | lacked("IfcRelContainedInSpatialStructure", 5)
    listed |= lacked("IfcRelAggregates", 5, 4, _HOLDERS) | lacked("IfcRelVoidsElement", 4)
    light = lacked("IfcRelFillsElement", 5) | lacked("IfcRelDefinesByType", 4, 5, _LIGHT_TYPES)
    return listed - light - lacked("IfcRelAggregates", 5, 4, ("IfcBuildingStorey",))


def _is_any(entity: Entity, kinds: tuple[str, ...]) -> bool:
    return hasattr(entity, "is_a") and any(map(entity.is_a, kinds))
