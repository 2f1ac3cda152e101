"""Every call to Bonsai."""

import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy
from mathutils import Matrix


def has_model() -> bool:
    """Bonsai is enabled and has a model open. It is never imported from here."""
    return "bonsai.tool" in sys.modules and _ifc().get() is not None


def model_path() -> str:
    """Empty for a model that has never been saved."""
    return str(bpy.path.abspath(_ifc().get_path() or ""))


def save_copy(path: Path) -> None:
    """The model as it is shown. Bonsai writes moves and edits into it only when it saves, or is told to."""
    if bpy.context.mode != "OBJECT":
        raise ValueError("Go back to Object Mode first, so that Bonsai takes your edit.")
    bpy.context.view_layer.update()
    ifc = _ifc()
    for element in ifc.get().by_type("IfcProduct"):
        shape = ifc.get_object(element)
        if shape is None or shape.library:
            continue
        if ifc.is_edited(shape):
            bpy.ops.bim.update_representation(obj=shape.name)
            shape = ifc.get_object(element)
            if shape.data and ifc.is_edited(shape):
                raise ValueError(
                    f"Bonsai cannot write the scale or the edit of {shape.name}. Undo that first."
                )
        if ifc.is_moved(shape):
            bpy.ops.bim.edit_object_placement(obj=shape.name)
    ifc.get().write(str(path))


def ids_of(shapes: list[Any]) -> list[str]:
    """Their elements, with the wholes and the parts of those, since either may be what Pieli checks."""
    chosen = [element for element in map(_ifc().get_entity, shapes) if element and element.is_a("IfcElement")]
    related = (other for element in chosen for other in (*_wholes(element), *_with_parts(element)))
    return list(dict.fromkeys(element.GlobalId for element in related))


def objects_of(global_id: str) -> list[Any]:
    """An element that is made of parts has an empty for its own object, and the parts have the meshes."""
    try:
        whole = _ifc().get().by_guid(global_id)
    except RuntimeError:  # Deleted since the check.
        return []
    return [shape for shape in map(_ifc().get_object, _with_parts(whole)) if shape is not None]


def frame_at(scene: Any, point: list[float]) -> Any:
    """The model's axes at this point of it, in metres, where Bonsai shows them after its false origin."""
    from ifcopenshell.util.unit import calculate_unit_scale

    offset = scene.BIMGeoreferenceProperties
    if not offset.has_blender_offset:
        return Matrix.Translation(point)
    metres = calculate_unit_scale(_ifc().get())
    origin = offset.blender_offset_x, offset.blender_offset_y, offset.blender_offset_z
    turn = math.atan2(float(offset.blender_x_axis_ordinate), float(offset.blender_x_axis_abscissa))
    # Subtracted first, since a matrix has too few digits for map coordinates.
    near = [own - float(far) * metres for own, far in zip(point, origin, strict=True)]
    return Matrix.Rotation(-turn, 4, "Z") @ Matrix.Translation(near)


def _with_parts(element: Any) -> Iterator[Any]:
    yield element
    for relation in element.IsDecomposedBy:
        for part in relation.RelatedObjects:
            yield from _with_parts(part)


def _wholes(element: Any) -> Iterator[Any]:
    """Not an assembly, whose other parts are members of their own."""
    for relation in element.Decomposes:
        whole = relation.RelatingObject
        if whole.is_a("IfcElement") and not whole.is_a("IfcElementAssembly"):
            yield whole
            yield from _wholes(whole)


def _ifc() -> Any:
    return sys.modules["bonsai.tool"].Ifc
