"""An element that fits no member, of which only the plan and the weight are known."""

from collections.abc import Iterator

import shapely

from pieli.checks.idealisation.contacts.node import MemberKind, Node
from pieli.checks.idealisation.contacts.plan import footprint
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.model.structure import Member


class LumpNode(Node):
    def __init__(self, member: Member, kind: MemberKind, settings: Settings) -> None:
        self.kind, self.shape = kind, footprint(member.plan)
        x0, y0, x1, y1 = self.shape.bounds
        super().__init__(member, settings, (x0, y0, member.bottom, x1, y1, member.top))
        self.under: list[Node] = []
        self.bears_floor = False

    def bearers(self) -> Iterator[Node]:
        return iter(self.under)

    def centre(self) -> Point2:
        x, y = shapely.get_coordinates(self.shape.centroid)[0].tolist()
        return x, y
