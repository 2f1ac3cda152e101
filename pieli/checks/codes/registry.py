"""The design codes by name."""

from importlib import import_module

from pieli.checks.codes.interface import DesignCode
from pieli.model.errors import InputError
from pieli.model.settings import Settings

_PACKAGES = {"EC2-FI": "eurocode", "EC2": "eurocode", "B4": "b4", "SP52": "sp52"}
CODES = tuple(_PACKAGES)


def design_code(settings: Settings) -> DesignCode:
    """The code that the settings name. Each code's package has a `build(name, settings)`."""
    name = settings.code.strip().upper()
    if name not in _PACKAGES:
        raise InputError(f"code: {settings.code!r} is unknown. Choose one of {', '.join(CODES)}.")
    code: DesignCode = import_module(f"{__package__}.{_PACKAGES[name]}").build(name, settings)
    return code
