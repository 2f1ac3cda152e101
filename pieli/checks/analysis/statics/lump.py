"""An element that fits no member, of which only the plan and the weight are known."""

from collections.abc import Iterator

import shapely

from pieli.checks.analysis.statics import findings
from pieli.checks.analysis.statics.account import Account, SourceKind
from pieli.checks.analysis.statics.node import Node, point_load
from pieli.checks.analysis.statics.plan import footprint
from pieli.checks.idealisation.tolerances import UNKNOWN_LOAD_FACTOR
from pieli.checks.loads.ledger import Ledger
from pieli.model.geometry import Point2
from pieli.model.settings import Settings
from pieli.model.structure import Member


class LumpNode(Node):
    def __init__(self, member: Member, kind: SourceKind, settings: Settings) -> None:
        self.kind, self.shape = kind, footprint(member.plan)
        x0, y0, x1, y1 = self.shape.bounds
        super().__init__(Account(member), settings, (x0, y0, member.bottom, x1, y1, member.top))
        self.under: list[Node] = []
        self.bears_floor = False

    def bearers(self) -> Iterator[Node]:
        return iter(self.under)

    def centre(self) -> Point2:
        x, y = shapely.get_coordinates(self.shape.centroid)[0].tolist()
        return x, y

    def carry(self, ledger: Ledger) -> None:
        _, total = self.collect(ledger, self.member.weight)
        under = [bearer for bearer in self.under if self.can_use(bearer)]
        for bearer in under:
            point = bearer.nearest(self.centre())
            load = point_load(self.member, self.kind, point, total / len(under), self.bottom)
            load.size = 200.0, 200.0
            self.hand(bearer, load)
        if under and self.bears_floor:
            self.warn(under, UNKNOWN_LOAD_FACTOR * self.member.weight, ledger)
        if not under and self.grounded:
            ledger.grounded += ledger.total(total)
        elif not under:
            kinds = {"slab": findings.UNSUPPORTED_SLAB, "beam": findings.UNSUPPORTED_BEAM}
            ledger.report(kinds.get(self.kind, findings.NOTHING_BELOW), self.member)
            self.drop(ledger, total)
