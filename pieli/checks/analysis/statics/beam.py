"""A beam of any material, which passes on what it carries."""

import math

import numpy as np

from pieli.checks.analysis.statics import findings
from pieli.checks.analysis.statics.account import Account
from pieli.checks.analysis.statics.line import Cells, continuity_gain
from pieli.checks.analysis.statics.line_member import Foot, LineMember
from pieli.checks.analysis.statics.plan import AxisSegment, Interval, where_positive
from pieli.checks.analysis.statics.spanning import Handover
from pieli.checks.idealisation.tolerances import BRIDGED_GAP
from pieli.checks.loads.ledger import Ledger
from pieli.model.actions import Array
from pieli.model.settings import Settings
from pieli.model.structure import Beam

_PROPPED = 0.25
"""What the fixed end of a propped cantilever takes beyond half of its load: 5/8 over 1/2."""


class BeamNode(LineMember):
    kind = "beam"
    member: Beam

    def __init__(self, beam: Beam, settings: Settings) -> None:
        (ax, ay, az), (bx, by, bz) = beam.start, beam.end
        length = math.hypot(bx - ax, by - ay)
        segment = AxisSegment((ax, ay), ((bx - ax) / length, (by - ay) / length), 0.0, length, beam.width / 2)
        super().__init__(Account(beam), settings, [segment], beam.bottom, beam.top)
        self.feet = [Foot(segment, 0.0, length, (az - beam.depth / 2, bz - beam.depth / 2))]
        self.continued: set[int] = set()
        """The ends, 0 and -1, past which another beam that is cast with it goes on."""

    @property
    def is_cast_in_place(self) -> bool:
        precast = self.member.precast or self.settings.concrete.precast
        return self.member.material.family == "concrete" and not precast

    def bearing(self, x0: float, x1: float, levels: tuple[float, float], below: float) -> list[Interval]:
        foot, depth = self.feet[0], self.member.depth
        rise = levels[0] - foot.level(x0), levels[1] - foot.level(x1)
        limits = (depth + below - rise[0], depth + below - rise[1]), (rise[0] + below, rise[1] + below)
        return where_positive(x0, x1, *limits)

    def carry(self, ledger: Ledger) -> None:
        own, total = self.collect(ledger, self.member.weight)
        rows = self.rows(ledger)
        breaks = [x for support in self.supports for x in (support.x0, support.x1)]
        cells = Cells(self.x0, self.x1, breaks + self.edges_of_point_loads(rows))
        loads = cells.shares(rows.starts, rows.lengths) @ rows.forces + np.outer(cells.widths / self.x1, own)
        handover = Handover(self, cells, self.member.depth)
        if not handover.supports:
            self.fall(ledger, total)
            return
        handover.span(ledger, loads)
        self._continuity(ledger, handover, loads)
        if handover.unbalanced is not None and self.member.carries:
            ledger.report(findings.ONE_SUPPORT, self.member)
        for support, load in handover.loads(loads):
            load.concentrated |= support.x1 - support.x0 <= 2 * BRIDGED_GAP
            self.send(ledger, support, load)

    def _continuity(self, ledger: Ledger, handover: Handover, loads: Array) -> None:
        """Inner supports take more than simple spans give them."""
        supports, spans = handover.supports, handover.spans
        gains: list[tuple[int, Array]] = []
        if len(spans) > 1:
            chosen = sorted({i for gap in spans for i in (gap.left or 0, gap.right or 0)})
            centres = [(supports[i].x0 + supports[i].x1) / 2 for i in chosen]
            gains = list(zip(chosen, continuity_gain(handover.cells, loads, centres), strict=True))
        elif spans and len(self.continued) == 1:
            index = (spans[0].left if 0 in self.continued else spans[0].right) or 0
            gains = [(index, _PROPPED * sum(handover.taken(index), np.zeros(ledger.size)))]
        for index, gain in gains:
            handover.add(index, ledger.as_surplus(gain))
