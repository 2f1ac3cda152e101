"""What the property sets of an element, its type or its material state."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from pieli.io.ifc.frames import MALFORMED, Entity, in_si, unit_size

PROPERTIES = {
    "load_bearing": ("LoadBearing",),
    "external": ("IsExternal",),
    "strength_class": ("StrengthClass", "ConcreteGrade", "ConcreteClass"),
    "strength": ("CompressiveStrength",),
    "exposure": ("ExposureClass", "EnvironmentalClass"),
    "cover": ("ConcreteCover", "ConcreteCoverAtLinks", "ConcreteCoverAtMainBars"),
    "casting": ("CastingMethod", "ConstructionMethod", "ConstructionType", "AssemblyPlace", "CastUnitType"),
    "fire_rating": ("FireRating", "FireResistanceRating"),
    "unit_mark": (
        "PieceMark",
        "Elementtitunnus",
        "Tunnus",
        "CastUnitMark",
        "Assembly/Cast unit Mark",
        "CAST_UNIT_POS",
        "AssemblyMark",
        "ASSEMBLY_POS",
    ),
    "status": ("PhaseDemolished", "Status", "RenovationStatus", "Umbau-Status"),
}
"""The names that each field of `Product` has in IFC2X3, IFC4, IFC4X3 and exporters, the best first."""
PLACEHOLDERS = ("unset", "notknown", "notdefined", "undefined", "unknown", "other", "none", "na", "tbd")
"""Values that state nothing."""

_TRUTHS = dict.fromkeys(("true", "t", "yes", "1"), True) | dict.fromkeys(("false", "f", "no", "0"), False)
_NO_PHASE = ("false", "no", "0", "1", "keine", "aucune", "ingen", "geen")
"""As `_key` spells them: Revit numbers no phase -1."""
_MEASURE = re.compile(r"(\d+(?:[.,]\d+)?)\s*(mm|cm|m|mpa|n/mm[2²])?")
_WRITTEN_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0}
_COVERS = (5.0, 200.0)
"""In mm. A number that the file's unit puts outside these was written in mm or m regardless."""
_STRENGTHS = (0.5, 125.0)
"""In MPa. Likewise, in MPa or Pa."""


def _key(name: object) -> str:
    return re.sub(r"[\W_]+", "", name).casefold() if isinstance(name, str) else ""


_FIELDS = {
    _key(name): (field, rank) for field, names in PROPERTIES.items() for rank, name in enumerate(names)
}


class _Value(NamedTuple):
    rank: tuple[bool, int]
    """The least counts: a standard set comes before an exporter's own, and then the best name."""
    field: str
    value: Any


def attribute(entity: Entity, index: int) -> Any:
    try:
        return entity[index]
    except MALFORMED:
        return None


