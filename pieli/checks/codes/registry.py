"""The design codes by name."""

from importlib import import_module

from pieli.checks.codes.interface import DesignCode
from pieli.model.errors import InputError
from pieli.model.settings import Settings

_PACKAGES = {"EC2": "eurocode", "B4": "b4", "SP52": "sp52"}
CODES = ("EC2-FI", *_PACKAGES)


def package_of(name: str) -> str:
    """The package that implements a code. An annex, such as EC2-FI, belongs to the code before its hyphen."""
    return f"{__package__}.{_PACKAGES[name.upper().partition('-')[0]]}"


def design_code(settings: Settings) -> DesignCode:
    """The code that the settings name. Each code's package has a `build(name, settings)`."""
    name = settings.code.strip().upper()
    if name not in CODES:
        raise InputError(f"code: {settings.code!r} is unknown. Choose one of {', '.join(CODES)}.")
    code: DesignCode = import_module(package_of(name)).build(name, settings)
    return code
