"""What holds a wall or column sideways."""

from collections.abc import Sequence

from pieli.checks.idealisation.contacts.line_member import LineMember
from pieli.checks.idealisation.contacts.node import Node
from pieli.checks.idealisation.contacts.plan import AxisSegment
from pieli.checks.idealisation.tolerances import RUNS_PAST_FLOOR
from pieli.model.settings import Settings
from pieli.model.structure import Member


class UprightNode(LineMember):
    def __init__(
        self, member: Member, settings: Settings, segments: Sequence[AxisSegment], bottom: float, top: float
    ) -> None:
        super().__init__(member, settings, segments, bottom, top)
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

    @property
    def is_said_held(self) -> bool:
        """The settings say that a floor holds its top."""
        levels = (self.member.bottom + height for height in self.settings.analysis.held_at_mm)
        return any(abs(level - self.top) <= RUNS_PAST_FLOOR for level in levels)

    @property
    def clear_top(self) -> float:
        """The world z of the underside of what holds it, or else of its own top."""
        return min(self.bottom + self.free_height, self.top)
