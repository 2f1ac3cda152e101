"""The form of a member that is checked without a model, and its case as the form's texts and back."""

import copy
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from pieli.checks.aids.calc.members import KINDS
from pieli.model.errors import InputError
from pieli.model.settings import Settings
from pieli.plugin.workbench.fields import Field, FieldError, as_text, choices, default_of, value_from
from pieli.text.messages import message_of, say

_HEADING = (Field("code", say("Design code")), Field("consequence_class", say("Consequence class")))
_CHOSEN, _FROM_CODE = say("chosen by Pieli"), say("from the code")
_HEIGHT, _THICKNESS = Field("height_mm", say("Height"), "mm"), Field("thickness_mm", say("Thickness"), "mm")
_WIND, _BASE = Field("wind_kPa", say("Net wind pressure"), "kPa"), Field("base", say("Stands on"))
_FIRE = Field("fire", say("Fire class")), Field("exposed_faces", say("Faces in the fire"))
_MATERIALS = (
    Field("concrete", say("Strength class")),
    Field("steel", say("Reinforcing steel"), "", _FROM_CODE),
    Field("exposure", say("Exposure class"), "", say("by where the member is")),
    Field("cover_mm", say("Nominal cover"), "mm", _FROM_CODE),
    Field("precast", say("Precast")),
)


def _pair(key: str, label: str, unit: str) -> tuple[Field, Field]:
    return Field(f"{key}[1]", label, f"x, {unit}"), Field(f"{key}[2]", label, f"y, {unit}")


def _bars(**labels: str) -> tuple[Field, ...]:
    return tuple(Field(f"reinforcement.{key}", label, "", _CHOSEN) for key, label in labels.items())


_GROUPS = {
    "wall": {
        say("Size and supports"): (
            *(Field("length_mm", say("Length"), "mm"), _HEIGHT, _THICKNESS, _BASE),
            *(
                Field("held_top", say("A floor holds its top")),
                Field("held_edges", say("Edges held by walls")),
            ),
            *(_WIND, Field("soil_height_mm", say("Height of soil behind it"), "mm")),
        ),
        say("Code and materials"): (*_HEADING, *_MATERIALS, *_FIRE),
        say("Bars"): _bars(
            wall_vertical=say("Vertical bars"),
            wall_horizontal=say("Horizontal bars"),
            lintel_bottom=say("Bottom bars of lintels"),
        ),
    },
    "column": {
        say("Size and supports"): (
            *(Field("width_mm", say("Width"), "x, mm"), Field("depth_mm", say("Depth"), "y, mm")),
            *(Field("diameter_mm", say("Diameter"), "mm"), _HEIGHT, Field("ends", say("Ends")), _BASE, _WIND),
        ),
        say("Code and materials"): (*_HEADING, *_MATERIALS, *_FIRE),
        say("Bars"): _bars(column_bars=say("Main bars"), column_links=say("Links")),
    },
    "pad": {
        say("Size and supports"): (
            *(
                *_pair("size_mm", say("Size"), "mm"),
                _THICKNESS,
                Field("depth_mm", say("Founding depth"), "mm"),
            ),
            *_pair("column_mm", say("Column"), "mm"),
            *_pair("column_offset_mm", say("Offset of the column"), "mm"),
        ),
        say("Ground and soil"): (
            Field(
                "soil.bearing_resistance_kPa",
                say("Bearing resistance"),
                "kPa",
                say("from the soil's strength"),
            ),
            Field("soil.friction_angle_deg", say("Angle of friction"), "°"),
            Field("soil.groundwater_depth_mm", say("Depth of groundwater"), "mm", say("under the footings")),
        ),
        say("Code and materials"): (*_HEADING, *_MATERIALS),
        say("Bars"): _bars(footing_x=say("Bars along it"), footing_y=say("Bars across it")),
    },
}
_ACTION = Field("type", say("Action")), Field("category", say("Category")), Field("case", say("Case"))
_AXIAL = Field("axial_kN", say("Force"), "kN")
_SIDEWAYS = *_pair("horizontal_kN", "H", "kN"), *_pair("moment_kNm", "M", "kNm")
_LOADS = say("Characteristic loads on its top")
_LISTS: dict[str, dict[str, tuple[str, tuple[Field, ...]]]] = {
    "wall": {
        "openings": (
            say("Openings"),
            (
                *(
                    Field("left_mm", say("From the left"), "mm"),
                    Field("bottom_mm", say("From the base"), "mm"),
                ),
                *(Field("width_mm", say("Width"), "mm"), _HEIGHT),
            ),
        ),
        "loads": (
            _LOADS,
            (
                *(*_ACTION, Field("line_kN_m", say("Line load"), "kN/m"), _AXIAL),
                *(
                    Field("position_mm", say("From the left"), "mm"),
                    *_pair("bearing_mm", say("Loaded area"), "mm"),
                ),
                *(Field("eccentricity_mm", say("Eccentricity"), "mm"), *_SIDEWAYS),
            ),
        ),
    },
    "column": {"loads": (_LOADS, (*_ACTION, _AXIAL, *_SIDEWAYS))},
    "pad": {"loads": (_LOADS, (*_ACTION, _AXIAL, *_SIDEWAYS))},
}
STARTS: dict[str, dict[str, Any]] = {
    "wall": {"length_mm": 6000, "height_mm": 3000, "thickness_mm": 200},
    "column": {"width_mm": 300, "depth_mm": 300, "height_mm": 3000},
    "pad": {"size_mm": [2000, 2000], "thickness_mm": 500, "depth_mm": 1000, "column_mm": [300, 300]},
}
"""The sizes that a new form starts from."""


