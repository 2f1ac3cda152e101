"""Pieli's sidebar in the 3D view. The engineering runs in another process: see `runner`."""

import bpy

from . import operators, panel, properties, runner

_CLASSES = (*properties.CLASSES, *operators.CLASSES, *panel.CLASSES)


def register() -> None:
    for each in _CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Scene.pieli = bpy.props.PointerProperty(type=properties.State)


def unregister() -> None:
    runner.cancel()
    del bpy.types.Scene.pieli
    for each in reversed(_CLASSES):
        bpy.utils.unregister_class(each)
