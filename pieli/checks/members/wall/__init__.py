"""The design of a wall, in three steps: `choose` its bars, `detail` them and `verify` the result."""

from pieli.checks.codes import DesignCode
from pieli.checks.members.task import DesignTask
from pieli.checks.members.wall.choice import WallChoice
from pieli.checks.members.wall.choose import choose
from pieli.checks.members.wall.detail import detail
from pieli.checks.members.wall.verify import verify
from pieli.model.actions import Action
from pieli.model.forces import LoadedWall
from pieli.model.results import Design
from pieli.model.settings import Settings
from pieli.model.structure import Wall

__all__ = ["WallChoice", "choose", "design_wall", "detail", "verify"]


def design_wall(
    wall: Wall, loads: LoadedWall, actions: tuple[Action, ...], code: DesignCode, settings: Settings
) -> Design:
    """The three steps, one after another."""
    task = DesignTask(wall, loads, actions, code, settings)
    choice = choose(task)
    return verify(task, choice, detail(task, choice))
