"""Single calculations without a model, on the same rules as the model check."""

from collections.abc import Mapping
from typing import Any, Literal

from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.aids.calc import footing_slab, ground, members, modular
from pieli.checks.codes import CODES, design_code
from pieli.checks.codes.calculations import kinds_under
from pieli.checks.codes.calculations.case import CalculationSheet, Kind
from pieli.model.checks import CaseResult
from pieli.model.errors import InputError
from pieli.model.settings import Settings
from pieli.text.typed_tables import convert, nearest, with_keys_spelled

__all__ = ["accepted_keys", "run_case"]


class _Heading(Struct, frozen=True):
    """The keys that every kind has."""

    kind: str
    name: str = ""
    code: str = "EC2-FI"
    consequence_class: Literal["CC1", "CC2", "CC3"] = "CC2"
    annex: dict[str, Any] = {}


def run_case(table: Mapping[str, Any], code: str | None = None) -> CaseResult:
    """Work out one `[[case]]` table. Under a `code` other than its own, its materials are mapped."""
    table = with_keys_spelled(table, _Heading.__struct_fields__)
    where = f"case {table['name']!r}" if "name" in table else "a case with no name"
    common = {key: table[key] for key in _Heading.__struct_fields__ if key in table}
    heading = convert(common, _Heading, where)
    heading = replace(heading, kind=heading.kind.strip().lower())
    converts = code is not None and code.strip().upper() != heading.code.strip().upper()
    try:
        annex = {} if converts else heading.annex
        settings = Settings(code or heading.code, annex, heading.consequence_class)
        chosen = design_code(settings)
        own = {key: value for key, value in table.items() if key not in common}
        kind, sheet = _kind(heading.kind, table, chosen.name), CalculationSheet(chosen, converts)
        own = with_keys_spelled(own, kind.table.__struct_fields__)
        _refuse_stray_keys(own, kind)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    case: Any = convert(own, kind.table, where)
    try:
        if isinstance(kind, members.MemberKind):
            concrete, steel = sheet.materials(case.concrete, case.steel)
            case = replace(case, concrete=concrete.name, steel=case.steel and steel.name)
            return members.design_member(heading.name or heading.kind, heading.kind, case, settings, chosen)
        with sheet.optional():
            kind.run(case, sheet)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if annex:
        sheet.notes += chosen.assumptions()
    return sheet.result(heading.name or heading.kind, heading.kind, chosen.name if kind.uses_code else None)


def accepted_keys(table: Mapping[str, Any], code: str) -> tuple[str, ...]:
    """The keys that a case of this kind may have under this code."""
    return *_Heading.__struct_fields__, *_kind(
        table["kind"].strip().lower(), table, code
    ).table.__struct_fields__


def _kind(name: str, table: Mapping[str, Any], code: str) -> Kind | members.MemberKind:
    if members.is_whole_member(table):
        return members.KINDS[name]
    if kind := _kinds(code).get(name):
        return kind
    known = sorted({known for other in CODES for known in _kinds(other)} | members.KINDS.keys())
    if name in known:
        raise InputError(f"kind: {code} has no calculation of the kind '{name}'.")
    raise InputError(f"kind cannot be '{name}'. {nearest(name, known)}")


def _refuse_stray_keys(table: Mapping[str, Any], kind: Kind | members.MemberKind) -> None:
    # A misspelt key may be meant for the heading too.
    known = (*kind.table.__struct_fields__, *_Heading.__struct_fields__)
    for key in table:
        if key not in known:
            raise InputError(f"unknown key '{key}'. {nearest(key, known)}")
    for key, needed in kind.table.needs.items():
        if key in table and needed not in table:
            raise InputError(f"{key} needs {needed}.")


def _kinds(code: str) -> dict[str, Kind]:
    """The code's own kinds, and those that need the design of a footing or no code at all."""
    return kinds_under(code) | ground.KINDS | footing_slab.KINDS | modular.KINDS
