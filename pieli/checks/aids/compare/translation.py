"""What was written for one code, in the terms of another."""

from collections.abc import Mapping
from typing import Any

from msgspec.structs import replace

from pieli.checks.aids.calc import accepted_keys
from pieli.checks.codes import CODES, DesignCode, design_code
from pieli.model.errors import InputError
from pieli.model.settings import Settings
from pieli.text.messages import say
from pieli.text.typed_tables import nearest


def parse_codes(text: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(text.upper().replace(",", " ").split()))
    for name in names:
        if name not in CODES:
            raise InputError(f"Unknown code '{name}'. {nearest(name, CODES)}")
    if not names:
        raise InputError(f"No code is named. Use any of: {', '.join(CODES)}.")
    return names


def steel_under(grade: str, source: DesignCode, target: DesignCode) -> str:
    """The same grade where the target has it, else its own of that strength, else its usual one."""
    try:
        return target.concrete.steel(grade).name
    except InputError:
        strength = source.concrete.steel(grade).strength
    return target.concrete.steel_like(strength).name


def case_under(table: Mapping[str, Any], source: str, target: str) -> tuple[dict[str, Any], list[str]]:
    """A valid case with the target's materials and keys, and a sentence on each change."""
    own, code = design_code(Settings(source)), design_code(Settings(target))
    accepted = set(accepted_keys(table, target)) - {"annex"}
    case = {key: value for key, value in table.items() if key in accepted} | {"code": target}
    notes = [
        say("{code} has no use for the key {key}.", code=target, key=key)
        for key in table
        if key not in accepted
    ]
    if "concrete" in case:
        case["concrete"] = code.concrete.map_concrete(table["concrete"])[0].name
    if "steel" in accepted and "concrete" in case:
        written = table.get("steel") or own.concrete.steel().name
        table, case["steel"] = {**table, "steel": written}, steel_under(written, own, code)
    changed = (key for key in ("concrete", "steel") if key in case and case[key] != table[key])
    return case, [
        *(say("{stated} is taken as {taken}.", stated=table[key], taken=case[key]) for key in changed),
        *notes,
    ]


def settings_under(settings: Settings, target: str) -> Settings:
    """An annex belongs to the code that the settings name. Member design maps the concrete itself."""
    own = design_code(settings)
    if own.name == target:
        return settings
    code = design_code(Settings(target))
    bars = settings.bars
    overrides = tuple(
        replace(override, bars=override.bars | {"grade": steel_under(override.bars["grade"], own, code)})
        if override.bars.get("grade")
        else override
        for override in settings.overrides
    )
    return replace(
        settings,
        code=target,
        annex={},
        bars=replace(bars, grade=bars.grade and steel_under(bars.grade, own, code)),
        overrides=overrides,
    )
