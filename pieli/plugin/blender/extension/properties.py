"""What the panel holds. It is saved with the .blend file."""

from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    StringProperty,
)

from . import objects

_CODES = [
    ("SETTINGS", "As in the settings", "EC2-FI unless the settings file names another"),
    ("EC2-FI", "EC2-FI", "EN 1992-1-1 with the Finnish annex"),
    ("EC2", "EC2", "EN 1992-1-1 with the recommended values"),
    ("B4", "B4", "RakMK B4"),
    ("SP52", "SP52", "SP 52-101-2003"),
]


def _group(name: str, base: type, fields: dict[str, Any], **members: Any) -> Any:
    """Blender reads properties from annotations, where a type checker expects types."""
    return type(name, (base,), {"__annotations__": fields, **members})


def _show_result(state: Any, context: Any) -> None:
    if 0 <= state.active_result < len(state.results):
        objects.select_and_frame(context, [state.results[state.active_result].global_id])


def _show_finding(state: Any, context: Any) -> None:
    if 0 <= state.active_finding < len(state.findings):
        objects.select_and_frame(context, state.findings[state.active_finding].global_ids.split())


def _draw_preferences(preferences: Any, context: Any) -> None:
    preferences.layout.prop(preferences, "python")


Result = _group(
    "PieliResult",
    bpy.types.PropertyGroup,
    {
        **{name: StringProperty() for name in ("global_id", "status", "reason", "drawing")},
        "utilisation": FloatProperty(),
    },
)
Finding = _group(
    "PieliFinding",
    bpy.types.PropertyGroup,
    {name: StringProperty() for name in ("severity", "message", "global_ids")},
)
State = _group(
    "PieliState",
    bpy.types.PropertyGroup,
    {
        "model": StringProperty(name="Model", subtype="FILE_PATH", description="An IFC or ifcZIP file"),
        "code": EnumProperty(name="Code", items=_CODES),
        "settings": StringProperty(name="Settings", subtype="FILE_PATH", description="A pieli.toml file"),
        "loads": StringProperty(
            name="Loads", subtype="FILE_PATH", description="A CSV or XLSX table of forces"
        ),
        "out": StringProperty(
            name="Output", subtype="DIR_PATH", description="By default pieli-out, beside the file"
        ),
        "assume_concrete": BoolProperty(name="Assume Concrete", description="For a model without materials"),
        **{name: StringProperty() for name in ("summary", "error", "folder")},
        "results": CollectionProperty(type=Result),
        "active_result": IntProperty(name="Result", default=-1, update=_show_result),
        "findings": CollectionProperty(type=Finding),
        "active_finding": IntProperty(name="Finding", default=-1, update=_show_finding),
    },
)
Preferences = _group(
    "PieliPreferences",
    bpy.types.AddonPreferences,
    {
        "python": StringProperty(
            name="Python",
            subtype="FILE_PATH",
            description="A Python that has Pieli installed, to use in place of downloading the libraries",
        )
    },
    bl_idname=__package__,
    draw=_draw_preferences,
)

CLASSES = (Result, Finding, State, Preferences)
