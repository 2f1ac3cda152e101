"""The design of a wall, in three steps: `choose` its bars, `detail` them and `verify` the result."""

from pieli.checks.members.wall.choice import WallChoice
from pieli.checks.members.wall.choose import choose
from pieli.checks.members.wall.detail import detail
from pieli.checks.members.wall.verify import verify

__all__ = ["WallChoice", "choose", "detail", "verify"]
