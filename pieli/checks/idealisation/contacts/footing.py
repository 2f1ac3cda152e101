"""A footing or a pile."""

from collections.abc import Iterator, Sequence

from pieli.checks.idealisation.contacts.findings import STEPPED_FOOTINGS, Remarks
from pieli.checks.idealisation.contacts.node import Node
from pieli.checks.idealisation.contacts.plan import footprint, near_pairs
from pieli.checks.idealisation.tolerances import LEAST_STEP, STEEPEST_STEP
from pieli.model.settings import Settings
from pieli.model.structure import Footing, Member
from pieli.text.messages import arranged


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


def report_steps(bases: Sequence[BaseNode], remarks: Remarks) -> None:
    """Each footing that stands on soil which the pit for a lower one would undercut. Rock stands upright."""
    footings = [base for base in bases if _bears_on_soil(base)]
    lowest = min((base.bottom for base in footings), default=0.0)
    reaches = []
    for base in footings:
        (x0, y0, _, x1, y1, _), reach = base.bounds, (base.bottom - lowest) / STEEPEST_STEP
        reaches.append((x0 - reach, y0 - reach, lowest, x1 + reach, y1 + reach, base.bottom - LEAST_STEP - 1))
    reported = set()
    for i, j in near_pairs(reaches, [base.bounds for base in footings]):
        upper, lower = footings[i], footings[j]
        step, distance = upper.bottom - lower.bottom, upper.shape.distance(lower.shape)
        if upper not in reported and step > max(LEAST_STEP, STEEPEST_STEP * distance) + 0.5:
            reported.add(upper)
            detail = arranged("{step:.0f} mm / {distance:.0f} mm", step=step, distance=distance)
            remarks.report(STEPPED_FOOTINGS, upper.member, detail)


def _bears_on_soil(base: BaseNode) -> bool:
    is_spread = isinstance(base.member, Footing) and not base.member.is_piled
    return is_spread and base.under is None and not base.settings.soil.rock
