"""Pieli checks, draws and schedules the concrete walls, columns and footings of an IFC model.

    results = pieli.check("model.ifc")
    pieli.write(results, "out", model="model.ifc")

The names in `__all__` are the whole public API. Everything in the subpackages is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pieli.model.version import VERSION

if TYPE_CHECKING:
    from pieli.api.checking import check
    from pieli.api.writing import read_results, write
    from pieli.model.bars import BarSet
    from pieli.model.checks import Check
    from pieli.model.errors import InputError
    from pieli.model.results import Element, Part, Results
    from pieli.model.structure import Finding

__version__ = VERSION
__all__ = [
    "BarSet",
    "Check",
    "Element",
    "Finding",
    "InputError",
    "Part",
    "Results",
    "check",
    "read_results",
    "write",
]

# Imported on first use, so that `pieli --help` does not wait for numpy or ifcopenshell.
_HOMES = {
    "BarSet": "model.bars",
    "Check": "model.checks",
    "Element": "model.results",
    "Finding": "model.structure",
    "InputError": "model.errors",
    "Part": "model.results",
    "Results": "model.results",
    "check": "api.checking",
    "read_results": "api.writing",
    "write": "api.writing",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'pieli' has no attribute {name!r}")
        return getattr(import_module(f"pieli.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
