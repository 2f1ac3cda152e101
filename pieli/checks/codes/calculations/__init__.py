"""The single calculations that need nothing but a code's rules.

The modules here hold the kinds that are the same under every code. A code adds to them, or replaces
them, in the `KINDS` of its own package's `calculations.py`.
"""

from importlib import import_module

from pieli.checks.codes.calculations import (
    anchors,
    bars,
    bearing,
    compression,
    loads,
    materials,
    minimums,
    sections,
)
from pieli.checks.codes.calculations.case import Kind
from pieli.checks.codes.registry import package_of

_COMMON = (anchors, bars, bearing, compression, loads, materials, minimums, sections)


def kinds_under(code: str) -> dict[str, Kind]:
    """The kinds of calculation that the code of this name has."""
    own = import_module(f"{package_of(code)}.calculations")
    return {name: kind for module in (*_COMMON, own) for name, kind in module.KINDS.items()}
