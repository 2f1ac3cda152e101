"""Refuse settings and selections that would otherwise be ignored, before any work is done."""

from collections.abc import Callable, Sequence
from functools import partial

from msgspec.structs import asdict

from pieli.checks.assessment.review.codes import FINDING_CODES
from pieli.checks.assessment.verdicts import checkable
from pieli.checks.codes import DesignCode
from pieli.checks.codes.exposure import exposure_classes
from pieli.checks.members.shared import parse_bars
from pieli.checks.members.shared.notation import parse_mesh
from pieli.checks.recognition.strength import is_class_name, is_standard_class
from pieli.model.errors import InputError
from pieli.model.settings import Settings, matches, name_matches
from pieli.model.structure import Structure
from pieli.text.typed_tables import nearest

_NOTATION_NEEDS = {"bars": "count", "bottom": "count", "top": "count", "x": None, "y": None}
"""By the last word of a key of `reinforcement`. The others need a spacing."""


def validate_settings(settings: Settings, code: DesignCode) -> None:
    _validate_materials(settings, code, "")
    for number, override in enumerate(settings.overrides, 1):
        _validate_materials(settings.overridden(override), code, f"overrides[{number}].")
    for number, waiver in enumerate(settings.review.waivers, 1):
        if waiver.code not in FINDING_CODES:
            advice = nearest(waiver.code, FINDING_CODES)
            raise InputError(f"review.waivers[{number}].code cannot be '{waiver.code}'. {advice}")


def validate_overrides(settings: Settings, structure: Structure) -> None:
    """Refuse an override that applies to nothing: it is probably misspelt, and its load would be lost."""
    members = (*structure.members, *structure.fittings)
    for number, override in enumerate(settings.overrides, 1):
        if any(override.applies(member.global_id, member.name, member.storey) for member in members):
            continue
        storeys = [storey.name for storey in structure.storeys]
        if override.storey is not None and not any(name_matches(override.storey, name) for name in storeys):
            advice = nearest(override.storey, storeys) if storeys else "The model has none."
            raise InputError(f"overrides[{number}].storey: no storey matches '{override.storey}'. {advice}")
        if override.element is not None:
            place = f" in storey '{override.storey}'" if override.storey else ""
            raise InputError(f"overrides[{number}].element: no element{place} matches '{override.element}'.")


def selected_keys(patterns: Sequence[str], structure: Structure) -> set[str]:
    """The keys of the members to design. Some patterns, but not all, may match only slabs or beams."""
    members = structure.members
    designed = {member.key for member in checkable(structure)}
    keys: set[str] = set()
    for pattern in patterns:
        found = {
            member.key
            for member in members
            if matches(pattern, member.global_id, member.name) or name_matches(pattern, member.storey)
        }
        if not found:
            raise InputError(
                f"The selection '{pattern}' matches nothing. "
                "Give a GlobalId, or the name of an element or storey with * for any text. "
                "A mark needs the previous results too."
            )
        keys |= found
    if patterns and not keys & designed:
        raise InputError(f"The selection '{patterns[0]}' holds no wall, column or footing.")
    return keys & designed if patterns else designed


def _validate_materials(settings: Settings, code: DesignCode, prefix: str) -> None:
    readers: list[tuple[str, str | None, Callable[[str], object]]] = [
        ("concrete.strength_class", settings.concrete.strength_class, partial(_strength_class, code)),
        (
            "concrete.default_strength_class",
            settings.concrete.default_strength_class,
            partial(_strength_class, code),
        ),
        *(
            (f"recognition.materials.{name}", value, partial(_strength_class, code))
            for name, value in settings.recognition.materials.items()
            if is_class_name(value)
        ),
        (
            "precast.early_strength_class",
            settings.precast.early_strength_class,
            partial(_strength_class, code),
        ),
        ("concrete.exposure", settings.concrete.exposure, exposure_classes),
        ("precast.least_wall_mesh", settings.precast.least_wall_mesh, partial(parse_bars, needs="spacing")),
        ("bars.least_wall_mesh", settings.bars.least_wall_mesh, partial(parse_bars, needs="spacing")),
        *(("bars.stock_meshes", text, parse_mesh) for text in settings.bars.stock_meshes),
        ("bars.grade", settings.bars.grade, code.concrete.steel),
    ]
    for key, text in asdict(settings.reinforcement).items():
        needs = _NOTATION_NEEDS.get(key.rpartition("_")[2], "spacing")
        read = partial(_stock_mesh, settings) if key == "wall_mesh" else partial(parse_bars, needs=needs)
        readers.append((f"reinforcement.{key}", text, read))
    for key, text, reader in readers:
        try:
            if text is not None:
                reader(text)
        except InputError as error:
            raise InputError(f"{prefix}{key}: {error}") from None


def _stock_mesh(settings: Settings, text: str) -> None:
    stock = settings.bars.stock_meshes
    if parse_mesh(text) not in map(parse_mesh, stock):
        raise InputError(f"'{text}' is not among bars.stock_meshes: {', '.join(stock) or 'there is none'}.")


def _strength_class(code: DesignCode, name: str) -> None:
    """Refuse a class that no code has. That of another code is mapped."""
    if code.concrete.map_concrete(name)[1] and not is_standard_class(name):
        raise InputError(f"'{name}' is not a strength class. Give one such as C30/37, K35-2 or B35.")
