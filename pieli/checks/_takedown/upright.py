"""What holds a wall or column sideways."""

from collections.abc import Sequence

from pieli.checks._takedown.account import Account
from pieli.checks._takedown.bar import BarNode
from pieli.checks._takedown.node import Node
from pieli.checks._takedown.plan import Stick
from pieli.model._settings import Settings


class UprightNode(BarNode):
    def __init__(
        self, account: Account, settings: Settings, sticks: Sequence[Stick], bottom: float, top: float
    ) -> None:
        super().__init__(account, settings, sticks, bottom, top)
        self.holds: list[tuple[float, float, float]] = []
        """The range of x and the level of each slab or beam that it bears or that props it."""
        self.held = False
        """Something keeps its top from swaying."""
        self.free_height = top - bottom
        """Between the floors that hold it, with the members that it is stacked with between them."""
        self.stacked = False
        """No floor holds its top, but it goes on as another member."""
        self.above: list[UprightNode] = []
        """The members of its own kind that stand on it."""

    def is_fixed_to(self, bearer: Node | None) -> bool:
        """Whether its base moment goes to this bearer. At a floor, the floor takes it."""
        return bearer is None or bearer.is_footing
