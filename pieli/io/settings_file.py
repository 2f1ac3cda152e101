"""Read the settings, and the case files of `pieli calc`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import msgspec

from pieli.io.text import read_toml
from pieli.model.cases import CaseFile
from pieli.model.errors import InputError
from pieli.model.settings import Override, Settings
from pieli.text.typed_tables import convert, nearest, respelled, with_keys_spelled


def read_settings(path: Path) -> Settings:
    return settings_from(read_toml(path), str(path), path.parent)


def settings_from(table: Mapping[str, Any], where: str, folder: Path) -> Settings:
    """Validate settings in the shape of the file. An annex given as a path is read from `folder`."""
    table = respelled(table, Settings)
    if "stated" in table:
        raise InputError(f"{where}: unknown key 'stated'.")
    if "geometry" in table:
        raise InputError(f"{where}: geometry is for one element. Put it under [[overrides]].")
    if isinstance(annex := table.get("annex"), str):
        table["annex"] = read_toml(folder / annex)
    settings = convert(_with_dates_as_text(table), Settings, where)
    overrides = tuple(
        _override(override, settings, where, f"overrides[{number}]")
        for number, override in enumerate(settings.overrides, 1)
    )
    stated = {
        f"{name}.{key}" for name, values in table.items() if isinstance(values, Mapping) for key in values
    }
    return msgspec.structs.replace(settings, overrides=overrides, stated=frozenset(stated | table.keys()))


def _override(override: Override, settings: Settings, where: str, path: str) -> Override:
    """Each of its tables holds some of the keys of the settings' table of that name."""
    if override.storey is None and override.element is None:
        raise InputError(f"{where}: {path} needs a 'storey' or an 'element' to apply to.")
    tables = {}
    for name, values in override.tables().items():
        kind = type(getattr(settings, name))
        convert(values, kind, where, f"{path}.{name}")
        tables[name] = respelled(values, kind)
    return msgspec.structs.replace(override, **tables)


def read_cases(path: Path) -> CaseFile:
    document = with_keys_spelled(read_toml(path), CaseFile.__struct_fields__)
    cases = document.get("case")
    for key in (key for key in document if key not in CaseFile.__struct_fields__):
        advice = (
            nearest(key, ["case"]) if key.casefold().startswith("cas") else "Start each case with [[case]]."
        )
        raise InputError(f"{path}: unknown key '{key}'. {advice}")
    cases = [cases] if isinstance(cases, dict) else cases
    if not cases or not isinstance(cases, list) or not all(isinstance(case, dict) for case in cases):
        raise InputError(f"{path} holds no cases. Start each one with [[case]].")
    named = [
        {"name": f"Case {number}"} | with_keys_spelled(case, ["name"]) for number, case in enumerate(cases, 1)
    ]
    heading = convert(_with_dates_as_text(document) | {"case": []}, CaseFile, str(path))
    return msgspec.structs.replace(heading, case=tuple(named))


def _with_dates_as_text(table: dict[str, Any]) -> dict[str, Any]:
    """TOML reads 2026-01-31 in a title block as a date."""
    block = table.get("title_block")
    if not isinstance(block, Mapping):
        return table
    return table | {"title_block": {key: str(value) for key, value in block.items()}}
