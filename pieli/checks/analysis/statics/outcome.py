"""The load path as member design reads it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeVar

from pieli.checks.analysis.statics.ledger import Ledger
from pieli.checks.idealisation.contacts import (
    BaseNode,
    ColumnNode,
    Graph,
    UprightNode,
    WallNode,
)
from pieli.checks.idealisation.contacts.plan import joined, near_pairs
from pieli.checks.idealisation.tolerances import BASEMENT_DEPTH
from pieli.model.forces import LoadedColumn, LoadedFooting, LoadedWall
from pieli.model.results import Opening
from pieli.model.structure import Footing

WallOrColumn = TypeVar("WallOrColumn", WallNode, ColumnNode)


def _by_member(nodes: Sequence[WallOrColumn]) -> dict[str, list[WallOrColumn]]:
    found = defaultdict(list)
    for node in nodes:
        found[node.member.key].append(node)
    return found


def _continuation(nodes: Sequence[UprightNode]) -> float | None:
    """The gap to the concrete member that stands on this one, if one does."""
    member = nodes[0].member
    above = [upper for node in nodes for upper in node.above if upper.member is not member]
    gaps = [upper.bottom - member.top for upper in above if upper.member.material.family == "concrete"]
    gaps = [gap for gap in gaps if gap > -nodes[0].tolerance]
    return round(max(min(gaps), 0.0), 1) if gaps else None


def loaded_walls(
    storeys: Sequence[WallNode], openings: Mapping[str, tuple[Opening, ...]], ledger: Ledger
) -> dict[str, LoadedWall]:
    walls = {}
    for key, nodes in _by_member(storeys).items():
        gap, top = _continuation(nodes), max(node.top for node in nodes)
        above = joined(stretch for node in nodes if node.top > top - 1 for stretch in node.stands_above)
        walls[key] = LoadedWall(
            **ledger.closed(nodes[0].member),
            parts=tuple(part for node in nodes for part in ledger.parts[node]),
            openings=openings[key],
            continues_above=gap is not None,
            gap_above=gap or 0.0,
            stands_above=tuple((round(x0, 1), round(x1, 1)) for x0, x1 in above) if gap is not None else (),
            grounded=tuple(load for node in nodes for load in ledger.footing_loads[node]),
        )
    return walls


def loaded_columns(lifts: Sequence[ColumnNode], ledger: Ledger) -> dict[str, LoadedColumn]:
    columns = {}
    for key, nodes in _by_member(lifts).items():
        gap = _continuation(nodes)
        columns[key] = LoadedColumn(
            **ledger.closed(nodes[0].member),
            lifts=tuple(ledger.lifts[node] for node in nodes),
            continues_above=gap is not None,
            gap_above=gap or 0.0,
            grounded=tuple(ledger.footing_loads[nodes[0]]),
        )
    return columns


def loaded_footings(
    bases: Sequence[BaseNode], depths: Mapping[str, float], ledger: Ledger
) -> dict[str, LoadedFooting]:
    return {
        base.member.key: LoadedFooting(
            **ledger.closed(base.member),
            seats=tuple(ledger.footing_loads[base]),
            depth=depths[base.member.key],
        )
        for base in bases
        if isinstance(base.member, Footing)
    }


def founding_depths(graph: Graph, ledger: Ledger) -> dict[str, float]:
    bases = [base for base in graph.bases if isinstance(base.member, Footing)]
    floors = [slab for slab in graph.slabs if slab.grounded]
    beside = defaultdict(list)
    for i, j in near_pairs(
        [(*b.bounds[:5], b.top + BASEMENT_DEPTH) for b in bases], [s.bounds for s in floors]
    ):
        if floors[j].top > bases[i].bottom and floors[j].shape.dwithin(bases[i].shape, 200.0):
            beside[i].append(floors[j].top)
    return {base.member.key: _depth(base, graph, beside[i], ledger) for i, base in enumerate(bases)}


def _depth(base: BaseNode, graph: Graph, floors: list[float], ledger: Ledger) -> float:
    """The soil beside a footing reaches the ground or the floor on it, whichever is lower."""
    settings = base.settings
    if (stated := settings.soil.founding_depth_mm) is not None:
        return stated
    building = graph.buildings[base.member.key]
    ground = building.ground_level(settings)
    ledger.accounts[base.member.key].note_own([building.ground_input(settings)])
    if not floors and ground - base.top >= BASEMENT_DEPTH:
        floors = [base.top]
    return round(max(min([ground, *floors]) - base.bottom, 0.0), 1)