class Properties:
    """Reads each set of a file once, in mm and MPa."""

    def __init__(self, model: Any) -> None:
        project = next(iter(model.by_type("IfcProject")), None)
        self._metres = unit_size(project, "LENGTHUNIT") or 1.0
        self._pascals = unit_size(project, "PRESSUREUNIT") or 1.0
        self._sets: dict[int, list[_Value]] = {}
        self.of_materials: dict[int, list[str]] = {}
        """By a material's number: what its own properties say of it, as text."""
        for definition in model.by_type("IfcMaterialProperties"):
            try:
                self.of_materials.setdefault(definition.Material.id(), []).extend(self._described(definition))
            except MALFORMED:
                continue

    def stated(self, assigned: Iterable[Entity]) -> dict[str, Any]:
        """The fields of `Product` that these sets give."""
        values: list[_Value] = []
        for group in assigned:
            for definition in group[0] if group.is_a() == "IfcPropertySetDefinitionSet" else [group]:
                if definition.id() not in self._sets:
                    entries = attribute(definition, 4) if definition.is_a() == "IfcPropertySet" else ()
                    self._sets[definition.id()] = self._values(attribute(definition, 2), entries or ())
                values += self._sets[definition.id()]
        return {field: value for _, field, value in sorted(values, key=lambda one: one.rank, reverse=True)}

    def _described(self, definition: Entity) -> list[str]:
        if definition.is_a() == "IfcMechanicalConcreteMaterialProperties":
            return list(filter(None, ("Concrete", self._strength(definition.CompressiveStrength, None))))
        name = getattr(definition, "Name", None)
        entries = getattr(definition, "Properties", None) or getattr(definition, "ExtendedProperties", None)
        texts = [
            value
            for _, field, value in self._values(name, entries or ())
            if field in ("strength_class", "strength", "exposure")
        ]
        return ["Concrete", *texts] if name == "Pset_MaterialConcrete" else texts

    def _values(self, set_name: object, entries: Sequence[Entity]) -> list[_Value]:
        is_own, values = not _key(set_name).startswith("pset"), []
        for entry in entries:
            if (name := _key(attribute(entry, 0))) in _FIELDS:
                field, rank = _FIELDS[name]
                if (value := self._value(field, name, entry)) is not None:
                    values.append(_Value((is_own, rank), field, value))
        return values

    def _value(self, field: str, name: str, entry: Entity) -> Any:
        # Revit writes a parameter's name as the value of one that was never filled in.
        given = [one for one in _given(entry) if _key(str(one)) not in ("", name, *PLACEHOLDERS)]
        if not given:
            return None
        unit = getattr(entry, "Unit", None)
        match field:
            case "load_bearing" | "external":
                return _TRUTHS.get(str(given[0]).strip().lower())
            case "cover":
                return max(filter(None, (self._cover(one, unit) for one in given)), default=None)
            case "strength":
                return ", ".join(filter(None, (self._strength(one, unit) for one in given))) or None
            case _ if name == "phasedemolished":
                return None if _key(str(given[0])) in _NO_PHASE else "DEMOLISH"
        return ", ".join(f"{one:g}" if isinstance(one, float) else str(one).strip() for one in given)

    def _cover(self, value: object, unit: Entity) -> float | None:
        number, written = _measure(value)
        scale = _WRITTEN_UNITS.get(written) or 1000 * _size(unit, self._metres)
        return round(_likeliest(number, (scale, 1.0, 1000.0), _COVERS), 1) if number else None

    def _strength(self, value: object, unit: Entity) -> str | None:
        number, written = _measure(value)
        if not number:
            return value.strip() if isinstance(value, str) else None
        scale = 1.0 if written else 1e-6 * _size(unit, self._pascals)
        return f"CompressiveStrength {round(_likeliest(number, (scale, 1.0, 1e-6), _STRENGTHS), 1):g} MPa"


def _given(entry: Entity) -> list[Any]:
    """The values of a single, enumerated or list property."""
    held = attribute(entry, 2)
    if entry.is_a() == "IfcPropertySingleValue":
        held = (held,)
    elif entry.is_a() not in ("IfcPropertyEnumeratedValue", "IfcPropertyListValue"):
        return []
    values = (attribute(one, 0) for one in (held if isinstance(held, tuple) else ()))
    return [value for value in values if value is not None]


def _measure(value: object) -> tuple[float, str]:
    """A positive number and the unit written after it, or zero."""
    if isinstance(value, str) and (found := _MEASURE.fullmatch(value.strip().lower())):
        return float(found[1].replace(",", ".")), found[2] or ""
    if isinstance(value, int | float) and not isinstance(value, bool) and 0 < value < math.inf:
        return float(value), ""
    return 0.0, ""


def _size(unit: Entity, usual: float) -> float:
    try:
        return usual if unit is None else in_si(unit)
    except MALFORMED:
        return usual


def _likeliest(number: float, scales: Sequence[float], bounds: tuple[float, float]) -> float:
    """The number in the first unit that makes sense of it, or else in the first."""
    return number * next((scale for scale in scales if bounds[0] <= number * scale <= bounds[1]), scales[0])
