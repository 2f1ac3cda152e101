"""How a beam passes on what it carries, in simple spans."""

import numpy as np

from pieli.checks.analysis.statics.ledger import Ledger
from pieli.checks.analysis.statics.line import Cells
from pieli.checks.analysis.statics.line_carrier import LineCarrier
from pieli.checks.analysis.statics.spanning import Handover
from pieli.checks.idealisation.contacts import BeamNode, findings
from pieli.checks.idealisation.tolerances import BRIDGED_GAP


def carry_beam(node: BeamNode, ledger: Ledger) -> None:
    beam = LineCarrier(node, ledger)
    own, total = beam.collect(node.member.weight)
    rows = beam.rows()
    breaks = [x for support in node.supports for x in (support.x0, support.x1)]
    cells = Cells(node.x0, node.x1, breaks + beam.edges_of_point_loads(rows))
    loads = cells.shares(rows.starts, rows.lengths) @ rows.forces + np.outer(cells.widths / node.x1, own)
    handover = Handover(beam, cells, node.member.depth)
    if not handover.supports:
        beam.fall(total)
        return
    handover.span(loads)
    if handover.unbalanced is not None and node.member.carries:
        beam.report(findings.ONE_SUPPORT)
    for support, load in handover.loads(loads):
        load.concentrated |= support.x1 - support.x0 <= 2 * BRIDGED_GAP
        beam.send(support, load)
