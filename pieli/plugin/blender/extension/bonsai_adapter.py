"""Every call to Bonsai."""

import sys
from pathlib import Path
from typing import Any

_MEMBERS = ("IfcWall", "IfcColumn", "IfcFooting", "IfcSlab", "IfcBeam")


def has_model() -> bool:
    """Bonsai is enabled and has a model open. It is never imported from here."""
    return "bonsai.tool" in sys.modules and _tool().Ifc.get() is not None


def save_copy(path: Path) -> None:
    """The model as it is in memory, unsaved edits included."""
    _tool().Ifc.get().write(str(path))


def selected_ids() -> list[str]:
    entities = (_tool().Ifc.get_entity(selected) for selected in _tool().Blender.get_selected_objects())
    return [entity.GlobalId for entity in entities if entity is not None and any(map(entity.is_a, _MEMBERS))]


def object_of(global_id: str) -> Any:
    entity = _entity(global_id)
    return None if entity is None else _tool().Ifc.get_object(entity)


def placement_of(global_id: str) -> list[list[float]] | None:
    """The rotation that the model gives an element, to compare with its object's."""
    from ifcopenshell.util.placement import get_local_placement

    entity = _entity(global_id)
    if entity is None or entity.ObjectPlacement is None:
        return None
    return [[float(value) for value in row[:3]] for row in get_local_placement(entity.ObjectPlacement)[:3]]


def _entity(global_id: str) -> Any:
    try:
        return _tool().Ifc.get().by_guid(global_id)
    except RuntimeError:  # Deleted since the check.
        return None


def _tool() -> Any:
    return sys.modules["bonsai.tool"]
