"""Taking loads down from the roof to the ground. `docs/statics.md` describes the method."""

from collections.abc import Mapping, Sequence

from msgspec import Struct

from pieli.checks.analysis.statics.beam import carry_beam
from pieli.checks.analysis.statics.column import ColumnCarrier
from pieli.checks.analysis.statics.footing import carry_base
from pieli.checks.analysis.statics.ledger import Ledger
from pieli.checks.analysis.statics.lump import carry_lump
from pieli.checks.analysis.statics.outcome import (
    founding_depths,
    loaded_columns,
    loaded_footings,
    loaded_walls,
)
from pieli.checks.analysis.statics.slab import SlabCarrier, SlabLayout
from pieli.checks.analysis.statics.statements import (
    assumptions,
    doubt_if_unbalanced,
    doubt_under_lost_slabs,
    doubt_under_missing_floors,
)
from pieli.checks.analysis.statics.wall_forces import carry_wall
from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.contacts import (
    BaseNode,
    BeamNode,
    ColumnNode,
    Graph,
    LumpNode,
    Node,
    SlabNode,
    WallNode,
)
from pieli.checks.loads import BuildingLoads, Load
from pieli.model.actions import Array
from pieli.model.forces import LoadPath
from pieli.model.structure import Structure
from pieli.runtime.progress import Progress, silent

__all__ = ["STAGE", "Takedown", "take_down"]

STAGE = "Taking loads down"


class Takedown(Struct, frozen=True, eq=False, kw_only=True):
    """What statics finds. Each mapping has every node, and its force vectors end in `MISSING`."""

    path: LoadPath
    received: Mapping[Node, Sequence[Load]]
    """All that a node was handed, with its rows of the load table and without what they replace."""
    replaced: Mapping[Node, Sequence[Load]]
    """The part of what it was handed that those rows replace."""
    totals: Mapping[Node, Array]
    """Its whole vertical load: what it received, its own weight, and the patches on a slab."""


def take_down(
    graph: Graph, loads: BuildingLoads, model: Structure, code: DesignCode, progress: Progress = silent
) -> Takedown:
    """`model` is the whole structure, since an element with no geometry may belong to any island."""
    ledger = Ledger(graph, loads, code)
    doubt_under_lost_slabs(model, graph, ledger)
    doubt_under_missing_floors(model, graph, ledger)
    depths = founding_depths(graph, ledger)
    layouts: dict[bytes, SlabLayout] = {}
    for done, node in enumerate(graph.order, 1):
        _carry(node, ledger, layouts)
        progress(STAGE, done, len(graph.order))
    doubt_if_unbalanced(graph, ledger)
    path = LoadPath(
        actions=loads.actions,
        walls=loaded_walls(graph.walls, graph.openings, ledger),
        columns=loaded_columns(graph.columns, ledger),
        footings=loaded_footings(graph.bases, depths, ledger),
        equilibrium=ledger.equilibrium(),
        findings=ledger.remarks.findings,
        assumptions=assumptions(model, graph, ledger),
        unconfirmed=loads.unconfirmed,
        settings_used=loads.settings_used,
    )
    return Takedown(path=path, received=ledger.received, replaced=ledger.replaced, totals=ledger.totals)


def _carry(node: Node, ledger: Ledger, layouts: dict[bytes, SlabLayout]) -> None:
    """Work out its forces from all that it has been handed, and hand them on."""
    match node:
        case SlabNode():
            SlabCarrier(node, ledger, layouts).carry()
        case WallNode():
            carry_wall(node, ledger)
        case ColumnNode():
            ColumnCarrier(node, ledger).carry()
        case BeamNode():
            carry_beam(node, ledger)
        case LumpNode():
            carry_lump(node, ledger)
        case BaseNode():
            carry_base(node, ledger)
