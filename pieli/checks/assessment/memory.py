"""What one run keeps for the next: the forces, and the members whose settings are the same."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

import msgspec

from pieli.model.settings import Settings

Kept = TypeVar("Kept")

_AFTER_DESIGN = ("accepted", "language", "title_block", "review.waivers", "stated")
_DESIGN_ALONE = (
    *("bars", "fire", "reinforcement"),
    *("concrete.aggregate_mm", "concrete.cover_mm", "concrete.exposure", "concrete.working_life_years"),
)
"""The settings that no force depends on. One that is not listed has the building analysed again."""


def for_analysis(settings: Settings, without: Collection[str] = ()) -> object:
    """Equal for settings that give the same forces."""
    ignored = {*_AFTER_DESIGN, *_DESIGN_ALONE, *without}
    overrides = [(o.storey, o.element, _values(o.tables(), ignored)) for o in settings.overrides]
    return _project_values(settings, ignored), [override for override in overrides if override[2]]


def for_design(settings: Settings) -> object:
    """Equal for a member's settings that give it the same design under the same forces."""
    return _project_values(settings, set(_AFTER_DESIGN))


def _project_values(settings: Settings, ignored: set[str]) -> dict[str, Any]:
    """Each with whether it was stated, since the results say where it came from."""
    values = _values(
        msgspec.to_builtins(msgspec.structs.replace(settings, overrides=(), accepted=())), ignored
    )
    return {key: (value, key in settings.stated) for key, value in values.items()}


def _values(tables: Mapping[str, Any], ignored: set[str]) -> dict[str, Any]:
    """By dotted key."""
    values = {}
    for name in tables.keys() - ignored:
        table = tables[name]
        values |= (
            {f"{name}.{key}": value for key, value in table.items()}
            if isinstance(table, dict)
            else {name: table}
        )
    return {key: value for key, value in values.items() if key not in ignored}


class Memory:
    """Results by name, each with the inputs that it came from."""

    def __init__(self) -> None:
        self._basis: object = None
        self._kept: dict[object, tuple[object, Any]] = {}

    def rest_on(self, basis: object) -> None:
        """Forgets everything unless this is what it all rested on."""
        if basis != self._basis:
            self._basis, self._kept = basis, {}

    def recall(self, name: object, inputs: object = None) -> Any:
        """None unless it was kept for the same inputs."""
        kept = self._kept.get(name)
        return kept[1] if kept and kept[0] == inputs else None

    def keep(self, name: object, result: Kept, inputs: object = None) -> Kept:
        self._kept[name] = inputs, result
        return result

    def recall_or_find(self, name: object, find: Callable[[], Kept]) -> Kept:
        kept: Kept | None = self.recall(name)
        return self.keep(name, find()) if kept is None else kept
