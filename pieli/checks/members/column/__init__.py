"""Rectangular and round columns, through any number of storeys."""

from pieli.checks.members.column.cage import lap_length
from pieli.checks.members.column.design import SWAY_KEYS, design_column
from pieli.checks.members.column.verify import along, noted

__all__ = ["SWAY_KEYS", "along", "design_column", "lap_length", "noted"]
