"""What one run keeps for the next: the forces, and the members whose settings are the same."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import msgspec

from pieli.model.building import Building
from pieli.model.settings import Settings

Kept = TypeVar("Kept")

# A setting that is in none of these lists has everything done again.
_AFTER_DESIGN = {"accepted", "language", "overrides", "review.waivers", "stated", "title_block"}
_DESIGN_ALONE = {
    "bars",
    "concrete.aggregate_mm",
    "concrete.working_life_years",
    "fire",
    "precast",
    "piles",
    "reinforcement",
}
_DURABILITY = {"concrete.cover_mm", "concrete.exposure"}
"""They change no force, but settle a doubt about what the model states."""
_AFTER_RECOGNITION = {"analysis", "geometry", "wind"}


def for_reading(settings: Settings) -> object:
    """Equal for settings under which a model is read the same. The others are alike for their steps."""
    return _all_values(settings, _AFTER_DESIGN | _DESIGN_ALONE | _DURABILITY | _AFTER_RECOGNITION)


def for_recognition(settings: Settings, building: Building) -> object:
    if not any(product.exposure or product.cover is not None for product in building.products):
        return for_reading(settings)
    return _all_values(settings, _AFTER_DESIGN | _DESIGN_ALONE | _AFTER_RECOGNITION)


def for_analysis(settings: Settings) -> object:
    return _all_values(settings, _AFTER_DESIGN | _DESIGN_ALONE | _DURABILITY)


def for_design(settings: Settings) -> object:
    """Of one member's settings."""
    return _project_values(settings, _AFTER_DESIGN)


def _all_values(settings: Settings, ignored: set[str]) -> object:
    overrides = [(o.storey, o.element, _values(o.tables(), ignored)) for o in settings.overrides]
    return _project_values(settings, ignored), [override for override in overrides if override[2]]


def _project_values(settings: Settings, ignored: set[str]) -> dict[str, Any]:
    """Each with whether it was stated, since the results say where it came from."""
    values = _values(msgspec.to_builtins(settings), ignored)
    return {key: (value, key in settings.stated) for key, value in values.items()}


def _values(tables: Mapping[str, Any], ignored: set[str]) -> dict[str, Any]:
    """By dotted key."""
    values: dict[str, Any] = {}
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

    def recall_or_find(self, name: object, find: Callable[[], Kept], inputs: object = None) -> Kept:
        kept: Kept | None = self.recall(name, inputs)
        return self.keep(name, find(), inputs) if kept is None else kept
