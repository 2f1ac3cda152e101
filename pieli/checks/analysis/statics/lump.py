"""How an element of unknown shape hands on its load: in equal shares."""

from pieli.checks.analysis.statics.carrier import Carrier
from pieli.checks.analysis.statics.ledger import Ledger
from pieli.checks.idealisation.contacts import (
    LumpNode,
    findings,
)
from pieli.checks.idealisation.tolerances import UNKNOWN_LOAD_FACTOR
from pieli.checks.loads.load import point_load


def carry_lump(node: LumpNode, ledger: Ledger) -> None:
    lump = Carrier(node, ledger)
    _, total = lump.collect(node.member.weight)
    under = [bearer for bearer in node.under if node.can_use(bearer)]
    for bearer in under:
        point = bearer.nearest(node.centre())
        load = point_load(node.member, node.kind, point, total / len(under), node.bottom)
        load.size = 200.0, 200.0
        lump.hand(bearer, load)
    if under and node.bears_floor:
        lump.warn(under, UNKNOWN_LOAD_FACTOR * node.member.weight)
    if not under and node.grounded:
        ledger.grounded += ledger.total(total)
    elif not under:
        kinds = {"slab": findings.UNSUPPORTED_SLAB, "beam": findings.UNSUPPORTED_BEAM}
        lump.report(kinds.get(node.kind, findings.NOTHING_BELOW))
        lump.drop(total)
