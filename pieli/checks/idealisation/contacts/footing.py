"""A footing or a pile."""

from collections.abc import Iterator

from pieli.checks.idealisation.contacts.node import Node
from pieli.checks.idealisation.contacts.plan import footprint
from pieli.model.settings import Settings
from pieli.model.structure import Member


class BaseNode(Node):
    """A footing of any shape, or a pile. It bears on the ground, unless on another."""

    kind = "column"
    is_footing = True

    def __init__(self, member: Member, settings: Settings) -> None:
        self.shape = footprint(member.plan)
        x0, y0, x1, y1 = self.shape.bounds
        super().__init__(member, settings, (x0, y0, member.bottom, x1, y1, member.top))
        self.grounded = True
        self.under: BaseNode | None = None

    def bearers(self) -> Iterator[Node]:
        return iter([self.under] if self.under else [])