def form_of(kind: str, said: Callable[[str], str]) -> dict[str, Any]:
    def described(field: Field, prefix: str = "") -> dict[str, Any]:
        key, root = prefix + field.key, _root(kind, field.key)
        return {
            "key": field.key,
            "label": said(field.label),
            "unit": field.unit,
            "otherwise": as_text(default_of(key, root)) or said(field.otherwise),
            "choices": choices(key, root),
        }

    return {
        "groups": [(said(title), [*map(described, group)]) for title, group in _GROUPS[kind].items()],
        "lists": [
            (key, said(title), [described(field, f"{key}[1].") for field in columns])
            for key, (title, columns) in _LISTS[kind].items()
        ],
    }


def texts_of(value: object, key: str = "") -> Iterator[tuple[str, str]]:
    """Each value of a case, under a key such as "loads[2].moment_kNm[1]"."""
    if isinstance(value, Mapping):
        for name, item in value.items():
            yield from texts_of(item, f"{key}.{name}".removeprefix("."))
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from texts_of(item, f"{key}[{number}]")
    else:
        yield key, as_text(value)


def case_from(kind: str, typed: Mapping[str, str], saved: Mapping[str, Any]) -> dict[str, Any]:
    """Keys of the saved case that the form has no field for are kept."""
    fields = {field.key: field for group in _GROUPS[kind].values() for field in group}
    case = copy.deepcopy(dict(saved))
    for key in fields:
        *tables, name = key.partition("[")[0].split(".")
        (case.get(tables[0], {}) if tables else case).pop(name, None)
    for name, (_, columns) in _LISTS[kind].items():
        count = len({match[1] for key in typed if (match := re.match(rf"{name}\[(\d+)\]", key))})
        case[name] = [{} for _ in range(count)]
        fields |= {f"{name}[{row}].{field.key}": field for row in range(1, count + 1) for field in columns}
    errors = {}
    for key, field in fields.items():
        try:
            value = value_from(key, typed.get(key, ""), field.label, _root(kind, key))
        except InputError as error:
            errors[key] = message_of(error)
        else:
            if value is not None:
                _put(case, key, value)
    if errors:
        raise FieldError(errors)
    ordered = sorted(case.items(), key=lambda item: item[0] in _LISTS[kind])
    return {key: value for key, value in ordered if value not in ({}, []) or key == "loads"}


def blamed_field(message: str, typed: Mapping[str, str]) -> str:
    """The field, or else the row of a list, whose key a complaint names first."""
    stems = {re.sub(r"\[\d\]$", "", key): key for key in reversed(list(typed))}
    rows = {key.partition(".")[0]: key.partition(".")[0] for key in typed if "]." in key}
    for word in re.findall(r"[\w.\[\]]*[\w\]]", message):
        if found := (rows | stems | {key: key for key in typed}).get(word):
            return found
    return ""


def _root(kind: str, key: str) -> type:
    return Settings if any(key == field.key for field in _HEADING) else KINDS[kind].table


def _put(table: dict[str, Any], key: str, value: object) -> None:
    first, _, rest = key.partition(".")
    name, _, number = first.removesuffix("]").partition("[")
    if rest:
        _put(table[name][int(number) - 1] if number else table.setdefault(name, {}), rest, value)
    elif number:
        table.setdefault(name, [0, 0])[int(number) - 1] = _plain(value)
    else:
        table[name] = _plain(value)


def _plain(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value
