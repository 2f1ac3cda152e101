"""A footing, which gathers what stands on it."""

from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from pieli.checks.analysis.statics.account import Account
from pieli.checks.analysis.statics.footing_loads import footing_loads_of
from pieli.checks.analysis.statics.node import Load, Node
from pieli.checks.analysis.statics.plan import AxisSegment, footprint
from pieli.checks.loads.ledger import Ledger
from pieli.model.forces import FootingLoad
from pieli.model.settings import Settings
from pieli.model.structure import Footing, Member


class BaseNode(Node):
    """A footing of any shape, or a pile. It bears on the ground, unless on another."""

    kind = "column"
    is_footing = True

    def __init__(self, member: Member, settings: Settings) -> None:
        self.shape = footprint(member.plan)
        x0, y0, x1, y1 = self.shape.bounds
        super().__init__(Account(member), settings, (x0, y0, member.bottom, x1, y1, member.top))
        self.grounded = True
        self.under: BaseNode | None = None
        self.footing_loads: list[FootingLoad] = []

    def bearers(self) -> Iterator[Node]:
        return iter([self.under] if self.under else [])

    def carry(self, ledger: Ledger) -> None:
        own, total = self.collect(ledger, self.member.weight)
        if isinstance(self.member, Footing):
            self._gather(AxisSegment.along(self.member.run, 0.0, self.member.length, self.member.width))
        if self.under is None or self.under.done:
            ledger.grounded += ledger.total(total)
            return
        x0, y0, _, x1, y1, _ = self.bounds
        weight = Load(
            source=self.member,
            kind=self.kind,
            points=np.array([self.centre()]),
            lengths=np.zeros(1),
            forces=own[None],
            level=self.bottom,
            size=(x1 - x0, y1 - y0),
        )
        for load in (*self.inbox, weight):
            self.hand(self.under, replace(load))

    def _gather(self, segment: AxisSegment) -> None:
        real = [load for load in self.inbox if load.size[1] and load.kind != "table"]
        self.footing_loads = [
            _within(footing_load, segment)
            for load in real
            for footing_load in footing_loads_of(load, segment)
        ]
        for load in self.inbox:
            if load.kind == "table":
                self._add_row(footing_loads_of(load, segment), spread=not load.concentrated)

    def _add_row(self, given: list[FootingLoad], spread: bool) -> None:
        """A row of the load table acts through the one column that stands here, or else where it says."""
        if not (spread and len(self.footing_loads) == 1):
            self.footing_loads += given
            return
        footing_load = self.footing_loads[0]
        self.footing_loads[0] = replace(
            footing_load,
            axial=footing_load.axial + sum(row.axial for row in given),
            moment=footing_load.moment + sum(row.moment for row in given),
            horizontal=footing_load.horizontal + sum(row.horizontal for row in given),
        )


def _within(footing_load: FootingLoad, base: AxisSegment) -> FootingLoad:
    """A wall that runs on past the end of the footing, as it does at a mitre, bears just inside it."""
    if not footing_load.is_wall:
        return footing_load
    half = min(footing_load.length, base.x1) / 2
    return replace(footing_load, x=min(max(footing_load.x, half), base.x1 - half))
