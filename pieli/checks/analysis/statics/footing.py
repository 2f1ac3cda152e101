"""A footing, which gathers what stands on it."""

from msgspec.structs import replace

from pieli.checks.analysis.statics.carrier import Carrier
from pieli.checks.analysis.statics.footing_loads import footing_loads_of
from pieli.checks.analysis.statics.ledger import Ledger
from pieli.checks.idealisation.contacts import (
    BaseNode,
)
from pieli.checks.idealisation.contacts.plan import AxisSegment
from pieli.checks.loads.load import Load, point_load
from pieli.model.forces import FootingLoad
from pieli.model.structure import Footing


def carry_base(node: BaseNode, ledger: Ledger) -> None:
    base, member = Carrier(node, ledger), node.member
    own, total = base.collect(member.weight)
    if isinstance(member, Footing):
        segment = AxisSegment.along(member.run, 0.0, member.length, member.width)
        ledger.footing_loads[node] = _gathered(base.inbox, segment)
    if node.under is None or not node.can_use(node.under):
        ledger.grounded += ledger.total(total)
        return
    x0, y0, _, x1, y1, _ = node.bounds
    weight = point_load(member, node.kind, node.centre(), own, node.bottom)
    weight.size = x1 - x0, y1 - y0
    for load in (*base.inbox, weight):
        base.hand(node.under, replace(load))


def _gathered(loads: list[Load], segment: AxisSegment) -> list[FootingLoad]:
    """A row of the load table acts through the one column that stands here, or else where it says."""
    gathered = [
        _within(footing_load, segment)
        for load in loads
        if load.size[1] and load.kind != "table"
        for footing_load in footing_loads_of(load, segment)
    ]
    for row in (load for load in loads if load.kind == "table"):
        given = footing_loads_of(row, segment)
        if row.concentrated or len(gathered) != 1:
            gathered += given
        else:
            gathered[0] = replace(
                gathered[0],
                axial=gathered[0].axial + sum(part.axial for part in given),
                moment=gathered[0].moment + sum(part.moment for part in given),
                horizontal=gathered[0].horizontal + sum(part.horizontal for part in given),
            )
    return gathered


def _within(footing_load: FootingLoad, base: AxisSegment) -> FootingLoad:
    """A wall that runs on past the end of the footing, as it does at a mitre, bears just inside it."""
    if not footing_load.is_wall:
        return footing_load
    half = min(footing_load.length, base.x1) / 2
    return replace(footing_load, x=min(max(footing_load.x, half), base.x1 - half))
