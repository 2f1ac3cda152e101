"""The objects in the scene: Bonsai's, or else Pieli's own, and the bars."""

from collections.abc import Iterable, Iterator
from typing import Any

import bpy
from mathutils import Vector

from . import bonsai_adapter

_ELEMENTS, _BARS = "Pieli elements", "Pieli bars"
_ROLE, _GLOBAL_ID, _COLOUR, _COLOUR_TYPE = (
    "pieli_role",
    "pieli_global_id",
    "pieli_colour",
    "pieli_colour_type",
)

Element = dict[str, Any]


def build_elements(scene: Any, elements: list[Element]) -> None:
    """Replace Pieli's own objects. With Bonsai there is no need for any."""
    remove_bars(scene)
    _remove(scene, _ELEMENTS)
    if bonsai_adapter.has_model():
        return
    collection = _new_collection(scene, _ELEMENTS)
    for element in elements:
        if element["vertices"]:
            mesh = bpy.data.meshes.new(f"{element['mark']} {element['name']}".strip())
            mesh.from_pydata(element["vertices"], [], element["faces"])
            _new_object(collection, mesh)[_GLOBAL_ID] = element["global_id"]


def selected_ids(context: Any) -> list[str]:
    if bonsai_adapter.has_model():
        return bonsai_adapter.ids_of(context.selected_objects)
    return [shape[_GLOBAL_ID] for shape in context.selected_objects if _GLOBAL_ID in shape]


def select_and_frame(context: Any, global_ids: list[str]) -> None:
    layer = context.view_layer
    layer.update()
    groups = _by_global_id(context.scene, global_ids).values()
    found = [shape for group in groups for shape in group if shape.name in layer.objects]
    for shape in list(layer.objects.selected):
        shape.select_set(False)
    for shape in found:
        shape.hide_set(False)
        shape.select_set(True)
        layer.objects.active = shape
    if solids := [shape for shape in found if shape.data]:
        low, high = _bounds(corner for shape in solids for corner in _corners(shape))
        for space in _views():
            space.region_3d.view_location = (low + high) / 2
            space.region_3d.view_distance = max((high - low).length * 1.5, 1.0)


def colour(scene: Any, elements: list[Element]) -> None:
    found = _by_global_id(scene, [element["global_id"] for element in elements])
    for element in elements:
        for target in found[element["global_id"]]:
            if _COLOUR not in target:
                target[_COLOUR] = list(target.color)
            target.color = element["colour"]
    for space in _views():
        if _COLOUR_TYPE not in scene:
            scene[_COLOUR_TYPE] = space.shading.color_type
        space.shading.color_type = "OBJECT"


def restore_colours(scene: Any) -> None:
    for shape in scene.objects:
        if _COLOUR in shape:
            shape.color = list(shape[_COLOUR])
            del shape[_COLOUR]
    if colour_type := scene.pop(_COLOUR_TYPE, None):
        for space in _views():
            space.shading.color_type = colour_type


def has_bars(scene: Any) -> bool:
    return any(collection.get(_ROLE) == _BARS for collection in scene.collection.children)


def build_bars(scene: Any, elements: list[Element], origin: list[float]) -> None:
    """A curve for each element, drawn in front of the concrete. Its points are from `origin` in the model."""
    collection = _new_collection(scene, _BARS)
    for element in (element for element in elements if element["bars"]):
        curve = bpy.data.curves.new(f"{element['mark']} bars", "CURVE")
        curve.dimensions, curve.bevel_depth, curve.bevel_resolution = "3D", 1.0, 1
        for row in element["bars"]:
            for index in range(row["count"]):
                shift = Vector(row["step"]) * index
                points = curve.splines.new("POLY").points
                points.add(len(row["points"]) - 1)
                points.foreach_set(
                    "co", [value for p in row["points"] for value in (*(Vector(p) + shift), 1.0)]
                )
                points.foreach_set("radius", [row["radius"]] * len(points))
        bars = _new_object(collection, curve)
        bars.show_in_front, bars.color = True, (0.25, 0.08, 0.02, 1.0)
        if bonsai_adapter.has_model():
            bars.matrix_world = bonsai_adapter.frame_at(scene, origin)


def remove_bars(scene: Any) -> None:
    _remove(scene, _BARS)


def _by_global_id(scene: Any, global_ids: list[str]) -> dict[str, list[Any]]:
    if bonsai_adapter.has_model():
        return {global_id: bonsai_adapter.objects_of(global_id) for global_id in global_ids}
    found: dict[str, list[Any]] = {global_id: [] for global_id in global_ids}
    for shape in scene.objects:
        if shape.get(_GLOBAL_ID) in found:
            found[shape[_GLOBAL_ID]].append(shape)
    return found


def _corners(target: Any) -> list[Any]:
    return [target.matrix_world @ Vector(corner) for corner in target.bound_box]


def _bounds(points: Iterable[Any]) -> tuple[Any, Any]:
    axes = list(zip(*points, strict=True))
    return Vector([min(axis) for axis in axes]), Vector([max(axis) for axis in axes])


def _views() -> Iterator[Any]:
    areas = (area for window in bpy.context.window_manager.windows for area in window.screen.areas)
    return (area.spaces.active for area in areas if area.type == "VIEW_3D")


def _new_collection(scene: Any, role: str) -> Any:
    collection = bpy.data.collections.new(role)
    collection[_ROLE] = role
    scene.collection.children.link(collection)
    return collection


def _new_object(collection: Any, data: Any) -> Any:
    made = bpy.data.objects.new(data.name, data)
    made[_ROLE] = collection[_ROLE]
    collection.objects.link(made)
    return made


def _remove(scene: Any, role: str) -> None:
    """Only what Pieli made: an object that the user moved into its collection stays in the scene."""
    made = [shape for shape in scene.objects if shape.get(_ROLE) == role]
    bpy.data.batch_remove({*made, *(shape.data for shape in made)})
    for collection in [
        collection for collection in scene.collection.children if collection.get(_ROLE) == role
    ]:
        for other in collection.objects:
            if other.name not in scene.collection.objects:
                scene.collection.objects.link(other)
        bpy.data.collections.remove(collection)
