"""Pieli's sidebar in the 3D view. The engineering runs in another process: see `runner`."""

import bpy

from . import operators, panel, properties, runner

_CLASSES = (*properties.CLASSES, *operators.CLASSES, *panel.CLASSES)


def register() -> None:
    for blender_class in _CLASSES:
        bpy.utils.register_class(blender_class)
    bpy.types.Scene.pieli = bpy.props.PointerProperty(type=properties.State)


def unregister() -> None:
    runner.cancel()
    del bpy.types.Scene.pieli
    for blender_class in reversed(_CLASSES):
        bpy.utils.unregister_class(blender_class)
