"""The materials of a product, and of each of its solids."""

import math
from collections.abc import Mapping, Sequence
from types import MappingProxyType

from msgspec.structs import replace

from pieli.io.ifc.frames import MALFORMED, NOT_PLANE, CoordinateFrame, Entity
from pieli.io.ifc.items import leaves
from pieli.model.building import AssignedMaterials, MaterialLayer


def text(value: object) -> str:
    """An attribute that should be text. Exporters leave it out, or put other things there."""
    return value.strip() if isinstance(value, str) else ""


def materials_of(
    assigned: Entity, millimetres: float, properties: Mapping[int, Sequence[str]] = MappingProxyType({})
) -> AssignedMaterials:
    """The materials in any of the things that IfcRelAssociatesMaterial may point to.

    `properties` holds what the file says of each material, by its number.
    """
    try:
        materials, arrangement = _materials(assigned, millimetres)
        said = {
            (_name(material), text(statement))
            for material in materials
            if material is not None
            for statement in (getattr(material, "Category", None), *properties.get(material.id(), ()))
        }
        return replace(
            arrangement,
            names=tuple(map(_name, materials)),
            categories=tuple(sorted(pair for pair in said if pair[1])),
        )
    except MALFORMED:
        return AssignedMaterials()


def _materials(assigned: Entity, millimetres: float) -> tuple[Sequence[Entity], AssignedMaterials]:
    """The IfcMaterials, and their layers or shares."""
    match assigned.is_a():
        case "IfcMaterialLayerSetUsage":
            layers = assigned[0][0][:: -1 if assigned.DirectionSense == "NEGATIVE" else 1]
            return _layered(layers, millimetres, directed=True)
        case "IfcMaterialLayerSet":
            return _layered(assigned[0], millimetres)
        case "IfcMaterialLayer" | "IfcMaterialLayerWithOffsets":
            return _layered([assigned], millimetres)
        case "IfcMaterialConstituentSet":
            return _constituents(assigned.MaterialConstituents or ())
        case "IfcMaterialProfileSetUsage" | "IfcMaterialProfileSetUsageTapering":
            return _materials(assigned.ForProfileSet, millimetres)
        case "IfcMaterialProfileSet":
            return [profile.Material for profile in assigned.MaterialProfiles], AssignedMaterials()
        case "IfcMaterialList":
            return assigned[0], AssignedMaterials()
    return [assigned if assigned.is_a("IfcMaterial") else assigned.Material], AssignedMaterials()


def _name(material: Entity) -> str:
    return "" if material is None else text(material[0])


def _layered(
    layers: Sequence[Entity], millimetres: float, *, directed: bool = False
) -> tuple[Sequence[Entity], AssignedMaterials]:
    sized = [
        MaterialLayer(
            _name(layer[0]) or ("Air" if layer[2] is True else ""),
            round(layer[1] * millimetres, 3),
            carries=len(layer) > 5 and text(layer[5]).replace(" ", "").lower() == "loadbearing",
        )
        for layer in layers
        if isinstance(layer[1], float | int) and 0 < layer[1] < math.inf
    ]
    return [layer[0] for layer in layers], AssignedMaterials(layers=tuple(sized), directed=directed)


def _constituents(constituents: Sequence[Entity]) -> tuple[Sequence[Entity], AssignedMaterials]:
    materials = [constituent.Material for constituent in constituents]
    if len(constituents) < 2 or not all(
        constituent.Fraction and constituent.Fraction > 0 for constituent in constituents
    ):
        return materials, AssignedMaterials()
    layers = (
        MaterialLayer(_name(constituent.Material), constituent.Fraction) for constituent in constituents
    )
    return materials, AssignedMaterials(layers=tuple(layers), shares=True)


def item_materials(
    product: Entity, body: Sequence[Entity], assigned: Entity, materials: AssignedMaterials
) -> dict[int, str]:
    """Each body item's material, by item number: from shape aspects, styles or the order of a list."""
    if len(set(materials.names)) < 2:
        return {}
    try:
        items = [item for item, _ in leaves(body, CoordinateFrame())]
        for found in (_by_aspect(product, assigned), _by_style(items, materials.names)):
            if all(item.id() in found for item in items) and len(set(found.values())) > 1:
                return found
    except NOT_PLANE:
        return {}
    if assigned.is_a() == "IfcMaterialList" and len(items) == len(materials.names):
        return {item.id(): name for item, name in zip(items, materials.names, strict=True)}
    return {}


def _by_aspect(product: Entity, assigned: Entity) -> dict[int, str]:
    named = {
        text(constituent.Name): _name(constituent.Material)
        for constituent in getattr(assigned, "MaterialConstituents", None) or ()
    }
    return {
        item.id(): named[text(aspect.Name)]
        for aspect in product.Representation.HasShapeAspects
        if text(aspect.Name) in named
        for shape in aspect.ShapeRepresentations
        for item in shape.Items
    }


def _by_style(items: Sequence[Entity], names: Sequence[str]) -> dict[int, str]:
    return {
        item.id(): text(style[0])
        for item in items
        for styled in item.StyledByItem
        for assigned in styled.Styles
        for style in (assigned.Styles if assigned.is_a() == "IfcPresentationStyleAssignment" else [assigned])
        if text(style[0]) in names
    }
