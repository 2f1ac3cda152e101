"""The settings file and load table that `pieli init` writes for a model."""

import ast
import csv
import inspect
import io
import json
import typing
from collections.abc import Iterator, Sequence
from itertools import pairwise

import msgspec

from pieli.io.load_table import HEADER
from pieli.io.printable import printable
from pieli.model.checks import UnconfirmedChoice
from pieli.model.settings import Settings, Table
from pieli.model.structure import Structure

_EXAMPLES: dict[str, object] = {
    "annex": "my-annex.toml",
    "imposed_kPa": 2.0,
    "span_direction_deg": 90,
    "speed_m_s": 21,
    "undrained_strength_kPa": 60,
    "base_friction_angle_deg": 30,
    "groundwater_depth_mm": 3000,
    "ground_level_mm": 0,
    "founding_depth_mm": 1000,
    "resistance_kN": 900,
    "lateral_resistance_kN": 40,
    "moment_resistance_kNm": 50,
    "strength_class": "C30/37",
    "exposure": "XC4, XF1",
    "cover_mm": 30,
    "resistance": "R60",
    "grade": "B500B",
    "pour_length_mm": 9000,
    "least_wall_mesh": "T8 k200",
    "spacings_mm": [150, 200],
    "wall_mesh": "#8-150",
    "wall_vertical": "T10 k200",
    "wall_horizontal": "T8 k200",
    "pier_bars": "4T12",
    "pier_links": "T6 k150",
    "lintel_bottom": "2T16",
    "lintel_top": "2T10",
    "lintel_links": "T8 k200",
    "column_bars": "8T20",
    "column_links": "T8 k250",
    "footing_x": "T16 k150",
    "footing_y": "T16 k150",
    "buckling_factor": 1.0,
    "sway_limit": 400,
    "material": "concrete",
    "load_bearing": True,
    "vocabulary": {"concrete": ["betoon"]},
    "unit_weights_kN_m3": {"masonry": 18},
    "layers": [
        {"thickness_mm": 10000, "unit_weight_kN_m3": 11, "modulus_number": 250, "stress_exponent": 0.5}
    ],
    "waivers": [{"code": "narrow-pier", "element": "*", "reason": "Agreed with the architect"}],
}
"""Shown for the keys whose default is to have no value."""

_LOAD_TABLE_TITLE = (
    "# Characteristic forces at the top of each element. Copy a row for each action: permanent, imposed, "
    "snow or wind. Mode is add or replace. A row without forces does nothing."
)
_OWN_SECTION = ("stated", "overrides", "accepted", "geometry", "materials")


def settings_template(structure: Structure, unconfirmed: Sequence[UnconfirmedChoice] = ()) -> str:
    """Every key, commented out, so that the file changes nothing until it is edited."""
    lines = [
        f"# Pieli settings for {_toml(', '.join(structure.files))}. Use them with --settings.",
        "# Remove the # before a key to set it. The value shown is its default, or an example where marked.",
        "",
        *_keys(Settings()),
    ]
    for name, table in msgspec.structs.asdict(Settings()).items():
        if isinstance(table, Table) and name not in _OWN_SECTION:
            lines += ["", f"[{name}]", *_keys(table)]
            if name == "recognition":
                lines += _materials(structure)
    return "\n".join([*lines, *_overrides(structure), *_annex(unconfirmed), ""])


def load_table_template(structure: Structure) -> str:
    """A row for each element in scope, in the CSV of Finnish Excel."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";")
    writer.writerow([_LOAD_TABLE_TITLE])
    writer.writerow(["element", "name", "storey", *HEADER[1:]])
    members = [
        member
        for member in (*structure.walls, *structure.columns, *structure.footings)
        if not member.out_of_scope
    ]
    for member in sorted(members, key=lambda member: (round(member.bottom), member.name, member.key)):
        names = map(_as_text, (member.global_id, member.name, member.storey))
        writer.writerow([*names, "permanent", "", "", "add", *[""] * (len(HEADER) - 5)])
    return text.getvalue()


def _keys(table: msgspec.Struct) -> Iterator[str]:
    descriptions = _descriptions(type(table))
    for field in msgspec.structs.fields(table):
        default = getattr(table, field.name)
        if field.name in _OWN_SECTION or isinstance(default, Table):
            continue
        choices = ", ".join(map(str, _choices(field.type)))
        remark = descriptions[field.name] + (f" One of {choices}." if choices else "")
        if field.name in _EXAMPLES:
            remark = f"Example. {remark}"
        yield f"{f'# {field.name} = {_toml(_EXAMPLES.get(field.name, default))}':<40}  # {remark}"


def _descriptions(table: type) -> dict[str, str]:
    """The docstring under each field."""
    definition = ast.parse(inspect.getsource(table)).body[0]
    assert isinstance(definition, ast.ClassDef)
    return {
        ast.unparse(field.target): str(ast.literal_eval(after.value))
        for field, after in pairwise(definition.body)
        if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr)
    }


def _choices(annotation: object) -> tuple[object, ...]:
    if typing.get_origin(annotation) is typing.Literal:
        return typing.get_args(annotation)
    literals = (
        argument for argument in typing.get_args(annotation) if typing.get_origin(argument) is typing.Literal
    )
    return typing.get_args(next(literals, None))


def _materials(structure: Structure) -> Iterator[str]:
    yield from ("", "[recognition.materials]")
    yield '# The model\'s materials as Pieli reads them. Give a family, or a strength class such as "C30/37".'
    materials = {
        member.material.name: member.material for member in structure.members if member.material.name
    }
    for name, material in sorted(materials.items()):
        yield f"# {_toml(name)} = {_toml(material.strength_class or material.family)}"


def _overrides(structure: Structure) -> Iterator[str]:
    yield from (
        "",
        "# Overrides take keys of the tables above, for a storey or an element (GlobalId or name pattern).",
    )
    for storey in structure.storeys:
        yield from ("", "# [[overrides]]", f"# storey = {_toml(storey.name)}", '# loads.use_category = "A"')
    yield from ("", "# [[overrides]]", '# element = "*"', '# reinforcement.lintel_bottom = "2T16"')
    yield from ("", "# [[overrides]]", '# element = "*"', '# analysis.base_joint = "fixed"')


def _annex(unconfirmed: Sequence[UnconfirmedChoice]) -> Iterator[str]:
    if not unconfirmed:
        return
    yield from (
        "",
        f"# These values of {Settings().code} were not seen in an official text. Check each once against",
        "# your copy, correct it, and remove its # and that before [annex]: it then counts as confirmed.",
        '# To share them, move the lines under [annex] to a file, and name it in annex = "..." above.',
        "# [annex]",
    )
    for choice in unconfirmed:
        remark = f"{choice.clause}: {choice.what.rstrip(',')}"
        yield f"{f'# {choice.key} = {_toml(choice.value)}':<44}  # {remark}"


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(printable(value) if isinstance(value, str) else value, ensure_ascii=False)


def _as_text(name: str) -> str:
    """A spreadsheet would take a name that starts with = for a formula."""
    name = " ".join(printable(name).split())
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name
