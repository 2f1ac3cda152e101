"""Rectangular, round and polygonal columns, through any number of storeys."""

from pieli.checks.members.column.cages import lap_length
from pieli.checks.members.column.choose import ColumnChoice, choose
from pieli.checks.members.column.detail import detail
from pieli.checks.members.column.forces import SWAY_KEYS
from pieli.checks.members.column.geometry import geometry
from pieli.checks.members.column.verify import unchecked_design, verify

__all__ = [
    "SWAY_KEYS",
    "ColumnChoice",
    "choose",
    "detail",
    "geometry",
    "lap_length",
    "unchecked_design",
    "verify",
]
