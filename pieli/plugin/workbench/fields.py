"""The settings that the workbench asks for, and the reading of what is typed for them."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any, NamedTuple

from msgspec import NODEFAULT, inspect

from pieli.checks.codes import CODES
from pieli.io.typed_numbers import number_in
from pieli.model.checks import Input
from pieli.model.errors import InputError
from pieli.model.results import Element, Other
from pieli.model.settings import Settings
from pieli.text.messages import say


class FieldError(InputError):
    """Bad input, by the key of the field that it was typed in."""

    def __init__(self, errors: Mapping[str, str]) -> None:
        super().__init__(" ".join(errors.values()))
        self.errors = errors


class Field(NamedTuple):
    key: str
    label: str
    unit: str = ""
    otherwise: str = ""
    """What holds where the setting has no value."""


_FROM_MODEL = say("from the model")
_FROM_CODE = say("from the code")
_CHOSEN = say("chosen by Pieli")
_USE = Field("loads.use_category", say("Use category"))
_IMPOSED = Field("loads.imposed_kPa", say("Imposed load"), "kPa", _FROM_CODE)
_GROUND = Field("soil.ground_level_mm", say("Ground level"), "mm", _FROM_MODEL)
_BEARING = Field(
    "soil.bearing_resistance_kPa", say("Bearing resistance"), "kPa", say("from the soil's strength")
)
_STRENGTH = Field("concrete.strength_class", say("Strength class"), "", _FROM_MODEL)
_EXPOSURE = Field("concrete.exposure", say("Exposure class"), "", say("by where the member is"))
_FIRE = Field("fire.resistance", say("Fire class"), "", _FROM_MODEL)
_PRECAST = Field("concrete.precast", say("Precast"))
_THICKNESS = Field("geometry.thickness_mm", say("Thickness"), "mm", _FROM_MODEL)
_WIDTH = Field("geometry.width_mm", say("Width"), "mm", _FROM_MODEL)
_MATERIALS = (
    _STRENGTH,
    _EXPOSURE,
    Field("concrete.cover_mm", say("Nominal cover"), "mm", _FROM_CODE),
    _PRECAST,
)
_SUPPORT = (
    Field("recognition.load_bearing", say("Load-bearing"), "", _FROM_MODEL),
    Field("analysis.base_joint", say("Joint at its base")),
    Field("analysis.top_joint", say("Joint at its top")),
    Field("analysis.braces", say("Braces the building")),
    Field("analysis.held_at_mm", say("Held by a floor at the heights"), "mm"),
)

PROJECT: dict[str, tuple[Field, ...]] = {
    say("Code"): (Field("code", say("Design code")), Field("consequence_class", say("Consequence class"))),
    say("Use"): (_USE, _IMPOSED, Field("loads.finishes_kPa", say("Floor finishes"), "kPa")),
    say("Snow and wind"): (
        Field("loads.ground_snow_kPa", say("Snow on the ground"), "kPa"),
        Field("wind.speed_m_s", say("Basic wind velocity"), "m/s", _FROM_CODE),
        Field("wind.terrain", say("Terrain category")),
    ),
    say("Ground and soil"): (
        _GROUND,
        Field("soil.groundwater_depth_mm", say("Depth of groundwater"), "mm", say("under the footings")),
        _BEARING,
        Field("soil.friction_angle_deg", say("Angle of friction"), "°"),
    ),
    say("Fire and classes"): (
        _FIRE,
        Field("concrete.default_strength_class", say("Strength class, where the model has none")),
        _EXPOSURE,
        _PRECAST,
    ),
    say("Outputs"): (Field("language", say("Language")),),
}
BY_KIND = {
    "wall": (
        *(_THICKNESS, *_MATERIALS, _FIRE, *_SUPPORT),
        Field("analysis.held_along_mm", say("Held by a wall at the places"), "mm"),
        Field("soil.side", say("Side of the soil")),
        _GROUND,
        Field("reinforcement.wall_mesh", say("Welded mesh"), "", _CHOSEN),
        Field("reinforcement.wall_vertical", say("Vertical bars"), "", _CHOSEN),
        Field("reinforcement.wall_horizontal", say("Horizontal bars"), "", _CHOSEN),
        Field("reinforcement.lintel_bottom", say("Bottom bars of lintels"), "", _CHOSEN),
    ),
    "column": (
        *(_WIDTH, Field("geometry.depth_mm", say("Depth"), "mm", _FROM_MODEL)),
        *(Field("geometry.diameter_mm", say("Diameter"), "mm", _FROM_MODEL), *_MATERIALS, _FIRE, *_SUPPORT),
        Field("reinforcement.column_bars", say("Main bars"), "", _CHOSEN),
        Field("reinforcement.column_links", say("Links"), "", _CHOSEN),
    ),
    "footing": (
        *(Field("geometry.length_mm", say("Length"), "mm", _FROM_MODEL), _WIDTH, _THICKNESS),
        *(*_MATERIALS, _BEARING),
        Field("reinforcement.footing_x", say("Bars along it"), "", _CHOSEN),
        Field("reinforcement.footing_y", say("Bars across it"), "", _CHOSEN),
    ),
    "slab": (_THICKNESS, _USE, _IMPOSED, Field("loads.finishes_kPa", say("Floor finishes"), "kPa")),
}
_AS_INPUT = {
    "concrete.strength_class": "Concrete",
    "concrete.exposure": "Exposure class",
    "concrete.cover_mm": "Nominal cover",
}


def fields_of(member: Element | Other | None) -> Mapping[str, tuple[Field, ...]]:
    """Under their headings."""
    return PROJECT if member is None else {"": BY_KIND.get(member.kind, ())}


def described(
    field: Field,
    settings: Settings,
    inherited: Settings,
    said: Callable[[str], str],
    inputs: Iterable[Input] = (),
) -> dict[str, Any]:
    """For its form. `inherited` are the settings as they would be with the form left empty.

    `inputs` are those of an element's last check, which tell whether the model did give a value.
    """
    value, otherwise = (_value_of(field.key, source) for source in (settings, inherited))
    is_own = value != otherwise or (field.key in settings.stated and field.key not in inherited.stated)
    if otherwise is None:
        found = (given.source for given in inputs if given.name == _AS_INPUT.get(field.key))
        source = next(found, "model" if field.otherwise == _FROM_MODEL else "default")
    else:
        source = inherited.source(field.key)
    return {
        "key": field.key,
        "label": said(field.label),
        "unit": field.unit,
        "text": as_text(value) if is_own else "",
        "otherwise": as_text(otherwise) or said(field.otherwise),
        "source": "settings" if is_own else source,
        "choices": choices(field.key),
    }


def value_from(key: str, text: str, label: str, root: type = Settings) -> object:
    """None for an empty field."""
    kinds, text = _kinds(key, root), text.strip()
    if not text:
        return None
    if any(isinstance(kind, inspect.BoolType) for kind in kinds):
        return {"true": True, "false": False}.get(text.lower(), text)
    if any(isinstance(kind, inspect.VarTupleType) for kind in kinds):
        return [
            number_in(item.strip(), "", label) for item in text.replace(", ", ";").split(";") if item.strip()
        ]
    return number_in(text, "", label) if any(isinstance(kind, inspect.FloatType) for kind in kinds) else text


def _value_of(key: str, settings: Settings) -> object:
    return reduce(getattr, key.split("."), settings)


def as_text(value: object) -> str:
    if isinstance(value, tuple):
        return "; ".join(map(as_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:.10g}" if isinstance(value, int | float) else str(value)


def _walked(key: str, root: type) -> tuple[inspect.Type, object]:
    """The type and the default of a key such as "soil.side" or "loads[1].moment_kNm[2]"."""
    info, default = inspect.type_info(root), None
    for name, number in re.findall(r"(\w+)(?:\[(\d+)\])?", key):
        assert isinstance(info, inspect.StructType)
        info, default = next((field.type, field.default) for field in info.fields if field.name == name)
        if number:
            info, default = _options(info)[0], None
            assert isinstance(info, inspect.TupleType | inspect.VarTupleType)
            info = info.item_types[0] if isinstance(info, inspect.TupleType) else info.item_type
    return info, None if default is NODEFAULT else default


def _options(info: inspect.Type) -> tuple[inspect.Type, ...]:
    return info.types if isinstance(info, inspect.UnionType) else (info,)


def _kinds(key: str, root: type) -> tuple[inspect.Type, ...]:
    return _options(_walked(key, root)[0])


def default_of(key: str, root: type) -> object:
    return _walked(key, root)[1]


def choices(key: str, root: type = Settings) -> list[str]:
    if key == "code":
        return list(CODES)
    kinds = _kinds(key, root)
    if any(isinstance(kind, inspect.BoolType) for kind in kinds):
        return ["true", "false"]
    return [str(value) for kind in kinds if isinstance(kind, inspect.LiteralType) for value in kind.values]
