"""The design of a wall's parts, and their bars. Start at `design.py`."""

from pieli.checks.members.wall.design import design_wall

__all__ = ["design_wall"]
