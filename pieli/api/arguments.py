"""What callers may pass, and its conversion to what the parts take."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from msgspec.structs import replace

from pieli.io.settings_file import read_settings, settings_from
from pieli.model.errors import InputError
from pieli.model.settings import Settings

if TYPE_CHECKING:
    import ifcopenshell

PathArgument: TypeAlias = str | os.PathLike[str]
ModelArgument: TypeAlias = "PathArgument | ifcopenshell.file | Sequence[PathArgument | ifcopenshell.file]"
SettingsArgument: TypeAlias = PathArgument | Mapping[str, Any] | Settings | None

_WHOSE_BARS = ("auto", "model", "design")


def as_sources(model: ModelArgument) -> "list[Path | ifcopenshell.file]":
    several: Sequence[Any] = model if isinstance(model, Sequence) and not isinstance(model, str) else [model]
    return [Path(source) if isinstance(source, str | os.PathLike) else source for source in several]


def as_settings(
    given: SettingsArgument, code: str | None = None, assume_concrete: bool = False, bars: str | None = None
) -> Settings:
    if given is None or isinstance(given, Settings):
        settings = given or Settings()
    elif isinstance(given, Mapping):
        settings = settings_from(given, "settings", Path())
    else:
        settings = read_settings(Path(given))
    if code is not None:
        settings = replace(settings, code=code, stated=settings.stated | {"code"})
    if assume_concrete:
        settings = replace(settings, recognition=replace(settings.recognition, assume_concrete=True))
    if bars is not None:
        if bars not in _WHOSE_BARS:
            raise InputError(f"Unknown bars '{bars}'. Use one of: {', '.join(_WHOSE_BARS)}.")
        settings = replace(settings, model_bars=replace(settings.model_bars, verify=bars))
    return settings
