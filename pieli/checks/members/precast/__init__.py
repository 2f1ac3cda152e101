"""A precast member as a unit: its mass, its lifting loops, and the checks of its handling."""

from pieli.checks.members.precast.strengthening import designed_for_handling
from pieli.checks.members.precast.unit import with_handling

__all__ = ["designed_for_handling", "with_handling"]
